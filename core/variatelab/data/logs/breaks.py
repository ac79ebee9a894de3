"""Find the gaps between arrivals during which nothing could arrive, or nobody was watching.

A long gap alone is no closure, since heavy tails and quiet nights make long gaps too. There are
two kinds of evidence: the same hours are empty day after day or week after week, or a few gaps
stand apart from all the rest.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.base.wording import count, listing
from variatelab.data.logs.clocks import DAY, HOUR, MINUTE

_WEEK = 7 * DAY
_MONDAY = np.datetime64("1970-01-05")
_SHORTEST = 30 * MINUTE  # Of a closure.
_LEAST_SITTING = 5  # Gaps in an average sitting. With fewer, the long gaps are the process itself.

# The week is cut into slots: the finest of these, or that to which the timestamps are rounded.
_SLOTS = (DAY, HOUR, 30 * MINUTE, 15 * MINUTE, 10 * MINUTE)
_STRAYS = 0.02  # Closed slots are in use less than this share as often as open ones.
_LEAST_MISSED = 40  # Slots that would have been in use, had the place been open.
_LEAST_REPEATS = 3  # Of a closure, before it is taken for a rule.
_LONGER_THAN_USUAL = 1.5  # Times the median gap. A timetable's own spacing is no closure.

_LEAST_JUMP = 5  # From the longest ordinary gap to the shortest break, as a factor.
_LEVEL = 0.002  # The chance of such a jump in a tail as heavy as that of the ordinary gaps.
_TAIL = 20  # The longest ordinary gaps, which show how heavy that tail is.
_LIGHTEST_TAIL = 0.25  # Rounded gaps can be all alike, which would make any jump look certain.

SITTINGS = "gap between sittings"
_PLURALS = {
    "night": "nights",
    "weekend": "weekends",
    "daytime break": "daytime breaks",
    "longer closure": "longer closures",
    SITTINGS: "gaps between sittings",
}
_DEAD_OF_NIGHT = 3 * HOUR
_WEEKEND_NOONS = (5.5 * DAY, 6.5 * DAY)
_LONGEST_NIGHT, _LONGEST_WEEKEND = 20 * HOUR, 4 * DAY
_SHORTEST_DAY = 4 * HOUR  # A shorter stretch of arrivals is a sitting, not a working day.


@dataclass(frozen=True, eq=False)
class Closures:
    """The closures among some timestamps. It is false when there are none.

    Attributes
    ----------
    across
        For each gap between neighbouring timestamps, whether it lies across a closure.
    kinds
        How many closures there are of each kind. A stray arrival in the night splits one closure
        into two gaps.
    """

    across: np.ndarray
    kinds: dict[str, int]

    def __bool__(self) -> bool:
        return bool(self.kinds)

    @property
    def words(self) -> str:
        """The closures as a phrase, such as "19 nights and 3 weekends"."""
        kinds = [kind for kind in _PLURALS if kind in self.kinds]
        return listing([count(self.kinds[kind], kind, _PLURALS[kind]) for kind in kinds])


def find_closures(timestamps: ArrayLike) -> Closures:
    """Find the nights, weekends and gaps between sittings among sorted timestamps.

    Examples
    --------
    >>> times = pd.date_range("2025-03-03", "2025-03-15", freq="7min")
    >>> find_closures(times[(times.hour // 8 == 1) & (times.day_of_week < 5)]).words
    '8 nights and 1 weekend'
    """
    moments = pd.DatetimeIndex(pd.Index(np.asarray(timestamps)))
    stamps = moments.tz_localize(None).to_numpy("datetime64[us]")
    times = (stamps - _MONDAY) / np.timedelta64(1, "s")
    gaps = np.diff(times)
    if len(gaps) < _LEAST_SITTING or gaps.max() < _SHORTEST:
        return Closures(np.zeros(len(gaps), bool), {})
    closed_time, is_stray = _closed_time(times)
    regular = np.diff(closed_time) >= _SHORTEST
    regular &= gaps > _LONGER_THAN_USUAL * np.median(gaps[gaps > 0])
    if _LEAST_SITTING * regular.sum() > len(gaps):
        regular[:] = False
    across = regular | _stand_apart(np.where(regular, 0, gaps))
    if not across.any():
        return Closures(across, {})
    breaks = np.flatnonzero(across)
    is_split = is_stray[breaks[1:]] & (times[breaks[1:]] - times[breaks[:-1] + 1] < _SHORTEST)
    first, last = breaks[np.append(True, ~is_split)], breaks[np.append(~is_split, True)]
    starts, ends = times[first], times[last + 1]
    sittings = np.append(starts, times[-1]) - np.append(times[0], ends)
    has_days = bool(np.median(sittings) >= _SHORTEST_DAY)
    spans = zip(starts, ends, strict=True)
    kinds = [_kind(start, end) for start, end in spans]
    if not has_days and ("daytime break" not in kinds or not regular.any()):
        kinds = [SITTINGS] * len(kinds)
    return Closures(across, dict(Counter(kinds)))


def closed_days(first: np.datetime64, counts: np.ndarray) -> np.ndarray:
    """Say which of the days from `first` are closed, given each one's arrivals.

    An empty day is closed if chance would hardly leave it, its run of empty days, or its day of
    the week empty. Among few arrivals a day, it is merely a quiet one.
    """
    empty = counts == 0
    # Judged by the share of days with one arrival, which is less bold than Poisson's law.
    rate = min(counts.mean(), -np.log(max(np.mean(counts[~empty] == 1), 1 / counts.sum())))
    evidence = np.log(counts.size / _LEVEL)
    runs = np.cumsum(~empty)
    closed = empty & (np.bincount(runs, empty)[runs] * rate > evidence)
    weekdays = (np.arange(counts.size) + (first - _MONDAY).astype(int)) % (_WEEK // DAY)
    days, used = np.bincount(weekdays), np.bincount(weekdays, ~empty)
    is_never_open = (used <= _STRAYS * days) & (days * counts.mean() > evidence)
    return np.asarray(closed | (empty & is_never_open[weekdays]))


def _closed_time(times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the closed seconds up to each time, and whether it lies in closed hours itself."""
    slot = next((slot for slot in _SLOTS if not (times % slot).any()), _SLOTS[-1])
    slots = (times // slot).astype(np.int64)
    used, in_a_week = pd.unique(slots), _WEEK // slot
    closed = np.tile(_closed_slots(used, DAY // slot), _WEEK // DAY)
    closed |= _closed_slots(used, in_a_week)
    weeks, place = np.divmod(slots, in_a_week)
    earlier = np.cumsum(closed) - closed
    whole_slots = weeks * closed.sum() + earlier[place]
    return slot * whole_slots + closed[place] * (times % slot), closed[place]


def _closed_slots(used: np.ndarray, period: int) -> np.ndarray:
    """Say which slots of a day or week lie in a stretch that is too empty for chance."""
    closed = np.zeros(period, bool)
    if len(np.unique(used // period)) < _LEAST_REPEATS:
        return closed
    uses = np.bincount(used % period, minlength=period)
    # How often the slot of a typical arrival is in use at other times.
    usual = np.average(uses - 1, weights=uses)
    # Start at the busiest slot, so that no empty stretch runs over the end.
    order = np.roll(np.arange(period), -uses.argmax())
    edges = np.flatnonzero(np.diff(uses[order] <= _STRAYS * usual, append=False)) + 1
    for start, end in edges.reshape(-1, 2):
        if (end - start) * usual >= _LEAST_MISSED:
            closed[order[start:end]] = True
    return closed


def _stand_apart(gaps: np.ndarray) -> np.ndarray:
    """Say which gaps lie above a jump in size that the tail below it does not explain.

    In a Pareto tail, k times the log of the ratio of the k-th longest gap to the next is
    exponential, and its mean is the tail's index, which Hill's (1975) estimator gives.
    """
    longest = np.sort(gaps[gaps > 0])[::-1]
    above = longest[: (len(longest) - 1) // _LEAST_SITTING]
    jumps = above / longest[1 : len(above) + 1]
    for rank in np.flatnonzero((above >= _SHORTEST) & (jumps >= _LEAST_JUMP))[::-1] + 1:
        tail = np.log(longest[rank : rank + min(_TAIL, (len(longest) - rank) // 2) + 1])
        index = max(float(np.mean(tail[:-1] - tail[-1])), _LIGHTEST_TAIL)
        if rank * np.log(jumps[rank - 1]) > -index * np.log(_LEVEL):
            return np.asarray(gaps >= longest[rank - 1])
    return np.zeros(len(gaps), bool)


def _kind(start: float, end: float) -> str:
    """Name a closure by the hours that it holds."""

    def holds(moment: float, period: int) -> bool:
        return 0 < (moment - start) % period < end - start

    if end - start <= _LONGEST_NIGHT:
        return "night" if holds(_DEAD_OF_NIGHT, DAY) else "daytime break"
    if end - start <= _LONGEST_WEEKEND and any(holds(noon, _WEEK) for noon in _WEEKEND_NOONS):
        return "weekend"
    return "night" if end - start < DAY else "longer closure"
