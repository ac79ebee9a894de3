"""Splitting an input's values by another column of their table."""

import json

import pandas as pd

from variatelab.analysis.findings.observed import Observed
from variatelab.base.errors import DataError
from variatelab.base.validation import as_sample
from variatelab.base.wording import quoted
from variatelab.data.conditions import label
from variatelab.data.logs.syntax import Condition
from variatelab.fitting.split.classes import Split
from variatelab.fitting.univariate.frequencies import as_counts


def split_by(observed: Observed, column: str) -> Split:
    """Divide the values by their rows' cells."""
    chosen, taken = observed.input, observed.taken
    cells = observed.table.column(column)
    if chosen.per_day or observed.has_classes:
        what = "The rows of each day" if chosen.per_day else "A table of classes"
        raise DataError(f"{what} cannot be split. Keep one class of {quoted(column)} at a time.")
    if chosen.takes_gaps(observed.table) or chosen.differences:
        raise DataError(
            "The time between two rows belongs to neither one's class, so it cannot be split. "
            f"For the arrivals of one class, keep only its rows of {quoted(column)}."
        )
    known = taken.values.notna().to_numpy()
    codes, names = cells.loc[taken.values.index[known]].factorize()
    labels = pd.Series([*map(label, names), ""]).take(codes)  # an empty cell has the code −1
    return Split.of(
        as_sample(taken.values)[0],
        labels,
        None if taken.censored is None else taken.censored[known],
        None if taken.counts is None else as_counts(taken.counts, taken.values)[0][known],
    )


def condition_for(column: str, value: str) -> str:
    """Return the condition that keeps the rows of one class."""
    return str(Condition(column, "=", value if value == value.strip() else json.dumps(value)))
