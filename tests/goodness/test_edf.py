import itertools
import math
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import variatelab as vl
from variatelab.goodness import anderson_darling, cramer_von_mises, kolmogorov_smirnov

TESTS = [kolmogorov_smirnov, anderson_darling, cramer_von_mises]


def test_the_textbook_example_with_a_tie():
    data = [0.01, 0.05, 0.07, 0.20, 0.20, 0.25, 0.30, 0.40]
    result = kolmogorov_smirnov(data, stats.expon(scale=0.185))
    got = [result.d_plus, result.d_minus, result.statistic, result.pvalue]
    assert_allclose(got, [0.115076, 0.285771, 0.285771, 0.449528], atol=1e-6)


def test_continuous_statistics_agree_with_scipy():
    data, law = np.random.default_rng(1).gamma(2, size=60).round(1) + 0.1, stats.gamma(2)
    z, rank = law.cdf(np.sort(data)), np.arange(1, 61)
    literal = -60 - np.mean((2 * rank - 1) * (np.log(z) + np.log(1 - z[::-1])))
    peer = stats.cramervonmises(data, law.cdf)
    ours = cramer_von_mises(data, law)

    assert_allclose(anderson_darling(data, law).statistic, literal)
    assert_allclose([ours.statistic, ours.pvalue], [peer.statistic, peer.pvalue])
    assert_allclose(kolmogorov_smirnov(data, law).pvalue, stats.kstest(data, law.cdf).pvalue)


@pytest.mark.parametrize("n", [8, 50])
def test_anderson_darling_pvalues_match_a_simulation(n):
    rows = np.sort(np.random.default_rng(1).random((40_000, n)))
    weights = 2 * np.arange(1, n + 1) - 1
    null = -n - (weights * (np.log(rows) + np.log1p(-rows[:, ::-1]))).mean(axis=1)
    for level in (0.9, 0.5, 0.05, 0.01):
        row = rows[np.argsort(-null)[int(level * 40_000)]]
        error = 4 * math.sqrt(level * (1 - level) / 40_000)
        assert_allclose(anderson_darling(row, stats.uniform()).pvalue, level, atol=error)


def test_anderson_darling_is_finite_in_far_tails_and_outside_the_support():
    far = anderson_darling([-0.5, 0.3, 50], stats.norm())
    assert_allclose(far.statistic, -stats.norm.logsf(50) / 3, rtol=0.01)
    assert 0 < far.pvalue < 1e-100
    assert math.isfinite(anderson_darling([0.2, 0.5, 7], stats.uniform()).statistic)


@pytest.mark.parametrize("test", TESTS)
def test_discrete_pvalues_match_a_full_enumeration(test):
    law, tolerance = stats.binom(2, 0.3), 1e-9 if test is kolmogorov_smirnov else 0.02
    samples = list(itertools.combinations_with_replacement(range(3), 5))
    chances = [
        stats.multinomial(5, law.pmf(range(3))).pmf(np.bincount(s, minlength=3)) for s in samples
    ]
    results = [test(sample, law) for sample in samples]
    distances = np.array([result.statistic for result in results])
    for result in results:
        exact = np.dot(chances, distances >= result.statistic - 1e-9)
        assert_allclose(result.pvalue, exact, atol=tolerance)


def test_discrete_statistics_are_the_integrals_that_define_them():
    data, law = np.array([0, 0, 1, 1, 1, 2, 4, 7]), stats.poisson(2)
    k = np.arange(-1, 25)
    levels, shares = law.cdf(k), (data <= k[:, None]).mean(axis=1)

    def integral(weight):
        def gap(u):
            return 8 * (np.interp(u, levels, shares) - u) ** 2 * weight(u)

        return integrate.quad(gap, 0, 1, points=levels[1:10])[0]

    assert_allclose(kolmogorov_smirnov(data, law).statistic, np.abs(shares - levels).max())
    assert_allclose(cramer_von_mises(data, law).statistic, integral(lambda u: 1))
    assert_allclose(anderson_darling(data, law).statistic, integral(lambda u: 1 / u / (1 - u)))


def test_kolmogorov_pvalue_with_a_mass_at_zero_matches_a_simulation():
    model = vl.fit([0, 0, 1.5, 2, 4, 7], "exponential", zeros=True)
    rows = np.sort(model.sample(20 * 20_000, rng=1).reshape(-1, 20))
    high, rank = model.cdf(rows), np.arange(1, 21)
    null = np.maximum(rank / 20 - high, high - model.pmf(rows) - (rank - 1) / 20).max(axis=1)
    for row, distance in zip(rows[:5], null[:5], strict=True):
        expected = np.mean(null >= distance - 1e-9)
        assert_allclose(kolmogorov_smirnov(row, model).pvalue, expected, atol=0.015)


@pytest.mark.parametrize("test", [*TESTS, vl.goodness.chi_square])
@pytest.mark.parametrize("law", [stats.poisson(4), stats.gamma(2)], ids=["discrete", "continuous"])
def test_a_cdf_is_all_that_a_model_needs(test, law):
    data = law.rvs(80, random_state=1)
    bare, full = test(data, SimpleNamespace(cdf=law.cdf)), test(data, law)
    assert_allclose([bare.statistic, bare.pvalue], [full.statistic, full.pvalue], rtol=1e-6)


@pytest.mark.parametrize("test", TESTS)
def test_coarse_rounding_and_a_model_with_no_cdf_are_named(test):
    data = np.random.default_rng(1).normal(10, 2, 200).round()
    with pytest.warns(vl.DataWarning, match="too low"):
        test(data, stats.norm(10, 2))
    with pytest.raises(ValueError, match="needs a cdf"):
        test(data, "norm")


@pytest.mark.parametrize("test", TESTS)
def test_a_model_of_the_same_data_never_gets_a_pvalue_without_a_word(test):
    data, other = np.random.default_rng(1).gamma(3, size=(2, 50))
    with pytest.warns(vl.DataWarning, match="family_test"):
        test(data, vl.fit(data, "gamma"))
    with pytest.warns(vl.DataWarning, match="no p-value"):
        assert math.isnan(test(data, vl.fit(data, "kde")).pvalue)
    assert 0 < test(other, vl.fit(data, "kde")).pvalue <= 1
