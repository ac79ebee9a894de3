"""Candidates with no set shape: penalised log-splines (Eilers and Marx 1996), and histograms.

The data are counted in narrow bins, and a spline is fitted to the log of those counts by Poisson
regression. A penalty on the differences of its coefficients keeps it smooth, and a stiff one leaves
a normal (third differences) or an exponential (second) on the scale in use.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.univariate.blend.cells import Candidate, Cells, Scale, log

_BINS, _SPLINES = 240, 40
_OPEN_MARGIN = 0.15  # of the range, beyond the data at an end that is not hard
_PENALTIES = {3: np.geomspace(1e5, 0.03, 9), 2: np.geomspace(3e3, 0.03, 8)}  # by the order
_OVERFIT = 8  # in Akaike's criterion, above the best so far; such a fit would get no weight
# Cubic B-splines on equal knots, at the middle of each bin. SciPy's `BSpline.design_matrix` gives
# the same, but importing it would make a first fit about a third slower.
_MIDDLES = (np.arange(_BINS) + 0.5) / _BINS * (_SPLINES - 3)
_PEAKS = np.arange(-1, _SPLINES - 1)
_APART = np.abs(_MIDDLES[:, None] - _PEAKS)
_BASIS: Floats = (np.maximum(2 - _APART, 0) ** 3 - 4 * np.maximum(1 - _APART, 0) ** 3) / 6
# Each bin touches only four splines. These are their products in pairs, and where each pair lies
# in a flattened square matrix: far less work than multiplying the whole basis by itself.
_BIN, _FIRST, _SECOND = np.nonzero(_BASIS[:, :, None] * _BASIS[:, None, :])
_PRODUCTS, _PAIRS = _BASIS[_BIN, _FIRST] * _BASIS[_BIN, _SECOND], _FIRST * _SPLINES + _SECOND
_DIFFERENCES = {order: np.diff(np.eye(_SPLINES), order, axis=0) for order in _PENALTIES}
_ROUGHNESS = {order: each.T @ each for order, each in _DIFFERENCES.items()}
_RIDGE = 1e-7 * np.eye(_SPLINES)  # so that the curvature is never singular
_ENOUGH = 0.25  # a gain in log-likelihood after which Newton's method has next to nothing left
_MOST_STEPS = 40


def spline_candidates(cells: Cells) -> Iterator[Candidate]:
    def long_tails(x: Floats) -> Floats:
        return np.arcsinh(x - cells.median)

    def from_least(x: Floats) -> Floats:
        least = float(cells.values[0])
        return np.arcsinh((x - least) / (cells.median - least + 1e-9))

    yield from _ladder(cells, np.positive, order=3, hard=(False, False))
    yield from _ladder(cells, np.positive, order=3, hard=(True, True))
    yield from _ladder(cells, long_tails, order=3, hard=(False, False))
    yield from _ladder(cells, from_least, order=3, hard=(True, False))
    if cells.anchored:
        yield from _ladder(cells, log, order=3, hard=(False, False))
        yield from _ladder(cells, log, order=2, hard=(True, False))


def histogram_candidates(cells: Cells) -> Iterator[Candidate]:
    """Straight lines through some of the cuts: a last resort for shapes that nothing else fits."""
    cuts, levels = cells.edges[1:-1], np.cumsum(cells.counts)[:-1] / (cells.size + 1)
    if cuts.size < 2:
        return
    low = max(2 * cuts[0] - cuts[1], cells.lower)
    high = min(2 * cuts[-1] - cuts[-2], cells.upper)
    for stride in (1, 2, 4, 8):
        kept = np.unique(np.append(np.arange(0, cuts.size, stride), cuts.size - 1))
        if kept.size <= cells.most_parameters:
            knots = np.concatenate([[low], cuts[kept], [high]])
            heights = np.concatenate([[0], levels[kept], [1]])
            cdf = partial(_interpolate, np.positive, knots, heights)
            # Its knots also come from the data, so each counts double.
            yield Candidate("the data's own histogram", 2 * kept.size, cdf)


def _interpolate(scale: Scale, knots: Floats, levels: Floats, x: Floats) -> Floats:
    return np.asarray(np.interp(scale(x), knots, levels))


def _ladder(
    cells: Cells, scale: Scale, *, order: int, hard: tuple[bool, bool]
) -> Iterator[Candidate]:
    """Yield a fit for each penalty from stiff to supple, until they clearly overfit."""
    values = scale(cells.values)
    outer = min(5, values.size - 1)
    gaps = np.array([values[outer] - values[0], values[-1] - values[-1 - outer]]) / outer
    margins = np.where(hard, gaps, _OPEN_MARGIN * (values[-1] - values[0]))
    lower, upper = scale(np.array([cells.lower, cells.upper]))
    edges = np.linspace(
        max(values[0] - margins[0], lower), min(values[-1] + margins[1], upper), _BINS + 1
    )
    counts = np.diff(np.concatenate([[0.0], values.searchsorted(edges[1:-1]), [values.size]]))

    coefficients, least = _first_guess(counts, order), np.inf
    for penalty in _PENALTIES[order]:
        coefficients, freedom = _poisson_fit(counts, penalty * _ROUGHNESS[order], coefficients)
        logs = _BASIS @ coefficients
        levels = np.concatenate([[0], np.exp(logs).cumsum()])
        size = freedom - 1 + sum(hard)
        criterion = 2 * (freedom - counts @ logs + levels[-1])
        if criterion > least + _OVERFIT or size > cells.most_parameters:
            return
        least = min(least, criterion)
        cdf = partial(_interpolate, scale, edges, levels / levels[-1])
        yield Candidate("a free-form smooth curve", size, cdf)


def _first_guess(counts: Floats, order: int) -> Floats:
    """Start near the stiffest fit: at a normal for third differences, or else flat."""
    total = counts.sum()
    if order == 2:
        return np.full(_SPLINES, np.log(total / _BINS))
    mean = counts @ _MIDDLES / total
    variance = counts @ (_MIDDLES - mean) ** 2 / total + 1  # the splines draw nothing narrower
    coefficients = -((_PEAKS - mean) ** 2) / (2 * variance)
    return np.asarray(coefficients + np.log(total / np.exp(_BASIS @ coefficients).sum()))


def _poisson_fit(counts: Floats, penalty: Floats, start: Floats) -> tuple[Floats, float]:
    """Newton's method with step halving. Return the coefficients and their degrees of freedom."""

    def fit(coefficients: Floats) -> tuple[float, Floats]:
        """Return the penalised log-likelihood, and the expected counts."""
        logs = np.minimum(_BASIS @ coefficients, 50)  # a wild step must not overflow
        expected = np.exp(np.maximum(logs, -100))
        return counts @ logs - expected.sum() - coefficients @ penalty @ coefficients / 2, expected

    coefficients, stiffness = start, penalty + _RIDGE
    best, expected = fit(start)
    for _ in range(_MOST_STEPS):
        information = _information(expected)
        curvature = information + stiffness
        step = np.linalg.solve(curvature, (counts - expected) @ _BASIS - penalty @ coefficients)
        reached, expected = fit(coefficients + step)
        while reached < best and np.abs(step).max() > 1e-6:
            step /= 2
            reached, expected = fit(coefficients + step)
        coefficients, gain, best = coefficients + step, reached - best, reached
        if gain < _ENOUGH:
            break
    return coefficients, float(np.linalg.solve(curvature, information).trace())


def _information(expected: Floats) -> Floats:
    """Return Bᵀ·diag(expected)·B for the basis B."""
    sums = np.bincount(_PAIRS, _PRODUCTS * expected.take(_BIN), minlength=_SPLINES**2)
    return np.asarray(sums.reshape(_SPLINES, _SPLINES), dtype=float)
