"""Table 2: the error that each generator of service times causes in an M/G/1 queue."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.teaching.papers.expectations import Expectation, Published, unchecked, within
from variatelab.teaching.papers.hormann_bayar import generators
from variatelab.teaching.papers.study import Cell, Outcome, Replication

_RUNS, _CUSTOMERS = 400, 2000  # the paper gives neither, and these fit its table
_MEASURES = "Error in the mean wait × 100", "Error in the longest queue × 100"
_TRUTHS = {
    f"Load {load}, shape {shape}": generators.Gammas((shape,), load / shape)
    for load, shape in ((0.9, 10), (0.4, 2), (0.4, 10))
}


def outputs(arrivals: Floats, services: Floats) -> Floats:
    """Return the mean wait and the most who wait at once, averaged over the runs in the rows."""
    work_before = np.cumsum(services, axis=1) - services
    idle = np.maximum.accumulate(arrivals - work_before, axis=1)
    waits = idle - (arrivals - work_before)  # exactly 0 for whoever finds the server free
    arrived = np.arange(1, arrivals.shape[1] + 1)
    longest = [
        (arrived - np.searchsorted(starts, times, "right")).max()
        for starts, times in zip(arrivals + waits, arrivals, strict=True)
    ]
    return np.array([waits.mean(), np.mean(longest)])


def _replicate(trial: Replication) -> Outcome:
    truth, rng = _TRUTHS[trial.setting], trial.rng("queue")
    data = truth.sample(trial.n, trial.rng("data"))
    arrivals = rng.exponential(size=(_RUNS, _CUSTOMERS)).cumsum(axis=1)
    services = truth.sample(arrivals.size, rng).reshape(arrivals.shape)
    right, common_numbers = outputs(arrivals, services), truth.cdf(services)
    outcome: Outcome = {}
    for method in trial.methods:
        model = generators.generator(data, method, truth.lower, trial.kernel)
        errors = 100 * np.abs(outputs(arrivals, model.ppf(common_numbers)) - right)
        outcome |= {trial.cell(m, method): e for m, e in zip(_MEASURES, errors, strict=True)}
    return outcome


def _expect(cell: Cell, published: Published) -> Expectation:
    if cell[:3] == ("Load 0.4, shape 10", 500, _MEASURES[1]):
        return unchecked("The runs' own noise decides this figure, and their number is not given.")
    return within(published.value, 0.45 * published.value)


STUDY = generators.study(
    title="An M/G/1 queue",
    place="Table 2",
    setup="Feed a queue with service times from each method, and see how far its results are "
    "from those under the true gamma distribution. The paper omits the length of a run, so "
    "agreement here means only within 45%.",
    finding="The method hardly matters to a queue. The number of observations does.",
    methods=generators.EMPIRICAL | generators.RECOMMENDED,
    settings=tuple(_TRUTHS),
    sizes=(100, 500),
    replications=150,
    quick_replications=5,
    replicate=_replicate,
    expect=_expect,
    logarithmic=True,
)
