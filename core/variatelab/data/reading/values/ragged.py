"""Account for the rows that have more or fewer cells than the table has columns."""

import numpy as np
import pyarrow.compute as pc

from variatelab.data.reading.cells import to_mask
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.limits import MAX_SKIPPED
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.columns import Column
from variatelab.data.reading.values.kinds import TEXT, kinds_of


def check_widths(
    body: Grid, columns: dict[int, Column], width: int, kept: np.ndarray, report: Report
) -> None:
    """Note ragged rows, and blank the values of those whose cells seem to have shifted."""
    if body.separator is None:
        return
    short = np.flatnonzero(kept & (body.widths < width))
    body.mention(short, "ragged", "Too few cells, so the last columns count as missing", report)

    wide = np.flatnonzero(kept & (body.widths > width))
    cells, owners, positions = body.take(wide).flat()
    extra = np.flatnonzero(cells.filled & (positions >= width))
    if not len(extra):
        return
    texts = cells.take(extra[:MAX_SKIPPED]).tolist()
    report.skip("beyond the last column", body.lines[wide[owners[extra]]], texts)
    long = wide[np.unique(owners[extra])]
    shifted = _seem_shifted(body, columns, long)
    body.mention(long[~shifted], "ragged", "Too many cells, so the last are skipped", report)
    body.mention(
        long[shifted], "ragged", "Too many cells to tell which is which, so all are skipped", report
    )
    for column in columns.values():
        if column.values is not None:
            column.values[long[shifted]] = np.nan if column.is_numeric else "NaT"


def _seem_shifted(body: Grid, columns: dict[int, Column], rows: np.ndarray) -> np.ndarray:
    """Say which long rows have a separator inside a cell, as opposed to a remark at the end."""
    long = body.take(rows)
    shifted = np.zeros(len(rows), bool)
    for index, column in columns.items():
        if column.values is None:
            continue
        cells, following = long.column(index), long.column(index + 1)
        shifted |= kinds_of(cells) == TEXT
        if body.separator == "," and column.is_numeric:
            is_whole = cells.matches(r"^\W?\d+$")
            shifted |= cells.matches(r"^\W?\d{1,3}$") & following.matches(r"^\d{3}(\.\d+)?$")
            if np.any(column.values % 1 > 0):
                shifted |= is_whole & to_mask(pc.ascii_is_decimal(following.text))
    return shifted
