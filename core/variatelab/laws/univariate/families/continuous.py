"""Maximum-likelihood estimates for the continuous families with no free end.

Each takes sorted values, and works on a standardised scale, so that the unit is immaterial.
"""

import math

import numpy as np
import scipy
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.univariate.families.family import Estimates

_STEPS = 100
LIGHTEST_LOMAX = 1e4  # scale over mean; beyond it the law is an exponential
MOST_DEGREES = 1000.0


def exponential(x: Floats) -> Estimates:
    return (float(x.mean()),)


def normal(x: Floats) -> Estimates:
    return float(x.mean()), float(x.std())


def lognormal(x: Floats) -> Estimates:
    return normal(np.log(x))


def gamma(x: Floats) -> Estimates:
    mean, gap = _mean_and_log_gap(x)
    shape = (3 - gap + math.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    # That start is within 1.5%, and exact to rounding for a large shape.
    for _ in range(4 if shape < 1e4 else 0):
        excess = math.log(shape) - special.digamma(shape) - gap
        shape = 1 / (1 / shape + excess / (shape - shape**2 * special.zeta(2, shape)))
    return float(shape), mean / shape


def erlang(x: Floats) -> Estimates:
    mean, gap = _mean_and_log_gap(x)
    below = max(math.floor(gamma(x)[0]), 1)
    shape = max((below, below + 1), key=lambda k: k * (math.log(k) - 1 - gap) - math.lgamma(k))
    return float(shape), mean / shape


def pearson5(x: Floats) -> Estimates:
    shape, scale = gamma(1 / x)
    return shape, 1 / scale


def weibull(x: Floats) -> Estimates:
    logs = np.log(x / x[-1])
    centre = logs.mean()
    shape = 1.28 / logs.std()  # Newton's method, from the moments: 1.28 is π/√6
    for _ in range(_STEPS):
        weights = np.exp(shape * logs)
        total = weights.sum()
        weights *= logs
        tilted = weights.sum() / total
        slope = (weights * logs).sum() / total - tilted**2 + shape**-2
        step = (tilted - centre - 1 / shape) / slope
        if abs(step) < 1e-9 * shape:
            break
        shape = max(shape - step, shape / 4)
    return float(shape), float(x[-1] * (total / x.size) ** (1 / shape))


def logistic(x: Floats) -> Estimates:
    centre = x[x.size // 2]
    spread = np.abs(x - centre).mean()
    z = (x - centre) / spread
    # The log-likelihood is concave in a and b, where the standard variate is b·z - a.
    a, b = 0.0, 1.386  # ln 4, the standard logistic's mean distance from its centre

    def fit(a: float, b: float) -> float:
        w = np.abs(b * z - a)
        return math.log(b) - float(np.mean(w + 2 * np.log1p(np.exp(-w)))) if b > 0 else -math.inf

    best = fit(a, b)
    for _ in range(_STEPS):
        score = np.tanh((b * z - a) / 2)
        bend = (1 - score**2) / 2
        cross = -np.mean(bend * z)
        curvature = [[bend.mean() + 1e-12, cross], [cross, np.mean(bend * z**2) + b**-2]]
        step = np.linalg.solve(curvature, [score.mean(), 1 / b - np.mean(score * z)])
        while np.abs(step).max() > 1e-8 and (tried := fit(a + step[0], b + step[1])) < best:
            step /= 2
        if np.abs(step).max() <= 1e-8:
            break
        a, b, best = a + step[0], b + step[1], tried
    return float(centre + spread * a / b), float(spread / b)


def loglogistic(x: Floats) -> Estimates:
    location, scale = logistic(np.log(x))
    return 1 / scale, math.exp(location)


def lomax(x: Floats) -> Estimates:
    mean = x.mean()
    z = x / mean

    def cost(log_scale: float) -> float:  # with the best shape for this scale
        average = np.log1p(z / math.exp(log_scale)).mean()
        return float(math.log(average) + log_scale + average)

    # The cost can have two dips, so a coarse grid picks one first.
    grid = np.linspace(math.log(z[z.size // 2]) - 8, math.log(10 * LIGHTEST_LOMAX), 12)
    best = int(np.argmin([cost(point) for point in grid]))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)]
    scale = math.exp(scipy.optimize.minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-7}).x)
    return float(1 / np.log1p(z / scale).mean()), float(scale * mean)


def student_t(x: Floats) -> Estimates:
    centre = x[x.size // 2]
    distances = np.abs(x - centre)
    spread = float(np.median(distances[distances > 0]))
    z = (x - centre) / spread

    def cost(point: Floats) -> tuple[float, Floats]:
        df, location, scale = math.exp(point[0]), point[1], math.exp(point[2])
        w = (z - location) / scale
        logs, pull = np.log1p(w**2 / df).mean(), (df + 1) * w / (df + w**2)
        value = special.betaln(df / 2, 0.5) + point[0] / 2 + point[2] + (df + 1) / 2 * logs
        stretch = 1 - np.mean(pull * w)
        by_df = special.digamma(df / 2) - special.digamma((df + 1) / 2) + logs
        return float(value), np.array([(df * by_df + stretch) / 2, -pull.mean() / scale, stretch])

    # The point is ln df, the location and ln scale. It starts near df = 4.5.
    limits = [(math.log(0.5), math.log(MOST_DEGREES)), (z[0], z[-1]), (-10, 30)]
    options: dict[str, float] = {"ftol": 1e-14, "gtol": 1e-9}
    best = scipy.optimize.minimize(
        cost, [1.5, 0.0, 0.2], jac=True, bounds=limits, options=options
    ).x  # type: ignore[call-overload]
    return math.exp(best[0]), float(centre + spread * best[1]), spread * math.exp(best[2])


def _mean_and_log_gap(x: Floats) -> tuple[float, float]:
    """Return the mean, and how far its logarithm is above the mean logarithm."""
    mean = float(x.mean())
    ratio = x / mean
    return mean, max(float(np.mean(ratio - 1 - np.log(ratio))), 1e-300)
