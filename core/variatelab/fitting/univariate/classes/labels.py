"""Reading the label of one class."""

import math
import numbers
import re
from decimal import Decimal
from typing import NamedTuple

import pandas as pd

_LONGEST = 80  # characters
_NUMBER = r"[-+]?(?:\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:[.,]\d+)?|\.\d+|inf)"
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
# Only units that leave the number as it is: "5k" is no 5.
_UNIT = re.compile(
    r"(?<=[\d\s+])(%|(?:s|secs?|seconds?|ms|mins?|minutes?|h|hrs?|hours?|days?|weeks?|months?"
    r"|yrs?|years?|mm|cm|km|miles?|g|kg|lbs?|items?|units?|times?)\b)|[$€£]"
)
_SIGNS = str.maketrans({"–": "-", "—": "-", "−": "-", "≤": "<=", "≥": ">=", "∞": "inf"})
_LOW, _HIGH = f"(?P<low>{_NUMBER})", f"(?P<high>{_NUMBER})"
_UNDER = "(?:<|under|below|less than|fewer than)"
_OVER = "(?:>|over|above|more than|greater than)"
_TO = r"(?:-|to|\.\.|up to)"
# Each spelling, and whether it shuts out its low end and its high end.
_SPELLINGS = [
    (re.compile(pattern.replace(" ", r"\s*")), open_low, open_high)
    for pattern, open_low, open_high in [
        (rf"(?:from )?{_LOW} {_TO} {_HIGH}", False, False),
        (rf"{_LOW} (?:{_TO}|and|but|<= [a-z])? {_UNDER} {_HIGH}", False, True),
        (rf"{_OVER} {_LOW} {_TO} (?:<=)? {_HIGH}", True, False),
        (rf"{_LOW} < [a-z] <= {_HIGH}", True, False),
        (rf"\[ {_LOW} [,;] {_HIGH} \]", False, False),
        (rf"\[ {_LOW} [,;] {_HIGH} [)\[]", False, True),
        (rf"[(\]] {_LOW} [,;] {_HIGH} \]", True, False),
        (rf"[(\]] {_LOW} [,;] {_HIGH} [)\[]", True, True),
        (rf"{_UNDER} {_HIGH}", False, True),
        (rf"(?:<=|up to|at most) {_HIGH}", False, False),
        (rf"{_HIGH} (?:or|and) (?:less|fewer|under|below)", False, False),
        (rf"{_OVER} {_LOW}", True, False),
        (rf"(?:>=|at least) {_LOW}", False, False),
        (rf"{_LOW} (?:\+|(?:or|and|&) (?:more|over|above|up))", False, False),
        (rf"(?P<high>{_LOW})", False, False),
    ]
]


class Label(NamedTuple):
    """The ends of a class as they are written. An open end is not itself in the class."""

    low: float
    open_low: bool
    high: float
    open_high: bool

    @property
    def decimals(self) -> int:
        ends = (Decimal(f"{end:.15g}") for end in (self.low, self.high) if math.isfinite(end))
        return max(0, *(-int(end.as_tuple().exponent) for end in ends))


def read_label(cell: object) -> Label | None:
    """Return the class that a cell names, or None. A single number is a class of its own.

    Examples
    --------
    >>> read_label("0 to <5")
    Label(low=0.0, open_low=False, high=5.0, open_high=True)
    """
    if isinstance(cell, pd.Interval) and isinstance(cell.left, numbers.Real):
        return _checked(float(cell.left), cell.open_left, float(cell.right), cell.open_right)
    if isinstance(cell, numbers.Real):
        return _checked(float(cell), False, float(cell), False)
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    text = _UNIT.sub("", cell.lower().translate(_SIGNS)).strip()
    for spelling, open_low, open_high in _SPELLINGS:
        if found := spelling.fullmatch(text):
            ends = {"low": "-inf", "high": "inf"} | found.groupdict()
            return _checked(_number(ends["low"]), open_low, _number(ends["high"]), open_high)
    return None


def unit_of(cell: object) -> set[str]:
    """Return the first letters of the units in a label, which must be the same in all."""
    found = _UNIT.findall(cell.lower()) if isinstance(cell, str) else []
    return {unit[0] if unit[0] in "shy" else unit.rstrip("s")[:3] for unit in found if unit}


def _number(text: str) -> float:
    return float(text.replace(",", "" if _THOUSANDS.fullmatch(text) else "."))


def _checked(low: float, open_low: bool, high: float, open_high: bool) -> Label | None:
    empty = low > high or (low == high and (open_low or open_high))
    if empty or not (math.isfinite(low) or math.isfinite(high)):
        return None
    return Label(low, open_low and low > -math.inf, high, open_high and high < math.inf)
