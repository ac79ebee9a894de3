"""The distribution whose CDF joins any table of points with straight lines."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law
from variatelab.laws.univariate.guide import Guide


class Tabulated(Law):
    """Spread each of `masses` evenly between two neighbours among the increasing `knots`.

    Examples
    --------
    >>> law = Tabulated(np.array([0.0, 1.0, 3.0]), np.array([3.0, 1.0]))
    >>> law.cdf(np.array([1.0, 2.0])).tolist()
    [0.75, 0.875]
    """

    holds_observations = False

    def __init__(self, knots: Floats, masses: Floats) -> None:
        self.knots, self.masses = knots, masses
        levels = np.concatenate([[0.0], np.cumsum(masses)])
        levels /= levels[-1]
        rising = np.flatnonzero(np.diff(levels) > 0)
        used = slice(rising[0], rising[-1] + 2)  # empty pieces at the ends are not in the support
        self._knots, self._levels = knots[used], levels[used]
        self._guide = Guide(self._levels[1:])
        self._masses, self._widths = np.diff(self._levels), np.diff(self._knots)

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(np.interp(x, self._knots, self._levels))

    def pdf(self, x: Floats) -> Floats:
        densities = np.concatenate([[0.0], self._masses / self._widths, [0.0]])
        return np.asarray(densities[np.searchsorted(self._knots, x, side="right")])

    def ppf(self, u: Floats) -> Floats:
        piece = self._guide.of_uniforms(u)
        quantiles: Floats = u - self._levels.take(piece, mode="clip")
        quantiles /= self._masses.take(piece, mode="clip")
        quantiles *= self._widths.take(piece, mode="clip")
        quantiles += self._knots.take(piece, mode="clip")
        return np.minimum(quantiles, self._knots[1:].take(piece, mode="clip"), out=quantiles)

    def moments(self) -> tuple[float, float]:
        middles = self._knots[:-1] + self._widths / 2
        mean = float(np.sum(self._masses * middles))
        return mean, float(np.sum(self._masses * ((middles - mean) ** 2 + self._widths**2 / 12)))

    def support(self) -> tuple[float, float]:
        return self._knots[0], self._knots[-1]

    def landmarks(self) -> Floats:
        return self._knots
