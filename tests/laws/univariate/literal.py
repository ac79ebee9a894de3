"""The published formulas, written out slowly with SciPy's distributions and no engine code."""

import math

import numpy as np
from scipy import stats

NOISE = {
    "gaussian": stats.norm(),
    "rectangular": stats.uniform(-1, 2),
    "epanechnikov": stats.beta(2, 2, loc=-1, scale=2),
    "logistic": stats.logistic(),
    "student": stats.t(3),
}


class LiteralKernel:
    def __init__(self, data, b, kernel, *, corrected=False, lower=-math.inf, upper=math.inf):
        self.noise, self.lower, self.upper = NOISE[kernel], lower, upper
        data = np.asarray(data, dtype=float)
        g = (1 + b**2 * self.noise.var() / data.var(ddof=1)) ** -0.5 if corrected else 1
        self.centres = data.mean() + g * (data - data.mean()) if corrected else data
        self.h = g * b

    def plain(self, function, x):
        return function((np.asarray(x)[..., None] - self.centres) / self.h).mean(axis=-1)

    def images(self, x):
        """The intervals that reflect onto [lower, x], as (starts, ends)."""
        x = np.asarray(x, dtype=float)[None]
        if math.isfinite(self.upper - self.lower):
            shifts = 2 * (self.upper - self.lower) * np.arange(-300, 301)[:, None]
            return 2 * self.lower - x + shifts, x + shifts
        if math.isfinite(self.lower):
            return 2 * self.lower - x, x
        far = np.full_like(x, np.inf)
        return np.vstack([-far, 2 * self.upper - x]), np.vstack([x, far])

    def cdf(self, x):
        starts, ends = self.images(x)
        return (self.plain(self.noise.cdf, ends) - self.plain(self.noise.cdf, starts)).sum(axis=0)

    def pdf(self, x):
        points = np.vstack(self.images(x))
        return self.plain(self.noise.pdf, np.clip(points, -1e99, 1e99)).sum(axis=0) / self.h


def sheather_jones_excess(data, h):
    """The left side of the Sheather-Jones equation less the right, summed over every pair."""
    n, d = len(data), np.subtract.outer(data, data)
    scale = min(np.std(data, ddof=1), stats.iqr(data) / 1.349)

    def fourth(g):
        w = d / g
        return np.sum((w**4 - 6 * w**2 + 3) * stats.norm.pdf(w)) / (n * (n - 1) * g**5)

    def sixth(g):
        w = d / g
        terms = (w**6 - 15 * w**4 + 45 * w**2 - 15) * stats.norm.pdf(w)
        return -np.sum(terms) / (n * (n - 1) * g**7)

    ratio = fourth(1.24 * scale * n ** (-1 / 7)) / sixth(1.23 * scale * n ** (-1 / 9))
    return h - (2 * np.sqrt(np.pi) * n * fourth(1.357 * ratio ** (1 / 7) * h ** (5 / 7))) ** -0.2
