"""The first rows of a grid, each compared with what its columns mostly hold."""

import re

import numpy as np

from variatelab.data.reading.cells import shape_of
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.values.kinds import (
    EMPTY,
    MISSING,
    NUMBER,
    TEXT,
    kinds_table,
    value_columns,
)
from variatelab.data.reading.values.numbers import UNITS

_UNIT = re.compile(
    rf"[(\[{{].*[)\]}}]|{UNITS}|deg ?\w?|\w{{1,4}}/\w{{1,3}}\^?\d?|[-$€£]|USD|EUR|TS|RN|\d+[sdn]"
    r"|(?i:[ymdh]{2,4}[-/:.][-/:. ymdhs]+|text|string|int|integer|float|numeric|units?|unitless)"
)
_DETAIL_LABEL = re.compile(r"[:=]$|^(report|exported|generated|created by|printed)$", re.I)
_FAILED_VALUE = re.compile(r"#[A-Z/0]+[!?]|[-+]?inf(inity)?|err(or)?|([<>~]|about )[\d.,]+", re.I)
_YEAR = re.compile(r"(18|19|20|21)\d\d")
_COMPARED_ROWS = 20  # This and the next bound the time on a wide table.
_COMPARED_COLUMNS = 50
_NEAR = 3  # How many rows above or below a row are its neighbours.
_USED_SHARE = 0.3  # A column that fewer rows of data fill holds remarks or scratch work.
_LONGEST_UNIT = 200  # Characters. More would only slow the pattern down.


