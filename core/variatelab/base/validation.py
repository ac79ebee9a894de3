"""Validation of what callers pass in."""

import math
import operator
import reprlib
import warnings
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from variatelab.base.errors import ArgumentError, DataError, DataWarning
from variatelab.base.noise import without_noise
from variatelab.base.wording import count, number

Floats = NDArray[np.float64]
Seed = (
    int | np.integer[Any] | np.random.Generator | np.random.SeedSequence | np.random.BitGenerator
) | None

# Squares of larger values, or of smaller spreads, leave the range of a float.
LARGEST = 1e140
_UNREACHABLE = 1e200  # a bound so far beyond any data, such as the largest float, is no bound


def as_column(data: ArrayLike) -> "pd.Series[Any]":
    """Return any one-dimensional collection as a Series, with its values untouched."""
    if isinstance(data, pd.Series):
        return data
    if isinstance(data, str | bytes | Mapping) or not isinstance(data, Iterable):
        raise DataError(
            f"The data must be a list, array or column of numbers, not {type(data).__name__}. "
            "To model a file, read it with read_table and pass one of its columns."
        )
    if isinstance(data, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(data), None, data.data)  # type: ignore[call-overload]
    elif hasattr(data, "__array__"):
        values = np.asarray(data)
    else:
        values = np.array(list(data), dtype=object)
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    if values.ndim != 1:
        raise DataError(f"The data have shape {values.shape}. Pass one column of numbers.")
    return pd.Series(values, copy=False).infer_objects()


def as_numbers(data: ArrayLike) -> Floats:
    """Return `data` as floats, with NaN where a value is missing."""
    column = as_column(data)
    if column.dtype.kind == "M":
        raise DataError("The data are timestamps. Model the times between them, as numbers.")
    if column.dtype.kind == "m":
        raise DataError("The data are time spans. Pass numbers, such as .dt.total_seconds().")
    if column.dtype.kind == "c":
        raise DataError("The data are complex numbers. Real numbers are needed.")
    if column.dtype.kind in "fiub":
        return column.to_numpy(dtype=float, na_value=np.nan)
    numbers = np.full(column.size, np.nan)
    for position, (cell, missing) in enumerate(zip(column, column.isna(), strict=True)):
        try:
            numbers[position] = np.nan if missing else float(cell)
        except (TypeError, ValueError, OverflowError):
            raise DataError(
                f"Value {position + 1:,} is {repr(cell)[:40]}, which is not a usable number."
            ) from None
    return numbers


def as_sample(data: ArrayLike, *, constant: bool = False) -> tuple[Floats, int]:
    """Return the observations in their own order, and how many were missing.

    There must be at least two, all finite, and not all equal unless `constant` allows it. The
    noise of floating-point arithmetic is removed.
    """
    values = as_numbers(data)
    missing = 0
    if not np.isfinite(values).all():
        if (infinite := np.flatnonzero(np.isinf(values))).size:
            raise DataError(
                f"The data hold {count(infinite.size, 'infinite value')}, the first at position "
                f"{infinite[0] + 1:,}. Every value must be finite: remove or correct them."
            )
        missing = int(np.isnan(values).sum())
        values = values[~np.isnan(values)]
    if values.size < 2:
        found = "only one value" if values.size else "no values"
        aside = f" ({missing:,} missing)" if missing else ""
        raise DataError(f"The data hold {found}{aside}. At least two different values are needed.")
    low, high = values.min(), values.max()
    if max(-low, high) <= LARGEST and (meant := without_noise(values)) is not values:
        values, low, high = meant, meant.min(), meant.max()
    if low == high and not constant:
        raise DataError(
            f"The column is constant: all {values.size:,} values are {number(low, 15)}. "
            "Use that number itself in your simulation, or choose a column that varies."
        )
    if max(-low, high) > LARGEST:
        raise DataError(
            f"The values run from {low:g} to {high:g}, which is too extreme to compute with: the "
            f"limit is ±{LARGEST:g}. Remove any placeholder values, or change the unit."
        )
    if 0 < high - low < 1 / LARGEST:
        raise DataError(
            f"The values run from {low:g} to {high:g}, which is too extreme to compute with: they "
            f"must span at least {1 / LARGEST:g}. Change the unit."
        )
    return values, missing


def observations(data: ArrayLike, *, constant: bool = False) -> Floats:
    """Return `as_sample`'s values, and warn the public function's caller of any missing."""
    values, missing = as_sample(data, constant=constant)
    if missing:
        message = f"Left out {count(missing, 'missing value')}; used the other {values.size:,}."
        warnings.warn(message, DataWarning, stacklevel=3)
    return values


def as_floats(what: str, given: ArrayLike) -> Floats:
    """Return an argument of any shape as floats."""
    try:
        return np.asarray(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise ArgumentError(f"{what} must be numbers, not {reprlib.repr(given)}.") from None


def as_generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ArgumentError(
            f"rng must be a whole number, 0 or more, or a numpy Generator, not {reprlib.repr(rng)}."
        ) from None


def as_probabilities(u: ArrayLike) -> Floats:
    """Return `u` as floats from 0 to 1. NaN passes through."""
    levels = as_floats("Probabilities", u)
    if (levels < 0).any() or (levels > 1).any():
        outside = levels[(levels < 0) | (levels > 1)]
        raise ArgumentError(f"Probabilities must lie from 0 to 1, but one is {outside[0]:g}.")
    return levels


def as_whole(what: str, value: Any, least: int, most: int | None = None) -> int:
    """Return an int from `least` to `most`. A whole float, such as 1e6, will do."""
    with suppress(TypeError):
        whole = operator.index(
            int(value) if isinstance(value, float) and value.is_integer() else value
        )
        if least <= whole and (most is None or whole <= most):
            return whole
    span = f", {least} or more" if most is None else f" from {least} to {most:,}"
    raise ArgumentError(f"{what} must be a whole number{span}, not {value!r}.")


def as_real(what: str, value: Any, above: float, below: float = math.inf) -> float:
    """Return one number that lies strictly between the two ends."""
    with suppress(TypeError, ValueError, OverflowError):
        if not np.iterable(value) and above < float(value) < below:
            return float(value)
    span = f"between {above:g} and {below:g}" if below < math.inf else f"above {above:g}"
    raise ArgumentError(f"{what} must be a finite number {span}, not {reprlib.repr(value)}.")


def as_size(size: int | float) -> int:
    return as_whole("The size", size, 0)


def as_bound(name: str, bound: float | None, *, default: float) -> float:
    if bound is None:
        return default
    try:
        value = float(bound)
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if math.isnan(value):
        raise ArgumentError(f"The {name} bound must be a number or None, not {bound!r}.")
    return value if abs(value) < _UNREACHABLE else math.copysign(math.inf, value)


def check_order(low: float, high: float) -> None:
    if not low < high:
        raise ArgumentError(
            f"The lower bound, {low:g}, must be less than the upper bound, {high:g}."
        )


def check_flag(what: str, value: object) -> None:
    """Refuse a switch such as "no", which would count as True."""
    if np.iterable(value) or value not in (None, True, False):
        raise ArgumentError(f"{what} must be True, False or None, not {value!r}.")


def check_choice(what: str, value: object, choices: Collection[str]) -> None:
    """Refuse a `value` that is not among `choices`, and list them."""
    if not isinstance(value, str) or value not in choices:
        raise ArgumentError(f"Unknown {what} {value!r}. Choose from: {', '.join(choices)}.")
