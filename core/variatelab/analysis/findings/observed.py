"""A table's column as the app and the command model it, with the findings about it."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from variatelab.checks import Floats, as_sample
from variatelab.diagnostics.diagnosis import diagnose
from variatelab.diagnostics.finding import Finding
from variatelab.diagnostics.values import outlying
from variatelab.reading.table import Table


@dataclass(frozen=True, eq=False)
class Observed:
    name: str  # with its unit, if that is known
    column: pd.Series  # with its missing cells
    arrivals: pd.Series | None  # the timestamps, if the values are the times between them
    values: Floats  # in their recorded order
    dropped: int  # outliers that the user chose to leave out

    @classmethod
    def of(
        cls,
        table: Table,
        name: str,
        where: dict[str, list[str]] | None,
        unit: str,
        drop_outliers: bool,
        /,
        **more: Any,
    ) -> Self:
        """Take a column. `more` holds the fields of a subclass."""
        whole = table.values(name, where=where, unit=unit)
        column = whole[~far_out(whole)] if drop_outliers else whole
        arrivals = table.column(name, where=where) if table.is_timestamp(name) else None
        shown, dropped = with_unit(table, name, column.name), whole.size - column.size
        return cls(shown, column, arrivals, as_sample(column)[0], dropped, **more)

    @cached_property
    def ordered(self) -> Floats:
        return np.sort(self.values)

    @cached_property
    def findings(self) -> list[Finding]:
        found = diagnose(self.column, timestamps=self.arrivals)
        # Without the outliers the next values stand out, and so on without end.
        return [finding for finding in found if not (self.dropped and finding.kind == "outliers")]


def with_unit(table: Table, heading: str, values_name: Hashable) -> str:
    """Name a column's values. The times between timestamps are named with their unit already."""
    return f"{heading} (seconds)" if table.is_duration(heading) else str(values_name)


def far_out(column: pd.Series) -> "pd.Series[bool]":
    """Mark the outliers of a column that may have missing cells."""
    values, _ = as_sample(column)
    return column.isin(values[outlying(values)])
