"""Subtract one column's times from another's, whichever way the two are written."""

from dataclasses import dataclass

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.wording import quoted
from variatelab.data.logs.clocks import DAY, HOUR, difference
from variatelab.data.logs.columns import Log
from variatelab.data.logs.dates import dates_for, run_together
from variatelab.data.logs.moments import Moments, moments_of
from variatelab.data.logs.times import SECOND, TimesOfDay, since_midnight, times_of_day

_NIGHT = 4 * HOUR  # A length up to this may always run past midnight.
_LONGEST_NIGHT = 18 * HOUR  # So may this, if most rows do, as cars that park overnight.
_FAR_LONGER = 5  # Times the longest ordinary length: no length, but a slip or a placeholder.
_LONG, _LONGER = 0.9, 2  # A length is long above this quantile, and possible up to twice it.
_LEAST_ORDINARY = 3  # Lengths, by which others can be judged.
_LEAST_HEAP = 3  # Rows with a zero, which can be judged together.
_LAST_HOUR, _LEAST_MINUTES = 24, 12  # So many different decimals are all under 60 by luck 1 in 500.
_LEAST_EPOCH = 1e8  # Smaller numbers that pass for timestamps may as well be a simulator's clock.


@dataclass(frozen=True)
class Spans:
    """Each row's end minus its start, which is negative where the end comes first.

    The lengths are `in_seconds`, unless the columns hold plain numbers.
    """

    lengths: np.ndarray
    placeholders: np.ndarray
    in_seconds: bool = True
    notes: tuple[Note, ...] = ()
    past_midnight: np.ndarray | None = None


def find_spans(log: Log, start: str, end: str) -> Spans:
    """Subtract timestamps, times of day or plain numbers."""
    names = [log.time_part(start), log.time_part(end)]
    for name in names:
        if not log.is_number(name) and not log.is_timestamp(name):
            raise DataError(
                f"Column {quoted(name)} {log.contents(name)}, so it cannot be a start or an end."
            )
    first, last = (times_of_day(log, name) for name in names)
    if first and last:
        if _have_own_dates(log, *names):
            return _of_moments(moments_of(log, names[0]), moments_of(log, names[1]))
        return _of_times(first, last)
    dated = [_is_dated(log, name) for name in names]
    if all(dated):
        return _of_moments(moments_of(log, names[0]), moments_of(log, names[1]))
    if any(dated) and (first or last):
        return _of_time_and_timestamp(log, names, first, last)
    clocked = [log.is_clocked(name) for name in names]
    if any(map(log.is_timestamp, names)) or clocked[0] != clocked[1]:
        raise _unlike(log, *names)
    if not clocked[0] and (dotted := _dotted_times(log, start, end)):
        return _of_times(*dotted)
    return _of_numbers(log.numbers(start), log.numbers(end), in_seconds=clocked[0])


def _dotted_times(log: Log, start: str, end: str) -> tuple[TimesOfDay, TimesOfDay] | None:
    """Read 9.35 as a time of day, if the decimals run through the minutes and never pass 59."""
    both = np.array([log.numbers(start), log.numbers(end)])
    if not 0 <= np.fmin.reduce(both, None) <= np.fmax.reduce(both, None) <= _LAST_HOUR:
        return None
    hours, minutes = np.divmod(np.round(100 * both, 6), 100)
    seen = np.unique(minutes[~np.isnan(minutes)])
    if seen.size < _LEAST_MINUTES or seen[-1] >= 60 or (seen % 1).any():
        return None
    text = f"In {quoted(start)} and {quoted(end)}, a number such as 9.35 is read as the time 9:35."
    first, last = HOUR * hours + 60 * minutes
    return TimesOfDay(first, notes=(Note("dotted", text),)), TimesOfDay(last)


def _is_dated(log: Log, name: str) -> bool:
    if log.is_timestamp(name):
        return times_of_day(log, name) is None
    if f"{name} as timestamp" in log.names and np.nanmax(log.numbers(name)) > _LEAST_EPOCH:
        return True
    return run_together(log, name) is not None


def _have_own_dates(log: Log, start: str, end: str) -> bool:
    """Say whether the table has a start date and an end date, beside the two times of day."""
    first, last = dates_for(log, start), dates_for(log, end)
    if first is None or last is None or first.has_times or last.has_times:
        return False
    return first.columns != last.columns


