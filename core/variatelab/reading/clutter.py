"""Find the lines in and below a table that are not data: comments, rules and footnotes."""

import numpy as np

from variatelab.reading.grid import Grid
from variatelab.reading.kinds import EMPTY, NUMBER, TEXT, kinds_table, value_columns
from variatelab.reading.report import Report

_SPREADSHEET_ERROR = r"^#(n/?a|nv|[a-z/0]+[!?]|#{2,}$)"
_MAX_FOOTER_ROWS = 200
_MAX_GAPS = 200


def without_rules(grid: Grid) -> Grid:
    """Drop lines that only decorate, such as ----- or the fence of a Markdown block."""
    rows = _starting_with(grid, b"-=_+|`~*:", ending_with=b"-=_+|`~*:vt")
    if not len(rows):
        return grid
    cells, owners, _ = grid.take(rows).flat()
    drawn = cells.matches(r"^([-=_+|~*: ]{3,}|```\w*)$")
    other = np.bincount(
        owners[cells.filled & ~cells.matches(r"^[-=_+|~*: ]+$") & ~drawn], minlength=len(rows)
    )
    is_rule = (np.bincount(owners[drawn], minlength=len(rows)) > 0) & (other == 0)
    # Amid the data, a row of dashes is a row of missing values.
    is_rule &= (rows < 10) | (rows >= len(grid) - 10) | (grid.fills[rows] < grid.usual_width())
    return grid.take(np.delete(np.arange(len(grid)), rows[is_rule]))


def comment_rows(grid: Grid) -> np.ndarray:
    """Return the positions of the rows that start with a comment mark."""
    rows = _starting_with(grid, b"#%/!")
    if not len(rows):
        return rows
    marked = grid.take(rows)
    first = marked.column(0)
    is_comment = first.matches("^(#|//|%|!)") & ~first.matches(_SPREADSHEET_ERROR)
    others = grid.take(np.delete(np.arange(len(grid)), rows[is_comment]))
    if len(others) < 2:
        return rows[is_comment & first.matches(r"^\W+\s")]
    # A full row may start with a name such as "# of calls", or an id such as #1042.
    full = (marked.widths == others.usual_width()) & (marked.fills > 1)
    if grid.separator != " ":
        is_comment &= ~(full & first.matches(r"^(#$|# of |%)"))
    if not value_columns(kinds_table(others))[0] or len(others) < is_comment.sum() / 2:
        is_comment &= ~(full & first.matches(r"^#\w*\d"))
    return np.asarray(rows[is_comment])


def without_repeats(body: Grid, header_rows: list[list[str]], report: Report) -> Grid:
    """Drop copies of the header, as where files were joined or pages printed."""
    for header in header_rows:
        filled = [(index, name) for index, name in enumerate(header) if name][:5]
        rows = np.arange(len(body))
        for index, name in filled:
            rows = rows[
                (body if len(rows) == len(body) else body.take(rows)).column(index).among([name])
            ]
        body = body.leave_out(rows, "as a repeat of the header", report)
    return body


def without_footer(body: Grid, report: Report) -> Grid:
    """Drop another table, notes or export details below the data."""
    columns = value_columns(kinds_table(body))
    if body.usual_width() == 1 and len(columns) == 1 or not columns.any():
        return body  # In a single column, text is shown as skipped cells.
    if (end := _start_of_another_table(body, columns)) is not None:
        body = body.leave_out(np.arange(end, len(body)), "as a separate table below", report)
    tail = body.take(slice(-min(_MAX_FOOTER_ROWS, len(body)), None))
    kinds = _fitted(tail, len(columns))
    if len(kinds) < len(tail):
        tail = tail.take(slice(-len(kinds), None))
        kinds = _fitted(tail, len(columns))
    usual_fill = np.median(body.fills[:1_000])
    first = tail.column(0)
    no_values = ~((kinds >= NUMBER) & (columns > 0)).any(axis=1)
    starts_with_text = kinds[:, 0] == TEXT
    after_gap = np.maximum.accumulate(tail.gaps * _gaps_are_rare(body) > 0)
    is_prose = first.matches(r"\S+ \S+ \S|^[*†(\[©]|:") | after_gap | (columns[0] > 0)
    is_note = (
        no_values & starts_with_text & is_prose & ((tail.fills == 1) | (tail.fills < usual_fill))
    )
    if body.separator == " ":
        is_note |= starts_with_text & (columns[0] > 0) & ((kinds == TEXT).sum(axis=1) > 1)
    is_detail = first.matches("[:=]$") & ~body.take(slice(1)).column(0).matches("[:=]$")
    is_detail |= starts_with_text & (columns[0] > 0) & after_gap
    # Totals may stand between the notes, and are dealt with once the numbers are known.
    footer = np.logical_and.accumulate((is_note | is_detail)[::-1])[::-1]
    rows = len(body) - len(tail) + np.flatnonzero(footer)
    return body if len(rows) == len(body) else body.leave_out(rows, "below the table", report)


def _start_of_another_table(body: Grid, columns: np.ndarray) -> int | None:
    """Find an empty line that is followed by new names and then by values."""
    if not _gaps_are_rare(body):
        return None
    for start in np.flatnonzero(body.gaps[1:])[:_MAX_GAPS] + 1:
        kinds = _fitted(body.take(slice(start, start + 4)), len(columns))
        has_values = (kinds >= NUMBER).any(axis=1)
        if has_values[0] or not has_values.any():
            continue
        heading = kinds[has_values.argmax() - 1] == TEXT
        needed = min(2, np.count_nonzero(columns))
        if heading.sum() > 1 and (heading & (columns > 0)).sum() >= needed:
            return int(start)
    return None


def _gaps_are_rare(body: Grid) -> bool:
    return bool(np.count_nonzero(body.gaps[1:]) <= max(2, len(body) / 4))


def _fitted(grid: Grid, width: int) -> np.ndarray:
    kinds = kinds_table(grid)[:, :width]
    return np.pad(kinds, ((0, 0), (0, width - kinds.shape[1])), constant_values=EMPTY)


def _starting_with(grid: Grid, marks: bytes, *, ending_with: bytes | None = None) -> np.ndarray:
    """Find rows by a byte or two, which is much quicker than a pattern."""
    cells = grid.cells
    if not len(grid):
        return np.zeros(0, int)
    # If a row's first cell is empty, its offset is that of the next.
    rows = np.flatnonzero(_lookup(marks)[cells.data[cells.offsets[grid.starts]]])
    if ending_with:
        ends = cells.offsets[grid.starts[rows] + grid.widths[rows]]
        rows = rows[_lookup(ending_with)[cells.data[ends - 1]]]
    return rows


def _lookup(marks: bytes) -> np.ndarray:
    table = np.zeros(256, bool)
    table[list(marks)] = True
    return table
