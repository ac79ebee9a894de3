"""Appendix B: on an L-shaped support, more data do not mend the published hull."""

import math
from functools import partial

import numpy as np

from variatelab.base.validation import Floats
from variatelab.teaching.papers import summaries
from variatelab.teaching.papers.expectations import Expectation, Published, within
from variatelab.teaching.papers.kaczynski import generators
from variatelab.teaching.papers.study import TRUTH, Cell, Figures, Replication

_VARIATES = 2000
_WIDTHS = {"Arms 0.2 wide": 0.2, "Arms 0.01 wide": 0.01}
_STRAYS, _RATIO = "Outside the L, %", "Density at the bend, over the upright arm's"
_VARIANCE, _INTEGRAL = "Variance of x", "∫dx/(1 + 10x²) from 0 to 1"


def _uniform(width: float, size: int, rng: np.random.Generator) -> Floats:
    """The upright arm is whole, and the other begins beside it."""
    u, v, arm = rng.random((3, size))
    upright = arm < 1 / (2 - width)
    x = np.where(upright, u * width, width + u * (1 - width))
    return np.column_stack([x, np.where(upright, v, v * width)])


def _samples(trial: Replication) -> dict[str, Floats]:
    return generators.variates(trial, partial(_uniform, _WIDTHS[trial.setting]), _VARIATES)


def _figures(width: float, points: Floats) -> Figures:
    in_square = ((points >= 0) & (points <= 1)).all(axis=1)
    left, low = in_square & (points <= width).T
    at_bend, above = np.sum(left & low) / width, np.sum(left & ~low) / (1 - width)
    strays = 100 * float(np.mean(~(left | low)))
    return {_STRAYS: strays, _RATIO: (at_bend, above), _VARIANCE: points[:, 0].var(ddof=1)}


def _exact() -> dict[Cell, float]:
    integral = math.atan(math.sqrt(10)) / math.sqrt(10)
    return {Cell("The paper's heuristic", None, _INTEGRAL, "unmatched"): integral}


def _expect(cell: Cell, published: Published) -> Expectation:
    # The paper's figures are approximations, of a limit.
    return within(published.value, {_RATIO: 4, _VARIANCE: 0.002, _INTEGRAL: 0.005}[cell.measure])


STUDY = generators.study(
    title="An L-shaped support",
    place="Appendix B",
    setup="The truth is uniform on an L. Count the generated points outside it, and compare the "
    "density at its bend with that in its upright arm, which should be the same.",
    finding="The published hull fills the empty corner however many data it has, and KDE "
    "spills far more. Local weights learn the shape.",
    methods=generators.labelled("unmatched", "kdevc", "local", "clusters", "auto", TRUTH),
    settings=tuple(_WIDTHS),
    sizes=(100, 1000, 10_000),
    replications=100,
    quick_replications=5,
    replicate=lambda t: t.outcome(_samples(t), partial(_figures, _WIDTHS[t.setting])),
    expect=_expect,
    summaries={_RATIO: summaries.ratio},
    exact=_exact,
    points=_samples,
)
