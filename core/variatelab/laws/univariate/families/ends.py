"""Estimates for families with a free end: shifted ones, the beta and the triangular.

A density can be infinite at a free end, so the likelihood has no maximum as that end nears
the data. Here the outermost value counts by the probability beyond it rather than by its
density, in the manner of Cheng and Amin (1983). Given the ends, the rest is maximum likelihood.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy
from scipy import special

from variatelab.base.resolution import spread_ties, thin, tie_step
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.laws.univariate.families.family import Estimates, Family

_MOST_VALUES = 20_000  # the search for an end uses evenly spaced order statistics beyond this
FURTHEST = 10.0  # ranges from the data; an end further out is no end
EVIDENCE = 3.32  # the gain in log-likelihood that chance gives one time in a hundred
NEAR_ZERO = 1e3  # ranges; data further from 0 cannot be fitted without a shift, so need no test


def shifted(base: Family, likelihood: Callable[..., float]) -> Family:
    """Return the family of `base` plus a constant. Positive data get no negative shift."""

    def fit_at(x: Floats, shift: float) -> float:
        beyond = x - shift
        estimates = base.estimate(beyond)
        with np.errstate(all="ignore"):
            fit = likelihood(beyond, *estimates)
        return fit if math.isfinite(fit) else -1e300

    def estimate(ordered: Floats) -> Estimates:
        x = _untied(ordered)
        span = x[-1] - x[0]
        furthest = min(x[0], FURTHEST * span) if x[0] > 0 else FURTHEST * span
        # The search stops well within the first gap, but a few floats short of the data.
        nearest = max(1e-3 * min(x[1] - x[0], furthest), 4 * np.spacing(abs(x[0])))
        bounds = math.log(min(nearest, furthest) / span), math.log(furthest / span)
        best = scipy.optimize.minimize_scalar(
            lambda gap: -fit_at(x - x[0], -span * math.exp(gap)),
            bounds=bounds,
            options={"xatol": 0.01},
        )
        shift = float(x[0] - span * math.exp(best.x))
        return *base.estimate(ordered - shift), shift

    def objection(ordered: Floats, estimates: Estimates) -> str | None:
        x, shift = _untied(ordered), estimates[-1]
        if x[0] - shift > 0.9 * FURTHEST * (x[-1] - x[0]):
            return "The data do not support a shift: they show no lower end."
        near_zero = 0 < x[0] < NEAR_ZERO * (x[-1] - x[0])
        if near_zero and fit_at(x, shift) - fit_at(x, 0.0) < EVIDENCE:
            return "The data do not support a shift: it fits no better than chance allows."
        return None

    def arguments(*estimates: float) -> tuple[float, ...]:
        *shapes, _, scale = base.arguments(*estimates[:-1])
        return *shapes, estimates[-1], scale

    label = base.label if base.label == "Weibull" else base.label.lower()
    parameters = (*base.parameters, "shift")
    return Family(
        f"Shifted {label}", parameters, "real", estimate, base.scipy_name, arguments, objection
    )


def beta(ordered: Floats) -> Estimates:
    x = _untied(ordered)
    z = (x - x[0]) / (x[-1] - x[0])
    rest, mean, variance = 1 - z, float(z.mean()), float(z.var())

    def fit(below: float, above: float) -> float:
        width = 1 + below + above
        u, v = (z + below) / width, (rest + above) / width
        left, right = np.log(u), np.log(v)
        left_sum, right_sum = float(left.sum()), float(right.sum())
        moments = (mean + below) / width, variance / width**2
        a, b = _beta_shapes(*moments, left_sum / z.size, right_sum / z.size)
        inner = (a - 1) * (left_sum - left[0] - left[-1])
        inner += (b - 1) * (right_sum - right[0] - right[-1])
        inner -= (z.size - 2) * (special.betaln(a, b) + math.log(width))
        beyond = special.betainc(a, b, u[0]) * special.betainc(b, a, v[-1])
        return float(inner + math.log(beyond + 1e-300))

    low, high = _best_ends(fit, x)
    return _beta_between(ordered, low, high)


def beta_on(free: Family, low: float, high: float) -> Family:
    """Return the beta family with its ends fixed."""

    def objection(ordered: Floats, _: Estimates) -> str | None:
        if ordered[0] > low and ordered[-1] < high:
            return None
        end = number(low if ordered[0] <= low else high, 10)
        return f"A beta needs values strictly between its ends, and the data hold {end} itself."

    return replace(
        free,
        estimate=lambda x: _beta_between(x, low, high),
        objection=objection,
        fixed=("min", "max"),
    )


def triangular(ordered: Floats) -> Estimates:
    x = thin(ordered, _MOST_VALUES)
    z = (x - x[0]) / (x[-1] - x[0])
    rank, rest = np.arange(1.0, z.size + 1), (1 - z)[::-1].copy()

    def by_mode(below: float, above: float) -> Floats:
        """The log-likelihood with the mode at each observation, one of which is the best."""
        left, right = np.log(z + below), np.log(rest + above)
        rising, falling = left.cumsum() - rank * left, right.cumsum() - rank * right
        return np.asarray(rising + falling[::-1] - z.size * math.log(1 + below + above))

    low, high = _best_ends(lambda below, above: float(by_mode(below, above).max()), x)
    span = x[-1] - x[0]
    return low, float(x[np.argmax(by_mode((x[0] - low) / span, (high - x[-1]) / span))]), high


def uniform(ordered: Floats) -> Estimates:
    return float(ordered[0]), float(ordered[-1])


def _untied(ordered: Floats) -> Floats:
    x = thin(ordered, _MOST_VALUES)
    if (np.diff(x) > 0).all():
        return x
    # Positive values stay positive.
    step = np.minimum(tie_step(x), 2 * x) if x[0] > 0 else tie_step(x)
    return spread_ties(x, step)


def _best_ends(fit: Callable[[float, float], float], x: Floats) -> tuple[float, float]:
    """Maximise `fit` over the distances from the data to the two ends, in ranges."""
    span = x[-1] - x[0]
    nearest = math.log(max(1e-10, 4 * np.spacing(np.abs(x).max()) / span))
    limits = min(nearest, 0.0), math.log(FURTHEST)
    # The first triangle has the ends from 5% to 22% of the range beyond the data.
    start = np.clip([[-3.0, -3.0], [-1.5, -3.0], [-3.0, -1.5]], limits[0], None)
    best = scipy.optimize.minimize(  # type: ignore[call-overload]
        lambda gaps: -fit(math.exp(gaps[0]), math.exp(gaps[1])),
        start[0],
        method="Nelder-Mead",
        bounds=[limits, limits],
        options={"initial_simplex": start, "xatol": 0.05, "fatol": 1e-6},
    )
    below, above = span * np.exp(best.x)
    return float(x[0] - below), float(x[-1] + above)


def _beta_between(x: Floats, low: float, high: float) -> Estimates:
    u, v = (np.maximum(gap / (high - low), 1e-300) for gap in (x - low, high - x))
    means = u.mean(), u.var(), np.log(u).mean(), np.log(v).mean()
    return *_beta_shapes(*map(float, means)), low, high


def _beta_shapes(
    mean: float, variance: float, mean_log: float, mean_log_rest: float
) -> tuple[float, float]:
    """Newton's method from the moment estimates."""
    total = max(mean * (1 - mean) / variance - 1, 0.01)
    a, b = mean * total, (1 - mean) * total
    for _ in range(100):
        shapes = np.array([a, b, a + b])
        (psi_a, psi_b, psi), (bend_a, bend_b, bend) = (
            special.digamma(shapes).tolist(),
            special.zeta(2, shapes).tolist(),
        )
        by_a, by_b = mean_log - psi_a + psi, mean_log_rest - psi_b + psi
        determinant = (bend_a - bend) * (bend_b - bend) - bend**2
        if determinant <= 0:  # shapes so large that rounding rules
            break
        step_a = ((bend_b - bend) * by_a + bend * by_b) / determinant
        step_b = ((bend_a - bend) * by_b + bend * by_a) / determinant
        a, b = max(a + step_a, a / 4), max(b + step_b, b / 4)
        if abs(step_a) / a + abs(step_b) / b < 1e-6:
            break
    return float(a), float(b)
