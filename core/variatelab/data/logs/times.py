"""Recognise the columns that hold times of day, and read them as seconds from midnight."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from variatelab.base.notes import Note
from variatelab.base.wording import quoted
from variatelab.data.logs.clocks import DAY, HOUR, MINUTE, clock_text
from variatelab.data.logs.columns import Log, spread_sample
from variatelab.data.logs.dates import is_on_an_origin

SECOND = np.timedelta64(1, "s")
_MORNING = 6 * HOUR  # A quarter of the times of day are later. Lengths of time are seldom so long.
_LEAST_MINUTES = 15  # So many different endings stay below 60 by chance once in 2,000 columns.
_LEAST_HOURS = 3
_LEAST_HEAP, _HEAP = 3, 3  # A placeholder is this many times as common as any other time.
_DIAL_FALL = 10 * HOUR  # From about 12:50 to about 1:10, on a clock with no AM or PM.


@dataclass(frozen=True)
class TimesOfDay:
    seconds: np.ndarray
    notes: tuple[Note, ...] = ()

    @property
    def reach_the_morning(self) -> bool:
        """Whether the values are too large to be likely as lengths of time."""
        later = spread_sample(self.seconds[self.seconds > 0])
        return bool(len(later) and np.quantile(later, 0.75) >= _MORNING)

    @property
    def heap_at_midnight(self) -> bool:
        """Whether 0:00:00 is so common that it must stand for something that did not happen."""
        zeros, others = np.count_nonzero(self.seconds == 0), self.seconds[self.seconds > 0]
        if zeros < _LEAST_HEAP or not len(others):
            return False
        return bool(zeros >= _HEAP * pd.Series(others).value_counts(sort=False).max())


def times_of_day(log: Log, name: str) -> TimesOfDay | None:
    """Read a column as times of day, if it can be one."""
    if log.is_timestamp(name):
        stamps = log.cells(name).to_numpy()
        known = spread_sample(stamps[~np.isnat(stamps)])
        is_undated = is_on_an_origin(known).all() and since_midnight(known).any()
        return TimesOfDay(since_midnight(stamps)) if log.is_clocked(name) or is_undated else None
    if not log.is_number(name):
        return None
    numbers = log.numbers(name)
    known = numbers[~np.isnan(numbers)]
    if not len(known) or known.min() < 0:
        return None
    if not log.is_clocked(name):
        return _hours_and_minutes(name, numbers, known)
    # Timetables and spreadsheets run past midnight, as in 24:25.
    if known.max() >= 2 * DAY or np.quantile(spread_sample(known), 0.75) > DAY:
        return None
    return _with_afternoons(name, numbers, known)


def since_midnight(stamps: np.ndarray) -> np.ndarray:
    """Return the seconds from each timestamp's midnight."""
    return np.asarray((stamps - stamps.astype("datetime64[D]")) / SECOND)


def as_timedelta(seconds: np.ndarray) -> np.ndarray:
    return np.asarray(np.round(1e6 * seconds).astype("timedelta64[us]"))


def _hours_and_minutes(name: str, numbers: np.ndarray, known: np.ndarray) -> TimesOfDay | None:
    """Read 517 as 5:17, if the last two digits take many values and never reach 60."""
    if known.max() > 2400 or not np.isin(known % 100, np.arange(60)).all():
        return None
    hours, minutes = divmod(spread_sample(known), 100)
    if len(np.unique(minutes)) < _LEAST_MINUTES or len(np.unique(hours)) < _LEAST_HOURS:
        return None
    seconds = HOUR * (numbers // 100) + MINUTE * (numbers % 100)
    example = f"{known.max():.0f} is read as the time of day {clock_text(np.nanmax(seconds))}"
    times = TimesOfDay(seconds, (Note("times_of_day", f"In {quoted(name)}, {example}."),))
    return times if times.reach_the_morning else None


def _with_afternoons(name: str, seconds: np.ndarray, known: np.ndarray) -> TimesOfDay:
    """Read a clock that goes from 12:59 to 1:00. Its day starts after the longest empty stretch."""
    is_dial = known.min() >= HOUR and known.max() < 13 * HOUR
    if not is_dial or not (np.diff(known) < -_DIAL_FALL).any():
        return TimesOfDay(seconds)
    ordered = np.sort(known)
    last = ordered[np.diff(ordered).argmax()]
    text = (
        f"In {quoted(name)}, the clock goes from 12 to 1 with no AM or PM, so times up to "
        f"{clock_text(last)} are taken to be in the afternoon."
    )
    return TimesOfDay(seconds + DAY / 2 * (seconds <= last), (Note("times_of_day", text),))
