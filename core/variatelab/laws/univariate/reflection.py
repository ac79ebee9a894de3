"""Mirroring variates at their bounds."""

import math

import numpy as np

from variatelab.base.validation import Floats


def reflect(variates: Floats, lower: float, upper: float) -> Floats:
    """Fold what lies beyond a bound back in, in place, as often as it takes.

    Examples
    --------
    >>> reflect(np.array([-1.0, 2.0, 4.0, 7.0]), 0, 3).tolist()
    [1.0, 2.0, 2.0, 1.0]
    """
    places = np.flatnonzero((variates < lower) | (variates > upper))
    if places.size:
        outside, width = variates[places], upper - lower
        below = outside < lower
        beyond = np.where(below, lower - outside, outside - upper)
        if math.isfinite(width):
            beyond %= 2 * width
            beyond = np.minimum(beyond, 2 * width - beyond)
        variates[places] = np.where(below, lower + beyond, upper - beyond).clip(lower, upper)
    return variates
