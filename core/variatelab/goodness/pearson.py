"""The chi-square test."""

import numbers

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.resolution import between_recorded, is_whole, recording_step, tally
from variatelab.base.validation import Floats, as_floats, as_whole, check_choice, observations
from variatelab.base.wording import count
from variatelab.goodness.distances import usual_cells
from variatelab.goodness.models import HasCdf, fitted_to, honest, levels, quantiles
from variatelab.goodness.results import ChiSquareResult

SPACINGS = ("equal_probability", "equal_width")
MOST_CELLS, _MOST_WHOLE_CELLS = 10**6, 200
_SLIGHT = 1e-6  # a tail, or a share of a count or a step, that is too small to matter


def chi_square(
    data: ArrayLike,
    model: HasCdf,
    *,
    cells: int | None = None,
    spacing: str | None = None,
    minimum: float = 5,
    estimated: int | None = None,
) -> ChiSquareResult:
    """Compare the counts in cells with those that the model expects.

    Parameters
    ----------
    cells, spacing
        How many cells, and whether of "equal_probability" (the default) or "equal_width".
        With neither, a law of counts gets a cell for each value. The outer cells take the
        whole tails, and on rounded data the edges move to halfway between recorded values.
    minimum
        Neighbouring cells are pooled, from the left, until each expects this many values.
    estimated
        How many of the model's parameters came from these data; each costs a degree of
        freedom. It is known for a family from `fit`, and otherwise taken as 0.

    Examples
    --------
    >>> from scipy import stats
    >>> rolls = np.repeat([1, 2, 3, 4, 5, 6], [8, 12, 10, 9, 14, 7])
    >>> result = chi_square(rolls, stats.randint(1, 7))
    >>> round(result.statistic, 2), result.df
    (3.4, 5)
    """
    if spacing is not None:
        check_choice("spacing", spacing, SPACINGS)
    cells = None if cells is None else as_whole("cells", cells, 2, MOST_CELLS)
    estimated = None if estimated is None else as_whole("estimated", estimated, 0)
    _check_minimum(minimum)
    ordered = np.sort(observations(data, constant=True))
    levels(model, ordered[:1])  # refuses what is no model
    edges, observed, expected = count_cells(ordered, model, cells, spacing, minimum)
    origin = fitted_to(model, ordered)
    if estimated is None:
        estimated = (origin.estimated or 0) if origin else 0
    df = _freedom(observed.size, estimated, minimum)
    statistic = pearson(observed, expected)
    # For a family, the reduced degrees of freedom already account for the fitting.
    unaccounted = origin if origin and origin.estimated is None else None
    pvalue = honest(float(special.chdtrc(df, statistic)), unaccounted)
    return ChiSquareResult(statistic, pvalue, df, edges, observed, expected)


def chi_square_of_counts(
    counts: ArrayLike,
    probabilities: ArrayLike | None = None,
    *,
    minimum: float = 5,
    estimated: int = 0,
) -> ChiSquareResult:
    """Compare a table of counts with each cell's probability. With none, all are equally likely.

    `minimum` and `estimated` are as in `chi_square`. The result's `edges` count the given cells
    from 1, so a pool from edge 2 to edge 4 holds the third and the fourth.

    Examples
    --------
    >>> peas = chi_square_of_counts([315, 108, 101, 32], [9 / 16, 3 / 16, 3 / 16, 1 / 16])
    >>> round(peas.statistic, 2), peas.df
    (0.47, 3)
    """
    _check_minimum(minimum)
    estimated, given = as_whole("estimated", estimated, 0), as_floats("counts", counts)
    is_count = np.isfinite(given) & (given >= 0) & (given == given.round())
    if given.ndim != 1 or given.size < 2 or not is_count.all() or not given.any():
        raise DataError("The counts must be two or more whole numbers from 0 up, and not all 0.")
    chances = _as_chances(probabilities, given)
    total = given.sum()
    kept = pooled_ends(total * np.cumsum(chances)[:-1], total, minimum)
    starts = np.array([0, *(index + 1 for index in kept)])
    observed, expected = np.add.reduceat(given, starts), total * np.add.reduceat(chances, starts)
    df, statistic = _freedom(observed.size, estimated, minimum), pearson(observed, expected)
    edges, pvalue = np.append(starts, float(given.size)), float(special.chdtrc(df, statistic))
    return ChiSquareResult(statistic, pvalue, df, edges, observed, expected)


