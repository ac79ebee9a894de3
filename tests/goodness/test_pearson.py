import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from variatelab.goodness import chi_square

# Zircon grains per unit area (Griffiths 1960).
ZIRCON = np.repeat(
    [0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 16, 19, 20, 21, 26],
    [227, 66, 18, 13, 10, 3, 5, 3, 2, 1, 4, 1, 1, 1, 1, 1, 1, 1, 1],
)


@pytest.mark.parametrize(
    ("minimum", "observed", "statistic", "pvalue"),
    [
        (3, [227, 66, 18, 13, 10, 26], 393.309397, 7.759912e-84),
        (5, [227, 66, 18, 13, 36], 287.02458, 6.3945e-62),
    ],
)
def test_the_published_poisson_example(minimum, observed, statistic, pvalue):
    result = chi_square(ZIRCON, vl.fit(ZIRCON, "poisson"), minimum=minimum)
    assert result.observed.tolist() == observed
    assert result.df == len(observed) - 2
    assert_allclose([result.statistic, result.pvalue], [statistic, pvalue], rtol=1e-4)


def test_equal_probability_cells_agree_with_scipy():
    data = np.random.default_rng(1).normal(size=200)
    counts = np.histogram(stats.norm.cdf(data), np.linspace(0, 1, 11))[0]
    result, peer = (
        chi_square(data, stats.norm(), cells=10, estimated=2),
        stats.chisquare(counts, ddof=2),
    )
    assert_allclose([result.statistic, result.pvalue], [peer.statistic, peer.pvalue])


def test_equal_width_cells_are_pooled_and_take_the_whole_tails():
    data = np.random.default_rng(1).exponential(size=200)
    result = chi_square(data, stats.expon(), cells=12, spacing="equal_width")
    assert result.expected.min() >= 5 and result.expected.size < 12
    assert_allclose(result.expected, 200 * np.diff(stats.expon.cdf(result.edges)))
    assert_allclose(np.diff(result.edges[1:4]), np.ptp(data) / 12)


def test_rounding_does_not_reject_the_true_law():
    rows = np.random.default_rng(1).normal(10, 2, (200, 300)).round()
    rejected = sum(chi_square(row, stats.norm(10, 2)).pvalue < 0.05 for row in rows)
    assert stats.binomtest(rejected, 200, 0.05).pvalue > 1e-4


def test_too_few_cells_are_refused():
    with pytest.raises(vl.DataError, match="leaves 1 cell, and the test needs 2"):
        chi_square([0.1, 0.5, 0.7], stats.uniform())


def test_other_data_with_the_same_range_and_sum_are_not_taken_for_the_fitted_ones():
    fitted, other = np.repeat([0, 1, 2, 3], [20, 30, 30, 20]), np.repeat([0, 1, 2, 3], 25)
    result = vl.goodness.chi_square(other, vl.fit(fitted, "resample", integer=True))
    assert result.pvalue == pytest.approx(stats.chisquare([25] * 4, [20, 30, 30, 20]).pvalue)


def test_a_table_of_counts_is_tested_as_scipy_does_and_pooled_from_the_left():
    for chances in (None, np.array([9, 3, 3, 1]) / 16):
        ours = vl.goodness.chi_square_of_counts([315, 108, 101, 32], chances, estimated=1)
        peer = stats.chisquare([315, 108, 101, 32], None if chances is None else 556 * chances, 1)
        assert (ours.statistic, ours.pvalue) == pytest.approx(tuple(peer))
    pooled = vl.goodness.chi_square_of_counts([1, 6, 30, 9, 4], [0.04, 0.1, 0.6, 0.2, 0.06])
    assert (pooled.edges.tolist(), pooled.observed.tolist()) == ([0, 2, 3, 5], [7, 30, 13])
    assert pooled.expected == pytest.approx([7, 30, 13])


@pytest.mark.parametrize(
    ("counts", "chances", "said"),
    [
        ([10, 2.5], None, "whole numbers"),
        ([0, 0], None, "not all 0"),
        ([10, 20], [1], "2 cells and 1 probability"),
        ([10, 20], [0.5, 0.6], "sum to 1.1"),
        ([10, 20], [1.5, -0.5], "cannot be -0.5"),
        ([10, 20, 1], [0.5, 0.5, 0], "Cell 3 has a probability of 0"),
    ],
)
def test_a_table_that_cannot_be_tested_is_refused(counts, chances, said):
    with pytest.raises(ValueError, match=said):
        vl.goodness.chi_square_of_counts(counts, chances)
