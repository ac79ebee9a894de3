"""Which values of a table are meant: a column, a start and an end, or the gaps between rows."""

from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.validation import as_bound, check_choice, check_flag
from variatelab.base.wording import count, quoted
from variatelab.data.classes import from_two_columns, with_open_classes
from variatelab.data.conditions import as_texts, columns_in
from variatelab.data.labels import numbers_rows
from variatelab.data.logs.accounts import noted
from variatelab.data.logs.columns import Log
from variatelab.data.logs.days import rows_a_day
from variatelab.data.logs.elapsed import between_columns, to_either_end
from variatelab.data.logs.syntax import is_condition
from variatelab.data.logs.taking import elapsed
from variatelab.data.outliers import far_out
from variatelab.data.reading.options import SECONDS_IN
from variatelab.data.table import Ambiguity, Table

_SWITCHES = ("skip_breaks", "differences", "per_day", "drop_outliers")
_CLASHES = {
    ("start", "skip_breaks"): "Breaks are left out of the times between arrivals",
    ("start", "differences"): "Differences are taken down one column",
    ("start", "per_day"): "The rows of each day are counted from one column of dates",
    ("counts", "differences"): "A frequency table has no order to take differences in",
    ("counts", "per_day"): "The rows of each day are counted from one column of dates",
    ("counts", "drop_outliers"): "Leave rows out of a frequency table by a condition",
    ("censored", "drop_outliers"): "Leaving out long values would undo the correction",
    ("censored", "per_day"): "A day's count is never unfinished",
    ("differences", "per_day"): "Either count the rows of each day or take their differences",
}


@dataclass(frozen=True, eq=False)
class Taken:
    """The selected values, with their missing cells, and what stands beside each."""

    values: pd.Series
    censored: np.ndarray | None
    counts: pd.Series | None
    notes: tuple[Note, ...]
    dropped: int  # outliers


