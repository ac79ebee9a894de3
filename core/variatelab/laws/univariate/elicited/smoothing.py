"""Choosing the curve that passes through stated quantiles.

On normal probability paper the quantiles are a few knots, and any rising curve through them meets
them exactly. We describe a curve by the logarithm of its slope on a fine grid, and find the
smoothest by least squares. The knots also make a histogram, with a bar for each stretch between
them. If the density has more peaks than that histogram, a second search irons the others out.
"""

import itertools
import math
from collections.abc import Callable

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy.special import ndtr

from variatelab.base.validation import Floats
from variatelab.laws.univariate.elicited.axis import Axis
from variatelab.laws.univariate.elicited.law import BentNormal, climbs

_STEP, _FEWEST_STEPS = 0.15, 4  # of the grid: in normal scores, and from one knot to the next
_REACH, _SHORTEST_TAIL = 5.0, 1.0  # in scores: the grid covers all but one variate in a million
_STIFFNESS = 0.5  # in scores: the distance over which a corner is rounded
_DIP_WEIGHT, _MISS_WEIGHT = 100.0, 3000.0  # against roughness
_LEAST_FALL = 0.05  # of the log density for each score, so that no ripple is left on a plateau
_ROUNDING = 1e-9  # a smaller difference between log densities is none
_MOST_ROUNDS = 100


def through(scores: Floats, values: Floats, axis: Axis) -> BentNormal:
    """Return a smooth law that has these values as its quantiles at these normal scores."""
    grid = _Grid(scores, axis.places(values), axis)
    logs = _least_squares(grid.faults, grid.straight)
    heights, wanted = grid.log_density(logs), _turns(_log_bars(scores, values, axis))
    if _turns(heights).size > wanted.size:
        rising = grid.rising(heights, wanted)
        logs = _least_squares(lambda tried: grid.faults_and_dips(tried, rising), logs)
    logs = grid.made_exact(logs)
    return BentNormal(grid.scores, logs, float(grid.places(logs)[0]), axis.lower, axis.upper)


def peaks_needed(scores: Floats, values: Floats, axis: Axis) -> int:
    """Return the fewest peaks that any density with these quantiles can have."""
    return _turns(_log_bars(scores, values, axis)).size // 2 + 1


def _least_squares(terms: Callable[[Floats], Floats], start: Floats) -> Floats:
    return np.asarray(scipy.optimize.least_squares(terms, start, max_nfev=_MOST_ROUNDS).x)


def _log_bars(scores: Floats, values: Floats, axis: Axis) -> Floats:
    """Return the logarithms of the histogram's heights. An endless stretch has no height."""
    shares, widths = np.diff([0, *ndtr(scores), 1]), np.diff([axis.lower, *values, axis.upper])
    return np.asarray(np.log(shares) - np.log(widths))


def _turns(heights: Floats) -> NDArray[np.intp]:
    """Return the positions of a peak, a valley, a peak and so on; on a plateau, of its middle."""
    steps = np.concatenate([[1], np.diff(heights), [-1]])
    moves = np.flatnonzero(np.abs(steps) > _ROUNDING)
    return ((moves[:-1] + moves[1:] - 1) // 2)[np.diff(steps[moves] > 0)]


class _Grid:
    """Methods take `logs`, the logarithm of the curve's slope at each of the grid's scores."""

    def __init__(self, knot_scores: Floats, knot_places: Floats, axis: Axis) -> None:
        first = min(-_REACH, knot_scores[0] - _SHORTEST_TAIL)
        last = max(_REACH, knot_scores[-1] + _SHORTEST_TAIL)
        stretches = [
            np.linspace(a, b, max(math.ceil((b - a) / _STEP), _FEWEST_STEPS), endpoint=False)
            for a, b in itertools.pairwise([first, *knot_scores, last])
        ]
        self.scores = np.concatenate([*stretches, [last]])
        self._axis, self._knot_places, self._steps = axis, knot_places, np.diff(self.scores)
        self._knots = np.searchsorted(self.scores, knot_scores)
        self._stretch = np.searchsorted(knot_scores, self.scores, "right")
        self._in_tail = (self.scores < knot_scores[0]) | (self.scores > knot_scores[-1])
        # The slopes of straight lines between the knots. Each tail continues the nearest line.
        secants = np.diff(knot_places) / np.diff(knot_scores)
        self.straight = np.log(np.pad(secants, 1, "edge"))[self._stretch]

    def places(self, logs: Floats) -> Floats:
        climbed = np.append(0, np.cumsum(climbs(self.scores, logs)))
        return np.asarray(self._knot_places[0] + (climbed - climbed[self._knots[0]]))

    def log_density(self, logs: Floats) -> Floats:
        return np.asarray(-(self.scores**2) / 2 - logs - self._axis.log_stretch(self.places(logs)))

    def faults(self, logs: Floats) -> Floats:
        """Return terms for roughness, for tails that leave their lines, and for missed knots."""
        growth = np.diff(logs) / self._steps
        bend = _STIFFNESS * np.diff(growth) / np.sqrt((self._steps[1:] + self._steps[:-1]) / 2)
        drift = (logs - self.straight)[self._in_tail] * math.sqrt(_STEP)
        return np.concatenate([growth * np.sqrt(self._steps), bend, drift, self._misses(logs)])

    def faults_and_dips(self, logs: Floats, rising: NDArray[np.bool_]) -> Floats:
        change = np.diff(self.log_density(logs)) / self._steps
        wrong_way = np.maximum(np.where(rising, -change, change) + _LEAST_FALL, 0)
        return np.append(self.faults(logs), _DIP_WEIGHT * wrong_way * np.sqrt(self._steps))

    def rising(self, heights: Floats, turns: NDArray[np.intp]) -> NDArray[np.bool_]:
        """Return the steps on which a density rises, if it turns once in each of these bars."""
        corners = []
        for order, bar in enumerate(turns):
            inside = np.flatnonzero(self._stretch == bar)
            extreme = np.argmin if order % 2 else np.argmax
            corners.append(inside[extreme(heights[inside])])
        return np.asarray(np.searchsorted(corners, np.arange(self._steps.size), "right") % 2 == 0)

    def made_exact(self, logs: Floats) -> Floats:
        """Take up the little by which least squares misses, with a shift on each stretch."""

        def shifted(shifts: Floats) -> Floats:
            return np.asarray(logs + np.pad(shifts, 1, "edge")[self._stretch])

        none = np.zeros(self._knots.size - 1)
        return shifted(_least_squares(lambda shifts: self._misses(shifted(shifts)), none))

    def _misses(self, logs: Floats) -> Floats:
        climbed = np.add.reduceat(climbs(self.scores, logs), self._knots)[:-1]
        return np.asarray(_MISS_WEIGHT * np.log(climbed / np.diff(self._knot_places)))
