"""Read the value of a condition: a number, a clock time, a date or a weekday."""

import math
import re

import pandas as pd

from variatelab.data.logs.clocks import DAY, HOUR, MINUTE

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_RANGE = re.compile(r"\s*(?:\.\.|\bto\b|\N{EN DASH})\s*")
_CLOCK = re.compile(
    r"(?P<hours>\d{1,6})(?:(?::|\.(?=\d\d ?[ap]))(?P<minutes>[0-5]\d)"
    r"(?::(?P<seconds>[0-5]\d(?:\.\d+)?))?|(?= ?[ap]))(?: ?(?P<half>[ap])\.?m\.?)?",
    re.IGNORECASE,
)
_TRUTHS = {"true": 1, "false": 0}
_YEAR_FIRST = re.compile(r"\d{4}-\d\d?-\d\d?(?P<time>[ T].+)?")


def number(text: str) -> float | None:
    """Read a number. A whole one keeps all its digits, as a long id needs."""
    if text.lower() in _TRUTHS:
        return _TRUTHS[text.lower()]
    try:
        value = float(text)
    except ValueError:
        return None
    if math.isnan(value):
        return None
    return int(text) if text.isdecimal() and value < 2**64 else value


def clock(text: str) -> float | None:
    """Read hours, minutes and any seconds as seconds.

    Examples
    --------
    >>> clock("0:05:00"), clock("9:30"), clock("5pm"), clock("9")
    (300.0, 34200.0, 61200.0, None)
    """
    if not (match := _CLOCK.fullmatch(text)):
        return None
    hours = int(match["hours"])
    if match["half"]:
        hours = hours % 12 + (12 if match["half"].lower() == "p" else 0)
    return HOUR * hours + MINUTE * int(match["minutes"] or 0) + float(match["seconds"] or 0)


def timestamp(text: str) -> pd.Timestamp | None:
    """Read a timestamp as the clock showed it."""
    try:
        stamp = pd.Timestamp(text)
    except (ValueError, OverflowError):
        return None
    return None if pd.isna(stamp) else stamp.tz_localize(None)


def has_year_first(text: str) -> bool:
    """Say whether a date is written like 1999-02-07, which can be read in one way only."""
    return bool(_YEAR_FIRST.fullmatch(text))


def is_whole_day(text: str) -> bool:
    match = _YEAR_FIRST.fullmatch(text)
    return match is not None and not match["time"]


def weekday(text: str) -> int | None:
    """Read a weekday's name, or its first two or more letters. Monday is 0."""
    start = text.lower().rstrip(".")
    days = [day for day, name in enumerate(WEEKDAYS) if name.lower().startswith(start)]
    return days[0] if days and len(start) > 1 else None


def hour(text: str) -> int | None:
    """Read a whole hour, such as 9, 09:00 or 5pm."""
    seconds = HOUR * int(text) if text.isdecimal() and len(text) <= 2 else clock(text)
    return None if seconds is None or seconds % HOUR or seconds > DAY else int(seconds // HOUR)


def day_number(text: str) -> int | None:
    """Read a date like 1999-02-07 as days from 1970."""
    date = timestamp(text) if is_whole_day(text) else None
    return None if date is None else int(date.to_datetime64().astype("datetime64[D]").astype(int))


def ranges(text: str) -> list[list[str]]:
    """Split a list of values and ranges into the one or two ends of each.

    Examples
    --------
    >>> ranges("Mon-Wed, Sat"), ranges("2024-03-01..2024-03-31")
    ([['Mon', 'Wed'], ['Sat']], [['2024-03-01', '2024-03-31']])
    """
    items = [item.strip() for item in text.split(",")]
    ends = [item.split("-") if item.count("-") == 1 else _RANGE.split(item, 1) for item in items]
    return [[end.strip() for end in pair] for pair in ends]
