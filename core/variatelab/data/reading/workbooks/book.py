"""What all formats share: a sheet's values and number formats become a grid of text."""

import datetime as dt
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from openpyxl.utils.datetime import WINDOWS_EPOCH, from_excel, to_excel

from variatelab.base.errors import DataError
from variatelab.data.reading import limits
from variatelab.data.reading.cells import Cells
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.report import Report
from variatelab.data.reading.text.encoding import tidy

Row: TypeAlias = list[tuple[object, str]]  # Each cell's value and number format.

# These built-in formats are stored by number alone. Some show a date in Japan and a time in China,
# so they are listed as times, which a value late enough to be a date overrules.
EAST_ASIAN_FORMATS = (
    dict.fromkeys([27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58], "yyyy-mm-dd")
    | dict.fromkeys([32, 34, 52, 55], "h:mm")
    | dict.fromkeys([33, 35, 53, 56], "h:mm:ss")
)
DAMAGED = (
    "The file is a damaged or incomplete workbook or zip archive, or it has a password. "
    "Open it in a spreadsheet, and save it again as .xlsx or CSV."
)
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^]]*\]')
_FIXED_SPACE = re.compile("[\xa0\u202f\u2009]")
_LAST_EPOCH_YEAR = 1904  # Workbooks count their days from 1900 or from 1904.


class Workbook(ABC):
    """A workbook whose sheets are read when they are asked for."""

    is_visible: dict[str, bool]  # For each sheet, in order.
    epoch = WINDOWS_EPOCH

    @abstractmethod
    def rows(self, sheet: str, report: Report) -> Iterator[Row]:
        """Yield a sheet's rows from the first, with None or nothing for an empty cell."""

    def grid(self, sheet: str, report: Report) -> Grid:
        """Return the cells of a sheet."""
        texts: list[str] = []
        typed: list[bool] = []
        widths, visited, percentages = [], 0, False
        for row in self.rows(sheet, report):
            limits.check_cells(visited := visited + len(row))
            start = end = len(texts)
            for value, number_format in row:
                texts.append("" if value is None else self._spell(value, number_format))
                typed.append(value is not None and not isinstance(value, str))
                end = len(texts) if texts[-1] else end
                percentages |= isinstance(value, float) and "%" in _codes(number_format)
            # Cells that have only a format do not count, but an empty row keeps one.
            texts[end:], typed[end:] = ([], []) if end > start else ([""], [False])
            widths.append(len(texts) - start)
        if percentages:
            report.note(
                "percentages", "Cells shown as percentages are read as stored: 42% is 0.42."
            )
        cells = Cells(pa.array(texts, pa.string()), np.array(typed, bool))
        return Grid.of(cells, np.array(widths, np.int32), np.arange(1, len(widths) + 1), None)

    def _spell(self, value: object, number_format: str) -> str:
        """Write a cell's value in a spelling that the readers of text take in only one way."""
        if isinstance(value, str):
            return _FIXED_SPACE.sub(" ", tidy(value)).strip()
        codes = _codes(number_format)
        if isinstance(value, (float, int)) and not isinstance(value, bool):
            if not _shows_time(codes):
                return str(value)
            try:
                value = from_excel(value, self.epoch, timedelta="[" in codes)
            except (OverflowError, ValueError):
                return "#VALUE!"
        if not isinstance(value, dt.date | dt.time | dt.timedelta):
            return str(value)
        # A length of time that is negative or over a day comes as a date near the epoch.
        if isinstance(value, dt.date) and (value.year > _LAST_EPOCH_YEAR or {"d", "y"} & {*codes}):
            return str(value).removesuffix(" 00:00:00")
        length = dt.timedelta(days=to_excel(value, self.epoch))  # type: ignore[no-untyped-call]
        minutes, milliseconds = divmod(round(1_000 * abs(length.total_seconds())), 60_000)
        text = f"{'-' if length.days < 0 else ''}{minutes // 60}:{minutes % 60:02}"
        # Someone who types 12:30 may mean minutes, so it is left open as it is in a text file.
        if milliseconds or "s" in codes:
            text += f":{milliseconds / 1_000:06.3f}".removesuffix(".000")
        return text


@contextmanager
def damage_refused() -> Iterator[None]:
    """Wrap a library's parsing. None has one error for damage: they raise a dozen types."""
    try:
        yield
    except (DataError, MemoryError):
        raise
    except Exception as error:
        raise DataError(DAMAGED) from error


@lru_cache
def _codes(number_format: str) -> str:
    """Strip a format of its colours, locales and literal text, whose letters are not codes."""
    return _DECORATION.sub("", number_format.lower())


@lru_cache
def _shows_time(codes: str) -> bool:
    return bool(re.search("[ymdhs]", codes.partition(";")[0]))