def _as_chances(probabilities: ArrayLike | None, counts: Floats) -> Floats:
    if probabilities is None:
        return np.full(counts.size, 1 / counts.size)
    chances = as_floats("probabilities", probabilities)
    if chances.shape != counts.shape:
        raise ArgumentError(
            f"There are {count(counts.size, 'cell')} and "
            f"{count(chances.size, 'probability', 'probabilities')}. Each cell needs one."
        )
    if not (chances >= 0).all():
        raise ArgumentError(f"A probability cannot be {chances[~(chances >= 0)][0]:g}.")
    if abs(chances.sum() - 1) > _SLIGHT:
        raise ArgumentError(f"The probabilities sum to {chances.sum():.7g}, and must sum to 1.")
    if (impossible := np.flatnonzero((chances == 0) & (counts > 0))).size:
        raise DataError(
            f"Cell {impossible[0] + 1} has a probability of 0 and a count of "
            f"{counts[impossible[0]]:g}. That alone refutes the probabilities."
        )
    return np.asarray(chances / chances.sum())


def pearson(observed: Floats, expected: Floats) -> float:
    return float(np.sum((observed - expected) ** 2 / expected))


def count_cells(
    ordered: Floats,
    model: HasCdf,
    cells: int | None = None,
    spacing: str | None = None,
    minimum: float = 5,
) -> tuple[Floats, Floats, Floats]:
    """Return the edges, and the observed and expected counts, after pooling."""
    inner = _inner_edges(ordered, model, cells, spacing, minimum)
    running = ordered.size * levels(model, inner)[1]
    kept = pooled_ends(running, ordered.size, minimum)
    observed = np.searchsorted(ordered, inner[kept], side="right")
    return (
        np.concatenate([[-np.inf], inner[kept], [np.inf]]),
        np.diff(observed, prepend=0, append=ordered.size).astype(float),
        np.diff(running[kept], prepend=0, append=ordered.size),
    )


def pooled_ends(running: Floats, total: float, minimum: float) -> list[int]:
    """Return the cells that end a pool, from the expected count up to the end of each cell."""
    enough, kept, last = max(minimum - _SLIGHT, 1e-9), [], 0.0
    for index, so_far in enumerate(running):
        if min(so_far - last, total - so_far) >= enough:
            kept.append(index)
            last = so_far
    return kept


def _check_minimum(minimum: object) -> None:
    if not isinstance(minimum, numbers.Real) or not float(minimum) >= 0:
        raise ArgumentError(f"minimum must be a number, at least 0, not {minimum!r}.")


def _freedom(cells: int, estimated: int, minimum: float) -> int:
    if cells < estimated + 2:
        raise DataError(
            f"Pooling to an expected count of {minimum:g} leaves {count(cells, 'cell')}, "
            f"and the test needs {estimated + 2}. Lower the minimum, or use another test."
        )
    return cells - 1 - estimated


def _inner_edges(
    ordered: Floats, model: HasCdf, cells: int | None, spacing: str | None, minimum: float
) -> Floats:
    n = ordered.size
    if cells is None and spacing is None and is_whole(ordered):
        low, high = quantiles(model, np.array([_SLIGHT, 1 - _SLIGHT]), ordered)
        if high - low <= _MOST_WHOLE_CELLS:
            values = np.arange(np.floor(low), np.ceil(high) + 1)
            below, through = levels(model, values)
            if np.sum(through - below) > 0.999:
                return np.asarray(values)
    cells = cells or usual_cells(n, minimum)
    if spacing == "equal_width":
        edges = np.linspace(ordered[0], ordered[-1], cells + 1)[1:-1]
    else:
        edges = quantiles(model, np.arange(1, cells) / cells, ordered)
    if ordered[0] < ordered[-1] and (step := recording_step(ordered)):
        return between_recorded(edges + _SLIGHT * step, tally(ordered)[0], step)
    return np.unique(edges)
