"""A sequence as a student pastes it: numbers in any layout, or two symbols such as H and T."""

import re

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats, as_sample
from variatelab.base.wording import count, number, quoted
from variatelab.data.reading.reader import read_table
from variatelab.teaching.lessons.typed import FEWEST_NUMBERED

_MOST_CHARACTERS = 1_000_000
_FEWEST_BITS = 8  # a shorter string of noughts and ones may be a number
_DECIMAL_COMMA = r"-?\d+,\d+"
_FEWEST_RISING = 6  # lines, whose first numbers rise by chance once in 720 pastes
_SHOWN = 3  # values, by which to see that the paste was understood
_WORD = r"[^\W\d_]{2,}"
_LABEL = r"^[^\d\n:=]+[:=][ \t]*(?=-?[\d.])"  # as in "Data: 0.5", whose number is a value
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
    text, notes = _without_title(re.sub(_LABEL, "", text.strip()))
    if symbols := _two_symbols(text):
        one, zero = sorted(set(symbols), key=lambda symbol: (symbol != "1", symbol))
        meaning = (
            "each 0 or 1" if one == "1" else f"with {quoted(one)} as 1 and {quoted(zero)} as 0"
        )
        notes.append(f"Read {count(len(symbols), 'symbol')}, {meaning}.")
        return np.array([symbol == one for symbol in symbols], float), notes
    text = re.sub(r"(?<=[\d,])\s+and\s+(?=[-\d.])", " ", text).removesuffix(".")
    content = text.encode(errors="replace")
    table = read_table(content, layout="series", header=False, separator=_separator(text))
    notes += [note for note in table.notes if note.kind != "size"]
    values = as_sample(table.values(), constant=True)[0]
    if (rows := _numbered_rows(values, text)) is not None:
        values = rows[:, 1:].ravel()
        notes.append("Left out the first number of each line, since those count the rows.")
    shown = ", ".join(number(value, 10) for value in values[:_SHOWN])
    more = " and so on" if values.size > _SHOWN else ""
    return values, [f"Read {count(values.size, 'number')}: {shown}{more}.", *notes]


def _without_title(text: str) -> tuple[str, list[str]]:
    """Leave out a first line such as "Table 7.3", whose words occur nowhere else."""
    first, _, rest = text.partition("\n")
    words, numbers = re.findall(_WORD, first), re.findall(r"[\d.,]*\d", first)
    is_alone = bool(words) and set(words).isdisjoint(re.findall(_WORD, rest))
    if not is_alone or len(numbers) > 1 or not rest.strip() or _two_symbols(text):
        return text, []
    return rest, [f"Left out the first line, {quoted(first.strip())}, as a title."]


def _numbered_rows(values: Floats, text: str) -> Floats | None:
    """Return the values in their lines, if each line begins with its number."""
    lines = sum(bool(re.search(r"\d", line)) for line in text.splitlines())
    if lines < FEWEST_NUMBERED or values.size == lines or values.size % lines:
        return None
    rows = values.reshape(lines, -1)
    steps = np.diff(rows[:, 0])
    counts_up = bool((steps == 1).all())
    rises = counts_up or (lines >= _FEWEST_RISING and (steps > 0).all())
    if rises and rows.shape[1] == 2 and is_whole(rows[:, 1]):
        raise DataError(
            "These look like two columns: values with their counts, or row numbers with values. "
            "Paste only the values. For counts, Goodness of fit has a table that you can type."
        )
    return rows if counts_up else None


def _two_symbols(text: str) -> list[str]:
    words = [word for word in re.split(_BETWEEN, text.replace("−", "-")) if word]
    joined = "".join(words)
    if not re.search(r"\d", joined):
        return next((list(each) for each in (words, joined) if _is_two_valued(each)), [])
    longest = max(map(len, words))
    is_grouped = longest > 2 and any(word.startswith("0") and word != "0" for word in words)
    is_bits = set(joined) == {"0", "1"} and (longest >= _FEWEST_BITS or is_grouped)
    return list(joined) if is_bits else []


def _is_two_valued(symbols: list[str] | str) -> bool:
    return len(set(symbols)) == 2 < len(symbols)


def _separator(text: str) -> str | None:
    """No exercise has thousands marks, so spaces always part numbers, as do commas in a row."""
    words = text.split()
    if all(re.fullmatch(r"\d{3},\d{3}", word) for word in words) and " " not in text:
        return "comma"
    if ";" not in text and all(re.fullmatch(_DECIMAL_COMMA, word) for word in words if "," in word):
        return "space" if re.search(r"\d[ \t]+\d", text) else None
    return "comma" if re.search(r"\d,\d+,\d", text) and re.fullmatch(r"[\d,\r\n]+", text) else None
