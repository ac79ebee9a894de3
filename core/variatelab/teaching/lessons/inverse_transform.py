"""The laws of the lesson on the inverse transform, each with its arithmetic."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import special, stats

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.randomness.inverse import DiscreteTable, normal_by_table


class Parameter(NamedTuple):
    label: str
    default: float
    low: float
    high: float


def _uniform_text(u: float) -> str:
    """Write a typed u in full, and any other with four digits of its distance from 0 or 1."""
    return number(u, 10) if round(u, 10) == u else number(u, scale=min(u, 1 - u) / 100)


@dataclass(frozen=True)
class Taught:
    """A law with a `cdf` and a `ppf`, and the right-hand side of "x = …" for a given u."""

    law: Any
    working: Callable[[float], str] = lambda u: f"F⁻¹({_uniform_text(u)})"
    ends: tuple[float, float] | None = None  # of the law, where its table leaves out far values

    def step(self, u: float) -> str:
        if u in (0, 1):
            end, side = (self.ends or self.law.ppf([0, 1]))[int(u)], ("lowest", "highest")[int(u)]
            if np.isinf(end):
                return f"u = {u:g} gives no x, as this distribution has no {side} value"
            return f"u = {u:g} gives the {side} possible value, x = {number(end, 10)}"
        x = float(self.law.ppf(u))
        if isinstance(self.law, DiscreteTable):
            through = float(self.law.cdf(x))
            below = max(round(through - float(self.law.pmf(x)), 12), 0)
            first, last = (number(level, 4, scale=through - below) for level in (below, through))
            ends = f"[{first}, {last}{']' if through == 1 else ')'}"
            return f"u = {_uniform_text(u)} lies in {ends}, so x = {number(x, 10)}"
        spread = float(np.ptp(self.law.ppf([0.25, 0.75])))
        return f"u = {_uniform_text(u)} gives x = {self.working(u)} = {number(x, scale=spread)}"


@dataclass(frozen=True)
class Entry:
    label: str
    formula: str  # in LaTeX
    parameters: dict[str, Parameter]
    build: Callable[..., Taught]


DISCRETE_RULE = r"x = \text{the smallest value with } F(x) > u"
NUMERICAL_RULE = r"x = F^{-1}(u), \text{ found numerically}"


def _counts(law: Any) -> Taught:
    """Tabulate an endless law as far as the table's 13 decimals can tell."""
    values = np.arange(law.ppf(1e-13), law.isf(1e-13) + 1)
    return Taught(DiscreteTable(values, law.pmf(values)), ends=law.support())


def _binomial(trials: int, p: float) -> Taught:
    values = np.arange(trials + 1)
    return Taught(DiscreteTable(values, stats.binom.pmf(values, trials, p)), ends=(0, trials))


def _normal(mu: float, sigma: float) -> Taught:
    def working(u: float) -> str:
        by_table = f"a printed table gives z = {float(normal_by_table(u)):.3f}"
        return f"{mu:g} + {sigma:g} × {special.ndtri(u):.4f} ({by_table})"

    return Taught(stats.norm(mu, sigma), working)


def _uniform(low: float, high: float) -> Taught:
    if not low < high:
        raise ArgumentError("The lowest value must be less than the highest.")
    return Taught(
        stats.uniform(low, high - low), lambda u: f"{low:g} + {high - low:g} × {_uniform_text(u)}"
    )


def _triangular(low: float, mode: float, high: float) -> Taught:
    if not (low <= mode <= high and low < high):
        raise ArgumentError("The peak must lie between the lowest and highest value, which differ.")
    width = high - low

    def working(u: float) -> str:
        if u < (mode - low) / width:
            return f"{low:g} + √({_uniform_text(u)} × {width:g} × {mode - low:g})"
        return f"{high:g} − √((1 − {_uniform_text(u)}) × {width:g} × {high - mode:g})"

    return Taught(stats.triang((mode - low) / width, low, width), working)


def _positive(label: str, default: float) -> Parameter:
    return Parameter(label, default, 0.001, 1e6)


def _real(label: str, default: float) -> Parameter:
    return Parameter(label, default, -1e6, 1e6)


_SHAPE_SCALE = {"shape": Parameter("Shape k", 2.0, 0.2, 100.0), "scale": _positive("Scale s", 1.0)}
_ENDS = {"low": _real("Lowest a", 0.0), "high": _real("Highest b", 10.0)}

