"""The textbook test for correlation between uniform numbers that lie a fixed lag apart."""

import math
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, as_whole, observations
from variatelab.goodness.results import Result
from variatelab.randomness.inputs import Notes, check_uniforms, decimals_note, warn

_FEWEST = 20  # products, for the normal approximation
_NOTICED = 0.5  # of the estimate's deviation: a step that moves Z by a quarter


@dataclass(frozen=True)
class AutocorrelationResult(Result):
    """With the mean product less 1/4, its deviation under independence, and the values taken."""

    estimate: float
    deviation: float
    taken: Floats = field(compare=False, repr=False)


def autocorrelation_test(
    values: ArrayLike, *, lag: int = 1, start: int = 1
) -> AutocorrelationResult:
    """Test every `lag`-th number from 0 to 1, from the one at `start`, which counts from 1.

    Of these, M + 1 neighbouring pairs have a mean product of 1/4 if they are independent, with a
    deviation of √(13M + 7) / (12(M + 1)). The statistic is a z-score. The test takes uniformity
    for granted, so numbers that are too large or too small fail it too.

    Examples
    --------
    >>> result = autocorrelation_test([0.125, 0.875] * 30)
    >>> result.estimate, round(result.statistic, 2)
    (-0.140625, -3.61)
    """
    result, notes = autocorrelation(observations(values, constant=True), lag, start)
    warn(notes)
    return result


def autocorrelation(
    values: Floats, lag: int = 1, start: int = 1
) -> tuple[AutocorrelationResult, Notes]:
    lag, start = as_whole("lag", lag, 1), as_whole("start", start, 1)
    check_uniforms(values)
    taken = values[start - 1 :: lag]
    if taken.size < 2:
        raise DataError(
            f"A start of {start:,} and a lag of {lag:,} need {start + lag:,} values or more, and "
            f"there are {values.size:,}."
        )
    products = taken[:-1] * taken[1:]
    estimate, m = float(products.mean()) - 0.25, products.size - 1
    deviation = math.sqrt(13 * m + 7) / (12 * (m + 1))
    decimals = int(-math.log10(_NOTICED * deviation))
    notes = decimals_note(taken, decimals, "cutting off the rest may have lowered the products")
    if products.size < _FEWEST:
        text = f"The test is meant for {_FEWEST} products or more, so its p-value is rough."
        notes.append(Note("rough", text, warning=True))
    z = estimate / deviation
    pvalue = math.erfc(abs(z) / math.sqrt(2))
    return AutocorrelationResult(z, pvalue, estimate, deviation, taken), notes
