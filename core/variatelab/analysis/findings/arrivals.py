"""Whether arrivals come faster at some times of day."""

import numpy as np
import pandas as pd

from variatelab.analysis.findings.finding import Finding
from variatelab.base.validation import Floats
from variatelab.base.wording import number

Periods = tuple[Floats, Floats, Floats]

_SHUFFLES = 199  # none may be as uneven as the data: a level of 0.5%
_MOST_SHUFFLED = 20_000  # arrivals, so that the shuffles stay quick
_LEAST_EXPECTED = 5  # arrivals in a period, as for any chi-square cell
_USABLE = 0.8  # of the watch must lie in such periods, or they are made wider
_NOTABLE = 0.2  # a rate this far from the mean is a warning
_DAY = 24


def by_time_of_day(timestamps: pd.Series) -> Periods | None:
    """Return the edges of periods of the day, and each one's arrivals and hours under watch.

    The first and last arrivals only mark the watch. There is no answer for plain dates, or
    for too few arrivals to fill two periods.
    """
    return _periods(_hours(timestamps))


def _hours(timestamps: pd.Series) -> Floats:
    """The hours from the first midnight to each distinct arrival."""
    clock = timestamps.dropna().dt.tz_localize(None).drop_duplicates().sort_values()
    if clock.empty:
        return np.empty(0)
    return np.asarray((clock - clock.min().normalize()) / pd.Timedelta(hours=1), dtype=float)


def _periods(hours: Floats) -> Periods | None:
    if hours.size < 4 * _LEAST_EXPECTED or np.ptp(hours % _DAY) < 1e-6:
        return None
    for width in (1, 2, 3, 4, 6):
        edges = np.arange(0.0, _DAY + 1, width)
        days, rest = np.divmod(hours[[0, -1], None], _DAY)
        until = days * width + np.clip(rest - edges[:-1], 0, width)
        watched = until[1] - until[0]
        arrivals = np.histogram(hours[1:-1] % _DAY, edges)[0].astype(float)
        usable = watched * arrivals.sum() / watched.sum() >= _LEAST_EXPECTED
        if usable.sum() >= 2 and watched[usable].sum() >= _USABLE * watched.sum():
            return edges, arrivals * usable, watched * usable
    return None


def _is_uneven(hours: Floats, edges: Floats, watched: Floats) -> bool:
    """Compare with the same gaps in other orders: bursts alone can look like a rush hour."""
    hours = hours[:: 1 + hours.size // _MOST_SHUFFLED]
    gaps, seen, rng = np.diff(hours), watched > 0, np.random.default_rng(0)

    def unevenness(order: Floats) -> float:
        periods = ((hours[0] + np.cumsum(order)[:-1]) % _DAY // edges[1]).astype(int)
        arrivals = np.bincount(periods, minlength=edges.size)[:-1][seen]
        expected = watched[seen] * max(int(arrivals.sum()), 1) / watched.sum()
        return float(np.sum((arrivals - expected) ** 2 / expected))

    observed = unevenness(gaps)
    return all(unevenness(rng.permutation(gaps)) < observed for _ in range(_SHUFFLES))


def arrival_findings(timestamps: pd.Series) -> list[Finding]:
    hours = _hours(timestamps)
    if (periods := _periods(hours)) is None or not _is_uneven(hours, periods[0], periods[2]):
        return []
    edges, arrivals, watched = periods
    seen = np.flatnonzero(watched)
    rates, mean = arrivals[seen] / watched[seen], arrivals.sum() / watched.sum()

    def period(index: np.intp) -> str:
        start, stop = edges[seen[index] : seen[index] + 2]
        return f"{number(rates[index], 2)} an hour from {start:02.0f}:00 to {stop:02.0f}:00"

    return [
        Finding(
            "arrival_rate",
            "warning" if np.abs(rates - mean).max() > _NOTABLE * mean else "note",
            "The arrival rate changes over the day",
            f"Arrivals average {period(rates.argmax())}, but {period(rates.argmin())}.",
            "One generator of the times between arrivals has no rush hour, so it can understate "
            "the queues at the peak.",
            "Give your simulation a schedule of rates by hour, or model the busy period alone.",
        )
    ]
