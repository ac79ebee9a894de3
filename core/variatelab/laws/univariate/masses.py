"""Any continuous law, with some values given a probability of their own."""

import math

import numpy as np

from variatelab.checks import Floats
from variatelab.distribution import Law


class WithMasses(Law):
    """Return each of the sorted `values` with its mass, and otherwise a variate of `law`.

    Examples
    --------
    >>> from variatelab.univariate.piecewise_linear import PiecewiseLinear
    >>> law = WithMasses(PiecewiseLinear(np.array([1.0, 3.0])), np.zeros(1), np.array([0.5]))
    >>> law.ppf(np.array([0.25, 0.75])).tolist()
    [0.0, 2.0]
    """

    def __init__(self, law: Law, values: Floats, masses: Floats) -> None:
        self.arguments = law, values, masses
        self._law, self._values, self._masses = law, values, masses
        self._before = np.concatenate([[0.0], np.cumsum(masses)])
        self._rest = 1 - float(self._before[-1])

    def cdf(self, x: Floats) -> Floats:
        held = self._before[np.searchsorted(self._values, x, side="right")]
        return np.asarray(np.minimum(self._rest * self._law.cdf(x) + held, 1))

    def pdf(self, x: Floats) -> Floats:
        return self._rest * self._law.pdf(x)

    def ppf(self, u: Floats) -> Floats:
        stops = self.cdf(self._values)
        passed = np.searchsorted(stops, u)
        quantiles = self._law.ppf(np.clip((u - self._before[passed]) / self._rest, 0, 1))
        fences = np.concatenate([[-np.inf], self._values, [np.inf]])
        jumping = u > np.append(stops - self._masses, np.inf)[passed]
        quantiles = np.clip(quantiles, fences[passed + jumping], fences[passed + 1])
        quantiles[u == 1] = self.support()[1]
        return quantiles

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        variates = self._law.draw(size, rng)
        chosen = np.searchsorted(self._before[1:], rng.random(size), side="right")
        held = np.flatnonzero(chosen < self._values.size)
        variates[held] = self._values[chosen[held]]
        return variates

    def point_masses(self) -> tuple[Floats, Floats]:
        return self._values, self._masses

    def moments(self) -> tuple[float, float]:
        mean, variance = self._law.moments()
        if not math.isfinite(variance):
            return self._rest * mean + float(self._masses @ self._values), variance
        shift = float(self._masses @ (self._values - mean))
        apart = float(self._masses @ (self._values - mean - shift) ** 2)
        return mean + shift, self._rest * (variance + shift**2) + apart

    def support(self) -> tuple[float, float]:
        low, high = self._law.support()
        return min(low, self._values[0]), max(high, self._values[-1])

    def landmarks(self) -> Floats:
        return np.union1d(self._law.landmarks(), self._values)
