"""Whether a series climbs or falls without end, and so has no steady state.

The means of 20 equal stretches of a stationary series step up as often as down, and even those of
a random walk have steps that average 0. So Student's test of the mean step holds however strong
the correlation is. A warm-up climbs too, but it stops: the last steps must keep up the pace.
"""

import math
from typing import Literal

import numpy as np
from scipy import special

from variatelab.base.order import is_sorted
from variatelab.base.validation import Floats

Climb = Literal["up", "down", "sorted"] | None

_STRETCHES = 20  # more would drown a slow trend in noise, and fewer would weaken the test
_LEVEL = 0.0025  # nominal: neighbouring steps share a stretch, so a random walk reaches about 1%
_LAST_STEPS, _LEAST_PACE = 5, 1 / 3  # the last quarter, and its share of the mean step
_SORTED_ODDS = 1e6  # against chance, since correlated values often go one way for a while


def climb(values: Floats, runs: int = 1) -> Climb:
    """Return the way that the series goes, if it is sure. The level is shared among the `runs`.

    Examples
    --------
    >>> noise = np.random.default_rng(1).normal(size=1000)
    >>> climb(np.cumsum(noise - 0.5)), climb(np.sort(noise)), climb(noise)
    ('down', 'sorted', None)
    """
    if values.size < _STRETCHES:
        return None
    if is_sorted(values, _SORTED_ODDS):
        return "sorted"
    steps = np.diff([stretch.mean() for stretch in np.array_split(values, _STRETCHES)])
    pace = float(steps.mean())
    if not pace or steps[-_LAST_STEPS:].mean() / pace < _LEAST_PACE:
        return None
    critical = -special.stdtrit(steps.size - 1, _LEVEL / runs / 2)
    significant = abs(pace) * math.sqrt(steps.size) > critical * steps.std(ddof=1)
    # Growth that gathers speed has steps too unequal for the test, but they all go one way.
    if significant or (np.sign(steps) == np.sign(pace)).all():
        return "up" if pace > 0 else "down"
    return None
