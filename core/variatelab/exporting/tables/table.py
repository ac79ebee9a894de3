"""A table of values and cumulative probabilities, and the law that it gives."""

import math
from dataclasses import dataclass, replace

import numpy as np

from variatelab.base.validation import Floats
from variatelab.exporting.digits import room, shortened

_STEPS = 10**8  # levels are multiples of one over this


@dataclass(frozen=True, eq=False)
class QuantileTable:
    """Sorted values, with levels that increase strictly and end at 1.

    A discrete table gives each value the step up to its level. A continuous one starts at level 0
    and joins its points by straight lines, so a value that is listed twice is a point mass.
    """

    values: Floats
    levels: Floats
    discrete: bool

    @property
    def masses(self) -> Floats:
        """The probability of each value, or between each two."""
        return np.diff(self.levels, prepend=0) if self.discrete else np.diff(self.levels)

    def cdf(self, x: Floats) -> Floats:
        values, levels = self._corners()
        left = (np.searchsorted(values, x, "right") - 1).clip(0, values.size - 2)
        width = values[left + 1] - values[left]
        part = np.divide(x - values[left], width, out=np.zeros_like(x), where=width > 0)
        within = levels[left] + part * (levels[left + 1] - levels[left])
        return np.where(x >= values[-1], 1.0, np.where(x < values[0], 0.0, within))

    def moments(self) -> tuple[float, float]:
        values, levels = self._corners()
        masses, widths = np.diff(levels), np.diff(values)
        middles = values[:-1] + widths / 2
        mean = float(middles[0] + masses @ (middles - middles[0]))
        return mean, float(masses @ ((middles - mean) ** 2 + widths**2 / 12))

    def without_ties(self, *, first_as_level: bool = False) -> "QuantileTable":
        """Make each point mass a sliver, for tools whose values must increase.

        With `first_as_level`, a mass on the first value is instead a first level above 0.
        """
        start = int(first_as_level and self.values[0] == self.values[1])
        values, levels = self.values[start:].copy(), self.levels[start:]
        distinct, spread = np.unique(self.values), math.sqrt(self.moments()[1])
        for place in np.flatnonzero(np.diff(values) == 0):
            value, side = values[place], -1 if place + 2 == values.size else 1
            free = room(distinct)[np.searchsorted(distinct, value)]
            # A round width that no sample would show, and that stays clear of the neighbour.
            width = 10.0 ** math.floor(math.log10(min(1e-6 * spread, free / 10)))
            end = float(f"{value + side * width:.15g}")
            if not 0 < side * (end - value) < free / 2:
                end = np.nextafter(value, side * np.inf)
            values[place + 1 if side > 0 else place] = end
        apart = np.diff(values, append=np.inf) > 0  # neighbouring floats have no room between
        return replace(self, values=values[apart], levels=np.append(levels[0], levels[apart][1:]))

    def _corners(self) -> tuple[Floats, Floats]:
        if not self.discrete:
            return self.values, self.levels
        return self.values.repeat(2), np.append(0.0, self.levels.repeat(2)[:-1])


def short_levels(levels: Floats, precision: float | Floats) -> Floats:
    """Round levels from 0 to 1 to a share of the steps beside them, and keep them increasing."""
    steps = np.round(shortened(levels, precision * room(levels)) * _STEPS)
    steps[0], steps[-1], ranks = 0, _STEPS, np.arange(levels.size)
    steps = np.minimum(np.maximum.accumulate(steps - ranks), _STEPS - ranks[-1]) + ranks
    return np.asarray(steps / _STEPS)
