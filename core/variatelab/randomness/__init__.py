"""Uniform numbers, tests of them, and the classroom ways to turn them into variates.

These are for teaching and checking. To simulate, use a numpy `Generator`.
"""

from variatelab.randomness.above_below import AboveBelowResult, runs_above_below_test
from variatelab.randomness.autocorrelation import AutocorrelationResult, autocorrelation_test
from variatelab.randomness.battery import rejection_rates
from variatelab.randomness.congruential import LinearCongruential, lcg
from variatelab.randomness.gaps import DigitGapResult, GapResult, digit_gap_test, gap_test
from variatelab.randomness.inverse import DiscreteTable, normal_by_table
from variatelab.randomness.normals import box_muller, correlated_normals, polar, sum_of_twelve
from variatelab.randomness.poker import PokerResult, poker_test
from variatelab.randomness.runs import RunsResult, runs_test
from variatelab.randomness.uniformity import uniformity_test
from variatelab.randomness.von_neumann import VonNeumannResult, von_neumann_test

__all__ = [
    "AboveBelowResult",
    "AutocorrelationResult",
    "DigitGapResult",
    "DiscreteTable",
    "GapResult",
    "LinearCongruential",
    "PokerResult",
    "RunsResult",
    "VonNeumannResult",
    "autocorrelation_test",
    "box_muller",
    "correlated_normals",
    "digit_gap_test",
    "gap_test",
    "lcg",
    "normal_by_table",
    "poker_test",
    "polar",
    "rejection_rates",
    "runs_above_below_test",
    "runs_test",
    "sum_of_twelve",
    "uniformity_test",
    "von_neumann_test",
]
