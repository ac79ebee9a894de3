"""Table 1: the moments of the Old Faithful data, and of samples that are generated from them."""

import math
from functools import cache

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.data.examples import example
from variatelab.models.joint import JointModel
from variatelab.teaching.papers.expectations import Expectation, Published, unchecked, within
from variatelab.teaching.papers.kaczynski import generators
from variatelab.teaching.papers.kaczynski.generators import DATA
from variatelab.teaching.papers.study import Cell, Outcome, Replication

CASE, ERUPTIONS, AXES = "Old Faithful", 299, ("waiting", "duration")
_TESTS, _SPLIT = "p-value, from the printed figures", "Split at a duration of 3"
# Observed and generated. The paper tested these rounded figures, so we do too.
_PRINTED_MEANS = (72.31, 73.24), (3.46, 3.39)
_PRINTED_VARIANCES = (192.94, 183.18), (1.32, 1.42)


@cache
def _observed() -> Floats:
    return example("geyser").frame[list(AXES)].to_numpy(float)


def _short() -> np.ndarray:
    return np.asarray(_observed()[:, 1] < 3)


@cache
def _model(method: str) -> JointModel:
    if method == "two_hulls":
        return generators.generator(_observed(), "matched", groups=_short())
    return generators.generator(_observed(), method)


def samples(trial: Replication) -> dict[str, Floats]:
    """Return the data, and as many points from each method."""
    methods = [method for method in trial.methods if method != DATA]
    drawn = {m: generators.draw(_model(m), ERUPTIONS, trial.rng(m)) for m in methods}
    return {DATA: _observed()} | drawn


def _replicate(trial: Replication) -> Outcome:
    return trial.outcome(samples(trial), lambda points: generators.moments(points, *AXES))


def _exact() -> dict[Cell, float]:
    """Two-sided t tests of the means and F tests of the variances; and the two hulls' sizes."""
    df, pvalues = ERUPTIONS - 1, []
    for (first, second), variances in zip(_PRINTED_MEANS, _PRINTED_VARIANCES, strict=True):
        t = abs(first - second) / math.sqrt(sum(variances) / ERUPTIONS)
        pvalues.append(2 * float(special.stdtr(2 * df, -t)))
    pvalues += [2 * float(special.fdtr(df, df, min(v) / max(v))) for v in _PRINTED_VARIANCES]
    tested = zip(generators.moments(_observed(), *AXES), pvalues, strict=False)
    return {Cell(_TESTS, None, measure, "matched"): p for measure, p in tested} | {
        Cell(_SPLIT, None, "Short eruptions", "two_hulls"): int(_short().sum()),
        Cell(_SPLIT, None, "Long eruptions", "two_hulls"): int((~_short()).sum()),
    }


def _expect(cell: Cell, published: Published) -> Expectation:
    if (cell.case, cell.method) == (CASE, "matched"):
        return unchecked("The published figure is of one random sample; ours is the mean of many.")
    return within(published.value, 0.001 if cell.case == _TESTS else 0.005)


STUDY = generators.study(
    title="The geyser's moments",
    place="Table 1",
    setup="Generate 299 eruptions from the 299 observed, and compare their moments. Closer to "
    "the data's is better.",
    finding="Matching keeps the moments of the first column only, and the published hull loses a "
    "fifth of the covariance. Local weights or two hulls win most of it back.",
    methods=generators.labelled(DATA, "matched", "two_hulls", "local", "kdevc", "auto"),
    settings=(CASE,),
    sizes=(ERUPTIONS,),
    size_range=None,
    replications=2000,
    quick_replications=500,
    replicate=_replicate,
    expect=_expect,
    exact=_exact,
    points=samples,
    axes=AXES,
    lead="Covariance",
)