def _of_moments(first: Moments, last: Moments) -> Spans:
    lengths = (last.stamps - first.stamps) / SECOND
    if first.offsets is not None and last.offsets is not None:
        lengths = (last.instants - first.instants) / SECOND
    return Spans(lengths, first.placeholders | last.placeholders, notes=first.notes + last.notes)


def _of_time_and_timestamp(
    log: Log, names: list[str], first: TimesOfDay | None, last: TimesOfDay | None
) -> Spans:
    timed, stamped = names if first else names[::-1]
    dates, moments = dates_for(log, timed), moments_of(log, stamped)
    clock = TimesOfDay(since_midnight(moments.stamps))
    if not np.nan_to_num(clock.seconds).any():
        raise _unlike(log, *names)
    if dates is not None and not dates.has_times:
        return _of_moments(moments_of(log, names[0]), moments_of(log, names[1]))
    return _of_times(first or clock, last or clock)


def _of_times(first: TimesOfDay, last: TimesOfDay) -> Spans:
    """Subtract times of day. An end that seems to come first may lie on the next day."""
    lengths = difference(last.seconds, first.seconds)
    zeros = [first.seconds == 0, last.seconds == 0]
    has_no_zero = ~zeros[0] & ~zeros[1]
    next_day = (lengths < 0) & (lengths + DAY <= _longest_past_midnight(lengths[has_no_zero]))
    lengths = np.where(next_day, lengths + DAY, lengths)
    ordinary = lengths[has_no_zero & (lengths >= 0)]
    placeholders = zeros[0] & zeros[1]
    for zero in zeros:
        placeholders |= _stand_for_nothing(zero & ~placeholders, lengths, ordinary)
    return Spans(lengths, placeholders, notes=first.notes + last.notes, past_midnight=next_day)


def _longest_past_midnight(lengths: np.ndarray) -> float:
    """Return the longest length that is likelier to run past midnight than to be a slip."""
    ordinary, backward = lengths[lengths >= 0], np.count_nonzero(lengths < 0)
    longest = DAY / 2
    if len(ordinary) >= _LEAST_ORDINARY:
        longest = float(np.clip(_FAR_LONGER * ordinary.max(), _NIGHT, longest))
        longest = max(longest, _LONGER * float(np.quantile(ordinary, _LONG)))
        if backward > len(ordinary) and np.median(ordinary) > _LONGEST_NIGHT:
            return 0.0  # The two are swapped, and the ordinary lengths are those past midnight.
    return max(longest, _LONGEST_NIGHT) if backward > len(ordinary) else longest


def _of_numbers(first: np.ndarray, last: np.ndarray, in_seconds: bool) -> Spans:
    """Subtract readings of a running clock, on which 0 or -1 may stand for "never"."""
    first, last = (np.where(np.isfinite(clock), clock, np.nan) for clock in (first, last))
    lengths = difference(last, first)
    marks = [(clock == 0) | (clock == -1) for clock in (first, last)]
    ordinary = lengths[~marks[0] & ~marks[1] & (lengths >= 0)]
    placeholders = np.zeros(len(lengths), bool)
    if not (first < -1).any():  # Otherwise these are numbers like any other.
        placeholders = marks[0] & (first == last)
        if placeholders.sum() < _LEAST_HEAP:  # The first customer waits from 0 to 0.
            placeholders[:] = False
        placeholders |= marks[1] & (lengths < 0)
        placeholders |= _stand_for_nothing(marks[0] & ~placeholders, lengths, ordinary, heap=False)
    return Spans(lengths, placeholders, in_seconds)


def _stand_for_nothing(
    zero: np.ndarray, lengths: np.ndarray, ordinary: np.ndarray, heap: bool = True
) -> np.ndarray:
    """Say which zeros are placeholders, by the lengths that they would give as real times."""
    zero = zero & ~np.isnan(lengths)
    if not zero.any() or len(ordinary) < _LEAST_ORDINARY:
        return np.asarray(zero & (lengths < 0))
    impossible = zero & ((lengths < 0) | (lengths > _FAR_LONGER * ordinary.max()))
    unlikely = impossible | (zero & (lengths > np.quantile(ordinary, _LONG)))
    most = 2 * (unlikely if heap else impossible).sum() > zero.sum()
    return np.asarray(zero if most and zero.sum() >= _LEAST_HEAP else impossible)


def _unlike(log: Log, start: str, end: str) -> DataError:
    return DataError(
        f"Column {quoted(start)} {log.contents(start)} and {quoted(end)} {log.contents(end)}, so "
        "one cannot be subtracted from the other. A start and an end are both timestamps, both "
        "times of day, or both plain numbers."
    )
