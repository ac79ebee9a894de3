"""Read a file of observations, however it was saved."""

from dataclasses import replace

from variatelab.errors import DataError
from variatelab.reading.assembly import assemble
from variatelab.reading.content import Source, refuse_binary_formats, take
from variatelab.reading.options import Options
from variatelab.reading.report import Report
from variatelab.reading.table import Table
from variatelab.reading.text import read_text
from variatelab.wording import quoted, quoted_names

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_ENOUGH_VALUES = 5  # A sheet with fewer is taken for a cover or a page of notes.


def read_table(
    source: Source,
    *,
    sheet: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    clock: str | None = None,
    layout: str | None = None,
) -> Table:
    r"""Read a table from delimited or aligned text, or from an .xlsx workbook.

    Whatever is left as None is detected. The table's `notes` say what was decided, and its
    `ambiguities` name the option that switches each doubtful choice.

    Parameters
    ----------
    source
        A path, bytes, or an open file, which is read from its start. The content tells the format.
    sheet
        The name of a sheet. By default, the first visible one that holds data.
    separator
        A character, or "comma", "semicolon", "tab", "pipe", "space" or "none".
    encoding
        The name of a text encoding, such as "cp1252".
    header
        Whether the table's first row names the columns.
    decimal
        The decimal mark: "." or ",".
    date_order
        How to read 01/02/03: "dmy", "mdy" or "ymd".
    clock
        What 12:30 means: a duration in "h:mm" or "m:ss", or a "time-of-day", which makes the column
        one of timestamps.
    layout
        Whether a grid of numbers is a "table" of columns, or one "series" to read row by row.

    Raises
    ------
    DataError
        If the file holds no table, is in another format, or is over a limit: 100 MB, 2,000 columns,
        30 million cells, or 200 MB for a workbook once unpacked.

    Examples
    --------
    >>> table = read_table(b"job;time\nA;1,5\nB;broken\nA;3,75\n")
    >>> table.values(where={"job": "A"}).tolist()
    [1.5, 3.75]
    >>> table.skipped
    (SkippedCell(line=3, column='time', text='broken'),)
    """
    options = Options(sheet, separator, encoding, header, decimal, date_order, clock, layout)
    content = take(source)
    if isinstance(content, bytes):
        if content.startswith(_ZIP_SIGNATURES):
            return _read_workbook(content, options)
        refuse_binary_formats(content)
    if sheet is not None:
        raise DataError(f"The file is text, not a workbook, so it has no sheet {quoted(sheet)}.")
    report = Report()
    grid, origin = read_text(content, options, report)
    return assemble(grid, origin, options, report)


def _read_workbook(data: bytes, options: Options) -> Table:
    # Imported here because openpyxl takes longer to load than most text files take to read.
    from variatelab.reading.workbook import Workbook

    book = Workbook(data)
    if options.sheet is not None and options.sheet not in book.sheets:
        raise DataError(
            f"There is no sheet {quoted(options.sheet)}. "
            f"The sheets are {quoted_names(book.sheets, 30)}."
        )
    tables, refusals = [], []
    for sheet in book.visible or book.sheets if options.sheet is None else [options.sheet]:
        report = Report()
        if others := [other for other in book.sheets if other != sheet]:
            report.note(f"The workbook also has {quoted_names(others)}.")
        grid = book.grid(sheet, report)
        if not len(grid):
            continue
        try:
            table = assemble(grid, f" from the sheet {quoted(sheet)}", options, report)
        except DataError as error:
            refusals.append(f"Sheet {quoted(sheet)}: {error}")
            continue
        tables.append(replace(table, sheets=book.sheets, sheet=sheet))
        if _most_values(table) >= _ENOUGH_VALUES:
            break
    if not tables:
        which = "The workbook" if options.sheet is None else f"The sheet {quoted(options.sheet)}"
        raise DataError(refusals[0] if refusals else f"{which} is empty.")
    best = max(tables, key=_most_values)
    best.notes.extend(f"Not read: {refusal}" for refusal in refusals[:3])
    return best


def _most_values(table: Table) -> int:
    return max((int(table.frame[name].count()) for name in table.measurements), default=0)
