"""Give each row its timestamp, from a column of timestamps or of times of day."""

from dataclasses import dataclass

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.wording import count, quoted, quoted_names
from variatelab.data.logs.accounts import left_out, written
from variatelab.data.logs.clocks import DAY, HOUR, run_on, runs_forward
from variatelab.data.logs.columns import Log
from variatelab.data.logs.dates import NO_DATE, Dates, dates_for, run_together, stand_for_no_date
from variatelab.data.logs.times import (
    SECOND,
    TimesOfDay,
    as_timedelta,
    since_midnight,
    times_of_day,
)
from variatelab.data.naming import names_a_length

_FIRST_DAY = np.datetime64("1970-01-01", "us")  # Of times of day that have no date.
_BEFORE_ITS_TIMESTAMP = 6 * HOUR  # A time of day that seems earlier still is on the next day.


@dataclass(frozen=True)
class Moments:
    """Each row's time as the clock on the wall showed it. Placeholders are missing."""

    stamps: np.ndarray
    placeholders: np.ndarray
    offsets: np.ndarray | None = None
    is_dated: bool = True
    notes: tuple[Note, ...] = ()

    @property
    def instants(self) -> np.ndarray:
        """The times on a clock that is never put forward or back."""
        return self.stamps if self.offsets is None else self.stamps - self.offsets

    @property
    def seconds(self) -> np.ndarray:
        """The `instants` as seconds from the earliest, or NaN."""
        instants = self.instants
        return np.asarray((instants - np.fmin.reduce(instants, initial=NO_DATE)) / SECOND)


def is_moment(log: Log, name: str) -> bool:
    """Say whether a column holds timestamps or times of day, and not lengths of time."""
    if log.is_timestamp(name):
        return True
    if name not in log.time_parts and names_a_length(name):
        return False
    times = times_of_day(log, name)
    return times is not None and (name in log.time_parts or times.reach_the_morning)


def find_moments(log: Log, name: str) -> Moments | None:
    """Read a column as timestamps, if it can be read so."""
    if (times := times_of_day(log, name)) is not None:
        return _placed(log, name, times)
    if (converted := f"{name} as timestamp") in log.names:
        name = converted
    if log.is_timestamp(name):
        stamps = log.cells(name).to_numpy()
        placeholders = stand_for_no_date(stamps)
        return Moments(np.where(placeholders, NO_DATE, stamps), placeholders, log.offsets(name))
    if log.is_number(name) and (dates := run_together(log, name)):
        return Moments(dates.stamps.astype("datetime64[us]"), log.numbers(name) == 0)
    return None


def moments_of(log: Log, name: str) -> Moments:
    """Read a column as timestamps, or say why it holds none."""
    if (moments := find_moments(log, name)) is None:
        message = f"Column {quoted(name)} {log.contents(name)}, not timestamps or times of day."
        if others := [other for other in log.names if is_moment(log, other)]:
            message += f" These do: {quoted_names(others, 20)}."
        raise DataError(message)
    return moments


def account_for_missing(log: Log, name: str, moments: Moments, keep: np.ndarray) -> list[Note]:
    """Count the kept rows that have no timestamp."""

    def show(row: int) -> str:
        return written(log, name, row)

    empty = keep & log.cells(name).isna().to_numpy()
    undated = keep & np.isnat(moments.stamps) & ~empty & ~moments.placeholders
    placeholders = np.flatnonzero(keep & moments.placeholders)
    notes = left_out("placeholder", placeholders, f"with a placeholder in {quoted(name)}", show)
    notes += left_out("no_date", np.flatnonzero(undated), f"with no date for {quoted(name)}", show)
    if empty.any():
        text = f"Left out {count(int(empty.sum()), 'row')} with nothing in {quoted(name)}."
        notes.append(Note("no_time", text))
    return notes


def _placed(log: Log, name: str, times: TimesOfDay) -> Moments:
    """Put times of day on their rows' dates, or else on days that follow the order of the rows."""
    placeholders = (times.seconds == 0) & times.heap_at_midnight
    seconds = np.where(placeholders, np.nan, times.seconds)
    if (dates := dates_for(log, name)) is not None:
        text = f"In {quoted(name)}, each time takes its date from {quoted_names(dates.columns)}."
        notes = (*times.notes, Note("dates", text))
        return Moments(_on_dates(seconds, dates), placeholders, notes=notes)
    if log.is_timestamp(name):  # The reader has placed them, and said how.
        stamps = np.where(placeholders, NO_DATE, log.cells(name).to_numpy())
        return Moments(stamps, placeholders, is_dated=False)
    known = ~np.isnan(seconds)
    clock = seconds[known] % DAY
    days = run_on(clock)
    seconds[known] = clock + DAY * days
    notes = (*times.notes, _how_placed(name, clock, days))
    return Moments(_FIRST_DAY + as_timedelta(seconds), placeholders, is_dated=False, notes=notes)


def _on_dates(seconds: np.ndarray, dates: Dates) -> np.ndarray:
    if dates.has_times:
        earliest = since_midnight(dates.stamps) - _BEFORE_ITS_TIMESTAMP
        seconds = seconds + DAY * (seconds < earliest)
    return np.asarray(dates.stamps.astype("datetime64[D]") + as_timedelta(seconds))


def _how_placed(name: str, clock: np.ndarray, days: np.ndarray) -> Note:
    opening = f"The times in {quoted(name)} have no date"
    if days.any():
        spread = count(int(days.max()) + 1, "day")
        text = f"{opening}, and are placed on {spread}: a new one wherever the clock starts again."
    elif runs_forward(clock) or runs_forward(clock[::-1]):
        text = f"{opening}, and are placed on one day."
    else:
        text = (
            f"{opening} and are in no order, so they are placed on one day. If they come from "
            "several days, the gaps between them are too short."
        )
    return Note("dates", text)
