"""Any law, cut off at bounds."""

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.validation import Floats
from variatelab.laws.law import Law, Wrapper
from variatelab.laws.univariate.quadrature import moments_from_cdf


def truncate(law: Law, lower: float, upper: float) -> Law:
    """Return `law` given that it lies within the bounds: itself, if it always does."""
    low, high = law.support()
    return law if lower <= low and high <= upper else Truncated(law, lower, upper)


class Truncated(Wrapper):
    """Drop the probability outside the bounds, and scale up the rest."""

    def __init__(self, law: Law, lower: float, upper: float) -> None:
        super().__init__(law)
        self.lower, self.upper = lower, upper
        low, high = law.support()
        self._least, self._most = max(lower, low), min(upper, high)
        ends = np.array([self._least, self._most])
        levels = law.cdf(ends)
        self._below = max(float(levels[0] - law.pmf(ends)[0]), 0.0)
        self._kept = float(levels[1]) - self._below
        if self._kept <= 0:
            raise DataError("The model has no probability between the bounds. Widen them.")

    def cdf(self, x: Floats) -> Floats:
        levels = np.clip((self.law.cdf(x) - self._below) / self._kept, 0, 1)
        return np.where(x < self._least, 0.0, np.where(x >= self._most, 1.0, levels))

    def sf(self, x: Floats) -> Floats:
        if self._below + self._kept < 0.5:  # cut in its left tail, where the CDF has the digits
            return super().sf(x)
        levels = np.clip((self.law.sf(x) - self.law.sf(np.array([self._most]))) / self._kept, 0, 1)
        return np.where(x < self._least, 1.0, np.where(x >= self._most, 0.0, levels))

    def pdf(self, x: Floats) -> Floats:
        return np.where(self._inside(x), self.law.pdf(x) / self._kept, 0.0)

    def pmf(self, x: Floats) -> Floats:
        return np.where(self._inside(x), self.law.pmf(x) / self._kept, 0.0)

    def ppf(self, u: Floats) -> Floats:
        quantiles = self.law.ppf(np.minimum(self._below + u * self._kept, 1.0))
        quantiles[u == 0], quantiles[u == 1] = self._least, self._most
        return np.clip(quantiles, self._least, self._most)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        if self._kept < 0.5:  # most draws would be wasted
            return super().draw(size, rng)
        variates = self.law.draw(size, rng)
        again = np.flatnonzero(~self._inside(variates))
        while again.size:
            variates[again] = self.law.draw(again.size, rng)
            again = again[~self._inside(variates[again])]
        return variates

    def point_masses(self) -> tuple[Floats, Floats]:
        values, masses = self.law.point_masses()
        inside = self._inside(values)
        return values[inside], masses[inside] / self._kept

    def moments(self) -> tuple[float, float]:
        known = self.law.moments_between(self._least, self._most)
        return known or moments_from_cdf(self.cdf, self.landmarks())

    def support(self) -> tuple[float, float]:
        return self._least, self._most

    def landmarks(self) -> Floats:
        return np.unique(np.clip(self.law.landmarks(), self._least, self._most))

    def _inside(self, x: Floats) -> np.ndarray:
        return (x >= self._least) & (x <= self._most)
