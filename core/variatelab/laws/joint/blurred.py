"""The recommended joint law: normal scores with ties ranked, orders mended, and tails."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.joint.relations import Linear, Order
from variatelab.laws.joint.scores import Marginal, NormalScores, keeps_zeros, noise_factor
from variatelab.laws.law import Law
from variatelab.laws.univariate.scaled import Scaled

_RIDGE = 1e-3  # for columns with nearly the same ranks
_EDGE = 1e-12  # keeps a level off the jumps at the ends of its stretch


class Blurred(NormalScores):
    """As `NormalScores`, with three changes.

    Tied values are ranked by what the other columns predict, so a count that moves to the next
    one has the partners for it. Two values in the wrong order change places, since with many
    ordered columns hardly any fresh draw keeps them all. And a column that has one of the
    `marginals` takes its values from that law.
    """

    def __init__(
        self,
        observations: Floats,
        bandwidth: float,
        lower: Floats,
        upper: Floats,
        integer: np.ndarray,
        orders: Sequence[Order],
        derived: Sequence[Linear],
        marginals: Sequence[Law | None],
    ) -> None:
        super().__init__(observations, bandwidth, lower, upper, integer, orders, derived)
        self.marginals = marginals
        predicted = _predicted(np.array([each.middle_scores() for each in self._marginals]))
        self._marginals = [
            _Ranked(column, guide, law)
            for column, guide, law in zip(observations.T, predicted, marginals, strict=True)
        ]
        self._factor = noise_factor(self._marginals, bandwidth)
        worked_out = {rule.column for rule in derived}
        steps = [law.factor if isinstance(law, Scaled) else 0 for law in marginals]
        kinds = list(zip(integer, steps, strict=True))
        self._swappable = [
            order
            for order in orders
            if kinds[order.small] == kinds[order.large]
            and worked_out.isdisjoint([order.small, order.large])
        ]

    def _mend(self, points: Floats) -> None:
        ends = np.array([each.ends for each in self._marginals])
        rows = np.arange(len(points))
        for _ in range(points.shape[1]):  # as many passes as a bubble sort can need
            columns, swapped = points[rows].T.copy(), np.zeros(rows.size, bool)
            for order in self._swappable:
                small, large = columns[order.small], columns[order.large]
                wrong = np.flatnonzero(small > large)
                fits = (large[wrong] >= ends[order.small, 0]) & (
                    small[wrong] <= ends[order.large, 1]
                )
                wrong = wrong[fits]
                small[wrong], large[wrong], swapped[wrong] = large[wrong], small[wrong], True
            points[rows] = columns.T
            if not (rows := rows[swapped]).size:
                return


class _Ranked(Marginal):
    """A column in which each row has a rank of its own. Among ties, it follows `guide`."""

    chasm_times = 2.0  # with 1, a column in ten has a false one, which spoils its dependence

    def __init__(self, column: Floats, guide: Floats, law: Law | None) -> None:
        super().__init__(column)
        ranks = np.empty(column.size)
        ranks[np.lexsort((guide, column))] = np.arange(column.size)
        self._starts, self._widths = (ranks - self._first) / self._sizes, 1 / self._sizes
        self._law = law
        if law is not None:
            self.ends = law.support()
            # Two stretches part in the middle of the gap between them, but zeros own only 0.
            before, after = self._ordered[self._cuts[1:-1] - 1], self._ordered[self._cuts[1:-1]]
            borders = (before + after) / 2
            self._zeros = (column == 0) & keeps_zeros(column)
            if self._zeros.any():
                borders[0] = 0
            levels = np.concatenate([[0], law.cdf(borders), [1]])
            stretch = np.searchsorted(self._cuts, self._first)
            self._below, self._shares = levels[stretch], np.diff(levels)[stretch]

    def values(self, rows: np.ndarray, scores: Floats) -> Floats:
        if self._law is None:
            return super().values(rows, scores)
        within = special.ndtr(scores).clip(_EDGE, 1 - _EDGE)
        values = self._law.ppf(self._below.take(rows) + within * self._shares.take(rows))
        values[self._zeros.take(rows)] = 0
        return values


def _predicted(scores: Floats) -> Floats:
    """Return each row of scores as a linear regression on the others predicts it."""
    centred = scores - scores.mean(axis=1, keepdims=True)
    scatter = np.einsum("in,jn->ij", centred, centred) / scores.shape[1]
    precision = np.linalg.inv(scatter + _RIDGE * np.eye(len(scores)))
    slopes = np.eye(len(scores)) - precision / np.diag(precision)[:, None]
    return np.asarray(np.einsum("ij,jn->in", slopes, centred))
