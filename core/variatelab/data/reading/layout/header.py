"""Find where a table starts, and which of the rows above it names the columns.

The data start at the first row that holds the kinds of value that its columns mostly hold. The
header is the row just above that best names those columns. Details above a table, such as
"Site: 12", can pass for data, so the search starts afresh wherever a better header follows them.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from variatelab.base.wording import quoted
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.layout.top import Top, share_of_units
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.kinds import NUMBER

_MAX_HEADER_ROWS = 5  # Names, units, types and the like.
_MAX_RESTARTS = 50  # Bounds the time on a file whose data are often interrupted.
_MAX_DETAILS = 10  # This many rows of two cells are a table, and no longer a list of details.
_MAX_NAME_WORDS = 4  # A comment that starts with more is a sentence.
_COMMENTS_TRIED = 3  # Names may have units and types between them and the data.
_ROWS_FOR_WIDTH = 100
_SHARE_OF_UNITS = 0.25  # With this share of units, the names are likely to be one line up.
_USUAL_NAME = re.compile(r"\b(value|time|count|amount|duration|minutes|seconds|quantity)s?\b", re.I)


@dataclass(frozen=True)
class Layout:
    """A table's `body`, the `header` rows with that of the names first, and any `title`."""

    body: Grid
    header: list[list[str]] = field(default_factory=list)
    header_line: int | None = None
    title: str = ""


def find_layout(grid: Grid, comments: Grid, given: bool | None, report: Report) -> Layout:
    """Part the header and whatever is above it from the data."""
    top = Top(grid)
    start = _first_data_row(top)
    names = _names_row(top, start)
    if names is None:
        start = _first_record(top, start)
        if given is not False and (commented := _commented_header(grid, start, comments)):
            body = grid.leave_out(np.arange(start), "above the table", report)
            return Layout(body, [commented[0]], commented[1])
        if given:
            names, start = start, start + 1
    if names is None or given is False:
        start = start if names is None else names
        if given is None and top.misfits[start] > 0:
            _offer_header(grid, start, False, report)
        title = grid.text(start - 1) if start else ""
        return Layout(grid.leave_out(np.arange(start), "above the table", report), title=title)

    if given is None and top.has_values[names]:
        _offer_header(grid, names, True, report)
    end = names + 1
    while end < start and _continues_header(top, end):
        end += 1
    grid.mention(np.arange(names), "left_out", "Left out above the table", report)
    grid.mention(
        np.arange(names + 1, end), "left_out", "Left out as units or more of the header", report
    )
    rows = list(range(names, end))
    if names and not grid.gaps[names] and grid.fills[names - 1] > 1 and top.could_name(names - 1):
        rows.append(names - 1)  # Merged cells leave some names in the row above.
    header = [grid.row(row) for row in rows]
    return Layout(grid.take(slice(end, None)), header, int(grid.lines[names]))


def _first_data_row(top: Top) -> int:
    """Return the first row of values that is not a detail above the real header."""
    data_rows = np.flatnonzero(top.is_data)
    if not len(data_rows):
        return min(len(top), _MAX_HEADER_ROWS)
    first = 0
    for position in np.flatnonzero(np.diff(data_rows) > 1)[:_MAX_RESTARTS] + 1:
        above = data_rows[first:position]
        below = len(data_rows) - position + len(top.grid) - len(top)
        names = _names_row(top, data_rows[position], after=above[-1])
        if names is not None and _starts_afresh(top, names, above, below):
            first = position
    return int(data_rows[first])


def _starts_afresh(top: Top, names: int, above: np.ndarray, below: int) -> bool:
    """Say whether a row of names starts the real table, so that the values above are not it."""
    grid, cells = top.grid, [cell for cell in top.cells(names) if cell]
    is_repeat = any(top.cells(names) == top.cells(row) for row in range(above[0]))
    if is_repeat or top.resembles_data(names) or 2 * len(set(cells)) <= len(cells):
        return False
    if all(top.is_detail(row) for row in above):
        return True
    if len(cells) < 2 or top.fits[names]:
        return False
    earlier = _names_row(top, above[0])
    if len(cells) > grid.fills[:names].max():
        return below > 1 or earlier is None
    if below <= len(above) or (
        earlier is not None and len(above) > 2 and grid.fills[earlier] > len(cells)
    ):
        return False
    # An empty line shows a new start, unless every line has one.
    if grid.gaps[above[-1] + 1 : names + 1].any() and not grid.gaps[names + 2 : names + 4].all():
        return True
    if grid.fills[:names].max() == 2 and len(above) < _MAX_DETAILS:
        is_detail = earlier is not None and top.is_detail(earlier)
        return is_detail or bool(_USUAL_NAME.search(cells[-1]) and len(cells[-1].split()) == 1)
    is_unlike = earlier is None or grid.fills[earlier] != len(cells)
    return bool(is_unlike and top.misfits[names] > 1 and (grid.fills[above] != len(cells)).all())


