"""Read numbers: either decimal mark, thousands separators, currencies, percentages and units."""

import re
from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from variatelab.base.wording import quoted
from variatelab.data.reading.cells import Alike, Cells, cast, strings
from variatelab.data.reading.report import Report

_CURRENCY = (
    r"(?:US|[RACS]|AU|CA|NZ|HK|MX)?\$|[€£¥￥₹₩₽₺₪฿₫₱₦]|kr\.?|zł|Kč|Rs\.?|元|円"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|BRL|MXN|SEK|NOK|DKK|PLN|CZK|ZAR"
)
UNITS = (
    r"[%‰]|[°º] ?[CF]?|[mµμn]?s|[mck]?m|[mk]?g|m?l|[hdt]|[kM]Wh?|[kKMGT]i?B|[hk]?Pa|m/s|km/h|m[²³]"
    r"|(?i:sec|second|min|minute|hr|hour|day|week|month|year|yr|lb|pc|unit)s?\.?|mph|mi|ft|in|oz"
)
_EXPONENT = r"(?:[eE][-+]?9{1,3}|[dD][-+]99)?"
_LEAST_HUNDREDS = 0.1  # A smaller share of cells like 950 is no evidence.
_VARIED = 20  # So many distinct values are varied, however long the column.


def _digits(decimal: str, thousands: str) -> str:
    by_threes = [rf"9{{1,3}}(?:[{mark}]999)+" for mark in (thousands, " ", "'’")]
    in_lakhs = [r"99?(?:,99)+,999"] if thousands == "," else []
    grouped = "|".join(by_threes + in_lakhs)
    return rf"(?:(?:9+|{grouped})(?:[{decimal}]9+)?|9+\.(?<=[{decimal}])|[{decimal}]9+){_EXPONENT}"


_DIGITS = {".": re.compile(_digits(".", ",")), ",": re.compile(_digits(",", "."))}
NUMBER = re.compile(
    # Spreadsheets protect a number with ' or ="", and accountants bracket a negative one.
    r"""(?:'|=")?(?P<bracket>\()?(?P<sign>[-+−–]?) ?"""
    rf"(?:(?P<prefix>{_CURRENCY}) *(?P<inner_sign>[-−]|(?P<inner_bracket>\())?)?"
    rf"(?P<digits>{_DIGITS['.'].pattern}|{_DIGITS[','].pattern})(?P<last_sign>-?)"
    rf"(?: ?(?P<suffix>{_CURRENCY}|{UNITS}))?"
    r"""(?(bracket)\))(?(inner_bracket)\))["']?"""
    r"(?P<footnote> ?(?:[*†‡#]{1,3}|\[(?:9{1,3}|[a-z])\]|\([a-z]\)))?"
)
_OTHER = {".": ",", ",": "."}
_NAME = {".": "point", ",": "comma"}


