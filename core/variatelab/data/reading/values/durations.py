"""Read durations, such as 1:14:22 or 1h 20m, as seconds; and clock times as times of day."""

import re

import numpy as np
import pyarrow.compute as pc

from variatelab.base.wording import count
from variatelab.data.naming import names_a_length, names_a_moment, words
from variatelab.data.reading.cells import Alike, Cells
from variatelab.data.reading.report import Report

HOUR, DAY = 3_600, 86_400
HALF_DAY = r"(?P<half>[ap])(?:\.? ?m\.?)?"
_AMOUNT = r"9{1,9}(?:[.,]9+)?"
_CLOCK = re.compile(
    r"(?P<sign>-?)(?:(?P<days>9{1,5})(?: ?d(?:ays?)?,? |[-.:](?=99:99:99)))?"
    r"(?P<first>9{1,6}):(?P<second>99(?:[.,]9+$)?)(?::(?P<third>99(?:[.,]9+)?))?"
    rf"(?: ?{HALF_DAY}| ?(?P<zone>z|utc|gmt|uhr))?",
    re.IGNORECASE,
)
_DOTTED = re.compile(
    r"(?P<first>99?)(?:\.(?P<second>99)(?:\.(?P<third>99))?)? ?(?P<half>[ap])\.?m\.?", re.IGNORECASE
)
_FRENCH = re.compile(r"(?P<first>99?) ?(?P<hour_sign>h) ?(?P<second>99)", re.IGNORECASE)
_MILITARY = re.compile(r"(?P<first>99)(?P<second>99) ?(?P<zone>UTC|GMT)")
_SPELLED = re.compile(
    rf"(?P<sign>-?)(?:P(?=T|9+D))?(?:(?P<days>{_AMOUNT}) ?d(?:ays?)?,? ?)?T?"
    rf"(?:(?P<hours>{_AMOUNT}) ?h(?:(?:ou)?rs?)?,? ?)?"
    rf"(?:(?P<minutes>{_AMOUNT}) ?(?:(?-i:m)|(?<=[TH]9)M|(?<=[TH]99)M|min(?:ute)?s?\.?|'),? ?)?"
    rf"""(?:(?P<seconds>{_AMOUNT}) ?(?:s(?:ec(?:ond)?s?)?\.?|"|''))?"""
    rf"(?:(?P<milliseconds>{_AMOUNT}) ?ms)?",
    re.IGNORECASE,
)
_MOST_STEPS_BACK = 0.2  # The share of a log's steps that midnights and late entries may make.
_CLOSE, _NEARLY_ALL = 6 * HOUR, 0.9  # The steps of one visit are so close in this share of rows.
_JUDGED, _LEAST_GAIN = 5_000, 0.15  # Rows, and the tie between two clocks that is no accident.
DURATIONS = (_CLOCK, _DOTTED, _FRENCH, _MILITARY, _SPELLED)
# Day 1 of a spreadsheet's calendar, which starts in 1900 or in 1904.
_DAY_ONE = r"^(?:1900-01-01|1904-01-02|0?1[-/.]0?1[-/.]1900) "
_SECONDS = {"days": DAY, "hours": HOUR, "minutes": 60, "seconds": 1, "milliseconds": 0.001}


def with_next_days(cells: Cells) -> Cells:
    """Among clock times, respell those past midnight that a spreadsheet shows with a date."""
    if not cells.sample.matches(r"^\d\d?:\d\d").any() or not cells.may_hold(r"1900|1904-"):
        return cells
    return Cells(pc.replace_substring_regex(cells.text, _DAY_ONE, "1 day "), cells.typed)


def is_duration(cells: Cells) -> bool:
    """Say whether cells hold durations, as opposed to numbers that all have one unit."""
    clocks = spelled = 0
    units: set[str] = set()
    for group in cells.matching(*DURATIONS):
        if group.match.re is _SPELLED:
            spelled += len(group.rows)
            units |= {unit for unit in _SECONDS if group.shape_of(unit)}
            units |= {"ISO"} if "P" in group.match.string else set()
        else:
            clocks += len(group.rows)
    with_digits = int(cells.matches("[0-9]").sum())
    durations = clocks + spelled if clocks or len(units) > 1 else 0
    return 2 * durations > with_digits


