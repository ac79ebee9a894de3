"""What both kinds of table share: where to look, where to cut, and when to mend the moments."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterable

import numpy as np

from variatelab.base.validation import Floats
from variatelab.exporting.tables.table import QuantileTable
from variatelab.models.univariate import Model

FAR = 1e-7  # the probability of an endless tail that a table leaves out
ROUNDS, SETTLED = 25, 1e-6  # of Newton's method on the moments: the most, and a step that ends it
_LONGEST_STEP = 0.4  # of the room: under a half, so that two neighbours cannot cross
_WORSE, _ALLOWANCE = 1.5, 0.005  # mending may multiply a table's distance by one, and add the other
_TAIL = np.geomspace(FAR, 1 / 2048, 150, endpoint=False)
LEVELS = np.concatenate([_TAIL, np.arange(1, 2048) / 2048, 1 - _TAIL[::-1]])


def stretched(levels: Floats) -> Floats:
    """Put levels on the scale where sampling noise is even, so that the tails get their due."""
    return np.asarray(np.arcsin(np.sqrt(levels.clip(0, 1))))


def refine(
    cuts: Iterable[int], worst: Callable[[int, int], tuple[float, int]], most: int, enough: float
) -> np.ndarray:
    """Keep cutting the stretch with the largest error. `worst` gives that error and its place."""
    chosen = sorted(set(cuts))
    waiting: list[tuple[float, int, int, int]] = []

    def consider(first: int, last: int) -> None:
        if last - first > 1:
            error, place = worst(first, last)
            heapq.heappush(waiting, (-error, place, first, last))

    for ends in itertools.pairwise(chosen):
        consider(*ends)
    while waiting and len(chosen) < most and -waiting[0][0] > enough:
        _, place, first, last = heapq.heappop(waiting)
        chosen.append(place)
        consider(first, place)
        consider(place, last)
    return np.sort(chosen)


def mended(
    table: QuantileTable,
    model: Model,
    mend: Callable[[int], QuantileTable],
    distance: Callable[[QuantileTable], float],
) -> QuantileTable:
    """Return the table with two of the model's moments, or one, if that spares its shape.

    A variance that lies mostly beyond the table's end could be bought only with a false shape.
    """
    allowed = _WORSE * distance(table) + _ALLOWANCE
    for moments, needed in ((2, model.var()), (1, model.mean())):
        if math.isfinite(needed) and distance(new := mend(moments)) <= allowed:
            return new
    return table


def least_change(gradients: Floats, shortfalls: Floats) -> Floats:
    """Return the smallest steps that make up the shortfalls, cut back if any is too long."""
    sizes = np.maximum(np.abs(gradients).max(axis=1), 1e-300)
    steps = np.linalg.lstsq(gradients / sizes[:, None], shortfalls / sizes, rcond=1e-9)[0]
    return np.asarray(steps / max(np.abs(steps).max() / _LONGEST_STEP, 1))
