"""Any continuous law, with some values given a probability of their own."""

import math

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law, Wrapper


class WithMasses(Wrapper):
    """Return each of the sorted `values` with its mass, and otherwise a variate of `law`.

    Examples
    --------
    >>> from variatelab.laws.univariate.piecewise_linear import PiecewiseLinear
    >>> law = WithMasses(PiecewiseLinear(np.array([1.0, 3.0])), np.zeros(1), np.array([0.5]))
    >>> law.ppf(np.array([0.25, 0.75])).tolist()
    [0.0, 2.0]
    """

    def __init__(self, law: Law, values: Floats, masses: Floats) -> None:
        super().__init__(law)
        self.values, self.masses = values, masses
        self._before = np.concatenate([[0.0], np.cumsum(masses)])
        self._rest = 1 - float(self._before[-1])

    def cdf(self, x: Floats) -> Floats:
        held = self._before[np.searchsorted(self.values, x, side="right")]
        return np.asarray(np.minimum(self._rest * self.law.cdf(x) + held, 1))

    def sf(self, x: Floats) -> Floats:
        after = np.append(np.cumsum(self.masses[::-1])[::-1], 0)
        held = after[np.searchsorted(self.values, x, side="right")]
        return np.asarray(np.minimum(self._rest * self.law.sf(x) + held, 1))

    def pdf(self, x: Floats) -> Floats:
        return self._rest * self.law.pdf(x)

    def ppf(self, u: Floats) -> Floats:
        stops = self.cdf(self.values)
        passed = np.searchsorted(stops, u)
        quantiles = self.law.ppf(np.clip((u - self._before[passed]) / self._rest, 0, 1))
        fences = np.concatenate([[-np.inf], self.values, [np.inf]])
        jumping = u > np.append(stops - self.masses, np.inf)[passed]
        quantiles = np.clip(quantiles, fences[passed + jumping], fences[passed + 1])
        quantiles[u == 1] = self.support()[1]
        return quantiles

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        variates = self.law.draw(size, rng)
        chosen = np.searchsorted(self._before[1:], rng.random(size), side="right")
        held = np.flatnonzero(chosen < self.values.size)
        variates[held] = self.values[chosen[held]]
        return variates

    def point_masses(self) -> tuple[Floats, Floats]:
        return self.values, self.masses

    def moments(self) -> tuple[float, float]:
        mean, variance = self.law.moments()
        if not math.isfinite(variance):
            return self._rest * mean + float(self.masses @ self.values), variance
        shift = float(self.masses @ (self.values - mean))
        apart = float(self.masses @ (self.values - mean - shift) ** 2)
        return mean + shift, self._rest * (variance + shift**2) + apart

    def support(self) -> tuple[float, float]:
        low, high = self.law.support()
        return min(low, self.values[0]), max(high, self.values[-1])

    def landmarks(self) -> Floats:
        return np.union1d(self.law.landmarks(), self.values)
