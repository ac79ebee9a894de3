import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import variatelab as vl
from variatelab.analysis.plot_data import densities, probability, unfinished
from variatelab.analysis.plot_data.window import window_for
from variatelab.goodness import kaplan_meier
from variatelab.laws.univariate.life_table import LifeTable

TRUTH = stats.weibull_min(1.5, scale=10)


def observe(size, seed=0):
    rng = np.random.default_rng(seed)
    real, limit = TRUTH.rvs(size, rng), np.minimum(rng.exponential(12, size), 13)
    return np.minimum(real, limit), real > limit


def framed(values, flags, **axes):
    ordered, lives = np.sort(values), LifeTable.of(values, flags)
    return ordered, window_for(ordered, lives=lives, **axes), lives


def test_the_curve_is_scipys_and_stops_with_the_data():
    values, flags = observe(80)
    ordered, window, lives = framed(values, flags)
    x, levels, *_ = probability.empirical_cdf(ordered, window, lives)
    curve = stats.ecdf(stats.CensoredData.right_censored(values, flags))
    assert_allclose(levels, curve.cdf.evaluate(x), atol=1e-12)
    assert x[-1] == 13 and unfinished.beyond(lives, window) == (13, window.high)
    cut, heights = unfinished.marks(lives, window)
    assert np.isin(cut, values[flags]).all()
    assert_allclose(heights, curve.cdf.evaluate(cut), atol=1e-12)
    area = integrate.quad(curve.sf.evaluate, 0, 9, points=values[values < 9], limit=200)[0]
    assert_allclose(kaplan_meier.capped_moments(lives, 9)[0], area)


def test_the_band_holds_the_truth_and_the_error_of_the_mean_is_its_spread():
    held, means, errors = 0, [], []
    for seed in range(200):
        ordered, window, lives = framed(*observe(150, seed))
        x, _, low, high = probability.empirical_cdf(ordered, window, lives)
        held += bool(((low <= TRUTH.cdf(x)) & (TRUTH.cdf(x) <= high)).all())
        means.append(kaplan_meier.capped_moments(lives, 9)[0])
        errors.append(kaplan_meier.capped_mean_error(lives, 9))
    assert held >= 186
    assert_allclose(np.mean(errors), np.std(means), rtol=0.15)


@pytest.mark.parametrize("log", [False, True])
def test_the_bars_show_the_real_values_and_end_with_the_data(log):
    ordered, window, lives = framed(*observe(100_000), log=log)
    bars = densities.histogram(ordered, window, lives=lives)
    shares = bars.heights * window.widths(bars.x)
    assert_allclose(shares, np.diff(TRUTH.cdf(bars.x)), atol=0.004)
    assert bars.x[-1] == 13 and shares.sum() == pytest.approx(1 - lives.beyond)


def test_the_true_family_follows_the_diagonals():
    values, flags = observe(20_000)
    (ordered, _, lives), model = framed(values, flags), vl.fit(values, "weibull", censored=flags)
    assert_allclose(*probability.quantile_pairs(model, ordered, lives), atol=0.25)
    assert_allclose(*probability.probability_pairs(model, ordered, lives), atol=0.012)
