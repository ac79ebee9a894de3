"""A table's columns in three plain forms: numbers, timestamps and text."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_timedelta64_dtype

from variatelab.base.errors import DataError
from variatelab.base.wording import quoted, quoted_names

_JUDGED = 2_000  # Cells, spread over a column, by which its kind is judged.
_SEARCHED_FOR_TEXT = 1_000  # Cells, in which an example for a message is sought.


@dataclass(frozen=True)
class Log:
    """A frame, with what the reader knows about its columns and their types do not show."""

    frame: pd.DataFrame
    utc_offsets: Mapping[str, pd.Series]
    time_parts: frozenset[str]
    durations: frozenset[str]
    # What is slow to work out from all the columns, by the function that does so.
    found: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def names(self) -> list[str]:
        return [str(name) for name in self.frame.columns]

    def stored(self, name: Hashable) -> pd.Series:
        """Return a column as the frame holds it."""
        names, wanted = self.names, str(name)
        if wanted not in names:
            raise DataError(
                f"There is no column {quoted(wanted)}. {did_you_mean(wanted, names)}"
                f"The columns are {quoted_names(names, 30)}."
            )
        if names.count(wanted) > 1:
            raise DataError(f"Several columns are named {quoted(wanted)}. Give each its own name.")
        return self.frame.iloc[:, names.index(wanted)]

    def cells(self, name: str) -> pd.Series:
        """Return a column by position, with lengths of time in seconds and clocks as they read."""
        column: pd.Series = self.stored(name).reset_index(drop=True).rename(str(name))
        if isinstance(column.dtype, pd.CategoricalDtype):
            if infer_dtype(column.cat.categories) == "string":
                return column
            column = column.astype(object)
        if column.dtype == object:
            column = _from_objects(column)
        if is_timedelta64_dtype(column):
            return pd.Series(column.dt.total_seconds())
        if column.dtype.kind == "M" and not isinstance(column.dtype, np.dtype):
            return pd.Series(pd.DatetimeIndex(column).tz_localize(None))
        return column

    def numbers(self, name: str) -> np.ndarray:
        """Return a numeric column as floats."""
        return self.cells(name).to_numpy(dtype=float, na_value=np.nan)

    def offsets(self, name: str) -> np.ndarray | None:
        """Return each timestamp's offset from UTC, if it is known."""
        if name in self.utc_offsets:
            return self.utc_offsets[name].loc[self.frame.index].to_numpy()
        column = self.stored(name)
        if not isinstance(column.dtype, pd.DatetimeTZDtype):
            return None
        return np.asarray(column.dt.tz_localize(None) - column.dt.tz_convert(None))

    def is_number(self, name: str) -> bool:
        return self.cells(name).dtype.kind in "biuf"

    def is_timestamp(self, name: str) -> bool:
        return self.cells(name).dtype.kind == "M"

    def is_clocked(self, name: str) -> bool:
        """Say whether the cells were written like 1:14:22, as lengths of time or times of day."""
        return name in self.durations or infer_dtype(self.stored(name)) in ("timedelta64", "time")

    def time_part(self, name: str) -> str:
        """Return the times of day that the reader joined to a date to make `name`, or `name`."""
        self.stored(name)
        return next((part for part in self.time_parts if name.endswith(f" + {part}")), name)

    def groups(self, name: str, most: int | None = None) -> list[str]:
        """Return a column's distinct values as text, the most frequent first."""
        counts = self.cells(name).value_counts(sort=False)
        counts = counts[counts > 0].sort_values(ascending=False, kind="stable")
        return [label(value) for value in counts.index[:most]]

    def contents(self, name: str) -> str:
        """Say what a column holds, to follow its name in a message."""
        cells = self.cells(name).dropna()
        if cells.empty:
            return "is empty"
        if self.is_timestamp(name):
            return "holds dates" if (cells == cells.dt.normalize()).all() else "holds timestamps"
        if self.is_number(name):
            return "holds times like 1:14:22" if self.is_clocked(name) else "holds plain numbers"
        first = cells.head(_SEARCHED_FOR_TEXT).astype(str)
        example = first.iloc[int(pd.to_numeric(first, errors="coerce").isna().argmax())]
        return f"holds text such as {quoted(example)}"


def label(value: object) -> str:
    """Write a cell as a condition would name it."""
    if isinstance(value, pd.Timestamp):
        return str(value).removesuffix(" 00:00:00")
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def did_you_mean(given: str, choices: Iterable[str]) -> str:
    """Name the choice that is nearly what was given, if there is one.

    Examples
    --------
    >>> did_you_mean("Outcom", ["type", "outcome"])
    'Did you mean "outcome"? '
    """
    by_spelling = {choice.casefold(): choice for choice in choices}
    close = get_close_matches(given.casefold().strip("'\""), by_spelling, 1, cutoff=0.7)
    return f"Did you mean {quoted(by_spelling[close[0]])}? " if close else ""


def spread_sample(values: np.ndarray) -> np.ndarray:
    """Return a limited number of the values, from all over the column."""
    return values[:: len(values) // _JUDGED + 1]


def _from_objects(column: pd.Series) -> pd.Series:
    """Give Python's own dates, times and numbers their types, and write anything else as text."""
    kind = infer_dtype(column)
    if kind == "string":
        return column
    if kind == "date":
        return pd.to_datetime(column)
    if kind == "time":
        return pd.to_timedelta(column.map(lambda time: f"{time:%H:%M:%S.%f}", na_action="ignore"))
    if kind in ("integer", "floating", "mixed-integer-float", "decimal", "boolean"):
        return column.astype("Float64").astype(float)
    column = column.infer_objects()
    return column.map(label, na_action="ignore") if column.dtype == object else column
