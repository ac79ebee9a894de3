"""Decide what each column holds, and read it."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pyarrow.compute as pc

from variatelab.reading.cells import Cells
from variatelab.reading.durations import Durations, is_duration
from variatelab.reading.kinds import DATE, MISSING, NUMBER, TEXT, kinds_of
from variatelab.reading.numbers import Numbers
from variatelab.reading.options import Options
from variatelab.reading.report import Report
from variatelab.reading.timestamps import Timestamps

_NINES = re.compile(r"-?(9{3,}(\.9+)?|99\.9+|99)")


@dataclass
class Column:
    """A column's cells and, unless it is text, its `values`: floats or timestamps."""

    name: str
    cells: Cells
    values: np.ndarray | None = None
    utc_offsets: np.ndarray | None = None
    durations: Durations | None = None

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
    surveys = {name: _survey(column) for name, column in cells.items()}
    numbers = {name: found for name, found in surveys.items() if isinstance(found, Numbers)}
    stamps = {name: found for name, found in surveys.items() if isinstance(found, Timestamps)}
    decimal_votes = sum((column.votes for column in numbers.values()), Counter[str]())
    order_votes = sum((column.votes for column in stamps.values()), Counter[str]())

    columns: list[Column] = []
    for name in cells:
        column = Column(name, cells[name])
        if name in numbers:
            values = numbers[name].read(name, options.decimal, decimal_votes, semicolons, report)
            values[np.isinf(values)] = np.nan
            _drop_missing_value_codes(name, values, report)
            column.values = values
        elif name in stamps:
            column.values = stamps[name].read(
                name, options.date_order, order_votes, semicolons, report
            )
            column.utc_offsets = stamps[name].utc_offsets(name, report)
        elif surveys[name] == "durations":
            beside_date = bool(columns) and columns[-1].name in stamps
            column.durations = Durations(column.cells, name, options.clock, beside_date)
            column.values = column.durations.seconds
        elif surveys[name] == "nothing":
            column.values = np.full(len(column.cells), np.nan)
        columns.append(column)
    return columns


def _survey(cells: Cells) -> Numbers | Timestamps | Literal["durations", "text", "nothing"]:
    kind = _kind(cells)
    if kind == NUMBER:
        return "durations" if is_duration(cells.sample) else Numbers(_without_marks(cells))
    if kind == DATE:
        return Timestamps(cells)
    return "text" if kind == TEXT else "nothing"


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
    return kind if len(remarks) <= 3 and len(values) > 2 * len(remarks) else TEXT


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
        if not _NINES.fullmatch(f"{extreme:.12g}"):
            continue
        is_code = values == extreme
        if extreme > 0 and np.count_nonzero(is_code) == 1:
            continue
        others = np.abs(values[~is_code & ~np.isnan(values)])
        if not len(others):
            continue
        far = others.max() < abs(extreme) / (5 if extreme < 0 else 2)
        only_negative = extreme < 0 and not (values[~is_code] < 0).any()
        code = f"{extreme:.12g}"
        if extreme < -99 and (far or only_negative):
            values[is_code] = np.nan
            report.remark(name, f"{code} is taken as the code for a missing value, and skipped")
        elif only_negative or (far and np.count_nonzero(is_code) > 1):
            report.remark(name, f"{code} is kept as a value, but may be a code for a missing one")
