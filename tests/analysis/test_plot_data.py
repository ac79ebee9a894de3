"""The curve that is drawn is the law that is sampled."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from variatelab.analysis.plot_data import densities, parts, probability
from variatelab.analysis.plot_data.window import Window, window_for
from variatelab.fitting.inputs.fit import build_inputs, roles_for
from variatelab.fitting.inputs.rows import Rows


def ordered(example):
    return np.sort(vl.example(example).values().to_numpy(float))


@pytest.mark.parametrize("method", ["auto", "resample", "elk", "ebfs", "kde", "gamma"])
@pytest.mark.parametrize("example", ["groundbeef_serving", "service_times"])
@pytest.mark.parametrize("log", [False, True])
def test_area_and_stems_add_up_to_the_probability_in_view(method, example, log):
    data = ordered(example)
    model, window = vl.fit(data, method), window_for(data, log=log)
    picture = densities.density(model, data, window)
    area = np.trapezoid(picture.heights, np.log10(picture.x) if log else picture.x)
    inside = model.cdf(window.high) - model.cdf(window.low)
    assert_allclose(area + picture.masses.sum(), inside, atol=0.005)


def test_a_far_outlier_is_left_out_and_counted():
    data = np.sort(np.r_[np.random.default_rng(1).normal(size=200), 1e6])
    window = window_for(data)
    bars = densities.histogram(data, window)
    assert window.high < 10 and window.hidden == 1
    assert_allclose(bars.heights @ np.diff(bars.x), 200 / 201)
    assert window_for(data, whole=True).hidden == 0


def test_many_zeros_become_a_stem_instead_of_a_towering_bar():
    data = np.sort(np.r_[np.zeros(300), np.random.default_rng(1).gamma(2, size=200)])
    bars = densities.histogram(data, window_for(data))
    assert_allclose([*bars.masses, bars.heights @ np.diff(bars.x)], [0.6, 0.4])


def test_variates_show_their_zeros_as_a_stem_too():
    data = np.sort(np.r_[np.zeros(800), np.random.default_rng(1).gamma(2, size=200)])
    window, variates = window_for(data), vl.fit(data).sample(20_000, rng=1)
    drawn = densities.beside(densities.histogram(data, window), variates, window)
    assert_allclose([*drawn.masses, drawn.heights @ np.diff(drawn.x)], [0.8, 0.2], atol=0.01)


def test_bars_of_rounded_data_hold_whole_steps():
    data = np.repeat(np.arange(10.0, 60.0), 20)
    bars = densities.histogram(data, window_for(data))
    assert_allclose(bars.heights[:-1], 1 / 50)


def test_plots_of_much_data_stay_small():
    data = np.sort(np.random.default_rng(1).gamma(2, size=200_000))
    model, window = vl.fit(data, "elk"), window_for(data)
    assert densities.density(model, data, window).x.size <= 500
    assert probability.empirical_cdf(data, window)[0].size < 1000
    assert probability.quantile_pairs(model, data)[1][-30:].tolist() == data[-30:].tolist()


def test_quantile_plot_and_band_use_the_textbook_positions():
    data = np.array([17.5, 19, 20, 26, 34])
    x, _ = probability.quantile_pairs(stats.norm(25, 5), data)
    assert_allclose(x, [18.592242, 22.377997, 25, 27.622003, 31.407758])
    _, levels, _, high = probability.empirical_cdf(data, Window(0, 40, False, 0))
    assert_allclose(high[0] - levels[0], 1.358 / np.sqrt(5), rtol=1e-3)


@pytest.mark.filterwarnings("ignore::variatelab.DataWarning")
def test_the_services_that_read_0_have_a_bar_of_their_own():
    moments = np.random.default_rng(1).gamma([1, 3], [5, 0.5], (2000, 2))
    moments[:, 0] = moments[:, 0].cumsum()
    ticks = pd.DataFrame(moments.cumsum(axis=1) // 1, columns=["start", "end"])
    table = vl.Table(ticks * pd.Timedelta("1min") + pd.Timestamp("2026-03-02"))
    rows = Rows.of(table, roles_for(table, {}, None))
    bars = parts.of_value(build_inputs(rows)._parts[0], rows)
    shares = np.bincount((ticks["end"] - ticks["start"]).astype(int)) / len(ticks)
    assert_allclose(bars.observed[:3], shares[:3])