class Durations:
    """A column of durations or clock times.

    Attributes
    ----------
    seconds
        Each cell in seconds, or NaN.
    fits_a_day
        Whether the cells could all be times of day.
    is_time_of_day
        Whether they must be, as with 8:15 AM, or the caller said so.
    is_named_moment
        Whether their name speaks of a moment, or they move with times whose name does.
    completes_date
        Whether they have been joined to a column of dates.
    """

    option = "clock"
    completes_date = False

    def __init__(self, cells: Cells, name: str, given: str | None, beside_date: bool) -> None:
        self._cells, self._name, self._given = cells, name, given
        groups = list(cells.matching(*DURATIONS))
        clocks = [group for group in groups if group.match.re is not _SPELLED]
        self._short = [group for group in clocks if _is_short(group)]
        self._as_hours = as_hours = _to_seconds(groups, len(cells), "h:mm")
        known = as_hours[~np.isnan(as_hours)]
        # An end after midnight may be written as 24:25.
        latest = 2 * DAY if names_a_moment(name) or given == "time-of-day" else DAY
        self.fits_a_day = bool(
            len(clocks) == len(groups) and known.size and known.min() >= 0 and known.max() <= latest
        )
        marked = any(group.shape_of("half") or group.shape_of("zone") for group in clocks)
        self.is_time_of_day = self.fits_a_day and (marked or given == "time-of-day")
        self._likely_moments = (
            self.fits_a_day
            and not names_a_length(name)
            and (names_a_moment(name) or beside_date or _mostly_rising(known))
        )
        self.is_named_moment = self.fits_a_day and names_a_moment(name)
        self._clock = self._choose_clock(clocks)
        self.seconds = (
            as_hours if self._clock == "h:mm" else _to_seconds(groups, len(cells), "m:ss")
        )

    def follow(self, moments: "Durations") -> None:
        """Read 12:30 as hours and minutes if it then keeps near these times, or moves with them."""
        is_open = not self._given and not names_a_length(self._name)
        if not (is_open and self.fits_a_day and moments._likely_moments):
            return
        ahead = (self._as_hours - moments.seconds + DAY / 2) % DAY - DAY / 2
        ahead = ahead[~np.isnan(ahead)]
        is_close = np.abs(ahead) <= _CLOSE
        on_one_side = max(np.sum(is_close & (ahead >= 0)), np.sum(is_close & (ahead <= 0)))
        if on_one_side > _NEARLY_ALL * len(ahead) or _move_together(
            self._as_hours, moments.seconds
        ):
            self._clock, self.seconds, self._likely_moments = "h:mm", self._as_hours, True
            self.is_named_moment |= moments.is_named_moment and _move_together(
                self.seconds, moments.seconds
            )

    def changes_with(self, clock: str) -> bool:
        """Say whether giving this meaning of 12:30 would change the values that were read."""
        if self.is_time_of_day:
            return False
        if clock == "time-of-day":
            return self.fits_a_day and not (self.completes_date and self._clock == "h:mm")
        return bool(self._short) and clock != self._clock

    def describe(self, report: Report) -> None:
        """Note that the column is in seconds, and the other readings that it allows."""
        report.remark("durations", self._name, "times are converted to seconds")
        if self._given or np.isnan(self.seconds).all():
            return
        if self._short and not self.completes_date:
            example = self._cells[self._short[0].rows[0]]
            meanings = {"h:mm": "hours and minutes", "m:ss": "minutes and seconds"}
            report.either("clock", report.about([self._name], example), meanings, self._clock)
        may_be_moments = self.fits_a_day and not names_a_length(self._name)
        if may_be_moments and not self.completes_date and np.nanmax(self.seconds) >= HOUR:
            example = self._cells[np.nanargmax(self.seconds > 0)]
            report.ambiguous(
                "clock",
                self._clock,
                "time-of-day",
                report.about([self._name], f"{example} is read as a length of time. ")
                + "If it is a time of day, such as an arrival, the times between the rows can be "
                "modelled instead.",
            )

    def as_timestamps(self, report: Report) -> np.ndarray:
        """Return times of day as timestamps, on days that count from 1 January 1970."""
        known = ~np.isnan(self.seconds)
        seconds = self.seconds[known]
        days = np.zeros(len(seconds))
        for direction in (1, -1):
            if _mostly_rising(seconds[::direction]):
                # In a log that runs in order, a long step back is the start of the next day.
                new_day = np.diff(seconds[::direction]) < -max(np.ptp(seconds) / 2, HOUR)
                days = np.append(0, np.cumsum(new_day))[::direction]
                break
        spread = f"{count(int(days.max()) + 1, 'day')}, a new one wherever the clock starts again"
        report.remark(
            "durations",
            self._name,
            f"times of day are placed on {spread if days.any() else 'one day'}",
        )
        stamps = np.full(len(known), "NaT", "datetime64[us]")
        stamps[known] = np.round(1e6 * (seconds + DAY * days)).astype(np.int64).view(stamps.dtype)
        return stamps

    def _choose_clock(self, clocks: list[Alike]) -> str:
        if self._given in ("h:mm", "m:ss") and not self.is_time_of_day:
            return self._given
        if self.is_time_of_day or not self._short or self._cells.typed.any():
            return "h:mm"
        name = words(self._name)
        if re.search(r"\bm+ ss?\b|\bmin|\bsec", name) and not re.search(r"\bh", name):
            return "m:ss"
        if re.search(r"\b(h+|hrs?|hours?)\b", name):
            return "h:mm"
        # Race results go from 59:30 to 1:00:10, and a day's log from 08:01 to 08:01:15.
        long = [group for group in clocks if group.shape_of("third")]
        if long and not any(len(group.shape_of("first")) == 2 for group in long):
            return "m:ss"
        return "h:mm" if self._likely_moments else "m:ss"


