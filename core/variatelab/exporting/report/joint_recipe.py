"""How a joint model was made from a table, and the lines of Python that make it again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from variatelab.data.conditions import Where, as_texts
from variatelab.data.table import Table
from variatelab.fitting.joint.codes import take_rows

_USUAL_UNIT = "seconds"


@dataclass(frozen=True, eq=False)
class JointRecipe:
    """`frame` is what `fit_joint` was given: what `take_rows` gave, less any rows left out.

    `limits` and `options` are its keywords. Groups that are a Series are a column of the table.
    """

    table: Table
    columns: Sequence[str]
    classes: Sequence[str]
    where: Where
    unit: str
    frame: pd.DataFrame
    limits: Mapping[str, Any]
    options: Mapping[str, Any]

    def lines(self, method: str) -> list[str]:
        """Return the lines that go from the `table` to the `model`."""
        keywords = {**self.limits, **self.options}
        given = "".join(f", {k}={_literal(v)}" for k, v in keywords.items() if _is_set(k, v))
        return [*self._taking(), *self._leaving(), f"model = vl.fit_joint(rows, {method!r}{given})"]

    def _taking(self) -> list[str]:
        where = f", where={list(as_texts(self.where))!r}" if self.where else ""
        unit = "" if self.unit == _USUAL_UNIT else f", unit={self.unit!r}"
        numbers = [name for name in self.columns if name not in self.classes]
        first = f"table.rows({numbers!r}{where}{unit})" if numbers else "table.frame.iloc[:0, :0]"
        return [f"rows = {first}"] + [
            f"rows.insert({place}, {name!r}, table.column({name!r}{where}).astype('category'))"
            for place, name in enumerate(self.columns)
            if name in self.classes
        ]

    def _leaving(self) -> list[str]:
        taken = take_rows(self.table, self.columns, self.classes, self.where, self.unit)
        lines = []
        if len(self.frame.dropna()) == len(self.frame) and len(taken.dropna()) < len(taken):
            taken, lines = taken.dropna(), ["rows = rows.dropna()"]
        if left_out := taken.index.difference(self.frame.index).tolist():
            lines.append(f"rows = rows.drop({left_out!r})")
        return lines


def _is_set(name: str, value: Any) -> bool:
    """Tell whether a keyword does anything. One group of all the rows is as good as none."""
    if name == "groups" and isinstance(value, np.ndarray):
        return bool((value != 1).any())
    if isinstance(value, list):
        return any(each is not None for each in value)
    return value is not None


def _literal(value: Any) -> str:
    if isinstance(value, pd.Series):
        return f"table.column({value.name!r}).loc[rows.index]"
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_literal(k)}: {_literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, float) and not np.isfinite(value):
        return f"float('{value}')"
    return repr(value)
