"""A model's rate in steps of one width, over the period after which it repeats."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from variatelab.base.validation import Floats
from variatelab.data.reading.options import SECONDS_IN
from variatelab.exporting.programs.calls import significant
from variatelab.exporting.programs.time import widest
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.clock import DAY, WEEKDAYS

HOUR = SECONDS_IN["hours"]
_USUAL_STEPS = (24, 48, 96)  # a day: hours, half hours and quarter hours
_FEW_WHILE_CLOSED = 0.001  # of the arrivals: not worth two or four times as many rows to type


class Run(NamedTuple):
    """Neighbouring steps with one rate. The times are in seconds, and the rate is for an hour."""

    start: float
    end: float
    rate: float


@dataclass(frozen=True, eq=False)
class Rates:
    """`counts` has a row a weekday, or one if all days are alike, with each step's mean arrivals.

    `day` is a row's length in seconds. `unit` is the unit of time of the user's simulation.
    """

    counts: Floats
    day: float
    unit: str
    on_calendar: bool

    @classmethod
    def of(cls, model: ArrivalModel, unit: str, step: Any = None) -> Self:
        """A numeric clock is taken to count in `unit`."""
        steps = _usual_steps(model) if step is None else model._steps_a_day(step)
        counts, cycle = _in_steps(model, steps), model.clock.cycle
        if (counts == counts[0]).all():
            counts = counts[:1]
        return cls(widest(counts), cycle * SECONDS_IN[unit] if cycle else DAY, unit, not cycle)

    @property
    def width(self) -> float:
        """Of a step, in seconds."""
        return float(self.day / self.counts.shape[1])

    @property
    def period(self) -> float:
        """The seconds after which the rates repeat."""
        return self.day * len(self.counts)

    @property
    def hourly(self) -> Floats:
        """Each step's arrivals an hour, in order."""
        return significant(self.counts.ravel() * HOUR / self.width)

    def runs(self) -> list[Run]:
        hourly = self.hourly
        starts = np.flatnonzero(np.diff(hourly, prepend=np.nan) != 0).tolist()
        pairs = zip(starts, [*starts[1:], hourly.size], strict=True)
        return [Run(a * self.width, b * self.width, float(hourly[a])) for a, b in pairs]

    def in_unit(self, seconds: float, unit: str | None = None) -> float:
        """Convert a time, and drop what rounding left in its last digits."""
        return float(f"{seconds / SECONDS_IN[unit or self.unit]:.12g}")

    def moment(self, seconds: float) -> str:
        """Name a time within the period, as the user's clock shows it."""
        if not self.on_calendar:
            return f"{self.in_unit(seconds):.12g}"
        day, rest = divmod(round(seconds), DAY)
        time = f"{rest // HOUR:02}:{rest % HOUR // 60:02}:{rest % 60:02}".removesuffix(":00")
        return f"{WEEKDAYS[day]} {time}" if len(self.counts) > 1 else time

    @property
    def zero(self) -> str:
        """What time 0 of the simulation stands for."""
        if not self.on_calendar:
            return "the start of a cycle"
        return "the midnight that begins a Monday" if len(self.counts) > 1 else "a midnight"


def _usual_steps(model: ArrivalModel) -> int:
    """Take hours, or shorter steps if hours would bring arrivals while the doors are closed."""
    keeping = (n for n in _USUAL_STEPS if _while_closed(model, n) <= _FEW_WHILE_CLOSED)
    return next(keeping, _USUAL_STEPS[-1])


def _while_closed(model: ArrivalModel, steps: int) -> float:
    """Return the share of a schedule's arrivals that come when the model has none."""
    own = model._law.rates
    slots = math.lcm(own.shape[1], steps)
    stepped = _in_steps(model, steps).repeat(slots // steps, axis=1)
    return float(stepped[own.repeat(slots // own.shape[1], axis=1) == 0].sum() / stepped.sum())


def _in_steps(model: ArrivalModel, steps: int) -> Floats:
    cycle = model.clock.cycle
    rates = model.schedule(cycle / steps if cycle else f"{DAY // steps}s").to_numpy().T
    return significant(rates * (cycle or DAY / HOUR) / steps)
