"""The law that spreads each class's share over the class: the table's own histogram."""

import math

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.validation import Floats
from variatelab.fitting.univariate.classes.layout import Classes
from variatelab.laws.law import Law
from variatelab.laws.univariate.discrete import Discrete
from variatelab.laws.univariate.masses import WithMasses
from variatelab.laws.univariate.tabulated import Tabulated

_NEAR = 2  # widths of its neighbour: an open class with so near a bound is an ordinary one
_SLOWEST = 10  # widths of its neighbour: the most that an open class's mean excess can be
_REACH, _PIECES = 12, 120  # in mean excesses, beyond which lie 6 in a million of an open class


def histogram(classes: Classes, lower: float, upper: float) -> Law:
    """Spread each closed class evenly, and let an open one fall away from its neighbour.

    A bound cuts the class in which it falls. A class that is a single value is a point mass.
    """
    used = classes.counts > 0
    lows, highs, counts = classes.lows[used], classes.highs[used], classes.counts[used]
    single = lows == highs
    if single.all():
        return Discrete(lows, counts)
    knots: list[float] = []
    masses: list[float] = []
    for low, high, amount in zip(lows[~single], highs[~single], counts[~single], strict=True):
        ends, shares = _pieces(classes, low, high, amount, lower, upper)
        if not knots or ends[0] > knots[-1]:
            knots.append(ends[0])
            masses.append(0.0)
        knots.extend(ends[1:])
        masses.extend(amount * shares)
    law = Tabulated(np.array(knots), np.array(masses[1:]))
    return WithMasses(law, lows[single], counts[single] / counts.sum()) if single.any() else law


def _pieces(
    classes: Classes, low: float, high: float, amount: float, lower: float, upper: float
) -> tuple[Floats, Floats]:
    """Return the knots within one class, and its shares between them."""
    start, stop = max(low, lower), min(high, upper)
    if start >= stop:  # wholly outside the bounds, which the caller refuses
        start, stop = low, high
    if math.isfinite(high - low):
        return np.array([start, stop]), np.ones(1)
    width, mean = _decay(classes, amount, top=high == math.inf)
    if stop - start <= _NEAR * width:
        return np.array([start, stop]), np.ones(1)
    excess = np.linspace(0, min(stop - start, _REACH * mean), _PIECES + 1)
    shares = np.diff(np.exp(-excess / mean)) / math.expm1(-excess[-1] / mean)
    if high == math.inf:
        return np.minimum(start + excess, stop), shares
    return np.maximum(stop - excess[::-1], start), shares[::-1]


def _decay(classes: Classes, amount: float, *, top: bool) -> tuple[float, float]:
    """Return the width of an open class's neighbour, and the mean of an exponential tail.

    It is the exponential that would split the two classes as their counts do.
    """
    lows = classes.lows.copy()
    if top and lows[0] == -math.inf and classes.highs[0] > 0:
        lows[0] = 0
    widths = classes.highs - lows
    closed = np.flatnonzero(np.isfinite(widths) & (widths > 0))
    if not closed.size:
        if not top and classes.highs[0] > 0:
            return classes.highs[0], classes.highs[0]
        raise DataError("An open class needs a class with two ends beside it, to give it a scale.")
    nearest = closed[-1 if top else 0]
    fall = math.log1p(max(classes.counts[nearest], 1) / amount)
    return widths[nearest], widths[nearest] / max(fall, 1 / _SLOWEST)
