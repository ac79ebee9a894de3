"""The test of runs above and below a cut, after Wald and Wolfowitz (1940)."""

import math
import numbers
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, observations
from variatelab.base.wording import count, number
from variatelab.goodness.results import Result
from variatelab.randomness.inputs import Notes, warn

CENTRES = ("median", "mean")
_FEWEST = 10  # on each side, for the normal approximation
_FLOAT_NOISE = 1e-14  # of the cut: a mean that should equal a value may miss it by this much


@dataclass(frozen=True)
class AboveBelowResult(Result):
    """With the runs, their mean and deviation under independence, and the values on each side.

    `signs` has a + or a - for each value, and a 0 for one that equals the cut and is left out.
    """

    runs: int
    expected: float
    deviation: float
    cut: float
    above: int
    below: int
    signs: str = field(repr=False)


def runs_above_below_test(values: ArrayLike, about: str | float = "median") -> AboveBelowResult:
    """Test independence by the runs on either side of the "median", the "mean" or a number.

    The statistic is a z-score, with no continuity correction. Values that equal the cut are left
    out, unless that would empty a side. So data with only two values need no preparation.

    Examples
    --------
    >>> tosses = [1, 1, 0, 1, 0, 0, 0, 1, 1, 1] * 3
    >>> result = runs_above_below_test(tosses)
    >>> result.above, result.below, result.runs, round(result.expected, 1)
    (18, 12, 13, 15.4)
    """
    result, notes = above_below(observations(values), about)
    warn(notes)
    return result


def above_below(values: Floats, about: str | float = "median") -> tuple[AboveBelowResult, Notes]:
    cut = _cut(values, about)
    sides = _sides(values, cut)
    kept = sides[sides != 0]
    above, below, n = int(np.sum(kept > 0)), int(np.sum(kept < 0)), kept.size
    if not above or not below or n < 3:
        raise DataError(
            f"This test needs three values or more, with some on each side of {number(cut)}. "
            f"There are {above:,} above and {below:,} below."
        )
    found, pairs = 1 + int(np.sum(kept[1:] != kept[:-1])), 2 * above * below
    expected, deviation = pairs / n + 1, math.sqrt(pairs * (pairs - n) / (n**2 * (n - 1)))
    z, notes = (found - expected) / deviation, []
    if n < values.size:
        text = f"Left out {count(values.size - n, 'value')} equal to {number(cut)}, so n is {n:,}."
        notes.append(Note("ties", text, warning=True))
    if min(above, below) < _FEWEST:
        text = f"The test is meant for {_FEWEST} values or more a side, so its p-value is rough."
        notes.append(Note("rough", text, warning=True))
    signs = np.array([b"-", b"0", b"+"])[sides + 1].tobytes().decode()
    pvalue = math.erfc(abs(z) / math.sqrt(2))
    return AboveBelowResult(z, pvalue, found, expected, deviation, cut, above, below, signs), notes


def _cut(values: Floats, about: str | float) -> float:
    if isinstance(about, str) and about in CENTRES:
        return float(np.median(values) if about == "median" else values.mean())
    if not isinstance(about, numbers.Real) or not math.isfinite(about):
        raise ArgumentError(f"about must be 'median', 'mean' or a finite number, not {about!r}.")
    return float(about)


def _sides(values: Floats, cut: float) -> np.ndarray:
    """Return 1, 0 or −1 for each value. Those on the cut join a side that is otherwise empty."""
    sides = np.sign(values - cut).astype(int)
    sides[np.abs(values - cut) <= _FLOAT_NOISE * abs(cut)] = 0
    for side in (1, -1):
        if side not in sides:
            sides[sides == 0] = side
    return np.asarray(sides)
