"""One input of a simulation: which values of a table, and how to model them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
import pandas as pd

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import as_bound, check_choice, check_flag
from variatelab.data.conditions import Where, check_condition, listed
from variatelab.data.outliers import far_out
from variatelab.data.reading.options import SECONDS_IN
from variatelab.data.table import Table
from variatelab.fitting.method import check_options
from variatelab.fitting.univariate.fit import fit
from variatelab.fitting.univariate.methods import METHODS
from variatelab.models.univariate import Model


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Input:
    """Says which values to take from a table and how to model them. It holds no data.

    Parameters
    ----------
    column, where, unit
        As in `Table.values`. With no column, it is the table's first measurement.
    drop_outliers
        Whether to leave out the values that `diagnose` finds far from the rest.
    method, lower, upper, integer, **options
        As in `fit`.

    Examples
    --------
    >>> from variatelab import example
    >>> waiting = Input("waiting", method="kde", bandwidth=3.0)
    >>> waiting.fit(example("geyser")).bandwidth
    3.0
    >>> waiting.replace(bandwidth=None, upper=120)
    Input('waiting', method='kde', upper=120)
    """

    column: str | None = None
    unit: str = "seconds"
    drop_outliers: bool = False
    method: str = "auto"
    lower: float | None = None
    upper: float | None = None
    integer: bool | None = None

    def __init__(
        self,
        column: str | None = None,
        *,
        where: Where = None,
        unit: str = "seconds",
        drop_outliers: bool = False,
        method: str = "auto",
        lower: float | None = None,
        upper: float | None = None,
        integer: bool | None = None,
        **options: Any,
    ) -> None:
        options = {name: _plain(value) for name, value in options.items() if value is not None}
        if not isinstance(column, str | None):
            raise ArgumentError(
                f"An Input takes the name of one column, not {type(column).__name__}. To model "
                "values that you hold, use fit."
            )
        check_choice("unit", unit, SECONDS_IN)
        check_choice("method", method, METHODS)
        check_options(method, options, METHODS)
        check_flag("drop_outliers", drop_outliers)
        check_flag("integer", integer)
        as_bound("lower", lower, default=0)
        as_bound("upper", upper, default=0)
        vars(self).update(  # a frozen class refuses plain assignment
            column=column,
            unit=unit,
            drop_outliers=bool(drop_outliers),
            method=method,
            lower=_plain(lower),
            upper=_plain(upper),
            integer=_plain(integer),
            _where=_own_copy(where),
            _options=options,
        )

    @property
    def where(self) -> dict[str, list[object]] | list[str] | None:
        """A copy of the conditions on the rows."""
        return _own_copy(vars(self)["_where"])

    @property
    def options(self) -> dict[str, Any]:
        """A copy of the method's own options."""
        return dict(vars(self)["_options"])

    def values(self, table: Table) -> pd.Series:
        """Return the values that `fit` would model, with their missing cells."""
        if not isinstance(table, Table):
            raise ArgumentError(
                f"An Input takes its values from a Table, not {type(table).__name__}. Read the "
                "file with read_table, or wrap a DataFrame as Table(frame)."
            )
        values = table.values(self.column, where=self.where, unit=self.unit)
        return values[~far_out(values)] if self.drop_outliers else values

    def fit(self, table: Table) -> Model:
        """Return the model of this input's values in `table`."""
        limits: dict[str, Any] = {"lower": self.lower, "upper": self.upper, "integer": self.integer}
        return fit(self.values(table), self.method, **limits, **self.options)

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some arguments changed. None takes an option away."""
        return type(self)(**(self._arguments() | changes))

    def __repr__(self) -> str:
        """Return the call that builds an equal input. The report prints it as code."""
        arguments = self._arguments()
        written = [repr(arguments.pop("column"))] if self.column is not None else []
        written += [f"{name}={_literal(value)}" for name, value in arguments.items()]
        return f"Input({', '.join(written)})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Input) and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash((self.column, self.method))

    def _arguments(self) -> dict[str, Any]:
        """The arguments that differ from their defaults."""
        arguments = {"where": self.where} if self.where else {}
        for field in fields(self):
            if (value := getattr(self, field.name)) != field.default:
                arguments[field.name] = value
        return arguments | self.options


def _own_copy(where: Where) -> dict[str, list[object]] | list[str] | None:
    if isinstance(where, Mapping):
        return {name: list(map(_plain, listed(values))) for name, values in where.items()} or None
    return [check_condition(condition) for condition in listed(where or ())] or None


def _plain(value: Any) -> Any:
    """Turn a numpy number into Python's own, which is written as a plain literal."""
    return value.item() if isinstance(value, np.number | np.bool | np.str_) else value


def _literal(value: object) -> str:
    if isinstance(value, float) and not math.isfinite(value):
        return f"float('{value}')"
    return repr(value)
