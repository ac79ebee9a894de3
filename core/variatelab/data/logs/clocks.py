"""Clocks that run on from row to row: times of day, and a simulator's clock."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

MINUTE, HOUR, DAY = 60, 3_600, 86_400

_MOST_STEPS_BACK = 1 / 3  # In shuffled rows, half of the steps go back.
_SURE = 3  # Standard deviations.
_LASTING = 3  # Rows on each side of a step back that tell a fresh start from one late entry.
_USUAL_DISORDER, _BEYOND_DISORDER = 0.98, 3  # A fresh start is 3 times this quantile of the falls.
_LATEST_ENTRY = HOUR  # A row may be written this late, and so follow rows from after midnight.


def runs_forward(clock: np.ndarray) -> bool:
    """Say whether the rows are in the order of the clock, but for a few."""
    steps = np.diff(clock)
    back, forward = np.count_nonzero(steps < 0), np.count_nonzero(steps > 0)
    return bool(back <= _MOST_STEPS_BACK * (back + forward))


def rises(clock: np.ndarray) -> bool:
    """Say whether the values go up from row to row too steadily for chance, as a clock's do."""
    steps = np.diff(clock[~np.isnan(clock)])
    back, forward = np.count_nonzero(steps < 0), np.count_nonzero(steps > 0)
    # Shuffled rows step back half of the time, with a variance of n / 12.
    is_beyond_chance = (forward - back) / 2 > _SURE * np.sqrt((back + forward + 2) / 12)
    is_mostly = back <= _MOST_STEPS_BACK * (back + forward) and 2 * forward > len(steps)
    return bool(is_beyond_chance and is_mostly)


def restarts(clock: np.ndarray) -> np.ndarray:
    """Say at which steps a running clock starts again, as opposed to a row that is out of order.

    After a fresh start the clock stays below where it was, and the fall is far larger than those
    of the rows that are merely out of order.

    Examples
    --------
    >>> np.flatnonzero(restarts(np.array([1, 4, 3, 7, 8, 9, 0, 2, 5]))).tolist()
    [5]
    """
    falls = -np.diff(clock)
    if not (falls > 0).any() or not runs_forward(clock):
        return np.zeros(len(falls), bool)
    windows = sliding_window_view(np.pad(clock, _LASTING - 1, mode="edge"), 2 * _LASTING)
    lasting = np.zeros(len(falls), bool)
    around = windows[falls > 0]
    before, after = around[:, :_LASTING], around[:, _LASTING:]
    lasting[falls > 0] = (after < before).all(axis=1) & (after[:, 0] < before.min(axis=1))
    disorder = np.quantile(falls[~lasting], _USUAL_DISORDER, method="lower")
    return np.asarray(lasting & (falls > _BEYOND_DISORDER * disorder))


def run_on(seconds: np.ndarray) -> np.ndarray:
    """Return the day of each time of day, from 0, if the rows are in order or in reverse order.

    Examples
    --------
    >>> run_on(HOUR * np.array([22, 23, 1, 2])).tolist()
    [0, 0, 1, 1]
    """
    for direction in (1, -1):
        clock = seconds[::direction]
        if len(clock) and runs_forward(clock):
            steps = np.diff(clock)
            midnights = (steps < -DAY / 2).astype(int) - (steps > DAY - _LATEST_ENTRY)
            days = np.append(0, np.cumsum(midnights))
            days += np.append(0, np.cumsum(restarts(clock + DAY * days)))
            return np.asarray(days - days.min())[::direction]
    return np.zeros(len(seconds), int)


def difference(later: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    """Subtract two readings of a clock, and keep only the digits that a float holds of them.

    Examples
    --------
    >>> difference(np.array([480.3]), np.array([480.1])).tolist()
    [0.2]
    """
    sizes = np.abs(np.append(later, earlier))
    largest = sizes.max(where=np.isfinite(sizes), initial=1e-200)
    decimals = np.finfo(float).precision - 1 - int(np.ceil(np.log10(largest)))
    return np.asarray(np.round(later - earlier, max(decimals, 0)))


def clock_text(seconds: float) -> str:
    """Write a time of day or a length of time.

    Examples
    --------
    >>> clock_text(27_631)
    '7:40:31'
    """
    minutes, second = divmod(int(abs(seconds)), MINUTE)
    return f"{'-' if seconds < 0 else ''}{minutes // 60}:{minutes % 60:02}:{second:02}"
