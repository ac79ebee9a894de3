"""Estimates as they were stated, checked for gaps and contradictions."""

import itertools
import math
import reprlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.validation import LARGEST, Floats
from variatelab.base.wording import listing, number

MOST_QUANTILES = 25  # nobody can estimate more, and the search for a curve would take seconds
RAREST = 1e-6  # the least probability beyond a quantile, or between two
_FINEST = 1e-10  # a gap between estimates, for their size: a float has few digits beyond it


@dataclass(frozen=True)
class Quantiles:
    """Rising `values` at rising `levels`, strictly between bounds that may be infinite."""

    levels: Floats
    values: Floats
    lower: float
    upper: float


def three_points(minimum: Any, mode: Any, maximum: Any) -> tuple[float, float, float]:
    given = {"the minimum": minimum, "the most likely value (mode)": mode, "the maximum": maximum}
    if missing := [name for name, value in given.items() if value is None]:
        raise DataError(
            "Give a minimum, a most likely value and a maximum, or else two or more quantiles. "
            f"{listing(missing).capitalize()} {'is' if len(missing) == 1 else 'are'} missing."
        )
    low, peak, high = (_finite(name, value) for name, value in given.items())
    _check_rising({"the minimum": low, "the maximum": high})
    if not low <= peak <= high:
        raise DataError(
            f"The most likely value, {in_full(peak)}, must lie from the minimum, {in_full(low)}, "
            f"to the maximum, {in_full(high)}."
        )
    return low, peak, high


def quantiles(given: Any, minimum: Any, maximum: Any) -> Quantiles:
    if not isinstance(given, Mapping):
        raise DataError(
            "The quantiles must be a dict from probabilities to values, such as {0.1: 4, 0.9: 30}, "
            f"not {reprlib.repr(given)}."
        )
    if not 2 <= len(given) <= MOST_QUANTILES:
        raise DataError(f"Give from 2 to {MOST_QUANTILES} quantiles, not {len(given):,}.")
    pairs = sorted(((_level(p), value) for p, value in given.items()), key=lambda pair: pair[0])
    levels = np.array([level for level, _ in pairs])
    if np.diff([0, *levels, 1]).min() < 0.999 * RAREST:  # less a little, for rounding
        raise DataError(
            f"The probabilities must be at least {RAREST:f} from each other, and from 0 and 1."
        )
    names = [f"the {as_percent(level)} quantile" for level in levels]
    values = {name: _finite(name, value) for name, (_, value) in zip(names, pairs, strict=True)}
    lower, upper = (
        _bound("the minimum", minimum, -math.inf),
        _bound("the maximum", maximum, math.inf),
    )
    _check_rising({"the minimum": lower, "the maximum": upper})
    _check_rising({"the minimum": lower, **values, "the maximum": upper})
    return Quantiles(levels, np.array(list(values.values())), lower, upper)


def in_full(value: float) -> str:
    """Write an estimate with all the digits that it was given with."""
    return number(value, 12)


def as_percent(level: float) -> str:
    return f"{100 * level:.10g}%"


def _level(given: Any) -> float:
    level = _finite("a quantile's probability", given)
    if 0 < level < 1:
        return level
    advice = ""
    if level in (0, 1, 100):
        advice = " Give a value that is never passed as the minimum or the maximum."
    elif 1 < level < 100:
        advice = f" For {level:g}%, write {level / 100:g}."
    raise DataError(f"A quantile's probability must lie between 0 and 1, not {level:g}.{advice}")


def _bound(name: str, given: Any, endless: float) -> float:
    if given is None or (isinstance(given, float) and given == endless):
        return endless
    return _finite(name, given)


def _finite(name: str, given: Any) -> float:
    try:
        value = math.nan if np.iterable(given) else float(given)
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not math.isfinite(value):
        raise DataError(f"{name.capitalize()} must be a finite number, not {reprlib.repr(given)}.")
    if abs(value) > LARGEST:
        raise DataError(f"{name.capitalize()} is {value:g}, and the limit is ±{LARGEST:g}.")
    return value


def _check_rising(estimates: dict[str, float]) -> None:
    for (first, low), (second, high) in itertools.pairwise(estimates.items()):
        if low == high:
            raise DataError(
                f"{first.capitalize()} and {second} are both {in_full(low)}. They must differ: a "
                "smooth curve puts no probability on a single value."
            )
        if low > high:
            raise DataError(
                f"{second.capitalize()}, {in_full(high)}, must be above {first}, {in_full(low)}."
            )
        if high - low < max(_FINEST * abs(low), 1 / LARGEST):
            raise DataError(
                f"{first.capitalize()} and {second} are too close together to compute with. "
                "Change the unit, or measure from a nearer origin."
            )
