"""Table 4: how often two processes reach for one file at almost the same time."""

import numpy as np

from variatelab.teaching.papers import summaries
from variatelab.teaching.papers.expectations import Expectation, Published, within
from variatelab.teaching.papers.hormann_bayar import generators
from variatelab.teaching.papers.study import TRUTH, Cell, Outcome, Replication

_TRIES, _ACCESSES = 250, 10  # the paper gives no horizon, and ten accesses fit its table
_MEASURE = "Collisions in a million"
_WINDOWS = {"Within 0.00001": 1e-5, "Within 0.0001": 1e-4}
_TRUE_RATE = 19.0  # the probability over the window, by quadrature
_TRUTH = generators.Gammas((10,), 0.1)


def _replicate(trial: Replication) -> Outcome:
    outcome: Outcome = {}
    for method, drawn in generators.variates(trial, _TRUTH, 2 * _TRIES * _ACCESSES).items():
        first, second = drawn.reshape(2, _TRIES, _ACCESSES).cumsum(axis=2)
        closest = np.abs(first[:, :, None] - second[:, None, :]).min(axis=(1, 2))
        for case, window in _WINDOWS.items():
            outcome[trial.cell(_MEASURE, method, case)] = 1e6 * float(np.mean(closest < window))
    return outcome


def _expect(cell: Cell, published: Published) -> Expectation:
    if cell.method != TRUTH:
        return within(published.value, 4 * published.se)
    exact = 1e6 * _TRUE_RATE * _WINDOWS[cell.case]
    reason = "The printed 167 is an unlucky draw, so ours are held to the exact 190 and 1,900."
    return within(exact, 40 if exact < 1000 else 130)._replace(reason=reason)


STUDY = generators.study(
    title="Two processes, one file",
    place="Table 4",
    setup="Two processes share one model of the times between their accesses to a file. "
    "Count how often an access of each almost coincides. Closer to the true distribution's is "
    "better.",
    finding="Resampling invents collisions, up to fifty times too many. The kernels do not.",
    methods=generators.EMPIRICAL | generators.TRUE,
    settings=("Gamma(10)",),
    sizes=(100, 500),
    replications=8000,
    quick_replications=1000,
    replicate=_replicate,
    expect=_expect,
    summaries={_MEASURE: summaries.Events(1e6 / _TRIES)},
    logarithmic=True,
)
