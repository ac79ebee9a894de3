"""Numbers as a student types them."""

import math
import re
from unicodedata import normalize

import numpy as np

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats
from variatelab.base.wording import quoted

_POWER = re.compile(r"(\d{1,40})(?:(?:\^|\*\*)(\d{1,3})([+-]\d{1,40})?)?")
_LARGEST_WHOLE = 2**128  # the modulus of PCG64
_MOST_NUMBERS = 200
_LARGEST = 1e100  # so that products of typed numbers stay finite
FEWEST_NUMBERED = 4  # rows; fewer may count up by chance


def whole_number(text: str, name: str) -> int:
    """Read an exact whole number, which may be written as a power.

    Examples
    --------
    >>> whole_number("2^31 - 1", "m"), whole_number("87,653", "m")
    (2147483647, 87653)
    """
    plain = re.sub("[⁰¹²³⁴-⁹]+", lambda raised: "^" + normalize("NFKC", raised[0]), text)
    plain = re.sub(r"\s|(?<=\d),(?=\d{3}(?!\d))", "", plain.replace("−", "-"))
    if not (found := _POWER.fullmatch(plain)):
        raise ArgumentError(
            f"{name} must be a whole number, 0 or more, such as 87653 or 2^31-1; not "
            f"{quoted(text)}."
        )
    base, power, extra = found.groups()
    if not 0 <= (value := int(int(base) ** int(power or 1) + int(extra or 0))) <= _LARGEST_WHOLE:
        raise ArgumentError(f"{name} must be at least 0, and can be at most 2^128 here.")
    return value


def numbers(text: str, name: str) -> Floats:
    """Read numbers, fractions or percentages, set apart by spaces or by commas.

    A comma that could be a decimal mark, as in 0,5 or 0,5 0,25, is refused.

    Examples
    --------
    >>> numbers("1/8, 0.5 -2", "z").tolist()
    [0.125, 0.5, -2.0]
    """
    plain = text.replace("−", "-").replace(" %", "%").strip(" ,\t\n[]()")
    doubtful = re.search(r"\s", plain) or re.fullmatch(r"-?\d+,\d+", text.strip())
    words = re.split(r",?\s+" if doubtful else ",", plain)
    if len(words) > _MOST_NUMBERS:
        raise ArgumentError(f"{name}: at most {_MOST_NUMBERS} numbers can be typed here.")
    return np.array([_number(word, name) for word in words])


def observations(text: str, name: str) -> Floats:
    """Read values. A one-line box runs two pasted columns together, so row numbers are refused."""
    values = numbers(text, name)
    every_other = values[::2]
    if every_other.size >= FEWEST_NUMBERED and (np.diff(every_other) == 1).all():
        raise ArgumentError(
            f"{name}: every other number counts up from {every_other[0]:g}, as row numbers do. "
            "Leave them out. If they are values, type them in another order."
        )
    return values


def weights(text: str, name: str) -> Floats:
    """Read numbers that may be written as a ratio, such as 9:3:3:1."""
    return numbers(text.replace(":", " "), name)


def vector(text: str, name: str, size: int) -> Floats:
    """Read up to `size` numbers. Those left out are 0."""
    values = numbers(text, name) if text.strip() else np.empty(0)
    if values.size > size:
        raise ArgumentError(f"{name}: there are {values.size} numbers for {size} variables.")
    return np.append(values, np.zeros(size - values.size))


def matrix(text: str, name: str) -> Floats:
    """Read a square matrix, with each row ended by a semicolon, a bracket or a new line."""
    rows = [numbers(row, name) for row in re.split(r"[;\n\]]", text) if row.strip()]
    if {row.size for row in rows} != {len(rows)}:
        raise ArgumentError(
            f"{name} needs as many rows as each row has numbers. A semicolon ends a row: 4 2; 2 3."
        )
    return np.array(rows)


def _number(word: str, name: str) -> float:
    top, slash, bottom = word.removesuffix("%").partition("/")
    try:
        value = float(top) / float(bottom if slash else 1)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if math.isnan(value):
        mark = " The decimal mark is a point." if "," in word else ""
        raise ArgumentError(
            f"{name}: {quoted(word)} is not a usable number. Write them like 0.25 or 1/4, with "
            f"spaces between.{mark}"
        )
    if abs(value) > _LARGEST:
        raise ArgumentError(f"{name}: {quoted(word)} is not a usable number, as it is too large.")
    return value / 100 if word.endswith("%") else value
