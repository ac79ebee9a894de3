"""Polygons in the plane. A polygon is an array of its corners, counter-clockwise."""

import numpy as np
import scipy

from variatelab.base.validation import Floats

_EPSILON = float(np.finfo(float).eps)


def convex_hull(points: Floats) -> Floats:
    """Return the hull's corners from the leftmost. Points on a line give its two ends.

    Examples
    --------
    >>> convex_hull(np.array([[1.0, 1], [0, 0], [0, 4], [4, 0]])).tolist()
    [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]]
    """
    # Qhull's tolerances suit only axes of one size.
    spans = np.ptp(points, axis=0)
    try:
        scaled = (points - np.median(points[:1000], axis=0)) / np.where(spans > 0, spans, 1)
        corners = points[scipy.spatial.ConvexHull(scaled).vertices]
    except scipy.spatial.QhullError:
        return np.unique(points[np.lexsort(points.T[::-1])[[0, -1]]], axis=0)
    return np.roll(corners, -np.lexsort(corners.T[::-1])[0], axis=0)


def rectangle(one: Floats, opposite: Floats) -> Floats:
    (left, bottom), (right, top) = np.minimum(one, opposite), np.maximum(one, opposite)
    return np.array([[left, bottom], [right, bottom], [right, top], [left, top]])


class Boundary:
    """A convex polygon as a floor and a ceiling over x, exact at corners and on level edges."""

    def __init__(self, corners: Floats) -> None:
        self._floor, self._ceiling = _underside(corners), -_underside(-corners)[:, ::-1].copy()
        self.left, self.right = float(corners[:, 0].min()), float(corners[:, 0].max())

    def between(self, x: Floats) -> tuple[Floats, Floats]:
        """Return the lowest and highest y at each x."""
        low = np.interp(x, self._floor[0], self._floor[1])
        return low, np.maximum(np.interp(x, self._ceiling[0], self._ceiling[1]), low)

    def over(self, left: Floats, right: Floats) -> tuple[Floats, Floats]:
        """For each span of x, return the ends of the y that some x in it has, and that all have."""
        lows, highs = self.between(np.array([left, right]))
        bottom = self._floor[0, self._floor[1].argmin()].clip(left, right)
        top = self._ceiling[0, self._ceiling[1].argmax()].clip(left, right)
        reached = self.between(bottom)[0], self.between(top)[1]
        return np.array(reached), np.array([lows.max(axis=0), highs.min(axis=0)])


def rounding_slack(values: Floats) -> float:
    """Return how far rounding alone can move a number that is computed from these."""
    return 16 * _EPSILON * float(np.abs(values).max())


def within(corners: Floats, points: Floats) -> np.ndarray:
    """Tell which points lie in a convex polygon, or on its edge."""
    boundary, (x, y) = Boundary(corners), points.T
    across, up = (rounding_slack(side) + 1e-12 * np.ptp(side) for side in corners.T)
    # On a steep edge, the rounding of x moves y by far more than its own.
    lows, highs = np.stack([boundary.between(x + shift) for shift in (-across, 0, across)], axis=1)
    level = (y >= lows.min(axis=0) - up) & (y <= highs.max(axis=0) + up)
    return np.asarray(level & (x >= boundary.left - across) & (x <= boundary.right + across))


def enclosed(loop: Floats, points: Floats) -> np.ndarray:
    """Tell which points any closed loop encloses, by the crossings of a ray from each."""
    inside = np.zeros(len(points), dtype=bool)
    near = np.flatnonzero(((points >= loop.min(axis=0)) & (points <= loop.max(axis=0))).all(axis=1))
    near = near[np.argsort(points[near, 1])]
    x, y = points[near].T
    for (x1, y1), (x2, y2) in zip(loop, np.roll(loop, -1, axis=0), strict=True):
        if y1 != y2:
            band = slice(*np.searchsorted(y, sorted((y1, y2))))
            inside[near[band]] ^= x[band] < x1 + (y[band] - y1) / (y2 - y1) * (x2 - x1)
    return inside


def clipped(corners: Floats, lower: Floats, upper: Floats) -> Floats:
    """Cut a convex polygon to a box, as in Sutherland and Hodgman (1974). Nothing may be left."""
    for axis in (0, 1):
        for bound, sign in ((lower[axis], 1), (upper[axis], -1)):
            depths = sign * (corners[:, axis] - bound)
            kept = list(corners[depths >= 0])
            for i in np.flatnonzero((depths < 0) != np.roll(depths < 0, 1)):
                part = depths[i] / (depths[i] - depths[i - 1])
                kept.append(corners[i] + part * (corners[i - 1] - corners[i]))
                kept[-1][axis] = bound
            if not kept:
                return np.empty((0, 2))
            corners = convex_hull(np.array(kept))
    return corners


def _underside(corners: Floats) -> Floats:
    """Return the x and the y of the corners from the lowest leftmost to the lowest rightmost."""
    x, y = corners.T
    first, last = np.lexsort((y, x))[0], np.lexsort((y, -x))[0]
    return np.roll(corners, -first, axis=0)[: (last - first) % len(x) + 1].T.copy()
