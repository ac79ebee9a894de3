"""Known distributions, and how far a model is from one."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import stats

CELLS = 200


@dataclass
class Shape:
    """A mixture: pairs of a weight and a SciPy distribution."""

    parts: list[tuple[float, Any]]

    def draw(self, size: int, rng: np.random.Generator) -> np.ndarray:
        sizes = rng.multinomial(size, [weight for weight, _ in self.parts])
        pairs = zip(sizes, self.parts, strict=True)
        return np.concatenate([law.rvs(size, random_state=rng) for size, (_, law) in pairs])

    @cached_property
    def edges(self) -> np.ndarray:
        """The borders between cells of equal probability."""
        x = np.unique([law.ppf(np.linspace(1e-5, 1 - 1e-5, 8001)) for _, law in self.parts])
        levels = sum(weight * law.cdf(x) for weight, law in self.parts)
        return np.interp(np.arange(1, CELLS) / CELLS, levels, x)

    def error(self, model: Any) -> float:
        """The total variation distance over those cells."""
        return float(
            np.abs(np.diff(model.cdf(self.edges), prepend=0, append=1) - 1 / CELLS).sum() / 2
        )


def one(law: Any) -> Shape:
    return Shape([(1.0, law)])


# Most of these are among the recommended method's own candidates.
TEXTBOOK = {
    "gamma": one(stats.gamma(2)),
    "two gammas": Shape([(0.5, stats.gamma(2)), (0.5, stats.gamma(6))]),
    "normal": one(stats.norm()),
    "two normals": Shape([(0.5, stats.norm()), (0.5, stats.norm(3))]),
    "exponential": one(stats.expon()),
    "lognormal": one(stats.lognorm(1)),
    "Weibull 0.7": one(stats.weibull_min(0.7)),
    "triangular": one(stats.triang(0.3, 2, 6)),
    "uniform": one(stats.uniform(5, 10)),
    "Lomax": one(stats.lomax(2.5)),
    "Student's t": one(stats.t(3)),
    "two job types": Shape(
        [(0.7, stats.lognorm(0.25, scale=3)), (0.3, stats.lognorm(0.35, scale=20))]
    ),
    "shifted gamma": one(stats.gamma(1.5, loc=10, scale=2)),
    "three modes": Shape(
        [(0.45, stats.norm(-1.2, 0.6)), (0.45, stats.norm(1.2, 0.6)), (0.1, stats.norm(0, 0.25))]
    ),
    "spike": Shape([(2 / 3, stats.norm()), (1 / 3, stats.norm(0, 0.1))]),
    "two exponentials": Shape([(0.8, stats.expon()), (0.2, stats.expon(scale=15))]),
}

# These are in no standard family of ours.
IRREGULAR = {
    "skew normal": one(stats.skewnorm(5)),
    "Gumbel": one(stats.gumbel_r(10, 2)),
    "trapezoid": one(stats.trapezoid(0.15, 0.6, 1, 8)),
    "inverse Gaussian": one(stats.invgauss(1.2)),
    "normal plus exponential": one(stats.exponnorm(4, 5, 0.6)),
    "cut normal": one(stats.truncnorm(-0.8, 2.2, 10, 3)),
    "Pareto from 1": one(stats.pareto(1.6)),
    "log-uniform": one(stats.loguniform(1, 60)),
    "Gompertz": one(stats.gompertz(0.08)),
    "Johnson SU": one(stats.johnsonsu(-1, 1.2)),
    "two steps": Shape([(0.6, stats.uniform(1, 2)), (0.4, stats.uniform(3, 6))]),
    "delayed repeat": Shape([(0.65, stats.gamma(2)), (0.35, stats.expon(7, 2))]),
    "bump on a tail": Shape([(0.8, stats.expon(0, 3)), (0.2, stats.norm(6, 0.6))]),
    "bathtub": Shape([(0.35, stats.weibull_min(0.8)), (0.65, stats.weibull_min(6, scale=9))]),
    "peak on a plateau": Shape([(0.5, stats.laplace(4, 0.4)), (0.5, stats.uniform(0, 12))]),
    "two triangles": Shape([(0.55, stats.triang(0.2, 1, 4)), (0.45, stats.triang(0.7, 4, 5))]),
    "shoulder": Shape([(0.7, stats.logistic(0, 0.6)), (0.3, stats.gumbel_r(2, 0.5))]),
    "four shifts": Shape([(0.25, stats.gamma(4, 3.0 * k, 0.35)) for k in range(4)]),
}
