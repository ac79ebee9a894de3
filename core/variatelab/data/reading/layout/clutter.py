"""Find the lines in and below a table that are not data: comments, rules and footnotes."""

import numpy as np

from variatelab.data.reading.grid import Grid
from variatelab.data.reading.layout.repeats import repeated_headers, repeated_titles
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.kinds import EMPTY, NUMBER, TEXT, kinds_table, value_columns

_SPREADSHEET_ERROR = r"^#(n/?a|nv|[a-z/0]+[!?]|#{2,}$)"
_MAX_FOOTER_ROWS = 200  # This and the next bound the time on a long file.
_MAX_GAPS = 200
_TYPICAL_ROWS = 1_000  # So many first rows show what the table is like.
_EDGE_ROWS = 10  # Rules stand around the header and the totals.
_OPENING_ROWS = 4  # Another table has a value within its title, names, units and first row.
_RARE_GAPS = 0.25  # With more empty lines a row than this, one of them means nothing.


def without_rules(grid: Grid) -> Grid:
    """Drop lines that only decorate, such as ----- or the fence of a Markdown block."""
    # Amid the data, a full row of dashes is a row of missing values.
    suspect = grid.fills < grid.usual_width()
    suspect[:_EDGE_ROWS] = suspect[-_EDGE_ROWS:] = True
    rows = np.flatnonzero(suspect)
    rows = rows[_starting_with(grid.take(rows), b"-=_+|`~*:")]
    cells, owners, _ = grid.take(rows).flat()
    drawn = cells.matches(r"^([-=_+|~*: ]{3,}|```\w*)$")
    written = cells.filled & ~drawn & ~cells.matches(r"^[-=_+|~*: ]+$")
    return grid.without(rows[np.setdiff1d(owners[drawn], owners[written])])


def comment_rows(grid: Grid) -> np.ndarray:
    """Return the positions of the rows that start with a comment mark."""
    rows = _starting_with(grid, b"#%/!")
    marked = grid.take(rows)
    first = marked.column(0)
    is_comment = first.matches(r"^(#|//|%|![^\[]|!$)") & ~first.matches(_SPREADSHEET_ERROR)
    if not is_comment.any():
        return rows[:0]
    others = grid.without(rows[is_comment])
    if len(others) < 2:
        return np.asarray(rows[is_comment & first.matches(r"^\W+\s")])
    # A full row may start with a name such as "# of calls", or an id such as #1042.
    full = (marked.widths == others.usual_width()) & (marked.fills > 1)
    if grid.separator != " ":
        is_comment &= ~(full & first.matches(r"^(#$|# of |%)"))
    if not value_columns(kinds_table(others))[0] or len(others) < is_comment.sum() / 2:
        is_comment &= ~(full & first.matches(r"^#\w*\d"))
    return np.asarray(rows[is_comment])


def without_repeats(body: Grid, header_rows: list[list[str]], titles: Grid, report: Report) -> Grid:
    """Drop copies of the header, and of the `titles` above it."""
    for place, header in enumerate(header_rows):
        rows = repeated_headers(body, header)
        above = repeated_titles(body, rows, titles) if place == 0 else rows[:0]
        body.mention(rows, "left_out", "Left out as a repeat of the header", report)
        body.mention(above, "left_out", "Left out as a repeat of the title", report)
        body = body.without(np.union1d(rows, above))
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
    usual_fill = np.median(body.fills[:_TYPICAL_ROWS])
    first = tail.column(0)
    no_values = ~((kinds >= NUMBER) & (columns > 0)).any(axis=1)
    starts_with_text = kinds[:, 0] == TEXT
    after_gap = np.maximum.accumulate(tail.gaps > 0) & _gaps_are_rare(body)
    is_prose = first.matches(r"\S+ \S+ \S|^[*†(\[©]|:") | after_gap | (columns[0] > 0)
    is_note = (
        no_values & starts_with_text & is_prose & ((tail.fills == 1) | (tail.fills < usual_fill))
    )
    is_note |= no_values & first.matches(r"^\W*(foot)?(notes?|sources?)\b")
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
        kinds = _fitted(body.take(slice(start, start + _OPENING_ROWS)), len(columns))
        has_values = np.max(kinds, axis=1) >= NUMBER
        if has_values[0] or not has_values.any():
            continue
        row = int(has_values.argmax()) - 1
        heading = kinds[row] == TEXT
        if (
            body.take(slice(min(start, _TYPICAL_ROWS)))
            .column(0)
            .equals(body.row(start + row)[0])
            .any()
        ):
            continue  # A row of the same table, whose values could not be read.
        needed = min(2, np.count_nonzero(columns))
        if heading.sum() > 1 and (heading & (columns > 0)).sum() >= needed:
            return int(start)
    return None


def _gaps_are_rare(body: Grid) -> bool:
    return bool(np.count_nonzero(body.gaps[1:]) <= max(2, _RARE_GAPS * len(body)))


def _fitted(grid: Grid, width: int) -> np.ndarray:
    kinds = kinds_table(grid)[:, :width]
    return np.pad(kinds, ((0, 0), (0, width - kinds.shape[1])), constant_values=EMPTY)


def _starting_with(grid: Grid, marks: bytes) -> np.ndarray:
    """Find the rows that may start with one of `marks`, more quickly than a pattern would."""
    cells = grid.column(0)
    if not any(cells.holds(chr(mark)) for mark in marks):
        return np.flatnonzero(~cells.filled)
    # The offset of an empty cell is that of the next one.
    first = cells.data.take(cells.offsets[:-1], mode="clip")
    return np.flatnonzero(np.logical_or.reduce([first == mark for mark in marks]) | ~cells.filled)
