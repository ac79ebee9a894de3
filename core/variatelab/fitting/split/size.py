"""How far a class lies from the rest, in terms that a simulation would feel."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from variatelab.goodness.kaplan_meier import capped_moments, reach, share_ended
from variatelab.goodness.nulls import KS_95
from variatelab.laws.univariate.life_table import LifeTable

MEANS_APART = 1.1  # a tenth more work doubles the wait at a server that is 80% busy
CURVES_APART = 0.1  # as when normal means are a quarter of a deviation apart


@dataclass(frozen=True)
class Difference:
    """A class against the rest. With unfinished values, it is up to where both are well known."""

    ratio: float  # of the means; NaN where values can be negative, so that a ratio says nothing
    ratio_noise: float  # two standard errors of its logarithm
    at: float  # where the CDFs are furthest apart
    shares: tuple[float, float]  # the class's CDF there, and that of the rest
    gap_noise: float

    @classmethod
    def between(cls, own: LifeTable, rest: LifeTable) -> Self:
        cap = min(reach(own), reach(rest))
        x = np.unique(np.minimum(np.append(own.times, rest.times), cap))
        ours, theirs = share_ended(own, x), share_ended(rest, x)
        widest = int(np.argmax(np.abs(ours - theirs)))
        ratio, noise = math.nan, math.nan
        if x[0] >= 0:
            means, errors = np.transpose([_time_per_ending(lives, cap) for lives in (own, rest)])
            with np.errstate(divide="ignore", invalid="ignore"):  # a mean may be 0 or infinite
                ratio, noise = float(means[0] / means[1]), 2 * math.hypot(*errors)
        shares = float(ours[widest]), float(theirs[widest])
        gap_noise = KS_95 * math.sqrt(1 / own.size + 1 / rest.size)
        return cls(ratio, noise, float(x[widest]), shares, gap_noise)

    @property
    def gap(self) -> float:
        return abs(self.shares[0] - self.shares[1])

    @property
    def means_differ(self) -> bool:
        """Whether the means are far apart, and not by the luck of a few large values."""
        least = max(MEANS_APART, math.exp(self.ratio_noise))
        return self.ratio >= least or self.ratio <= 1 / least

    @property
    def matters(self) -> bool:
        return self.means_differ or self.gap >= CURVES_APART

    @property
    def is_rough(self) -> bool:
        """Whether chance could hide twice the difference that matters."""
        return self.ratio_noise > 2 * math.log(MEANS_APART) or self.gap_noise > 2 * CURVES_APART


def _time_per_ending(lives: LifeTable, cap: float) -> tuple[float, float]:
    """Return the time lived up to `cap` for each life that ends by then, and its relative error.

    With no cap, that is the mean. With one, it is the mean of lives that end at a steady rate.
    The capped mean alone would hide that 6% of one class have failed, and 2% of another.
    """
    mean, spread = capped_moments(lives, cap)
    if math.isinf(cap):
        return mean, spread / (mean or 1) / math.sqrt(lives.size)
    endings = float(lives.ended[lives.times <= cap].sum())
    if not endings:
        return math.inf, 1.0
    return mean / float(share_ended(lives, np.array(cap))), 1 / math.sqrt(endings)
