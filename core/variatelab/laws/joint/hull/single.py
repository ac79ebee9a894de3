"""The law of one convex hull."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from variatelab.base.blocks import BLOCK
from variatelab.base.resolution import stable_order
from variatelab.base.validation import Floats
from variatelab.laws.joint.hull.geometry import Boundary, convex_hull, rounding_slack
from variatelab.laws.joint.hull.interior import Interior
from variatelab.laws.joint.hull.law import Inversion, Steps
from variatelab.laws.joint.hull.strips import Strips
from variatelab.laws.joint.hull.weights import WEIGHTS
from variatelab.laws.univariate.guide import Guide
from variatelab.laws.univariate.piecewise_linear import PiecewiseLinear

_REACH = 10  # widths; a Gaussian weight beyond is under 2e-22
_ROOM = 2**17  # weights that are worked on at once
_NEARBY_BLOCK = 8 * BLOCK  # so that the one point in a hundred that needs its slice has company
_RETRIES = 2  # before a slice is worked out; each try settles four points in five
# Tries for each point that still waits, round by round. The few left over are inverted exactly.
_NEARBY_TRIES, _THIN_TRIES, _ANY_TRIES = (4, 16), (8, 64), (1, 1, 2, 4, 16, 64, 512, 4096)


class Slices(NamedTuple):
    """Upright cuts through the hull. Each selects the points from `start` to `stop`, by y."""

    x: Floats
    low: Floats
    high: Floats
    start: np.ndarray
    stop: np.ndarray
    rates: Floats

    def only(self, rows: np.ndarray | slice) -> "Slices":
        return Slices(*(part[rows] for part in self))


class Hull(Inversion):
    """Draw x from its piecewise-linear CDF, then y from a weighted one across the hull.

    The method is from Kaczynski et al. (2012). `outline` replaces the hull by a convex polygon
    that holds the points. `draw` and `transform` give one law by different routes.

    Examples
    --------
    >>> square = Hull(np.array([[0.0, 0], [0, 2], [2, 0], [2, 2]]), None, "published", 1.0)
    >>> square.transform(np.array([[0.5, 0.5]])).round(9).tolist()
    [[1.0, 1.0]]
    """

    def __init__(
        self, observations: Floats, outline: Floats | None, weights: str, smoothing: float
    ) -> None:
        self.observations, self.outline = observations, outline
        self.weights, self.smoothing = weights, float(smoothing)
        self._corners = convex_hull(observations if outline is None else outline)
        self._boundary = Boundary(self._corners)
        by_x = stable_order(observations[:, 0])
        self._x, y = observations.take(by_x, axis=0).T.copy()
        by_y = stable_order(y)
        self._y = y.take(by_y)
        self._x_by_y, self._rank_by_x = self._x.take(by_y), np.empty_like(by_y)
        self._rank_by_x[by_y] = np.arange(by_y.size)
        self._weighing = WEIGHTS[weights](self._x_by_y, smoothing)
        if math.isfinite(self._weighing.width):
            self.block = _NEARBY_BLOCK
        self._slack = rounding_slack(self._corners[:, 1])

        left, right = self._boundary.left, self._boundary.right
        before = [left] if left < self._x[0] else []
        after = [right] if right > self._x[-1] else []
        knots = np.concatenate([before, self._x.clip(left, right), after])
        self._knots = knots if knots.size > 1 else knots.repeat(2)
        self._marginal = PiecewiseLinear(self._knots)

    def outlines(self) -> list[Floats]:
        return [self._corners]

    def transform(self, u: Floats) -> Floats:
        points, order = np.empty_like(u), np.argsort(u[:, 0])
        for first in range(0, len(u), BLOCK):
            rows = order[first : first + BLOCK]
            slices = self._slices(u[rows, 0])
            points[rows, 0], points[rows, 1] = slices.x, self._invert(slices, u[rows, 1])
        return points

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        # The conditional law is a mixture over knots, so a knot can be picked by rejection with
        # no sum over the data.
        if math.isfinite(self._weighing.width):
            return self._draw_nearby(size, rng)
        slices = self._slices(np.sort(rng.random(size)))  # sorted, so that every search is fast
        knots = self._pick_knots(slices, np.full(size, -1), rng)
        y = self._beside(slices, knots, rng.random(size), rng)
        return np.column_stack([slices.x, y]).take(rng.permutation(size), axis=0)

    def explain(self, u1: float, u2: float) -> Steps:
        cut = self._slices(np.array([u1]))
        x, chosen = float(cut.x[0]), slice(cut.start[0], cut.stop[0])
        across = np.concatenate([[x], self._x_by_y[chosen], [x]])
        places = np.arange(across.size)
        weights = self._knot_weights(cut, places)
        weights /= weights.sum()
        levels = np.cumsum(weights) - weights * (1 - places / places[-1])
        knots = np.column_stack([across, self._heights(cut, places)])
        y = float(self._invert(cut, np.array([u2]))[0])
        hull = self.observations, self._corners, self._knots
        return Steps(*hull, u1, u2, knots, weights, levels, x, y)

    def _draw_nearby(self, size: int, rng: np.random.Generator) -> Floats:
        """Draw with Gaussian weights, for which few points need their exact slice."""
        points, undecided = np.empty((size, 2)), []
        for first in range(0, size, BLOCK):
            u1, sides, along = rng.random((3, min(BLOCK, size - first)))
            x = self._marginal.ppf(u1)
            tables = self._strips.tables(x)
            ranks = self._ranks_nearby(x, tables, rng)
            y, decided = self._interior.place(tables, ranks, sides, along)
            points[first : first + BLOCK, 0], points[first : first + BLOCK, 1] = x, y
            rows = np.flatnonzero(~decided)
            undecided.append((first + rows, u1[rows], ranks[rows], sides[rows]))

        rows, u1, ranks, sides = map(np.concatenate, zip(*undecided, strict=True))
        order = np.argsort(u1)
        slices, ranks = self._slices(u1[order]), ranks[order]
        selected = (ranks >= slices.start) & (ranks < slices.stop)
        knots = self._pick_knots(slices, np.where(selected, ranks - slices.start + 1, -1), rng)
        points[rows[order], 1] = self._beside(slices, knots, sides[order], rng)
        return points

    def _ranks_nearby(self, x: Floats, tables: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Return the rank in y of an observation picked by its weight, or -1 if none was."""
        places, accepted = self._strips.propose(x, tables, rng)
        waiting = np.flatnonzero(~accepted)
        for _ in range(_RETRIES):
            places[waiting], accepted = self._strips.propose(x[waiting], tables[waiting], rng)
            waiting = waiting.compress(~accepted)
        ranks = self._rank_by_x.take(places)
        ranks[waiting] = -1
        return ranks

    def _pick_knots(
        self, slices: Slices, knots: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Fill in the knots that are -1, by rejection. A few may stay so."""
        waiting = np.flatnonzero(knots < 0)
        for propose, tries in self._rounds(slices):
            if not waiting.size:
                break
            rows = waiting.repeat(min(tries, _ROOM // waiting.size + 1))
            proposed, accepted = propose(rows, rng)
            hits = np.flatnonzero(accepted)  # faster than a mask, whose branches are random
            knots[rows.take(hits)] = proposed.take(hits)
            waiting = waiting.compress(knots.take(waiting) < 0)
        return knots

    def _beside(
        self, slices: Slices, knots: np.ndarray, sides: Floats, rng: np.random.Generator
    ) -> Floats:
        """Return a y in the gap below or above each knot. A slice with no knot is inverted."""
        gaps = knots - (sides * (slices.stop - slices.start + 1) < knots)
        bottom, top = self._heights(slices, gaps), self._heights(slices, gaps + 1)
        y = bottom + rng.random(knots.size) * (top - bottom)
        if (waiting := np.flatnonzero(knots < 0)).size:
            y[waiting] = self._invert(slices.only(waiting), rng.random(waiting.size))
        return y

    def _slices(self, u1: Floats) -> Slices:
        x = self._marginal.ppf(u1)
        low, high = self._boundary.between(x)
        # With the slack, rounding does not decide about a point that is level with an end.
        slack = -self._slack if self._weighing.strict else self._slack
        search = self._guide if u1.size > self._y.size / 4 + 1000 else self._y.searchsorted
        start = search(low - slack, "left")
        stop = np.maximum(search(high + slack, "right"), start)
        return Slices(x, low, high, start, stop, self._weighing.rates(x, start, stop))

    def _heights(self, slices: Slices, knots: np.ndarray) -> Floats:
        """Return the y of a knot of each slice: 0 is its lower end, and 1 its first point."""
        places = slices.start + knots - 1
        heights: Floats = self._y.take(places, mode="clip")
        np.minimum(np.maximum(heights, slices.low, out=heights), slices.high, out=heights)
        np.copyto(heights, slices.high, where=places >= slices.stop)
        np.copyto(heights, slices.low, where=knots <= 0)
        return heights

    def _knot_weights(self, slices: Slices, knots: np.ndarray) -> Floats:
        places = slices.start + knots - 1
        distances = (self._x_by_y.take(places, mode="clip") - slices.x) * slices.rates
        inner = (knots > 0) & (places < slices.stop)
        return np.where(inner, self._weighing.raw(distances), self._weighing.ends)

    def _rounds(
        self, slices: Slices
    ) -> Iterator[tuple[Callable[..., tuple[np.ndarray, np.ndarray]], int]]:
        """Yield ways to propose knots, each with its number of tries for a point."""
        if math.isfinite(self._weighing.width):
            nearby = partial(self._propose_nearby, slices, self._strips.tables(slices.x))
            yield from ((nearby, tries) for tries in _NEARBY_TRIES)
            schedule: tuple[int, ...] = _THIN_TRIES  # for slices too thin to hit from a strip
        else:
            schedule = _ANY_TRIES
        yield from ((partial(self._propose_any, slices), tries) for tries in schedule)

    @cached_property
    def _guide(self) -> Guide:
        """A faster search among the y, which pays for itself only with many slices."""
        return Guide(self._y, float(self._y[0]))

    @cached_property
    def _strips(self) -> Strips:
        return Strips(self._x, self._weighing.width)

    @cached_property
    def _interior(self) -> Interior:
        # Twice the slack of a slice, which leaves room for the rounding of the boundary itself.
        return Interior(self._y, self._boundary, self._strips.spans, 2 * self._slack)

    def _propose_nearby(
        self, slices: Slices, tables: np.ndarray, rows: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        places, accepted = self._strips.propose(slices.x.take(rows), tables.take(rows), rng)
        ranks = self._rank_by_x.take(places)
        knots = ranks - slices.start.take(rows) + 1
        return knots, accepted & (knots > 0) & (ranks < slices.stop.take(rows))

    def _propose_any(
        self, slices: Slices, rows: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        some = slices.only(rows)
        knots = (rng.random(rows.size) * (some.stop - some.start + 2)).astype(np.intp)
        return knots, self._knot_weights(some, knots) > rng.random(rows.size)

    def _invert(self, slices: Slices, u2: Floats) -> Floats:
        """Return the exact conditional quantiles. The slices are in order of x."""
        knots, into = np.empty(u2.size, dtype=np.intp), np.empty(u2.size)
        for rows, ranks in self._batches(slices):
            knots[rows], into[rows] = self._locate(slices.only(rows), ranks, u2[rows])

        # A knot gives the share knot / last of its weight to the segment below it.
        last = slices.stop - slices.start + 1
        into -= self._knot_weights(slices, knots) * knots / last
        below = ((into < 0) | (knots == last)) & (knots > 0)
        knots -= below
        mass = self._knot_weights(slices, knots) * (1 - knots / last)
        mass += self._knot_weights(slices, knots + 1) * (knots + 1) / last
        part = np.where(u2 >= 1, 1, (into / mass + below).clip(0, 1))
        bottom, top = self._heights(slices, knots), self._heights(slices, knots + 1)
        return np.where(u2 >= 1, slices.high, np.minimum(bottom + part * (top - bottom), top))

    def _batches(self, slices: Slices) -> Iterator[tuple[slice, np.ndarray]]:
        """Yield runs of slices, each with the ranks in y of the points that can matter to it."""
        reach = _REACH * self._weighing.width
        first = np.searchsorted(self._x, slices.x - reach, "left")
        stop = np.searchsorted(self._x, slices.x + reach, "right")
        row = 0
        while row < slices.x.size:
            spans = stop[row : row + _ROOM // (stop[row] - first[row] + 2) + 1] - first[row] + 2
            fitting = np.count_nonzero(spans * np.arange(1, spans.size + 1) <= _ROOM)
            rows = slice(row, row + max(int(fitting), 1))
            lowest, highest = slices.start[rows].min(), slices.stop[rows].max()
            near = self._rank_by_x[first[row] : stop[rows.stop - 1]]
            if near.size == self._x.size:
                yield rows, np.arange(lowest, highest)
            else:
                yield rows, np.sort(near[(near >= lowest) & (near < highest)])
            row = rows.stop

    def _locate(self, slices: Slices, ranks: np.ndarray, u2: Floats) -> tuple[np.ndarray, Floats]:
        """Return the knot in whose weight each u2 falls, and how much of that weight it uses."""
        distances = np.subtract.outer(slices.x, self._x_by_y[ranks])
        distances *= slices.rates[:, None]
        weights = self._weighing.raw(distances)
        weights *= (ranks >= slices.start[:, None]) & (ranks < slices.stop[:, None])
        before = np.zeros((u2.size, ranks.size + 2))  # the weight under each knot
        before[:, 1], before[:, 2:] = self._weighing.ends, weights
        np.cumsum(before, axis=1, out=before)
        target = u2 * (before[:, -1] + self._weighing.ends)
        column = np.count_nonzero(before <= target[:, None], axis=1) - 1
        rank = np.concatenate([[-1], ranks, [self._y.size]])[column]
        knots = (rank - slices.start + 1).clip(0, slices.stop - slices.start + 1)
        return knots, target - before[np.arange(u2.size), column]
