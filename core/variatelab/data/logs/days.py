"""Count a log's rows by day."""

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.wording import count, quoted
from variatelab.data.logs.accounts import noted
from variatelab.data.logs.breaks import closed_days

_MOST_DAYS = 100_000  # 274 years. A wider span comes from a mistyped date.


def daily_counts(moments: pd.Series) -> tuple[pd.Series, int]:
    """Return the rows of each open day, empty ones too, and the number of closed days."""
    days = np.sort(moments.dropna().to_numpy()).astype("datetime64[D]")
    offsets = (days - days[0]).astype(int)
    if offsets[-1] > _MOST_DAYS:
        raise DataError(f"The dates run from {days[0]} to {days[-1]}. Is one of them mistyped?")
    counts = np.bincount(offsets)
    closed = closed_days(days[0], counts)
    index = days[0] + np.arange(counts.size)
    return pd.Series(counts.astype(float), index)[~closed], int(closed.sum())


def rows_a_day(moments: pd.Series, everyone: pd.Series) -> pd.Series:
    """Return the `daily_counts` with their account. The whole log also shows the closed days."""
    if moments.empty:
        raise DataError(f"Column {quoted(str(moments.name))} has no date in the chosen rows.")
    counts, closed = daily_counts(moments)
    is_open = counts.index.isin(daily_counts(everyone)[0].index)
    counts, closed = counts[is_open], closed + int((~is_open).sum())
    notes = list(moments.attrs.get("notes", ()))
    if closed:
        text = f"Left out {count(closed, 'day')} with no row, when the place seems to be closed."
        notes.append(Note("breaks", text))
    return noted(counts.rename(f"rows a day by {moments.name}"), notes)
