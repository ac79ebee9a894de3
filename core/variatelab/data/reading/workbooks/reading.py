"""From an .xlsx workbook to a grid of cells for each sheet."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np
import openpyxl
import pyarrow as pa

from variatelab.errors import DataError
from variatelab.reading import limits
from variatelab.reading.cells import Cells
from variatelab.reading.content import SAVE_AS
from variatelab.reading.encoding import tidy
from variatelab.reading.grid import Grid
from variatelab.reading.report import Report
from variatelab.wording import quoted_names

_MAX_ROWS = 1_048_576  # Excel's own limit.
_OTHER_ZIP_FORMATS = {
    "xl/workbook.bin": f"a binary Excel workbook (.xlsb). {SAVE_AS}",
    "content.xml": f"an OpenDocument file (.ods). {SAVE_AS}",
    "word/document.xml": "a Word document. Copy its table and paste it, or save the data as CSV.",
    "ppt/presentation.xml": f"a PowerPoint presentation. {SAVE_AS}",
    "Index/Document.iwa": f"an Apple Numbers file. {SAVE_AS}",
}
_FORMULA_WITH_NO_RESULT = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")


class Workbook:
    """A workbook whose sheets are read when they are asked for."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        with _library_errors():
            _check_archive(data)
            sheets = self._open(results=True).worksheets
        self._sheets = {sheet.title: sheet for sheet in sheets}
        self.sheets = tuple(self._sheets)
        self.visible = tuple(sheet.title for sheet in sheets if sheet.sheet_state == "visible")

    def grid(self, sheet: str, report: Report) -> Grid:
        """Return the cells of a sheet."""
        texts: list[str] = []
        typed: list[bool] = []
        widths, visited, percentages, formulas = [], 0, False, False
        with _library_errors():
            for row, formula_row in zip(
                _rows(self._sheets[sheet]), self._formulas(sheet), strict=False
            ):
                limits.check_cells(visited := visited + len(row))
                start = end = len(texts)
                for column, cell in enumerate(row):
                    value = cell.value
                    if value is None and formula_row and cell.data_type == "n":
                        value = formula_row[column].value
                        formulas |= value is not None
                    texts.append("" if value is None else _to_text(value, cell))
                    typed.append(not isinstance(value, str | None))
                    end = len(texts) if texts[-1] else end
                    percentages |= isinstance(value, float) and "%" in (cell.number_format or "")
                # Cells that have only a format do not count, but an empty row keeps one.
                texts[end:], typed[end:] = ([], []) if end > start else ([""], [False])
                widths.append(len(texts) - start)
        if percentages:
            report.note("Cells shown as percentages are read as stored: 42% is 0.42.")
        if formulas:
            report.note(
                "Some formulas have no stored result. To get their values, "
                "open the workbook in a spreadsheet and save it again."
            )
        cells = Cells(pa.array(texts, pa.string()), np.array(typed, bool))
        return Grid.of(cells, np.array(widths, np.int32), np.arange(1, len(widths) + 1), None)

    def _open(self, *, results: bool) -> openpyxl.Workbook:
        file = io.BytesIO(self._data)
        return openpyxl.load_workbook(file, read_only=True, data_only=results, keep_links=False)

    def _formulas(self, sheet: str) -> Iterator[tuple[Any, ...]]:
        """Read the sheet a second time, for its formulas, only if some have no result."""
        return _rows(self._open(results=False)[sheet]) if self._lacks_results else repeat(())

    @cached_property
    def _lacks_results(self) -> bool:
        with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
            parts = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
            return any(_FORMULA_WITH_NO_RESULT.search(archive.read(name)) for name in parts)


@contextmanager
def _library_errors() -> Iterator[None]:
    """Silence remarks on features that do not matter here, and name damage for what it is."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except (DataError, MemoryError):
        raise
    except Exception as error:  # Damaged zip and XML raise a dozen unrelated types.
        raise DataError(
            "The file is a damaged or incomplete workbook or zip archive. "
            "Open it in a spreadsheet, and save it again as .xlsx or CSV."
        ) from error


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.namelist()
        # zipfile never unpacks more than the size that a part declares.
        unpacked = sum(part.file_size for part in archive.infolist())
    for part, description in _OTHER_ZIP_FORMATS.items():
        if part in parts:
            raise DataError(f"The file is {description}")
    if "[Content_Types].xml" not in parts:
        raise DataError(
            f"The file is a zip archive that holds {quoted_names(parts, 3) or 'nothing'}. "
            "Unpack it, and give the file inside."
        )
    if unpacked > limits.MAX_UNPACKED_BYTES:
        raise DataError(
            f"The workbook unpacks to {unpacked // limits.MEGABYTE:,} MB, and the limit is "
            f"{limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB. Save the sheet as CSV."
        )


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # Some programs declare a wrong size, which would cut the data.
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > _MAX_ROWS:
            raise DataError(f"The sheet has more than the {_MAX_ROWS:,} rows that Excel allows.")
        yield row


def _to_text(value: object, cell: Any) -> str:
    """Write a cell's value in a spelling that the readers of text take in only one way."""
    if isinstance(value, str):
        return re.sub("[\xa0\u202f\u2009]", " ", tidy(value)).strip()
    if isinstance(value, dt.datetime):
        # A length of time over a day, in a format with no date, comes as a date early in 1900.
        if value.year > 1904 or re.search("[dy]", cell.number_format, re.IGNORECASE):
            return value.isoformat(" ").removesuffix(" 00:00:00")
        epoch = cell.parent.parent.epoch
        # Excel counts a 29 February 1900, which shifts the days before it by one.
        value = value - epoch - dt.timedelta(days=value < dt.datetime(1900, 3, 1))
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    if isinstance(value, dt.timedelta):
        minutes, milliseconds = divmod(round(1_000 * abs(value.total_seconds())), 60_000)
        text = f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}"
        # Someone who types 12:30 may mean minutes, so it is left open as it is in a text file.
        if milliseconds or "s" in cell.number_format.lower():
            text += f":{milliseconds / 1_000:06.3f}".removesuffix(".000")
        return text
    return str(value)
