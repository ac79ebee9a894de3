"""Cut text into cells at a separator, minding quotes."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from variatelab.data.reading import limits
from variatelab.data.reading.cells import Cells, strings
from variatelab.data.reading.grid import Grid

NO_SEPARATOR = "\n"
_NEWLINE, _QUOTE, _SPACE, _TAB = b'\n" \t'
FIXED_SPACES = "\xa0\u202f\u2009"


def split(text: bytes, separator: str) -> Grid:
    r"""Cut UTF-8 text into a grid. A space stands for any run of spaces and tabs.

    numpy finds every separator and line end at once, and those between a cell's quotes are struck
    out. The rest are the offsets of an Arrow array over the same bytes.

    Examples
    --------
    >>> grid = split(b'a, "b,c"\n\n1,5" pipe\n', ",")
    >>> grid.row(0), grid.row(1), grid.lines.tolist()
    (['a', 'b,c'], ['1', '5" pipe'], [1, 3])
    """
    text = plain_line_ends(text)
    if not text.endswith(b"\n"):
        text += b"\n"
    data = np.frombuffer(text, np.uint8)
    ends = _cell_ends(data, separator)
    line_ends = None
    if b'"' in text:
        opens, closes = _quoted_spans(text, separator)
        line_ends = ends[data[ends] == _NEWLINE]
        ends = ends[np.searchsorted(opens, ends) == np.searchsorted(closes, ends)]
    last_cells = np.flatnonzero(data[ends] == _NEWLINE).astype(np.int32)
    lines = np.arange(1, len(last_cells) + 1, dtype=np.int32)
    if line_ends is not None and len(line_ends) > len(last_cells):
        lines[1:] = np.searchsorted(line_ends, ends[last_cells[:-1]]) + 2

    # Once separators and enclosing quotes are spaces, trimming leaves each cell's own text.
    data = data.copy()
    data[ends] = _SPACE
    if line_ends is not None:
        data[opens] = data[closes] = _SPACE
    cells = strings(data, np.concatenate([np.zeros(1, np.int32), ends + 1]))
    cells = pc.ascii_trim_whitespace(plain_spaces(cells, text))
    if line_ends is not None and b'""' in text:
        cells = pc.replace_substring(cells, '""', '"')
    widths = np.diff(last_cells, prepend=np.int32(-1))
    return Grid.of(Cells.written(cells), widths, lines, separator)


def plain_line_ends(text: bytes) -> bytes:
    """End every line with a line feed alone."""
    if b"\r" not in text:
        return text
    # A doubled return is what Python's csv module writes on Windows by mistake.
    return text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def plain_spaces(cells: pa.StringArray, text: bytes) -> pa.StringArray:
    """Turn no-break and thin spaces into plain ones. `text` holds the bytes of the cells."""
    for space in FIXED_SPACES:
        if space.encode()[0] in text and space.encode() in text:
            cells = pc.replace_substring(cells, space, " ")
    return cells


def _cell_ends(data: np.ndarray, separator: str) -> np.ndarray:
    is_end = data == _NEWLINE
    if separator == " ":
        # A cell ends at the last blank before the next one, unless the blanks open the line.
        word = ~is_end
        for blank in (_SPACE, _TAB):  # in place, since each array is as large as the file
            word &= data != blank
        is_end[:-1] |= word[:-1] < word[1:]
        words = np.count_nonzero(word[:-1] > word[1:])
        limits.check_cells(int(max(words, np.count_nonzero(is_end) // 2)))
        ends = np.flatnonzero(is_end).astype(np.int32)
        has_word = np.logical_or.reduceat(word, np.append(0, ends[:-1] + 1))
        return np.asarray(ends[has_word | (data[ends] == _NEWLINE)])
    if separator != NO_SEPARATOR:
        is_end |= data == ord(separator)
    limits.check_cells(int(np.count_nonzero(is_end)))
    return np.flatnonzero(is_end).astype(np.int32)


def _quoted_spans(text: bytes, separator: str) -> tuple[np.ndarray, np.ndarray]:
    """Find the quotes that open and close cells. Any other quote is part of its cell's text."""
    data = np.frombuffer(text, np.uint8)
    quotes = np.flatnonzero(data == _QUOTE).astype(np.int32)
    opens, closes = quotes[0::2], quotes[1::2]
    beside_a_quote = np.zeros(256, bool)
    beside_a_quote[[ord(separator), _NEWLINE, _QUOTE]] = True
    # The text ends with a line end, which also stands before its first byte.
    if len(opens) == len(closes) and beside_a_quote[data[np.append(opens - 1, closes + 1)]].all():
        doubled = closes[:-1] + 1 == opens[1:]
        return opens[np.append(True, ~doubled)], closes[np.append(~doubled, True)]

    # Some quotes are stray, so match each quoted cell. Inside it, a quote is doubled or escaped.
    edge = re.escape((" \t" if separator == " " else separator).encode()) + rb"\n"
    padding = b"" if separator == " " else b" *+"
    inside = rb'[^"]*+(?:""[^"]*+)*+|(?:[^"\\\n]|\\.){0,1000}+'
    cell = rb'(?<![^%b])%b("(?:%b)")%b(?=[%b])' % (edge, padding, inside, padding, edge)
    spans = np.fromiter((match.span(1) for match in re.finditer(cell, text)), (np.int32, 2))
    return spans[:, 0], spans[:, 1] - 1
