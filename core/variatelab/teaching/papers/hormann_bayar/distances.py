"""Table 1: how far each generator's variates are from the true distribution."""

import math

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.goodness import distances
from variatelab.goodness.pearson import pearson
from variatelab.teaching.papers.expectations import Expectation, Published, within
from variatelab.teaching.papers.hormann_bayar import generators
from variatelab.teaching.papers.hormann_bayar.generators import Gammas, Normals, Truth
from variatelab.teaching.papers.study import TRUTH, Cell, Outcome, Replication

_VARIATES = 3000
_CELLS = math.isqrt(_VARIATES)  # printed as the ceiling, but the critical value is the floor's
_MEASURES = _CHI_SQUARE, _KS, _AD = "χ²", "KS distance × 1,000", "Anderson–Darling"
_CRITICAL = "5% critical value"
_FAMILY = {"family": "Fitted family"}
_TRUTHS: dict[str, Truth] = {
    "Gamma(2)": Gammas((2,)),
    "Gamma(2) & Gamma(6)": Gammas((2, 6)),
    "N(0,1)": Normals((0,)),
    "N(0,1) & N(3,1)": Normals((0, 3)),
}


def statistics(levels: Floats) -> tuple[float, float, float]:
    """Return the three distances, from the true CDF's values at the variates."""
    z = np.sort(levels).clip(1e-15, 1 - 1e-15)
    counts = np.bincount((z * _CELLS).astype(int), minlength=_CELLS).astype(float)
    steps = distances.tallied(np.ones(z.size), z, z)
    return (
        pearson(counts, np.full(_CELLS, z.size / _CELLS)),
        1000 * float(distances.kolmogorov_smirnov(steps)),
        float(distances.anderson_darling(steps)),
    )


def _replicate(trial: Replication) -> Outcome:
    truth = _TRUTHS[trial.setting]
    levels = {m: truth.cdf(x) for m, x in generators.variates(trial, truth, _VARIATES).items()}
    return trial.outcome(levels, lambda z: dict(zip(_MEASURES, statistics(z), strict=True)))


def _critical_values() -> dict[Cell, float]:
    from scipy import stats  # slow to import

    return {
        Cell(_CRITICAL, None, _CHI_SQUARE, TRUTH): float(special.chdtri(_CELLS - 1, 0.05)),
        Cell(_CRITICAL, None, _KS, TRUTH): 1000 * float(stats.kstwo.isf(0.05, _VARIATES)),
    }


def _expect(cell: Cell, published: Published) -> Expectation:
    if cell.case == _CRITICAL:
        return within(published.value, 0.1)
    expected = within(published.value, 4 * published.se)
    if (cell.case, cell.measure, cell.method) == ("Gamma(2) & Gamma(6)", _AD, "family"):
        return expected.known_to_differ(
            "628 is a misprint for 28: the paper's text calls the fitted family and KDEVC about "
            "equal here."
        )
    return expected


STUDY = generators.study(
    title="Distance from the truth",
    place="Table 1",
    setup="Fit each method to n observations, draw 3,000 variates, and measure their "
    "distance from the true distribution. Lower is better.",
    finding="Kernels come far closer than ELK or resampling. The recommended method beats "
    "KDEVC except on the mixture of normals.",
    methods=generators.EMPIRICAL | _FAMILY | generators.RECOMMENDED | generators.TRUE,
    settings=tuple(_TRUTHS),
    sizes=(100,),
    replications=1000,
    quick_replications=30,
    replicate=_replicate,
    expect=_expect,
    exact=_critical_values,
)
