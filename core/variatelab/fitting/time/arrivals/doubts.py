"""Warnings of rows that may not be the arrivals that they seem."""

import numpy as np

from variatelab.base.notes import Note
from variatelab.base.wording import count, listing, number
from variatelab.fitting.time.arrivals.record import Record
from variatelab.models.clock import MONDAY

_SECOND, _FINE, _PERIOD = 1 / 86_400, 1.5 / 1440, 14 / 1440  # in days
_AT_MIDNIGHT, _FEWEST_AT_MIDNIGHT = 0.01, 5  # chance puts 1 in 1,440 into any one minute


def doubts(record: Record) -> list[Note]:
    found = {
        "missing": _missing(record),
        "strays": _strays(record),
        "midnight": _midnight(record),
        "one_a_period": _one_a_period(record),
    }
    return [Note(kind, text, warning=True) for kind, text in found.items() if text]


def _missing(record: Record) -> str | None:
    return f"Left out {count(record.missing, 'arrival')} with no time." if record.missing else None


def _strays(record: Record) -> str | None:
    if not record.strays.size:
        return None
    if record.clock.cycle:
        named = [number(time * record.clock.cycle, 6) for time in record.strays]
    else:
        named = [str(day)[:10] for day in MONDAY + np.floor(record.strays).astype("timedelta64[D]")]
    return (
        f"Left out {count(record.strays.size, 'row')} far from all the others in time "
        f"({listing(list(dict.fromkeys(named)), 3)}). Check for a mistyped or default date."
    )


def _midnight(record: Record) -> str | None:
    if record.clock.cycle or record.step > _FINE:
        return None
    rows = np.count_nonzero(record.times % 1 < _SECOND / 2)
    if rows < max(_AT_MIDNIGHT * record.times.size, _FEWEST_AT_MIDNIGHT):
        return None
    return (
        f"{rows:,} arrivals are at exactly midnight, and are modelled so. If those rows have a "
        "date and no time, leave them out."
    )


def _one_a_period(record: Record) -> str | None:
    if record.are_periods or record.step < _PERIOD:
        return None
    steps = np.round(np.diff(record.times) / record.step)
    if (steps == 0).any() or np.mean(steps == 1) < 0.5:
        return None
    return (
        "The rows come one to a period, and each is taken as one arrival. If they count the "
        "arrivals of their periods, give that column as the counts."
    )