def hour_of_day(hours: np.ndarray, half: str) -> np.ndarray:
    """Turn hours before ("a") or after ("p") noon into hours from midnight."""
    if not half:
        return hours
    return np.where(hours > 12, hours, hours % 12 + (12 if half.lower() == "p" else 0))


def _is_short(group: Alike) -> bool:
    """Say whether the cells are like 12:30, with nothing to show which units they have."""
    telling = any(map(group.shape_of, ("third", "days", "half", "zone", "hour_sign")))
    return not telling and group.shape_of("second") == "99"


def _move_together(one: np.ndarray, other: np.ndarray) -> bool:
    """Say whether two times of day keep their distance on the dial better than chance would."""
    known = ~np.isnan(one) & ~np.isnan(other)
    if not known.any():
        return False
    first, second = (np.exp(2j * np.pi * each[known][:_JUDGED] / DAY) for each in (one, other))
    gain = abs(np.mean(first / second)) - abs(first.mean() * second.mean())
    return bool(gain > max(_LEAST_GAIN, 3 / np.sqrt(first.size)))


def _mostly_rising(values: np.ndarray) -> bool:
    steps = np.diff(values)
    steps = steps[steps != 0]
    allowed = max(_MOST_STEPS_BACK * len(steps), 1) if len(steps) > 2 else 0
    return len(steps) > 1 and int(np.sum(steps < 0)) <= allowed


def _to_seconds(groups: list[Alike], size: int, clock: str) -> np.ndarray:
    seconds = np.full(size, np.nan)
    for group in groups:
        if group.match.re is _SPELLED:
            total = np.sum([group.real(unit) * each for unit, each in _SECONDS.items()], axis=0)
        else:
            first, second, third = group.whole("first"), group.real("second"), group.real("third")
            has_fraction = len(group.shape_of("second")) > 2
            if has_fraction or (clock == "m:ss" and _is_short(group)):
                total = 60 * first + second
            else:
                hours = hour_of_day(first, group.shape_of("half")) + 24 * group.whole("days")
                total = HOUR * hours + 60 * second + third
            total[(second >= 60) | (third >= 60)] = np.nan
        seconds[group.rows] = -total if group.shape_of("sign") else total
    return seconds
