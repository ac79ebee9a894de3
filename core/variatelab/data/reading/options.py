"""The choices that a caller can make in place of the reader's own."""

import codecs
from dataclasses import dataclass

from variatelab.base.errors import ArgumentError

CHOICES = {
    "decimal": (".", ","),
    "date_order": ("dmy", "mdy", "ymd"),
    "clock": ("h:mm", "m:ss", "time-of-day"),
    "layout": ("table", "series"),
}
SEPARATOR_NAMES = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "pipe": "|",
    "space": " ",
    "none": "\n",
}
SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3_600, "days": 86_400}


@dataclass(frozen=True)
class Options:
    """The options of `read_table`, checked. None leaves a choice to the reader."""

    sheet: str | None = None
    separator: str | None = None
    encoding: str | None = None
    header: bool | None = None
    decimal: str | None = None
    date_order: str | None = None
    clock: str | None = None
    layout: str | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            value = getattr(self, name)
            if value is not None and value not in choices:
                raise ArgumentError(f"{name} must be {_one_of(choices)}, not {value!r}.")
        if self.header is not None and not isinstance(self.header, bool):
            raise ArgumentError(f"header must be True or False, not {self.header!r}.")
        if self.sheet is not None and not isinstance(self.sheet, str):
            raise ArgumentError(f"sheet must be the name of a sheet, not {self.sheet!r}.")
        if self.separator is not None:
            separator_character(self.separator)
        if self.encoding is not None:
            check_encoding(self.encoding)


def separator_character(separator: str) -> str:
    """Return the character that a separator or its name stands for."""
    character = SEPARATOR_NAMES.get(separator, separator) if isinstance(separator, str) else ""
    if (
        len(character) != 1
        or not character.isascii()
        or character.isalnum()
        or character in '"\r\0'
    ):
        names = tuple(name for name in SEPARATOR_NAMES if name.isalpha())
        raise ArgumentError(
            f"separator must be one punctuation mark, or {_one_of(names)}, not {separator!r}."
        )
    return character


def check_encoding(encoding: str) -> None:
    """Refuse an `encoding` that is not the name of a text encoding."""
    try:
        codecs.lookup(encoding)
        "a".encode(encoding)
    except (LookupError, TypeError, UnicodeError):
        raise ArgumentError(
            f"encoding must name a text encoding, such as 'utf-8' or 'cp1252', not {encoding!r}."
        ) from None


def _one_of(choices: tuple[str, ...]) -> str:
    return ", ".join(map(repr, choices[:-1])) + f" or {choices[-1]!r}"
