"""Recognise the rows of a log that have a start and no end because they were still going on."""

import math

import numpy as np
import pandas as pd

from variatelab.data.conditions import class_columns
from variatelab.data.logs.elapsed import ages_at_the_end
from variatelab.data.logs.spans import find_spans
from variatelab.data.logs.syntax import Condition
from variatelab.data.table import Table
from variatelab.fitting.shapes.flags import names_unfinished

_SURE = 3.0  # standard errors


def open_rows(table: Table, start: str, end: str) -> str | None:
    """Return the condition that marks them, if a status or their place in the log shows any.

    Ends that were merely lost lie all over the record, and those of open rows late in it.
    """
    empty = str(Condition(end, "=", ""))
    ages = ages_at_the_end(table.log, start, find_spans(table.log, start, end))
    has_no_end = table.meets([empty]) & ~np.isnan(ages)
    if not has_no_end.any():
        return None
    if are_late(-ages, has_no_end):
        return empty
    for column in class_columns(table):
        for status in filter(names_unfinished, table.groups(column)):
            marked = str(Condition(column, "=", status))
            if has_no_end[table.meets([marked])].all():
                return marked
    return None


def are_late(times: np.ndarray, marked: np.ndarray) -> bool:
    """Tell whether the marked rows come later than the others, beyond chance."""
    shares = pd.Series(times).rank(pct=True)[marked].dropna()
    return bool(shares.size and (shares.mean() - 0.5) * math.sqrt(12 * shares.size) > _SURE)