class Top:
    """Evidence about which rows are data, and which could be names, units or details.

    Attributes
    ----------
    columns, used
        For each column: the kind of value that it holds, if any, and whether the data fill it.
    fits, misfits
        For each row: how many of its cells in columns of values are of the right kind, and not.
    """

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.kinds = kinds = kinds_table(grid)
        self._rows: dict[int, list[str]] = {}
        self.has_values: np.ndarray = np.max(kinds, axis=1) >= NUMBER
        if (row := self._row_of_numeric_names()) is not None:
            kinds[row, kinds[row] >= NUMBER] = TEXT
        self.columns = columns = value_columns(kinds)
        self._is_misfit = (kinds != columns) & (kinds >= TEXT) & (columns > 0)
        self.fits = ((kinds == columns) & (columns > 0)).sum(axis=1)
        self.misfits = self._is_misfit.sum(axis=1)
        self.is_data = self.fits > self.misfits
        if not self.is_data.any():
            self.is_data = self.fits > 0
        data = kinds[self.is_data] if self.is_data.any() else kinds
        self.used = np.mean(data != EMPTY, axis=0) >= _USED_SHARE

    def __len__(self) -> int:
        return len(self.kinds)

    def cells(self, row: int) -> list[str]:
        """Return a row's cells, padded to the common width."""
        if row not in self._rows:
            width = self.kinds.shape[1]
            self._rows[row] = (self.grid.row(row, width) + [""] * width)[:width]
        return self._rows[row]

    def is_detail(self, row: int) -> bool:
        """Say whether a row is a label and its value, such as "Site: North"."""
        return bool(_DETAIL_LABEL.search(next(filter(None, self.cells(row)), "")))

    def is_units(self, row: int) -> bool:
        """Say whether a row gives the units or types of the columns."""
        share = share_of_units(self.cells(row))
        enough = share == 1 if self.fits[row] else share >= 0.5
        return bool(self.misfits[row]) and enough and not self.resembles_data(row)

    def is_record_without_values(self, row: int) -> bool:
        """Say whether a row is an observation whose values are all missing."""
        return not self.misfits[row] and (self.grid.fills[row] > 1 or MISSING in self.kinds[row])

    def resembles_data(self, row: int) -> bool:
        """Say whether a row shares a label, a code's shape or a remark with the rows near it."""
        cells = self.cells(row)[:_COMPARED_COLUMNS]
        for other in (row + 1 + np.flatnonzero(self.is_data[row + 1 :]))[:_COMPARED_ROWS]:
            below = zip(cells, self.cells(other), self.kinds[other], self.columns, strict=False)
            for cell, label, kind, column in below:
                if kind == TEXT and not column and shape_of(cell) == shape_of(label):
                    return True
        # A remark such as "pending" recurs in its column, and a name only in a copy of the header.
        near = range(max(row - _NEAR, 0), min(row + _COMPARED_ROWS, len(self)))
        others = [self.cells(other) for other in near if self.cells(other) != self.cells(row)]
        remarks = np.flatnonzero(self._is_misfit[row])[:_COMPARED_COLUMNS]
        own = self.cells(row)
        recur = [
            _FAILED_VALUE.fullmatch(own[c]) or any(o[c] == own[c] for o in others) for c in remarks
        ]
        return bool(recur) and all(recur)

    def could_name(self, row: int) -> bool:
        """Say whether a row could hold the names of the columns."""
        grid, kinds = self.grid, self.kinds[row]
        if self.is_data[row] or kinds.max() < TEXT or (self.fits[row] and self.resembles_data(row)):
            return False
        width = self.used.sum()
        if grid.widths[row] == 1 and width == 2 and grid.separator:
            # R writes no name for its row labels.
            return " " not in grid.text(row) and not grid.gaps[row + 1 : row + 2].any()
        if self.columns.any() and not self.misfits[row]:
            return grid.fills[row] > 1 and MISSING not in kinds and not self.resembles_data(row)
        if grid.fills[row] == 2 and width > 2 and self.is_detail(row):
            return False
        named = (kinds != EMPTY) & self.used
        # A title fills the first cell only, whereas an index column often has no name.
        return bool(2 * named.sum() > width or named[1:].any())

    def _row_of_numeric_names(self) -> int | None:
        """Find a header such as "country,2019,2020", whose names look like data."""
        kinds, fills = self.kinds, self.grid.fills[: len(self)]
        row = int(np.argmax((fills >= np.median(fills) - 1) & (fills > 1)))
        columns = np.flatnonzero(kinds[row] == NUMBER)
        if row + 1 >= len(self) or not len(columns):
            return None
        names = [self.cells(row)[column] for column in columns]
        rows_below = range(row + 1, min(row + 1 + _NEAR, len(self)))
        below = [self.cells(other)[column] for other in rows_below for column in columns]
        if all(map(_YEAR.fullmatch, names)):
            is_names = len(set(names)) > 1 and not any(map(_YEAR.fullmatch, below))
        elif all(re.search("[a-z%]$", name) for name in names):
            is_names = len(set(names)) > 1 and not any(re.search("[a-z%]$", cell) for cell in below)
        elif all(re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", name) for name in names):
            is_names = self._is_scale(row, np.array(names, float), below)
        else:
            is_names = False
        return row if is_names else None

    def _is_scale(self, row: int, numbers: np.ndarray, below: list[str]) -> bool:
        """Say whether rising numbers label the columns, as trial numbers or doses do."""
        steps, corner = np.diff(numbers), self.kinds[row, 0]
        if not len(steps) or steps.min() <= 0:
            return False
        has_corner = corner < NUMBER and (self.kinds[row + 1 :, 0][:_NEAR] != corner).all()
        # The less the other evidence, the more numbers are needed to rule out chance.
        if numbers[0] in (0, 1) and (steps == 1).all():
            fractions = all(re.search("[.,]", cell) for cell in below if cell)
            return bool(has_corner or fractions or (corner < NUMBER and len(numbers) > 3))
        return bool(has_corner and corner == TEXT and len(numbers) > 2)


def share_of_units(cells: list[str]) -> float:
    """Return the share of the filled cells that name a unit or a type."""
    units = [bool(_UNIT.fullmatch(cell[:_LONGEST_UNIT])) for cell in cells if cell]
    return sum(units) / max(len(units), 1)
