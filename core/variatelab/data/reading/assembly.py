"""From a grid of cells to a table: the steps that text files and sheets share."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.wording import count, quoted, quoted_names
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.layout import clutter
from variatelab.data.reading.layout.header import Layout, find_layout
from variatelab.data.reading.layout.names import header_names, unique
from variatelab.data.reading.layout.series import is_series, unwrap
from variatelab.data.reading.limits import MAX_SKIPPED
from variatelab.data.reading.options import Options
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.columns import Column, read_columns
from variatelab.data.reading.values.derived import derive_timestamps, fill_down_dates
from variatelab.data.reading.values.kinds import MISSING, kinds_of
from variatelab.data.reading.values.ragged import check_widths
from variatelab.data.reading.values.totals import summary_rows
from variatelab.data.table import Ambiguity, Table

_PEEK = 100  # Most columns that are not whole show it within so many values.
_EXACT_FLOATS = 2**53  # Up to here, a float holds every whole number.


def assemble(grid: Grid, origin: str, options: Options, report: Report) -> Table:
    """Find the table in a grid and read it. `origin` ends the first note."""
    layout = _find_table(grid, options, report)
    if is_series(layout, options.layout, report):
        layout, report.is_series = unwrap(layout), True
    header = f"the header on line {layout.header_line:,}" if layout.header_line else "no header"
    return tabulate(layout, f"{origin}, with {header}", options, report)


def tabulate(layout: Layout, origin: str, options: Options, report: Report) -> Table:
    """Read the columns of a table whose header and body are known."""
    body = layout.body
    given_names = header_names(layout, report)
    cells, positions = {}, []
    for index, name in enumerate(unique(given_names, report)):
        column_cells = body.column(index)
        # With no header, a column is known by its position, so empty ones keep their place.
        if given_names[index] or not layout.header or column_cells.filled.any():
            cells[name] = column_cells
            positions.append(index)
    columns = read_columns(cells, options, body.separator == ";", report)

    kept = np.ones(len(body), bool)
    summaries = summary_rows(body, columns, report)
    body.mention(summaries, "left_out", "Left out as a total or summary", report)
    kept[summaries] = False
    check_widths(body, dict(zip(positions, columns, strict=True)), len(given_names), kept, report)
    _account_for_gaps(body, columns, kept, report)
    fill_down_dates(columns, report)
    added, time_parts = derive_timestamps(columns, report)
    time_parts |= _finish_clock_columns(columns, time_parts, report)

    rows = slice(None) if kept.all() else kept
    frame = pd.DataFrame({c.name: _to_series(c, rows) for c in columns + added}, copy=False)
    offsets = {c.name: pd.Series(c.utc_offsets[rows]) for c in columns if c.utc_offsets is not None}
    size = f"{count(len(frame), 'row')} and {count(len(columns), 'column')}"
    return Table(
        frame,
        [Note("size", f"Read {size}{origin}."), *report.notes],
        report.skipped,
        tuple(_with_columns(doubt, columns + added) for doubt in report.ambiguities),
        _utc_offsets=offsets,
        _time_parts=frozenset(time_parts),
        _durations=frozenset(column.name for column in columns if column.durations),
    )


def _find_table(grid: Grid, options: Options, report: Report) -> Layout:
    if not len(grid):
        raise DataError("The file is empty. It needs at least one column of observations.")
    first_line = quoted(grid.text(0))
    grid = clutter.without_rules(grid)
    comment_rows = clutter.comment_rows(grid)
    comments = grid.take(comment_rows)
    grid = grid.without(comment_rows)
    if not len(grid):
        raise DataError(f"The file holds no data, only lines such as {first_line}.")
    layout = find_layout(grid, comments, options.header, report)
    others = np.flatnonzero(comments.lines != layout.header_line)
    comments.mention(others, "left_out", "Left out as a comment", report)
    titles = grid.take(slice(np.searchsorted(grid.lines, layout.header_line or 0)))
    body = clutter.without_repeats(layout.body, layout.header, titles, report)
    if not len(body):
        raise DataError(f"The file has no rows of data, only text such as {first_line}.")
    body = clutter.without_footer(body, report)
    return Layout(body, layout.header, layout.header_line, layout.title)


def _account_for_gaps(body: Grid, columns: list[Column], kept: np.ndarray, report: Report) -> None:
    """Report every empty row, and every filled cell that did not become a value."""
    if empty := int(body.gaps[1:].sum()):
        report.note("empty_rows", f"Left out {count(empty, 'empty row')} between the data.")
    marks: dict[str, None] = {}
    marked = 0
    for column in columns:
        if column.values is None:
            continue
        rows = np.flatnonzero(kept & column.cells.filled & ~column.known)
        if not len(rows):
            continue
        cells = column.cells.take(rows)
        is_mark = kinds_of(cells) == MISSING
        marked += int(is_mark.sum())
        marks |= dict.fromkeys(cells.text.filter(is_mark).unique().to_pylist())
        texts = cells.take(np.flatnonzero(~is_mark)[:MAX_SKIPPED]).tolist()
        report.skip(column.name, body.lines[rows[~is_mark]], texts)
    if marks:
        report.note(
            "missing", f"Read {quoted_names(list(marks))} as missing, in {count(marked, 'cell')}."
        )


def _finish_clock_columns(columns: list[Column], joined: set[str], report: Report) -> set[str]:
    """Turn times of day into timestamps, and return the other columns that seem to hold them."""
    likely = set()
    for column in columns:
        if (times := column.durations) is None or not column.known.any():
            continue
        times.completes_date = column.name in joined
        if times.is_time_of_day and not times.completes_date:
            column.values = times.as_timestamps(report)
            continue
        times.describe(report)
        if times.is_named_moment:
            likely.add(column.name)
    return likely


def _with_columns(doubt: Ambiguity, columns: list[Column]) -> Ambiguity:
    """Name the columns that the other reading would change. One option serves the whole file."""
    changed = [
        column.name
        for column in columns
        if any(
            r.option == doubt.option and r.changes_with(str(doubt.other)) for r in column.readers
        )
    ]
    return replace(doubt, columns=tuple(changed))


def _to_series(column: Column, rows: np.ndarray | slice) -> pd.Series:
    text = column.cells.text if isinstance(rows, slice) else column.cells.text.filter(rows)
    if column.values is None:
        if not column.cells.filled.all():
            text = pc.if_else(pc.equal(text, ""), None, text)
        return pd.Series(text.to_pandas())
    values = column.values[rows]
    if column.is_numeric and (values[:_PEEK] == np.rint(values[:_PEEK])).all():
        if max(values.max(), -values.min()) < _EXACT_FLOATS:
            if np.array_equal(whole := values.astype(np.int64), values):
                values = whole
        elif (
            column.known.all() and pc.all(pc.match_substring_regex(text, r"^[0-9]{1,18}$")).as_py()
        ):
            values = text.cast(pa.int64()).to_numpy().copy()  # Long ids, which floats would merge.
    return pd.Series(values, copy=False)
