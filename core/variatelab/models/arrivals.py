"""The object that users hold for arrivals."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from variatelab.base.blocks import head
from variatelab.base.errors import ArgumentError
from variatelab.base.memory import check_room
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, Seed, as_generator, as_real, as_size, check_choice
from variatelab.base.wording import number
from variatelab.data.reading.options import SECONDS_IN
from variatelab.laws.plausible import time
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.time.arrivals import ArrivalLaw
from variatelab.models.base import ModelBase
from variatelab.models.clock import DAY, MONDAY, WEEKDAYS, Clock
from variatelab.models.pictures import plots
from variatelab.models.pictures.svg import Plot

_LEAST_VOLUME, _MOST_VOLUME = 1e-3, 1e3
_MOST_DAYS = 10_000_000  # or cycles, in one call
_MOST_STEPS = 86_400  # in a day's schedule
FEWEST_A_DAY, MOST_A_DAY = 1e-7, 1e11  # beyond which a run would never get anywhere


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ArrivalModel(ModelBase):
    """Arrivals to draw. `fit_arrivals` makes one, and `load` opens a saved one.

    Times are timestamps, or the readings of a simulator's clock if the data were. For one seed
    and one start, `between`, `sample`, `blocks` and `stream` give the same arrivals.

    Attributes
    ----------
    method, label, description, notes
        "auto" or "poisson", the same in plain words, what it keeps, and what was decided for you.
    poisson_pvalue
        Of the test that a plain schedule would do.

    Examples
    --------
    >>> from variatelab import example, fit_arrivals
    >>> cafe = fit_arrivals(example("cafe_arrivals").timestamps("arrived"))
    >>> cafe.between("2026-06-01", "2026-06-08", rng=42).day_name().unique().tolist()[-1]
    'Saturday'
    """

    kind = "arrivals"

    _law: ArrivalLaw
    clock: Clock
    _origin: int  # the day, from the clock's zero, on which a run starts unless it is told
    poisson_pvalue: float
    name: str | None = None

    def between(self, start: Any, end: Any, *, rng: Seed = None) -> Any:
        """Return the arrivals from `start` up to `end`: a DatetimeIndex, or an array of readings.

        If `start` has a time zone, the rate follows the local clock through summer time.
        """
        first, last = self._span(start, end)
        flags = "--from START --until END"
        check_room((last - first) * self._law.a_day, "arrivals", "stream", flags)
        found = list(self._until(start, end, as_generator(rng)))
        return self.clock.labelled(np.concatenate(found), start)

    def sample(self, size: int, *, rng: Seed = None, start: Any = None) -> Any:
        """Return the first `size` arrivals from `start`, by default a Monday's midnight."""
        check_room(as_size(size), "arrivals", "stream", f"-n {as_size(size)}")
        found = [self.clock.readings(0, np.zeros(0)), *self.blocks(size, rng=rng, start=start)]
        return self.clock.labelled(np.concatenate(found), start)

    def blocks(self, size: int, *, rng: Seed = None, start: Any = None) -> Iterator[NDArray[Any]]:
        """Yield the arrivals of `sample` as arrays, in constant memory. A zone's come in UTC."""
        return head(self._endless_blocks(as_generator(rng), start), as_size(size))

    def stream(self, rng: Seed = None, start: Any = None, unit: str = "seconds") -> Iterator[float]:
        """Return an endless iterator of the gaps between arrivals. The first is from `start`.

        The gaps of a simulator's clock keep that clock's own unit.
        """
        scale = self._gap_scale(unit)
        gaps = self._gaps(self._start(start), self._run(as_generator(rng), start))
        return itertools.chain.from_iterable((scale * block).tolist() for block in gaps)

    def schedule(self, step: Any = None) -> pd.DataFrame:
        """Return the mean arrivals an hour, with a row for each `step` and a column a weekday.

        The step is such as "1h", which is the default, or "15min". For a simulator's clock it is
        a number, by default a 24th of the cycle, and the rates are for one unit of that clock.
        """
        steps, rates = self._steps_a_day(step), self._law.rates
        so_far = np.hstack([np.zeros((len(rates), 1)), rates.cumsum(axis=1)])
        edges, slots = np.arange(steps + 1) / steps, np.linspace(0, 1, so_far.shape[1])
        in_steps = np.array([np.diff(np.interp(edges, slots, row)) for row in so_far]).T
        in_steps[in_steps < 1e-12 * in_steps.max()] = 0  # a closed step stays exactly closed
        if self.clock.cycle:
            starts = pd.Index(edges[:-1] * self.clock.cycle, name="from")
            return pd.DataFrame(in_steps * steps / self.clock.cycle, starts, ["rate"])
        spelling = "%H:%M:%S" if (DAY // steps) % 60 else "%H:%M"
        times = pd.date_range(MONDAY, periods=steps, freq=f"{DAY // steps}s").strftime(spelling)
        return pd.DataFrame(in_steps * steps / 24, times.rename("from"), list(WEEKDAYS))

    def scaled(self, volume: float) -> Self:
        """Return the model with `volume` times the arrivals: 1.2 is 20% more demand.

        Groups keep their size, and busy days their share.
        """
        factor = as_real("volume", volume, _LEAST_VOLUME, _MOST_VOLUME)
        if factor == 1:
            return self
        if not FEWEST_A_DAY < factor * self._law.a_day < MOST_A_DAY:
            raise ArgumentError("That volume gives too few or too many arrivals to draw.")
        law = ArrivalLaw(factor * self._law.rates, self._law.days, self._law.gaps)
        words = f"{self.description} All these rates are then multiplied by {number(factor, 10)}."
        return replace(self, _law=law, description=words)

    @property
    def contains_order(self) -> bool:
        """Whether the model, and so its file, holds the observed gaps in their order."""
        return self._law.holds_order

    @property
    def verdict(self) -> Note | None:
        """The note that says whether a plain schedule is enough."""
        return next((note for note in self.notes if note.kind == "poisson"), None)

    def __repr__(self) -> str:
        period = "cycle" if self.clock.cycle else "day"
        return f"<ArrivalModel {self.method}: {number(self._law.a_day)} a {period}>"

    def _gap_scale(self, unit: str) -> float:
        """Return the length of a day, or a cycle, in the unit of the gaps."""
        check_choice("unit", unit, SECONDS_IN)
        if self.clock.cycle and unit != "seconds":
            raise ArgumentError("The gaps of a simulator's clock keep its own unit. Give none.")
        return self.clock.cycle or DAY / SECONDS_IN[unit]

    def _count(self, start: Any, end: Any, rng: Seed) -> int:
        """Count the arrivals of `between` without holding them."""
        return sum(map(len, self._until(start, end, as_generator(rng))))

    def _after(self, days: int) -> Any:
        """Return the clock's reading so many days after a run's usual start."""
        return self.clock.readings(self._origin + days, np.zeros(1))[0]

    def _start(self, start: Any) -> float:
        return float(self._origin) if start is None else self.clock.days_to("start", start)

    def _span(self, start: Any, end: Any) -> tuple[float, float]:
        first, last = self._start(start), self.clock.days_to("end", end, beside=start)
        if not first <= last:
            which = "" if start is not None else f", which is {self._after(0)} unless you give one"
            raise ArgumentError(f"The end comes before the start{which}.")
        if last - first > _MOST_DAYS:
            raise ArgumentError(
                f"The start and the end may be {_MOST_DAYS:,} cycles apart at most."
            )
        return first, last

    def _run(self, rng: np.random.Generator, start: Any) -> Iterator[tuple[int, Floats]]:
        wall: Callable[[Floats], Floats] | None = self.clock.wall(start)
        return self._law.times(self._start(start), rng, wall)

    def _until(self, start: Any, end: Any, rng: np.random.Generator) -> Iterator[NDArray[Any]]:
        last = self._span(start, end)[1]
        for day, times in self._run(rng, start):
            within = int(np.searchsorted(times, last - day))
            yield self.clock.readings(day, times[:within])
            if within < times.size or day >= last:
                return

    def _endless_blocks(
        self, rng: np.random.Generator, start: Any = None
    ) -> Iterator[NDArray[Any]]:
        run = self._run(rng, start)
        return (self.clock.readings(day, times) for day, times in run if times.size)

    @staticmethod
    def _gaps(start: float, run: Iterator[tuple[int, Floats]]) -> Iterator[Floats]:
        before, since = 0, start  # the last arrival, as a day and the time from its beginning
        for day, times in run:
            if times.size:
                yield np.diff(times, prepend=since - (day - before)).clip(0)
                before, since = day, times[-1]

    def _steps_a_day(self, step: Any) -> int:
        if step is None:
            return 24
        if self.clock.cycle:
            steps = self.clock.cycle / as_real("step", step, 0)
        else:
            try:
                seconds = pd.Timedelta(step).total_seconds()
            except (TypeError, ValueError):
                seconds = math.nan
            steps = DAY / seconds if seconds >= 1 and seconds.is_integer() else math.nan
        if not (1 <= steps <= _MOST_STEPS and math.isclose(steps, round(steps))):
            whole = (
                "the cycle" if self.clock.cycle else 'a day, and be written like "1h" or "15min"'
            )
            raise ArgumentError(f"The step must divide {whole}; not {step!r}.")
        return round(steps)

    def _variants(self, evidence: Evidence, count: int, rng: np.random.Generator) -> list[Self]:
        return [self._variant(_law=time.arrivals(self._law, evidence, rng)) for _ in range(count)]

    def _plots(self) -> list[Plot]:
        return [plots.of_rates(self._law.rates, self.clock.cycle)]

    def _fault(self) -> str | None:
        if len(self._law.rates) != self.clock.weekdays:
            return f"its rates must have {self.clock.weekdays} rows"
        if not FEWEST_A_DAY < self._law.a_day < MOST_A_DAY:
            return "its rates give too few or too many arrivals to draw"
        return None
