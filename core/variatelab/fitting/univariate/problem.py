"""What every method is given, and what it gives back."""

import math
from dataclasses import KW_ONLY, dataclass, field

import numpy as np

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats, as_bound, check_flag, check_order
from variatelab.base.wording import count, number
from variatelab.fitting.univariate.classes.layout import Classes
from variatelab.fitting.univariate.frequencies import Frequencies
from variatelab.laws.law import Law
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.laws.univariate.rounded import LARGEST_WHOLE
from variatelab.laws.univariate.scaled import in_steps

COUNT_MEDIAN = 20  # larger whole numbers are more often rounded measurements than counts
_MISSING_CODES = (-1, -9, -99, -999, -9999)
_MOST_CODED = 0.2  # a larger share of one negative value is more likely to be real


@dataclass(frozen=True)
class Problem:
    """Checked observations, with the limits that their variates must keep.

    With a frequency `table`, `ordered` is its stand-in. A copy with other values has no table.
    """

    ordered: Floats
    lower: float
    upper: float
    lower_given: bool  # by the caller, as opposed to inferred from the data
    integer: bool
    _: KW_ONLY
    upper_given: bool = False
    step: float = 0.0  # of which variates are multiples, if any
    lives: LifeTable | None = None  # if some values are unfinished
    table: Frequencies | None = None

    def __post_init__(self) -> None:
        if self.table and self.table.stand_in is not self.ordered:
            object.__setattr__(self, "table", None)

    @property
    def classes(self) -> Classes | None:
        """Those of the table, if it gives ranges such as 5-10 and not values."""
        return self.table.classes if self.table else None

    @property
    def grid(self) -> float:
        """The distance between possible variates: the step, 1 for whole numbers, or 0."""
        return self.step or float(self.integer)

    @property
    def limits(self) -> tuple[float, float]:
        """The bounds of the law before rounding: a multiple owns half a step on each side."""
        if not self.grid:
            return self.lower, self.upper
        least, most = in_steps(self.grid, self.lower, self.upper)
        low, high = (least - 0.5) * self.grid, (most + 0.5) * self.grid
        return min(low, self.lower), max(high, self.upper)


@dataclass(frozen=True)
class Fitted:
    """What a method makes of a problem: a law within the limits, not yet rounded."""

    law: Law
    notes: tuple[Note, ...] = ()
    _: KW_ONLY
    description: str = ""
    bandwidth: float | None = None
    parameters: dict[str, float] = field(default_factory=dict)
    estimated: int | None = None  # how many parameters a family took from the data
    whole: bool = False  # whether the law is on the whole numbers, or the multiples, by itself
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
        raise ArgumentError(f"No whole number lies between the bounds {low:g} and {high:g}.")
    if integer and max(-ordered[0], ordered[-1]) > LARGEST_WHOLE:
        raise DataError("Values above 4.5e15 cannot be rounded exactly. Use a larger unit.")
    return Problem(
        ordered, low, high, lower is not None, bool(integer), upper_given=upper is not None
    )


def inferred_lower(ordered: Floats) -> float:
    """Return 0 when no observation is negative, and otherwise no bound."""
    return 0.0 if ordered[0] >= 0 else -math.inf


def placeholder_notes(ordered: Floats, where: str = "") -> list[Note]:
    if not placeholders(ordered):
        return []
    text = (
        f"The only negative value{where} is {ordered[0]:g}, so variates can be negative too. "
        "If it stands for a missing value, leave it out."
    )
    return [Note("placeholder", text)]


def placeholders(ordered: Floats) -> int:
    """Count the smallest values if they look like a code, such as -1, among non-negative data."""
    negatives = int(np.searchsorted(ordered, 0))
    if not 0 < negatives <= _MOST_CODED * ordered.size or ordered[0] != ordered[negatives - 1]:
        return 0
    return negatives if ordered[0] in _MISSING_CODES else 0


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
