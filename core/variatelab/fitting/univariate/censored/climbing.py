"""Two searches for the top of a likelihood: over smooth parameters, and along a list."""

from collections.abc import Callable
from functools import cache
from itertools import combinations_with_replacement
from typing import TypeVar

import numpy as np

from variatelab.base.validation import Floats

Result = TypeVar("Result")

_STEPS = 60
_FIRST_NUDGE, _LONGEST_NUDGE = 1e-5, 1e-2
_NUDGE = 0.02  # in standard errors, once they are known
_LONGEST_STEP = 3.0
_STRIDES = np.array([4, 2, 1, 0.5, 0.2, 0.05, 1e-2, 1e-3, 1e-4])[:, None]  # all tried at once
_ENOUGH = 1e-5  # a gain in log-likelihood
_PLACES = 5  # tried in each round of the search along a list, which then keeps half of the list


def climb(height: Callable[[Floats], Floats], size: int) -> tuple[Floats, float]:
    """Return the highest point and its height, by Newton's method from the origin.

    `height` takes many points as rows, since a call to SciPy costs far more than a row. Slopes
    are measured along the axes of the last curvature, a small part of a standard error away. So
    a narrow ridge is as easy as a round hill, which general optimisers do not find.
    """
    point, axes, unit = np.zeros(size), _FIRST_NUDGE * np.eye(size), np.eye(size)
    first, second = np.array(list(combinations_with_replacement(range(size), 2))).T
    outward = np.vstack([unit, unit[first] + unit[second]])
    pattern = np.vstack([np.zeros(size), outward, -outward])
    for attempt in range(_STEPS):
        heights = height(point + pattern @ axes)
        best, (ahead, behind) = heights[0], np.split(heights[1:] - heights[0], 2)
        slopes, bends = (ahead - behind)[:size] / 2, ahead + behind
        curvature = np.empty((size, size))
        crossed = (bends[size:] - bends[first] - bends[second]) / 2
        curvature[first, second] = curvature[second, first] = crossed

        # With every curvature taken as downward, the step always leads uphill.
        sharpness, directions = np.linalg.eigh(curvature)
        sharpness = np.maximum(np.abs(sharpness), 1e-15 * abs(best) + 1e-30)
        axes = directions.T @ axes
        lengths = np.linalg.norm(axes, axis=1)
        reach = _LONGEST_STEP / lengths
        tried = point + _STRIDES * (np.clip(slopes @ directions / sharpness, -reach, reach) @ axes)
        axes *= np.minimum(_NUDGE / np.sqrt(sharpness), _LONGEST_NUDGE / lengths)[:, None]

        heights = height(tried)
        gain = heights.max() - best
        if gain > 0:
            point, best = tried[heights.argmax()], heights.max()
        if gain < _ENOUGH and attempt:  # the first nudges are a guess
            break
    return point, float(best)


def best_along(
    candidates: Floats, attempt: Callable[[float], tuple[Result, float]]
) -> tuple[Result, float]:
    """Return the highest result of `attempt`, whose height has about one peak along the list."""
    at = cache(lambda place: attempt(float(candidates[place])))
    low, high = 0, candidates.size - 1
    while True:
        places = np.unique(np.linspace(low, high, _PLACES).round()).astype(int).tolist()
        best = int(np.argmax([at(place)[1] for place in places]))
        if high - low < _PLACES:
            return at(places[best])
        low, high = places[max(best - 1, 0)], places[min(best + 1, len(places) - 1)]
