import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, signal, stats

import variatelab as vl
from tests.laws.univariate.literal import NOISE, sheather_jones_excess
from variatelab.base.resolution import recording_step

RULES = ["silverman", "sj", "cv"]


def bandwidth(data, rule, **options):
    return vl.fit(data, "kde", bandwidth=rule, **options).bandwidth


def peaks(model, low, high):
    density = model.pdf(np.linspace(low, high, 4000))
    return signal.find_peaks(density, height=0.1 * density.max())[0].size


@pytest.mark.parametrize("kernel", NOISE)
def test_the_published_rule_scales_with_each_kernels_roughness(kernel):
    noise = NOISE[kernel]
    roughness = integrate.quad(lambda w: noise.pdf(w) ** 2, *noise.support())[0]
    alpha = (roughness / noise.var() ** 2) ** 0.2
    expected = alpha * 1.364 * 7.5 / 1.34 * 6**-0.2
    assert_allclose(bandwidth([1, 2, 4, 7, 11, 20], "silverman", kernel=kernel), expected, 1.5e-3)


@pytest.mark.parametrize(
    ("example", "rule", "from_r"),
    [
        ("aircondit_failures", "sj", 22.99881),
        ("aircondit_failures", "cv", 62.29549),
        ("danish_claims", "sj", 0.0746738),
    ],
)
def test_rules_agree_with_r(example, rule, from_r):
    """R 4.5.3: bw.SJ and bw.ucv with nb = 100000."""
    assert_allclose(bandwidth(vl.example(example).values(), rule), from_r, rtol=2e-3)


@pytest.mark.parametrize("outlier", [3, 1e12])
def test_sheather_jones_solves_its_equation(outlier):
    data = np.r_[np.random.default_rng(2).lognormal(size=300), outlier]
    root = optimize.brentq(lambda h: sheather_jones_excess(data, h), 0.01, 1)
    assert_allclose(bandwidth(data, "sj"), root, rtol=1e-3)


def test_cross_validation_minimises_the_estimated_squared_error():
    data = np.random.default_rng(4).gamma(2, size=200)
    distances = np.subtract.outer(data, data)
    apart = distances[~np.eye(200, dtype=bool)]

    def risk(h):
        square = stats.norm.pdf(distances, scale=h * np.sqrt(2)).sum()
        return square - 2 * stats.norm.pdf(apart, scale=h).sum()

    best = optimize.minimize_scalar(risk, bounds=(0.1, 0.6)).x
    assert_allclose(bandwidth(data, "cv"), best, rtol=2e-3)


def test_heaps_in_the_geyser_durations_do_not_collapse_the_bandwidth():
    durations = vl.example("geyser").values("duration")
    assert bandwidth(durations, "cv") >= bandwidth(durations, "sj")
    for rule in RULES:
        assert peaks(vl.fit(durations, "kde", bandwidth=rule), 0, 6) <= 3


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("unit", [1, 1e-6, 60])
def test_rounded_data_get_a_floor_of_half_a_step(rule, unit):
    data = unit * np.random.default_rng(1).normal(10, 2, 20_000).round()
    model = vl.fit(data, "kde", bandwidth=rule)

    assert_allclose(model.bandwidth, unit / 2)
    assert "rounded to steps" in model.notes[0]
    assert peaks(model, 0, 20 * unit) <= 3


def test_counts_need_no_floor_when_the_variates_are_whole_too():
    counts = np.random.default_rng(1).poisson(2, 20_000)
    model = vl.fit(counts, "kde", integer=True)
    assert_allclose(model.pmf([0, 1, 2]), [np.mean(counts == k) for k in range(3)], atol=0.01)


def test_a_given_number_is_never_changed():
    assert bandwidth(np.repeat(np.arange(10.0), 50), 0.001) == 0.001


def test_many_zeros_do_not_make_a_step_of_the_gap_above_them():
    data = np.r_[np.zeros(300), np.random.default_rng(1).normal(100, 3, 200).round(2)]
    assert recording_step(np.sort(data)) == pytest.approx(0.01)
