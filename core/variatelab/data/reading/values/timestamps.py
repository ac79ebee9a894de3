"""Read dates and timestamps in their usual spellings."""

import re
from collections import Counter

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from variatelab.data.reading.cells import Alike, Cells, cast
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.durations import HALF_DAY, hour_of_day

# How each month starts in English, German, French, Spanish, Portuguese, Italian and Dutch.
_MONTHS = (
    "jan|jän|ene|gen",
    "feb|fév|fev",
    "mar|mär|mrz|maa|mrt",
    "apr|avr|abr",
    "may|mai|mag|mei",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aoû|ago",
    "sep|set",
    "oct|okt|out|ott",
    "nov",
    "dec|dez|déc|dic",
)
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2}
_ZONE_HOURS |= {"MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "AEST": 10, "AEDT": 11, "NZST": 12}
_ZONE_HOURS |= {"NZDT": 13, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6}
_ZONE_HOURS |= {"PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "AST": -4, "ADT": -3}

_WEEKDAY = r"(?:[^\W\d]{2,10}\.?,? +)??"
_MONTH = rf"(?P<month_name>(?:{'|'.join(_MONTHS)})[^\W\d]{{0,7}})\.?"
_DAY = r"(?P<day>99?)(?:st|nd|rd|th|\.)?"
_YEAR = r"(?P<year>9999|99)"
_SECOND = r"(?P<second>99)(?:[.,:](?P<fraction>9{1,6})9{0,3})?"
_ZONE = (
    r"(?: ?(?P<zone>(?-i:Z|[A-Z]{3,4})))?"
    r"(?: ?(?P<sign>[-+])(?P<zone_hour>99?)(?::?(?P<zone_minute>99))?)?"
    r"(?: ?[(\[][\w/ ]+[)\]]| [A-Z]{3,4})?"
)
_CLOCK = rf"(?P<hour>99?)(?:[:.h](?P<minute>99)(?:[:.]{_SECOND})?|(?= ?[ap]m))(?: ?{HALF_DAY})?"
_TIME = rf"(?:(?:[T_:-]|,? +(?:at |- )?){_CLOCK}(?: Uhr)?{_ZONE})?"
TIMESTAMPS = tuple(
    re.compile(rf"['\[]?{_WEEKDAY}{spelling}['\]]?", re.IGNORECASE)
    for spelling in (
        rf"(?P<year>9999)(?:[-/.]|[年.] ?)(?P<month>99?)(?:[-/.]|[月.] ?)(?P<day>99?)[日.]?{_TIME}",
        rf"(?P<first>99?)(?P<mark>[-/]|\. ?)(?P<middle>99?)(?P=mark)(?P<year>9999){_TIME}",
        # A version such as 1.2.10 is not a date.
        rf"(?!9\.|99\.9\.)(?P<first>99?)(?P<mark>[-/.])(?P<middle>99?)(?P=mark)(?P<year>99){_TIME}",
        rf"{_DAY}(?:[-/ ]| de )?{_MONTH}(?:[-/ ]|, | de )?{_YEAR}{_TIME}",
        rf"{_MONTH}[-/ ] ?{_DAY}(?:[-/ ]|, ){_YEAR}{_TIME}",
        rf"(?P<year>9999)[-/ ]{_MONTH}[-/ ]{_DAY}{_TIME}",
        rf"{_MONTH} +{_DAY} {_CLOCK}{_ZONE} (?P<year>9999)",
        rf"(?P<year>9999)(?P<month>99)(?P<day>99)(?:T|[ _](?=99:|9{{6}}))"
        rf"(?P<hour>99):?(?P<minute>99)(?::?{_SECOND})?{_ZONE}",
    )
)
_FIELDS = {
    "dmy": ("year", "middle", "first"),
    "mdy": ("year", "first", "middle"),
    "ymd": ("first", "middle", "year"),
}
_FIRST = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_MOST_OF_A_YEAR = np.timedelta64(330, "D")  # From 1 January to 1 December, at the least.
_YEAR_FIRST_ADVANTAGE = 10  # That order is rare, so it must pack the dates this much closer.
_FIRST_YEAR_OF_1900S = 69  # Two digits mean a year from 1969 to 2068, as in POSIX.
_BEYOND_THE_END = 2**30  # Of any cell.
_NOT_A_TIME = np.datetime64("NaT", "us")


class Timestamps:
    """A column of timestamps, surveyed so that the whole file can settle the order of its dates.

    `votes` counts, for day first and month first, the cells that can be read in that order only.
    """

    option = "date_order"

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        plain = _read_plain(cells)
        self._groups = list(cells.matching(*TIMESTAMPS)) if plain is None else []
        self._open = [group for group in self._groups if group.shape_of("first")]
        self._readings = {} if plain is None else {"dmy": plain}
        self._order = "dmy"
        self.votes: Counter[str] = Counter()
        if self._open:
            dmy, mdy = (~np.isnat(self._reading(order)) for order in ("dmy", "mdy"))
            self.votes += Counter(dmy=int(np.sum(dmy & ~mdy)), mdy=int(np.sum(mdy & ~dmy)))

    def read(
        self, name: str, given: str | None, votes: Counter[str], semicolons: bool, report: Report
    ) -> np.ndarray:
        """Return the clock times as written, or NaT. `votes` are those of the whole file."""
        if not self._open:
            return self._reading("dmy")
        if given and self._allows(given):
            order, other = given, None
        else:
            order, other = self._choose(votes, semicolons)
        self._order, stamps = order, self._reading(order)
        report.remark("timestamps", name, f"dates are read {_FIRST[order]}")
        if other:
            others = self._reading(other)
            differ = np.flatnonzero((stamps != others) & ~np.isnat(stamps) & ~np.isnat(others))
            if len(differ):
                row = differ[0]
                report.ambiguous(
                    "date_order",
                    order,
                    other,
                    report.about([name], f"{self._cells[row]} is read {_FIRST[order]}, as ")
                    + f"{_spell(stamps[row])}. "
                    f"It is {_spell(others[row])} with the {_FIRST[other]}.",
                )
        if len(self.votes) == 2 and order != "ymd":
            report.remark(
                "timestamps",
                name,
                "some dates have the day first and some the month, so check them",
            )
        return stamps

    def changes_with(self, order: str) -> bool:
        """Say whether giving this order would change the dates that were read."""
        if not self._open or not self._allows(order):
            return False
        return not np.array_equal(self._reading(order), self._reading(self._order), equal_nan=True)

    def utc_offsets(self, name: str, report: Report) -> np.ndarray | None:
        """Return each cell's offset from UTC, or None if no cell states one."""
        cells, groups = self._cells, self._groups
        if not groups:  # Plain timestamps are all in the zone of the first.
            cells = cells.take(np.array([cells.filled.argmax()]))
            groups = list(cells.matching(*TIMESTAMPS))
        minutes = np.full(len(cells), np.nan)
        zones = {group.shape_of("zone") for group in groups if not group.shape_of("sign")}
        for group in groups:
            if sign := group.shape_of("sign"):
                size = 60 * group.whole("zone_hour") + group.whole("zone_minute")
                minutes[group.rows] = -size if sign == "-" else size
            elif group.shape_of("zone") in _ZONE_HOURS:
                minutes[group.rows] = 60 * _ZONE_HOURS[group.shape_of("zone")]
        if len(zones - {""}) > 1 and (unknown := zones - {"", *_ZONE_HOURS}):
            report.remark(
                "timestamps", name, f"the time zone {min(unknown)} is not known, and is ignored"
            )
        stated = np.flatnonzero(~np.isnan(minutes))
        if not len(stated):
            return None
        if np.ptp(minutes[stated]) == 0:
            return np.broadcast_to(np.timedelta64(int(minutes[stated[0]]), "m"), len(self._cells))
        report.remark(
            "timestamps",
            name,
            "the offset from UTC changes, and the times between rows allow for it",
        )
        # A cell with no offset takes that of the last one before it.
        nearest = np.maximum(np.searchsorted(stated, np.arange(len(minutes)), "right") - 1, 0)
        return np.asarray(minutes[stated[nearest]].astype(np.int64).astype("timedelta64[m]"))

    def _allows(self, order: str) -> bool:
        return bool(order == "ymd" or self.votes[order] or not self.votes)

    def _choose(self, votes: Counter[str], semicolons: bool) -> tuple[str, str | None]:
        """Return the likelier order, and the other one if it is possible too."""
        marks = {group.shape_of("mark").strip() for group in self._open}
        orders = ["dmy", "mdy"] if semicolons or marks != {"/"} else ["mdy", "dmy"]
        if evidence := self.votes or votes:
            order = max(orders, key=lambda order: evidence[order])
        elif marks == {"."}:
            order = "dmy"
        else:
            order = min(orders, key=self._implausibility)
        if self._may_have_year_first(order, marks):
            return "ymd", order
        settled = len(self.votes) == 1
        return order, None if settled else next(other for other in orders if other != order)

    def _implausibility(self, order: str) -> float:
        """Prefer the order that packs the dates closer, or makes them a monthly series."""
        stamps = self._reading(order)
        stamps = stamps[~np.isnat(stamps)]
        if not len(stamps):
            return np.inf
        if (stamps == stamps.astype("datetime64[M]")).all() and np.ptp(stamps) > _MOST_OF_A_YEAR:
            return 0.0
        return float(np.ptp(stamps) / np.timedelta64(1, "D"))

    def _may_have_year_first(self, order: str, marks: set[str]) -> bool:
        short = all(group.shape_of("first") == group.shape_of("year") for group in self._open)
        if not short or not (marks == {"-"} or self._open[0].shape_of("hour")):
            return False
        as_complete = np.isnat(self._reading("ymd")).sum() <= np.isnat(self._reading(order)).sum()
        handicap = _YEAR_FIRST_ADVANTAGE * self._implausibility("ymd")
        return bool(as_complete) and handicap < self._implausibility(order)

    def _reading(self, order: str) -> np.ndarray:
        if order not in self._readings:
            stamps = np.full(len(self._cells), _NOT_A_TIME)
            for group in self._groups:
                stamps[group.rows] = _convert(group, order)
            self._readings[order] = stamps
        return self._readings[order]


def _read_plain(cells: Cells) -> np.ndarray | None:
    """Read a column of nothing but ISO 8601 timestamps in one time zone, if it is one."""
    text = cells.text if cells.filled.all() else pc.if_else(cells.filled, cells.text, None)
    zone = re.search(r":\d\d(?:\.\d+)?(Z|[-+]\d\d:?\d\d)$", cells[cells.filled.argmax()])
    if zone:
        if not pc.all(pc.ends_with(text, zone[1])).as_py():
            return None
        text = pc.binary_replace_slice(text, -len(zone[1]), _BEYOND_THE_END, "")
    stamps = cast(text, pa.timestamp("us"))
    if stamps is None:
        return None
    ticks = stamps.view(np.int64)
    extremes = np.array([ticks.min(where=cells.filled, initial=0), ticks.max()], stamps.dtype)
    years = extremes.astype("datetime64[Y]").astype(int) + 1970
    return stamps if _is_real_year(years).all() else None


def _is_real_year(year: np.ndarray) -> np.ndarray:
    # Years such as 0001 and 9999 are what databases write for "no date".
    return np.asarray((year > 1000) & (year < 2900))


def _convert(group: Alike, order: str) -> np.ndarray:
    if order == "ymd" and group.shape_of("year") == "9999":
        order = "dmy"
    fields = _FIELDS[order] if group.shape_of("first") else ("year", "month", "day")
    year, month, day = map(group.whole, fields)
    if name := group.shape_of("month_name"):
        month += next(n for n, start in enumerate(_MONTHS, 1) if re.match(start, name, re.I))
    if len(group.shape_of(fields[0])) <= 2:
        year += np.where(year < _FIRST_YEAR_OF_1900S, 2000, 1900)
    hour = hour_of_day(group.whole("hour"), group.shape_of("half"))
    minute, second = group.whole("minute"), group.whole("second")
    micro = group.whole("fraction") * 10 ** (6 - len(group.shape_of("fraction")))
    months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    valid = _is_real_year(year) & (month >= 1) & (month <= 12) & (day >= 1)
    valid &= (
        (hour <= 24) & (minute < 60) & (second <= 60) & (dates < months + np.timedelta64(1, "M"))
    )
    time = (1_000_000 * (3_600 * hour + 60 * minute + second) + micro).astype("timedelta64[us]")
    return np.where(valid, dates + time, _NOT_A_TIME)


def _spell(stamp: np.datetime64) -> str:
    moment = pd.Timestamp(stamp)
    return f"{moment.day} {moment.month_name()} {moment.year}"
