"""Telling the unit of a column of plain numbers, by its name or by the clocks beside it."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.data.logs.spans import find_spans
from variatelab.data.naming import unit_named
from variatelab.data.reading.options import SECONDS_IN
from variatelab.data.selection import Selection
from variatelab.data.table import Table

_CLOSE = 0.05  # of the usual length, by which a column may differ from its clocks
_MOSTLY = 0.8  # of the rows
_FEWEST = 5


def unit_of(chosen: Selection, table: Table, pairs: list[tuple[str, str]]) -> str | None:
    """Return the values' unit of time, or None if nothing shows them to be times."""
    if chosen.has_unit(table) or chosen.unit != "seconds":
        return chosen.unit
    if chosen.column is None or chosen.start is not None:
        return None
    if table.is_duration(chosen.column):
        return "seconds"
    for pair in pairs:
        if table.is_moment(pair[0]) and (unit := unit_if_same(table, chosen.column, pair)):
            return unit
    return unit_named(chosen.column)


def lengths_of(table: Table, pair: tuple[str, str]) -> Floats:
    """Return each row's end minus its start, or NaN where it has none."""
    spans = find_spans(table.log, *pair)
    return np.where(spans.placeholders | (spans.lengths < 0), np.nan, spans.lengths)


def unit_if_same(table: Table, column: str, pair: tuple[str, str]) -> str | None:
    """Return the unit in which a column repeats the time from a start to an end, if it does."""
    values, lengths = table.log.numbers(column), lengths_of(table, pair)
    both = (values > 0) & (lengths > 0)
    if both.sum() < _FEWEST:
        return None
    values, lengths = values[both], lengths[both]
    is_whole = not (values % 1).any()
    for unit, seconds in SECONDS_IN.items():
        gaps = np.abs(values - lengths / seconds)
        # Rounding may cost a whole unit, which shows nothing if the values are about as small.
        slack = max(_CLOSE * np.median(values), is_whole * min(1, np.median(values) / 2))
        if np.mean(gaps <= slack) >= _MOSTLY:
            return unit
    return None
