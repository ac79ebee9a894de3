"""Cut a large file whose lines all have the same number of cells, with Arrow's quick parser."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from variatelab.data.reading import limits
from variatelab.data.reading.cells import Cells
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.limits import CHUNK
from variatelab.data.reading.text.splitting import NO_SEPARATOR, plain_spaces

_ABSENT_SEPARATOR = "\x1f"  # Arrow needs a separator even for a single column.


def split_evenly(text: bytes, separator: str) -> Grid | None:
    """Return the grid that `split` would, or None if the text is not regular enough for Arrow."""
    first_line = text[:CHUNK].partition(b"\n")[0]
    delimiter = _ABSENT_SEPARATOR if separator == NO_SEPARATOR else separator
    width = re.sub(rb'"[^"]*"', b"", first_line).count(delimiter.encode()) + 1
    if width > limits.MAX_COLUMNS or _ABSENT_SEPARATOR.encode() in text:
        return None
    lines = None
    if b'"' in text or b"\r" in text or width * len(text) > limits.MAX_CELLS:
        lines = _count_line_ends(text) + (not text.endswith(b"\n"))
        if lines * width > limits.MAX_CELLS:
            return None
    try:
        table = _parse(text, delimiter, width)
    except pa.ArrowInvalid:
        return None
    # Fewer rows than lines mean a quote across lines, and more mean odd line ends.
    if lines not in (None, table.num_rows):
        return None
    cells = Cells.written(
        pa.concat_arrays([_trim(part) for c in table.columns for part in c.chunks])
    )
    if b'"' in text and _has_unread_quotes(cells, text):
        return None
    if separator == " " and (b"\t" in text or not cells.filled.all()):
        return None  # Runs of blanks count as one separator.
    return Grid.of_columns(cells, table.num_rows, separator)


def _parse(text: bytes, delimiter: str, width: int) -> pa.Table:
    names = [str(index) for index in range(width)]
    return csv.read_csv(
        pa.BufferReader(text),
        csv.ReadOptions(column_names=names),
        csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
        csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
    )


def _count_line_ends(text: bytes) -> int:
    blocks = np.array_split(np.frombuffer(text, np.uint8), len(text) // CHUNK + 1)
    return sum(int(np.count_nonzero(block == ord("\n"))) for block in blocks)


def _trim(chunk: pa.StringArray) -> pa.StringArray:
    """Trim cells only where it is needed, which is far quicker to find out than to do."""
    cells = Cells.written(chunk)
    if not len(cells.data):
        return chunk
    if cells.data.max() > 127 and (plain := plain_spaces(chunk, cells.data.tobytes())) is not chunk:
        return pc.ascii_trim_whitespace(plain)
    if cells.data.min() > ord(" "):
        return chunk
    edges = (cells.data.take(at, mode="clip").min() for at in (cells.offsets, cells.offsets - 1))
    return pc.ascii_trim_whitespace(chunk) if min(edges) <= ord(" ") else chunk


def _has_unread_quotes(cells: Cells, text: bytes) -> bool:
    """Look for a quote inside a cell, or left open at the end, where Arrow has other rules."""
    left_open = text.count(b'"', text.rfind(b"\n", 0, -1) + 1) % 2 == 1
    return left_open or cells.holds('"')
