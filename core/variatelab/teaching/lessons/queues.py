"""One server, fed by four inputs whose gaps all have a mean of one minute."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import signal, special

from variatelab.base.validation import Floats
from variatelab.teaching.lessons.arrivals import Rate

CUSTOMERS = 480  # in a day, which then lasts about eight hours and begins empty
DAYS = 1000  # which settle a mean wait to about 3%
STUDIES, DAYS_A_STUDY = 100, 30
STEADY_SHAPE = 16  # of a gamma law, whose deviation is then a quarter of its mean
STREAKINESS = 0.8  # the correlation of neighbouring normal scores
_MINUTES = 60
# Relative to the mean, on each hour of the day.
RUSH = Rate.of(_MINUTES * np.array([0.8, 0.8, 0.8, 1.1, 1.8, 1.1, 0.8, 0.8, 0.8]), stepped=False)

Shape = tuple[int, int]  # days, and customers in each


def _steady(rng: np.random.Generator, shape: Shape) -> Floats:
    return rng.gamma(STEADY_SHAPE, 1 / STEADY_SHAPE, shape)


def _variable(rng: np.random.Generator, shape: Shape) -> Floats:
    return rng.exponential(1, shape)


def _streaky(rng: np.random.Generator, shape: Shape) -> Floats:
    """Exponential gaps in another order: their normal scores are an autoregression."""
    shocks = rng.standard_normal(shape)
    shocks[:, 1:] *= math.sqrt(1 - STREAKINESS**2)
    return np.asarray(-special.log_ndtr(signal.lfilter([1], [1, -STREAKINESS], shocks)))


def _rush(rng: np.random.Generator, shape: Shape) -> Floats:
    days, amounts = np.divmod(np.cumsum(rng.exponential(1, shape), axis=1), RUSH.total)
    return np.asarray(np.diff(_MINUTES * (days * RUSH.hours + RUSH.inverse(amounts)), prepend=0))


@dataclass(frozen=True)
class Feed:
    label: str
    about: str
    gaps: Callable[[np.random.Generator, Shape], Floats]


FEEDS = {
    "steady": Feed("Steady", "Nearly even gaps, as with appointments.", _steady),
    "variable": Feed("Variable", "Independent exponential gaps: a Poisson process.", _variable),
    "streaky": Feed("Streaky", "The same gaps, but short ones follow short ones.", _streaky),
    "rush": Feed("Rush hour", "Poisson, at 1.8 times the mean rate at midday.", _rush),
}


@dataclass(frozen=True, eq=False)
class Days:
    """A row for each day and a column for each customer, in minutes."""

    gaps: Floats
    services: Floats
    waits: Floats

    @property
    def times(self) -> Floats:
        return np.cumsum(self.gaps, axis=1)

    @property
    def mean_wait(self) -> float:
        return float(self.waits.mean())

    def course(self, *, one_day: bool) -> tuple[Floats, Floats]:
        """Return each customer's hour of arrival and wait, on the first day or on average."""
        days = slice(1 if one_day else None)
        return self.times[days].mean(axis=0) / _MINUTES, self.waits[days].mean(axis=0)

    def so_far(self, *, one_day: bool) -> Floats:
        """Return the mean wait of the customers up to each."""
        each = self.course(one_day=one_day)[1]
        return np.asarray(np.cumsum(each) / np.arange(1, each.size + 1))

    def figures(self) -> dict[str, float]:
        neighbours = np.corrcoef(self.gaps[:, :-1].ravel(), self.gaps[:, 1:].ravel())[0, 1]
        return {
            "Mean gap": float(self.gaps.mean()),
            "SD of gaps": float(self.gaps.std()),
            "Correlation with the next": float(neighbours),
            "Mean wait": self.mean_wait,
            "Its standard error": float(
                self.waits.mean(axis=1).std(ddof=1) / len(self.waits) ** 0.5
            ),
            "95th percentile of waits": float(np.quantile(self.waits, 0.95)),
        }


@dataclass(frozen=True, eq=False)
class Forecasts:
    """The mean wait that each of many studies predicts, and the true one."""

    waits: Floats
    truth: float

    @property
    def middle(self) -> tuple[float, float, float]:
        """The median, between the ends of the middle 90%."""
        low, median, high = np.quantile(self.waits, [0.05, 0.5, 0.95]).tolist()
        return low, median, high

    def share_within(self, factor: float) -> float:
        return float(
            np.mean((self.waits <= self.truth * factor) & (self.truth <= self.waits * factor))
        )


def waits(gaps: Floats, services: Floats) -> Floats:
    """Lindley's (1952) recursion along the last axis, as a walk less its lowest point so far.

    Examples
    --------
    >>> waits(np.array([5.0, 1, 1, 9]), np.array([3.0, 3, 3, 3])).tolist()
    [0.0, 2.0, 4.0, 0.0]
    """
    steps = np.zeros_like(gaps)
    steps[..., 1:] = services[..., :-1] - gaps[..., 1:]
    walk = np.cumsum(steps, axis=-1)
    return np.asarray(walk - np.minimum.accumulate(walk, axis=-1))


def people_present(times: Floats, service: float) -> tuple[Floats, Floats, Floats]:
    """Return each moment of change, the number present after it, and each arrival's wait."""
    waited = waits(np.diff(times, prepend=0), np.full(times.size, service))
    moments = np.concatenate([[0], times, times + waited + service])
    changes = np.repeat([0.0, 1, -1], [1, times.size, times.size])
    order = np.argsort(moments, kind="stable")
    return moments[order], np.cumsum(changes[order]), waited


def simulate(load: float, seed: int, shape: Shape = (DAYS, CUSTOMERS)) -> dict[str, Days]:
    """Feed each input to a server whose exponential service times are the same for all four."""
    rng = np.random.default_rng(seed)
    services = rng.exponential(load, shape)
    drawn = {name: feed.gaps(rng, shape) for name, feed in FEEDS.items()}
    return {name: Days(gaps, services, waits(gaps, services)) for name, gaps in drawn.items()}


def forecasts(truth: dict[str, Days], observed: int, seed: int) -> dict[str, Forecasts]:
    """Let each study time so many gaps in a row, and simulate the queue by resampling them.

    It starts at a random customer, and is given the true service times.
    """
    rng, found = np.random.default_rng([seed, observed]), {}
    watched = math.ceil(observed / CUSTOMERS) + 1, CUSTOMERS
    for name, days in truth.items():
        predicted = np.empty(STUDIES)
        for study in range(STUDIES):
            seen = FEEDS[name].gaps(rng, watched).ravel()[rng.integers(CUSTOMERS) :][:observed]
            services = days.services[rng.integers(len(days.services), size=DAYS_A_STUDY)]
            predicted[study] = waits(rng.choice(seen, services.shape), services).mean()
        found[name] = Forecasts(predicted, days.mean_wait)
    return found
