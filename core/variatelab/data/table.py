"""A file's columns, with the account of how they were read."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np
import pandas as pd
from pandas.api.types import is_datetime64_any_dtype, is_numeric_dtype

from variatelab.base.errors import DataError, DataWarning
from variatelab.base.notes import Note
from variatelab.base.wording import quoted
from variatelab.data.logs import matching, taking
from variatelab.data.logs.columns import Log
from variatelab.data.logs.gaps import in_time_order
from variatelab.data.logs.moments import is_moment
from variatelab.data.logs.syntax import Where
from variatelab.data.roles import Role, role_of

_Data = TypeVar("_Data", pd.Series, pd.DataFrame)


@dataclass(frozen=True)
class SkippedCell:
    """A cell that is not of its column's kind. `line` counts from 1, as an editor does."""

    line: int
    column: str
    text: str


@dataclass(frozen=True)
class Ambiguity:
    """A choice that the file left open. `read_table(source, **{option: other})` switches it.

    `columns` names every column that the switch would change. It is empty when the choice concerns
    the whole file, as that of the separator does.
    """

    option: str
    chosen: str | bool
    other: str | bool
    message: Note
    columns: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """What `read_table` found in a file.

    Attributes
    ----------
    frame
        The data. Durations are in seconds, and timestamps show the clock time as written.
    notes
        Sentences that say how the file was read and what was left out. Each has a `kind`:
        "size" for the one that counts the rows and columns, "ambiguity" for an open choice.
    skipped
        The cells that could not be read, up to 10,000 of them. The notes count them all.
    ambiguities
        The choices that could have gone the other way. Their messages are among the notes.
    sheets, sheet
        A workbook's sheets, and the one that was read.
    """

    frame: pd.DataFrame
    notes: list[Note] = field(default_factory=list)
    skipped: tuple[SkippedCell, ...] = ()
    ambiguities: tuple[Ambiguity, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    # Each row's offset from UTC, for the timestamp columns in which it changes.
    _utc_offsets: Mapping[str, pd.Series] = field(default_factory=dict, repr=False)
    # Columns of clock times that only complete the date beside them.
    _time_parts: frozenset[str] = field(default=frozenset(), repr=False)
    _durations: frozenset[str] = field(default=frozenset(), repr=False)

    @property
    def measurements(self) -> list[str]:
        """The columns that can be modelled: numbers, durations and timestamps."""
        return list(self._measurements)

    @cached_property
    def _measurements(self) -> tuple[str, ...]:
        return tuple(
            str(name)
            for name, column in self.frame.items()
            if (is_numeric_dtype(column) or is_datetime64_any_dtype(column))
            and column.notna().any()
        )

    @cached_property
    def default_column(self) -> str:
        """The first column that looks like a measurement, not an id, a date part or a constant."""
        if not self._measurements:
            found = [f"{quoted(name)} {self.log.contents(name)}" for name in self.frame.columns[:3]]
            raise DataError(
                f"No column holds numbers, durations or timestamps: {'; '.join(found)}."
            )
        return self.likeliest_columns[0]

    @cached_property
    def likeliest_columns(self) -> tuple[str, ...]:
        """The `measurements`, starting with those that look most like something to model."""
        return tuple(sorted(self._measurements, key=self.role))

    @cached_property
    def _roles(self) -> dict[str, Role]:
        return {}

    @cached_property
    def log(self) -> Log:
        """The columns as the engine's own `data.logs` reads them."""
        return Log(self.frame, self._utc_offsets, self._time_parts, self._durations)

    def is_timestamp(self, column: str) -> bool:
        """Say whether `column` holds timestamps, so that `values` gives the times between them."""
        return is_datetime64_any_dtype(self.log.stored(column))

    def is_duration(self, column: str) -> bool:
        """Say whether `column` was written like 1:14:22, and so is now in seconds."""
        return not self.is_timestamp(column) and column in self._durations

    def is_moment(self, column: str) -> bool:
        """Say whether `column` holds timestamps or times of day, and not lengths of time."""
        return is_moment(self.log, str(column))

    def is_log_clock(self, column: str) -> bool:
        """Say whether `column` holds a log's times of day. Alone, they are read as lengths."""
        is_clock = self.role(column) == Role.TIMESTAMPS and not self.is_timestamp(column)
        return is_clock and len(self._measurements) > 1

    def role(self, column: str) -> Role:
        """Say what `column` seems to be. One of text can only label the rows."""
        if column not in self._roles:
            is_measured = column in self._measurements
            self._roles[column] = role_of(self.log, column) if is_measured else Role.LABEL
        return self._roles[column]

    def groups(self, column: str) -> list[str]:
        """Return the distinct values of `column` as text, the most frequent first."""
        return self.log.groups(column)

    def meets(self, where: Where) -> np.ndarray:
        """Say which rows meet all the conditions.

        `where` is a list of texts such as "server=A", "wait>0" or "weekday(arrived)=Mon-Fri", or
        it maps columns to a value or a list of values. Several = on one column are alternatives.
        """
        return matching.meets(self.log, where)

    def column(self, name: str | None = None, *, where: Where = None) -> pd.Series:
        """Return a column, with its missing cells, in the rows that `meets` chooses."""
        return self.log.stored(self.default_column if name is None else name)[
            matching.chosen(self.log, where)
        ]

    def values(
        self,
        name: str | None = None,
        *,
        where: Where = None,
        unit: str = "seconds",
        case: str | None = None,
        skip_breaks: bool = False,
        differences: bool = False,
    ) -> pd.Series:
        """Return the numbers to model: a column, or the times between its timestamps.

        Timestamps are narrowed first and then put in time order. Each gap has the index of the
        row that ends it. `attrs["notes"]` says how the values were found and what was left out.

        Parameters
        ----------
        unit
            That of the gaps: "seconds", "minutes", "hours" or "days".
        case
            The column that names each row's case. Only the first row of a case counts.
        skip_breaks
            Whether to leave out the gaps across nights, weekends and other closures.
        differences
            Whether to take the gaps of a column of numbers: times of day, or a running clock.
            With no `name`, times of day that stand beside mere labels give their gaps anyway.
        """
        if name is None:
            name = self.default_column
            differences = differences or self.is_log_clock(name)
        found = taking.values(self.log, name, where, unit, case, skip_breaks, differences)
        return self._labelled(found)

    def elapsed(
        self,
        start: str | Sequence[str],
        end: str | Sequence[str],
        where: Where = None,
        unit: str = "seconds",
        *,
        case: str | None = None,
        time: str | None = None,
    ) -> pd.Series:
        """Return end minus start, for two columns of timestamps, times of day or plain numbers.

        With `case`, the log has a row for each event, `start` and `end` are conditions such as
        "activity=Created", and `time` names the column of times if there are several. Each value
        has the index of the row of its start. Placeholders and ends before their starts are left
        out with a `DataWarning`, and are counted in `attrs["notes"]`.
        """
        return self._labelled(taking.elapsed(self.log, start, end, where, unit, case, time))

    def moments(
        self, name: str, where: Where = None, case: str | None = None, *, warn: bool = True
    ) -> pd.Series:
        """Return the `timestamps` with the index of their rows, and with `attrs["notes"]`."""
        return self._labelled(in_time_order(self.log, name, where, case), warn)

    def timestamps(
        self, name: str, where: Where = None, case: str | None = None
    ) -> pd.DatetimeIndex:
        """Return a column's timestamps in order, or with `case` the first of each case.

        Times of day take the date of their row.
        """
        moments = self._labelled(in_time_order(self.log, name, where, case))
        return pd.DatetimeIndex(moments).sort_values()

    def rows(
        self,
        columns: Sequence[str] | None = None,
        *,
        where: Where = None,
        unit: str = "seconds",
    ) -> pd.DataFrame:
        """Return the `values` of several columns side by side, with their missing cells.

        By default they are the two that look most like measurements. The row with the earliest
        timestamp has no time before it, though no cell is missing: `attrs["earliest"]` names it.
        """
        if columns is None:
            columns = self.likeliest_columns[:2] or [self.default_column]
        names = [columns] if isinstance(columns, str) else list(columns)
        return self._labelled(taking.side_by_side(self.log, names, where, unit))

    def _labelled(self, found: _Data, warn: bool = True) -> _Data:
        """Put the rows' labels in place of their positions, and warn of what was left out."""
        for note in found.attrs["notes"]:
            if warn and note.warning:
                warnings.warn(note, DataWarning, stacklevel=3)
        if "earliest" in found.attrs:
            found.attrs["earliest"] = self.frame.index[found.attrs["earliest"]].tolist()
        found.index = self.frame.index[found.index]
        return found
