"""Table 4: whether uniform data on the unit square give uniform points."""

from functools import cache

import numpy as np

from variatelab.base.validation import Floats
from variatelab.teaching.papers import summaries
from variatelab.teaching.papers.expectations import Expectation, Published, within
from variatelab.teaching.papers.kaczynski import generators
from variatelab.teaching.papers.study import Cell, Outcome, Replication

_X, _Y, _CORRELATION = "Error in x × 100,000", "Error in y × 100,000", "Correlation"
_CORNERS = np.array([[0.0, 0], [0, 1], [1, 0], [1, 1]])
_ALTERNATES = {"alternating": "matched", "alternating_fixed": "fixed"}
_MATCHED_X = {20: (1.5, 8), 50: (0, 3), 100: (0, 1.5)}  # so small that noise is most of them
_FACTOR = 1.6
CONDITIONAL_STEP = (
    "The paper's second coordinate does not come from its own conditional step: it is far too "
    "concentrated. The cause is unknown, and what rests on the first alone reproduces."
)


def error(values: Floats) -> float:
    """Return the mean squared distance of the values' CDF from the uniform one."""
    levels = np.arange(1, values.size + 1) / values.size
    return 1e5 * float(np.mean((levels - np.sort(values).clip(0, 1)) ** 2))


def _replicate(trial: Replication) -> Outcome:
    data = trial.rng("data").random((trial.n, 2))

    @cache  # half of an alternating generator's points are its plain form's
    def point(method: str, *, y_first: bool) -> Floats:
        options = {"order": "y"} if y_first else {}
        if method == "fixed":  # the corners join the data, which is what gives the paper's errors
            model = generators.generator(np.vstack([data, _CORNERS]), "unmatched", **options)
        else:
            model = generators.generator(data, method, **options)
        return generators.draw(model, 1, trial.rng(method))

    outcome: Outcome = {}
    for method in trial.methods:
        y_first = method in _ALTERNATES and trial.number % 2 == 1
        x, y = point(_ALTERNATES.get(method, method), y_first=y_first)[0]
        outcome[trial.cell(_X, method)], outcome[trial.cell(_Y, method)] = x, y
        outcome[trial.cell(_CORRELATION, method)] = x, y
    return outcome


def _expect(cell: Cell, published: Published) -> Expectation:
    if cell.measure == _CORRELATION:
        return within(0, 0.02)._replace(reason="Our correlations are held to the true one, 0.")
    if (cell.method, cell.measure) == ("matched", _X) and cell.n:
        return Expectation(*_MATCHED_X[cell.n])
    expected = Expectation(published.value / _FACTOR, published.value * _FACTOR)
    if cell.method == "kdevc" or (cell.method, cell.measure) == ("fixed", _X):
        return expected
    return expected.known_to_differ(CONDITIONAL_STEP)


STUDY = generators.study(
    title="The unit square",
    place="Table 4",
    setup="Generate one point from n uniform pairs, many times over, and measure how far each "
    "coordinate is from uniform. Lower is better. Noise adds 0.2 to each error at full size, and "
    "17 in a quick run.",
    finding="The matched hull's y is some sixty times closer to uniform than the paper reports. "
    "Local weights without matching miss the square's edges, which lie outside the hull.",
    methods=generators.labelled(
        "matched", "alternating", "fixed", "alternating_fixed", "kdevc", "local"
    ),
    terms=f"{generators.TERMS} Alternating draws x first and y first in turn. A fixed support adds "
    "the square's corners to the data.",
    settings=("Unit square",),
    sizes=(20, 50, 100),
    replications=100_000,
    quick_replications=1000,
    replicate=_replicate,
    expect=_expect,
    summaries={
        _X: summaries.bootstrapped(error),
        _Y: summaries.bootstrapped(error),
        _CORRELATION: summaries.bootstrapped(generators.correlation),
    },
    lead=_Y,
    logarithmic=True,
)
