"""Recognise one series of values that is wrapped over many lines."""

from statistics import mode

import numpy as np
import pandas as pd

from variatelab.base.wording import count, quoted
from variatelab.data.labels import counts_up
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.layout.header import Layout
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.kinds import DATE, NUMBER, TEXT, kinds_table

_MOST_TEXT = 0.05  # A series may have a few damaged cells, but no labels.
_MOSTLY_FULL = 0.7  # With a smaller share of full lines, the lines are of any length.
_NEARLY_ALL = 0.9  # The share of groups of digits that must be alike, so a slip is allowed.
_WIDE_WITH_SPACES, _WIDE_WITH_MARKS = 5, 8  # Columns. Series are more often written with spaces.
_LONGEST_NAME = 60  # Characters. A longer title is a sentence.
_LEAST_ROW_NUMBERS = 4  # Fewer may count up by chance.
_JUDGED = 200  # Rows and columns.
_MOST_BETWEEN = 0.4  # The share of the ranks' variance that like columns may explain beyond chance.


def is_series(layout: Layout, given: str | None, report: Report) -> bool:
    """Say whether to read the body row by row as one column, and offer the other reading."""
    body = layout.body
    if given:
        return given == "series"
    width = int(body.fills.max())
    names = sum(map(bool, layout.header[0])) if layout.header else 0
    # The words of a title pass for names, unless there are too few or too many of them.
    is_named = names == width if body.separator == " " else 2 * names > width
    if width == 1 or (is_named and (body.separator != " " or body.fills[-1] == width)):
        return False
    kinds = kinds_table(body)
    if len(body) == 1:
        kinds = kinds[:, int(kinds[0, 0] == TEXT) :]  # A single row may start with its label.
    numbers = np.sum(kinds == NUMBER)
    if numbers < 2 or np.sum(kinds == TEXT) > _MOST_TEXT * numbers or DATE in kinds:
        return False
    chosen = not is_named and _looks_wrapped(body)
    is_block = np.mean(body.fills >= width / 2) > 0.5
    if chosen or (is_block and (width > 2 or _columns_are_alike(body))):
        table = f"a table of {count(int(body.widths.max()), 'column')}"
        meanings = {"series": "one series, row by row", "table": table}
        name, other = ("series", "table") if chosen else ("table", "series")
        message = f"The numbers from {quoted(body.text(0), 30)} on are read as {meanings[name]}."
        report.ambiguous("layout", name, other, f"{message} They may be {meanings[other]}.")
    return chosen


def unwrap(layout: Layout) -> Layout:
    """Put the filled cells of the body into one column, row by row."""
    body = layout.body
    cells, rows, _ = body.flat()
    name = " ".join(filter(None, layout.header[0])) if layout.header else layout.title
    filled = np.flatnonzero(cells.filled)
    if len(body) == 1 and len(filled) > 1 and kinds_table(body)[0, 0] == TEXT:
        name, filled = cells[0], filled[1:]
    widths = np.ones(len(filled), np.int32)
    column = Grid.of(cells.take(filled), widths, body.lines[rows[filled]], None)
    return Layout(
        column, [[name if 0 < len(name) <= _LONGEST_NAME else "value"]], layout.header_line
    )


def _looks_wrapped(body: Grid) -> bool:
    if len(body) == 1:
        return True
    if not _columns_are_alike(body):
        return False
    fills, width = body.fills, body.fills.max()
    if width > 2 and _holds_random_digits(body):
        return True
    if (fills[:-1] == width).all() and fills[-1] < width:
        return bool(width > 2 or body.widths[-1] == 1 and body.separator == " ")
    if (
        np.mean(fills == width) < _MOSTLY_FULL
        and body.separator
        and (body.widths - fills <= 1).all()
    ):
        # Lines of any length, as when text is wrapped; but not columns that end one by one.
        return body.separator == " " or bool((np.diff(fills) > 0).any())
    # A few columns of like numbers are commonly a table, and a wide block commonly is not.
    wide = _WIDE_WITH_SPACES if body.separator == " " else _WIDE_WITH_MARKS
    return bool((fills == width).all() and width >= wide)


def _holds_random_digits(body: Grid) -> bool:
    """Recognise equally long groups of digits, such as 594 and 055, whose zeros are kept."""
    cells = [cell for cell in body.take(slice(_JUDGED)).flat(_JUDGED)[0].tolist() if cell]
    length = mode(map(len, cells))
    groups = [cell for cell in cells if len(cell) == length and cell.isdecimal()]
    is_even = len(groups) >= _NEARLY_ALL * len(cells)
    return is_even and length > 1 and any(group.startswith("0") for group in groups)


def _columns_are_alike(body: Grid) -> bool:
    """Say whether the columns could be draws from one distribution, by the ranks of the values."""
    cells, _, columns = body.take(slice(_JUDGED)).flat(_JUDGED)
    text = pd.Series(cells.tolist()).str.replace(r"[,:]", ".", n=1, regex=True)
    values = pd.to_numeric(text.str.replace(r"[^-\d.eE]", "", regex=True), errors="coerce").dropna()
    by_column = columns[values.index]
    first = values[by_column == 0].to_numpy(float)
    if len(values) < 2 or (len(first) >= _LEAST_ROW_NUMBERS and counts_up(first)):
        return False
    ranks = values.rank()
    spread = ranks.var(ddof=0)
    between = ranks.groupby(by_column).transform("mean").var(ddof=0)
    by_chance = (len(set(by_column)) - 1) / (len(values) - 1)
    return bool(between <= spread * (_MOST_BETWEEN + by_chance))