LAWS = {
    "exponential": Entry(
        "Exponential",
        r"x = -\ln(1 - u) / \lambda",
        {"rate": _positive("Rate λ", 1.0)},
        lambda rate: Taught(
            stats.expon(0, 1 / rate), lambda u: f"−ln(1 − {_uniform_text(u)}) / {rate:g}"
        ),
    ),
    "binomial": Entry(
        "Binomial",
        DISCRETE_RULE,
        {"trials": Parameter("Trials", 3, 1, 200), "p": Parameter("Chance p", 0.5, 0.001, 0.999)},
        _binomial,
    ),
    "normal": Entry(
        "Normal",
        r"x = \mu + \sigma\,\Phi^{-1}(u)",
        {"mu": _real("Mean μ", 100.0), "sigma": _positive("SD σ", 20.0)},
        _normal,
    ),
    "uniform": Entry("Uniform", r"x = a + (b - a)\,u", _ENDS, _uniform),
    "triangular": Entry(
        "Triangular",
        r"x = a + \sqrt{u(b - a)(c - a)} \text{ below the peak } c, "
        r"\text{ else } b - \sqrt{(1 - u)(b - a)(b - c)}",
        {"low": _ENDS["low"], "mode": _real("Peak c", 3.0), "high": _ENDS["high"]},
        _triangular,
    ),
    "weibull": Entry(
        "Weibull",
        r"x = s\,(-\ln(1 - u))^{1/k}",
        _SHAPE_SCALE,
        lambda shape, scale: Taught(
            stats.weibull_min(shape, 0, scale),
            lambda u: f"{scale:g} × (−ln(1 − {_uniform_text(u)}))^(1/{shape:g})",
        ),
    ),
    "lognormal": Entry(
        "Lognormal",
        r"x = \exp(\mu + \sigma\,\Phi^{-1}(u))",
        {
            "log_mean": Parameter("μ of the log", 0.0, -20.0, 20.0),
            "log_sd": Parameter("σ of the log", 0.5, 0.001, 3.0),
        },
        lambda log_mean, log_sd: Taught(
            stats.lognorm(log_sd, 0, np.exp(log_mean)),
            lambda u: f"exp({log_mean:g} + {log_sd:g} × {special.ndtri(u):.4f})",
        ),
    ),
    "gamma": Entry(
        "Gamma",
        NUMERICAL_RULE,
        _SHAPE_SCALE,
        lambda shape, scale: Taught(stats.gamma(shape, 0, scale)),
    ),
    "poisson": Entry(
        "Poisson",
        DISCRETE_RULE,
        {"mean": Parameter("Mean", 3.0, 0.01, 200.0)},
        lambda mean: _counts(stats.poisson(mean)),
    ),
    "geometric": Entry(
        "Geometric, from 0",
        DISCRETE_RULE,
        {"p": Parameter("Chance p", 0.5, 0.03, 0.999)},
        lambda p: _counts(stats.geom(p, loc=-1)),
    ),
}


def piecewise_working(ordered: Floats) -> Callable[[float], str]:
    """Return ELK's arithmetic: the gap that u falls in, and how far along it."""

    def working(u: float) -> str:
        gap = min(int(u * (ordered.size - 1)), ordered.size - 2)
        left, right = (number(x, 10) for x in ordered[gap : gap + 2])
        along = f"({ordered.size - 1} × {_uniform_text(u)} − {gap})"
        return f"{left} + {along} × ({right} − {left})"

    return working


@dataclass(frozen=True, eq=False)
class Pairing:
    """Two runs of one law, and how much their difference and their average vary."""

    first: Floats
    second: Floats

    @property
    def correlation(self) -> float:
        varies = np.ptp(self.first) and np.ptp(self.second)
        return float(np.corrcoef(self.first, self.second)[0, 1]) if varies else 0.0

    @property
    def difference_sd(self) -> float:
        return float(np.std(self.second - self.first, ddof=1))

    @property
    def average_sd(self) -> float:
        return float(np.std((self.first + self.second) / 2, ddof=1))


def pairings(law: Any, slower: float, seed: int) -> dict[str, Pairing]:
    """Pair a run with one that is `slower` times as large, on fresh, common or mirrored u."""
    u, fresh = np.random.default_rng(seed).random((2, 5000))
    seconds = {"Independent": fresh, "Common": u, "Antithetic": 1 - u}
    return {name: Pairing(law.ppf(u), slower * law.ppf(v)) for name, v in seconds.items()}
