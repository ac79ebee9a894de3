"""Find where a table starts, and which of the rows above it names the columns."""

import re
from dataclasses import dataclass, field

import numpy as np

from variatelab.reading.cells import shape_of
from variatelab.reading.grid import Grid
from variatelab.reading.kinds import EMPTY, MISSING, NUMBER, TEXT, kinds_table, value_columns
from variatelab.reading.numbers import UNITS
from variatelab.reading.quoting import quoted
from variatelab.reading.report import Report

_UNIT = re.compile(
    rf"[(\[{{].*[)\]}}]|{UNITS}|deg ?\w?|\w{{1,4}}/\w{{1,3}}\^?\d?|[-$€£]|USD|EUR|yr|TS|RN|\d+[sdn]"
    r"|(?i:[ymdh]{2,4}[-/:.][-/:. ymdhs]+|text|string|int|integer|float|numeric|unitless)"
)
_DETAIL_LABEL = re.compile(r"[:=]$|^(report|export|generated|created by|printed|title)", re.I)
_MAX_HEADER_ROWS = 5


@dataclass(frozen=True)
class Layout:
    """A table's `body`, the `header` rows with that of the names first, and any `title`."""

    body: Grid
    header: list[list[str]] = field(default_factory=list)
    header_line: int | None = None
    title: str = ""


def find_layout(grid: Grid, comments: Grid, given: bool | None, report: Report) -> Layout:
    """Part the header and whatever is above it from the data."""
    top = _Top(grid)
    start = top.first_data_row()
    names = top.names_row(start)
    if names is None:
        start = top.include_rows_without_values(start)
        if given is not False and (commented := _commented_header(grid, start, comments)):
            grid = grid.leave_out(np.arange(start), "above the table", report)
            return Layout(grid, [commented[0]], commented[1])
        if given:
            names, start = start, start + 1
    if names is None or given is False:
        start = start if names is None else names
        title = grid.text(start - 1) if start else ""
        if given is None and top.misfits[start] > 0:
            _offer_header(grid, start, False, report)
        return Layout(grid.leave_out(np.arange(start), "above the table", report), title=title)

    end = names + 1
    while end < start and top.continues_header(end):
        end += 1
    if given is None and top.has_values[names]:
        _offer_header(grid, names, True, report)
    rows = [names, *range(names + 1, end)]
    if names and not grid.gaps[names] and grid.fills[names - 1] > 1 and top.is_names[names - 1]:
        rows.append(names - 1)
    grid.mention(np.arange(names), "Left out above the table", report)
    grid.mention(np.arange(names + 1, end), "Left out as units or more of the header", report)
    header = [grid.row(row) for row in rows]
    return Layout(grid.take(slice(end, None)), header, int(grid.lines[names]))


