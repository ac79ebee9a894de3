"""Sums of a kernel over many centres, at a cost per point that does not grow with their number.

Everything here is in units of the bandwidth. Only cells that hold a centre are stored, so
nothing is spent on the empty space before a far outlier.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from variatelab.base.validation import Floats
from variatelab.laws.univariate.kernels import CompactKernel, SmoothKernel

_TERMS = 14  # of the polynomial in each cell: enough for an error near 1e-12
_LAYER_WINDOW = 3  # cells on each side, which cover the neighbours of the parent cell


class CompactSums:
    """Exact sums of a polynomial kernel, from running sums of the centres' powers."""

    margin = 2.0

    def __init__(self, centres: Floats, kernel: CompactKernel) -> None:
        self._centres, self._density = centres, kernel.density
        # Powers are taken within cells of width 2, where they stay small and keep their digits.
        offsets = centres - 2 * np.floor(centres / 2)
        self._running = [
            np.concatenate([[0.0], np.cumsum(offsets**power)])
            for power in range(kernel.density.degree() + 2)
        ]

    def evaluate(self, points: Floats, *, cumulative: bool) -> Floats:
        """Return the sum of the kernel's CDF, or else of its density, at each point."""
        shape = self._density.integ(lbnd=-1) if cumulative else self._density
        first = np.searchsorted(self._centres, points - 1, side="right")
        last = np.searchsorted(self._centres, points + 1, side="right")
        edge = 2 * np.floor((points + 1) / 2)  # the one cell edge inside each window
        middle = np.clip(np.searchsorted(self._centres, edge), first, last)
        total = first.astype(float) if cumulative else np.zeros_like(points)
        for power in range(shape.degree() + 1):
            taylor = (shape.deriv(power) * (-1) ** power / math.factorial(power)).coef
            running = self._running[power]
            for start, stop, origin in ((first, middle, edge - 2), (middle, last, edge)):
                total += polynomial.polyval(points - origin, taylor) * (
                    running[stop] - running[start]
                )
        return total


class SmoothSums:
    """Sums of a smooth kernel, by a fast multipole method in one dimension.

    Between two cells the kernel is replaced by a polynomial in both positions, so a cell
    acts through the power sums of its centres alone. A light tail needs one layer of cells.
    A heavy one gets layers that double in width, each for centres twice as far away.
    """

    def __init__(self, centres: Floats, kernel: SmoothKernel) -> None:
        if not kernel.heavy:
            widths, window = [1], kernel.reach
        else:
            doublings = math.ceil(math.log2(kernel.reach / _LAYER_WINDOW))
            widths, window = [2**k for k in range(doublings + 1)], _LAYER_WINDOW
        self._layers = [_Layer(centres, kernel, w, window, top=w == widths[-1]) for w in widths]
        self.margin = (window + 1.0) * widths[-1]

    def evaluate(self, points: Floats, *, cumulative: bool) -> Floats:
        """Return the sum of the kernel's CDF, or else of its density, at each point."""
        total = np.zeros_like(points)
        for layer in self._layers:
            total += layer.evaluate(points, cumulative)
        return total


class _Layer:
    """The part of a sum that comes from cells of one width."""

    def __init__(
        self, centres: Floats, kernel: SmoothKernel, width: int, window: int, *, top: bool
    ) -> None:
        self._kernel, self._width, self._window, self._top = kernel, width, window, top
        cells, positions = self._locate(centres)
        starts = np.flatnonzero(np.concatenate([[True], cells[1:] != cells[:-1]]))
        # A last, empty cell stands for every cell that holds no centre.
        self._cells = np.append(cells[starts], np.inf)
        self._centres_before = np.append(starts, centres.size)
        self._power_sums = np.zeros((self._cells.size, _TERMS))
        power = np.ones_like(positions)
        for term in range(_TERMS):
            self._power_sums[:-1, term] = np.add.reduceat(power, starts)
            power *= positions

    def evaluate(self, points: Floats, cumulative: bool) -> Floats:
        cells, positions = self._locate(points)
        targets, target_of = np.unique(cells, return_inverse=True)
        offsets = np.arange(-self._window, self._window + 1)
        sources = targets[:, None] + offsets
        rows = np.searchsorted(self._cells, sources)
        counted = self._cells[rows] == sources
        if self._width > 1:  # the finer layer has the neighbours
            counted &= np.abs(offsets) > 1
        if not self._top:  # the coarser layer has all but the neighbours of the parent cell
            counted &= np.abs(sources // 2 - targets[:, None] // 2) <= 1
        sums = self._power_sums[np.where(counted, rows, -1)].reshape(targets.size, -1)
        transfer = _transfer(self._kernel, self._width, self._window, cumulative)
        coefficients = np.einsum("cs,ts->tc", sums, transfer)
        if cumulative and self._top:
            coefficients[0] += self._centres_before[rows[:, 0]]
        total: Floats = coefficients[-1].take(target_of)
        for row in coefficients[-2::-1]:
            total *= positions
            total += row.take(target_of)
        return total

    def _locate(self, points: Floats) -> tuple[Floats, Floats]:
        """Return each point's cell, and its position there from -1 to 1."""
        scaled = points / self._width
        cells = np.floor(scaled)
        return cells, 2 * (scaled - cells) - 1


@cache
def _transfer(kernel: SmoothKernel, width: int, window: int, cumulative: bool) -> Floats:
    """The matrix that turns the power sums of a window of cells into a polynomial."""
    nodes = chebyshev.chebpts1(_TERMS)
    offsets = np.arange(-window, window + 1)[:, None, None]
    distances = width * ((nodes[:, None] - nodes) / 2 - offsets)  # by offset, target, source
    values = (kernel.cdf if cumulative else kernel.pdf)(distances)
    powers = polynomial.polyvander(nodes, _TERMS - 1)
    by_target = np.linalg.solve(powers, values)
    by_both = np.linalg.solve(powers, by_target.transpose(0, 2, 1))  # offset, source, target
    return np.ascontiguousarray(by_both.reshape(-1, _TERMS).T, dtype=float)
