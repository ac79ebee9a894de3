"""Read .xlsx with openpyxl, which gives the number formats and errors that calamine leaves out."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import Any

import openpyxl
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601, to_excel

from variatelab.base.errors import DataError
from variatelab.data.reading.options import SECONDS_IN
from variatelab.data.reading.report import Report
from variatelab.data.reading.workbooks.book import EAST_ASIAN_FORMATS, Row, Workbook, damage_refused

_MAX_ROWS = 1_048_576  # Excel's own limit.
_FORMULA_WITH_NO_RESULT = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")
_STRICT_NAMESPACE = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_STRICT_TIME = re.compile(rb't="d"([^<>]*>(?:<f[^<]*(?:</f>)?)?<v>)(-?)([^<.]+)(\.\d+)?([^<]*)')


class Xlsx(Workbook):
    """An Office Open XML workbook, in the usual dialect or the strict one."""

    def __init__(self, data: bytes) -> None:
        with damage_refused():
            self._data = _in_usual_dialect(data)
            book = self._open(results=True)
            self._sheets = {sheet.title: sheet for sheet in book.worksheets}
            with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
                parts = (archive.read(n) for n in archive.namelist() if "xl/worksheets/" in n)
                self._lacks_results = any(map(_FORMULA_WITH_NO_RESULT.search, parts))
        self.epoch = book.epoch
        self.is_visible = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}

    def rows(self, sheet: str, report: Report) -> Iterator[Row]:
        """Yield the rows, with a formula's own text where it has no result."""
        shows_formulas = False
        with damage_refused():
            formulas = (
                _rows(self._open(results=False)[sheet]) if self._lacks_results else repeat(())
            )
            for cells, formula_cells in zip(_rows(self._sheets[sheet]), formulas, strict=False):
                row = [(None, "") if cell.value is None else _stored(cell) for cell in cells]
                for column, formula in enumerate(formula_cells):
                    is_blank = cells[column].value is None and cells[column].data_type == "n"
                    if is_blank and formula.value is not None:
                        row[column], shows_formulas = (formula.value, ""), True
                yield row
        if shows_formulas:
            advice = "To get their values, open the workbook in a spreadsheet and save it again."
            report.note("formulas", f"Some formulas have no stored result. {advice}")

    def _open(self, *, results: bool) -> openpyxl.Workbook:
        file = io.BytesIO(self._data)
        return openpyxl.load_workbook(file, read_only=True, data_only=results, keep_links=False)


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # Some programs declare a wrong size, which would cut the data.
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > _MAX_ROWS:
            raise DataError(f"The sheet has more than the {_MAX_ROWS:,} rows that Excel allows.")
        yield row


def _stored(cell: Any) -> tuple[object, str]:
    if cell.data_type == "s":
        return cell.value, ""
    number = cell.style_array.numFmtId  # 0 is General.
    return cell.value, (EAST_ASIAN_FORMATS.get(number) or cell.number_format) if number else ""


def _in_usual_dialect(data: bytes) -> bytes:
    """Rewrite Strict Open XML, which has other namespaces and spells out its dates and times."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        book = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
        if not _STRICT_NAMESPACE.search(book):
            return data
        epoch = MAC_EPOCH if re.search(rb'date1904="(1|true)"', book) else WINDOWS_EPOCH

        def as_days(match: re.Match[bytes]) -> bytes:
            # openpyxl would cut short the fraction in 21.99999999 seconds, or drop them all.
            tags, sign, start, fraction, end = match.groups(b"0")
            time = from_ISO8601((start + end).decode())
            whole = to_excel(time, epoch)  # type: ignore[no-untyped-call]
            return b"%b%b%r" % (tags, sign, whole + float(fraction) / SECONDS_IN["days"])

        with zipfile.ZipFile(file := io.BytesIO(), "w") as usual:
            for name in dict.fromkeys(archive.namelist()):
                part = archive.read(name)
                part = _STRICT_NAMESPACE.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)
                usual.writestr(name, _STRICT_TIME.sub(as_days, part))
    return file.getvalue()
