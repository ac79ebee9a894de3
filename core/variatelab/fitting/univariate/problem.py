"""What every method is given, and what it gives back."""

import math
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from variatelab.checks import Floats, as_bound, check_flag, check_order
from variatelab.distribution import Law
from variatelab.errors import DataError
from variatelab.resolution import is_whole
from variatelab.univariate.rounded import LARGEST_WHOLE
from variatelab.wording import count, number

COUNT_MEDIAN = 20


@dataclass(frozen=True)
class Problem:
    """Checked observations, with the limits that their variates must keep."""

    ordered: Floats
    lower: float
    upper: float
    lower_given: bool  # by the caller, as opposed to inferred from the data
    integer: bool

    @property
    def limits(self) -> tuple[float, float]:
        """The bounds of the law before rounding: a whole number owns half a unit each side."""
        if not self.integer:
            return self.lower, self.upper
        low, high = float(np.ceil(self.lower)) - 0.5, float(np.floor(self.upper)) + 0.5
        return min(low, self.lower), max(high, self.upper)


@dataclass(frozen=True)
class Fitted:
    """What a method makes of a problem: a law within the limits, not yet rounded."""

    law: Law
    notes: tuple[str, ...] = ()
    _: KW_ONLY
    description: str = ""
    bandwidth: float | None = None
    parameters: dict[str, float] = field(default_factory=dict)
    estimated: int | None = None  # how many parameters a family took from the data
    whole: bool = False  # whether the law is on the whole numbers by itself
    objection: str | None = None  # why the result should not be offered


def pose(values: Floats, lower: float | None, upper: float | None, integer: bool | None) -> Problem:
    """Settle the bounds, and refuse data that lie outside them."""
    check_flag("integer", integer)
    ordered = np.sort(values)
    low = as_bound("lower", lower, default=inferred_lower(ordered))
    high = as_bound("upper", upper, default=math.inf)
    if lower is not None:
        check_order(low, high)
    if ordered[0] < low:
        raise _outside(int(np.sum(ordered < low)), "below the lower", low, "smallest", ordered[0])
    if ordered[-1] > high:
        raise _outside(int(np.sum(ordered > high)), "above the upper", high, "largest", ordered[-1])
    if integer and np.ceil(low) > np.floor(high):
        raise ValueError(f"No whole number lies between the bounds {low:g} and {high:g}.")
    if integer and max(-ordered[0], ordered[-1]) > LARGEST_WHOLE:
        raise DataError("Values above 4.5e15 cannot be rounded exactly. Use a larger unit.")
    return Problem(ordered, low, high, lower is not None, bool(integer))


def inferred_lower(ordered: Floats) -> float:
    """Return 0 when no observation is negative, and otherwise no bound."""
    return 0.0 if ordered[0] >= 0 else -math.inf


def suggested_limits(values: Floats) -> dict[str, Any]:
    """Return the bounds and the whole-number switch as the app fills them in. None is no bound."""
    lower = inferred_lower(values.min(keepdims=True))
    return {
        "lower": lower if math.isfinite(lower) else None,
        "upper": None,
        "integer": looks_like_counts(values),
    }


def placeholder_notes(ordered: Floats, where: str = "") -> list[str]:
    note = (
        f"The only negative value{where} is {ordered[0]:g}, so variates can be negative too. "
        "If it stands for a missing value, leave it out."
    )
    return [note] * bool(placeholders(ordered))


def placeholders(ordered: Floats) -> int:
    """Count the smallest values if they look like a code, such as -1, among non-negative data."""
    negatives = int(np.searchsorted(ordered, 0))
    if not 0 < negatives <= 0.2 * ordered.size or ordered[0] != ordered[negatives - 1]:
        return 0
    return negatives if ordered[0] in (-1, -9, -99, -999, -9999) else 0


def looks_like_counts(values: Floats) -> bool:
    """Tell counts from rounded measurements: they are whole, not negative, and mostly small."""
    return bool(
        is_whole(values)
        and values.min() >= 0
        and values.max() <= LARGEST_WHOLE
        and np.median(values) <= COUNT_MEDIAN
    )


def _outside(amount: int, where: str, bound: float, extreme: str, value: float) -> DataError:
    return DataError(
        f"The data have {count(amount, 'value')} {where} bound of {number(bound, 15)}; the "
        f"{extreme} is {number(value, 15)}. Move the bound, or correct the data."
    )
