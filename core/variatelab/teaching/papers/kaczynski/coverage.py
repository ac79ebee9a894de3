"""Tables 5 and 6: how often intervals from generated points cover a normal law's parameters."""

import math
from functools import partial

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.teaching.papers import summaries
from variatelab.teaching.papers.expectations import Expectation, Published, within
from variatelab.teaching.papers.kaczynski import generators
from variatelab.teaching.papers.kaczynski.square import CONDITIONAL_STEP
from variatelab.teaching.papers.study import TRUTH, Cell, Outcome, Replication

_MEANS, _DEVIATIONS = np.array([1.0, 2]), np.array([4.0, 3])
_CORRELATIONS = {f"ρ = {rho}": rho for rho in (0.01, 0.99)}
_OUT_OF = 10_000
_MEASURES = tuple(
    f"Cover {what}" for what in ("x's mean", "y's mean", "x's sd", "y's sd", "the correlation")
)
_, _MEAN_Y, _, _SD_Y, _RHO = _MEASURES
_BAND = "Counts compatible with 9,500"
_FAULTY = (
    "These counts reproduce only with a faulty KDE, which has the wrong Cholesky factor and no "
    "variance correction."
)


def covers(points: Floats, rho: float) -> list[bool]:
    """Tell whether each 95% interval holds its parameter: Student's, chi-square and Fisher's."""
    size, variances = len(points), points.var(axis=0, ddof=1)
    t = np.abs(points.mean(axis=0) - _MEANS) / np.sqrt(variances / size)
    tails = special.chdtr(size - 1, (size - 1) * variances / _DEVIATIONS**2)
    z = (math.atanh(generators.correlation(points)) - math.atanh(rho)) * math.sqrt(size - 3)
    return [*(t <= special.stdtrit(size - 1, 0.975)), *(abs(tails - 0.5) <= 0.475), abs(z) <= 1.96]


def _normal(rho: float, size: int, rng: np.random.Generator) -> Floats:
    return np.asarray(_MEANS + _DEVIATIONS * generators.normal_pairs(rho, size, rng))


def _replicate(trial: Replication) -> Outcome:
    rho = _CORRELATIONS[trial.setting]
    drawn = generators.variates(trial, partial(_normal, rho), 50)
    outcome: Outcome = {}
    for method in trial.methods:
        for points in np.split(drawn[method], [10]):
            case = f"{trial.setting}, N = {len(points)}"
            for measure, held in zip(_MEASURES, covers(points, rho), strict=True):
                outcome[trial.cell(measure, method, case)] = float(_OUT_OF * held)
    return outcome


def _band() -> dict[Cell, float]:
    """The counts whose 99% Clopper-Pearson interval holds 0.95."""
    counts = np.arange(1, _OUT_OF)
    at_most = special.bdtr(counts, _OUT_OF, 0.95)
    at_least = special.bdtrc(counts - 1, _OUT_OF, 0.95)
    compatible = counts[np.minimum(at_most, at_least) >= 0.005]
    return {
        Cell(_BAND, None, "Lowest", TRUTH): compatible[0],
        Cell(_BAND, None, "Highest", TRUTH): compatible[-1],
    }


def _expect(cell: Cell, published: Published) -> Expectation:
    if cell.case == _BAND:
        return within(published.value, 0)
    expected = within(published.value, 280 if 1500 <= published.value <= 9000 else 170)
    if cell.method == "faulty_kde":
        return expected._replace(reason=_FAULTY)
    if cell.case.startswith("ρ = 0.99"):
        affected = [_RHO]
    else:
        affected = [_SD_Y] if cell.case.endswith("10") else [_MEAN_Y, _SD_Y, _RHO]
    return expected.known_to_differ(CONDITIONAL_STEP) if cell.measure in affected else expected


STUDY = generators.study(
    title="Coverage of intervals",
    place="Tables 5 and 6",
    setup="Generate N points from n normal pairs, form 95% intervals from them, and count how "
    "many in 10,000 cover the truth. Closer to 9,500 is better.",
    finding="The paper finds that KDE cannot keep a high correlation, but only a faulty KDE "
    "gives its counts. A correct one beats the published hull.",
    methods=generators.labelled(
        "matched", "unmatched", "faulty_kde", "kdevc", "local", "auto", TRUTH
    ),
    settings=tuple(_CORRELATIONS),
    sizes=(100, 200),
    replications=10_000,
    quick_replications=400,
    replicate=_replicate,
    expect=_expect,
    summaries=dict.fromkeys(_MEASURES, summaries.Events(_OUT_OF)),
    exact=_band,
    ideals=dict.fromkeys(_MEASURES, 0.95 * _OUT_OF),
    lead=_RHO,
)
