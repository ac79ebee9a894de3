"""Numbers as a student types them."""

import math
import re

import numpy as np

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats
from variatelab.base.wording import quoted

_POWER = re.compile(r"(\d{1,40})(?:(?:\^|\*\*)(\d{1,3})([+-]\d{1,40})?)?")
_LARGEST_WHOLE = 2**128  # the modulus of PCG64
_MOST_NUMBERS = 200
_LARGEST = 1e100  # so that products of typed numbers stay finite


def whole_number(text: str, name: str) -> int:
    """Read an exact whole number, which may be written as a power.

    Examples
    --------
    >>> whole_number("2^31 - 1", "m"), whole_number("87,653", "m")
    (2147483647, 87653)
    """
    plain = re.sub(r"\s|(?<=\d),(?=\d{3}(?!\d))", "", text.replace("−", "-"))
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
    """Read numbers or fractions, set apart by spaces or by commas.

    A comma that could be a decimal mark, as in 0,5 or 0,5 0,25, is refused.

    Examples
    --------
    >>> numbers("1/8, 0.5 -2", "z").tolist()
    [0.125, 0.5, -2.0]
    """
    plain = text.replace("−", "-").strip(" ,\t\n[]()")
    doubtful = re.search(r"\s", plain) or re.fullmatch(r"-?\d+,\d+", text.strip())
    words = re.split(r",?\s+" if doubtful else ",", plain)
    if len(words) > _MOST_NUMBERS:
        raise ArgumentError(f"{name}: at most {_MOST_NUMBERS} numbers can be typed here.")
    return np.array([_number(word, name) for word in words])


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
    top, slash, bottom = word.partition("/")
    try:
        value = float(top) / float(bottom if slash else 1)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if not abs(value) <= _LARGEST:
        raise ArgumentError(
            f"{name}: {quoted(word)} is not a usable number. Write them like 0.25 or 1/4, with "
            f"spaces between, and within ±{_LARGEST:g}."
        )
    return value
