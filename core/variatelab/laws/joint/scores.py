"""A narrow kernel on the scale of normal scores, on which the recommended joint law builds."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.joint.kernel import correlated_noise
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.joint.limits import in_bounds, round_whole
from variatelab.laws.joint.relations import Linear, Order

_TRIES = 50  # to obey the rules; after that the point is the observed row, which does


def keeps_zeros(column: Floats) -> bool:
    """Tell whether a column's zeros are a state of their own, such as no claim or no wait."""
    return bool(column.min() == 0 and np.count_nonzero(column == 0) > 1)


def chasms(distinct: Floats, size: int, times: float = 1) -> np.ndarray:
    """Return the places of the sorted values that follow a gap between clusters.

    Such a gap is wider than so many `times` the log₂ n + 1 gaps on either side together, which
    one smooth density seldom gives.

    Examples
    --------
    >>> chasms(np.append(np.arange(10.0), np.arange(20, 30)), 20).tolist()
    [10]
    """
    k = math.ceil(math.log2(size)) + 1
    places = np.arange(k + 1, distinct.size - k)
    before, after = distinct[places - 1], distinct[places]
    beside = np.maximum(before - distinct[places - 1 - k], distinct[places + k] - after)
    return np.asarray(places[after - before > times * beside])


class Marginal:
    """One column's ranks, and the way back from a level to a value.

    Zeros, and the values between two chasms, are stretches that are ranked alone and never left.
    """

    chasm_times = 1.0

    def __init__(self, column: Floats) -> None:
        distinct, place, counts = np.unique(column, return_inverse=True, return_counts=True)
        below = np.append(0, np.cumsum(counts))
        gaps = chasms(distinct, column.size, self.chasm_times)
        cuts = np.union1d(gaps, [0, int(keeps_zeros(column)), len(counts)])
        stretch = np.searchsorted(cuts, place, "right") - 1
        self._first, self._sizes = below[cuts][stretch], np.diff(below[cuts])[stretch]
        # Tied values share one block of the ranks.
        self._starts = (below[place] - self._first) / self._sizes
        self._widths = counts[place] / self._sizes
        self._ordered, self._cuts = distinct.repeat(counts), below[cuts]
        self.ends = float(distinct[0]), float(distinct[-1])

    def middle_scores(self) -> Floats:
        return np.asarray(special.ndtri(self._starts + self._widths / 2))

    def scores(self, rows: np.ndarray, rng: np.random.Generator) -> Floats:
        levels = self._starts.take(rows) + rng.random(rows.size) * self._widths.take(rows)
        return np.asarray(special.ndtri(levels))

    def values(self, rows: np.ndarray, scores: Floats) -> Floats:
        # Each value sits in the middle of its share of the ranks, which keeps the mean. Plain
        # ELK halves the weight of the largest, and so loses much of a long tail.
        sizes = self._sizes.take(rows)
        position = (special.ndtr(scores) * sizes - 0.5).clip(0, sizes - 1)
        whole = position.astype(np.intp)
        index = whole + self._first.take(rows)
        left, right = self._ordered.take(index), self._ordered.take(index + 1, mode="clip")
        return np.asarray(np.minimum(left + (position - whole) * (right - left), right))


def noise_factor(marginals: Sequence[Marginal], bandwidth: float) -> Floats:
    """Return the Cholesky factor of noise that is correlated as the scores are."""
    scores = np.array([marginal.middle_scores() for marginal in marginals])
    scores -= scores.mean(axis=1, keepdims=True)
    # The ridge serves columns with the same ranks, and those with one value besides 0.
    scatter = np.einsum("in,jn->ij", scores, scores)
    scatter += np.diag(1e-6 * np.diag(scatter) + 1e-12)
    spreads = np.sqrt(np.diag(scatter))
    return np.asarray(bandwidth * np.linalg.cholesky(scatter / np.outer(spreads, spreads)))


class NormalScores(JointLaw):
    """Pick a row, blur its normal scores, and map each back through its column's quantiles.

    The blurred scores are exactly standard normal, so no marginal is widened. A point that
    breaks one of the data's rules is drawn again from the same row.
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
    ) -> None:
        self.observations, self.bandwidth, self.integer = observations, bandwidth, integer
        self.lower, self.upper, self.orders, self.derived = lower, upper, orders, derived
        columns = observations.T
        self._derived_with_zeros = [r.column for r in derived if keeps_zeros(columns[r.column])]
        self._marginals = [Marginal(column) for column in columns]
        self._factor = noise_factor(self._marginals, bandwidth)
        self._shrink = 1 / math.sqrt(1 + bandwidth**2)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        rows = rng.integers(len(self.observations), size=size)
        points = self._near(rows, rng)
        waiting = np.flatnonzero(~self._obey(points, rows))
        for _ in range(_TRIES):
            if not waiting.size:
                break
            points[waiting] = again = self._near(rows[waiting], rng)
            waiting = waiting[~self._obey(again, rows[waiting])]
        points[waiting] = self.observations[rows[waiting]]
        return points

    def _near(self, rows: np.ndarray, rng: np.random.Generator) -> Floats:
        columns = correlated_noise(self._factor, rows.size, rng)
        for values, marginal in zip(columns, self._marginals, strict=True):
            values[:] = marginal.values(rows, (marginal.scores(rows, rng) + values) * self._shrink)
        points = round_whole(columns.T, self.integer, self.lower, self.upper)
        if self.orders:
            self._mend(points)
        for rule in self.derived:
            own = self.observations[rows]
            points[:, rule.column] = own[:, rule.column] + ((points - own) * rule.slopes).sum(1)
            if self.integer[rule.column]:
                points[:, rule.column] = np.floor(points[:, rule.column] + 0.5)
        return points

    def _mend(self, points: Floats) -> None:
        """Put points in order, in place. Here they are left to be drawn again."""

    def _obey(self, points: Floats, rows: np.ndarray) -> np.ndarray:
        good = np.ones(len(points), dtype=bool)
        for order in self.orders:
            good &= order.holds(points)
        for column in self._derived_with_zeros:
            good &= (self.observations[rows, column] != 0) | (points[:, column] == 0)
        return good & in_bounds(points, self.lower, self.upper) if self.derived else good
