"""Any law, cut off at bounds."""

import numpy as np

from variatelab.checks import Floats
from variatelab.distribution import Law
from variatelab.errors import DataError
from variatelab.univariate.quadrature import moments_from_cdf


def truncate(law: Law, lower: float, upper: float) -> Law:
    """Return `law` given that it lies within the bounds: itself, if it always does."""
    low, high = law.support()
    return law if lower <= low and high <= upper else Truncated(law, lower, upper)


class Truncated(Law):
    """Drop the probability outside the bounds, and scale up the rest."""

    def __init__(self, law: Law, lower: float, upper: float) -> None:
        self.arguments = law, lower, upper
        low, high = law.support()
        self._law, self._lower, self._upper = law, max(lower, low), min(upper, high)
        ends = np.array([self._lower, self._upper])
        levels = law.cdf(ends)
        self._below = max(float(levels[0] - law.pmf(ends)[0]), 0.0)
        self._kept = float(levels[1]) - self._below
        if self._kept <= 0:
            raise DataError("The model has no probability between the bounds. Widen them.")

    def cdf(self, x: Floats) -> Floats:
        levels = np.clip((self._law.cdf(x) - self._below) / self._kept, 0, 1)
        return np.where(x < self._lower, 0.0, np.where(x >= self._upper, 1.0, levels))

    def pdf(self, x: Floats) -> Floats:
        return np.where(self._inside(x), self._law.pdf(x) / self._kept, 0.0)

    def pmf(self, x: Floats) -> Floats:
        return np.where(self._inside(x), self._law.pmf(x) / self._kept, 0.0)

    def ppf(self, u: Floats) -> Floats:
        quantiles = self._law.ppf(np.minimum(self._below + u * self._kept, 1.0))
        quantiles[u == 0], quantiles[u == 1] = self._lower, self._upper
        return np.clip(quantiles, self._lower, self._upper)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        if self._kept < 0.5:
            return super().draw(size, rng)
        variates = self._law.draw(size, rng)
        again = np.flatnonzero(~self._inside(variates))
        while again.size:
            variates[again] = self._law.draw(again.size, rng)
            again = again[~self._inside(variates[again])]
        return variates

    def point_masses(self) -> tuple[Floats, Floats]:
        values, masses = self._law.point_masses()
        inside = self._inside(values)
        return values[inside], masses[inside] / self._kept

    def moments(self) -> tuple[float, float]:
        known = self._law.moments_between(self._lower, self._upper)
        return known or moments_from_cdf(self.cdf, self.landmarks())

    def support(self) -> tuple[float, float]:
        return self._lower, self._upper

    def landmarks(self) -> Floats:
        return np.unique(np.clip(self._law.landmarks(), self._lower, self._upper))

    def _inside(self, x: Floats) -> np.ndarray:
        return (x >= self._lower) & (x <= self._upper)
