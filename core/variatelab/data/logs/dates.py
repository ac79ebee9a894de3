"""Find the date that goes with a time of day: a column of dates, or year, month and day."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from variatelab.data.logs.columns import Log, spread_sample
from variatelab.data.naming import words

NO_DATE = np.datetime64("NaT", "D")
# The days that programs write for "no date", or put before a time of day that has none.
_ORIGINS = ["0001-01-01", "1601-01-01", "1753-01-01", "1899-12-30", "1899-12-31", "1900-01-01"]
_ORIGINS += ["1904-01-01", "1969-12-31", "1970-01-01", "2099-12-31", "2999-12-31", "9999-12-31"]
_YEAR = np.timedelta64(366, "D")
_FIRST_YEAR, _LAST_YEAR = 1900, 2100
_FIRST_YEAR_OF_1900S = 69  # Two digits mean a year from 1969 to 2068, as in POSIX.
_LEAST_VALID = 0.98  # The share of a column's numbers that must be real dates.
_WIDEST_SPACING = 40  # Days between dates on average. Codes that pass for dates lie far apart.
_WIDER_THAN_A_LOG = 3  # Dates of birth span at least this many times the years that a log does.
_PART_NAMES = (
    r"\b(year|yr|yy|yyyy|jahr|jaar|ano|año|année|annee|anno|år|rok)\b",
    r"\b(month|mon|mo|mm|monat|maand|mes|mês|mois|mese)\b",
    r"\b(day|dy|dd|tag|dag|dia|día|jour|giorno)\b(?!.*(week|year))",
)
_KIND_WORDS = {"date", "time", "day", "month", "year", "hour", "of", "de"}


@dataclass(frozen=True)
class Dates:
    """Each row's date, or its full timestamp, and the columns that it comes from."""

    columns: tuple[str, ...]
    stamps: np.ndarray

    @property
    def has_times(self) -> bool:
        known = self.stamps[~np.isnat(self.stamps)]
        return bool((known != known.astype("datetime64[D]")).any())

    @property
    def span(self) -> np.timedelta64:
        return np.timedelta64(np.nanmax(self.stamps) - np.nanmin(self.stamps), "D")


def dates_for(log: Log, name: str) -> Dates | None:
    """Return the dates that the times of day in the column `name` belong to.

    Of several, they are those that share a word with it, as "end date" does with "end time", or
    else the nearest to its left.
    """
    if _all_dates not in log.found:
        log.found[_all_dates] = list(_all_dates(log))
    found: list[Dates] = [dates for dates in log.found[_all_dates] if name not in dates.columns]
    if not found:
        return None
    widest = _WIDER_THAN_A_LOG * (min(dates.span for dates in found) + _YEAR)
    own_words, place = set(words(name).split()) - _KIND_WORDS, log.names.index(name)

    def remoteness(dates: Dates) -> tuple[bool, int, bool, bool, int]:
        shared = own_words & set(words(" ".join(dates.columns)).split())
        distance = place - log.names.index(dates.columns[0])
        return bool(dates.span > widest), -len(shared), dates.has_times, distance < 0, abs(distance)

    return min(found, key=remoteness)


