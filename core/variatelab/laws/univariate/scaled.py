"""Any law in another unit, and any law rounded to the multiples of a step."""

from fractions import Fraction

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law, Wrapper
from variatelab.laws.univariate.rounded import Rounded

_LARGEST_DENOMINATOR = 10**9
_SLACK = 1e-15  # relative: what a product and a quotient can lose to rounding


def times(x: Floats, factor: float) -> Floats:
    """Multiply as on paper, so that 3 times 0.1 is 0.3, and 0.3 times 10 is 3.

    Examples
    --------
    >>> times(np.array([3.0]), 0.1).tolist(), times(np.array([0.07]), 100).tolist()
    ([0.3], [7.0])
    """
    ratio = Fraction(factor).limit_denominator(_LARGEST_DENOMINATOR)
    simple = abs(ratio - factor) <= _SLACK * factor
    with np.errstate(over="ignore", invalid="ignore"):
        product = x * float(ratio.numerator) / ratio.denominator if simple else x * factor
        halves = np.round(2 * product) / 2  # where rounding to whole numbers changes its answer
        return np.where(np.abs(product - halves) <= _SLACK * np.abs(product), halves, product)


def in_steps(step: float, lower: float, upper: float) -> tuple[float, float]:
    """Return the least and the greatest number of steps that lie within the bounds."""
    low, high = times(np.array([lower, upper]), 1 / step)
    return float(np.ceil(low)), float(np.floor(high))


def multiples(law: Law, step: float, lower: float, upper: float) -> Law:
    """Round to the nearest multiple of `step` within the bounds, halves upwards."""
    if step == 1:
        return Rounded(law, lower, upper)
    return Scaled(Rounded(Scaled(law, 1 / step), *in_steps(step, lower, upper)), step)


class Scaled(Wrapper):
    """Multiply each variate of `law` by a positive `factor`.

    Examples
    --------
    >>> from variatelab.laws.univariate.resample import Resampled
    >>> Scaled(Resampled(np.array([1.0, 3.0])), 0.1).pmf(np.array([0.2, 0.3])).tolist()
    [0.0, 0.5]
    """

    def __init__(self, law: Law, factor: float) -> None:
        super().__init__(law)
        self.factor = factor

    def cdf(self, x: Floats) -> Floats:
        return self.law.cdf(self._inner(x))

    def sf(self, x: Floats) -> Floats:
        return self.law.sf(self._inner(x))

    def pdf(self, x: Floats) -> Floats:
        return self.law.pdf(self._inner(x)) / self.factor

    def pmf(self, x: Floats) -> Floats:
        return self.law.pmf(self._inner(x))

    def ppf(self, u: Floats) -> Floats:
        return times(self.law.ppf(u), self.factor)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        return times(self.law.draw(size, rng), self.factor)

    def point_masses(self) -> tuple[Floats, Floats]:
        values, masses = self.law.point_masses()
        return times(values, self.factor), masses

    def moments(self) -> tuple[float, float]:
        mean, variance = self.law.moments()
        return mean * self.factor, variance * self.factor**2

    def support(self) -> tuple[float, float]:
        low, high = times(np.array(self.law.support()), self.factor)
        return low, high

    def landmarks(self) -> Floats:
        return np.unique(times(self.law.landmarks(), self.factor))

    def _inner(self, x: Floats) -> Floats:
        return times(x, 1 / self.factor)
