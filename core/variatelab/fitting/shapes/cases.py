"""Recognise an event log, in which each case has several rows."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from variatelab.data.logs.columns import label
from variatelab.data.logs.gaps import case_numbers
from variatelab.data.logs.moments import moments_of
from variatelab.data.logs.syntax import Condition
from variatelab.data.roles import Role
from variatelab.data.table import Table
from variatelab.fitting.shapes.pairs import clock_columns, running_clocks

_MOST_TRIED = 30  # Columns.
_FEWEST_CASES = 4
_LEAST_WITH_SEVERAL = 0.6  # Of the cases. Most of a bank's customers call once.
_MOST_ROWS_A_CASE = 50  # With more, the column names a server or a day.
_LEAST_IN_CASES = 0.6  # Of the rows. A measurement's common values hold most of its rows.
_MOST_ACTIVITIES = 60
_LEAST_ORDERLY = 0.4  # The share of the steps' variation that the activity must explain.
_MOST_STEPS = 7  # The commonest activities, between which times are offered.


@dataclass(frozen=True)
class EventLog:
    """The columns of an event log. `steps` are its commonest events, in their usual order."""

    case: str
    time: str
    steps: tuple[str, ...]

    @property
    def stretches(self) -> list[tuple[str, str]]:
        """The first step with the last, and each with the next."""
        return list(dict.fromkeys([(self.steps[0], self.steps[-1]), *pairwise(self.steps)]))


def find_event_log(table: Table) -> EventLog | None:
    """Look for cases whose rows go through some activities in much the same order."""
    clocks = sorted(clock_columns(table), key=table.role) or running_clocks(table)
    if not clocks:
        return None
    log, time = table.log, clocks[0]
    clock = moments_of(log, time).seconds if table.is_moment(time) else log.numbers(time)
    rows = np.flatnonzero(~np.isnan(clock))
    rows = rows[np.argsort(clock[rows], kind="stable")]
    names = [name for name in log.names[:_MOST_TRIED] if name not in clocks]
    columns = {name: log.cells(name).iloc[rows] for name in names}
    sizes = {name: cells.nunique() for name, cells in columns.items()}
    best: tuple[float, EventLog] | None = None
    for case in (name for name in names if _may_be_cases(table, name, columns[name])):
        numbers = case_numbers(log, case, np.zeros(len(clock), bool))[0][rows]
        position = columns[case].groupby(numbers).cumcount().where(numbers >= 0)
        # One huge group, such as all the zeros of a measurement, would rule the places.
        position = position.where(position < _MOST_ROWS_A_CASE)
        for activity in names:
            if activity == case or not 1 < sizes[activity] <= min(_MOST_ACTIVITIES, len(rows) / 2):
                continue
            by_activity = position.groupby(columns[activity], observed=True)
            orderly = _explained(position, by_activity.transform("mean"), sizes[activity])
            # A step's number explains its place fully, but its name says more.
            merit = orderly + (not log.is_number(activity))
            if orderly >= _LEAST_ORDERLY and (best is None or merit > best[0]):
                commonest = by_activity.size().nlargest(_MOST_STEPS).index
                order = by_activity.mean()[commonest].sort_values(kind="stable").index
                steps = tuple(str(Condition(activity, "=", label(step))) for step in order)
                best = merit, EventLog(case, time, steps)
    return None if best is None else best[1]


def _may_be_cases(table: Table, name: str, cells: pd.Series) -> bool:
    if name in table.measurements:
        is_whole = table.log.is_number(name) and not (cells.dropna() % 1).any()
        if not is_whole or table.role(name) == Role.DATES:
            return False
    sizes = cells.value_counts()
    sizes = sizes[sizes > 0]
    if len(sizes) < _FEWEST_CASES or sizes.median() > _MOST_ROWS_A_CASE:
        return False
    in_cases = sizes[sizes <= _MOST_ROWS_A_CASE].sum() >= _LEAST_IN_CASES * sizes.sum()
    return bool(in_cases and (sizes > 1).mean() >= _LEAST_WITH_SEVERAL)


def _explained(position: pd.Series, expected: pd.Series, groups: int) -> float:
    """Return the share of the variance of a row's place in its case, less what chance explains."""
    known = expected.notna() & position.notna()
    total = float(np.var(position[known]))
    if total == 0 or known.sum() <= groups:
        return 0.0
    left = float(np.mean((position - expected)[known] ** 2)) / total
    return float(1 - left * (known.sum() - 1) / (known.sum() - groups))