def run_together(log: Log, name: str) -> Dates | None:
    """Read numbers such as 990201 or 01021999, in the order that packs the dates closest."""
    numbers = log.numbers(name)
    sample = spread_sample(numbers[numbers > 0])
    if log.is_clocked(name) or not len(sample) or not 10_101 <= np.median(sample) <= 31_129_999:
        return None
    year = 10_000 if np.median(sample) >= 1_000_000 else 100

    def readings(number: np.ndarray) -> list[np.ndarray]:
        first, second = divmod(number // year, 100)
        return [
            _from_parts(number // 10_000, number // 100 % 100, number % 100),
            _from_parts(number % year, second, first),
            _from_parts(number % year, first, second),
        ]

    if (best := _tightest(readings(sample))) is None:
        return None
    codes, distinct = pd.factorize(numbers, use_na_sentinel=False)
    return Dates((name,), readings(np.nan_to_num(distinct))[best][codes])


def is_on_an_origin(stamps: np.ndarray) -> np.ndarray:
    """Say which timestamps lie on a day such as 1 January 1900."""
    origins = np.array(_ORIGINS, "datetime64[D]").view(np.int64)
    return np.isin(stamps.astype("datetime64[D]").view(np.int64), origins)


def stand_for_no_date(stamps: np.ndarray) -> np.ndarray:
    """Say which timestamps are placeholders: on such a day, and far from all the others."""
    suspect = is_on_an_origin(stamps)
    if suspect.any():
        days = stamps.astype("datetime64[D]")
        others = days[~suspect & ~np.isnat(days)]
        if not len(others):
            return np.zeros(len(stamps), bool)
        margin = max(np.ptp(others), _YEAR)
        suspect &= (days < others.min() - margin) | (days > others.max() + margin)
    return suspect


def _all_dates(log: Log) -> Iterator[Dates]:
    whole = {}
    for name in log.names:
        if log.is_timestamp(name):
            stamps = log.cells(name).to_numpy()
            is_joined = log.time_part(name) != name
            is_dated = not (np.isnat(stamps) | is_on_an_origin(stamps)).all()
            if is_dated and not is_joined and not log.is_clocked(name):
                yield Dates((name,), np.where(stand_for_no_date(stamps), NO_DATE, stamps))
        elif log.is_number(name) and not log.is_clocked(name):
            sample = spread_sample(log.numbers(name))
            if np.isfinite(sample).any() and not (sample > np.floor(sample)).any():
                whole[name] = sample
                if f"{name} as timestamp" not in log.names and (dates := run_together(log, name)):
                    yield dates
    yield from _spread_dates(log, whole)


def _spread_dates(log: Log, samples: dict[str, np.ndarray]) -> Iterator[Dates]:
    """Join each year to a month and a day: those that are named so, or else its neighbours."""
    names = list(samples)
    years, months, days = (
        [place for place, name in enumerate(names) if re.search(pattern, words(name))]
        for pattern in _PART_NAMES
    )
    for year, name in enumerate(names):
        if year not in years and not _FIRST_YEAR <= np.nanmedian(samples[name]) <= _LAST_YEAR:
            continue
        pairs = [(year + 1, year + 2), (year - 1, year - 2), (year - 2, year - 1)]
        if year in years and months and days:
            month, day = (min((abs(p - year), p) for p in part)[1] for part in (months, days))
            pairs = [(month, day)]
        trios = [
            (name, names[month], names[day])
            for month, day in pairs
            if min(month, day) >= 0 and max(month, day) < len(names)
        ]
        known = ~np.isnan(samples[name])
        best = _tightest([_from_parts(*(samples[part][known] for part in t)) for t in trios])
        if best is not None:
            yield Dates(trios[best], _from_parts(*map(log.numbers, trios[best])))


def _tightest(readings: list[np.ndarray]) -> int | None:
    """Return which reading gives real dates that lie closest together, if any does."""
    spans = {}
    for index, dates in enumerate(readings):
        valid = ~np.isnat(dates)
        if valid.mean() >= _LEAST_VALID:
            distinct = np.unique(dates[valid]).view(np.int64)
            if np.median(np.diff(distinct, prepend=distinct[0])) <= _WIDEST_SPACING:
                spans[index] = np.ptp(distinct)
    return min(spans, key=lambda index: spans[index], default=None)


def _from_parts(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    year = np.where(year < 100, year + np.where(year < _FIRST_YEAR_OF_1900S, 2000, 1900), year)
    valid = (year >= _FIRST_YEAR) & (year <= _LAST_YEAR) & (month >= 1) & (month <= 12)
    valid &= (day >= 1) & (day <= 31) & (day == np.floor(day))
    months = np.where(valid, 12 * (year - 1970) + month - 1, 0).astype(int).astype("datetime64[M]")
    dates = months + np.where(valid, day - 1, 0).astype(int).astype("timedelta64[D]")
    return np.where(valid & (dates.astype("datetime64[M]") == months), dates, NO_DATE)
