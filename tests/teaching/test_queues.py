"""Arrivals against the Poisson law, and queues against closed forms and a literal simulation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

from variatelab.teaching.lessons import arrivals, queues
from variatelab.teaching.lessons.arrivals import Rate

RATES = np.array([0.0, 0, 30, 90, 90, 0, 0, 20])


@pytest.mark.parametrize("stepped", [False, True])
def test_the_cumulative_rate_is_the_integral_and_is_inverted(stepped):
    rate = Rate.of(RATES, stepped=stepped)
    height = (lambda t: RATES[int(t)]) if stepped else (lambda t: np.interp(t, range(8), RATES))
    times = np.array([2.25, 3.5, 4.9, 7.5 if stepped else 6.5])
    areas = [integrate.quad(height, 0, t, points=range(int(t) + 1))[0] for t in times]
    assert_allclose(rate.at(times), list(map(height, times)))
    assert_allclose(rate.cumulative(times), areas)
    assert_allclose(rate.inverse(np.array(areas)), times)


@pytest.mark.parametrize("method", ["thinning", "inversion"])
def test_each_hours_count_is_poisson_with_the_area_under_the_rate(method):
    rate, rng, counts = Rate.of(RATES, stepped=False), np.random.default_rng(1), []
    for _ in range(600):
        if method == "thinning":
            times = (drawn := arrivals.thin(rate, rng.random)).times[drawn.kept]
        else:
            times = arrivals.invert(rate, rng.random).times
        counts.append(np.histogram(times, range(8))[0])
    means, counts = (RATES[1:] + RATES[:-1]) / 2, np.array(counts)
    assert not counts[:, means == 0].any()
    counts, means = counts[:, means > 0], means[means > 0]
    assert np.abs((counts.mean(axis=0) - means) / np.sqrt(means / 600)).max() < 4
    assert_allclose(counts.var(axis=0), means, rtol=0.25)


@pytest.mark.parametrize(
    ("rates", "said"),
    [
        ([5], "cover 0"),
        ([5] * 26, "cover 25"),
        ([0, 0], "must reach"),
        ([1, 2000], "at most 1,000"),
    ],
)
def test_a_rate_past_the_limits_is_refused(rates, said):
    with pytest.raises(ValueError, match=said):
        Rate.of(np.array(rates, float), stepped=False)


def test_the_queue_is_that_of_a_literal_simulation():
    times, free, leaving = np.sort(np.random.default_rng(1).uniform(0, 50, 60)), 0, []
    for time in times:
        leaving.append(free := max(free, time) + 0.7)
    moments, present, waits = queues.people_present(times, 0.7)
    assert_allclose(waits, np.array(leaving) - 0.7 - times, atol=1e-12)
    after = moments[:, None] + 1e-9
    assert present.tolist() == np.sum((times <= after) & (after < leaving), axis=1).tolist()


def test_long_days_give_the_waits_of_queueing_theory():
    load, k = 0.7, queues.STEADY_SHAPE
    days = queues.simulate(load, 1, (20, 20_000))
    root = optimize.brentq(lambda s: (1 + (1 - s) / (load * k)) ** -k - s, 0, 0.999)
    assert days["steady"].mean_wait == pytest.approx(load * root / (1 - root), rel=0.04)
    assert days["variable"].mean_wait == pytest.approx(load**2 / (1 - load), rel=0.04)


def test_the_four_inputs_share_a_mean_and_their_waits_part():
    days = queues.simulate(0.8, 1)
    assert_allclose([each.gaps.mean() for each in days.values()], 1, atol=0.015)
    assert stats.kstest(days["streaky"].gaps[:, ::60].ravel(), "expon").pvalue > 1e-4
    steady, variable, streaky, rush = (each.mean_wait for each in days.values())
    assert 1.8 * steady < variable < min(streaky, rush) / 3

    few, many = (queues.forecasts(days, observed, 1) for observed in (30, 3000))
    assert few["variable"].middle[2] > 8 * few["variable"].middle[0]
    assert many["steady"].share_within(1.5) == many["variable"].share_within(1.5) == 1
    for name in ("streaky", "rush"):  # resampled, they are about the independent ones
        assert many[name].middle[1] == pytest.approx(variable, rel=0.2)
