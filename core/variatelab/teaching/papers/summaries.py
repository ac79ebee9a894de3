"""From a cell's values, with a row a replication, to an estimate and its standard error."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from variatelab.base.validation import Floats

_RESAMPLES = 50  # enough to fix a standard error to about a tenth


class Estimate(NamedTuple):
    value: float
    se: float


Summary = Callable[[Floats], Estimate]


def mean(values: Floats) -> Estimate:
    centre, spread = float(values.mean()), float(values.std(ddof=1))
    varies = spread > 1e-12 * abs(centre)  # by more than rounding
    return Estimate(centre, spread / math.sqrt(len(values)) if varies else 0.0)


@dataclass(frozen=True)
class Events:
    """The mean, where an event adds `worth`. Seeing none does not make the error 0."""

    worth: float

    def __call__(self, values: Floats) -> Estimate:
        value, se = mean(values)
        return Estimate(value, max(se, self.worth / len(values)))

    def noise(self, expected: float, replications: int) -> float:
        """Return the binomial error of a mean that is truly `expected`."""
        return math.sqrt(max(expected * (self.worth - expected), 0) / replications)


def ratio(pairs: Floats) -> Estimate:
    """The ratio of two columns' means, with its error by the delta method."""
    top, bottom = pairs.T
    if not bottom.any():
        return Estimate(math.nan, math.nan)
    value = float(top.sum() / bottom.sum())
    return Estimate(value, mean((top - value * bottom) / bottom.mean()).se)


def bootstrapped(statistic: Callable[[Floats], float]) -> Summary:
    """Any statistic of all the replications, with its error from resampling them."""

    def summary(values: Floats) -> Estimate:
        rng = np.random.default_rng(0)
        again = [statistic(rng.choice(values, len(values))) for _ in range(_RESAMPLES)]
        return Estimate(statistic(values), float(np.std(again, ddof=1)))

    return summary
