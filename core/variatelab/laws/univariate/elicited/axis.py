"""A change of scale that moves any bounds out to infinity."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from variatelab.base.validation import Floats


@dataclass(frozen=True)
class Axis:
    """It gives each value between the bounds a place on the whole line.

    Normal places make the values normal with no bound, and lognormal with one. With two bounds,
    standard normal places make them uniform, and other normal places give shapes like a beta's.
    """

    lower: float
    upper: float

    @property
    def bounds(self) -> int:
        return math.isfinite(self.lower) + math.isfinite(self.upper)

    def places(self, x: Floats) -> Floats:
        """Return the places of values that lie strictly between the bounds."""
        above, below = x - self.lower, self.upper - x
        if self.bounds == 2:
            nearer = np.minimum(above, below) / (self.upper - self.lower)
            return np.asarray(np.copysign(ndtri(nearer), above - below))
        if self.bounds == 1:
            return np.log(above) if math.isfinite(self.lower) else -np.log(below)
        return x

    def values(self, y: Floats) -> Floats:
        if self.bounds == 2:
            inside = (self.upper - self.lower) * ndtr(-np.abs(y))
            return np.where(y < 0, self.lower + inside, self.upper - inside)
        if self.bounds == 1:
            return self.lower + np.exp(y) if math.isfinite(self.lower) else self.upper - np.exp(-y)
        return y

    def log_stretch(self, y: Floats) -> Floats:
        """Return the logarithm of the slope of `values`."""
        if self.bounds == 2:
            return math.log((self.upper - self.lower) / math.sqrt(2 * math.pi)) - y**2 / 2
        if self.bounds == 1:
            return y if math.isfinite(self.lower) else -y
        return np.zeros_like(y)
