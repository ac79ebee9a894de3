import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import variatelab as vl
from variatelab.data.examples import EXAMPLES

LEVELS = [0.01, 0.2, 0.5, 0.9, 0.99]
rng = np.random.default_rng(8)
HARD = {
    "six values": [1.1, 1.3, 2, 2.4, 9, 30],
    "eight ties": [5] * 8 + [2, 9],
    "one huge value": np.r_[rng.gamma(2, size=200), 1e9],
    "counts beside a huge value": np.r_[rng.poisson(3, 100), 1e6],
    "a timeout": np.minimum(rng.gamma(2, size=300), 3),
    "twenty orders of magnitude": rng.lognormal(0, 6, 300),
    **{name: vl.example(name).values() for name in EXAMPLES},
}


@pytest.mark.parametrize("name", HARD)
def test_mean_spread_and_cdf_stay_near_the_datas(name):
    data = np.sort(HARD[name])
    model, spread = vl.fit(data), data.std(ddof=1)
    distinct, counts = np.unique(data, return_counts=True)
    between = (distinct[1:] + distinct[:-1]) / 2
    gap = np.abs(model.cdf(between) - np.cumsum(counts)[:-1] / data.size).max()

    assert abs(model.mean() - data.mean()) <= 0.55 * spread / math.sqrt(data.size)
    assert 0.84 <= model.std() / spread <= 1.21
    assert gap <= 1.36 / math.sqrt(data.size)
    assert model.support()[0] >= 0


@pytest.mark.parametrize(
    "truth",
    [stats.lognorm(1), stats.uniform(5, 10), stats.exponnorm(4, 5), stats.loguniform(1, 60)],
    ids=lambda law: law.dist.name,
)
def test_it_comes_closer_to_a_known_truth_than_kdevc(truth):
    edges = truth.ppf(np.linspace(0, 1, 101))

    def error(method):
        models = (vl.fit(truth.rvs(500, random_state=seed), method) for seed in range(4))
        return sum(np.abs(np.diff(model.cdf(edges)) - 0.01).sum() for model in models)

    assert error("auto") < 0.85 * error("kdevc")


def test_zeros_keep_their_share_and_the_rest_is_smooth():
    model = vl.fit([0, 0, 1.5, 2, 4, 7])
    assert_allclose(model.pmf([0, 1.5]), [1 / 3, 0])
    assert "33% are exactly 0" in model.description


def test_a_mass_far_beyond_the_rest_has_its_quantiles():
    model = vl.fit([-1, 0, 1, 1000], upper=1000)
    assert model.ppf(0.74) < 5 and model.ppf(0.76) == 1000


def test_danish_losses_keep_their_upper_quantiles():
    losses = vl.example("danish_claims").values()
    assert_allclose(vl.fit(losses).ppf([0.9, 0.99]), np.quantile(losses, [0.9, 0.99]), rtol=0.12)


def test_rounding_leaves_no_comb_or_staircase():
    data = np.random.default_rng(1).normal(100, 2, 20_000).round()
    x = np.linspace(96, 104, 81)
    assert_allclose(vl.fit(data).pdf(x), stats.norm(100, 2).pdf(x), rtol=0.06)


def test_counts_keep_the_probability_of_each_value():
    data = np.random.default_rng(1).poisson(3, 20_000)
    assert_allclose(vl.fit(data).pmf(range(12)), stats.poisson(3).pmf(range(12)), atol=0.008)


def test_the_density_has_no_stray_spike():
    model = vl.fit(vl.example("service_times").values())
    density = model.pdf(np.r_[np.geomspace(1e-9, 1, 500), np.linspace(1, 12, 5000)])
    assert density.max() < 0.3
    assert np.abs(np.diff(density)).max() < 0.02


@pytest.mark.parametrize("name", ["service_times", "geyser", "groundbeef_serving"])
@pytest.mark.parametrize("unit", [1e-6, 60, 1e9])
def test_another_unit_gives_the_same_model(name, unit):
    data = vl.example(name).values()
    plain, scaled = (vl.fit(data * u, integer=False).ppf(LEVELS) / u for u in (1, unit))
    assert_allclose(scaled, plain, atol=2e-3 * data.std())


def test_data_far_from_zero_keep_their_digits():
    data = np.random.default_rng(1).gamma(3, size=100)
    moved = vl.fit(data + 1e9).ppf(LEVELS) - 1e9
    assert_allclose(moved, vl.fit(data, lower=-math.inf).ppf(LEVELS), atol=0.01)


def test_the_order_of_the_rows_changes_nothing():
    data = vl.example("service_times").values().to_numpy()
    assert_array_equal(vl.fit(data).sample(50, rng=1), vl.fit(data[::-1]).sample(50, rng=1))


def test_it_explains_itself():
    rng = np.random.default_rng(1)
    model = vl.fit(np.r_[rng.normal(50, 5, 700), rng.normal(100, 5, 300)])
    assert model.description == (
        "Mostly a mixture of bell curves, with its main peak near 50 and a second near 100."
    )
    assert "No variate lies outside" in model.notes[0]
    assert "a long right tail" in vl.fit(rng.exponential(size=500)).description
    assert vl.fit(rng.binomial(12, 0.5, 2000)).description.endswith("near 6.")
    assert "too few different" in vl.fit([1.5, 2.5, 2.5]).description
