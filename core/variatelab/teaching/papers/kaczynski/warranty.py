"""Table 2: impossible warranty claims. The paper's records are private, so ours are simulated."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.teaching.papers.expectations import unchecked
from variatelab.teaching.papers.kaczynski import generators
from variatelab.teaching.papers.kaczynski.generators import DATA
from variatelab.teaching.papers.study import Figures, Replication

_LIMITS = 36_000, 1095  # miles and days


def _claims(size: int, rng: np.random.Generator) -> Floats:
    """Faults come early more often than late, in cars that are driven about 38 miles a day."""
    claims = np.empty((0, 2))
    while len(claims) < size:
        days = _LIMITS[1] * rng.beta(0.8, 1.6, size)
        miles = days * rng.lognormal(np.log(38), 0.45, size)
        claims = np.vstack([claims, np.column_stack([miles, days])[miles < _LIMITS[0]]])
    return claims[:size]


def _samples(trial: Replication) -> dict[str, Floats]:
    drawn = generators.variates(trial, _claims, trial.n)
    if (method := "mirrored_kde") in trial.methods:
        model = generators.generator(drawn[DATA], "kdevc", lower=0, upper=_LIMITS)
        drawn[method] = generators.draw(model, trial.n, trial.rng(method))
    return drawn


def _figures(points: Floats) -> Figures:
    return {
        "Below 0, %": 100 * (points < 0).any(axis=1).mean(),
        "Above a limit, %": 100 * (points > _LIMITS).any(axis=1).mean(),
        "Fewest miles": points[:, 0].min(),
        "Most miles": points[:, 0].max(),
        "Fewest days": points[:, 1].min(),
        "Most days": points[:, 1].max(),
    }


_OTHER_DATA = unchecked("The paper's 259 claims are not public. Ours are simulated.")

STUDY = generators.study(
    title="Warranty claims (simulated)",
    place="Table 2",
    setup="A claim lies between 0 and 36,000 miles, and between 0 and 1,095 days. Count the "
    "generated claims that do not. The paper's data are not public, so ours are simulated.",
    finding="As published, a plain KDE gives impossible claims and the hull gives none. Nor does "
    "a KDE that is mirrored at the bounds.",
    methods=generators.labelled(
        DATA, "unmatched", "kdevc", "half_kde", "mirrored_kde", "local", "auto"
    ),
    settings=("Simulated claims",),
    sizes=(259,),
    replications=1000,
    quick_replications=300,
    replicate=lambda trial: trial.outcome(_samples(trial), _figures),
    expect=lambda cell, published: _OTHER_DATA,
    points=_samples,
    axes=("miles (simulated)", "days (simulated)"),
)
