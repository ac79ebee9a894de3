"""Rows of cells, as they stand in a text file or a sheet."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from variatelab.base.wording import listing, quoted
from variatelab.data.reading.cells import Cells
from variatelab.data.reading.report import Report

_LINES_QUOTED = 3
_WIDEST_ROW = 20_000  # Far over the limit on columns, but few enough to turn into Python strings.


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty. Cells lie end to end, so one long row costs the others nothing.

    Attributes
    ----------
    separator
        What parted the cells. It is None where each cell's column is certain, as in a sheet.
    starts, widths, fills
        For each row: its first cell's position, its number of cells, and how many are not empty.
    lines, gaps
        For each row: its line in the file, and the number of empty rows just above it.
    stride
        How far apart a row's cells lie: 1, unless they were stored column by column.
    """

    cells: Cells
    separator: str | None
    starts: np.ndarray
    widths: np.ndarray
    fills: np.ndarray
    lines: np.ndarray
    gaps: np.ndarray
    stride: int = 1

    @classmethod
    def of(
        cls, cells: Cells, widths: np.ndarray, lines: np.ndarray, separator: str | None
    ) -> "Grid":
        """Make a grid from the cells of consecutive rows, of at least one cell each."""
        if len(cells) == len(widths):
            starts, fills = np.arange(len(cells), dtype=np.int32), cells.filled.astype(np.int32)
        else:
            starts = np.cumsum(widths, dtype=np.int32) - widths
            fills = np.add.reduceat(cells.filled, starts, dtype=np.int32)
        gaps = np.zeros(len(widths), np.int32)
        return cls(cells, separator, starts, widths, fills, lines, gaps)._without_empty_rows()

    @classmethod
    def of_columns(cls, cells: Cells, rows: int, separator: str | None) -> "Grid":
        """Make a grid from whole columns that lie end to end, with a row for every line."""
        numbers = np.arange(rows + 1, dtype=np.int32)
        widths = fills = np.full(rows, len(cells) // rows, np.int32)
        if not cells.filled.all():
            fills = cells.filled.reshape(-1, rows).sum(axis=0, dtype=np.int32)
        gaps = np.zeros(rows, np.int32)
        grid = cls(cells, separator, numbers[:-1], widths, fills, numbers[1:], gaps, stride=rows)
        return grid._without_empty_rows()

    def _without_empty_rows(self) -> "Grid":
        if self.fills.all():
            return self
        kept = np.flatnonzero(self.fills)
        return replace(self.take(kept), gaps=np.diff(kept, prepend=-1) - 1)

    def __len__(self) -> int:
        return len(self.starts)

    def take(self, rows: np.ndarray | slice) -> "Grid":
        """Return some of the rows."""
        by_row = ("starts", "widths", "fills", "lines", "gaps")
        return replace(self, **{name: getattr(self, name)[rows] for name in by_row})

    def without(self, rows: np.ndarray) -> "Grid":
        """Return the grid without the rows at these ascending positions."""
        if not len(rows) or rows[-1] == len(rows) - 1:
            return self.take(slice(len(rows), None))
        return self.take(np.delete(np.arange(len(self)), rows))

    def leave_out(self, rows: np.ndarray, what: str, report: Report) -> "Grid":
        """Return the grid without the rows at these positions, and note `what` they were."""
        self.mention(rows, "left_out", f"Left out {what}", report)
        return self.without(rows)

    def mention(self, rows: np.ndarray, kind: str, what: str, report: Report) -> None:
        """Note `what` of the rows at these positions, if any, and quote the first few."""
        if len(rows):
            first = rows[:_LINES_QUOTED]
            shown = [f"line {self.lines[row]:,} ({quoted(self.text(row), 60)})" for row in first]
            more = f", the last on line {self.lines[rows[-1]]:,}" if len(rows) > len(first) else ""
            report.note(kind, f"{what}: {listing(shown, total=len(rows))}{more}.")

    def column(self, index: int) -> Cells:
        """Return a column, with empty cells for the rows that are too short."""
        present, shift = self.widths > index, index * self.stride
        if not present.all():
            cells = self.cells.take(np.where(present, self.starts + shift, 0))
            return Cells(pc.if_else(present, cells.text, ""), cells.typed & present)
        if len(self) and self.starts[-1] - self.starts[0] == len(self) - 1:
            run = slice(self.starts[0] + shift, self.starts[-1] + shift + 1)
            return Cells(self.cells.text[run], self.cells.typed[run])
        return self.cells.take(self.starts + shift)

    def reach(self) -> np.ndarray:
        """Return, for each row, the number of cells up to its last filled one."""
        if (self.fills == self.widths).all():
            return self.widths
        if self.stride > 1:
            reach = np.zeros(self.stride, np.int16)
            for number, is_filled in enumerate(self.cells.filled.reshape(-1, self.stride), 1):
                np.maximum(reach, is_filled * np.int16(number), out=reach)
            return np.asarray(reach[self.starts])
        filled = np.flatnonzero(self.cells.filled)
        last = filled[np.searchsorted(filled, self.starts + self.widths) - 1]
        return np.asarray(last - self.starts + 1)

    def flat(self, max_width: int | None = None) -> tuple[Cells, np.ndarray, np.ndarray]:
        """Return the cells row by row, with the row and the column of each."""
        widths = self.widths if max_width is None else np.minimum(self.widths, max_width)
        rows = np.repeat(np.arange(len(self)), widths)
        columns = np.arange(len(rows)) - (np.cumsum(widths) - widths)[rows]
        return self.cells.take(self.starts[rows] + columns * self.stride), rows, columns

    def row(self, index: int | np.integer, max_width: int = _WIDEST_ROW) -> list[str]:
        """Return the cells of one row."""
        width = min(self.widths[index], max_width)
        return self.cells.take(self.starts[index] + np.arange(width) * self.stride).tolist()

    def text(self, index: int | np.integer) -> str:
        """Return a row as one line, for a message."""
        return (self.separator or " ").join(filter(None, self.row(index)))

    def usual_width(self) -> int:
        """Return the most frequent number of cells in a row, the larger in a tie."""
        if self.widths.min() == self.widths.max():
            return int(self.widths[0])
        counts = np.bincount(self.widths)
        return int(np.flatnonzero(counts == counts.max())[-1])
