"""The test of runs up and down."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, observations
from variatelab.base.wording import count
from variatelab.goodness.results import Result
from variatelab.randomness.inputs import Notes, warn

_FEWEST = 20  # for the normal approximation
_MANY_TIES = 0.05  # a share of equal neighbours that adds runs noticeably
_FAR_TOO_FEW = -3.3  # a z-score that independent values reach once in 2,000


@dataclass(frozen=True)
class RunsResult(Result):
    """With the runs, their mean and deviation under independence, and a sign for each step."""

    runs: int
    expected: float
    deviation: float
    signs: str = field(repr=False)
    biased: bool = field(default=False, repr=False)  # by ties, so that the p-value misleads


def runs_test(values: ArrayLike) -> RunsResult:
    """Test independence by the number of runs up and down. The statistic is a z-score.

    Equal neighbours count as one value. That, and having under 20 values, give a warning.

    Examples
    --------
    >>> from variatelab.randomness import lcg
    >>> result = runs_test(lcg(20, seed=27, a=17, c=43, m=87653))
    >>> result.signs, result.runs, round(result.statistic, 3)
    ('++-+--+-+-++--++---', 12, -0.556)
    """
    result, notes = runs(observations(values))
    warn(notes)
    return result


def runs(values: Floats) -> tuple[RunsResult, Notes]:
    kept = without_repeats(values)
    if kept.size < 3:
        raise DataError("The runs test needs three values or more, besides equal neighbours.")
    found, expected, z = runs_up_and_down(kept)
    signs = np.where(np.diff(kept) > 0, b"+", b"-").tobytes().decode()
    notes, repeats = [], values.size - kept.size
    # Ties add runs, so they cannot explain far too few.
    biased = repeats > _MANY_TIES * values.size and z > _FAR_TOO_FEW
    if repeats:
        text = f"Left out {count(repeats, 'value')} equal to the one before, so n is {kept.size:,}."
        if biased:
            text += " So many ties add runs, and the p-value cannot be trusted."
        notes.append(Note("ties", text, warning=True))
    if kept.size < _FEWEST:
        text = f"The test is meant for {_FEWEST} values or more, so its p-value is rough."
        notes.append(Note("rough", text, warning=True))
    pvalue = math.erfc(abs(z) / math.sqrt(2))
    return RunsResult(z, pvalue, found, expected, _deviation(kept.size), signs, biased), notes


def without_repeats(values: Floats) -> Floats:
    return np.asarray(values[np.append(True, np.diff(values) != 0)])


def runs_up_and_down(values: Floats) -> tuple[int, float, float]:
    """Return the number of runs, the number that independence predicts, and the z-score.

    No two neighbours may be equal.

    Examples
    --------
    >>> runs_up_and_down(np.array([1.0, 3.0, 4.0, 2.0, 5.0]))[:2]
    (3, 3.0)
    """
    rising, n = np.diff(values) > 0, values.size
    found, expected = 1 + int(np.sum(rising[1:] != rising[:-1])), (2 * n - 1) / 3
    return found, expected, (found - expected) / _deviation(n)


def _deviation(n: int) -> float:
    return math.sqrt((16 * n - 29) / 90)
