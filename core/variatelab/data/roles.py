"""What each column seems to be, and so which is the likeliest thing to model."""

from enum import IntEnum, auto

import numpy as np
import pandas as pd

from variatelab.data.labels import labels_rows, may_be_codes
from variatelab.data.logs.clocks import rises
from variatelab.data.logs.columns import Log
from variatelab.data.logs.dates import dates_for, run_together
from variatelab.data.logs.moments import is_moment
from variatelab.data.naming import names_a_length, names_a_moment, words

_SPARSE = 0.1  # A column that fills a smaller share of the rows is scratch work beside the table.
_JUDGED_STEPS, _LEAST_STEPS = 1_000, 5
_ON_THE_BEAT = 0.8  # The share of a logger's steps that are the same, with its breaks among them.


class Role(IntEnum):
    """From the likeliest thing to model to the least likely."""

    MEASUREMENT = auto()
    TIMESTAMPS = auto()  # Or times of day. The times between them can be modelled.
    RUNNING_CLOCK = auto()  # So can those between the readings of a simulator's clock.
    CODES = auto()  # By their pattern, though they may be small counts.
    TIMETABLE = auto()  # Timestamps at even steps.
    DATES = auto()  # The days between them are coarse.
    SCRATCH_WORK = auto()
    LABEL = auto()  # An id, a counter, or part of a date.
    CONSTANT = auto()


def role_of(log: Log, name: str) -> Role:
    column = log.cells(name)
    if column.min() == column.max():
        return Role.CONSTANT
    if log.is_timestamp(name):
        return _of_timestamps(column.dropna())
    if any(other.endswith(f" + {name}") for other in log.names):
        return Role.LABEL
    if _is_time_of_day(log, name):
        return Role.TIMETABLE if _keeps_a_beat(column.dropna()) else Role.TIMESTAMPS
    if name in log.time_parts or labels_rows(column) or _is_run_together_date(log, name):
        return Role.LABEL
    if column.count() < _SPARSE * len(column):
        return Role.SCRATCH_WORK
    if names_a_moment(name) and not names_a_length(name) and rises(log.numbers(name)):
        return Role.RUNNING_CLOCK
    return Role.CODES if not log.is_clocked(name) and may_be_codes(column) else Role.MEASUREMENT


def _of_timestamps(known: pd.Series) -> Role:
    if (known.dt.normalize() == known).all():
        return Role.DATES
    return Role.TIMETABLE if _keeps_a_beat(known) else Role.TIMESTAMPS


def _keeps_a_beat(known: pd.Series) -> bool:
    steps = np.diff(known.head(_JUDGED_STEPS).to_numpy()).astype(float)
    usual = np.median(steps)
    return bool(steps.size >= _LEAST_STEPS and usual and np.mean(steps == usual) >= _ON_THE_BEAT)


def _is_time_of_day(log: Log, name: str) -> bool:
    """Seven hours may be a night's sleep, so the name or the other columns must agree."""
    if not is_moment(log, name):
        return False
    if name in log.time_parts or names_a_moment(name) or not log.is_clocked(name):
        return True
    return words(name) == "time" and dates_for(log, name) is not None


def _is_run_together_date(log: Log, name: str) -> bool:
    """Recognise 990201 under any name. Amounts of that size seldom all pass for dates."""
    head = log.numbers(name)[:_JUDGED_STEPS]
    is_whole = not np.nan_to_num(head % 1).any()
    return is_whole and len(head) > 2 * _LEAST_STEPS and run_together(log, name) is not None
