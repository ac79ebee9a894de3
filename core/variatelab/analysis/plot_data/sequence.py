"""Points for plots of values in their recorded order."""

import numpy as np

from variatelab.analysis.plot_data.scatter import some_rows
from variatelab.base.validation import Floats

MOST_POINTS = 2000
_STRETCHES = 20


def shown_positions(size: int, always: np.ndarray | None = None) -> np.ndarray:
    """Return all positions, or a fixed random choice, so that no cycle is hidden or invented."""
    chosen = some_rows(size, MOST_POINTS)
    return chosen if always is None else np.union1d(chosen, always[:MOST_POINTS])


def running_median(values: Floats) -> tuple[Floats, Floats]:
    """Return the middle of each stretch of the series, counted from 1, and its median."""
    stretches = np.array_split(values, int(np.clip(values.size // 10, 1, _STRETCHES)))
    sizes = np.array([stretch.size for stretch in stretches])
    return np.cumsum(sizes) - (sizes - 1) / 2, np.array([np.median(each) for each in stretches])


def chance_correlation(size: int) -> float:
    """Return the size that one autocorrelation of independent values exceeds 1 time in 20."""
    return float(1.96 / np.sqrt(size))


def ranges(values: Floats, most: int = 500) -> tuple[Floats, Floats, Floats, Floats]:
    """Return the middle of each of many short stretches, with its least, mean and largest value."""
    starts = np.arange(0, values.size, max(values.size // most, 1))
    sizes = np.diff(starts, append=values.size)
    low, total, high = (f.reduceat(values, starts) for f in (np.minimum, np.add, np.maximum))
    return starts + (sizes + 1) / 2, low, total / sizes, high
