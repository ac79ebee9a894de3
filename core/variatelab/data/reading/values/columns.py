"""Decide what each column holds, and read it."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc

from variatelab.data.reading.cells import Cells
from variatelab.data.reading.options import Options
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.durations import Durations, is_duration, with_next_days
from variatelab.data.reading.values.kinds import DATE, MISSING, NUMBER, TEXT, kinds_of
from variatelab.data.reading.values.numbers import Numbers
from variatelab.data.reading.values.timestamps import Timestamps

_NINES = re.compile(r"-?(9{3,}(\.9+)?|99\.9+|99)")
_MOST_REMARKS = 3  # A column with more kinds of text than this, and mostly text, is one of labels.
_FAR_BELOW, _FAR_ABOVE = 5, 2  # Times the size of the others. Stricter where values are dropped.
_SHORTEST_CODE = -99  # It may be a measurement, so only a code below it is dropped.


@dataclass
class Column:
    """A column's cells and, unless it is text, its `values`: floats or timestamps."""

    name: str
    cells: Cells
    values: np.ndarray | None = None
    utc_offsets: np.ndarray | None = None
    durations: Durations | None = None
    readers: tuple[Numbers | Timestamps | Durations, ...] = ()  # What the values came from.

    @property
    def known(self) -> np.ndarray:
        """Which rows have a value."""
        return np.zeros(len(self.cells), bool) if self.values is None else ~np.isnan(self.values)

    @property
    def is_numeric(self) -> bool:
        """Whether the values are numbers or durations."""
        return self.values is not None and self.values.dtype.kind == "f"


def read_columns(
    cells: dict[str, Cells], options: Options, semicolons: bool, report: Report
) -> list[Column]:
    """Read every column. One that leaves its decimal mark or date order open follows the rest."""
    cells = {name: with_next_days(written) for name, written in cells.items()}
    columns = [Column(name, column_cells) for name, column_cells in cells.items()]
    kinds = {column.name: _kind(column.cells) for column in columns}
    numbers = {
        name: Numbers(_without_marks(cells[name]))
        for name, kind in kinds.items()
        if kind == NUMBER and not is_duration(cells[name].sample)
    }
    stamps = {name: Timestamps(cells[name]) for name, kind in kinds.items() if kind == DATE}
    decimals = sum((column.votes for column in numbers.values()), Counter[str]())
    orders = sum((column.votes for column in stamps.values()), Counter[str]())

    for position, column in enumerate(columns):
        name = column.name
        if name in numbers:
            values = numbers[name].read(name, options.decimal, decimals, semicolons, report)
            values[np.isinf(values)] = np.nan
            _drop_missing_value_codes(name, values, report)
            column.values, column.readers = values, (numbers[name],)
        elif name in stamps:
            column.values = stamps[name].read(name, options.date_order, orders, semicolons, report)
            column.utc_offsets = stamps[name].utc_offsets(name, report)
            column.readers = (stamps[name],)
        elif kinds[name] == NUMBER:
            beside_date = position > 0 and columns[position - 1].name in stamps
            column.durations = Durations(column.cells, name, options.clock, beside_date)
            column.readers = (column.durations,)
        elif kinds[name] == MISSING:
            column.values = np.full(len(column.cells), np.nan)
    _settle_clocks(columns)
    return columns


def _settle_clocks(columns: list[Column]) -> None:
    """Give neighbouring columns of times, such as "arrived" and "seen", one meaning of 12:30."""
    clocks = [column.durations for column in columns if column.durations]
    for leader, follower in [*pairwise(clocks), *pairwise(clocks[::-1])]:
        follower.follow(leader)
    for column in columns:
        if column.durations:
            column.values = column.durations.seconds


def _kind(cells: Cells) -> int:
    sample = cells.sample
    kinds = kinds_of(sample)
    counts = np.bincount(kinds, minlength=DATE + 1)
    if not counts[TEXT:].any():
        # The sample may have missed the few values of a long column of marks.
        unmarked = np.flatnonzero(kinds_of(cells) >= TEXT)
        return _kind(cells.take(unmarked)) if len(unmarked) else MISSING
    kind = DATE if counts[DATE] > counts[NUMBER] else NUMBER
    if 2 * counts[kind] >= counts[TEXT:].sum():
        return kind
    # Many cells may hold one remark, such as "DNF" or "<0.5", in place of a value.
    remarks, values = (set(sample.take(np.flatnonzero(kinds == k)).tolist()) for k in (TEXT, kind))
    return kind if len(remarks) <= _MOST_REMARKS and len(values) > 2 * len(remarks) else TEXT


def _without_marks(cells: Cells) -> Cells:
    """Empty the usual marks for a missing value, so that the rest can take the quick way."""
    sample = cells.sample
    marks = set(sample.take(np.flatnonzero(kinds_of(sample) == MISSING)).tolist())
    if not marks:
        return cells
    return Cells(pc.if_else(cells.among(list(marks)), "", cells.text), cells.typed)


def _drop_missing_value_codes(name: str, values: np.ndarray, report: Report) -> None:
    """Blank a code such as -9999 that lies far below the data, and point out one far above."""
    for extreme in (np.fmin.reduce(values), np.fmax.reduce(values)):
        if not _NINES.fullmatch(code := f"{extreme:.12g}"):
            continue
        is_code = values == extreme
        if extreme > 0 and np.count_nonzero(is_code) == 1:
            continue
        others = np.abs(values[~is_code & ~np.isnan(values)])
        if not len(others):
            continue
        far = others.max() < abs(extreme) / (_FAR_BELOW if extreme < 0 else _FAR_ABOVE)
        only_negative = extreme < 0 and not (values[~is_code] < 0).any()
        if extreme < _SHORTEST_CODE and (far or only_negative):
            values[is_code] = np.nan
            report.remark(
                "missing_code",
                name,
                f"{code} is taken as the code for a missing value, and skipped",
            )
        elif only_negative or (far and np.count_nonzero(is_code) > 1):
            report.remark(
                "missing_code",
                name,
                f"{code} is kept as a value, but may be a code for a missing one",
            )
