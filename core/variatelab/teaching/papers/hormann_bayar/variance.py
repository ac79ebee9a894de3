"""The figures in the paper's text: each generator's variance over that of its data."""

import math
from collections.abc import Callable

import numpy as np

from variatelab.base.validation import Floats
from variatelab.teaching.papers import summaries
from variatelab.teaching.papers.expectations import Expectation, Published, within
from variatelab.teaching.papers.hormann_bayar import generators
from variatelab.teaching.papers.study import Cell, Outcome, Replication

_FACTOR, _BELOW = "Variance factor", "Samples with a factor below 1, %"
_TRUTHS: dict[str, Callable[[np.random.Generator, int], Floats]] = {
    "Gamma(2)": lambda rng, n: rng.gamma(2, size=n),
    "Gamma(20)": lambda rng, n: rng.gamma(20, size=n),
    "N(0,1)": lambda rng, n: rng.normal(size=n),
    "Uniform": lambda rng, n: rng.random(n),  # where s decides the bandwidth, as the formula has it
}
_MISTAKES = {
    "kde": "The printed formula fails to square its constant. Corrected, it gives 1.168 at most.",
    "kdevc": "The factor is not exactly 1, but 1 − g²/n, where g is the shrinking.",
    "ebfs": "EBFS does not always inflate the variance.",
}


def _replicate(trial: Replication) -> Outcome:
    data = _TRUTHS[trial.setting](trial.rng("data"), trial.n)
    factors = {}
    for method in trial.methods:
        # The paper's formulas for the kernels are those without mirroring.
        lower = 0.0 if method == "ebfs" and trial.setting != "N(0,1)" else -math.inf
        model = generators.generator(data, method, lower, trial.kernel)
        factors[method] = model.var() / data.var(ddof=1)
    return trial.outcome(factors, lambda factor: {_FACTOR: factor, _BELOW: 100.0 * (factor < 1)})


def _expect(cell: Cell, published: Published) -> Expectation:
    if cell.measure == _FACTOR and cell.method in ("elk", "ebfs"):
        return within(published.value, 0.01)
    return within(published.value, 0.0005).known_to_differ(_MISTAKES[cell.method])


STUDY = generators.study(
    title="Variance factors",
    place="the text",
    setup="Divide each model's variance by that of its own data. A factor of 1 keeps the spread.",
    finding="ELK shrinks the variance, and EBFS and KDE inflate it. KDEVC all but keeps it.",
    methods=generators.EMPIRICAL,
    settings=tuple(_TRUTHS),
    sizes=(100,),
    replications=20_000,
    quick_replications=1000,
    replicate=_replicate,
    expect=_expect,
    summaries={_BELOW: summaries.Events(100)},
    ideals={_FACTOR: 1},
)
