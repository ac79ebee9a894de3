"""What defines a standard family, and the law of one of its members."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from variatelab.checks import Floats
from variatelab.distribution import Law

Estimates = tuple[float, ...]
PLACES = (
    "mean",
    "location",
    "shift",
    "min",
    "mode",
    "max",
)  # parameters that are points of the line


@dataclass(frozen=True)
class Family:
    """A family of SciPy's, under the parameter names that simulation texts use.

    `estimate` always gives an answer for sorted values in the family's `domain`, if need be
    at the edge of the family. `objection` says why that answer should not be offered.
    """

    label: str
    parameters: tuple[str, ...]
    domain: Literal["real", "positive", "counts"]
    estimate: Callable[[Floats], Estimates]
    scipy_name: str
    # From the parameters, which may be arrays, to SciPy's positional arguments.
    arguments: Callable[..., tuple[Any, ...]]
    objection: Callable[[Floats, Estimates], str | None] = lambda ordered, estimates: None
    fixed: tuple[str, ...] = ()  # parameters that are not estimated
    whole: tuple[str, ...] = ()  # parameters that are whole numbers

    @property
    def estimated(self) -> int:
        return len(self.parameters) - len(self.fixed)

    def law(self, estimates: Estimates) -> "FamilyLaw":
        kind = CountLaw if self.domain == "counts" else FamilyLaw
        return kind(self.scipy_name, self.arguments(*estimates))


class FamilyLaw(Law):
    """One continuous distribution from scipy.stats."""

    def __init__(self, scipy_name: str, arguments: tuple[Any, ...]) -> None:
        self.arguments = scipy_name, arguments
        self._name, self._arguments = scipy_name, arguments

    def call(self, method: str, *first: Any, **keywords: Any) -> Any:
        """Call one of SciPy's methods. Freezing the distribution would cost more than a fit."""
        from scipy import stats  # slow to import, and the empirical methods do without it

        with np.errstate(all="ignore"):  # far tails overflow on the way to 0 or 1
            return getattr(getattr(stats, self._name), method)(*first, *self._arguments, **keywords)

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(self.call("cdf", x))

    def ppf(self, u: Floats) -> Floats:
        return np.asarray(self.call("ppf", u))

    def pdf(self, x: Floats) -> Floats:
        # The logarithm avoids infinity times zero, far out or with a large shape.
        return np.where(np.isfinite(x), np.exp(self.call("logpdf", x)), 0.0)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        return np.asarray(self.call("rvs", size=size, random_state=rng), dtype=float)

    def moments(self) -> tuple[float, float]:
        mean, variance = (float(moment) for moment in self.call("stats", moments="mv"))
        if not math.isfinite(mean):  # with two heavy tails there is no mean at all
            return (math.inf if math.isfinite(self.support()[0]) else math.nan), math.inf
        return mean, (variance if variance >= 0 else math.inf)

    def support(self) -> tuple[float, float]:
        low, high = self.call("support")
        return float(low), float(high)

    def moments_between(self, lower: float, upper: float) -> tuple[float, float] | None:
        """Integrate the quantiles, which reach far deeper into an open tail than the CDF."""
        if math.isfinite(upper - lower) or self.moments()[1] < 1e-12 * self.moments()[0] ** 2:
            return None
        from scipy.integrate import tanhsinh  # slow to import

        mean, variance = self.moments()
        open_left, open_right = lower == -math.inf, upper == math.inf
        if variance == math.inf and not math.isfinite(mean):
            return (math.inf if open_right else -math.inf), math.inf
        inverse, share = ("ppf", "cdf") if open_left else ("isf", "sf")
        kept = float(self.call(share, upper if open_left else lower))
        first, centre, third = self.call(inverse, kept * np.array([0.25, 0.5, 0.75]))
        scale = abs(third - first)

        def integrand(v: Floats, power: Floats) -> Floats:
            quantiles = self.call(inverse, kept * np.maximum(v, 1e-100))
            return np.asarray(((quantiles - centre) / scale) ** power)

        m1, m2 = tanhsinh(integrand, 0.0, 1.0, args=(np.array([1.0, 2.0]),), atol=1e-9).integral
        return centre + scale * m1, (variance if variance == math.inf else scale**2 * (m2 - m1**2))


class CountLaw(FamilyLaw):
    """One distribution on the whole numbers from scipy.stats."""

    def __init__(self, scipy_name: str, arguments: tuple[Any, ...]) -> None:
        if scipy_name == "binom":  # SciPy draws only if the trials have an integer type
            arguments = np.asarray(arguments[0], dtype=np.int64), *arguments[1:]
        super().__init__(scipy_name, arguments)

    def cdf(self, x: Floats) -> Floats:
        return super().cdf(np.floor(x))  # before SciPy's shift can round a fraction away

    def ppf(self, u: Floats) -> Floats:
        return np.maximum(super().ppf(u), self.support()[0])  # SciPy gives -1 at 0

    def pdf(self, x: Floats) -> Floats:
        return np.zeros_like(x)

    def pmf(self, x: Floats) -> Floats:
        return np.where(np.isfinite(x), self.call("pmf", x), 0.0)

    def point_masses(self) -> tuple[Floats, Floats]:
        return self._listed

    def moments_between(self, lower: float, upper: float) -> None:
        return None

    @cached_property
    def _listed(self) -> tuple[Floats, Floats]:
        return self._likely_values()
