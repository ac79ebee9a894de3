"""Which variates a file of samples holds: its size, seed, streams and columns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from variatelab.base.blocks import head, recut
from variatelab.base.errors import ArgumentError
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.joint import JointModel
from variatelab.models.kinds import AnyModel
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model

MOST_REPLICATIONS = 1000  # a block of each is in memory at once
Columns = list[NDArray[Any]]


@dataclass(frozen=True)
class Drawing:
    """Antithetic pairs are two columns, as are two replications.

    Of several replications, number k uses `default_rng(seed).spawn(k)[-1]`, however many follow.
    """

    model: AnyModel
    size: int
    seed: int
    inversion: bool = False
    antithetic: bool = False
    replications: int = 1
    start: Any = None  # of arrivals

    def __post_init__(self) -> None:
        if not 1 <= self.replications <= MOST_REPLICATIONS:
            raise ArgumentError(f"The replications must number from 1 to {MOST_REPLICATIONS:,}.")
        if not isinstance(self.model, Model) and (self.inversion or self.antithetic):
            raise ArgumentError(
                "Inversion and antithetic pairs are for a model of one variable, whose variates "
                "are independent."
            )

    @property
    def names(self) -> list[str]:
        if not isinstance(self.model, JointModel):
            name = self.model.name or ("arrival" if self.model.kind == "arrivals" else "value")
            names = [name, f"{name} (antithetic)"] if self.antithetic else [name]
        else:
            numbered = (f"x{place + 1}" for place in range(len(self.model.integer)))
            names = list(map(str, self.model.columns or numbered))
        if self.replications == 1:
            return names
        return [f"{name} [{run + 1}]" for run in range(self.replications) for name in names]

    @property
    def seeds(self) -> list[np.random.SeedSequence]:
        """One for each replication."""
        root = np.random.SeedSequence(self.seed)
        return [root] if self.replications == 1 else root.spawn(self.replications)

    def blocks(self, spell: Callable[[str], Any] = str) -> Iterator[Columns]:
        """Yield the columns, some thousands of rows at a time. `spell` rewrites labels of text."""
        runs = (self._replication(seed, spell) for seed in self.seeds)
        for parts in zip(*runs, strict=True):
            yield [column for part in parts for column in part]

    def _replication(
        self, seed: np.random.SeedSequence, spell: Callable[[str], Any]
    ) -> Iterator[Columns]:
        model = self.model
        if isinstance(model, JointModel):
            for block in head(model._coded_blocks(np.random.default_rng(seed)), self.size):
                yield model._decoded(block, spell)
            return
        if isinstance(model, ArrivalModel):
            # Blocks end with a run of days, so they are cut anew to stand beside other runs'.
            blocks = model.blocks(self.size, rng=seed, start=self.start)
            yield from ([block] for block in recut(blocks))
            return
        if isinstance(model, SeriesModel):
            yield from ([block] for block in model.blocks(self.size, rng=seed))
            return
        streams = [model.blocks(self.size, rng=seed, inversion=self.inversion or self.antithetic)]
        if self.antithetic:
            streams.append(model.blocks(self.size, rng=seed, inversion=True, antithetic=True))
        for columns in zip(*streams, strict=True):
            yield [column.astype(np.int64) if model.integer else column for column in columns]
