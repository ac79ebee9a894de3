"""Gap tests, after Kendall and Babington Smith (1938): how long until the like comes again."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, as_real, as_whole, observations
from variatelab.base.wording import count
from variatelab.goodness.pearson import pearson, pooled_ends
from variatelab.goodness.results import ChiSquareResult, Result
from variatelab.randomness.inputs import Notes, check_uniforms, uneven_note, warn

_LEAST_EXPECTED = 5  # gaps in a cell
_NARROWEST = 0.001  # share of the unit interval, inside the range and outside it
_MISSES_A_DIGIT = 0.9
_WIDEST = 100  # lengths in a class; one in 40,000 gaps is longer
_FEWEST_DIGITS = 100  # in fewer, long gaps have no room
_FLOAT_NOISE = 1e-9  # 0.7 × 10 must give the digit 7


@dataclass(frozen=True, eq=False)
class GapResult(ChiSquareResult):
    """With the length of each gap. Cell i holds the lengths in (edges[i], edges[i + 1]]."""

    gaps: np.ndarray = field(repr=False)


@dataclass(frozen=True, eq=False)
class DigitGapResult(Result):
    """With each gap, and the share of them, seen and expected, up to the `ends` of the classes."""

    gaps: np.ndarray = field(repr=False)
    ends: np.ndarray = field(repr=False)
    observed_cdf: Floats = field(repr=False)
    expected_cdf: Floats = field(repr=False)


def gap_test(values: ArrayLike, *, low: float = 0.0, high: float = 0.5) -> GapResult:
    """Test how many numbers lie between one in the range [low, high) and the next.

    With p = high − low, a gap has the length k with probability p(1 − p)^k. Lengths are pooled
    until each cell expects 5, and compared by chi-square.

    Examples
    --------
    >>> result = gap_test([0.125, 0.625, 0.875, 0.375] * 10)
    >>> result.gaps[:4].tolist(), result.observed.tolist(), result.expected.tolist()
    ([2, 0, 2, 0], [9.0, 10.0], [9.5, 9.5])
    """
    result, notes = range_gaps(observations(values, constant=True), low, high)
    warn(notes)
    return result


def digit_gap_test(values: ArrayLike, *, width: int = 4) -> DigitGapResult:
    """Test how many digits lie between each digit and its next appearance.

    The values are digits, or numbers from 0 to 1 whose first decimal is taken. The statistic is
    the KS distance from 1 − 0.9^(k + 1), at the ends of classes of `width` lengths. As in the
    textbooks, its p-value is that of a continuous law, which makes it too high. But under about 50
    digits leave no room for long gaps, and there it is too low.

    Examples
    --------
    >>> result = digit_gap_test(list(range(10)) * 11)
    >>> result.gaps.size, round(result.statistic, 4)
    (100, 0.5695)
    """
    result, notes = digit_gaps(observations(values, constant=True), width)
    warn(notes)
    return result


def range_gaps(values: Floats, low: float = 0.0, high: float = 0.5) -> tuple[GapResult, Notes]:
    low, high = as_real("low", low, -math.inf), as_real("high", high, -math.inf)
    if low < 0 or high > 1 or not _NARROWEST <= round(high - low, 12) <= 1 - _NARROWEST:
        raise ArgumentError(
            f"The range from {low:g} to {high:g} must lie within 0 to 1, and be from "
            f"{_NARROWEST:g} to {1 - _NARROWEST:g} wide."
        )
    check_uniforms(values)
    hits = np.flatnonzero((values >= low) & ((values < high) | (high == 1)))
    if hits.size < 2:
        raise DataError(
            f"A gap needs two values from {low:g} to {high:g}, and the numbers hold "
            f"{count(hits.size, 'such value')}. Widen the range, or take more numbers."
        )
    gaps, misses = np.diff(hits) - 1, 1 - (high - low)
    # Beyond this length, less than one gap is expected.
    lengths = np.arange(math.ceil(math.log(2 * gaps.size) / -math.log(misses)))
    running = gaps.size * (1 - misses ** (lengths + 1.0))
    ends, notes = pooled_ends(running, gaps.size, _LEAST_EXPECTED), []
    if not ends:
        ends = [int(np.abs(running - gaps.size / 2).argmin())]
        text = f"With only {count(gaps.size, 'gap')}, a cell expects under {_LEAST_EXPECTED}, so "
        notes.append(Note("rough", f"{text}the p-value is rough.", warning=True))
    observed = np.bincount(np.searchsorted(ends, gaps), minlength=len(ends) + 1).astype(float)
    expected = np.diff(running[ends], prepend=0, append=gaps.size)
    statistic, df = pearson(observed, expected), len(ends)
    edges, pvalue = np.array([-1, *ends, np.inf]), float(special.chdtrc(df, statistic))
    notes += uneven_note(values, np.unique([0, low, high, 1]))
    return GapResult(statistic, pvalue, df, edges, observed, expected, gaps), notes


def digit_gaps(values: Floats, width: int = 4) -> tuple[DigitGapResult, Notes]:
    from scipy import stats  # slow to import

    gaps, ends, observed, expected = digit_classes(values, as_whole("width", width, 1, _WIDEST))
    distance, notes = float(np.abs(observed - expected).max()), []
    if values.size < _FEWEST_DIGITS:
        text = (
            f"Under {_FEWEST_DIGITS} digits leave no room for long gaps, so the p-value is rough."
        )
        notes.append(Note("rough", text, warning=True))
    pvalue = float(stats.kstwo.sf(distance, gaps.size))
    return DigitGapResult(distance, pvalue, gaps, ends, observed, expected), notes


def digit_classes(values: Floats, width: int) -> tuple[np.ndarray, np.ndarray, Floats, Floats]:
    """Return the gaps as they close, the ends of the classes, and the two CDFs there."""
    digits = _digits(values)
    order = np.argsort(digits, kind="stable")
    repeats = np.diff(digits[order]) == 0
    gaps = (np.diff(order) - 1)[repeats][np.argsort(order[1:][repeats])]
    if not gaps.size:
        raise DataError("No digit appears twice, so there is no gap. Take more numbers.")
    counts = np.bincount(gaps // width)
    ends = width * np.arange(1, counts.size + 1) - 1
    return gaps, ends, np.cumsum(counts) / gaps.size, 1 - _MISSES_A_DIGIT ** (ends + 1.0)


def _digits(values: Floats) -> np.ndarray:
    if np.isin(values, range(10)).all():
        return values.astype(int)
    check_uniforms(values)
    return np.asarray(np.floor(10 * values + _FLOAT_NOISE).astype(int).clip(max=9))
