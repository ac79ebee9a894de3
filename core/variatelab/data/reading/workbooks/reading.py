"""Tell a workbook's format, and choose the sheet to read."""

import io
import warnings
import zipfile
from dataclasses import replace

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.wording import quoted, quoted_names
from variatelab.data.reading import limits
from variatelab.data.reading.assembly import assemble
from variatelab.data.reading.content import OLE_SIGNATURE, SAVE_AS
from variatelab.data.reading.options import Options
from variatelab.data.reading.report import Report
from variatelab.data.reading.workbooks.book import Workbook, damage_refused
from variatelab.data.reading.workbooks.isolated import Isolated
from variatelab.data.reading.workbooks.xlsx import Xlsx
from variatelab.data.table import Table

_ENOUGH_VALUES = 5  # A sheet with fewer is taken for a cover or a page of notes.
_REFUSALS_SHOWN = 3
_OTHER_ZIP_FORMATS = {
    "word/document.xml": "a Word document. Copy its table and paste it, or save the data as CSV.",
    "ppt/presentation.xml": f"a PowerPoint presentation. {SAVE_AS}",
    "Index/Document.iwa": f"an Apple Numbers file. {SAVE_AS}",
}


def read_workbook(data: bytes, options: Options) -> Table:
    """Read the sheet that is named, or else the first visible one with enough values."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # On features that do not matter here.
        return _read_best_sheet(_open(data), options)


def _open(data: bytes) -> Workbook:
    if data.startswith(OLE_SIGNATURE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise DataError("The file is an Office file with a password. Save it without one.")
        return Isolated(data, ".xls")
    with damage_refused(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.namelist()
        # zipfile never unpacks more than the size that a part declares.
        limits.check_unpacked(sum(part.file_size for part in archive.infolist()))
        mime_type = archive.read("mimetype") if "mimetype" in parts else b""
    for part, description in _OTHER_ZIP_FORMATS.items():
        if part in parts:
            raise DataError(f"The file is {description}")
    if "xl/workbook.bin" in parts:
        return Isolated(data, ".xlsb")
    if b"opendocument.spreadsheet" in mime_type:
        return Isolated(data, ".ods")
    if "content.xml" in parts:
        raise DataError(f"The file is an OpenDocument file, but no spreadsheet (.ods). {SAVE_AS}")
    if "[Content_Types].xml" not in parts:
        raise DataError(
            f"The file is a zip archive that holds {quoted_names(parts, 3) or 'nothing'}. "
            "Unpack it, and give the file inside."
        )
    return Xlsx(data)


def _read_best_sheet(book: Workbook, options: Options) -> Table:
    sheets, named = tuple(book.is_visible), options.sheet
    if named is not None and named not in sheets:
        raise DataError(
            f"There is no sheet {quoted(named)}. The sheets are {quoted_names(sheets, 30)}."
        )
    visible = [sheet for sheet in sheets if book.is_visible[sheet]] or sheets
    tables, refusals = [], []
    for sheet in visible if named is None else [named]:
        report = Report()
        if others := [other for other in sheets if other != sheet]:
            report.note("other_sheets", f"The workbook also has {quoted_names(others)}.")
        grid = book.grid(sheet, report)
        if not len(grid):
            continue
        try:
            table = assemble(grid, f" from the sheet {quoted(sheet)}", options, report)
        except DataError as error:
            refusals.append(f"Sheet {quoted(sheet)}: {error}")
            continue
        tables.append(replace(table, sheets=sheets, sheet=sheet))
        if _most_values(table) >= _ENOUGH_VALUES:
            break
    if not tables:
        which = "The workbook" if named is None else f"The sheet {quoted(named)}"
        raise DataError(refusals[0] if refusals else f"{which} is empty.")
    best = max(tables, key=_most_values)
    best.notes.extend(Note("unread_sheet", f"Not read: {x}") for x in refusals[:_REFUSALS_SHOWN])
    return best


def _most_values(table: Table) -> int:
    return max((int(table.frame[name].count()) for name in table.measurements), default=0)
