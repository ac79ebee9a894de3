"""A file's columns, with the account of how they were read."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
from pandas.api.types import is_datetime64_any_dtype, is_numeric_dtype

from variatelab.errors import DataError
from variatelab.reading.options import SECONDS_IN
from variatelab.reading.roles import labels_rows
from variatelab.wording import quoted, quoted_names


@dataclass(frozen=True)
class SkippedCell:
    """A cell that is not of its column's kind. `line` counts from 1, as an editor does."""

    line: int
    column: str
    text: str


@dataclass(frozen=True)
class Ambiguity:
    """A choice that the file left open. `read_table(source, **{option: other})` switches it."""

    option: str
    chosen: str | bool
    other: str | bool
    message: str


@dataclass(frozen=True, eq=False)
class Table:
    """What `read_table` found in a file.

    Attributes
    ----------
    frame
        The data. Durations are in seconds, and timestamps show the clock time as written.
    notes
        Sentences that say how the file was read and what was left out.
    skipped
        The cells that could not be read, up to 10,000 of them. The notes count them all.
    ambiguities
        The choices that could have gone the other way. Their messages are among the notes.
    sheets, sheet
        A workbook's sheets, and the one that was read.
    """

    frame: pd.DataFrame
    notes: list[str] = field(default_factory=list)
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
            if not _is_text(column) and column.notna().any()
        )

    @cached_property
    def default_column(self) -> str:
        """The first column that looks like a measurement, not an id, a date part or a constant."""
        if not self._measurements:
            found = [f"{quoted(name)} {self._contents(name)}" for name in self.frame.columns[:3]]
            raise DataError(
                f"No column holds numbers, durations or timestamps: {'; '.join(found)}."
            )
        return self._likeliest_first[0]

    @cached_property
    def _likeliest_first(self) -> list[str]:
        return sorted(self._measurements, key=self._unsuitability)

    def is_timestamp(self, column: str) -> bool:
        """Say whether `column` holds timestamps, so that `values` gives the times between them."""
        return is_datetime64_any_dtype(self.frame[self._known(column)])

    def is_duration(self, column: str) -> bool:
        """Say whether `column` was written like 1:14:22, and so is now in seconds."""
        return self._known(column) in self._durations and not self.is_timestamp(column)

    def groups(self, column: str) -> list[str]:
        """Return the distinct values of `column` as text, the most frequent first."""
        counts = self.frame[self._known(column)].value_counts(sort=False)
        return [_label(value) for value in counts.sort_values(ascending=False, kind="stable").index]

    def column(
        self, name: str | None = None, *, where: Mapping[str, object] | None = None
    ) -> pd.Series:
        """Return a column, with its missing cells.

        `where` maps other columns to the value, or list of values, that a row must have.
        """
        column = self.frame[self.default_column if name is None else self._known(name)]
        if not where:
            return column.copy()
        keep = np.logical_and.reduce([self._matches(*condition) for condition in where.items()])
        if not keep.any():
            raise DataError(
                f"No row meets the conditions on {quoted_names(list(where))} all at once."
            )
        return column[np.asarray(keep, dtype=bool)]

    def values(
        self,
        name: str | None = None,
        *,
        where: Mapping[str, object] | None = None,
        unit: str = "seconds",
    ) -> pd.Series:
        """Return the numbers to model: a column, or the times between its timestamps.

        Timestamps are narrowed first and then put in time order. Each gap has the index of the
        row that ends it, and is in `unit`: "seconds", "minutes", "hours" or "days".
        """
        if unit not in SECONDS_IN:
            raise ValueError(f"unit must be one of {', '.join(SECONDS_IN)}, not {unit!r}.")
        column = self.column(name, where=where)
        name = str(column.name)
        if name not in self._measurements:
            others = f" These can be: {quoted_names(self._measurements, 20)}." * bool(
                self._measurements
            )
            raise DataError(
                f"Column {quoted(name)} {self._contents(name)}, so it cannot be modelled.{others}"
            )
        if not self.is_timestamp(name):
            return column
        if name in self._utc_offsets:
            column = column - self._utc_offsets[name].loc[column.index]
        instants = column.dropna().sort_values(kind="stable")
        if len(instants) < 2:
            raise DataError(
                f"The times between timestamps need at least two, and {quoted(name)} has "
                f"{len(instants)}{' in the chosen rows' if where else ''}."
            )
        gaps = np.diff(instants.to_numpy()) / np.timedelta64(SECONDS_IN[unit], "s")
        return pd.Series(gaps, instants.index[1:], name=f"{unit} between {name}")

    def rows(
        self,
        columns: Sequence[str] | None = None,
        *,
        where: Mapping[str, object] | None = None,
        unit: str = "seconds",
    ) -> pd.DataFrame:
        """Return the `values` of several columns side by side, with their missing cells.

        By default they are the two that look most like measurements.
        """
        chosen = self._likeliest_first[:2] or [self.default_column] if columns is None else columns
        if repeated := [name for name in chosen if list(chosen).count(name) > 1]:
            raise DataError(f"Column {quoted(repeated[0])} is named twice. Name each column once.")
        parts = [self.values(name, where=where, unit=unit) for name in chosen]
        return pd.concat(parts, axis="columns").sort_index()

    def _known(self, name: str) -> str:
        if name not in self.frame.columns:
            raise DataError(
                f"There is no column {quoted(str(name))}. "
                f"The columns are {quoted_names(list(self.frame.columns), 30)}."
            )
        return name

    def _contents(self, name: str) -> str:
        cells = self.frame[name].dropna()
        if cells.empty:
            return "is empty"
        first = cells.head(1_000)
        example = first.iloc[int(pd.to_numeric(first, errors="coerce").isna().argmax())]
        return f"holds text such as {quoted(str(example))}"

    def _matches(self, name: str, wanted: object) -> np.ndarray:
        column = self.frame[self._known(name)]
        several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
        found = np.zeros(len(column), dtype=bool)
        for value in wanted if several and isinstance(wanted, Iterable) else [wanted]:
            equal = _equals(column, value)
            if not equal.any():
                raise DataError(
                    f"No row has {quoted(_label(value))} in column {quoted(name)}. "
                    f"It holds {quoted_names(self.groups(name), 20) or 'nothing'}."
                )
            found |= equal
        return found

    def _unsuitability(self, name: str) -> int:
        column = self.frame[name]
        if column.min() == column.max():
            return 6
        if self.is_timestamp(name):
            return 3 if (column.dt.normalize() == column)[column.notna()].all() else 2
        if name in self._time_parts or labels_rows(column):
            return 5
        # A few cells beside a long table are scratch work.
        return 4 if column.count() < 0.1 * len(column) else 0


def _is_text(column: pd.Series) -> bool:
    return not (is_numeric_dtype(column) or is_datetime64_any_dtype(column))


def _label(value: object) -> str:
    if isinstance(value, pd.Timestamp):
        return str(value).removesuffix(" 00:00:00")
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _equals(column: pd.Series, value: object) -> np.ndarray:
    label = _label(value).strip()
    try:
        if _is_text(column):
            equal = column == label
        elif is_numeric_dtype(column):
            equal = column == (int(label) if label.isdecimal() else float(label))
        else:
            equal = column == pd.Timestamp(label)
    except (ValueError, OverflowError):
        return np.zeros(len(column), dtype=bool)
    return equal.to_numpy(dtype=bool, na_value=False)
