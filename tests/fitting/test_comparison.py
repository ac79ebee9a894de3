import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import stats

import variatelab as vl
from variatelab.fitting.comparing.testing import LEVEL, family_pvalue
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.posing import problem_of

GAMMA = np.random.default_rng(2).gamma(3, 2, 400)


@pytest.fixture(scope="module")
def table():
    return vl.compare(GAMMA)


def test_every_method_has_a_row_and_a_score_or_a_reason(table):
    fitted = table["score"].notna()
    assert sorted(table["method"]) == sorted(METHODS)
    assert table["score"][fitted].is_monotonic_increasing and fitted.is_monotonic_decreasing
    assert ((table["reason"] == "") == fitted).all()


def test_the_true_family_ties_with_the_best_and_poor_methods_do_not(table):
    tied = table.set_index("method")["tied"]
    assert tied[["auto", "gamma"]].all()
    assert not tied[["resample", "elk", "exponential", "uniform"]].any()
    assert table.attrs["simplest"] in ("gamma", "erlang")
    assert "simplest formula" in table.attrs["verdict"]


def test_figures_are_those_of_the_bounded_model(table):
    row = table.set_index("method").loc["normal"]
    plain = stats.norm(GAMMA.mean(), GAMMA.std())
    cut = stats.truncnorm(-GAMMA.mean() / GAMMA.std(), math.inf, *plain.args)
    rate = 0.8 / GAMMA.mean()
    wait = cut.moment(2) / (1 - rate * cut.mean()) / (np.mean(GAMMA**2) / 0.2)

    assert_allclose(
        row[["mean", "sd", "q99", "impossible", "wait", "ks"]].astype(float),
        [cut.mean(), cut.std(), cut.ppf(0.99), plain.cdf(0), wait, stats.kstest(GAMMA, cut.cdf)[0]],
    )


def test_the_result_does_not_depend_on_the_order_of_the_rows():
    methods = ["elk", "kde", "gamma"]
    assert_frame_equal(vl.compare(GAMMA, methods), vl.compare(GAMMA[::-1], methods))


def test_pvalues_come_on_request_and_only_for_families(table):
    assert table["pvalue"].isna().all()
    pvalues = vl.compare(GAMMA, ["kde", "gamma", "normal"], pvalues=True).set_index("method")[
        "pvalue"
    ]
    assert math.isnan(pvalues["kde"])
    assert pvalues["normal"] < 0.01 < 0.05 < pvalues["gamma"]


@pytest.mark.parametrize("example", ["geyser", "danish_claims", "service_times"])
def test_it_can_say_that_no_standard_family_fits(example):
    table = vl.compare(vl.example(example).values())
    assert "No standard family fits" in table.attrs["verdict"]
    assert table.set_index("method")["tied"]["auto"]


def test_twelve_values_cannot_tell_methods_apart():
    table = vl.compare(vl.example("aircondit_failures").values())
    assert "cannot be told apart" in table.attrs["verdict"]
    assert table.attrs["simplest"] == "exponential"


def test_zeros_get_their_own_mass_so_positive_families_compete():
    table = vl.compare(np.r_[np.zeros(200), GAMMA], ["gamma", "kde"]).set_index("method")
    assert table["tied"].to_dict() == {"gamma": True, "kde": False}


@pytest.mark.parametrize("step", [1, 0.1])
def test_rounded_exponential_times_with_zeros_get_the_exponential(step):
    times = step * np.random.default_rng(0).exponential(5, 3000).round()
    assert vl.compare(times, ["auto", "exponential", "gamma"]).attrs["simplest"] == "exponential"
    assert_allclose(
        vl.fit(times, "exponential", zeros=True).parameters["mean"], 5 * step, rtol=0.05
    )


def test_a_formula_for_rounded_data_with_zeros_is_whole_as_written():
    rng = np.random.default_rng(0)
    assert (
        "kept above 0.5" in vl.fit(rng.exponential(5, 500).round(), "gamma", zeros=True).description
    )
    rain = np.r_[np.zeros(600), (rng.gamma(0.02, 50, 1000)).round()]
    assert vl.fit(rain, "gamma", zeros=True).parameters["shape"] > 0.1


def test_a_true_heavy_tailed_family_is_named_with_its_other_spread():
    table = vl.compare(np.random.default_rng(4).lognormal(0, 1.5, 300), ["auto", "lognormal"])
    assert table.attrs["simplest"] == "lognormal"
    assert "which a queue would feel" in table.attrs["verdict"]


def test_counts_are_compared_as_counts():
    table = vl.compare(np.random.default_rng(1).poisson(3, 300))
    assert table.attrs["simplest"] == "poisson"


def test_the_family_that_is_named_is_not_one_that_the_table_rejects():
    counts = np.random.default_rng(5).negative_binomial(2, 0.35, 110)
    table = vl.compare(counts, ["geometric", "negative_binomial"], pvalues=True)
    assert table.set_index("method")["pvalue"][table.attrs["simplest"]] > 0.05


def test_rounding_gives_no_advantage_to_repeating_the_data():
    scores = vl.compare(GAMMA.round(1), ["gamma", "resample", "elk"], integer=False)
    assert scores["method"][0] == "gamma"


@pytest.mark.parametrize("data", [[1.5, 2], [5] * 8 + [2, 9], [0, 0, 0, 4], [1, 1, 2, 3, 1e20]])
def test_tiny_and_degenerate_samples_get_a_table(data):
    assert vl.compare(data).set_index("method")["score"][["auto", "elk", "kde"]].notna().all()


def test_a_family_that_ties_but_fails_its_test_is_said_to():
    table = vl.compare(vl.example("service_times").values())
    assert table.set_index("method")["tied"]["triangular"]
    assert (
        "Triangular scores well, but a test of fit finds the shape wrong" in table.attrs["verdict"]
    )


def test_a_family_that_passes_its_test_is_not_said_to_misfit():
    rng = np.random.default_rng(44)
    table = vl.compare(rng.beta(5, 4, 300) + rng.random(300), pvalues=True)
    triangular = table.set_index("method").loc["triangular"]
    assert triangular["pvalue"] > 0.05 and not triangular["tied"]
    assert "passes a test of fit, but predicts less well: Triangular" in table.attrs["verdict"]
    assert "No standard family" not in table.attrs["verdict"] and table.attrs["simplest"] is None


def test_a_test_that_cannot_be_done_rejects_nothing():
    said = vl.compare(["0-5", "5-10", "10-20"], counts=[8, 30, 12]).attrs["verdict"]
    assert "allow no test of fit" in said and "wrong" not in said and "No standard" not in said


@pytest.mark.parametrize("decimals", [1, 15])
@pytest.mark.parametrize("name", ["gamma", "weibull", "lognormal", "normal", "exponential"])
def test_a_test_that_may_stop_early_has_the_verdict_of_the_full_one(name, decimals):
    problem = problem_of(np.random.default_rng(6).gamma(6, size=150).round(decimals))
    full, early = family_pvalue(name, problem), family_pvalue(name, problem, stop_above=LEVEL)
    assert LEVEL < early <= full if full > LEVEL else early == full
