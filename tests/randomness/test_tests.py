import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from variatelab.randomness import lcg, poker_test, rejection_rates, runs_test, uniformity_test
from variatelab.randomness.battery import CHECKS, Options, judge, judge_all, rates_of
from variatelab.teaching.lessons.generators import creeping

TEXTBOOK = lcg(1000, seed=27, a=17, c=43, m=87653)


def test_the_textbooks_runs():
    result = runs_test(TEXTBOOK[:20])
    assert (result.signs, result.runs, result.expected) == ("++-+--+-+-++--++---", 12, 13)
    got = result.deviation, result.statistic, result.pvalue
    assert_allclose(got, [1.798147, -0.556128, 0.578123], atol=1e-6)
    result = runs_test(TEXTBOOK)
    assert_allclose(
        [result.runs, result.statistic, result.pvalue], [629, -2.80254, 0.00507], atol=5e-6
    )


def test_the_runs_mean_and_deviation_are_those_of_all_orders():
    results = [
        CHECKS["runs"].run(np.array(o, float), Options())[0]
        for o in itertools.permutations(range(6))
    ]
    counts = [result.runs for result in results]
    assert_allclose([np.mean(counts), np.std(counts)], [results[0].expected, results[0].deviation])


def test_equal_neighbours_count_once_and_a_short_sequence_warns():
    with pytest.warns(vl.DataWarning, match="Left out 1 value equal to the one before, so n is 20"):
        assert runs_test(np.insert(TEXTBOOK[:20], 3, TEXTBOOK[3])) == runs_test(TEXTBOOK[:20])
    with pytest.warns(vl.DataWarning, match="meant for 20"):
        assert runs_test([1, 3, 2, 9]).runs == 3
    with pytest.raises(vl.DataError, match="three values"):
        runs_test([1, 1, 2])


def test_the_textbooks_poker_hands_warn_and_do_not_refuse():
    with pytest.warns(vl.DataWarning, match="equal digits is 0.2,"):
        result = poker_test(TEXTBOOK[:20])
    assert (np.flatnonzero(result.hands) + 1).tolist() == [1, 3, 4, 8, 9, 12, 15]
    assert_allclose([result.observed, result.expected], [[13, 7, 0], [14.4, 5.4, 0.2]])
    assert_allclose(result.terms, [0.136111, 0.474074, 0.2], atol=1e-6)
    assert_allclose([result.statistic, result.pvalue], [0.810185, 0.666915], atol=1e-6)
    assert judge("poker", TEXTBOOK[:20], Options(), 0.05).critical == pytest.approx(5.991465)


def test_poker_rounds_halves_up_and_takes_one_as_three_zeros():
    halves = (np.arange(1000) + 0.5) / 1000
    assert poker_test(halves).digits.tolist() == [*range(1, 1000), 0]


def test_poker_warns_of_two_decimals_and_refuses_other_ranges():
    with pytest.warns(vl.DataWarning, match="third digit is always 0"):
        poker_test(TEXTBOOK.round(2))
    for test in (poker_test, uniformity_test):
        with pytest.raises(vl.DataError, match="1 value is outside, such as 7"):
            test([0.5, 7, 0.1])


def test_the_tests_of_uniformity_are_scipys():
    peer = stats.chisquare(np.bincount((TEXTBOOK * 8).astype(int)))
    ours = uniformity_test(TEXTBOOK, cells=8)
    assert_allclose([ours.statistic, ours.pvalue], [peer.statistic, peer.pvalue])
    peer, ours = stats.kstest(TEXTBOOK, "uniform"), uniformity_test(TEXTBOOK, "kolmogorov_smirnov")
    assert_allclose([ours.statistic, ours.pvalue], [peer.statistic, peer.pvalue])


def test_a_value_on_an_edge_counts_in_the_cell_above():
    with pytest.warns(vl.DataWarning, match="expects only 1,"):
        assert uniformity_test(np.arange(100) / 100, cells=100).statistic == 0


def test_creeping_numbers_are_uniform_and_fail_the_runs_test():
    assert stats.kstest([creeping(5, seed)[-1] for seed in range(2000)], "uniform").pvalue > 1e-4
    found = judge_all(creeping(300, 42), Options(), 0.05)
    assert found["runs"].result.pvalue < 1e-10
    assert not any(found[name].rejected for name in ("poker", "chi_square", "kolmogorov_smirnov"))


def test_a_good_generator_is_rejected_at_about_the_level():
    rates = rejection_rates(600, level=0.1, streams=2000, rng=1)
    assert 0.25 < rates.pop("any") < 1 - 0.9**4 + 0.03
    assert_allclose(list(rates.values()), 0.1, atol=0.025)


def test_the_further_tests_keep_their_level_and_that_of_digit_gaps_stays_below_it():
    names = "above_below", "autocorrelation", "gap", "digit_gap"
    rates = rates_of(names, 400, Options(lag=2, low=0.3, high=0.6), 0.1, 1500, 1)
    assert_allclose([rates[name] for name in names[:3]], 0.1, atol=0.03)
    assert rates["digit_gap"] < 0.05


def test_no_verdict_rests_on_rounding():
    u = np.random.default_rng(1).random(1000)

    def withheld(values, **options):
        outcomes = judge_all(values, Options(**options), 0.05)
        return {name for name, each in outcomes.items() if "decimals" in each.withheld}

    assert withheld(u) == withheld(u.round(3)) == set()
    assert withheld(u[:40].round(2)) == withheld(np.array([0.12, 0.57, 0.34])) == {"poker"}
    tenths = np.floor(10 * u) / 10
    assert withheld(tenths, cells=20, high=0.25) >= {"chi_square", "gap", "autocorrelation"}
    assert withheld(tenths) & {"chi_square", "gap", "kolmogorov_smirnov"} == {"kolmogorov_smirnov"}
    assert judge("kolmogorov_smirnov", (u**3).round(2), Options(), 0.05).withheld == ""
