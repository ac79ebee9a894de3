"""Table 3: the smallest and the largest gap among 50 variates."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.teaching.papers.expectations import Expectation, Published, within
from variatelab.teaching.papers.hormann_bayar import generators
from variatelab.teaching.papers.study import TRUTH, Cell, Figures, Outcome, Replication

_SMALLEST, _LARGEST = "Smallest gap × 100,000", "Largest gap × 100"
_TRUTHS = {f"Gamma({shape})": generators.Gammas((shape,)) for shape in (2, 20)}


def _figures(drawn: Floats) -> Figures:
    gaps = np.diff(np.sort(drawn))
    return {_SMALLEST: 1e5 * gaps.min(), _LARGEST: 100 * gaps.max()}


def _replicate(trial: Replication) -> Outcome:
    return trial.outcome(generators.variates(trial, _TRUTHS[trial.setting], 50), _figures)


def _expect(cell: Cell, published: Published) -> Expectation:
    if cell.measure == _SMALLEST:
        share = 0.25 if cell.method == "resample" else 0.07
        return within(published.value, share * published.value or 0.05)
    expected = within(published.value, 0.04 * published.value)
    if (cell.case, cell.method) == ("Gamma(20)", TRUTH):
        return expected._replace(reason="323 is an unlucky draw or a slip: long runs give 330.")
    return expected


STUDY = generators.study(
    title="Smallest and largest gaps",
    place="Table 3",
    setup="Draw 50 variates, sort them, and measure the gaps between neighbours. Closer to the "
    "true distribution's is better.",
    finding="Resampling repeats values, and ELK and EBFS crowd them. Only the kernels space them "
    "as the true distribution does.",
    methods=generators.EMPIRICAL | generators.TRUE,
    settings=tuple(_TRUTHS),
    sizes=(100, 500),
    replications=40_000,
    quick_replications=1500,
    replicate=_replicate,
    expect=_expect,
)
