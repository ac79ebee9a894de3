"""From the content of a text file to its grid of cells."""

import re

import numpy as np

from variatelab.data.reading.grid import Grid
from variatelab.data.reading.options import Options, separator_character
from variatelab.data.reading.report import Report
from variatelab.data.reading.text.aligned import realign
from variatelab.data.reading.text.digit_groups import with_plain_spaces
from variatelab.data.reading.text.even import split_evenly
from variatelab.data.reading.text.separators import find_separator
from variatelab.data.reading.text.splitting import NO_SEPARATOR, split
from variatelab.data.reading.values.kinds import NUMBER, kinds_table

_EXCEL_HINT = re.compile(rb'"?sep=([^\w\n"\x80-\xff])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_LIST_IN_CODE = re.compile(rb"\s*(?:\[|c\()([-+.,\deE\snaNA]+)[\])]\s*")
_R_POSITION = re.compile(rb"(?m)^ *\[\d+\] +(?=[-\dN])")
_LISTED = re.compile(rb"-?\d+(,\d+)?,?")
_MOST_WITH_COMMA = 0.6  # of such a list. Three columns with a stray space give a half.
_LARGE = 500_000  # From this many bytes on, Arrow's parser is worth trying first.
_JUDGED_ROWS = 100
_SEPARATED_BY = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}


def read_text(text: bytes, options: Options, report: Report) -> tuple[Grid, str]:
    """Return the grid of some UTF-8 text, and the words that say how it was cut."""
    separator = options.separator and separator_character(options.separator)
    if hint := _EXCEL_HINT.match(text):
        text, separator = text[hint.end() :], separator or hint[1].decode()
    if pasted := _LIST_IN_CODE.fullmatch(text):
        text = b" ".join(pasted[1].split())
        separator = separator or ("," if b"," in text else " ")
    if _R_POSITION.match(text):
        text = _R_POSITION.sub(b"", text)
        report.note("positions", "Left out R's positions, such as [1], at the start of each line.")
    text = with_plain_spaces(text)
    if separator in (None, " ") and _has_two_kinds_of_comma(text):
        if not separator:
            meanings = {"space": "part of that number", "comma": "a separator like the others"}
            report.either("separator", "A comma with no space after it", meanings, "space")
        text, separator = re.sub(rb",(?=\s|$)", b"", text), " "
    separator = separator or find_separator(text, options.decimal, report)
    grid = (len(text) > _LARGE and split_evenly(text, separator)) or split(text, separator)
    if separator == NO_SEPARATOR and not options.separator and _holds_quoted_rows(text, grid):
        report.note(
            "quoted_lines", "Each line is quoted as a whole, and is split inside its quotes."
        )
        text = re.sub(rb'(?m)^"(.*)"(?=\r?$)', lambda line: line[1].replace(b'""', b'"'), text)
        separator = find_separator(text, options.decimal, report)
        grid = split(text, separator)
    if separator == " ":
        grid = realign(text, grid)
    elif b'"' in text:
        _mention_cells_over_several_lines(grid, report)
    if grid.separator is None:
        return grid, ", aligned with spaces"
    if separator == NO_SEPARATOR:
        return grid, ""
    return grid, f", separated by {_SEPARATED_BY.get(separator, repr(separator))}"


def _has_two_kinds_of_comma(text: bytes) -> bool:
    """Recognise a list such as 0,59, 0,92, 0,51, whose numbers have commas inside and between."""
    if len(text) > _LARGE or not re.search(rb"\d, +-?\d", text):
        return False
    first, _, rest = text.partition(b"\n")
    words = (text if re.search(rb"\d", first) else rest).split()
    inner = sum(b"," in word.removesuffix(b",") for word in words)
    return inner > _MOST_WITH_COMMA * len(words) and all(map(_LISTED.fullmatch, words))


def _holds_quoted_rows(text: bytes, grid: Grid) -> bool:
    """Recognise a file that a spreadsheet opened into one column and saved again."""
    if not text.startswith(b'"') or np.mean(kinds_table(grid) >= NUMBER) > 0.5:
        return False
    return bool(grid.take(slice(_JUDGED_ROWS)).column(0).matches("[,;\t]").all())


def _mention_cells_over_several_lines(grid: Grid, report: Report) -> None:
    # Two stray quotes would swallow the rows between them in just this way.
    if grid.stride == 1 and grid.cells.holds("\n"):
        cells = np.flatnonzero(grid.cells.matches("\n"))
        rows = np.unique(np.searchsorted(grid.starts, cells, "right") - 1)
        grid.mention(
            rows, "long_cell", "A quoted cell runs over several lines, and is read as one", report
        )
