"""The poker test on three digits."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from variatelab.base.notes import Note
from variatelab.base.validation import Floats, observations
from variatelab.goodness.pearson import pearson
from variatelab.goodness.results import ChiSquareResult
from variatelab.randomness.inputs import Notes, check_uniforms, decimals_note, warn

HANDS = {"All different": 0.72, "One pair": 0.27, "All equal": 0.01}


@dataclass(frozen=True, eq=False)
class PokerResult(ChiSquareResult):
    """With the counts of all different, one pair and all equal.

    `digits` holds each value's three digits as a number, and `hands` its hand: 0, 1 or 2.
    """

    digits: np.ndarray = field(repr=False)
    hands: np.ndarray = field(repr=False)


def poker_test(values: ArrayLike) -> PokerResult:
    """Test how often digits repeat in numbers from 0 to 1, each rounded to three decimals.

    1.000 counts as 000. Under 300 values give a warning, as a hand then expects under 3.

    Examples
    --------
    >>> poker_test(np.arange(1000) / 1000).observed.tolist()
    [720.0, 270.0, 10.0]
    """
    result, notes = poker(observations(values, constant=True))
    warn(notes)
    return result


def poker(values: Floats) -> tuple[PokerResult, Notes]:
    check_uniforms(values)
    # Halves go up, as by hand, though a float such as 0.1235 is a little under its half.
    digits = np.floor(values * 1000 + (0.5 + 1e-9)).astype(int) % 1000
    first, second, third = digits // 100, digits // 10 % 10, digits % 10
    hands = np.sum([first == second, first == third, second == third], axis=0).clip(max=2)
    observed = np.bincount(hands, minlength=3).astype(float)
    expected = values.size * np.array(list(HANDS.values()))
    statistic = pearson(observed, expected)
    # Two random digits and a 0 give each hand just the chance that three random digits do.
    unseen = "the third digit is always 0, and counting hands cannot judge them"
    notes = decimals_note(values, 2, unseen, fewest=1)
    if expected[-1] < 3:
        text = f"The expected count of three equal digits is {expected[-1]:.3g}, so the p-value is"
        text += " rough. The test is meant for 300 values or more."
        notes.append(Note("rough", text, warning=True))
    pvalue, edges = float(special.chdtrc(2, statistic)), np.arange(-1.0, 3)
    return PokerResult(statistic, pvalue, 2, edges, observed, expected, digits, hands), notes
