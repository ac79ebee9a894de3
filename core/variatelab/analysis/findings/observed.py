"""An input's values in a table, with the findings about them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from variatelab.analysis.findings.diagnosis import diagnose
from variatelab.analysis.findings.finding import Finding
from variatelab.base.validation import Floats, as_sample
from variatelab.data.table import Table
from variatelab.fitting.input import Input


@dataclass(frozen=True, eq=False)
class Observed:
    table: Table
    input: Input  # which names its column
    name: str  # with its unit, if that is known
    column: pd.Series  # with its missing cells
    arrivals: pd.Series | None  # the timestamps, if the values are the times between them
    values: Floats  # in their recorded order
    dropped: int  # outliers that the user chose to leave out

    @classmethod
    def of(cls, table: Table, chosen: Input) -> Self:
        heading = table.default_column if chosen.column is None else chosen.column
        chosen = chosen.replace(column=heading)
        column, arrivals, dropped = chosen.values(table), None, 0
        if table.is_timestamp(heading):
            arrivals = table.column(heading, where=chosen.where)
        if chosen.drop_outliers:
            dropped = chosen.replace(drop_outliers=False).values(table).size - column.size
        name = with_unit(table, heading, column.name)
        return cls(table, chosen, name, column, arrivals, as_sample(column)[0], dropped)

    @cached_property
    def ordered(self) -> Floats:
        return np.sort(self.values)

    @cached_property
    def findings(self) -> list[Finding]:
        found = diagnose(self.column, timestamps=self.arrivals)
        # Without the outliers the next values stand out, and so on without end.
        return [finding for finding in found if not (self.dropped and finding.kind == "outliers")]


def with_unit(table: Table, heading: str, values_name: object) -> str:
    """Name a column's values. The times between timestamps are named with their unit already."""
    return f"{heading} (seconds)" if table.is_duration(heading) else str(values_name)
