"""Ready-made conditions for a table, to be picked from a list."""

import json

import numpy as np
import pandas as pd

from variatelab.data.logs.columns import Log, spread_sample
from variatelab.data.logs.literals import WEEKDAYS
from variatelab.data.logs.moments import is_moment, moments_of
from variatelab.data.logs.syntax import Condition

_MOST_SUGGESTED = 200
_MOST_GROUPS = 60  # A column with more distinct values is no way to divide the rows.
_MOST_NUMBERED_GROUPS = 12  # More numbers than this are a measurement.
_MANY_ZEROS = 0.01  # The share of zeros that makes a condition to leave them out worth offering.
_FIRST_ROWS = 1_000  # They show most columns to have too many values.
_SATURDAY = 5


def ready_conditions(log: Log) -> list[str]:
    """Return the values of columns that have few, "x>0" where zeros heap up, and the weekdays."""
    choices, without_zeros, moments = [], [], []
    for name in log.names:
        if log.names.count(name) > 1:
            continue
        if is_moment(log, name):
            moments.append(name)
            continue
        choices.append(_each_value(log, name))
        if log.is_number(name) and _has_many_zeros(log.numbers(name)):
            without_zeros.append(str(Condition(name, ">", "0")))
    others = [*_weekdays(log, moments), *without_zeros][: _MOST_SUGGESTED // 2]
    values = [text for texts in sorted(choices, key=len) for text in texts]
    return values[: _MOST_SUGGESTED - len(others)] + others


def _each_value(log: Log, name: str) -> list[str]:
    cells = log.cells(name)
    most = min(_MOST_NUMBERED_GROUPS if log.is_number(name) else _MOST_GROUPS, len(cells) // 2)
    if cells.head(_FIRST_ROWS).nunique() > most:
        return []
    groups = log.groups(name, most + 1)
    if not 1 < len(groups) <= most:
        return []
    groups = [group if group == group.strip() else json.dumps(group) for group in groups]
    return [str(Condition(name, "=", group)) for group in groups]


def _has_many_zeros(numbers: np.ndarray) -> bool:
    """Say whether zeros lie beside amounts. A column of 0 and 1 has its values offered already."""
    if np.count_nonzero(numbers == 0) < max(_MANY_ZEROS * len(numbers), 2):
        return False
    positive = numbers[numbers > 0]
    return len(positive) > 1 and bool(positive.min() < positive.max())


def _weekdays(log: Log, names: list[str]) -> list[str]:
    """Offer the weekdays of the first column whose dates have several."""
    for name in names:
        moments = moments_of(log, name)
        if not moments.is_dated:
            continue
        known = moments.stamps[~np.isnat(moments.stamps)]
        days = sorted(pd.DatetimeIndex(spread_sample(known)).day_of_week.unique())
        if len(days) > 1:
            values = [WEEKDAYS[day][:3] for day in days]
            if days[0] < _SATURDAY <= days[-1]:
                values = ["Mon-Fri", "Sat-Sun", *values]
            return [str(Condition(name, "=", value, "weekday")) for value in values]
    return []
