"""A density that is known at evenly spaced nodes, and interpolated between them."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from variatelab.base.validation import Floats


@dataclass(frozen=True, eq=False)
class Curve:
    """Lagrange's cubic through the four nearest nodes, and a line in the two outer intervals.

    It is `beyond` past the outer nodes, except that it runs on as that line to a finite `lower` or
    `upper`, where the density is known to end. A cubic can dip below 0.

    Examples
    --------
    >>> Curve(np.arange(4.0), np.arange(4.0) ** 3)(np.array([0.5, 1.5, 9])).tolist()
    [0.5, 3.375, 0.0]
    """

    nodes: Floats
    heights: Floats
    lower: float = -math.inf
    upper: float = math.inf
    beyond: Callable[[Floats], Floats] = np.zeros_like

    def __call__(self, x: Floats) -> Floats:
        nodes, y, last = self.nodes, self.heights, self.nodes.size - 1
        first_x = self.lower if math.isfinite(self.lower) else nodes[0]
        last_x = self.upper if math.isfinite(self.upper) else nodes[-1]
        inside = (x >= first_x) & (x <= last_x)
        if not last:
            return np.where(inside, y[0], self.beyond(x))
        place = (np.where(inside, x, nodes[0]) - nodes[0]) * (last / (nodes[-1] - nodes[0]))
        i = place.astype(int).clip(0, last - 1)
        t, (a, b, c, d) = place - i, (y.take(i + k, mode="clip") for k in (-1, 0, 1, 2))
        bend = t * (t - 1) * ((2 - t) * (a - 2 * b + c) + (1 + t) * (b - 2 * c + d)) / 6
        cubic = b + t * (c - b) + np.where((i > 0) & (i < last - 1), bend, 0)
        return np.where(inside, cubic, self.beyond(x))
