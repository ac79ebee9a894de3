"""What defines a standard family, and the law of one of its members."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import scipy

from variatelab.base.validation import Floats
from variatelab.laws.law import Law

Estimates = tuple[float, ...]
# The parameters that are points of the line.
PLACES = ("mean", "location", "shift", "min", "mode", "max")
_FEW_FLOATS = 1e7  # from an end; further off, one float holds under 1e-7 of the probability
_SHAPED = ("shape", "shift", "scale")
# SciPy's name for each distribution, with our names for it and for its positional arguments.
_OUR_NAMES: dict[str, tuple[str, tuple[str, ...]]] = {
    "expon": ("exponential", ("shift", "scale")),
    "gamma": ("gamma", _SHAPED),
    "weibull_min": ("weibull", _SHAPED),
    "lognorm": ("lognormal", ("log_sd", "shift", "scale")),
    "fisk": ("loglogistic", _SHAPED),
    "invgamma": ("pearson5", _SHAPED),
    "lomax": ("lomax", _SHAPED),
    "beta": ("beta", ("shape1", "shape2", "min", "width")),
    "triang": ("triangular", ("peak", "min", "width")),
    "uniform": ("uniform", ("min", "width")),
    "norm": ("normal", ("mean", "sd")),
    "logistic": ("logistic", ("location", "scale")),
    "t": ("student_t", ("df", "location", "scale")),
    "poisson": ("poisson", ("mean",)),
    "binom": ("binomial", ("trials", "p")),
    "geom": ("geometric", ("p", "start")),
    "nbinom": ("negative_binomial", ("successes", "p")),
}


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
    arguments: Callable[..., tuple[Any, ...]] = lambda *parameters: parameters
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

    holds_observations = False

    def __init__(self, scipy_name: str, arguments: tuple[Any, ...]) -> None:
        self.scipy_name, self.arguments = scipy_name, arguments
        self.family, self.argument_names = _OUR_NAMES[scipy_name]

    @property
    def parameters(self) -> dict[str, float]:
        """SciPy's positional `arguments`, by name."""
        return dict(zip(self.argument_names, map(float, self.arguments), strict=True))

    def call(self, method: str, *first: Any, **keywords: Any) -> Any:
        """Call one of SciPy's methods. Freezing the distribution would cost more than a fit."""
        function = getattr(getattr(scipy.stats, self.scipy_name), method)
        with np.errstate(all="ignore"):  # far tails overflow on the way to 0 or 1
            return function(*first, *self.arguments, **keywords)

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(self.call("cdf", x))

    def sf(self, x: Floats) -> Floats:
        # For two families SciPy takes the CDF from 1. The mirror image of each is of its own kind.
        if self.family == "loglogistic":
            shape, shift, scale = self.arguments
            with np.errstate(divide="ignore", over="ignore"):
                inverse = scale / np.maximum(x - shift, 0)
            return FamilyLaw(self.scipy_name, (shape, 0, 1)).cdf(inverse)
        if self.family == "triangular":
            peak, low, width = self.arguments
            return FamilyLaw(self.scipy_name, (1 - peak, -(low + width), width)).cdf(-x)
        return np.asarray(self.call("sf", x))

    def ppf(self, u: Floats) -> Floats:
        quantiles, (low, high) = self.call("ppf", u), self._support
        # Beside an end where the density is infinite, one float can hold much probability. A
        # quantile that was rounded down there falls well short of u, so it moves up by one.
        near = quantiles < low + _FEW_FLOATS * math.ulp(low)
        near |= quantiles > high - _FEW_FLOATS * math.ulp(high)
        if near.any():
            short = near & (self.cdf(quantiles) < u - 1 / _FEW_FLOATS)
            quantiles = np.where(short, np.nextafter(quantiles, high), quantiles)
        return np.asarray(quantiles)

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
        return self._support

    @cached_property
    def _support(self) -> tuple[float, float]:
        low, high = self.call("support")
        return float(low), float(high)

    def moments_between(self, lower: float, upper: float) -> tuple[float, float] | None:
        """Integrate the quantiles, which reach far deeper into an open tail than the CDF."""
        mean, variance = self.moments()
        if math.isfinite(upper - lower) or variance < 1e-12 * mean**2:  # too narrow for its digits
            return None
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

        powers = (np.array([1.0, 2.0]),)
        m1, m2 = scipy.integrate.tanhsinh(integrand, 0.0, 1.0, args=powers, atol=1e-9).integral
        return centre + scale * m1, (variance if variance == math.inf else scale**2 * (m2 - m1**2))


class CountLaw(FamilyLaw):
    """One distribution on the whole numbers from scipy.stats."""

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        if self.family != "binomial":
            return super().draw(size, rng)
        trials, p = self.arguments  # SciPy draws only if the trials have an integer type
        return np.asarray(rng.binomial(np.asarray(trials, dtype=np.int64), p, size), dtype=float)

    def cdf(self, x: Floats) -> Floats:
        return super().cdf(np.floor(x))  # before SciPy's shift can round a fraction away

    def sf(self, x: Floats) -> Floats:
        return super().sf(np.floor(x))

    def ppf(self, u: Floats) -> Floats:
        return np.asarray(self.call("ppf", u)).clip(self.support()[0])  # SciPy gives -1 at 0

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
