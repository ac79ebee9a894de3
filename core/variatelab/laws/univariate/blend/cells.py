"""The one score by which every candidate is judged: the product of spacings.

The data cut the line into cells, and a law scores the sum of each cell's count times the log of its
probability. Unlike a likelihood, this needs only a CDF, and a spike on one value cannot win it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from variatelab.base.resolution import ranks_within, tally, thin
from variatelab.base.validation import Floats

Scale = Callable[[Floats], Floats]

_MOST_CUTS, _EVEN_CUTS = 120, 20
NORMAL_IQR = 1.35  # in standard deviations
_THINNEST = 1e-9  # in spreads
_FAR_BOUND = 50  # spreads from the median; a bound further off says nothing about the shape


def log(x: Floats) -> Floats:
    """The logarithm, made finite at the lower bound."""
    return np.log(np.maximum(x, 1e-300))


@dataclass(frozen=True)
class Candidate:
    """A fitted law on the scale of `Cells`. It need not keep the bounds."""

    kind: str  # as in "mostly a gamma"
    parameters: float
    cdf: Callable[[Floats], Floats]


class Cells:
    """Sorted data on a standard scale, with the line cut into cells at some of the values.

    Ties are spread over `step`, and no cut falls inside a tie, so that no candidate gains
    by collapsing onto one. The cost of a score does not grow with the number of values.
    """

    def __init__(self, ordered: Floats, lower: float, upper: float, step: float) -> None:
        distinct, counts = tally(ordered)
        starts, stops = _extents(distinct, counts, lower, upper, step)
        sizes = counts.astype(int)
        offsets = np.repeat(stops - starts, sizes) * ranks_within(counts)
        untied = np.sort(np.repeat(starts, sizes) + offsets, kind="stable")
        first, median, third = np.quantile(untied, [0.25, 0.5, 0.75])
        self.unit = float(min(untied.std(ddof=1), (third - first) / NORMAL_IQR or math.inf))
        # Measuring from a near bound keeps the digits of the values that crowd against it.
        self.anchored = bool(median - lower < _FAR_BOUND * self.unit)
        self.origin = lower if self.anchored else float(median)
        self.values = (untied - self.origin) / self.unit
        self.median = float(median - self.origin) / self.unit
        self.lower, self.upper = ((end - self.origin) / self.unit for end in (lower, upper))
        self.size = ordered.size
        self.sketch = thin(self.values, 2000)  # enough for a starting point

        self.picked = _picked_ranks(self.values)
        self.largest_tie = float(counts.max()) / self.size
        # Cut at each picked value, or at both edges of its tie.
        chosen = np.unique(np.searchsorted(np.cumsum(counts), self.picked, side="right"))
        cuts = np.unique(np.concatenate([starts[chosen], stops[chosen]]))
        ranks = (np.searchsorted(untied, cuts) + np.searchsorted(untied, cuts, "right") + 1) / 2
        cuts = (cuts - self.origin) / self.unit
        # A cell too thin to measure would only add rounding noise to the score.
        keep = np.diff(cuts, prepend=self.lower) > _THINNEST * np.minimum(np.abs(cuts), 1)
        keep &= (cuts > self.lower) & (self.upper - cuts > _THINNEST)
        self.edges = np.concatenate([[self.lower], cuts[keep], [self.upper]])
        self.counts = np.diff(ranks[keep], prepend=0, append=self.size + 1)

    @property
    def most_parameters(self) -> float:
        """How many parameters the data can support: one for three values, and always two."""
        return max(2.5, min(self.size / 3, self.counts.size - 1))

    def log_probabilities(self, levels: Floats) -> Floats:
        """From rows of CDF values at the edges to each cell's log-probability, given the bounds."""
        with np.errstate(all="ignore"):
            shares = (levels[..., 1:] - levels[..., :-1]) / (levels[..., -1:] - levels[..., :1])
        return np.log(np.where(shares > 1e-300, np.minimum(shares, 1), 1e-300))

    def score(self, levels: Floats) -> Floats:
        """Return the logarithm of the product of spacings, for each row of CDF values."""
        return np.asarray(self.log_probabilities(levels) @ self.counts)


def _picked_ranks(values: Floats) -> np.ndarray:
    """All ranks, or some that are dense in both tails and leave no long stretch uncut."""
    n = values.size
    if n <= _MOST_CUTS:
        return np.arange(n)
    cosine = np.round((n - 1) * (1 - np.cos(np.linspace(0, np.pi, _MOST_CUTS - _EVEN_CUTS))) / 2)
    above = np.searchsorted(values, np.linspace(values[0], values[-1], _EVEN_CUTS)[1:-1])
    outermost = [0, 1, 2, n - 3, n - 2, n - 1]
    ranks = np.concatenate([cosine, above - 1, above, outermost])
    return np.unique(np.clip(ranks, 0, n - 1)).astype(int)


def _extents(
    distinct: Floats, counts: Floats, lower: float, upper: float, step: float
) -> tuple[Floats, Floats]:
    """The interval that each tie stands for, within the bounds. A single value stays a point."""
    gaps = np.diff(distinct, prepend=-np.inf, append=np.inf)
    # Neighbours about a step apart meet halfway, since converted units make steps uneven. The
    # limit is just off 3/5, where rounding would decide.
    halves = np.where((gaps > 0.601 * step) & (gaps < 1.75 * step), gaps, step) / 2
    tied = counts > 1
    starts, stops = distinct - tied * halves[:-1], distinct + tied * halves[1:]
    return np.maximum(starts, lower), np.minimum(stops, upper)
