"""The numbers behind scatterplots: shared axes, marginal bars, and thinning."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from variatelab.analysis.plot_data.window import Window, window_for
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats
from variatelab.models.joint import Labels

_BARS = 28


@dataclass(frozen=True, eq=False)
class Axis:
    """One column's window, with the data's share in each bar across it."""

    window: Window
    edges: Floats
    shares: Floats

    def shares_of(self, values: Floats) -> Floats:
        return np.asarray(np.histogram(values, self.edges)[0] / values.size)


def axis_for(column: Floats, used: Floats, corners: Floats, *, whole: bool, log: bool) -> Axis:
    """Frame a column, and any outline's corners beyond it. The bars count the `used` values."""
    ordered = np.sort(column)
    window = window_for(ordered, whole=whole, log=bool(log and ordered[0] >= 0))
    if not window.log:
        beyond = corners[(corners < ordered[0]) | (corners > ordered[-1])]
        low, high = beyond.min(initial=window.low), beyond.max(initial=window.high)
        margin = 0.03 * (high - low)
        window = replace(window, low=low - margin, high=high + margin)
    edges = window.grid(_BARS + 1)
    if not window.log and is_whole(ordered):  # or the bars would comb
        width = np.ceil(edges[1] - edges[0])
        edges = np.arange(np.floor(window.low) - 0.5, window.high + width, width)
    return Axis(window, edges, np.histogram(used, edges)[0] / used.size)


def apart(labels: Labels, coded: Floats) -> tuple[Floats, np.ndarray | None]:
    """Return the numbers of coded rows, and the name of each row's class if there are classes."""
    places = [place for place, each in enumerate(labels) if each]
    if not places:
        return coded, None
    combinations, of_row = np.unique(coded[:, places].astype(int), axis=0, return_inverse=True)
    names = [
        ", ".join(str(labels[place][code]) for place, code in zip(places, codes, strict=True))
        for codes in combinations
    ]
    return np.delete(coded, places, axis=1), np.array(names, dtype=object)[of_row]


def in_view(points: Floats, axes: Sequence[Axis]) -> np.ndarray:
    held = [axis.window.holds(column) for axis, column in zip(axes, points.T, strict=False)]
    return np.asarray(np.all(held, axis=0))


def some_rows(size: int, most: int) -> np.ndarray:
    """Return up to `most` row numbers: a random choice, but the same every time."""
    if size <= most:
        return np.arange(size)
    return np.sort(np.random.default_rng(0).choice(size, most, replace=False))


def ring(corners: Floats, *, curved: bool) -> Floats:
    """Return a closed path. On a log axis straight edges bend, and need points between."""
    closed = np.vstack([corners, corners[:1]])
    if not curved:
        return closed
    near_an_end = np.geomspace(1e-6, 0.5, 24)
    parts = np.concatenate([[0], near_an_end, 1 - near_an_end[::-1]])[:, None, None]
    path = (closed[:-1] + parts * np.diff(closed, axis=0)).swapaxes(0, 1).reshape(-1, 2)
    return np.vstack([path, corners[:1]])
