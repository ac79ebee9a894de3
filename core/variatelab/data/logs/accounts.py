"""Tell which rows were left out, and why."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from variatelab.base.notes import Note
from variatelab.base.wording import count
from variatelab.data.logs.clocks import clock_text
from variatelab.data.logs.columns import Log, label
from variatelab.data.logs.times import since_midnight

_EXAMPLES = 3


def noted(values: pd.Series, notes: Iterable[Note]) -> pd.Series:
    """Attach the account of how the values were found."""
    values.attrs["notes"] = tuple(dict.fromkeys(notes))
    return values


def left_out(
    kind: str,
    rows: np.ndarray,
    reason: str,
    show: Callable[[int], str] | None = None,
    noun: str = "row",
) -> list[Note]:
    """Count the faulty rows at these positions, if there are any, and show the first few."""
    if not len(rows):
        return []
    examples = "; ".join(
        f"{show(row)} in row {row + 1:,}" if show else f"row {row + 1:,}"
        for row in rows[:_EXAMPLES]
    )
    opening = ", such as" if len(rows) > _EXAMPLES else ":"
    text = f"Left out {count(len(rows), noun)} {reason}{opening} {examples}."
    return [Note(kind, text, warning=True)]


def written(log: Log, name: str, row: int) -> str:
    """Write a cell much as the file has it."""
    cell = log.cells(name).iloc[[row]]
    if cell.isna().item():
        return "nothing"
    if not log.is_clocked(name):
        return label(cell.iloc[0])
    return clock_text(since_midnight(cell.to_numpy())[0] if log.is_timestamp(name) else cell.item())
