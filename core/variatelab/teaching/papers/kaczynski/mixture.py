"""Table 3: a mixture of three normal laws, on which the paper compares scatterplots."""

import numpy as np

from variatelab.checks import Floats
from variatelab.studies.kaczynski import generators
from variatelab.studies.study import TRUTH, Outcome, Replication, Study

_MEANS = np.array([[2.0, 1], [4, 8], [8, 4]])
_DEVIATIONS = np.array([[1.0, 2], [1, 1], [2, 2]])
_CORRELATIONS = np.array([1 / 5, -1 / 5, -1 / 3])
_OUTSIDE = -2 * np.log(0.05)  # the squared distance that a bivariate normal exceeds 1 time in 20
_MEASURES = (
    "Outside all three 95% ellipses, %",
    "Mean of x",
    "Mean of y",
    "Variance of x",
    "Variance of y",
    "Covariance",
)


def _mixture(size: int, rng: np.random.Generator) -> Floats:
    part, (first, second) = rng.integers(3, size=size), rng.standard_normal((2, size))
    rho = _CORRELATIONS[part]
    standard = np.column_stack([first, rho * first + np.sqrt(1 - rho**2) * second])
    return np.asarray(_MEANS[part] + _DEVIATIONS[part] * standard)


def _strays(points: Floats) -> float:
    x, y = np.moveaxis((points[:, None] - _MEANS) / _DEVIATIONS, -1, 0)
    distances = (x**2 - 2 * _CORRELATIONS * x * y + y**2) / (1 - _CORRELATIONS**2)
    return 100 * float(np.mean(distances.min(axis=1) > _OUTSIDE))


def _samples(trial: Replication) -> dict[str, Floats]:
    return generators.variates(trial, _mixture, trial.n)


def _replicate(trial: Replication) -> Outcome:
    drawn = _samples(trial)
    outcome: Outcome = {}
    for method in trial.methods:
        figures = _strays(drawn[method]), *generators.moments(drawn[method])
        outcome |= {trial.cell(m, method): x for m, x in zip(_MEASURES, figures, strict=True)}
    return outcome


STUDY = Study(
    title="A normal mixture",
    paper=generators.PAPER,
    place="the mixture of Table 3",
    setup="Observe n points of three normal clusters, and generate as many. The paper compares "
    "them only by eye, so every figure is ours. Closer to the true distribution's is better.",
    finding="The published hull and KDE both put too many points between the clusters. Local "
    "weights put fewer there.",
    methods=generators.labelled("matched", "kdevc", "half_kde", "local", "auto", TRUTH),
    terms=generators.TERMS,
    settings=("Three normals",),
    sizes=(150,),
    replications=2000,
    quick_replications=400,
    replicate=_replicate,
    points=_samples,
)
