"""How finely data were recorded."""

from functools import reduce

import numpy as np

from variatelab.base.validation import Floats

_NEIGHBOURS = 3  # distinct values on each side that a heap must stand above
_FIRST_LOOK = 16  # values, which settle most samples without a pass over them all
_MEDIAN_OF = 50_000  # gaps, which fix a median as well as all of them would

_FLOAT_NOISE = 1e-9  # of a typical gap: 0.1 + 0.2 beside 0.3 is no step
_LONGEST_GAP = 50.5  # smallest gaps: a longer one would magnify the error in the step
_MOST_PARTS = 10  # of the smallest gap: on a much finer grid any values would seem to fit
_OFF_GRID = 2e-3  # of a step, which the last digits of a conversion can reach

_LEAST_TIED = 0.05  # fewer ties than this share do no harm, and show no step
_FEWEST_HEAPS, _IN_HEAPS = 5, 0.8  # so many heaps, with this share of the values, set the step
_NEAR_USUAL, _EVEN = 0.4, 0.45  # heaps are even if about half of their gaps are near the usual one
_FINEST_GRID = 0.02  # of a typical gap: a finer grid cannot be what caused the ties
# Pairs a step apart for each tied pair: 2 on the true grid, less a chance that shrinks as 1/√n.
# A grid that a converted unit leaves partly empty has at most 1, and a hardly used one about 0.2.
_CHANCE, _IN_USE = 8, (0.6, 1.3)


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
    padded = np.pad(counts, _NEIGHBOURS, constant_values=1)
    shifts = (shift for shift in range(2 * _NEIGHBOURS + 1) if shift != _NEIGHBOURS)
    beside = (padded[shift : shift + counts.size] for shift in shifts)
    return np.asarray(counts / reduce(np.maximum, beside))


def thin(ordered: Floats, most: int) -> Floats:
    """Return at most `most` evenly spaced order statistics, both ends among them."""
    if ordered.size <= most:
        return ordered
    return np.asarray(ordered[np.round(np.linspace(0, ordered.size - 1, most)).astype(int)])


def is_whole(values: Floats) -> bool:
    """Tell whether every value is a whole number."""
    return all((part == np.floor(part)).all() for part in (values[:_FIRST_LOOK], values))


def grid_step(distinct: Floats) -> float:
    """Return the spacing of the coarsest even grid that holds these sorted values, or 0.

    The smallest gap is split into 1, 2, 3, … parts until the other gaps are whole numbers of them.
    That needs no unit or origin, and forgives a conversion, such as seconds written as minutes.

    Examples
    --------
    >>> grid_step(np.array([2.0, 5.0, 9.0])), grid_step(np.array([0.0, 1.0, np.pi * 1.01]))
    (1.0, 0.0)
    """
    gaps = np.diff(distinct)
    gaps = gaps[gaps > _FLOAT_NOISE * _typical(gaps)]
    smallest = gaps.min()
    near = gaps[gaps < _LONGEST_GAP * smallest]
    for parts in range(1, _MOST_PARTS + 1):
        multiples = near * (parts / smallest)
        if (np.abs(multiples - np.round(multiples)) < _OFF_GRID).all():
            return float(near.sum() / np.round(multiples).sum())
    return 0.0


def recording_step(ordered: Floats) -> float:
    """Return the step to which sorted data seem to be rounded, or 0 if ties do not show one.

    It is the step of the grid that holds every value, unless that grid is hardly used: where a
    few values were recorded more finely than the rest, the usual distance between heaps counts.

    Examples
    --------
    >>> recording_step(np.sort(np.array([10, 15, 20, 25, 30] * 4 + [12.3])))
    5.0
    """
    if np.count_nonzero(ordered[1:] == ordered[:-1]) < _LEAST_TIED * ordered.size:
        return 0.0
    distinct, counts = tally(ordered)
    step, usual = grid_step(distinct), _between_heaps(distinct, counts)
    if usual and (usual < 1.5 * step or not _is_in_use(step, distinct, counts)):
        return usual
    return step if step > _FINEST_GRID * _typical(np.diff(distinct)) else 0.0


def _between_heaps(distinct: Floats, counts: Floats) -> float:
    """Return the usual distance between tied values, or 0 if most values are not in heaps."""
    tied, tallest = counts > 1, counts.max()
    # The tallest heap is set aside: many zeros say nothing about how the rest was recorded.
    in_heaps, others = counts[tied].sum() - tallest, counts.sum() - tallest
    if tied.sum() < _FEWEST_HEAPS or in_heaps < _IN_HEAPS * others:
        return 0.0
    gaps = np.diff(distinct[tied])
    usual = float(np.quantile(gaps, 0.5, method="lower"))
    even = np.mean(np.abs(gaps - usual) < _NEAR_USUAL * usual) > _EVEN
    # Heaps that are uneven, and all of about one height, are merely duplicated rows.
    return usual if even or tallest > 2 * counts[tied].min() else 0.0


def _is_in_use(step: float, distinct: Floats, counts: Floats) -> bool:
    """On the grid of the rounding, two values are a step apart twice as often as they tie."""
    counts = counts.clip(max=np.sort(counts)[-2])  # the tallest heap is set aside here too
    a_step_apart = (counts[1:] * counts[:-1])[np.diff(distinct) < 1.5 * step].sum()
    least = np.clip(2 - _CHANCE / np.sqrt(counts.sum()), *_IN_USE)
    return bool(a_step_apart >= least * np.sum(counts * (counts - 1) / 2))


def _typical(gaps: Floats) -> float:
    return float(np.median(gaps[:: gaps.size // _MEDIAN_OF + 1]))
