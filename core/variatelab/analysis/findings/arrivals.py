"""When arrivals come: their closures, and their rate over the open hours of the day."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from variatelab.analysis.findings.finding import Finding
from variatelab.base.validation import Floats
from variatelab.base.wording import count, number
from variatelab.data.logs.breaks import Closures, find_closures
from variatelab.data.offer import Offer

Periods = tuple[Floats, Floats, Floats]

_SHUFFLES = 199  # none may be as uneven as the data: a level of 0.5%
_MOST_SHUFFLED = 20_000  # arrivals, so that the shuffles stay quick
_LEAST_EXPECTED = 5  # arrivals in a period, as for any chi-square cell
_USABLE = 0.8  # of the watch must lie in such periods, or they are made wider
_NOTABLE = 0.2  # a rate this far from the mean is a warning
_LEAST_WATCHED = 0.1  # of the most watched period; less is a stray's minute before opening
_DAY = 24


@dataclass(frozen=True, eq=False)
class Watch:
    """The arrivals, in hours from the first midnight, and the closures between them."""

    hours: Floats
    closures: Closures

    @classmethod
    def of(cls, timestamps: pd.Series) -> Self:
        clock = timestamps.dropna().dt.tz_localize(None).sort_values()
        hours = (clock - clock.dt.normalize().min()) / pd.Timedelta(hours=1)
        return cls(hours.to_numpy(float), find_closures(clock))

    @cached_property
    def open_gaps(self) -> Floats:
        return np.asarray(np.diff(self.hours)[~self.closures.across])

    @cached_property
    def periods(self) -> Periods | None:
        """The edges of periods of the day, and each one's arrivals and hours under watch.

        There are none for plain dates, or for too few arrivals to fill two periods.
        """
        if self.open_gaps.size < 4 * _LEAST_EXPECTED or np.ptp(self.hours % _DAY) < 1e-6:
            return None
        is_open = ~self.closures.across
        # Each arrival goes with the gap that follows it. Where times are cut to the minute, that
        # gives every minute's arrivals their minute.
        starts, ends = self.hours[:-1][is_open], self.hours[1:][is_open]
        for width in (1, 2, 3, 4, 6):
            edges = np.arange(0.0, _DAY + 1, width)
            watched = _time_until(ends, edges) - _time_until(starts, edges)
            arrivals = np.histogram(starts % _DAY, edges)[0].astype(float)
            if not watched.sum() > 0:
                return None
            usable = watched * arrivals.sum() / watched.sum() >= _LEAST_EXPECTED
            usable &= watched >= _LEAST_WATCHED * watched.max()
            if usable.sum() >= 2 and watched[usable].sum() >= _USABLE * watched.sum():
                return edges, arrivals * usable, watched * usable
        return None


def _time_until(hours: Floats, edges: Floats) -> Floats:
    """Add up, for each period of the day, the time that it has had before each of `hours`."""
    days, rest = np.divmod(hours, _DAY)
    period, within = np.divmod(rest, edges[1])
    ended_in = np.bincount(period.astype(int), minlength=edges.size - 1)
    passed = hours.size - np.cumsum(ended_in)
    partly = np.bincount(period.astype(int), within, minlength=edges.size - 1)
    return np.asarray(edges[1] * (days.sum() + passed) + partly)


def _is_uneven(watch: Watch, edges: Floats, watched: Floats) -> bool:
    """Compare with the same gaps in other orders: bursts alone can look like a rush hour."""
    across, seen, rng = watch.closures.across, watched > 0, np.random.default_rng(0)
    # The open time runs on without the closures, which are put back to find the time of day.
    open_time = np.append(0, np.cumsum(np.where(across, 0, np.diff(watch.hours))))
    reopened = np.append(0, np.flatnonzero(across) + 1)
    openings, shifts = open_time[reopened], (watch.hours - open_time)[reopened]
    thinning = 1 + open_time.size // _MOST_SHUFFLED
    kept = np.append(True, ~across)  # a closing and the next opening are one moment of open time
    gaps = np.diff(open_time[kept][::thinning])

    def unevenness(times: Floats) -> float:
        hours = times + shifts[np.searchsorted(openings, times, "right") - 1]
        periods = ((hours + 1e-6) % _DAY // edges[1]).astype(int)  # allow for the sum's rounding
        arrivals = np.bincount(periods, minlength=edges.size)[:-1][seen]
        expected = watched[seen] * max(int(arrivals.sum()), 1) / watched.sum()
        return float(np.sum((arrivals - expected) ** 2 / expected))

    # Each day's watch starts with an arrival. That is one too many for random arrivals, and just
    # right for regular ones, so the hours must be uneven both with it and without.
    times = open_time[kept][::thinning][:-1]
    observed = min(unevenness(times), unevenness(times[~np.isin(times, openings)]))
    shuffled = (np.cumsum(rng.permutation(gaps))[:-1] for _ in range(_SHUFFLES))
    return all(unevenness(each) < observed for each in shuffled)


def closure_finding(watch: Watch, size: int) -> Finding | None:
    """Name the closures, unless their gaps are already gone from the `size` values."""
    if not watch.closures or size <= watch.open_gaps.size:
        return None
    hours, amount = float(watch.open_gaps.sum()), int(watch.closures.across.sum())
    found = f"{count(amount, 'gap lies', 'gaps lie')} across closures: {watch.closures.words}."
    if hours > 0:
        found += f" While it is open, arrivals average {_rate(watch.open_gaps.size / hours)}."
    return Finding(
        "breaks",
        "warning",
        "Some gaps are breaks, not times between arrivals",
        found,
        "A model that keeps them closes at random, and its arrivals are far too few.",
        "Leave them out, and give your simulation the opening hours.",
        offers=(Offer("Leave out the breaks", {"skip_breaks": True}),),
    )


def rate_finding(watch: Watch) -> Finding | None:
    if watch.periods is None:
        return None
    edges, arrivals, watched = watch.periods
    if not _is_uneven(watch, edges, watched):
        return None
    seen = np.flatnonzero(watched)
    rates, mean = arrivals[seen] / watched[seen], arrivals.sum() / watched.sum()

    def period(index: np.intp) -> str:
        start, stop = edges[seen[index] : seen[index] + 2]
        return f"{_rate(rates[index])} from {start:02.0f}:00 to {stop:02.0f}:00"

    return Finding(
        "arrival_rate",
        "warning" if np.abs(rates - mean).max() > _NOTABLE * mean else "note",
        "The arrival rate changes over the day",
        f"Arrivals average {period(rates.argmax())}, but {period(rates.argmin())}.",
        "One model of the times between arrivals has no rush hour, so it can understate "
        "the queues at the peak.",
        "Model the arrivals over time, which also gives a schedule of rates by hour.",
    )


def _rate(an_hour: float) -> str:
    return f"{number(an_hour, 2)} an hour"
