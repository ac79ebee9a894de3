"""Add timestamps where a file spreads them over two columns, or writes them as numbers."""

import re
from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd

from variatelab.base.wording import quoted
from variatelab.data.naming import names_a_length, names_a_moment, words
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.columns import Column
from variatelab.data.reading.values.durations import DAY, HOUR

_TIME_NAME = re.compile(r"\b(time|zeit|hour|hr|tijd|ora|utc|column \d+)\b")
_DATE_NAME = re.compile(r"date|datum|fecha|yyyymmdd|\b(ts|epoch|unix|when|resolved|updated)\b")
_RUN_TOGETHER = {8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_LEAST_LOG_SPAN = 6 * HOUR  # Times of day reach later than this, and race results rarely do.
_ADDED_SHOWN = 3
# What a count may be, its range from 2000 to 2040, its length in seconds, and its value in 1970.
_COUNTS = (
    ("seconds since 1970", 9.4e8, 2.21e9, 1.0, 0),
    ("milliseconds since 1970", 9.4e11, 2.21e12, 1e-3, 0),
    ("a spreadsheet's day numbers", 36_526, 51_136, DAY, 25_569),
)


def derive_timestamps(columns: list[Column], report: Report) -> tuple[list[Column], set[str]]:
    """Return the new columns, and the names of the numeric columns that they were made from."""
    added, parts = [], set()
    taken = {column.name for column in columns}
    dated = cache(lambda place: _holds_dates(columns[place]))
    for position, column in enumerate(columns):
        if date := _date_for(columns, dated, position):
            assert date.values is not None and column.values is not None
            name = f"{date.name} + {column.name}"
            values = date.values + _to_timedelta(column.values)
            readers = date.readers + column.readers
            source = f"joins {quoted(date.name)} and {quoted(column.name)}"
        elif counted := _as_count(column):
            name, values = f"{column.name} as timestamp", counted[1]
            readers = column.readers
            source = f"reads {quoted(column.name)} as {counted[0]}"
        else:
            continue
        if name not in taken:
            taken.add(name)
            parts.add(column.name)
            added.append(Column(name, column.cells, values, readers=readers))
            if len(added) <= _ADDED_SHOWN:
                report.note(
                    "added_column",
                    f"Added the column {quoted(name, 80)}, which {source}. "
                    "Choose it to model the times between the rows.",
                )
    return added, parts


def fill_down_dates(columns: list[Column], report: Report) -> None:
    """Repeat a date that is written only on its day's first row, beside times in every row."""
    clocks = [each for each in columns if each.durations and each.durations.fits_a_day]
    for date in columns if clocks else ():
        is_blank = ~date.cells.filled
        if date.values is None or is_blank[0] or 2 * is_blank.sum() < is_blank.size:
            continue
        if not _holds_dates(date) or not any(clock.known[is_blank].all() for clock in clocks):
            continue
        if (np.diff(date.values[~is_blank]) > np.timedelta64(0, "D")).all():
            above = np.maximum.accumulate(np.where(is_blank, 0, np.arange(is_blank.size)))
            date.values = date.values[above]
            report.remark("filled_down", date.name, "an empty cell takes the date above it")


def _holds_dates(column: Column) -> bool:
    if column.values is None or column.is_numeric:
        return False
    days = column.values[column.known]
    return bool((days == days.astype("datetime64[D]")).all())


def _date_for(columns: list[Column], dated: Callable[[int], bool], position: int) -> Column | None:
    """Find the column of dates that a column of clock times completes."""
    clock, places = columns[position], list(range(len(columns)))
    times = clock.durations
    if times is None or not times.fits_a_day or names_a_length(clock.name):
        return None
    is_moment = times.is_time_of_day or names_a_moment(clock.name)
    if not is_moment and not _TIME_NAME.search(words(clock.name)):
        return None
    nearest_first = places[:position][::-1] + places[position + 1 : position + 2]
    for place in nearest_first if is_moment else places[max(position - 1, 0) : position + 2]:
        # A bare "time" beside a date may be a race result, but then it does not span the day.
        if dated(place) and (is_moment or _is_a_log(columns[place], clock)):
            return columns[place]
    return None


def _is_a_log(date: Column, clock: Column) -> bool:
    assert clock.values is not None
    return bool(np.nanmax(clock.values) >= _LEAST_LOG_SPAN and (date.known & clock.known).any())


def _as_count(column: Column) -> tuple[str, np.ndarray] | None:
    """Read a numeric column that is named like a moment as a count from some origin."""
    name = words(column.name)
    is_dated = names_a_moment(column.name) or bool(_DATE_NAME.search(name))
    if column.values is None or not column.is_numeric or column.durations:
        return None
    if not (is_dated or name == "time") or not column.known.any():
        return None
    low, high = np.nanmin(column.values), np.nanmax(column.values)
    if is_dated and (stamps := _as_run_together(column, low, high)) is not None:
        return "year, month, day and time run together", stamps
    for meaning, first, last, seconds, origin in _COUNTS:
        if first <= low and high <= last and (is_dated or seconds != DAY):
            # A day number is good to about a millisecond.
            elapsed = np.round((column.values - origin) * seconds, 3 if seconds == DAY else 6)
            return meaning, np.datetime64(0, "us") + _to_timedelta(elapsed)
    return None


def _as_run_together(column: Column, low: float, high: float) -> np.ndarray | None:
    """Read numbers such as 20240131 or 202401311405, if every one is a real date."""
    for digits, spelling in _RUN_TOGETHER.items():
        if low / 10 ** (digits - 4) >= 1900 and high / 10 ** (digits - 4) < 2100:
            stamps = pd.to_datetime(
                pd.Series(column.cells.tolist()), format=spelling, errors="coerce"
            )
            if np.array_equal(stamps.notna(), column.known):
                return stamps.to_numpy("datetime64[us]")
    return None


def _to_timedelta(seconds: np.ndarray) -> np.ndarray:
    micro = np.round(1e6 * np.nan_to_num(seconds)).astype(np.int64).view("timedelta64[us]")
    return np.where(np.isnan(seconds), np.timedelta64("NaT", "us"), micro)
