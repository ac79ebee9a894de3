"""A law's CDF and density, framed for a picture of the inverse transform."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from variatelab.base.validation import Floats
from variatelab.randomness.inverse import DiscreteTable

_BARS = 36
_FRAMED = 0.002, 0.995  # levels: the upper tail is usually the longer


@dataclass(frozen=True, eq=False)
class Scene:
    """The CDF's `levels` at `x`, and the density or the probabilities at `places`."""

    low: float
    high: float
    x: Floats
    levels: Floats
    places: Floats
    heights: Floats
    discrete: bool

    def bars(self, variates: Floats, total: int) -> tuple[Floats, Floats]:
        """Return the path around a histogram that reaches the law's height at `total` variates."""
        if self.discrete:
            half = 0.35 * np.diff(self.places).min(initial=(self.high - self.low) / 4)
            lefts, rights = self.places - half, self.places + half
            heights = np.equal.outer(self.places, variates).sum(axis=1) / total
        else:
            counts, edges = np.histogram(variates, _BARS, (self.x[1], self.x[-2]))
            lefts, rights, heights = edges[:-1], edges[1:], counts / total / np.diff(edges)
        x = np.column_stack([lefts, lefts, rights, rights]).ravel()
        return x, np.column_stack([0 * heights, heights, heights, 0 * heights]).ravel()


def scene_for(law: Any, u: float) -> Scene:
    """Frame nearly all of a law, and the variate for `u` if that is finite."""
    ends = np.asarray(law.ppf([*_FRAMED, u]), dtype=float)
    first, last = ends[np.isfinite(ends)].min(), ends[np.isfinite(ends)].max()
    # A finite end that is near is shown too.
    start, stop = np.asarray(law.ppf([0.0, 1.0]), dtype=float)
    reach = (last - first) / 4
    first, last = start if first - start <= reach else first, stop if stop - last <= reach else last
    discrete = isinstance(law, DiscreteTable)
    margin = (0.15 if discrete else 0.04) * (last - first) or 1.0
    low, high = first - margin, last + margin
    if discrete:
        places = law.values[(law.values >= first) & (law.values <= last)]
        inner = np.column_stack([np.nextafter(places, -np.inf), places]).ravel()
        heights = law.pmf(places)
    else:
        knots = np.asarray(law.ppf(np.linspace(0.001, 0.999, 400)), dtype=float)
        edges = np.linspace(first, last, 300)
        inner = np.union1d(edges, knots.clip(first, last))
        inner = np.union1d(inner, np.nextafter(inner, -np.inf))  # so that a jump is upright
        # Averages over narrow cells, which also show point masses and an infinite density.
        places, heights = (edges[1:] + edges[:-1]) / 2, np.diff(law.cdf(edges)) / np.diff(edges)
    x = np.concatenate([[low], inner, [high]])
    return Scene(low, high, x, np.asarray(law.cdf(x)), places, heights, discrete)
