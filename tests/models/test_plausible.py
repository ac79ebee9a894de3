"""Plausible models spread as widely as samples of that size do."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy import stats

import variatelab as vl
from tests.exporting.cases import TIMES, WAITS
from tests.fitting import logs
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.fitting.univariate.methods import METHODS
from variatelab.models.storage.model_file import to_bytes

pytestmark = pytest.mark.filterwarnings("ignore::variatelab.DataWarning")
UNUSUAL = {
    "lomax": np.random.default_rng(1).pareto(5, 150),
    "binomial": np.random.default_rng(1).binomial(12, 0.5, 150),
    "shifted_gamma": 50 + np.random.default_rng(1).gamma(3, 2, 150),
    "shifted_lognormal": 50 + np.random.default_rng(1).lognormal(1, 0.5, 150),
    "beta": np.random.default_rng(1).beta(2, 3, 150),
}
PAIRS = pd.DataFrame({"a": TIMES, "b": TIMES + WAITS[:120] + 1})


@pytest.mark.parametrize("size", [30, 150])
def test_central_intervals_cover_the_truth(size):
    truth, rng, covered = stats.gamma(3, scale=2), np.random.default_rng(size), []
    for _ in range(60):
        variants = vl.fit(truth.rvs(size, random_state=rng)).plausible(60, rng=rng)
        low, high = np.quantile([[x.mean(), x.ppf(0.95)] for x in variants], [0.05, 0.95], axis=0)
        covered.append((low < [6, truth.ppf(0.95)]) & (high > [6, truth.ppf(0.95)]))
    assert (np.mean(covered, axis=0) >= 0.78).all() and np.mean(covered) <= 0.98


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_variants_whose_means_spread_by_the_standard_error(method):
    values = UNUSUAL.get(method, np.random.default_rng(1).gamma(9, 2, 150))
    try:
        model = vl.fit(values, method)
    except vl.DataError:
        model = vl.fit(values.round(), method, lower=0)
    means = [each.mean() for each in model.plausible(40, rng=1)]
    assert np.std(means) == pytest.approx(model.std() / 150**0.5, rel=0.45)


def test_an_exponential_mean_scatters_as_the_mean_of_so_many_exponentials():
    values = np.random.default_rng(1).exponential(5, 12)
    means = [each.mean() for each in vl.fit(values, "exponential").plausible(600, rng=1)]
    assert (
        stats.kstest(np.array(means) / values.mean(), stats.gamma(12, scale=1 / 12).cdf).pvalue
        > 0.01
    )


def test_a_smooth_fits_percentile_scatters_as_that_of_new_fits_does():
    truth, rng = stats.gamma(3, scale=2), np.random.default_rng(2)
    fits = [vl.fit(truth.rvs(150, random_state=rng)) for _ in range(150)]
    claimed = [np.std([x.ppf(0.75) for x in fit.plausible(50, rng=rng)]) for fit in fits[:40]]
    assert np.mean(claimed) == pytest.approx(np.std([fit.ppf(0.75) for fit in fits]), rel=0.12)


@pytest.mark.parametrize("low", [np.zeros(100), np.random.default_rng(1).normal(3, 0.2, 100)])
def test_the_share_of_a_mass_or_a_lone_peak_is_as_sure_as_a_binomial_one(low):
    model = vl.fit(np.append(low, np.random.default_rng(2).normal(20, 1, 100)))
    shares = [each.cdf(10) for each in model.plausible(1500, rng=1)]
    assert np.std(shares) == pytest.approx((0.5 * 0.5 / 200) ** 0.5, rel=0.06)


def test_the_share_of_a_tables_classes_is_as_sure_as_a_binomial_one():
    model = vl.load(to_bytes(vl.fit(["0-5", "5-10", "10-15", "15-20"], counts=[30, 70, 70, 30])))
    shares = [each.cdf(10) for each in model.plausible(1500, rng=1)]
    assert np.std(shares) == pytest.approx((0.5 * 0.5 / 200) ** 0.5, rel=0.06)


def test_four_times_the_data_halve_the_spread():
    model = vl.fit(TIMES)
    now, more = (
        np.std([x.mean() for x in model.plausible(300, rng=1, size=n)]) for n in (None, 480)
    )
    assert more / now == pytest.approx(0.5, abs=0.08)


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_with_unfinished_values_a_share_is_as_sure_as_greenwoods_formula_says():
    lives, limits = np.random.default_rng(1).exponential(10, (2, 300))
    seen, is_cut = np.minimum(lives, limits), lives > limits
    curve = stats.ecdf(stats.CensoredData.right_censored(seen, is_cut)).cdf
    low, high = (end.evaluate(12) for end in curve.confidence_interval(0.6827))
    shares = [each.cdf(12) for each in vl.fit(seen, censored=is_cut).plausible(300, rng=1)]
    assert np.std(shares) == pytest.approx((high - low) / 2, rel=0.2)


def test_a_streaky_series_says_less_than_independent_values():
    shocks = np.random.default_rng(1).normal(size=800)
    values = 50 + pd.Series(shocks).ewm(alpha=0.2, adjust=False).mean().to_numpy()
    means = [each.marginal.mean() for each in vl.fit_series(values).plausible(100, rng=1)]
    assert np.std(means) == pytest.approx(800**-0.5, rel=0.35)


def test_the_volume_of_arrivals_is_as_sure_as_a_count():
    log = logs.theatre()
    variants = vl.fit_arrivals(log["arrived"]).plausible(100, rng=1)
    volumes = [each.schedule().to_numpy().sum() for each in variants]
    assert np.std(np.log(volumes)) == pytest.approx(len(log) ** -0.5, rel=0.35)


@pytest.mark.parametrize("method", JOINT_METHODS)
def test_joint_variants_spread_by_the_standard_error(method):
    variants = vl.fit_joint(PAIRS, method).plausible(20, rng=1)
    means = [each.sample(3000, rng=1)["a"].mean() for each in variants]
    assert np.std(means) == pytest.approx(TIMES.std() / 120**0.5, rel=0.5)


@pytest.mark.parametrize("make", [lambda: vl.fit(TIMES), logs.theatre_inputs])
def test_variants_are_seeded_and_can_be_saved_and_come_from_a_saved_model(make):
    first, second = (each.plausible(2, rng=1)[1] for each in (make(), vl.load(to_bytes(make()))))
    assert_array_equal(vl.load(to_bytes(first)).sample(50, rng=1), second.sample(50, rng=1))


def test_a_model_without_observations_asks_for_their_number():
    model = vl.from_density("exp(-x)", lower=0)
    with pytest.raises(ValueError, match="as size"):
        model.plausible(5)
    means = [each.mean() for each in model.plausible(200, rng=1, size=100)]
    assert np.std(means) == pytest.approx(0.1, rel=0.25)
