"""Candidates that are mixtures of normals, on the plain scale or a compressed one."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.univariate.blend.cells import NORMAL_IQR, Candidate, Cells, Scale, log

_MOST_PARTS = 5
_STEPS = 60
# Two kinds of job are common, and missing a second peak costs more than adding a faint one.
_TWO_PART_DISCOUNT = 0.4


def mixture_candidates(cells: Cells) -> Iterator[Candidate]:
    """Yield the best start for each scale, number of parts, and shared or free variance."""
    scales: list[Scale] = [np.positive, log, np.cbrt] if cells.anchored else [np.positive]
    for scale in scales:
        values = scale(cells.values)
        forms, parameters = _fit_all(values, cells.picked)
        scores = cells.score(_cdf(scale, parameters, cells.edges))
        for parts, shared in sorted(set(forms)):
            size = 2 * parts if shared else 3 * parts - 1
            if size <= cells.most_parameters:
                rows = [row for row, form in enumerate(forms) if form == (parts, shared)]
                best = parameters[:, max(rows, key=lambda row: scores[row]), :parts]
                charged = size - _TWO_PART_DISCOUNT if parts == 2 else size
                yield Candidate("a mixture of bell curves", charged, partial(_cdf, scale, best))


def _cdf(scale: Scale, parameters: Floats, x: Floats) -> Floats:
    weights, means, variances = parameters[..., None]
    levels = special.ndtr((scale(x) - means) / np.sqrt(variances))
    return np.asarray((weights * levels).sum(axis=-2))


def _fit_all(values: Floats, picked: np.ndarray) -> tuple[list[tuple[int, bool]], Floats]:
    """Run EM from every start at once, on groups of neighbouring values.

    Return each start's form, and an array of weights, means and variances by start and part.
    """
    counts = np.diff(picked, append=values.size)
    centres = np.add.reduceat(values, picked) / counts
    within = np.add.reduceat((values - np.repeat(centres, counts)) ** 2, picked) / counts
    first, third = values[[values.size // 4, 3 * values.size // 4]]
    spread = min(values.std(ddof=1), (third - first) / NORMAL_IQR or np.inf)

    forms, (weights, means, variances) = _starts(values, spread)
    parts, shared = (np.array(column)[:, None] for column in zip(*forms, strict=True))
    used = weights > 0
    # A little spread and half an observation for each part keep it from collapsing.
    prior = 0.2 * (spread / parts) ** 2
    squares = (centres - means[..., None]) ** 2 + within
    shares = np.empty_like(squares)  # both are worked on in place, which halves the time
    for _ in range(_STEPS):
        heights = np.where(used, np.log(weights + 1e-300) - np.log(variances) / 2, -np.inf)
        np.multiply(squares, (-0.5 / variances)[..., None], out=shares)
        shares += heights[..., None]
        shares -= shares.max(axis=1, keepdims=True)
        np.exp(np.maximum(shares, -200, out=shares), out=shares)  # underflow is slow
        shares *= counts / shares.sum(axis=1, keepdims=True)
        sizes = shares @ np.ones(centres.size)
        means = shares @ centres / sizes
        np.square(np.subtract(centres, means[..., None], out=squares), out=squares)
        squares += within
        sums = np.einsum("spc,spc->sp", shares, squares) + prior
        pooled = (sums * used).sum(axis=1, keepdims=True) / values.size
        variances = np.where(shared, pooled, sums / np.maximum(sizes, 0.5))
        weights = used * (sizes + 0.5) / (values.size + parts / 2)
    return forms, np.array([weights, means, variances])


def _starts(values: Floats, spread: float) -> tuple[list[tuple[int, bool]], Floats]:
    """Means at quantiles, evenly spaced, or all at the median with nested widths."""
    forms, rows = [], []
    for parts in range(2, _MOST_PARTS + 1):
        places = (np.arange(parts) + 0.5) / parts
        at_quantiles = values[(places * values.size).astype(int)]
        even = values[0] + places * (values[-1] - values[0])
        narrow = np.full(parts, (spread / parts) ** 2)
        nested = (
            np.full(parts, values[values.size // 2]),
            (spread * np.geomspace(0.3, 2, parts)) ** 2,
        )
        for shared, means, variances in [
            (True, at_quantiles, narrow),
            (True, even, narrow),
            (False, at_quantiles, narrow),
            (False, even, narrow),
            (False, *nested),
        ]:
            row = np.array([[0.0], [0.0], [1.0]]).repeat(_MOST_PARTS, axis=1)
            row[:, :parts] = np.full(parts, 1 / parts), means, variances
            forms.append((parts, shared))
            rows.append(row)
    return forms, np.stack(rows, axis=1)
