"""A hull method whose points stay in the hull when some columns are rounded."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.joint.hull.geometry import Boundary, within
from variatelab.laws.joint.hull.law import Inversion, Steps

_SLACK = 1e-9  # a whole number so near an edge lies on it
_FURTHEST = 8  # whole numbers on each side at which a thin hull is searched for a whole point


class WholeInHull(Inversion):
    """Round the `integer` columns. A point that leaves its hull moves back along the other column.

    It keeps its place between the two ends of the hull's slice, so no edge gets a heap.
    """

    def __init__(self, law: Inversion, integer: np.ndarray) -> None:
        self.law, self.integer = law, integer
        self._whole_first = np.s_[:] if integer[0] else np.s_[::-1]

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        return self._rounded(self.law.draw(size, rng))

    def transform(self, u: Floats) -> Floats:
        return self._rounded(self.law.transform(u))

    def explain(self, u1: float, u2: float) -> Steps:
        return self.law.explain(u1, u2)

    def outlines(self) -> list[Floats]:
        return self.law.outlines()

    def _rounded(self, points: Floats) -> Floats:
        rounded, turn = np.where(self.integer, np.floor(points + 0.5), points), self._whole_first
        polygons = self.outlines()
        strays = np.flatnonzero(~np.any([within(each, rounded) for each in polygons], axis=0))
        for polygon in polygons:
            is_own = within(polygon, points[strays])
            own, strays = strays[is_own], strays[~is_own]
            turned = polygon[turn][:, turn]  # still counter-clockwise
            moved = _moved_in(turned, points[own][:, turn], both=bool(self.integer.all()))
            rounded[own] = moved[:, turn]
        return rounded


def _moved_in(polygon: Floats, points: Floats, *, both: bool) -> Floats:
    """Return points of the polygon with a whole x, and with `both` a whole y too, if it has any."""
    boundary = Boundary(polygon)
    first, last = np.ceil(boundary.left), np.floor(boundary.right)
    rounded = np.column_stack([np.floor(points[:, 0] + 0.5), points[:, 1]])
    if first > last:
        return rounded
    low, high = boundary.between(points[:, 0])
    place = np.divide(points[:, 1] - low, high - low, out=np.zeros_like(low), where=high > low)
    x = rounded[:, 0].clip(first, last)
    if not both:
        low, high = boundary.between(x)
        return np.column_stack([x, low + place.clip(0, 1) * (high - low)])

    # A corner is the last resort. It is whole if the data are.
    distances = np.abs(points[:, None] - polygon).sum(axis=2)
    moved = polygon[distances.argmin(axis=1)]
    for shift in sorted(range(-_FURTHEST, _FURTHEST + 1), key=abs, reverse=True):
        tried = (x + shift).clip(first, last)
        low, high = boundary.between(tried)
        least, most = np.ceil(low - _SLACK), np.floor(high + _SLACK)
        y = np.floor(points[:, 1] + 0.5).clip(least, most)
        moved[least <= most] = np.column_stack([tried, y])[least <= most]
    return np.asarray(moved)
