"""The paper's generators as the engine builds them, with ours beside them."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from variatelab.base.validation import Floats
from variatelab.fitting.joint.fit import build_joint, fit_joint
from variatelab.fitting.joint.problem import as_rows, pose_joint
from variatelab.models.joint import JointModel
from variatelab.teaching.papers.study import TRUTH, Replication, Study

DATA = "data"
_LABELS = {
    DATA: "The data",
    "matched": "Hull, matched",
    "unmatched": "Hull, unmatched",
    "two_hulls": "Two hulls, matched",
    "alternating": "Alternating, matched",
    "fixed": "Fixed support",
    "alternating_fixed": "Alternating, fixed",
    "faulty_kde": "Faulty KDE",
    "kdevc": "Correct KDE",
    "half_kde": "Correct KDE, half width",
    "mirrored_kde": "Correct KDE, mirrored",
    "local": "Hull, local weights",
    "clusters": "Local hulls on clusters",
    "auto": "Recommended, no tails",
    TRUTH: "True distribution",
}
TERMS = (
    "The paper's hull is matched when it is first stretched to the data's means and variances. "
    "Local weights are ours. The correct KDE is the one that the paper describes: our KDEVC. "
    "The recommended method runs on the observed quantiles, as smooth ones would take hours."
)
# What the paper calls KDE has the variance correction, so it is the engine's KDEVC.
_RECIPES: dict[str, dict[str, Any]] = {
    "matched": {"method": "hull", "weights": "published", "match_moments": True},
    "unmatched": {"method": "hull", "weights": "published"},
    "kdevc": {"method": "kdevc"},
    "half_kde": {"method": "kdevc", "bandwidth_factor": 0.5},
    "local": {"method": "hull"},
    "clusters": {"method": "hull", "groups": "auto"},
    "auto": {"method": "auto"},
}

study = partial(Study, paper="Kaczynski et al. (2012)", terms=TERMS)
Sampler = Callable[[int, np.random.Generator], Floats]


def labelled(*methods: str) -> dict[str, str]:
    return {method: _LABELS[method] for method in methods}


def generator(data: Floats, method: str, **options: Any) -> JointModel:
    """The paper knows no bounds, so none is inferred."""
    plain: dict[str, Any] = {"lower": -math.inf, "integer": False}
    if method == "auto":
        problem = pose_joint(as_rows(data), upper=None, **plain)
        return build_joint(method, replace(problem, smooth=False))
    return fit_joint(data, **plain | _RECIPES[method] | options)


def draw(model: JointModel, size: int, rng: np.random.Generator) -> Floats:
    """A hull draws as the paper does, by inversion of two uniforms."""
    if model.method == "hull":
        return np.asarray(model.transform(rng.random((size, 2))))
    return np.asarray(model.sample(size, rng=rng))


def faulty_kde(data: Floats, size: int, rng: np.random.Generator) -> Floats:
    """The generator that gives the paper's KDE rows in Tables 5 and 6. It is not for use.

    Its noise has the upper Cholesky factor, which R's `chol` returns, and no variance correction.
    """
    upper = np.linalg.cholesky(np.cov(data.T)).T
    noise = upper @ rng.standard_normal((2, size))
    return np.asarray(rng.choice(data, size) + len(data) ** (-1 / 6) * noise.T)


def variates(trial: Replication, truth: Sampler, size: int) -> dict[str, Floats]:
    """Draw fresh data, and return them with each method's points from them."""
    data = truth(trial.n, trial.rng(DATA))
    drawn = {DATA: data}
    for method in trial.methods:
        if method == TRUTH:
            drawn[method] = truth(size, trial.rng(method))
        elif method == "faulty_kde":
            drawn[method] = faulty_kde(data, size, trial.rng(method))
        elif method in _RECIPES:
            drawn[method] = draw(generator(data, method), size, trial.rng(method))
    return drawn


def normal_pairs(rho: Floats | float, size: int, rng: np.random.Generator) -> Floats:
    """Return standard normal pairs with this correlation."""
    first, second = rng.standard_normal((2, size))
    return np.column_stack([first, rho * first + np.sqrt(1 - rho**2) * second])


def correlation(points: Floats) -> float:
    """Return Pearson's correlation, or 0 if a column is constant."""
    if not np.ptp(points, axis=0).all():
        return 0.0
    return float(np.asarray(np.corrcoef(points.T))[0, 1])


def moments(points: Floats, x: str, y: str) -> dict[str, float]:
    """Return the moments of two columns with these names."""
    means, ((var_x, covariance), (_, var_y)) = points.mean(axis=0), np.cov(points.T).tolist()
    spreads = {f"Variance of {x}": var_x, f"Variance of {y}": var_y, "Covariance": covariance}
    return {f"Mean of {x}": means[0], f"Mean of {y}": means[1]} | spreads