class _Top:
    """The first rows of a grid, each compared with what its columns mostly hold."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._kinds = kinds = kinds_table(grid)
        self.has_values: np.ndarray = np.max(kinds, axis=1) >= NUMBER
        if (row := self._row_of_numbered_names()) is not None:
            kinds[row, kinds[row] >= NUMBER] = TEXT
        self._columns = columns = value_columns(kinds)
        self._fits = ((kinds == columns) & (columns > 0)).sum(axis=1)
        self.misfits = ((kinds != columns) & (kinds >= TEXT) & (columns > 0)).sum(axis=1)
        self._is_data = self._fits > self.misfits
        if not self._is_data.any():
            self._is_data = self._fits > 0
        self.is_names = ~self._is_data & (kinds >= TEXT).any(axis=1)
        data = kinds[self._is_data] if self._is_data.any() else kinds
        self._used = np.mean(data != EMPTY, axis=0) >= 0.3

    def first_data_row(self) -> int:
        """Return the first row of values that is not a detail above the real header."""
        data_rows = np.flatnonzero(self._is_data)
        if not len(data_rows):
            return min(len(self._kinds), _MAX_HEADER_ROWS)
        start = data_rows[0]
        for position in np.flatnonzero(np.diff(data_rows) > 1)[:50] + 1:
            above = data_rows[:position]
            above = above[above >= start]
            below = len(data_rows) - position + len(self._grid) - len(self._kinds)
            names = self.names_row(data_rows[position], after=above[-1])
            if names is not None and self._starts_afresh(names, above, below):
                start = data_rows[position]
        return int(start)

    def names_row(self, start: int, after: int = -1) -> int | None:
        """Return the row above `start` that best names the columns."""
        rows = [row for row in range(start - 1, after, -1) if self._could_name(row)]
        if not rows:
            return None
        block = rows[:1]
        for row in rows[1:_MAX_HEADER_ROWS]:
            if (
                self._grid.gaps[row + 1 : block[-1] + 1].any()
                or block[-1] - row > 2
                or self._is_data[row : block[-1]].any()
            ):
                break
            block.append(row)
        best = block[0]
        for row in block[1:]:
            if self._names_better(row, best):
                best = row
        return best

    def include_rows_without_values(self, start: int) -> int:
        """Move the start of a table with no header up over first rows that lack values."""
        if not self._is_data.any():
            return 0
        while start and (self._fits[start - 1] or self._is_blank_record(start - 1)):
            if _DETAIL_LABEL.search(self._grid.row(start - 1)[0]):
                break
            start -= 1
        return start

    def continues_header(self, row: int) -> bool:
        """Say whether a row between the names and the first values belongs to the header."""
        if self._is_units(row):
            return True
        return not self._fits[row] and self.misfits[row] > 1 and not self._resembles_data(row)

    def _is_blank_record(self, row: int) -> bool:
        kinds = self._kinds[row]
        return not self.misfits[row] and (self._grid.fills[row] > 1 or MISSING in kinds)

    def _could_name(self, row: int) -> bool:
        kinds = self._kinds[row]
        if not self.is_names[row] or (self._fits[row] and self._resembles_data(row)):
            return False
        if self._columns.any() and not self.misfits[row]:
            return (
                self._grid.fills[row] > 1 and MISSING not in kinds and not self._resembles_data(row)
            )
        named = (kinds != EMPTY) & self._used
        if self._grid.fills[row] == 2 and self._used.sum() > 2 and self._is_detail(row):
            return False
        if self._grid.widths[row] == 1 and self._used.sum() == 2 and self._grid.separator:
            return " " not in self._grid.text(row) and not self._grid.gaps[row + 1 : row + 2].any()
        # A title fills the first cell only, whereas a table's index column often has no name.
        return bool(
            2 * named.sum() > self._used.sum()
            or named[1:].any()
            and named.sum() > (kinds[0] != EMPTY)
        )

    def _is_detail(self, row: int) -> bool:
        return bool(_DETAIL_LABEL.search(self._grid.row(row)[0]))

    def _names_better(self, upper: int, lower: int) -> bool:
        """Say whether the upper of two rows is the likelier to hold the names."""
        grid = self._grid
        if self._is_units(lower) or self._resembles_data(lower):
            return bool(
                grid.fills[upper] >= grid.fills[lower] or self._score(upper) >= self._score(lower)
            )
        if self._score(upper) != self._score(lower):
            return self._score(upper) > self._score(lower)
        # Over a single column, a title is told from a name only by being several words.
        return not self._is_detail(upper) and (grid.fills[upper] > 1 or " " not in grid.text(upper))

    def _score(self, row: int) -> int:
        """Count a row's distinct names, less the cells that speak against its being a header."""
        cells = self._grid.row(row, len(self._used))
        names = {cell for cell, used in zip(cells, self._used, strict=False) if cell and used}
        below = self._grid.widths[row + 1 : len(self._kinds)][self._is_data[row + 1 :]]
        too_wide = self._grid.separator and len(below) and self._grid.fills[row] > below.max()
        return len(names) - int(np.sum(self._kinds[row] >= NUMBER)) - bool(too_wide)

    def _is_units(self, row: int) -> bool:
        cells = [cell for cell in self._grid.row(row) if cell]
        units = sum(bool(_UNIT.fullmatch(cell[:200])) for cell in cells)
        return (
            bool(self.misfits[row])
            and not self._fits[row]
            and 2 * units >= len(cells)
            and not self._resembles_data(row)
        )

    def _resembles_data(self, row: int) -> bool:
        """Say whether a row shares a label, or the shape of a code, with the rows of values."""
        cells = self._grid.row(row, 50)
        for other in (row + 1 + np.flatnonzero(self._is_data[row + 1 :]))[:20]:
            for cell, below, kind in zip(
                cells, self._grid.row(other, 50), self._kinds[other], strict=False
            ):
                if kind == TEXT and shape_of(cell) == shape_of(below):
                    return True
        return False

    def _starts_afresh(self, names: int, above: np.ndarray, below: int) -> bool:
        """Say whether a row of names starts the real table, so that the values above are not it."""
        grid, cells = self._grid, [cell for cell in self._grid.row(names) if cell]
        repeated = any(grid.row(names) == grid.row(row) for row in range(above[0]))
        if repeated or self._resembles_data(names) or 2 * len(set(cells)) <= len(cells):
            return False
        if all(self._is_detail(row) for row in above):
            return True
        if len(cells) < 2 or self._fits[names]:
            return False
        earlier = self.names_row(above[0])
        if len(cells) > grid.fills[:names].max():
            return bool(below > 1 or earlier is None)
        if below <= len(above):
            return False
        if (
            grid.gaps[above[-1] + 1 : names + 1].any()
            and not grid.gaps[names + 2 : names + 4].all()
        ):
            return True
        different = earlier is None or grid.fills[earlier] != len(cells)
        return bool(
            different and self.misfits[names] > 1 and (grid.fills[above] != len(cells)).all()
        )

    def _row_of_numbered_names(self) -> int | None:
        """Find a header such as "country,2019,2020", whose names look like data."""
        grid, kinds = self._grid, self._kinds
        full = grid.fills[: len(kinds)] >= np.median(grid.fills[: len(kinds)]) - 1
        row = int(np.argmax(full & (grid.fills[: len(kinds)] > 1)))
        columns = np.flatnonzero(kinds[row] >= NUMBER)
        if row + 1 >= len(kinds) or len(columns) < 2:
            return None
        cells, below = grid.row(row), grid.row(row + 1) + [""] * kinds.shape[1]
        if not all(re.fullmatch("[0-9]{1,4}", cells[column]) for column in columns):
            return None
        numbers = np.array([int(cells[column]) for column in columns])
        steps = set(np.diff(numbers).tolist())
        if len(steps) > 1 or not steps <= {-1, 1, 5, 10}:
            return None
        if numbers.min() >= 1900 and numbers.max() <= 2100:
            is_names = not all(re.fullmatch(r"(18|19|20|21)\d\d", below[c]) for c in columns)
        else:
            corner = kinds[row, 0] < NUMBER and (
                kinds[row, 0] != kinds[row + 1, 0] or len(columns) > 3
            )
            fractions = all(re.search("[.,]", below[column]) for column in columns)
            is_names = steps == {1} and numbers[0] <= 1 and (corner or fractions)
        return row if is_names else None


def _commented_header(grid: Grid, start: int, comments: Grid) -> tuple[list[str], int] | None:
    """Find names among the comments just above the data, as in "# time load"."""
    if start >= len(grid):
        return None
    width = grid.take(slice(start, start + 100)).usual_width()
    found = None
    for row in np.flatnonzero(comments.lines < grid.lines[start])[::-1][:3]:
        first, *others = comments.row(row)
        cells = [first.lstrip("#%/! "), *others]
        if not cells[0] and grid.separator == " ":
            del cells[0]
        is_prose = ":" in first or len(first.split()) > 4
        if len(cells) == width and not is_prose and any(re.match(r"[^\W\d]", c) for c in cells):
            found = cells, int(comments.lines[row])
            units = sum(bool(_UNIT.fullmatch(cell[:200])) for cell in cells)
            if 4 * units < width:
                break
    return found


def _offer_header(grid: Grid, row: int, chosen: bool, report: Report) -> None:
    meaning = {True: "the names of the columns", False: "data"}
    line = f"Line {grid.lines[row]:,} ({quoted(grid.text(row))})"
    message = f"{line} is read as {meaning[chosen]}. It may be {meaning[not chosen]}."
    report.ambiguous("header", chosen, not chosen, message)
