"""One law up to a point, and another beyond it."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law, Wrapper


class Spliced(Wrapper):
    """With probability `share` return a variate of `tail`, and otherwise one of `law`.

    The tail is continuous, and starts no sooner than `law` ends.

    Examples
    --------
    >>> from variatelab.laws.univariate.piecewise_linear import PiecewiseLinear
    >>> body, tail = PiecewiseLinear(np.array([0.0, 1.0])), PiecewiseLinear(np.array([1.0, 9.0]))
    >>> Spliced(body, tail, 0.5).ppf(np.array([0.25, 0.75])).tolist()
    [0.5, 5.0]
    """

    def __init__(self, law: Law, tail: Law, share: float) -> None:
        super().__init__(law)
        self.tail, self.share, self._rest = tail, share, 1 - share

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(
            np.minimum(self._rest * self.law.cdf(x) + self.share * self.tail.cdf(x), 1)
        )

    def sf(self, x: Floats) -> Floats:
        return np.asarray(np.minimum(self._rest * self.law.sf(x) + self.share * self.tail.sf(x), 1))

    def pdf(self, x: Floats) -> Floats:
        in_tail = x > self.law.support()[1]
        return np.where(in_tail, self.share * self.tail.pdf(x), self._rest * self.law.pdf(x))

    def pmf(self, x: Floats) -> Floats:
        return self._rest * self.law.pmf(x)

    def point_masses(self) -> tuple[Floats, Floats]:
        values, masses = self.law.point_masses()
        return values, self._rest * masses

    def ppf(self, u: Floats) -> Floats:
        quantiles, in_tail = np.empty_like(u), u > self._rest
        quantiles[~in_tail] = self.law.ppf(u[~in_tail] / self._rest)
        quantiles[in_tail] = self.tail.ppf(np.maximum(1 - (1 - u[in_tail]) / self.share, 0))
        return quantiles

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        variates, in_tail = self.law.draw(size, rng), rng.random(size) < self.share
        variates[in_tail] = self.tail.draw(int(in_tail.sum()), rng)
        return variates

    def moments(self) -> tuple[float, float]:
        (mean, variance), (tail_mean, tail_variance) = self.law.moments(), self.tail.moments()
        within = self._rest * variance + self.share * tail_variance
        between = self._rest * self.share * (tail_mean - mean) ** 2
        return mean + self.share * (tail_mean - mean), within + between

    def support(self) -> tuple[float, float]:
        return self.law.support()[0], self.tail.support()[1]

    def landmarks(self) -> Floats:
        return np.union1d(self.law.landmarks(), self.tail.landmarks())
