"""Proposing observations near an x in constant time, for Gaussian weights."""

import numpy as np

from variatelab.base.resolution import tally
from variatelab.base.validation import Floats
from variatelab.laws.joint.hull.geometry import rounding_slack

_CELLS_PER_WIDTH = 4
_SLOTS = 512
_FAR = 12  # widths; a weight further off would underflow in single precision
_MOST_CELLS = 16_384
_REACH = 2**17  # cells on either side of the median; an x beyond them has no table
# Where strips begin, in cells from the one that holds x: narrow to three widths, then wide.
_EDGES = np.array([-np.inf, -20, -16, *range(-12, 14), 17, 21, np.inf])
_NEAREST = np.maximum(np.maximum(_EDGES[:-1] - 1, -_EDGES[1:]), 0) / _CELLS_PER_WIDTH
_STRIPS = _EDGES.size  # with an empty one, for the slots that are left over


class Strips:
    """For each cell of the x axis, a table of slots that each lead to a strip of the data.

    A strip's slots cover its count times the largest weight that it can have for that cell.
    Accepting a proposal with probability weight / ceiling then picks it by its weight exactly.
    """

    def __init__(self, ordered: Floats, width: float) -> None:
        self._x, self._width = ordered, width
        self._origin, self._per_unit = ordered[ordered.size // 2], _CELLS_PER_WIDTH / width
        homes = np.floor((ordered - self._origin) * self._per_unit)
        occupied, counts = tally(homes[np.abs(homes) < _REACH])
        near = np.unique(occupied[:, None] + np.arange(-8, 9))  # within two widths of any data
        if near.size > _MOST_CELLS:
            near = np.sort(occupied[np.argsort(-counts, kind="stable")[:_MOST_CELLS]])
        # One more table, with no slot in use, serves every x that has no cell.
        self._first_cell = near[0] - 1
        self._table_of_cell = np.full(int(near[-1] - near[0]) + 3, near.size)
        self._table_of_cell[(near - self._first_cell).astype(np.intp)] = np.arange(near.size)
        ends = self._origin + np.array([near, near + 1]) / self._per_unit
        ends += rounding_slack(ends) * np.array([[-1], [1]])
        self.spans = np.column_stack([ends, ordered[[0, -1]]])  # the x that each table serves

        edges = np.searchsorted(homes, near[:, None] + _EDGES)
        sizes = np.diff(edges, axis=1)
        masses = sizes * np.exp(-0.5 * _NEAREST**2)
        units = np.maximum(masses.sum(axis=1, keepdims=True), 0.01) / (_SLOTS - _STRIPS)
        slots = np.ceil(masses / units).astype(np.intp)
        ceilings = slots * units / np.maximum(sizes, 1)

        def padded(table: np.ndarray, filler: float) -> np.ndarray:
            return np.pad(table, ((0, 1), (0, 1)), constant_values=filler)

        slots = padded(slots, 0)
        slots[:, -1] = _SLOTS - slots.sum(axis=1)
        self._strip_of_slot = np.repeat(np.arange(slots.size, dtype=np.int32), slots.ravel())
        self._starts = padded(edges[:, :-1], 0).ravel()
        self._sizes = padded(sizes, 1).ravel().astype(float)
        self._ceilings = padded(ceilings, 1e300).ravel()

    def tables(self, x: Floats) -> np.ndarray:
        """Return the number of the table for each x."""
        cells = x - self._origin
        cells *= self._per_unit
        cells -= self._first_cell
        cells.clip(0, self._table_of_cell.size - 1, out=cells)
        return np.asarray(self._table_of_cell.take(cells.astype(np.intp)))

    def propose(
        self, x: Floats, tables: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return a place in the sorted data for each x, and whether its weight accepts it."""
        # One uniform has digits enough to choose the slot, then the place, and then the hurdle.
        uniform = rng.random(x.size)
        slots = _take_whole_part(uniform, _SLOTS)
        slots += tables * _SLOTS
        strips = self._strip_of_slot.take(slots).astype(np.intp)
        places = _take_whole_part(uniform, self._sizes.take(strips))
        places += self._starts.take(strips)
        uniform *= self._ceilings.take(strips)
        distances = self._x.take(places)
        distances -= x
        distances /= self._width
        # In single precision the exponential is four times as fast, and good to seven digits.
        weights = np.square(distances.clip(-_FAR, _FAR), dtype=np.float32)
        weights *= -0.5
        return places, np.exp(weights, out=weights) > uniform


def _take_whole_part(uniform: Floats, count: Floats | int) -> np.ndarray:
    """Return a whole number below `count`, and leave a new uniform in the place of the old."""
    uniform *= count
    whole = np.floor(uniform)
    uniform -= whole
    return whole.astype(np.intp)
