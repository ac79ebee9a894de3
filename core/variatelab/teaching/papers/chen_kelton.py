"""Tables 2 to 5 of Chen and Kelton (2006): steady-state densities of four known processes."""

from functools import partial
from typing import NamedTuple

import numpy as np

from variatelab.analysis.steady_state.procedure import steady_state
from variatelab.analysis.steady_state.run import Run
from variatelab.base.validation import Floats
from variatelab.laws.processes import PROCESSES, Process
from variatelab.teaching.papers import summaries
from variatelab.teaching.papers.expectations import Expectation, Published, within
from variatelab.teaching.papers.study import TRUTH, Cell, Outcome, Replication, Study

_ESTIMATORS = {"histogram": "Histogram", "kernel": "Kernel"}
_DENSITY, _COVERAGE = "Density", "Coverage, %"
_HALF_WIDTH, _ERROR = "Half-width", "Relative error"
_WHOLE = "Whole curve"
_IMSE, _ISE_SD = "Integrated squared error", "Spread of the squared error"
_RULE, _LENGTH, _LENGTH_SD = "The rule", "Run length", "Standard deviation of three runs' mean"
_TESTED = 600
_DEVIATION = summaries.bootstrapped(lambda values: float(values.std(ddof=1)))

_TAIL = "The paper's far tail seems to have had a treatment that it does not describe."
_BOUNDARY = "The paper probably left out nodes near the boundary, and does not say which."
_ATOM = "No normal kernel gives the printed 0.1657: over all bandwidths it expects 0.1217 at most."
_LENGTHS = "Our runs of the queue vary more than the paper's. The cause is unknown."
_ONE_RUN = (
    "In the stored table, one run in 3,000 has a bin that holds the queue's point mass but is "
    "centred above 0. Without that run the figure is 0.000020."
)


class _Table(NamedTuple):
    number: int
    points: tuple[float, ...]
    length_margin: float  # of the mean run length
    quick_replications: int


_TABLES = {
    "trimodal": _Table(2, (0.5, 5, 7.5, 10), 15, 300),
    "exponential": _Table(3, (0.5, 2, 3, 5), 15, 300),
    "ar1": _Table(4, (-0.5, 0, 1, 2), 0.04 * 20_965, 200),
    "mm1": _Table(5, (0.5, 2.5, 5, 10), 0.06 * 418_496, 30),
}
_SIMULATED = {
    "trimodal": "independent values from a mixture of three normal distributions",
    "exponential": "independent exponential values",
    "ar1": "a series in which each value is 0.9 of the last, plus normal noise",
    "mm1": "the waits in a queue with one server",
}
_FOUND = {
    "trimodal": "The kernel flattens the peak at 10, so its intervals miss there a third of the "
    "time.",
    "exponential": "Both estimators cover the truth about nine times in ten.",
    "ar1": "The runs grow to about 21,000 values, and both estimators' intervals then hold.",
    "mm1": "The kernel smears those who never wait into the density, and always misses at 0.5.",
}


def _at(x: float) -> str:
    return f"x = {x:g}"


def _squared_error(run: Run, estimator: str, process: Process) -> float:
    """Sum over the bins' midpoints, or the kernel's inner nodes, within the support."""
    nodes, heights = run.nodes(estimator)
    errors = (heights - process.density(nodes)) ** 2 * (nodes > process.lower)
    inner = errors if estimator == "histogram" else errors[1:-1]
    return 2 * run.bandwidth(estimator) * float(inner.sum())


def _replicate(trial: Replication) -> Outcome:
    process, points = PROCESSES[trial.setting], np.array(_TABLES[trial.setting].points, float)
    estimators = [method for method in trial.methods if method != TRUTH]
    keep, rng = "kernel" in estimators, trial.rng("runs")
    result = steady_state(trial.setting, published=True, tested=trial.n, keep_values=keep, rng=rng)
    truths = process.density(points)
    outcome: Outcome = {}

    def record(measure: str, method: str, values: Floats) -> None:
        for x, value in zip(points, values, strict=True):
            outcome[trial.cell(measure, method, _at(x))] = value

    for method in estimators:
        estimates = result.pdf(points, method, clip=False)
        halves, misses = result.half_width(points, method), np.abs(estimates - truths)
        record(_DENSITY, method, estimates)
        record(_COVERAGE, method, 100.0 * (misses <= halves))
        record(_HALF_WIDTH, method, halves)
        record(_ERROR, method, misses / truths)
        errors = tuple(_squared_error(run, method, process) for run in result.runs)
        outcome[trial.cell(_IMSE, method, _WHOLE)] = float(np.mean(errors))
        outcome[trial.cell(_ISE_SD, method, _WHOLE)] = errors
        for measure in (_LENGTH, _LENGTH_SD):
            outcome[trial.cell(measure, method, _RULE)] = result.size / len(result.runs)
    if TRUTH in trial.methods:
        record(_DENSITY, TRUTH, truths)
    return outcome


def _expect(name: str, cell: Cell, published: Published) -> Expectation:
    table, value = _TABLES[name], published.value
    if cell.measure == _DENSITY:
        x = np.array([float(cell.case.removeprefix("x = "))])
        margin = 0.015 * float(PROCESSES[name].density(x)[0])
    elif cell.measure == _COVERAGE:
        margin = 5
    elif cell.measure == _LENGTH:
        margin = table.length_margin
    else:
        margin = (0.10 if cell.case == _WHOLE else 0.12) * value
    reason = _known_mismatch(name, cell)
    return within(value, margin).known_to_differ(reason) if reason else within(value, margin)


def _known_mismatch(name: str, cell: Cell) -> str:
    if (name, cell.case) == ("exponential", _at(5)):
        return _TAIL
    if name in ("exponential", "mm1") and (cell.case, cell.method) == (_WHOLE, "kernel"):
        return _BOUNDARY
    if (name, cell.case, cell.method) == ("mm1", _at(0.5), "kernel") and cell.measure != _COVERAGE:
        return _ATOM
    if (name, cell.measure) == ("mm1", _ISE_SD):
        return _ONE_RUN
    return _LENGTHS if (name, cell.measure) == ("mm1", _LENGTH_SD) else ""


STUDIES = {
    name: Study(
        title=PROCESSES[name].label,
        paper="Chen and Kelton (2006)",
        place=f"Table {table.number}",
        setup=f"Simulate {_SIMULATED[name]}. Lengthen each of three runs until n values spread "
        "along it look independent, then estimate the density with 90% intervals.",
        finding=_FOUND[name],
        methods=_ESTIMATORS | {TRUTH: "True distribution"},
        settings=(name,),
        sizes=(_TESTED,),
        size_range=(50, 2000),
        replications=1000,
        quick_replications=table.quick_replications,
        replicate=_replicate,
        expect=partial(_expect, name),
        summaries={_COVERAGE: summaries.Events(100), _ISE_SD: _DEVIATION, _LENGTH_SD: _DEVIATION},
        ideals={_COVERAGE: 90},
        lead=_COVERAGE,
    )
    for name, table in _TABLES.items()
}
