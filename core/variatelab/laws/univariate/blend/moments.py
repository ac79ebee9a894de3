"""Keeping a table's mean and spread near the data's."""

import math
from collections.abc import Callable

import numpy as np
import scipy

from variatelab.base.validation import Floats

_SPREAD_BAND = (0.85, 1.2)  # times the data's; lopsided, as a sample tends to miss a long tail


def keep_moments(
    knots: Floats, masses: Floats, data: Floats, mean_band: float, grid: float
) -> Floats:
    """Tilt `masses` by exp(a·z + b·z²), with the smallest a and b that reach the bands.

    Such a tilt is the least change, in relative entropy, that moves the first two moments.
    With a `grid`, no piece crosses half a step, and the moments are those after rounding.
    """
    mean, deviation = data.mean(), data.std(ddof=1)
    widths = np.diff(knots)
    middles = knots[:-1] + widths / 2
    if grid:
        middles, widths = grid * np.floor(middles / grid + 0.5), np.zeros_like(widths)
    z, within = (middles - mean) / deviation, (widths / deviation) ** 2 / 12
    # Clipped, so that a tail beyond the data cannot be blown up.
    lever = np.clip(z, (data[0] - mean) / deviation, (data[-1] - mean) / deviation)
    lever /= np.abs(lever).max()
    logs = np.log(masses, out=np.full_like(masses, -np.inf), where=masses > 0)
    error = mean_band / math.sqrt(data.size)

    def tilted(a: float, b: float) -> Floats:
        exponent = logs + lever * (a + b * lever)
        weights = np.exp(exponent - exponent.max())
        return np.asarray(weights / weights.sum())

    def centred(b: float) -> Floats:
        return tilted(_least_to_reach(lambda a: float(tilted(a, b) @ z), -error, error), b)

    def spread(b: float) -> float:
        weights = centred(b)
        return math.sqrt(weights @ ((z - weights @ z) ** 2 + within))

    return centred(_least_to_reach(spread, *_SPREAD_BAND))


def _least_to_reach(increasing: Callable[[float], float], low: float, high: float) -> float:
    """Return the argument nearest 0 whose value lies from `low` to `high`, or 0 if none does."""
    now = increasing(0.0)
    if low <= now <= high:
        return 0.0
    target, direction = (low, 1) if now < low else (high, -1)
    for reach in direction * 2.0 ** np.arange(10):
        if direction * (increasing(reach) - target) >= 0:
            return float(
                scipy.optimize.brentq(lambda t: increasing(t) - target, 0, reach, xtol=1e-9)
            )
    return 0.0
