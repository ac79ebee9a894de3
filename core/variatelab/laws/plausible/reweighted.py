"""Any law of one variable, behind a monotone map of its levels."""

import math
from functools import cached_property

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law, Wrapper

_END_LEVELS = np.geomspace(1e-14, 0.01, 80)  # where an open tail's quantiles change fastest
_GAUSS = (1 - 1 / math.sqrt(3)) / 2, (1 + 1 / math.sqrt(3)) / 2  # exact for straight pieces


class Cells:
    """A law's probability, cut at the levels `edges`. Many reweighted laws can share one."""

    def __init__(self, law: Law, edges: Floats) -> None:
        self.law, self.edges = law, edges

    def weighted(self, weights: Floats) -> "Reweighted":
        law = Reweighted(self.law, self.edges, weights)
        law._cells = self
        return law

    @cached_property
    def moments(self) -> tuple[tuple[float, float], float, Floats, Floats]:
        """The law's own moments, its median, and each cell's two moments about that."""
        law, marks = self.law, self.law.landmarks()
        at_marks = law.cdf(marks)
        cuts = [self.edges, at_marks, at_marks - law.pmf(marks), _END_LEVELS, 1 - _END_LEVELS]
        cuts_in_order = np.unique(np.concatenate(cuts).clip(0, 1))
        starts, widths = cuts_in_order[:-1], np.diff(cuts_in_order)
        centre = float(law.ppf(np.array([0.5]))[0])
        nodes = [(starts + part * widths).clip(1e-16, 1 - 2e-16) for part in _GAUSS]
        values = np.array([law.ppf(levels) - centre for levels in nodes])
        cell = np.searchsorted(self.edges, starts, "right") - 1
        first, second = (
            np.bincount(cell, widths * np.mean(values**power, axis=0)) / np.diff(self.edges)
            for power in (1, 2)
        )
        return law.moments(), centre, first, second


class Reweighted(Wrapper):
    """Give the probability between each two of the levels `edges` a share as large as its weight.

    Bounds, point masses and the shape of the tail all stay as they were.

    Examples
    --------
    >>> from variatelab.laws.univariate.piecewise_linear import PiecewiseLinear
    >>> even = PiecewiseLinear(np.array([0.0, 2.0]))
    >>> Reweighted(even, np.array([0, 0.5, 1]), np.array([3.0, 1.0])).ppf(np.array([0.75])).tolist()
    [1.0]
    """

    def __init__(self, law: Law, edges: Floats, weights: Floats) -> None:
        super().__init__(law)
        self.edges, self.weights = edges, weights
        self._cells, self._shares = Cells(law, edges), weights / weights.sum()
        self._levels = np.concatenate([[0], np.cumsum(self._shares)[:-1].clip(max=1), [1]])

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(np.interp(self.law.cdf(x), self.edges, self._levels))

    def sf(self, x: Floats) -> Floats:
        above = np.append(0, np.cumsum(self._shares[::-1])).clip(max=1)
        return np.asarray(np.interp(self.law.sf(x), 1 - self.edges[::-1], above))

    def ppf(self, u: Floats) -> Floats:
        levels = np.interp(u, self._levels, self.edges)
        inside = levels.clip(2.0**-53, 1 - 2.0**-53)  # rounding must not reach an infinite end
        return self.law.ppf(np.where((u == 0) | (u == 1), u, inside))

    def pdf(self, x: Floats) -> Floats:
        cell = np.searchsorted(self.edges[1:-1], self.law.cdf(x), "right")
        return np.asarray(self.law.pdf(x) * (self._shares / np.diff(self.edges))[cell])

    def pmf(self, x: Floats) -> Floats:
        through = self.law.cdf(x)
        before = np.interp(through - self.law.pmf(x), self.edges, self._levels)
        return np.asarray(np.interp(through, self.edges, self._levels) - before)

    def point_masses(self) -> tuple[Floats, Floats]:
        values = self.law.point_masses()[0]
        return values, self.pmf(values)

    def moments(self) -> tuple[float, float]:
        (mean, variance), centre, first, second = self._cells.moments
        if not math.isfinite(mean):
            return mean, variance
        shift = float(self._shares @ first)
        if math.isfinite(variance):
            variance = max(float(self._shares @ second) - shift**2, 0)
        return centre + shift, variance

    def support(self) -> tuple[float, float]:
        return self.law.support()

    def landmarks(self) -> Floats:
        return np.union1d(self.law.landmarks(), self.law.ppf(self.edges[1:-1]))
