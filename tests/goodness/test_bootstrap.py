import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from variatelab.goodness import family_test
from variatelab.laws.univariate.families.table import FAMILIES


def test_estimation_is_accounted_for():
    skewed = np.array([0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.4, 2, 2.9, 4.5, 12])
    short = [0.01, 0.05, 0.07, 0.20, 0.201, 0.25, 0.30, 0.399]
    settings = {"statistic": "kolmogorov_smirnov", "replicates": 4999, "rng": 1}
    assert stats.kstest(skewed, stats.norm(skewed.mean(), skewed.std()).cdf).pvalue > 0.25
    assert_allclose(family_test(skewed, "normal", **settings).pvalue, 0.016, atol=0.006)
    assert_allclose(family_test(short, "exponential", **settings).pvalue, 0.219, atol=0.025)


def positive(values):
    return values[values > 0]


@pytest.mark.parametrize(
    ("family", "statistic", "draw"),
    [
        ("gamma", "anderson_darling", lambda r: r.gamma(3, size=40)),
        ("normal", "chi_square", lambda r: r.normal(size=60)),
        ("poisson", "cramer_von_mises", lambda r: r.poisson(3, 40)),
        ("normal", "anderson_darling", lambda r: r.normal(10, 2, 200).round()),
        ("normal", "kolmogorov_smirnov", lambda r: r.normal(10, 2, 200).round()),
        ("gamma", "anderson_darling", lambda r: (r.gamma(6, 3, 500).round() / 60).round(2)),
        ("erlang", "anderson_darling", lambda r: positive(r.exponential(2, 100).round())),
        ("gamma", "anderson_darling", lambda r: positive(r.exponential(3, 300).round())),
    ],
)
def test_pvalues_are_uniform_for_the_true_family(family, statistic, draw):
    rng = np.random.default_rng(1)
    pvalues = [
        family_test(draw(rng), family, statistic=statistic, replicates=39, rng=rng).pvalue
        for _ in range(120)
    ]
    quarters = np.histogram(np.array(pvalues) - 1e-9, np.linspace(0, 1, 5))[0]
    assert stats.chisquare(quarters).pvalue > 1e-4


def test_rounding_does_not_hide_a_wrong_family():
    data = np.random.default_rng(1).gamma(4, size=200).round()
    assert family_test(data, "normal", rng=1).pvalue < 0.01


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("rounded", [False, True])
def test_every_family_accepts_data_from_its_own_fit(family, rounded):
    rng = np.random.default_rng(3)
    seeds = {"lomax": 30 * rng.pareto(3, 300), "binomial": rng.binomial(9, 0.5, 300)}
    seed = seeds.get(family, rng.negative_binomial(2, 0.05, 300) + 1 + 500 * ("shifted" in family))
    data = vl.fit(seed, family, lower=-np.inf).sample(200, rng=rng)
    data = data.round() if rounded else data
    data = positive(data) if FAMILIES[family].domain == "positive" else data
    assert family_test(data, family, replicates=39, rng=1).pvalue > 1 / 40


def test_a_family_that_cannot_apply_is_refused():
    with pytest.raises(vl.DataError, match="2 zeros"):
        family_test([0, 0, 1.5, 2, 4, 7], "gamma")