@dataclass(frozen=True)
class Selection:
    """The half of an `Input` that says which values to take. `Input` explains each field."""

    column: str | None = None
    _: KW_ONLY
    start: str | None = None
    end: str | None = None
    or_end: str | None = None
    case: str | None = None
    where: tuple[str, ...] = ()
    unit: str = "seconds"
    skip_breaks: bool = False
    differences: bool = False
    per_day: bool = False
    counts: str | None = None
    up_to: str | None = None
    censored: tuple[str, ...] = ()
    censored_from: float | None = None
    drop_outliers: bool = False

    def __post_init__(self) -> None:
        for name in ("column", "start", "end", "or_end", "case", "counts", "up_to"):
            if not isinstance(given := getattr(self, name), str | None):
                raise ArgumentError(
                    f"An Input takes the name of one column as {name}, not "
                    f"{type(given).__name__}. To model values that you hold, use fit."
                )
        check_choice("unit", self.unit, SECONDS_IN)
        as_bound("censored_from", self.censored_from, default=0)
        settled = vars(self)  # a frozen class refuses plain assignment
        for name in _SWITCHES:
            check_flag(name, settled[name])
            settled[name] = bool(settled[name])
        settled.update(where=as_texts(self.where), censored=as_texts(self.censored))
        if (self.start is None) != (self.end is None):
            raise ArgumentError("A start needs an end, and an end needs a start. Name both.")
        if self.or_end is not None and (self.end is None or self.case is not None):
            raise ArgumentError("or_end stands in for a column of ends, so it needs one.")
        if self.up_to is not None and (self.counts is None or self.start is not None):
            raise ArgumentError(
                "up_to says where the classes of a frequency table end, so it needs counts, and "
                "the column where they begin."
            )
        if self.start is not None and self.column is not None and self.case is None:
            raise ArgumentError("Name either a column or a start and an end, not both.")
        for (one, other), reason in _CLASHES.items():
            if {one, other} <= self.settings().keys():
                words = f"{one} and {other}".replace("_", " ")
                raise ArgumentError(f"The choices {words} do not go together. {reason}.")

    def settings(self) -> dict[str, Any]:
        """Return the fields that differ from their defaults."""
        values = ((field, getattr(self, field.name)) for field in fields(self))
        return {field.name: value for field, value in values if value != field.default}

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some arguments changed. None takes an option away."""
        merged = self.settings() | changes
        return type(self)(**{name: value for name, value in merged.items() if value is not None})

    def named(self, table: Table) -> Self:
        """Return the same selection, naming the column that `table` would choose for it."""
        if self.column is not None or self.start is not None:
            return self
        spoken_for = [self.counts, self.case, *columns_in(self.censored, table)]
        names = [name for name in table.likeliest_columns if name not in spoken_for]
        if self.case is not None or self.skip_breaks or self.per_day:
            names = [name for name in names if table.is_moment(name)] or names
        if self.counts is not None:
            names = [name for name in _beside_counts(table, self.counts) if name != self.up_to]
        column = names[0] if names else table.default_column
        is_clock = table.is_log_clock(column) and self.counts is None and not self.per_day
        return self.replace(column=column, differences=self.differences or is_clock)

    def takes_gaps(self, table: Table) -> bool:
        """Say whether the values are the times between timestamps or times of day."""
        if self.start is not None or self.per_day or self.column is None:
            return False
        asked = self.differences or self.skip_breaks or self.case is not None
        return table.is_timestamp(self.column) or (asked and table.is_moment(self.column))

    def has_unit(self, table: Table) -> bool:
        """Say whether the values are worked out from times, so that `unit` applies to them."""
        if self.start is None:
            is_clocked = self.column is not None and table.is_duration(self.column)
            return self.takes_gaps(table) or (self.differences and is_clocked)
        if self.case is None:
            return table.is_moment(self.start) or table.is_duration(self.start)
        return any(map(table.is_moment, [self.column] if self.column else table.measurements))

    def settles(self, doubt: Ambiguity, table: Table) -> bool:
        """Say whether these values take 9:15 for a time of day, though the reader did not."""
        is_asked = doubt.option == "clock" and doubt.other == "time-of-day"
        return is_asked and (self.start is not None or self.takes_gaps(table))

    def columns(self, table: Table) -> list[str]:
        """Return the columns that the values come from, apart from the conditions on the rows."""
        if self.case is None:
            names = [self.column, self.start, self.end, self.or_end]
        else:
            events = [event for event in (self.start, self.end) if event and is_condition(event)]
            names = [self.column, self.case, *columns_in(events, table)]
        names += [self.counts, self.up_to, *columns_in(self.censored, table)]
        return [name for name in dict.fromkeys(names) if name is not None]

    def take(self, table: Table, *, warn: bool = True) -> Taken:
        """Take the values out of `table`. Without `warn`, lost lengths are only noted."""
        if not isinstance(table, Table):
            raise ArgumentError(
                f"An Input takes its values from a Table, not {type(table).__name__}. Read the "
                "file with read_table, or wrap a DataFrame as Table(frame)."
            )
        if not table.frame.index.is_unique:  # each value must find its own row again
            table = replace(table, frame=table.frame.reset_index(drop=True))
        values = self.named(table)._values(table, warn)
        notes, size = tuple(values.attrs.get("notes", ())), values.size
        if self.drop_outliers:
            values = values[~far_out(values)]
        counts = None if self.counts is None else table.column(self.counts).loc[values.index]
        censored, doubts = self._unfinished(table, values)
        if self.censored_from is not None and values.dtype.kind in "iuf":
            # Nothing is seen to end past the limit, so a later time would count as survival.
            values = values.clip(upper=self.censored_from)
        return Taken(values, censored, counts, (*notes, *doubts), size - values.size)

    def _lengths(self, log: Log, start: str, end: str) -> pd.Series:
        if self.or_end is not None:
            return to_either_end(log, start, (end, self.or_end), self.where, self.unit)
        if self.censored and self.case is None:
            return between_columns(log, start, end, self.where, self.unit, self.censored)
        return elapsed(log, start, end, self.where, self.unit, self.case, self.column)

    def _values(self, table: Table, warn: bool) -> pd.Series:
        if self.start is not None and self.end is not None:
            return table._labelled(self._lengths(table.log, self.start, self.end), warn)
        name = str(self.column)
        if self.per_day:
            return rows_a_day(
                table.moments(name, self.where, self.case), table.moments(name, warn=False)
            )
        if self.counts is not None:
            if name == self.counts:
                raise DataError(f"Column {quoted(name)} cannot be both the values and the counts.")
            if self.takes_gaps(table):
                raise DataError(
                    f"Column {quoted(name)} holds timestamps, so this is no frequency table. To "
                    f"model the counts of each period, take {quoted(self.counts)} as the column."
                )
            if self.up_to is not None:
                return from_two_columns(table, name, self.up_to)[table.meets(self.where)]
            if not table.log.is_number(name):
                return table.column(name, where=self.where)
            if (labels := with_open_classes(table, name)) is not None:
                text = f"The skipped cells of {quoted(name)} are used after all, as classes."
                return noted(labels[table.meets(self.where)], [Note("open_class", text)])
        return table.values(
            name,
            where=self.where,
            unit=self.unit,
            case=self.case,
            skip_breaks=self.skip_breaks,
            differences=self.differences,
        )

    def _unfinished(self, table: Table, values: pd.Series) -> tuple[np.ndarray | None, list[Note]]:
        """Flag the unfinished values, and count those whose flag is an empty cell."""
        if not self.censored and self.censored_from is None:
            return None, []
        flags, notes = np.zeros(values.size, bool), []
        if self.censored:
            rows = table.frame.index.get_indexer(values.index)
            flags = table.meets(self.censored)[rows]
            for name in columns_in(self.censored, table):
                blank = table.column(name).isna().to_numpy()[rows] & values.notna().to_numpy()
                if amount := int((blank & ~flags).sum()):
                    text = (
                        f"Taken as finished: {count(amount, 'row')} with nothing in {quoted(name)}."
                    )
                    notes.append(Note("no_flag", text))
        if self.censored_from is not None:
            flags |= (pd.to_numeric(values, errors="coerce") >= self.censored_from).to_numpy()
        if not (flags & values.notna().to_numpy()).any():
            text = (
                "No value meets the condition for being unfinished, so all are taken as finished."
            )
            notes.append(Note("none_censored", text))
        return flags, notes


def _beside_counts(table: Table, counts: str) -> list[str]:
    """Return the columns that may hold a frequency table's values, the likeliest first."""
    table.column(counts)  # which says so if there is none
    others = [name for name in table.log.names if name != counts]
    return sorted(others, key=lambda name: numbers_rows(table.log.cells(name)))
