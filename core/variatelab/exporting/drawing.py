"""Which variates a file of samples holds: its size, seed, streams and columns."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from variatelab.base.errors import ArgumentError
from variatelab.models.joint import JointModel
from variatelab.models.univariate import Model

MOST_REPLICATIONS = 1000  # a block of each is in memory at once
Columns = list[NDArray[Any]]


@dataclass(frozen=True)
class Drawing:
    """Antithetic pairs are two columns, as are two replications.

    Of several replications, number k uses `default_rng(seed).spawn(k)[-1]`, however many follow.
    """

    model: Model | JointModel
    size: int
    seed: int
    inversion: bool = False
    antithetic: bool = False
    replications: int = 1

    def __post_init__(self) -> None:
        if not 1 <= self.replications <= MOST_REPLICATIONS:
            raise ArgumentError(f"The replications must number from 1 to {MOST_REPLICATIONS:,}.")
        if isinstance(self.model, JointModel) and (self.inversion or self.antithetic):
            raise ArgumentError("Inversion and antithetic pairs are for a model of one variable.")

    @property
    def names(self) -> list[str]:
        if isinstance(self.model, Model):
            name = self.model.name or "value"
            names = [name, f"{name} (antithetic)"] if self.antithetic else [name]
        else:
            numbered = (f"x{place + 1}" for place in range(len(self.model.integer)))
            names = list(map(str, self.model.columns or numbered))
        if self.replications == 1:
            return names
        return [f"{name} [{run + 1}]" for run in range(self.replications) for name in names]

    @property
    def whole(self) -> list[bool]:
        """For each column, whether it holds whole numbers."""
        return list(np.resize(self.model.integer, len(self.names)).tolist())

    def blocks(self) -> Iterator[Columns]:
        """Yield the columns, some thousands of rows at a time."""
        root, whole = np.random.SeedSequence(self.seed), self.whole
        seeds = [root] if self.replications == 1 else root.spawn(self.replications)
        for parts in zip(*(each for seed in seeds for each in self._streams(seed)), strict=True):
            columns = (column for part in parts for column in part.reshape(len(part), -1).T)
            yield [x.astype(np.int64) if w else x for x, w in zip(columns, whole, strict=True)]

    def _streams(self, seed: np.random.SeedSequence) -> list[Iterator[NDArray[Any]]]:
        if isinstance(self.model, JointModel) or not (self.inversion or self.antithetic):
            return [self.model.blocks(self.size, rng=seed)]
        streams = [self.model.blocks(self.size, rng=seed, inversion=True)]
        if self.antithetic:
            streams.append(self.model.blocks(self.size, rng=seed, inversion=True, antithetic=True))
        return streams
