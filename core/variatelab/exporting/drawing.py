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
from variatelab.models.inputs import InputSet
from variatelab.models.joint import JointModel
from variatelab.models.kinds import AnyModel, arrivals_of
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model

MOST_REPLICATIONS = 1000  # a block of each is in memory at once
Columns = list[NDArray[Any]]


@dataclass(frozen=True)
class Drawing:
    """Antithetic pairs are two columns, as are two replications.

    Of several replications, number k uses `default_rng(seed).spawn(k)[-1]`, however many follow.
    Those of a log, and of arrivals up to an `end`, stand one below another. With an `end`, the
    `size` is that of all replications together.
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
            if not (arrivals := arrivals_of(self.model)) or arrivals.clock.cycle:
                raise ArgumentError(
                    "Times from 0 take the place of the timestamps of arrivals. This model has "
                    "none: its numbers keep their own unit."
                )

    def until(self, end: Any) -> Self:
        """Return the drawing of every arrival up to `end`, with its size counted."""
        size = sum(self._arrivals._count(self.start, end, seed) for seed in self.seeds)
        return replace(self, end=end, size=size)

    @property
    def is_stacked(self) -> bool:
        """Whether the replications stand one below another, with a column that numbers them."""
        return self.replications > 1 and (self.end is not None or isinstance(self.model, InputSet))

    @property
    def rows(self) -> int:
        return self.size * (self.replications if self.is_stacked and self.end is None else 1)

    @property
    def labels(self) -> list[Any]:
        """Those of every class that the file may hold."""
        if isinstance(self.model, JointModel):
            return [label for labels in self.model.classes for label in labels]
        return list(self.model.classes) if isinstance(self.model, InputSet) else []

    @property
    def names(self) -> list[str]:
        if isinstance(self.model, JointModel):
            names = self.model._names
        elif isinstance(self.model, InputSet):
            units = self.model.units if self.times_in else {}
            names = [f"{x} ({self.times_in})" if units.get(x) else x for x in self.model.columns]
        else:
            names = [self.model.name or ("arrival" if self.model.kind == "arrivals" else "value")]
        if self.times_in:
            names[0] += f" ({self.times_in})"
        if self.antithetic:
            names.append(f"{names[0]} (antithetic)")
        if self.is_stacked:
            numbering = "replication"
            while numbering in names:
                numbering += " number"
            return [numbering, *names]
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
            yield from self._stacked(spell)
            return
        runs = (self._replication(seed, spell) for seed in self.seeds)
        for parts in zip(*runs, strict=True):
            yield [column for part in parts for column in part]

    @property
    def _arrivals(self) -> ArrivalModel:
        arrivals = arrivals_of(self.model)
        assert arrivals
        return arrivals

    def _stacked(self, spell: Callable[[str], Any]) -> Iterator[Columns]:
        wanted = self.rows
        for run, seed in enumerate(self.seeds, start=1):
            for block in self._log(seed, spell):
                columns = [column[:wanted] for column in block]
                yield [np.full(columns[0].size, run), *columns]
                if not (wanted := wanted - columns[0].size):
                    return

    def _log(self, seed: np.random.SeedSequence, spell: Callable[[str], Any]) -> Iterator[Columns]:
        model, rng = self.model, np.random.default_rng(seed)
        if not isinstance(model, InputSet):
            for block in self._arrivals._until(self.start, self.end, rng):
                yield [self._times(block)]
            return
        if self.is_stacked and self.end is not None:
            batches = model._until(rng, self.start, model.arrivals._span(self.start, self.end)[1])
        else:
            batches = model._first(rng, self.start, self.size)
        for batch in batches:
            readings, *rest = model._columns(batch, spell)
            units = map(model.units.get, model.columns[1:])
            yield [self._times(readings), *map(self._lengths, rest, units)]

    def _lengths(self, values: NDArray[Any], unit: str | None) -> NDArray[Any]:
        """On a clock from 0, every length of time takes that clock's unit."""
        if unit is None or self.times_in in (None, unit):
            return values
        return np.asarray(values * (SECONDS_IN[unit] / SECONDS_IN[str(self.times_in)]))

    def _times(self, readings: NDArray[Any]) -> NDArray[Any]:
        if self.times_in is None:
            return readings
        zero = self._arrivals.clock.readings(0, np.array([self._arrivals._start(self.start)]))
        return np.asarray((readings - zero) / np.timedelta64(SECONDS_IN[self.times_in], "s"))

    def _replication(
        self, seed: np.random.SeedSequence, spell: Callable[[str], Any]
    ) -> Iterator[Columns]:
        model = self.model
        if isinstance(model, JointModel):
            for block in head(model._coded_blocks(np.random.default_rng(seed)), self.size):
                yield model._decoded(block, spell)
            return
        if isinstance(model, InputSet):
            yield from self._log(seed, spell)
            return
        if isinstance(model, ArrivalModel):
            # Blocks end with a run of days, so they are cut anew to stand beside other runs'.
            blocks = model.blocks(self.size, rng=seed, start=self.start)
            yield from ([self._times(block)] for block in recut(blocks))
            return
        if isinstance(model, SeriesModel):
            yield from ([block] for block in model.blocks(self.size, rng=seed))
            return
        streams = [model.blocks(self.size, rng=seed, inversion=self.inversion or self.antithetic)]
        if self.antithetic:
            streams.append(model.blocks(self.size, rng=seed, inversion=True, antithetic=True))
        for columns in zip(*streams, strict=True):
            yield [column.astype(np.int64) if model.integer else column for column in columns]
