"""How much was observed, which is all that a model needs to know how sure it may be."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.univariate.life_table import LifeTable

_LEVELS = (np.arange(64) + 0.5) / 64  # at which the loss to censoring is kept


@dataclass(frozen=True)
class Evidence:
    """The number of observations, or for arrivals that of the days that were watched.

    With unfinished values, `watched` holds the share that was still being watched at each of some
    evenly spaced levels of the distribution.
    """

    size: int
    watched: tuple[float, ...] = ()
    a_day: float = 1.0  # the arrivals that were seen in each of those days

    @property
    def observations(self) -> int:
        return max(round(self.size * self.a_day), 1)

    @classmethod
    def of_lives(cls, lives: LifeTable) -> Self:
        rows = np.searchsorted(1 - lives.survival, _LEVELS)
        at_risk = np.append(lives.at_risk, 0)[rows]
        shares = at_risk / (lives.size * np.append(1, lives.survival)[rows].clip(1e-12))
        return cls(lives.size, tuple(shares.clip(0, 1).round(6).tolist()))

    def behind(self, levels: Floats) -> Floats:
        """Return the size of the complete sample that would say as much about each level."""
        if not self.watched:
            return np.full(levels.size, float(self.size))
        known = (np.arange(len(self.watched)) + 0.5) / len(self.watched)
        return np.asarray(self.size * np.interp(levels, known, self.watched))
