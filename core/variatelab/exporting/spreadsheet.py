"""Users' text in files that a spreadsheet opens. It must never be run as a formula."""

from typing import Any

from variatelab.base.wording import printable


def csv_text(text: str) -> str:
    """Return a CSV field.

    Examples
    --------
    >>> csv_text("=1+1"), csv_text("time"), csv_text("a;b")
    ("'=1+1", 'time', '"a;b"')
    """
    line = " ".join(text.splitlines())
    line = f"'{line}" if line.lstrip().startswith(("=", "+", "-", "@")) else line
    # Spreadsheets in some languages split at semicolons and tabs, which would start a new cell.
    return '"' + line.replace('"', '""') + '"' if any(mark in line for mark in ',";\t') else line


def text_cell(sheet: Any, text: str) -> Any:
    """Return a cell of text for a row of an openpyxl sheet."""
    from openpyxl.cell import WriteOnlyCell  # slow to import

    cell: Any = WriteOnlyCell(sheet, printable(text))
    cell.data_type, cell.quotePrefix = "s", True
    return cell


def heading_cell(sheet: Any, text: str) -> Any:
    from openpyxl.styles import Font  # slow to import

    cell = text_cell(sheet, text)
    cell.font = Font(name="Calibri", size=11, bold=True)
    return cell
