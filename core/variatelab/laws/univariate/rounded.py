"""Any law, rounded to whole numbers."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law, Wrapper
from variatelab.laws.univariate.quadrature import moments_from_cdf

LARGEST_WHOLE = 2.0**52  # above this a float cannot hold a half


class Rounded(Wrapper):
    """Round to the nearest whole number within the bounds, halves upwards.

    Examples
    --------
    >>> from variatelab.laws.univariate.piecewise_linear import PiecewiseLinear
    >>> law = Rounded(PiecewiseLinear(np.array([0.0, 2.0])), 0.0, np.inf)
    >>> law.pmf(np.array([0.0, 1.0, 1.5, 2.0])).tolist()
    [0.25, 0.5, 0.0, 0.25]
    """

    def __init__(self, law: Law, lower: float, upper: float) -> None:
        super().__init__(law)
        self.lower, self.upper = lower, upper
        ends = np.array(law.support())
        low, high = np.floor(ends + 0.5)
        if high - 0.5 == ends[1] and law.pmf(ends)[1] == 0:  # reached with probability 0
            high -= 1
        self._least, self._most = np.clip([low, high], np.ceil(lower), np.floor(upper))

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        return self._round(self.law.draw(size, rng))

    def ppf(self, u: Floats) -> Floats:
        whole = self._round(self.law.ppf(u))
        # Where u is exactly a step of the CDF, the quantile is the value at that step.
        finite = np.flatnonzero(np.isfinite(whole) & (whole > self._least))
        values, value_of = np.unique(whole[finite], return_inverse=True)
        below = self.cdf(values - 1)[value_of]
        whole[finite] -= (below >= u[finite]) & (u[finite] > 0) & (u[finite] < 1)
        return whole

    def cdf(self, x: Floats) -> Floats:
        border = np.floor(x) + 0.5
        levels = np.maximum(self.law.cdf(border) - self.law.pmf(border), 0)
        return np.where(x < self._least, 0.0, np.where(x >= self._most, 1.0, levels))

    def sf(self, x: Floats) -> Floats:
        border = np.floor(x) + 0.5
        levels = np.minimum(self.law.sf(border) + self.law.pmf(border), 1)
        return np.where(x < self._least, 1.0, np.where(x >= self._most, 0.0, levels))

    def pmf(self, x: Floats) -> Floats:
        return np.where(x == np.floor(x), np.maximum(self.cdf(x) - self.cdf(x - 1), 0), 0.0)

    def point_masses(self) -> tuple[Floats, Floats]:
        return self._likely_values()

    def moments(self) -> tuple[float, float]:
        mean, variance = self.law.moments()
        if variance > 1e12:  # rounding is lost in such a spread, which may be infinite
            return mean, variance
        return moments_from_cdf(self.cdf, self.landmarks(), whole=True)

    def support(self) -> tuple[float, float]:
        return self._least, self._most

    def landmarks(self) -> Floats:
        return np.unique(self._round(self.law.landmarks()))

    def _round(self, x: Floats) -> Floats:
        return np.clip(np.floor(x + 0.5), self._least, self._most)
