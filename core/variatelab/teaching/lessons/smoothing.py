"""ELK and the kernel estimate beside a known density, after Hörmann and Bayar (2000)."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import stats

from variatelab.base.validation import Floats
from variatelab.fitting.univariate.fit import build
from variatelab.fitting.univariate.problem import pose
from variatelab.goodness.worked import density_error
from variatelab.laws.univariate.bandwidth import choose
from variatelab.laws.univariate.kernels import KERNELS
from variatelab.models.univariate import Model

SIZES = (10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
# A gap's probability is exponential with mean 1/n, and ELK gives each gap 1/n. This is E|1 − E|.
ELK_LIMIT = 2 / math.e


class _TwoPeaks:
    """Equal parts of N(3, 1) and N(7, 1)."""

    def pdf(self, x: Floats) -> Floats:
        return np.asarray(stats.norm.pdf(x, 3) + stats.norm.pdf(x, 7)) / 2

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(stats.norm.cdf(x, 3) + stats.norm.cdf(x, 7)) / 2

    def ppf(self, u: Floats) -> Floats:
        grid = np.linspace(-4, 14, 20_001)
        return np.interp(u, self.cdf(grid), grid)


TRUTHS: dict[str, tuple[str, Any]] = {
    "triangular": ("Triangular", stats.triang(0.25, 0, 4)),
    "exponential": ("Exponential", stats.expon()),
    "gamma": ("Gamma", stats.gamma(2)),
    "normal": ("Normal", stats.norm()),
    "two_peaks": ("Two peaks", _TwoPeaks()),
}


@dataclass(frozen=True)
class Smoothing:
    """How the kernel estimate is made."""

    factor: float = 1.0  # times the published rule's bandwidth
    corrected: bool = False
    mirrored: bool = False


@dataclass(frozen=True, eq=False)
class Estimate:
    model: Model
    error: float

    @property
    def negative(self) -> float:
        return self.model.cdf(-1e-300)


def draw(truth: Any, seed: int) -> Floats:
    """Return the largest sample. Each smaller one is its head."""
    return np.asarray(truth.ppf(np.random.default_rng(seed).random(SIZES[-1])), dtype=float)


def truth_like(ordered: Floats) -> Model:
    """Return a smooth density that resembles some data."""
    return build("kdevc", pose(ordered, None, None, None))


def growing(
    everything: Floats, truth: Any, how: Smoothing
) -> tuple[list[Estimate], list[Estimate]]:
    """Return ELK and the kernel estimate at each size."""
    samples = [everything[:size] for size in SIZES]
    return [elk(each, truth) for each in samples], [kernel(each, truth, how) for each in samples]


def contrasts(sample: Floats, truth: Any, how: Smoothing) -> dict[str, dict[str, Estimate]]:
    """Return the kernel estimate with one setting changed at a time."""
    changes = {
        "Bandwidth": {f"× {factor:g}": replace(how, factor=factor) for factor in (1, 0.25, 4)},
        "Variance correction": {
            "plain": replace(how, corrected=False),
            "corrected": replace(how, corrected=True),
        },
    }
    if can_mirror(truth):
        plain, mirrored = replace(how, mirrored=False), replace(how, mirrored=True)
        changes["Mirroring at 0"] = {"plain": plain, "mirrored": mirrored}
    return {
        title: {label: kernel(sample, truth, each) for label, each in group.items()}
        for title, group in changes.items()
    }


def ingredients(sample: Floats) -> tuple[float, ...]:
    """Return the mean, s, the interquartile range, the rule's b and the narrowest gap's ends."""
    knots = np.unique(sample)
    narrowest = int(np.diff(knots).argmin())
    figures = sample.mean(), sample.std(ddof=1), stats.iqr(sample), _rule(np.sort(sample))
    return *map(float, figures), knots[narrowest], knots[narrowest + 1]


def can_mirror(truth: Any) -> bool:
    return bool(truth.ppf(0.0) >= 0)


def elk(sample: Floats, truth: Any) -> Estimate:
    model = build("elk", pose(sample, None, None, None))
    return Estimate(model, density_error(model, truth))


def kernel(sample: Floats, truth: Any, how: Smoothing) -> Estimate:
    problem = pose(sample, 0 if how.mirrored and can_mirror(truth) else -math.inf, None, None)
    rule = _rule(problem.ordered)
    model = build("kdevc" if how.corrected else "kde", problem, bandwidth=how.factor * rule)
    return Estimate(model, density_error(model, truth))


def _rule(ordered: Floats) -> float:
    return choose(ordered, "silverman", KERNELS["gaussian"], grid=0)[0]
