"""Which variates a file of samples holds: its size, seed, streams and columns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from variatelab.base.blocks import head, recut
from variatelab.base.errors import ArgumentError
from variatelab.base.validation import check_choice
from variatelab.data.reading.options import SECONDS_IN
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
    Arrivals up to an `end` differ in number, so their replications stand one below another.
    """

    model: AnyModel
    size: int
    seed: int
    inversion: bool = False
    antithetic: bool = False
    replications: int = 1
    start: Any = None  # of arrivals, as are the next two
    end: Any = None
    times_in: str | None = None  # a unit, for times from 0 at the start in place of timestamps

    def __post_init__(self) -> None:
        if not 1 <= self.replications <= MOST_REPLICATIONS:
            raise ArgumentError(f"The replications must number from 1 to {MOST_REPLICATIONS:,}.")
        if not isinstance(self.model, Model) and (self.inversion or self.antithetic):
            raise ArgumentError(
                "Inversion and antithetic pairs are for a model of one variable, whose variates "
                "are independent."
            )
        if self.times_in is not None:
            check_choice("unit", self.times_in, SECONDS_IN)
            if not isinstance(self.model, ArrivalModel) or self.model.clock.cycle:
                raise ArgumentError(
                    "Times from 0 take the place of the timestamps of arrivals. This model has "
                    "none: its numbers keep their own unit."
                )

    def until(self, end: Any) -> Self:
        """Return the drawing of every arrival up to `end`, with its size counted."""
        assert isinstance(self.model, ArrivalModel)
        size = sum(self.model._count(self.start, end, seed) for seed in self.seeds)
        return replace(self, end=end, size=size)

    @property
    def is_stacked(self) -> bool:
        """Whether the replications stand one below another, with a column that numbers them."""
        return self.end is not None and self.replications > 1

    @property
    def names(self) -> list[str]:
        if not isinstance(self.model, JointModel):
            name = self.model.name or ("arrival" if self.model.kind == "arrivals" else "value")
            if self.times_in:
                name = f"{name} ({self.times_in})"
            if self.is_stacked:
                return ["run" if name == "replication" else "replication", name]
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
        if self.is_stacked:
            yield from self._stacked()
            return
        runs = (self._replication(seed, spell) for seed in self.seeds)
        for parts in zip(*runs, strict=True):
            yield [column for part in parts for column in part]

    def _stacked(self) -> Iterator[Columns]:
        assert isinstance(self.model, ArrivalModel)
        wanted = self.size
        for run, seed in enumerate(self.seeds, start=1):
            for block in self.model._until(self.start, self.end, np.random.default_rng(seed)):
                times = self._times(self.model, block[:wanted])
                yield [np.full(times.size, run), times]
                if not (wanted := wanted - times.size):
                    return

    def _times(self, model: ArrivalModel, readings: NDArray[Any]) -> NDArray[Any]:
        if self.times_in is None:
            return readings
        zero = model.clock.readings(0, np.array([model._start(self.start)]))
        return np.asarray((readings - zero) / np.timedelta64(SECONDS_IN[self.times_in], "s"))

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
            yield from ([self._times(model, block)] for block in recut(blocks))
            return
        if isinstance(model, SeriesModel):
            yield from ([block] for block in model.blocks(self.size, rng=seed))
            return
        streams = [model.blocks(self.size, rng=seed, inversion=self.inversion or self.antithetic)]
        if self.antithetic:
            streams.append(model.blocks(self.size, rng=seed, inversion=True, antithetic=True))
        for columns in zip(*streams, strict=True):
            yield [column.astype(np.int64) if model.integer else column for column in columns]
