"""The one route from a caller's arguments to a checked problem."""

import math
import warnings
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError, DataError, DataWarning
from variatelab.base.resolution import is_whole
from variatelab.base.validation import (
    LARGEST,
    Floats,
    as_bound,
    as_column,
    as_numbers,
    as_real,
    as_sample,
    check_flag,
)
from variatelab.base.wording import count, number
from variatelab.fitting.univariate.censored.flags import as_flags
from variatelab.fitting.univariate.frequencies import Frequencies, as_counts
from variatelab.fitting.univariate.possible import pack_of
from variatelab.fitting.univariate.problem import Problem, looks_like_counts, pose
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.laws.univariate.scaled import in_steps

_MOST_STEPS = 1e12  # from 0 to a value; more, and a float could not tell a multiple from its halves


def problem_of(
    data: ArrayLike,
    *,
    lower: float | None = None,
    upper: float | None = None,
    integer: bool | None = None,
    censored: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    step: float | None = None,
) -> Problem:
    """Check the arguments of `fit`. With None, `integer` and `step` are inferred from the data.

    Examples
    --------
    >>> problem = problem_of([2, 1], counts=[1, 3])
    >>> problem.ordered.tolist(), problem.lower, problem.integer
    ([1.0, 1.0, 1.0, 2.0], 0.0, True)
    """
    check_flag("integer", integer)
    column = as_column(data)
    table = None
    if counts is None:
        values, missing = as_sample(column)
        total = values.size
    else:
        low = None if lower is None else as_bound("lower", lower, default=0)
        high = as_bound("upper", upper, default=math.inf)
        table = Frequencies.of(column, counts, lower=low, upper=high)
        values, missing, total = table.values, table.missing, table.total
    if missing:
        message = f"Left out {count(missing, 'missing value')}; used the other {total:,}."
        if table and table.shares:
            message = "Left out the share that has no value."
        warnings.warn(message, DataWarning, stacklevel=3)

    if column.dtype.kind == "f":
        values = kept_within(values, as_numbers(column), lower, upper)
    problem = pose(values, lower, upper, integer)
    if table:
        problem = replace(problem, ordered=table.stand_in, table=table)
    if integer is None and is_whole(values):
        counted = looks_like_counts(problem.ordered) and bool(values.min() >= 0)
        problem = replace(problem, integer=counted)
    if censored is not None:
        problem = replace(problem, lives=_lives(data, censored, counts, table))
    is_exact = not (problem.lives or (table and table.classes))
    if step is None and integer is not False and is_exact:
        step = pack_of(values)
    return _stepped(problem, as_step(step), integer)


def kept_within(
    values: Floats, recorded: Floats, lower: float | None, upper: float | None
) -> Floats:
    """Let a bound that holds for the `recorded` values also hold once their noise is removed."""
    low, high = (
        as_bound("lower", lower, default=-math.inf),
        as_bound("upper", upper, default=math.inf),
    )
    if (lower is None and upper is None) or low <= values.min() <= values.max() <= high:
        return values
    return (
        values.clip(low, high)
        if low <= np.nanmin(recorded) <= np.nanmax(recorded) <= high
        else values
    )


def as_step(step: float | None) -> float | None:
    """Return a positive step, 0 for none, or None for one that is to be inferred."""
    if step is None or (not np.iterable(step) and step == 0):
        return None if step is None else 0.0
    try:
        return as_real("step", step, 1 / LARGEST, LARGEST)
    except ArgumentError:
        raise ArgumentError(
            f"step must be a positive number, or 0 for none; not {step!r}."
        ) from None


def _lives(
    data: ArrayLike, censored: ArrayLike, counts: ArrayLike | None, table: Frequencies | None
) -> LifeTable | None:
    """Return the life table, or None if no value is unfinished."""
    if table and table.classes:
        raise DataError(
            "Classes cannot be marked as unfinished. Put the unfinished values in an open class, "
            "such as 30+."
        )
    flags, values = as_flags(censored, data), as_numbers(data)
    sizes = np.ones(values.size) if counts is None else as_counts(counts, as_column(data))[0]
    used = ~np.isnan(values) & (sizes > 0)
    if not flags[used].any():
        return None
    return LifeTable.of(as_sample(values[used])[0], flags[used], sizes[used])


def _stepped(problem: Problem, step: float | None, integer: bool | None) -> Problem:
    if not step:
        return problem
    if integer and not step.is_integer():
        raise ArgumentError(
            f"Multiples of {number(step, 15)} are not all whole numbers. Give a whole step, or "
            "switch whole numbers off."
        )
    least, most = in_steps(step, problem.lower, problem.upper)
    if least > most:
        raise ArgumentError(
            f"No multiple of {number(step, 15)} lies between the bounds {problem.lower:g} and "
            f"{problem.upper:g}."
        )
    largest = float(np.abs(problem.ordered[[0, -1]]).max())
    if largest > _MOST_STEPS * step:
        raise ArgumentError(
            f"A step of {number(step)} is too fine for values as large as {number(largest)}."
        )
    first, last = np.floor(problem.ordered[[0, -1]] / step + 0.5)
    if first == last:
        raise ArgumentError(
            f"A step of {number(step, 15)} would round every value to {number(first * step, 15)}."
        )
    whole = step.is_integer() and integer is not False and largest < _MOST_STEPS
    return replace(problem, step=step, integer=whole)
