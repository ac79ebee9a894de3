"""The columns of a table that can be classes, and those whose numbers look like codes."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from variatelab.base.resolution import is_whole
from variatelab.data.logs.syntax import Where
from variatelab.data.naming import words
from variatelab.data.table import Table
from variatelab.laws.joint.classes import MOST_CLASSES

_MOST_CODES = 30  # different numbers; with more, a column is likelier to be a measurement
_ROWS_A_CODE = 3  # on average: codes repeat
_CODE_NAME = re.compile(
    r"(^|\s)(class|type|kind|category|group|code|id|product|part|sku|machine|station|route|line"
    r"|server|desk|operator|shift|priority|status|outcome|region|zone|site|department|grade|sex)"
    r"( (no|nr|num|number|#))?$"
)
_COUNT_NAME = re.compile(r"\b(per|in|of|n|count|size|items|length|total|quantity|qty|wait|time)\b")
_COMMON = 8  # rows; between two numbers as common as this, a count would not skip one


def take_rows(
    table: Table, columns: Sequence[str], classes: Sequence[str], where: Where, unit: str
) -> pd.DataFrame:
    """Return `table.rows`, with the `classes` among the columns as categorical ones."""
    if not classes:
        return table.rows(columns, where=where, unit=unit)
    others = [name for name in columns if name not in classes]
    frame = table.rows(others, where=where, unit=unit) if others else pd.DataFrame()
    for place, name in enumerate(columns):
        if name in classes:  # as written, for `rows` would turn dates into the gaps between them
            frame.insert(place, name, table.column(name, where=where).astype("category"))
    return frame


def possible_classes(table: Table) -> list[str]:
    """Return the columns of text, and the others whose values are few and repeat."""
    numeric = set(table.measurements)
    return [
        str(name)
        for name, column in table.frame.items()
        if (name not in numeric and column.notna().any()) or has_few_values(column, MOST_CLASSES)
    ]


def proposed_classes(table: Table) -> list[str]:
    """Return the columns to start with as classes: codes, or the text beside a lone measurement."""
    found = code_columns(table)
    if len(found) == len(table.measurements):  # something must be left to model
        found = found[:-1]
    if not found and len(table.measurements) == 1:
        texts = table.frame.drop(columns=table.measurements)
        found = [str(name) for name, column in texts.items() if has_few_values(column)]
    while found and len(table.frame[found].drop_duplicates()) > _MOST_CODES:
        found.pop()
    return found


def has_few_values(column: "pd.Series[float]", most: int = _MOST_CODES) -> bool:
    return 1 < column.nunique() <= min(most, column.count() / _ROWS_A_CODE)


def code_columns(table: Table) -> list[str]:
    """Return the columns of a few whole numbers that seem to name things, and count nothing.

    Either the column's name says so, or its numbers skip about as no count or pack does.
    """
    return [name for name in table.measurements if _holds_codes(table.frame[name])]


def _holds_codes(column: "pd.Series[float]") -> bool:
    if column.dtype.kind not in "iuf" or not has_few_values(column):
        return False
    codes, counts = np.unique(column.dropna(), return_counts=True)
    name = words(str(column.name))
    if not is_whole(codes.astype(float)) or _COUNT_NAME.search(name):
        return False
    steps = np.diff(codes)[np.minimum(counts[1:], counts[:-1]) >= _COMMON]
    return bool(_CODE_NAME.search(name)) or (1 in steps and steps.max() > 1)
