"""Arrivals at a changing rate, by thinning (Lewis and Shedler 1979) and by inversion."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats
from variatelab.base.wording import number

Uniforms = Callable[[int], Floats]
_MOST_HOURS = 24
_MOST_CANDIDATES = 1000  # expected; more could not be told apart in a picture
_SLOWEST = 0.01  # an hour, at the peak
_SPARE_DEVIATIONS = 10  # of a Poisson count, so that a sound generator always reaches the end


@dataclass(frozen=True, eq=False)
class Rate:
    """Arrivals an hour, which run straight from `starts` to `stops` within each hour."""

    starts: Floats
    stops: Floats

    @classmethod
    def of(cls, rates: Floats, *, stepped: bool) -> Self:
        """Take a rate for each hour if `stepped`, and otherwise one on each hour, from 0."""
        rate = cls(rates, rates) if stepped else cls(rates[:-1], rates[1:])
        if not 1 <= rate.hours <= _MOST_HOURS:
            raise ArgumentError(
                f"The rates must cover from 1 to {_MOST_HOURS} hours, and these cover "
                f"{rate.hours}. Rates that are joined by lines need one more than the hours, "
                "so type a constant rate twice."
            )
        if rates.min() < 0 or rates.max() < _SLOWEST:
            raise ArgumentError(f"No rate can be negative, and one must reach {_SLOWEST}.")
        if rate.peak * rate.hours > _MOST_CANDIDATES:
            raise ArgumentError(
                f"The highest rate times the hours is {number(rate.peak * rate.hours)}, and can be "
                f"at most {_MOST_CANDIDATES:,} here, so that each arrival can be seen."
            )
        return rate

    @property
    def hours(self) -> int:
        return self.starts.size

    @property
    def peak(self) -> float:
        return float(max(self.starts.max(), self.stops.max()))

    @property
    def total(self) -> float:
        """The expected number of arrivals."""
        return float(self._on_the_hour[-1])

    def outline(self) -> tuple[Floats, Floats]:
        times = np.repeat(np.arange(self.hours + 1.0), 2)[1:-1]
        return times, np.column_stack([self.starts, self.stops]).ravel()

    def at(self, times: ArrayLike) -> Floats:
        hour, past = self._placed(times)
        return np.asarray(self.starts[hour] + past * (self.stops - self.starts)[hour])

    def cumulative(self, times: ArrayLike) -> Floats:
        hour, past = self._placed(times)
        return np.asarray(self._on_the_hour[hour] + past * (self.starts[hour] + self.at(times)) / 2)

    def inverse(self, amounts: Floats) -> Floats:
        """Return the times by which so many arrivals are expected, up to the total."""
        hour = np.searchsorted(self._on_the_hour[1:-1], amounts, "right")
        rest, start = amounts - self._on_the_hour[hour], self.starts[hour]
        # The root of a quadratic, in the form that also holds where the rate is level.
        reached = np.sqrt(np.maximum(start**2 + 2 * (self.stops[hour] - start) * rest, 0))
        return np.asarray(hour + 2 * rest / np.where(rest > 0, start + reached, 1))

    @cached_property
    def _on_the_hour(self) -> Floats:
        return np.append(0.0, np.cumsum((self.starts + self.stops) / 2))

    def _placed(self, times: ArrayLike) -> tuple[np.ndarray, Floats]:
        hour = np.clip(np.asarray(times, float), 0, self.hours - 1).astype(int)
        return hour, np.asarray(times, float) - hour


@dataclass(frozen=True, eq=False)
class Thinned:
    """Candidates at the peak rate. One is kept if its height lies under the rate."""

    u: Floats  # for the gap before each
    times: Floats
    v: Floats  # for its height
    heights: Floats
    rates: Floats

    @property
    def kept(self) -> np.ndarray:
        return self.heights < self.rates


@dataclass(frozen=True, eq=False)
class Inverted:
    """Arrivals at a rate of 1, as `amounts`, and the times that they are carried to."""

    u: Floats
    amounts: Floats
    times: Floats


def thin(rate: Rate, uniforms: Uniforms) -> Thinned:
    """Each candidate takes two uniforms in turn: one for its gap, and one for its height."""
    reach = rate.peak * rate.hours
    u, v = uniforms(2 * _enough(reach)).reshape(-1, 2).T
    times = _unit_arrivals(u, reach) / rate.peak
    u, v = u[: times.size], v[: times.size]
    return Thinned(u, times, v, v * rate.peak, rate.at(times))


def invert(rate: Rate, uniforms: Uniforms) -> Inverted:
    u = uniforms(_enough(rate.total))
    amounts = _unit_arrivals(u, rate.total)
    return Inverted(u[: amounts.size], amounts, rate.inverse(amounts))


def _enough(expected: float) -> int:
    return math.ceil(expected + _SPARE_DEVIATIONS * (math.sqrt(expected) + 1))


def _unit_arrivals(u: Floats, end: float) -> Floats:
    amounts = np.cumsum(-np.log1p(-u))
    if amounts[-1] < end:
        raise ArgumentError(
            f"After {u.size:,} gaps the day is still not over: this generator's numbers stay too "
            "near 0. Choose another generator, or other constants."
        )
    if amounts[0] >= end:
        raise ArgumentError("No one arrives on this day. Raise the rates, or take another seed.")
    return np.asarray(amounts[amounts < end])
