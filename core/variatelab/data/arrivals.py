"""The arrivals that a selection stands for: timestamps, a clock's readings, or counts by period."""

from typing import Any

import pandas as pd

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.wording import quoted
from variatelab.data.logs.clocks import restarts
from variatelab.data.roles import Role
from variatelab.data.selection import Selection
from variatelab.data.table import Table

_BACKWARDS = 0.25  # of the steps; rows written as jobs end have fewer, and shuffled ones half


def arrival_column(table: Table) -> str | None:
    """Return the column that most likely says when each row came."""
    names = [name for name in table.likeliest_columns if table.is_moment(name)]
    names += [name for name in table.measurements if table.role(name) == Role.RUNNING_CLOCK]
    # Of a log's clocks the arrival is mostly the first, and a time of day takes its row's date.
    clocks = [name for name in names if table.role(name) != Role.DATES] or names
    return min(clocks, key=table.log.names.index, default=None)


def period_column(table: Table, chosen: Selection) -> str | None:
    """Return the column of evenly spaced times, if the chosen column stands beside one."""
    name = arrival_column(table)
    if name is None or not table.is_moment(name) or name == chosen.column:
        return None
    steps = table.moments(name, chosen.where, warn=False).diff().dropna()
    return name if (steps == steps.median()).mean() > 0.5 else None


def disorder(table: Table, rows: pd.Index) -> Note | None:
    """Warn if these rows do not follow any of the table's clocks, which a series takes them to."""
    clocks = [name for name in table.likeliest_columns if table.is_timestamp(name)]
    for name in clocks:
        steps = table.moments(name, warn=False).reindex(rows).dropna().diff().dropna()
        if steps.empty or (steps < pd.Timedelta(0)).mean() <= _BACKWARDS:
            return None
    if not clocks:
        return None
    text = (
        f"The rows are not in the order of {quoted(clocks[0])}, and the series follows the rows. "
        "Sort the file by time, with the earliest first."
    )
    return Note("disorder", text, warning=True)


def arrivals_in(table: Table, chosen: Selection) -> dict[str, Any]:
    """Return the `timestamps`, and the `counts` beside them if the selection names any."""
    if chosen.start is not None or chosen.censored or chosen.censored_from is not None:
        raise ArgumentError(
            "Arrivals need one column of times, with no end and nothing unfinished."
        )
    if (name := chosen.column or arrival_column(table)) is None:
        raise DataError("No column holds timestamps or a running clock, so there are no arrivals.")
    if table.is_moment(name):
        times = table.moments(name, chosen.where, chosen.case)
    else:
        times = table.values(name, where=chosen.where).dropna()
        if restarts(table.column(name).dropna().to_numpy(float)).any():
            raise DataError(f"The clock in {quoted(name)} starts again. Keep the rows of one run.")
        if chosen.case is not None:
            times = times.sort_values(kind="stable")
            times = times[~table.column(chosen.case).loc[times.index].duplicated()]
    counts = None if chosen.counts is None else table.column(chosen.counts).loc[times.index]
    return {"timestamps": times, "counts": counts}
