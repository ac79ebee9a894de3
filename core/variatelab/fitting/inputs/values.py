"""The models of one value: that of all classes, and one for each class that stands apart."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.wording import number
from variatelab.fitting.input import Input
from variatelab.fitting.inputs.rows import Column
from variatelab.fitting.split.classes import Split
from variatelab.fitting.univariate.fit import fit
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.univariate.discrete import Discrete
from variatelab.models.univariate import Model

_FEWEST_SHARING = 20  # values; fewer among the other classes say less than all classes do


@dataclass(frozen=True, eq=False)
class ByClass:
    models: tuple[Model, ...]
    of_class: tuple[int, ...]


def fit_values(column: Column, codes: np.ndarray, classes: int, chosen: Input) -> ByClass:
    """Classes that are like the rest share a model, which their data together make surer."""
    models = [fit_rows(column, column.known, chosen)]
    # A class must not give decimals where another gives whole numbers.
    chosen = chosen.replace(integer=models[0].integer) if not chosen.step else chosen
    split, places = split_of(column, codes), np.zeros(classes, int)
    for code in sorted(int(each.value) for each in split.apart) if split else ():
        with suppress(DataError):  # as when none of its values is finished
            models.append(fit_rows(column, column.known & (codes == code), chosen))
            places[code] = len(models) - 1
    others = column.known & (places[codes] == 0)
    if places.any() and np.count_nonzero(others & ~column.censored) >= _FEWEST_SHARING:
        with suppress(DataError):
            models.append(fit_rows(column, others, chosen))
            places[(places == 0) & np.isin(range(classes), codes[others])] = len(models) - 1
    return ByClass(tuple(models), tuple(places.tolist()))


def split_of(column: Column, codes: np.ndarray) -> Split | None:
    """Test whether the classes differ, if there are several that have values."""
    known = column.known
    values, own, censored = column.values[known], codes[known], column.censored[known]
    if own.min() == own.max() or values.min() == values.max() or censored.all():
        return None
    return Split.of(values, pd.Series(own.astype(str)), censored)


def fit_rows(column: Column, rows: np.ndarray, chosen: Input) -> Model:
    values, censored = column.values[rows], column.censored[rows]
    if values.min() == values.max() and not censored.any():
        return _constant(float(values[0]), values.size, column.title)
    model = fit(
        values,
        chosen.method,
        lower=chosen.lower,
        upper=chosen.upper,
        integer=chosen.integer,
        step=chosen.step,
        censored=censored if censored.any() else None,
        **chosen.options,
    )
    return replace(model, name=column.title)


def _constant(value: float, size: int, name: str) -> Model:
    """One column by itself must vary, but a class of appointments may well take a fixed time."""
    return Model(
        _law=Discrete(np.array([value]), np.ones(1)),
        _evidence=Evidence(size),
        method="resample",
        description=f"It is always {number(value, 10)}, as in the log.",
        name=name,
        integer=value.is_integer() and abs(value) < 2**53,
    )
