"""Whether arrivals come faster at some times of day."""

import numpy as np
import pandas as pd
from scipy import special

from variatelab.checks import Floats
from variatelab.diagnostics.finding import Finding
from variatelab.wording import number

_LEVEL = 0.005
_LEAST_EXPECTED = 5
_DAY = 24


def by_time_of_day(timestamps: pd.Series) -> tuple[Floats, Floats, Floats] | None:
    """Return the edges of periods of the day, and each one's arrivals and hours under watch.

    The first and last arrivals only mark the watch. There is no answer for plain dates, or
    for too few arrivals to fill two periods.
    """
    clock = timestamps.dropna().dt.tz_localize(None).drop_duplicates().sort_values()
    if len(clock) < 4 * _LEAST_EXPECTED or clock.dt.time.nunique() == 1:
        return None
    hours = ((clock - clock.iloc[0].normalize()) / pd.Timedelta(hours=1)).to_numpy(float)
    for width in (1, 2, 3, 4, 6):
        edges = np.arange(0.0, _DAY + 1, width)
        days, rest = np.divmod(hours[[0, -1], None], _DAY)
        until = days * width + np.clip(rest - edges[:-1], 0, width)
        watched = until[1] - until[0]
        arrivals = np.histogram(hours[1:-1] % _DAY, edges)[0].astype(float)
        usable = watched * arrivals.sum() / watched.sum() >= _LEAST_EXPECTED
        if usable.sum() >= 2 and watched[usable].sum() >= 0.8 * watched.sum():
            return edges, arrivals * usable, watched * usable
    return None


def arrival_findings(timestamps: pd.Series) -> list[Finding]:
    if (periods := by_time_of_day(timestamps)) is None:
        return []
    edges, arrivals, watched = periods
    seen = np.flatnonzero(watched)
    rates, mean = arrivals[seen] / watched[seen], arrivals.sum() / watched.sum()
    statistic = np.sum((rates - mean) ** 2 * watched[seen] / mean)
    if special.chdtrc(seen.size - 1, statistic) >= _LEVEL:
        return []

    def period(index: np.intp) -> str:
        start, stop = edges[seen[index] : seen[index] + 2]
        return f"{number(rates[index], 2)} an hour from {start:02.0f}:00 to {stop:02.0f}:00"

    return [
        Finding(
            "arrival_rate",
            "warning" if rates.max() > 1.2 * mean or rates.min() < 0.8 * mean else "note",
            "The arrival rate changes over the day",
            f"Arrivals average {period(rates.argmax())}, but {period(rates.argmin())}.",
            "One generator of the times between arrivals has no rush hour, so it understates "
            "the queues at the peak.",
            "Give your simulation a schedule of rates by hour, or model the busy period alone.",
        )
    ]
