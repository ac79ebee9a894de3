"""The histogram's bins, which a pilot fixes before the rest of a run is seen."""

import math
from dataclasses import dataclass

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.resolution import recording_step
from variatelab.base.validation import Floats

_FEWEST_BINS = 25  # the paper's
_MOST_BINS = 20_000  # so that one far value cannot fill the memory
_FEWEST_FLOATS = 8  # in a bin, or its edges would run together far from 0
_MOST_STEPS = 20  # in a bin: with more, one step more or less hardly changes its height
_BEYOND = np.cumsum(np.geomspace(1, 1e18, 400))  # bin widths past the last auxiliary edge


def half_width(spread: float, quartile_range: float, size: int, whole_range: float) -> float:
    """Return h, by Silverman's rule with twice his divisor. It is halved once for few bins."""
    h = 0.9 * min(spread, quartile_range / 2.68 or spread) * size ** (-1 / 5)
    return float(h / 2 if whole_range / (2 * h) < _FEWEST_BINS else h)


@dataclass(frozen=True, eq=False)
class Bins:
    """Open on the left and closed on the right. `edges` are the paper's finite ones.

    Its two endless bins are counted in ever wider pieces, so that the far tails are not lost.
    """

    edges: Floats
    width: float
    step: float  # of rounded values, if the bins were fitted to it
    widened: bool
    published: bool

    @property
    def all_edges(self) -> Floats:
        beyond = self.width * _BEYOND
        return np.concatenate([self.edges[0] - beyond[::-1], self.edges, self.edges[-1] + beyond])

    @property
    def finite(self) -> slice:
        """Where the paper's finite bins are, among counts."""
        return slice(_BEYOND.size + 1, _BEYOND.size + self.edges.size)

    def count(self, values: Floats) -> np.ndarray:
        edges = self.all_edges
        return np.bincount(np.searchsorted(edges, values), minlength=edges.size + 1)


def bins_for(pilot: Floats, masses: Floats, *, published: bool) -> Bins:
    """`masses` are values that would only distort the width."""
    low, span = float(pilot.min()), float(np.ptp(pilot))
    if not span:
        raise DataError(
            f"The first {pilot.size:,} values are all {low:g}, so they give no scale for a "
            "density. If they are a warm-up, drop them."
        )
    rest = pilot[~np.isin(pilot, masses)]
    rest = rest if rest.size > 1 and np.ptp(rest) else pilot
    first, third = np.quantile(rest, [0.25, 0.75])
    natural = 2 * half_width(float(rest.std(ddof=1)), third - first, rest.size, span)
    width = max(natural, span / _MOST_BINS, _FEWEST_FLOATS * np.spacing(np.abs(pilot).max()))
    widened, step = width > natural, 0.0 if published else recording_step(np.sort(pilot))
    if (
        step > width / _MOST_STEPS
    ):  # each bin must hold as many recorded values, or the heights would comb
        width, low = step * max(round(width / step), 1), low + step / 2
    else:
        step = 0.0
    main = math.ceil(span / width)
    auxiliary = max(math.ceil(main / 2), 2 if step else 1)
    return Bins(
        low + width * np.arange(1 - auxiliary, main + auxiliary), width, step, widened, published
    )
