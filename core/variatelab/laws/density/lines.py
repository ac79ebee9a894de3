"""A curve that is made of straight lines on the transformed scale: a hat or a squeeze."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.density.transforms import Transform


@dataclass(frozen=True, eq=False)
class Lines:
    """Line j rules from edges[j] to edges[j + 1], and has the height y[j] at at[j]."""

    transform: Transform
    edges: Floats
    at: Floats
    y: Floats
    b: Floats

    @cached_property
    def before(self) -> Floats:
        """The signed area from each line's own point back to its start."""
        return self.transform.area(self.y, self.b, self.edges[:-1] - self.at)

    @cached_property
    def areas(self) -> Floats:
        after = self.transform.area(self.y, self.b, self.edges[1:] - self.at)
        with np.errstate(invalid="ignore"):
            return np.where(np.isnan(after - self.before), np.inf, np.abs(after - self.before))

    @cached_property
    def area(self) -> float:
        return float(self.areas.sum())

    def piece(self, x: Floats) -> np.ndarray:
        return np.searchsorted(self.edges[1:-1], x, "right")

    def log_on(self, piece: np.ndarray, x: Floats) -> Floats:
        return self.transform.to_log(self.y[piece] + self.b[piece] * (x - self.at[piece]))

    def log(self, x: Floats) -> Floats:
        """Return the log of the curve's height, which is 0 beyond its edges."""
        if not self.at.size:
            return np.full(x.shape, -np.inf)
        inside = (x >= self.edges[0]) & (x <= self.edges[-1])
        return np.where(inside, self.log_on(self.piece(x), x), -np.inf)

    def quantiles(self, u: Floats) -> Floats:
        """Invert the curve's own CDF."""
        stops = np.cumsum(self.areas)
        piece = np.searchsorted(stops[:-1], u * stops[-1])
        signed = u * stops[-1] - (stops - self.areas - self.before)[piece]
        first, second = self.transform.constants(self.y, self.b, np.ones(1))
        with np.errstate(all="ignore"):  # at the very ends
            x = self.at[piece] + self.transform.offset(signed, first[piece], second[piece])
        return np.asarray(np.fmin(np.fmax(x, self.edges[piece]), self.edges[piece + 1]))
