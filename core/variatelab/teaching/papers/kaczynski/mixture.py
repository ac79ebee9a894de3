"""Table 3: a mixture of three normal laws, on which the paper compares scatterplots."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.teaching.papers.kaczynski import generators
from variatelab.teaching.papers.study import TRUTH, Figures, Replication

_MEANS = np.array([[2.0, 1], [4, 8], [8, 4]])
_DEVIATIONS = np.array([[1.0, 2], [1, 1], [2, 2]])
_CORRELATIONS = np.array([1 / 5, -1 / 5, -1 / 3])
_OUTSIDE = -2 * np.log(0.05)  # the squared distance that a bivariate normal exceeds 1 time in 20
_STRAYS = "Outside all three 95% ellipses, %"


def _mixture(size: int, rng: np.random.Generator) -> Floats:
    part = rng.integers(3, size=size)
    standard = generators.normal_pairs(_CORRELATIONS[part], size, rng)
    return np.asarray(_MEANS[part] + _DEVIATIONS[part] * standard)


def _figures(points: Floats) -> Figures:
    x, y = np.moveaxis((points[:, None] - _MEANS) / _DEVIATIONS, -1, 0)
    distances = (x**2 - 2 * _CORRELATIONS * x * y + y**2) / (1 - _CORRELATIONS**2)
    strays = 100 * float(np.mean(distances.min(axis=1) > _OUTSIDE))
    return {_STRAYS: strays} | generators.moments(points, "x", "y")


def _samples(trial: Replication) -> dict[str, Floats]:
    return generators.variates(trial, _mixture, trial.n)


STUDY = generators.study(
    title="A normal mixture",
    place="the mixture of Table 3",
    setup="Observe n points of three normal clusters, and generate as many. The paper compares "
    "them only by eye, so every figure is ours. Closer to the true distribution's is better.",
    finding="The published hull and KDE both put too many points between the clusters. Local "
    "weights put fewer there.",
    methods=generators.labelled("matched", "kdevc", "half_kde", "local", "auto", TRUTH),
    settings=("Three normals",),
    sizes=(150,),
    replications=2000,
    quick_replications=400,
    replicate=lambda trial: trial.outcome(_samples(trial), _figures),
    points=_samples,
)
