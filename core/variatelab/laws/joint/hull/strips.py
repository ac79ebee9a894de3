"""Proposing observations near an x in constant time, for Gaussian weights."""

import numpy as np

from variatelab.base.resolution import tally
from variatelab.base.validation import Floats

_CELLS_PER_WIDTH = 4
_SLOTS = 512
_MOST_CELLS = 16_384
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
        self._origin, self._per_unit = ordered[0], _CELLS_PER_WIDTH / width
        homes = self._cell_of(ordered)
        occupied, counts = tally(homes)
        near = np.unique(occupied[:, None] + np.arange(-8, 9))  # within two widths of any data
        if near.size > _MOST_CELLS:
            near = np.sort(occupied[np.argsort(-counts, kind="stable")[:_MOST_CELLS]])
        self._cells = near

        edges = np.searchsorted(homes, near[:, None] + _EDGES)
        sizes = np.diff(edges, axis=1)
        masses = sizes * np.exp(-0.5 * _NEAREST**2)
        units = np.maximum(masses.sum(axis=1, keepdims=True), 0.01) / (_SLOTS - _STRIPS)
        slots = np.ceil(masses / units).astype(np.intp)
        ceilings = slots * units / np.maximum(sizes, 1)

        # One more row, with no slot in use, serves every x that has no cell.
        def padded(table: np.ndarray, filler: float) -> np.ndarray:
            return np.pad(table, ((0, 1), (0, 1)), constant_values=filler)

        slots = padded(slots, 0)
        slots[:, -1] = _SLOTS - slots.sum(axis=1)
        self._strip_of_slot = np.repeat(np.arange(slots.size, dtype=np.int32), slots.ravel())
        self._starts = padded(edges[:, :-1], 0).ravel()
        self._sizes = padded(sizes, 0).ravel().astype(float)
        self._ceilings = padded(ceilings, 1e300).ravel()

    def tables(self, x: Floats) -> np.ndarray:
        """Return where the slots for each of the sorted x begin."""
        cells, counts = tally(self._cell_of(x))
        rows = np.searchsorted(self._cells, cells)
        rows[self._cells.take(rows, mode="clip") != cells] = self._cells.size
        return (rows * _SLOTS).repeat(counts.astype(np.intp))

    def propose(self, tables: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, Floats]:
        """Return places in the sorted data, and the weight that each must exceed."""
        position = rng.random(tables.size)
        position *= _SLOTS
        slot = position.astype(np.intp)
        position -= slot
        slot += tables
        strip = self._strip_of_slot.take(slot).astype(np.intp)
        position *= self._sizes.take(strip)
        hurdles = rng.random(tables.size)
        hurdles *= self._ceilings.take(strip)
        return self._starts.take(strip) + position.astype(np.intp), hurdles

    def _cell_of(self, x: Floats) -> Floats:
        return np.asarray(np.floor((x - self._origin) * self._per_unit))
