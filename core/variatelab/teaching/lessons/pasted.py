"""A sequence as a student pastes it: numbers in any layout, or two symbols such as H and T."""

import re

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.validation import Floats, as_sample
from variatelab.base.wording import quoted
from variatelab.data.reading.reader import read_table

_MOST_CHARACTERS = 1_000_000
_FEWEST_BITS = 8  # a shorter string of noughts and ones may be a number
_DECIMAL_COMMA = r"-?\d+,\d+"
_BETWEEN = r"[\s,;]+"


def sequence(text: str) -> tuple[Floats, list[str]]:
    """Return the values in their order, and notes on how they were read.

    Examples
    --------
    >>> sequence("594 028\\n351 262")[0].tolist(), sequence("HTTH")[0].tolist()
    ([594.0, 28.0, 351.0, 262.0], [1.0, 0.0, 0.0, 1.0])
    """
    if len(text) > _MOST_CHARACTERS:
        raise DataError(f"At most {_MOST_CHARACTERS:,} characters can be pasted. Upload on Home.")
    if not text.strip():
        raise DataError("The box is empty. Type or paste the numbers, with spaces between them.")
    if symbols := _two_symbols(text):
        one, zero = sorted(set(symbols), key=lambda symbol: (symbol != "1", symbol))
        note = f"{quoted(one)} is taken as 1, and {quoted(zero)} as 0."
        return np.array([symbol == one for symbol in symbols], float), [note]
    content = text.encode(errors="replace")
    table = read_table(content, layout="series", header=False, separator=_separator(text))
    notes = [str(note) for note in table.notes if note.kind != "size"]
    return as_sample(table.values(), constant=True)[0], notes


def _two_symbols(text: str) -> list[str]:
    words = [word for word in re.split(_BETWEEN, text.replace("−", "-")) if word]
    joined = "".join(words)
    if not re.search(r"\d", joined):
        return next((list(each) for each in (words, joined) if _is_two_valued(each)), [])
    is_bits = set(joined) == {"0", "1"} and max(map(len, words)) >= _FEWEST_BITS
    return list(joined) if is_bits else []


def _is_two_valued(symbols: list[str] | str) -> bool:
    return len(set(symbols)) == 2 < len(symbols)


def _separator(text: str) -> str | None:
    """No exercise has thousands marks, so spaces always part numbers, as do commas in a row."""
    words = text.split()
    if ";" not in text and all(re.fullmatch(_DECIMAL_COMMA, word) for word in words if "," in word):
        return "space" if re.search(r"\d[ \t]+\d", text) else None
    return "comma" if re.search(r"\d,\d+,\d", text) and re.fullmatch(r"[\d,\r\n]+", text) else None
