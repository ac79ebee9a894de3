"""One input of a simulation: which values of a table, and how to model them."""

import math
import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError, DataWarning
from variatelab.base.validation import as_bound, check_choice, check_flag
from variatelab.data.arrivals import arrivals_in, disorder
from variatelab.data.conditions import Where, as_texts
from variatelab.data.selection import Selection
from variatelab.data.table import Table
from variatelab.fitting.method import check_options
from variatelab.fitting.time.arrivals.fit import fit_arrivals
from variatelab.fitting.time.series import fit_series
from variatelab.fitting.univariate.fit import fit
from variatelab.fitting.univariate.methods import METHODS
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Input(Selection):
    """Says which values to take from a table and how to model them. It holds no data.

    Parameters
    ----------
    column, where, unit, case, skip_breaks, differences
        As in `Table.values`. With no column, it is the table's first measurement.
    start, end
        As in `Table.elapsed`, in place of a column. With `case` they are events, and `column`
        may name the events' times.
    or_end
        The column that ends the time in the rows that have no `end`, as when a caller hangs up.
    per_day
        Whether to count the rows of each open day, by a column of dates or timestamps.
    counts
        The column that says how often each value or class was seen.
    up_to
        The column where each of those classes ends, if `column` holds only where it begins.
    censored, censored_from
        Conditions that mark a row's value as unfinished, and a limit from which every value is.
    drop_outliers
        Whether to leave out the values that `diagnose` finds far from the rest.
    method, lower, upper, integer, step, **options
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

    method: str = "auto"
    lower: float | None = None
    upper: float | None = None
    integer: bool | None = None
    step: float | None = None

    def __init__(
        self,
        column: str | None = None,
        *,
        start: str | None = None,
        end: str | None = None,
        or_end: str | None = None,
        case: str | None = None,
        where: Where = None,
        unit: str = "seconds",
        skip_breaks: bool = False,
        differences: bool = False,
        per_day: bool = False,
        counts: str | None = None,
        up_to: str | None = None,
        censored: Where = None,
        censored_from: float | None = None,
        drop_outliers: bool = False,
        method: str = "auto",
        lower: float | None = None,
        upper: float | None = None,
        integer: bool | None = None,
        step: float | None = None,
        **options: Any,
    ) -> None:
        options = {name: value for name, value in options.items() if value is not None}
        check_choice("method", method, METHODS)
        check_options(method, options, METHODS)
        check_flag("integer", integer)
        numbers = {"lower": lower, "upper": upper, "step": step}
        for name, value in numbers.items():
            as_bound(name, value, default=0)
        # A frozen class refuses plain assignment.
        vars(self).update(numbers, method=method, integer=integer, _options=options)
        super().__init__(
            column,
            start=start,
            end=end,
            or_end=or_end,
            case=case,
            where=as_texts(where),
            unit=unit,
            skip_breaks=skip_breaks,
            differences=differences,
            per_day=per_day,
            counts=counts,
            up_to=up_to,
            censored=as_texts(censored),
            censored_from=censored_from,
            drop_outliers=drop_outliers,
        )

    @property
    def options(self) -> dict[str, Any]:
        """A copy of the method's own options."""
        return dict(vars(self)["_options"])

    def settings(self) -> dict[str, Any]:
        """Return the arguments that differ from their defaults."""
        return super().settings() | self.options

    def values(self, table: Table) -> pd.Series:
        """Return the values that `fit` would model, with their missing cells."""
        return self.take(table).values

    def data(self, table: Table) -> dict[str, Any]:
        """Return the keywords `data`, `censored` and `counts`, for `fit` or `compare`."""
        taken = self.take(table)
        return {"data": taken.values, "censored": taken.censored, "counts": taken.counts}

    def fit(self, table: Table) -> Model:
        """Return the model of this input's values in `table`."""
        is_count = self.per_day and self.method == "auto" and self.integer is None
        return fit(
            **self.data(table),
            method=self.method,
            lower=self.lower,
            upper=self.upper,
            integer=True if is_count else self.integer,
            step=self.step,
            **self.options,
        )

    def fit_series(self, table: Table, method: str = "auto") -> SeriesModel:
        """Return a series of this input's values in their order. `fit` gives its marginal."""
        taken = self.take(table)
        if taken.counts is not None:
            raise DataError("A frequency table has no order, so it gives no series.")
        if taken.censored is not None and taken.censored.any():
            raise DataError("A series needs each value itself, and some of these are unfinished.")
        model = fit_series(taken.values, method, marginal=self.fit(table))
        if not self.takes_gaps(table) and (note := disorder(table, taken.values.index)):
            warnings.warn(note, DataWarning, stacklevel=2)
            return replace(model, notes=(note, *model.notes))
        return model

    def arrivals(self, table: Table) -> dict[str, Any]:
        """Return the keywords `timestamps` and `counts`, for `fit_arrivals`."""
        return arrivals_in(table, self)

    def fit_arrivals(
        self, table: Table, method: str = "auto", *, cycle: float | None = None
    ) -> ArrivalModel:
        """Return a model of the arrivals at this input's column, counted by any `counts`."""
        return fit_arrivals(**self.arrivals(table), method=method, cycle=cycle)

    def __repr__(self) -> str:
        """Return the call that builds an equal input. The report prints it as code."""
        settings = self.settings()
        written = [_literal(settings.pop("column"))] if self.column is not None else []
        written += [f"{name}={_literal(value)}" for name, value in settings.items()]
        return f"Input({', '.join(written)})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Input) and self.settings() == other.settings()

    def __hash__(self) -> int:
        return hash((self.column, self.start, self.method))


def _literal(value: object) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return f"float('{value}')"
    return repr(list(value) if isinstance(value, tuple) else value)
