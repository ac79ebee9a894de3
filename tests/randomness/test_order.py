"""Runs above and below, autocorrelation and gaps, against enumeration and literal versions."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from variatelab.randomness import (
    autocorrelation_test,
    digit_gap_test,
    gap_test,
    runs_above_below_test,
)

pytestmark = pytest.mark.filterwarnings("ignore::variatelab.DataWarning")
U = np.random.default_rng(3).random(500)


@pytest.mark.parametrize(("above", "below"), [(1, 4), (3, 6), (5, 5), (7, 2)])
def test_runs_above_and_below_have_the_moments_of_all_arrangements(above, below):
    counts = []
    for places in itertools.combinations(range(above + below), above):
        tosses = np.isin(range(above + below), places).astype(float)
        result = runs_above_below_test(tosses)
        counts.append(len(list(itertools.groupby(tosses))))
        assert (result.runs, result.above, result.below) == (counts[-1], above, below)
    assert_allclose([result.expected, result.deviation], [np.mean(counts), np.std(counts)])
    z = (counts[-1] - np.mean(counts)) / np.std(counts)
    assert_allclose([result.statistic, result.pvalue], [z, 2 * stats.norm.sf(abs(z))])


def test_the_cut_is_the_median_the_mean_or_a_number_and_values_on_it_are_left_out():
    values = [1, 9, 2, 3, 20]
    signs = [runs_above_below_test(values, about).signs for about in ("median", "mean", 1.5)]
    assert signs == ["-+-0+", "-+--+", "-++++"]
    assert runs_above_below_test([0.1, 0.2, 0.3] * 2, "mean").signs == "-0+-0+"
    with pytest.warns(vl.DataWarning, match="Left out 1 value equal to 3, so n is 4"):
        assert runs_above_below_test(values).runs == 4


def test_the_mean_product_has_the_moments_of_exact_integration():
    """Two Gauss points a variable integrate the estimate and its square exactly."""
    nodes = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
    for size in (2, 3, 7):
        results = [autocorrelation_test(u) for u in itertools.product(nodes, repeat=size)]
        estimates = [result.estimate for result in results]
        assert_allclose(
            [np.mean(estimates), np.std(estimates)], [0, results[0].deviation], atol=1e-12
        )


def test_autocorrelation_takes_every_fifth_from_the_third():
    values = U[:30].copy()
    values[[2, 7, 12, 17, 22, 27]] = 0.23, 0.28, 0.33, 0.27, 0.05, 0.36
    result = autocorrelation_test(values, lag=5, start=3)
    products = 0.23 * 0.28 + 0.28 * 0.33 + 0.33 * 0.27 + 0.27 * 0.05 + 0.05 * 0.36
    z = (products / 5 - 0.25) / (np.sqrt(13 * 4 + 7) / 60)
    assert_allclose([result.statistic, result.pvalue], [z, 2 * stats.norm.cdf(z)])


@pytest.mark.parametrize(("low", "high"), [(0, 0.5), (0.3, 0.4), (0.1, 1), (0.98, 1)])
def test_gaps_are_counted_as_by_hand_and_tested_against_scipys_geometric(low, high):
    text = "".join("x" if low <= u < high else "." for u in U)
    lengths = np.array([len(gap) for gap in text.split("x")[1:-1]])
    result = gap_test(U, low=low, high=high)
    observed = [np.sum((a < lengths) & (lengths <= b)) for a, b in itertools.pairwise(result.edges)]
    expected = lengths.size * np.diff(stats.geom(high - low, loc=-1).cdf(result.edges))
    assert result.gaps.tolist() == lengths.tolist()
    assert_allclose([result.statistic, result.pvalue], stats.chisquare(observed, expected))
    assert expected.min() >= 5 or expected.size == 2


def test_digit_gaps_are_counted_as_by_hand_from_digits_or_first_decimals():
    digits, last, lengths = [int(f"{u:.12f}"[2]) for u in U], {}, []
    for place, digit in enumerate(digits):
        if digit in last:
            lengths.append(place - last[digit] - 1)
        last[digit] = place
    law = stats.geom(0.1, loc=-1)
    distance = max(abs(np.mean(np.less_equal(lengths, k)) - law.cdf(k)) for k in range(3, 500, 4))
    for values in (U, digits, np.divide(digits, 10)):
        result = digit_gap_test(values)
        assert result.gaps.tolist() == lengths
        assert_allclose(
            [result.statistic, result.pvalue], [distance, stats.kstwo.sf(distance, 490)]
        )


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: runs_above_below_test(U, 2), "0 above and 500 below"),
        (lambda: runs_above_below_test(U, "mode"), "about must be"),
        (lambda: autocorrelation_test(U, lag=500), "need 501 values"),
        (lambda: autocorrelation_test(U, start=0), "start"),
        (lambda: autocorrelation_test(10 * U), "from 0 to 1"),
        (lambda: gap_test(U, low=0.6), "from 0.6 to 0.5 must lie"),
        (lambda: gap_test(U, high=1), "0.999 wide"),
        (lambda: gap_test([0.1, 0.7, 0.9]), "1 such value"),
        (lambda: digit_gap_test([1, 2, 3]), "No digit appears twice"),
        (lambda: digit_gap_test([1, 12, 1]), "from 0 to 1"),
    ],
)
def test_what_cannot_be_tested_is_named(call, said):
    with pytest.raises(ValueError, match=said):
        call()