class Numbers:
    """A column of numbers, surveyed so that the whole file can settle the decimal mark.

    `votes` counts, for each mark, the cells that can be read with that decimal mark only.
    """

    option = "decimal"

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self._plain_mark = "," if cells.holds(",") else "."
        self._plain = _read_plain(cells, self._plain_mark)
        surveyed = cells if self._plain is None else cells.sample
        # Few cells have a mark, or all may be like 1,250: only the whole column can tell.
        telling = r"\." if self._plain_mark == "." else r",(\d{1,2}|\d{4,})$"
        if not surveyed.matches(telling).any() and cells.holds(self._plain_mark):
            surveyed = cells
        self._groups = list(surveyed.matching(NUMBER))
        self._surveyed = surveyed
        self.votes: Counter[str] = Counter()
        self._decimal = "."
        self._open = ""  # A cell such as 1,250, which either mark can read.
        for group in self._groups:
            self._survey(group)

    def read(
        self, name: str, given: str | None, votes: Counter[str], semicolons: bool, report: Report
    ) -> np.ndarray:
        """Return the numbers, with NaN for other cells. `votes` are those of the whole file."""
        if given and (self._open or self.votes[given] or not self.votes):
            decimal = given
        elif self.votes:
            decimal = max(".,", key=lambda mark: self.votes[mark])
        else:
            decimal = self._settle(name, votes, semicolons, report) if self._open else "."
        self._decimal = decimal
        if decimal == "," and (self.votes[","] or "," in self._open):
            report.remark("number_format", name, "the comma is the decimal mark")
        if decimal == self._plain_mark and self._plain is not None:
            return self._plain
        cells = self._cells
        groups = self._groups if self._surveyed is cells else list(cells.matching(NUMBER))
        values = np.full(len(cells), np.nan)
        unit = _usual_unit(groups)
        for group in groups:
            if _unit(group) in ("", unit):  # In another unit or currency, a number would be wrong.
                values[group.rows] = _convert(group, decimal, cells.typed[group.rows])
        if any(_has_thousands(group, decimal, cells) for group in groups):
            report.remark(
                "number_format", name, f"the {_NAME[_OTHER[decimal]]} separates thousands"
            )
        if unit:
            report.remark(
                "number_format",
                name,
                f"the numbers are read as written, without the {quoted(unit)}",
            )
            if not all(map(_unit, groups)):
                report.remark(
                    "number_format",
                    name,
                    f"numbers with no {quoted(unit)} are taken to be in that unit",
                )
        if any(group.shape_of("bracket") or group.shape_of("inner_bracket") for group in groups):
            report.remark("number_format", name, "numbers in brackets are negative")
        if any(group.shape_of("footnote") for group in groups):
            report.remark("number_format", name, "footnote marks after the numbers are ignored")
        return values

    def changes_with(self, decimal: str) -> bool:
        """Say whether giving this decimal mark would change the numbers that were read."""
        return decimal != self._decimal and bool(self._open or self.votes[decimal])

    def _survey(self, group: Alike) -> None:
        digits = group.shape_of("digits")
        written = ~self._surveyed.typed[group.rows]
        if not written.any() or not re.search("[.,]", digits):
            return
        readable = {mark: written & _readable(group, mark) for mark in ".,"}
        for mark in ".,":
            self.votes += Counter({mark: int(np.sum(readable[mark] & ~readable[_OTHER[mark]]))})
        either = readable["."] & readable[","]
        if either.any() and not self._open:
            self._open = group.bytes_of("digits")[either.argmax()].tobytes().decode()

    def _settle(self, name: str, votes: Counter[str], semicolons: bool, report: Report) -> str:
        """Choose the decimal mark for a column in which every mark has three digits after it."""
        mark = "." if "." in self._open else ","
        if votes[mark] and not votes[_OTHER[mark]]:
            return mark
        if votes:
            decimal = max(".,", key=lambda mark: votes[mark])
        elif self._continues_the_hundreds(mark):
            decimal = _OTHER[mark]  # 950 beside 1,250
        else:
            decimal = "," if semicolons and mark == "," else "."
        reading = {mark: self._open.replace(mark, "."), _OTHER[mark]: self._open.replace(mark, "")}
        role = {mark: "is the decimal mark", _OTHER[mark]: "separates thousands"}
        other = _OTHER[decimal]
        report.ambiguous(
            "decimal",
            decimal,
            other,
            report.about([name], f"{self._open} is read as {float(reading[decimal]):g}. ")
            + f"It is {float(reading[other]):g} if the {_NAME[mark]} {role[other]}.",
        )
        return decimal

    def _continues_the_hundreds(self, mark: str) -> bool:
        """Say whether cells like 1.250 follow on from the likes of 950 better as thousands."""
        plain, marked = [np.empty(0)], [np.empty(0)]
        for group in self._groups:
            digits = group.shape_of("digits")
            if digits == "999" or digits.count(mark) == 1:
                (plain if digits == "999" else marked).append(group.real("digits", mark))
        hundreds, small = np.concatenate(plain), np.concatenate(marked)
        # One value, often repeated, is rather a timeout among decimals.
        varied = np.unique(hundreds).size >= min(hundreds.size / 2, _VARIED)
        if (
            hundreds.size < _LEAST_HUNDREDS * np.sum(self._surveyed.filled)
            or not varied
            or not small.size
        ):
            return False
        # On a log scale, is the gap up to 1,250 smaller than the gap down to 1.25?
        return bool(1000 * small.min() * small.max() < hundreds.min() * hundreds.max())


def _read_plain(cells: Cells, decimal: str) -> np.ndarray | None:
    """Read a column that holds nothing but numbers as programs write them, if it is one."""
    text = cells.text
    if decimal == ",":
        if cells.holds("."):
            return None
        text = strings(cells.data.tobytes().replace(b",", b"."), cells.offsets)
    if not cells.filled.all():
        text = pc.if_else(cells.filled, text, None)
    return cast(text, pa.float64())


def _readable(group: Alike, decimal: str) -> np.ndarray:
    digits = group.shape_of("digits")
    if not _DIGITS[decimal].fullmatch(digits):
        return np.zeros(len(group.rows), bool)
    # No one writes 125 as 0,125.
    return np.asarray(
        (group.bytes_of("digits")[:, 0] != ord("0")) | (_OTHER[decimal] not in digits)
    )


def _convert(group: Alike, decimal: str, typed: np.ndarray) -> np.ndarray:
    values = np.full(len(group.rows), np.nan)
    for mark, wanted in ((decimal, ~typed), (".", typed)):
        if (chosen := wanted & _readable(group, mark)).any():
            values[chosen] = group.real("digits", mark)[chosen]
    signs = "".join(map(group.shape_of, ("bracket", "sign", "inner_sign", "last_sign")))
    return -values if signs.strip("+") else values


def _has_thousands(group: Alike, decimal: str, cells: Cells) -> bool:
    marked = _OTHER[decimal] in group.shape_of("digits")
    return marked and bool((_readable(group, decimal) & ~cells.typed[group.rows]).any())


def _unit(group: Alike) -> str:
    unit = group.shape_of("prefix") + group.shape_of("suffix")
    is_word = len(unit) > 2 and not unit.isupper()
    return unit.lower().rstrip(".").removesuffix("s") if is_word else unit


def _usual_unit(groups: list[Alike]) -> str:
    """Return the unit of most cells, or else the most frequent currency, or else nothing."""
    units: Counter[str] = Counter()
    for group in groups:
        units[_unit(group)] += len(group.rows)
    ranked = [unit for unit, _ in units.most_common() if unit]
    if ranked and (units[ranked[0]] >= units[""] or re.fullmatch(_CURRENCY, ranked[0], re.I)):
        return ranked[0]
    return ""
