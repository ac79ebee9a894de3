"""The paper's true distributions, and its generators as the engine builds them."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.fitting.univariate.fit import fit
from variatelab.fitting.univariate.methods import METHODS
from variatelab.models.univariate import Model
from variatelab.teaching.papers.study import TRUTH, Replication, Study

study = partial(Study, paper="Hörmann and Bayar (2000)", takes_kernel=True)
EMPIRICAL = {name: METHODS[name].label for name in ("ebfs", "elk", "resample", "kde", "kdevc")}
RECOMMENDED = {"auto": METHODS["auto"].label}
TRUE = {TRUTH: "True distribution"}


@dataclass(frozen=True)
class Gammas:
    """An equal mixture of gamma laws."""

    shapes: tuple[float, ...]
    scale: float = 1.0
    lower = 0.0

    def sample(self, size: int, rng: np.random.Generator) -> Floats:
        return rng.gamma(rng.choice(self.shapes, size), self.scale)

    def cdf(self, x: Floats) -> Floats:
        each = [special.gammainc(shape, x / self.scale) for shape in self.shapes]
        return np.asarray(np.mean(each, axis=0))


@dataclass(frozen=True)
class Normals:
    """An equal mixture of normal laws with variance 1."""

    means: tuple[float, ...]
    lower = -math.inf

    def sample(self, size: int, rng: np.random.Generator) -> Floats:
        return rng.normal(rng.choice(self.means, size))

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(np.mean([special.ndtr(x - mean) for mean in self.means], axis=0))


Truth = Gammas | Normals


def generator(data: Floats, method: str, lower: float, kernel: str) -> Model:
    """The paper's tables need a bound of 0: kernels mirror there, and EBFS starts there."""
    options: dict[str, Any] = {"kernel": kernel} if "kernel" in METHODS[method].options else {}
    return fit(data, method, lower=lower, integer=False, **options)


def variates(trial: Replication, truth: Truth, size: int) -> dict[str, Floats]:
    """Draw fresh data, and return each method's variates from them."""
    data, drawn = truth.sample(trial.n, trial.rng("data")), {}
    for method in trial.methods:
        rng = trial.rng(method)
        if method == TRUTH:
            drawn[method] = truth.sample(size, rng)
        elif method == "family":
            drawn[method] = _from_the_family(data, truth, size, rng)
        else:
            drawn[method] = generator(data, method, truth.lower, trial.kernel).sample(size, rng=rng)
    return drawn


def _from_the_family(data: Floats, truth: Truth, size: int, rng: np.random.Generator) -> Floats:
    if isinstance(truth, Gammas):
        return fit(data, "gamma").sample(size, rng=rng)
    # The paper's normal has the divisor n - 1, and maximum likelihood gives n.
    wider = data.mean() + (data - data.mean()) * math.sqrt(data.size / (data.size - 1))
    return fit(wider, "normal", lower=-math.inf).sample(size, rng=rng)