def _names_row(top: Top, start: int, after: int = -1) -> int | None:
    """Return the row that best names the columns, among those just above `start`."""
    best, reached, tried = None, start, 0
    for row in range(start - 1, after, -1):
        if best is not None:
            is_apart = top.grid.gaps[row + 1 : reached + 1].any() or reached - row > 2
            is_value = top.is_data[row] or (top.fits[row] and not top.fits[best])
            if is_value or tried == _MAX_HEADER_ROWS or (is_apart and not top.resembles_data(best)):
                break
        if top.could_name(row):
            if best is None or _names_better(top, row, best):
                best = row
            reached = row
            tried += not top.resembles_data(row)
    return best


def _names_better(top: Top, upper: int, lower: int) -> bool:
    """Say whether the upper of two rows is the likelier to hold the names."""
    fills = top.grid.fills
    advantage = _score(top, upper) - _score(top, lower)
    if top.is_units(lower) or top.resembles_data(lower):
        return bool(fills[upper] >= fills[lower] or advantage >= 0)
    if advantage:
        return advantage > 0
    if fills[upper] > 1:
        return not top.is_detail(upper)
    # Over a single column, only the words tell a title and a name from a name and a bad cell.
    above, below = top.grid.text(upper), top.grid.text(lower)
    is_title = len(above.split()) > 2 and not _USUAL_NAME.search(above)
    return not (top.is_detail(upper) or is_title or _USUAL_NAME.search(below))


def _score(top: Top, row: int) -> int:
    """Count a row's distinct names, less the cells that speak against its being a header."""
    names = {cell for cell, used in zip(top.cells(row), top.used, strict=True) if cell and used}
    below = top.grid.widths[row + 1 : len(top)][top.is_data[row + 1 :]]
    too_wide = top.grid.separator and len(below) and top.grid.fills[row] > below.max()
    return len(names) - int(np.sum(top.kinds[row] >= NUMBER)) - bool(too_wide)


def _continues_header(top: Top, row: int) -> bool:
    """Say whether a row between the names and the first values belongs to the header."""
    is_all_text = not top.fits[row] and top.misfits[row] > 1
    return top.is_units(row) or bool(is_all_text and not top.resembles_data(row))


def _first_record(top: Top, start: int) -> int:
    """Move the start of a table with no header up over first rows that lack values."""
    if not top.is_data.any():
        return 0
    while start and (top.fits[start - 1] or top.is_record_without_values(start - 1)):
        if top.is_detail(start - 1):
            break
        start -= 1
    return start


def _commented_header(grid: Grid, start: int, comments: Grid) -> tuple[list[str], int] | None:
    """Find names among the comments just above the data, as in "# time load"."""
    width = grid.take(slice(start, start + _ROWS_FOR_WIDTH)).usual_width()
    found = None
    for row in np.flatnonzero(comments.lines < grid.lines[start])[::-1][:_COMMENTS_TRIED]:
        first, *others = comments.row(row)
        cells = [first.lstrip("#%/! "), *others]
        if not cells[0] and grid.separator == " ":
            del cells[0]
        is_prose = ":" in first or len(first.split()) > _MAX_NAME_WORDS
        if len(cells) == width and not is_prose and any(cell[:1].isalpha() for cell in cells):
            found = cells, int(comments.lines[row])
            if share_of_units(cells) < _SHARE_OF_UNITS:
                break
    return found


def _offer_header(grid: Grid, row: int, chosen: bool, report: Report) -> None:
    line = f"Line {grid.lines[row]:,} ({quoted(grid.text(row))})"
    report.either("header", line, {True: "the names of the columns", False: "data"}, chosen)
