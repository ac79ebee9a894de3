"""Candidates with no set shape: penalised log-splines (Eilers and Marx 1996), and histograms."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from variatelab.checks import Floats
from variatelab.univariate.blend.cells import Candidate, Cells, Scale, log

_BINS, _SPLINES = 240, 40
_OPEN_MARGIN = 0.15


def _basis() -> Floats:
    """Cubic B-splines on equal knots, at the middle of each bin."""
    middles = (np.arange(_BINS) + 0.5) / _BINS * (_SPLINES - 3)
    distance = np.abs(middles[:, None] - np.arange(-1, _SPLINES - 1))
    return np.asarray(
        np.asarray(np.maximum(2 - distance, 0) ** 3 - 4 * np.maximum(1 - distance, 0) ** 3) / 6
    )


_BASIS = _basis()


def spline_candidates(cells: Cells) -> Iterator[Candidate]:
    def long_tails(x: Floats) -> Floats:
        return np.arcsinh(x - cells.median)

    def from_least(x: Floats) -> Floats:
        return np.asarray(
            np.arcsinh((x - cells.values[0]) / (cells.median - cells.values[0] + 1e-9))
        )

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
    counts = np.diff(np.searchsorted(values, edges[1:-1]), prepend=0, append=values.size)
    differences = np.diff(np.eye(_SPLINES), order, axis=0)
    roughness = differences.T @ differences

    coefficients, least = np.full(_SPLINES, np.log(values.size / _BINS)), np.inf
    for penalty in np.geomspace(1e5 if order == 3 else 3e3, 0.03, 9 if order == 3 else 8):
        coefficients, freedom = _poisson_fit(counts, penalty * roughness, coefficients)
        logs = _BASIS @ coefficients
        size = freedom - 1 + sum(hard)
        criterion = 2 * (freedom - counts @ logs + np.exp(logs).sum())
        if criterion > least + 8 or size > cells.most_parameters:
            return
        least = min(least, criterion)
        levels = np.concatenate([[0], np.cumsum(np.exp(logs))])
        cdf = partial(_interpolate, scale, edges, levels / levels[-1])
        yield Candidate("a free-form smooth curve", size, cdf)


def _poisson_fit(counts: np.ndarray, penalty: Floats, start: Floats) -> tuple[Floats, float]:
    """Newton's method with step halving. Return the coefficients and their degrees of freedom."""

    def fit(coefficients: Floats) -> float:
        logs = np.minimum(_BASIS @ coefficients, 50)
        return float(counts @ logs - np.exp(logs).sum() - coefficients @ penalty @ coefficients / 2)

    coefficients, best = start, fit(start)
    for _ in range(40):
        expected = np.exp(np.maximum(_BASIS @ coefficients, -100))
        information = (_BASIS.T * expected) @ _BASIS
        curvature = information + penalty + 1e-7 * np.eye(_SPLINES)
        step = np.linalg.solve(curvature, _BASIS.T @ (counts - expected) - penalty @ coefficients)
        while (gain := fit(coefficients + step) - best) < 0 and np.abs(step).max() > 1e-6:
            step /= 2
        coefficients, best = coefficients + step, best + gain
        if gain < 1e-3:
            break
    return coefficients, float(np.trace(np.linalg.solve(curvature, information)))
