"""The classes of a frequency table as labels, where the reader took them for numbers."""

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.wording import quoted
from variatelab.data.conditions import label
from variatelab.data.table import Table


def with_open_classes(table: Table, name: str) -> pd.Series | None:
    """Return a column of numbers as text, if the reader skipped cells such as 12+ among them."""
    column = table.column(name)
    texts = [cell.text for cell in table.skipped if cell.column == name]
    if not texts or len(texts) != column.isna().sum():
        return None
    if not all(any(map(str.isdigit, text)) for text in texts):
        return None
    labels = column.map(label).astype(object)
    labels[column.isna()] = texts
    return labels


def from_two_columns(table: Table, lows: str, highs: str) -> pd.Series:
    """Return a label for each row's class. An end that is no number leaves that side open.

    Examples
    --------
    >>> table = Table(pd.DataFrame({"from": [None, 5, 10], "to": [5, 10, None]}))
    >>> from_two_columns(table, "from", "to").tolist()
    ['up to 5', '5 to 10', '10+']
    """
    for name in (lows, highs):
        table.column(name)  # which says so if there is none
        if not table.log.is_number(name) or table.is_moment(name):
            raise DataError(f"Column {quoted(name)} cannot end a class, as it holds no numbers.")
    labels = map(_class_label, table.log.numbers(lows), table.log.numbers(highs))
    return pd.Series(labels, table.frame.index, dtype=object, name=f"{lows} to {highs}")


def _class_label(low: float, high: float) -> str | None:
    start, end = (np.format_float_positional(each, trim="-") for each in (low, high))
    if np.isfinite(low):
        return f"{start} to {end}" if np.isfinite(high) else f"{start}+"
    return f"up to {end}" if np.isfinite(high) else None
