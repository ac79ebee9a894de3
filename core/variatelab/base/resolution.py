"""How finely data were recorded."""

from functools import reduce

import numpy as np

from variatelab.checks import Floats


def tally(ordered: Floats) -> tuple[Floats, Floats]:
    """Return the distinct values of sorted data, and how often each occurs."""
    starts = np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1]]))
    return ordered[starts], np.diff(starts, append=ordered.size).astype(float)


def stable_order(values: Floats) -> np.ndarray:
    """Return `np.argsort(values, stable=True)`, by two unstable sorts that are far faster."""
    order = np.argsort(values)
    ordered = values.take(order)
    if (rises := ordered[1:] != ordered[:-1]).all():
        return order
    return np.asarray(np.sort(np.append(0, rises.cumsum()) * values.size + order) % values.size)


def ranks_within(counts: Floats) -> Floats:
    """For sorted data with these tallies: each value's place in its tie, evenly from 0 to 1."""
    if counts.max() == 1:
        return np.full(counts.size, 0.5)
    sizes = counts.astype(int)
    rank = np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return np.asarray((rank + 0.5) / np.repeat(counts, sizes))


def spread_ties(ordered: Floats, step: float | Floats) -> Floats:
    """Spread each group of ties evenly over `step`, without randomness, and sort again.

    Examples
    --------
    >>> spread_ties(np.array([1.0, 2.0, 2.0]), 1.0).tolist()
    [1.0, 1.75, 2.25]
    """
    return np.sort(ordered + step * (ranks_within(tally(ordered)[1]) - 0.5), kind="stable")


def tie_step(ordered: Floats) -> float:
    """Return the width over which to spread ties: the recording step, else a usual gap."""
    return recording_step(ordered) or float(np.median(np.diff(tally(ordered)[0])))


def between_recorded(edges: Floats, distinct: Floats, step: float) -> Floats:
    """Move each edge to halfway between two values that could have been recorded.

    The grid follows the `distinct` values themselves, since a converted unit makes it uneven.

    Examples
    --------
    >>> between_recorded(np.array([0.9, 2.9, 6.2]), np.array([1.0, 2.0, 4.0]), 1.0).tolist()
    [0.5, 2.5, 6.5]
    """
    above = np.searchsorted(distinct, edges)
    left, right = distinct[np.maximum(above - 1, 0)], distinct[np.minimum(above, distinct.size - 1)]
    inside = right > left
    steps = np.maximum(np.round((right - left) / step), 1)
    width = np.where(inside, (right - left) / steps, step)
    cell = np.ceil((edges - left) / width) - 1
    return np.unique(left + width * (np.where(inside, np.clip(cell, 0, steps - 1), cell) + 0.5))


def heap_heights(counts: Floats) -> Floats:
    """Return how many times more often each distinct value occurs than any of 3 on each side."""
    padded = np.pad(counts, 3, constant_values=1)
    beside = (padded[shift : shift + counts.size] for shift in (0, 1, 2, 4, 5, 6))
    return np.asarray(counts / reduce(np.maximum, beside))


def thin(ordered: Floats, most: int) -> Floats:
    """Return at most `most` evenly spaced order statistics, both ends among them."""
    if ordered.size <= most:
        return ordered
    return np.asarray(ordered[np.round(np.linspace(0, ordered.size - 1, most)).astype(int)])


def is_whole(values: Floats) -> bool:
    """Tell whether every value is a whole number."""
    return all((part == np.floor(part)).all() for part in (values[:16], values))


def grid_step(distinct: Floats) -> float:
    """Return the spacing of the coarsest even grid that holds these sorted values, or 0.

    It does not depend on the unit or the origin, and forgives the last digits of a
    conversion, such as seconds written as minutes.

    Examples
    --------
    >>> grid_step(np.array([2.0, 5.0, 9.0])), grid_step(np.array([0.0, 1.0, np.pi * 1.01]))
    (1.0, 0.0)
    """
    gaps = np.diff(distinct)
    gaps = gaps[gaps > 1e-9 * _typical(gaps)]  # 0.1 + 0.2 beside 0.3 is no step
    smallest = gaps.min()
    near = gaps[gaps < 50.5 * smallest]  # longer gaps would magnify the error in the step
    for parts in range(1, 11):
        multiples = near * (parts / smallest)
        if (np.abs(multiples - np.round(multiples)) < 2e-3).all():
            return float(near.sum() / np.round(multiples).sum())
    return 0.0


def recording_step(ordered: Floats) -> float:
    """Return the step to which sorted data seem to be rounded, or 0 if ties do not show one.

    Where most values share a heap with others, the usual distance between heaps counts,
    even if a few values were recorded more finely.

    Examples
    --------
    >>> recording_step(np.sort(np.array([10, 15, 20, 25, 30] * 4 + [12.3])))
    5.0
    """
    if np.count_nonzero(ordered[1:] == ordered[:-1]) < 0.05 * ordered.size:
        return 0.0
    distinct, counts = tally(ordered)
    tied = counts > 1
    # The tallest heap is set aside: many zeros say nothing about how the rest was recorded.
    tallest = counts.max()
    if tied.sum() >= 5 and counts[tied].sum() - tallest >= 0.8 * (ordered.size - tallest):
        gaps = np.diff(distinct[tied])
        usual = float(np.quantile(gaps, 0.5, method="lower"))
        even = np.mean(np.abs(gaps - usual) < 0.4 * usual) > 0.45
        if even or tallest > 2 * counts[tied].min():  # or they are merely duplicated rows
            return usual
    step = grid_step(distinct)
    # A grid far finer than the gaps cannot be what caused the ties.
    return step if step > 0.02 * _typical(np.diff(distinct)) else 0.0


def _typical(gaps: Floats) -> float:
    """The median, of an even selection if there are very many."""
    return float(np.median(gaps[:: gaps.size // 50_000 + 1]))
