"""Read a file of observations, however it was saved."""

from variatelab.base.errors import DataError
from variatelab.base.wording import quoted
from variatelab.data.reading.assembly import assemble, tabulate
from variatelab.data.reading.content import (
    WORKBOOK_SIGNATURES,
    Source,
    is_json,
    is_parquet,
    refuse_binary_formats,
    refuse_text_formats,
    take,
)
from variatelab.data.reading.options import Options
from variatelab.data.reading.records.json_records import read_json
from variatelab.data.reading.records.parquet import read_parquet
from variatelab.data.reading.report import Report
from variatelab.data.reading.text.encoding import to_utf8
from variatelab.data.reading.text.reading import read_text
from variatelab.data.table import Table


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
    r"""Read a table from delimited or aligned text, a workbook, Parquet, or JSON records.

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
        30 million cells, or 200 MB for a workbook or Parquet file once unpacked.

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
    if isinstance(content, bytes) and content.startswith(WORKBOOK_SIGNATURES):
        # Imported here because openpyxl takes longer to load than most text takes to read.
        from variatelab.data.reading.workbooks.reading import read_workbook

        return read_workbook(content, options)
    if sheet is not None:
        raise DataError(f"The file is not a workbook, so it has no sheet {quoted(sheet)}.")
    report = Report()
    if isinstance(content, bytes):
        if is_parquet(content):
            return tabulate(read_parquet(content, report), " from Parquet", options, report)
        refuse_binary_formats(content)
    text = to_utf8(content, options.encoding, report)
    refuse_text_formats(text)
    if is_json(text):
        return tabulate(read_json(text, report), " from JSON records", options, report)
    grid, origin = read_text(text, options, report)
    return assemble(grid, origin, options, report)
