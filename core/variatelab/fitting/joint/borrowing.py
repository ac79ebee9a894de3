"""More rows for a class that has too few to show its own spread.

A row of another class is moved from that class's mean to the rare one's. A column that is never
negative is moved by a factor, which keeps its zeros and its sign; any other is shifted. So the
rare class keeps its own level, and takes its spread and its dependence from the rest.
"""

from collections.abc import Callable, Sequence

import numpy as np

from variatelab.base.validation import Floats
from variatelab.fitting.joint.problem import JointProblem
from variatelab.laws.joint.limits import in_bounds

_FEWEST_ALONE = 8  # rows; with fewer, a standard deviation is often wrong by a third or more
_LENT = 20  # rows: enough for a shape, and few enough that the class's own still count
_SPARE = 10  # times as many are tried, since some will be impossible
_SURELY_CONSTANT = 3  # equal values, which are then no coincidence
_FEW_VALUES = 20  # a column with no more than these, each seen twice or so, has no others
_HEAP = 3  # observations at the end of a column, which may then be a limit


def fewest_alone(columns: int) -> int:
    """Return the number of rows from which a class needs no others."""
    return max(_FEWEST_ALONE, columns + 2)


class Lender:
    """The rows that can be lent, and the rules that a row must still obey once it is moved."""

    def __init__(
        self,
        problem: JointProblem,
        members: Sequence[np.ndarray],
        allowed: Callable[[Floats], np.ndarray] | None = None,
    ) -> None:
        self._problem, self._allowed = problem, allowed
        points = problem.points
        self._wanted = max(_LENT, 2 * points.shape[1])
        self._scaled = points.min(axis=0) >= 0
        self._values = [np.unique(column.ordered, return_counts=True) for column in problem.each]

        # The best lenders vary in the most columns, and are not rare themselves.
        merits = [
            (np.count_nonzero(np.ptp(points[rows], axis=0)), len(rows) >= _FEWEST_ALONE)
            for rows in members
        ]
        best = max(merits)
        lenders = [points[rows] for rows, it in zip(members, merits, strict=True) if it == best]
        deviations = np.vstack([self._relative(rows) for rows in lenders])
        tried = _SPARE * self._wanted if best[0] else 0
        self._deviations = np.random.default_rng(0).permutation(deviations)[:tried]

    def rows_for(self, own: Floats) -> Floats:
        """Return rows about the mean of `own`. There are none if no class shows any spread."""
        deviations = self._deviations[self._possible(self._moved(self._deviations, own))]
        if not len(deviations):
            return own[:0]
        # Centred again, so that the luck of these few does not move the class's mean.
        lent = self._moved(self._relative(deviations[: self._wanted]), own)
        return np.asarray(lent[self._possible(lent)])

    def _relative(self, rows: Floats) -> Floats:
        means = rows.mean(axis=0)
        ratios = np.divide(rows, means, out=np.ones_like(rows), where=self._scaled & (means > 0))
        return np.asarray(np.where(self._scaled, ratios, rows - means))

    def _moved(self, deviations: Floats, own: Floats) -> Floats:
        centre = own.mean(axis=0)
        moved = centre + deviations
        np.multiply(centre, deviations, out=moved, where=self._scaled)
        for place, (distinct, counts) in enumerate(self._values):
            values = moved[:, place]
            if len(own) >= _SURELY_CONSTANT and not np.ptp(own[:, place]):
                values[:] = own[0, place]
            elif self._problem.whole[place] or distinct.size <= min(_FEW_VALUES, counts.sum() / 2):
                values[:] = distinct[np.searchsorted((distinct[1:] + distinct[:-1]) / 2, values)]
            else:
                ends = np.where(counts[[0, -1]] >= _HEAP, distinct[[0, -1]], [-np.inf, np.inf])
                values[:] = values.clip(*ends)
        for rule in self._problem.relations:
            moved[:, rule.column] = centre[rule.column] + (moved - centre) @ rule.slopes
        return np.asarray(moved)

    def _possible(self, rows: Floats) -> np.ndarray:
        good = in_bounds(rows, *self._problem.bounds)
        for order in self._problem.orders:
            good &= order.holds(rows)
        return good & self._allowed(rows) if self._allowed else good
