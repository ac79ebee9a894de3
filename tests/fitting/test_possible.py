"""No variate is impossible: ceilings, floors, counts from 1, packs, and floating-point noise."""

import math

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import spatial, stats

import variatelab as vl
from variatelab.base.noise import without_noise
from variatelab.fitting.univariate.possible import find_ends

rng = np.random.default_rng
TIMED_OUT = np.minimum(rng(1).exponential(20, 60), 30)
PACKS = 24.0 * (1 + rng(2).poisson(2, 80))


def finding(values, kind):
    return next(each for each in vl.diagnose(values) if each.kind == kind)


@pytest.mark.parametrize(
    "data",
    [
        TIMED_OUT,
        np.minimum(rng(1).exponential(10, 400).round(), 30) + 25,
        rng(2).binomial(20, rng(3).beta(0.8, 0.5, 1000)) / 20,
        rng(4).normal(85, 12, 30).clip(0, 100).round(1),
        rng(5).integers(1, 7, 300).astype(float),
    ],
    ids=["timeout", "rounded timeout", "proportions", "percentages", "die"],
)
def test_a_ceiling_keeps_its_share_and_is_not_passed(data):
    model = vl.fit(data)
    assert model.support()[1] == data.max()
    assert model.pmf(data.max()) == pytest.approx(np.mean(data == data.max()))
    assert "ceiling" in [note.kind for note in model.notes]


def test_a_floor_is_kept_as_a_ceiling_is():
    fees = np.maximum(rng(1).lognormal(2, 1, 100), 5)
    model = vl.fit(fees)
    assert (model.support()[0], model.pmf(5)) == (5, pytest.approx(np.mean(fees == 5)))
    assert vl.fit(fees, lower=0).support()[0] < 5


def test_a_ceiling_can_be_lifted_or_taken_for_censoring():
    table = vl.Table(pd.DataFrame({"wait": TIMED_OUT}))
    unfinished, lifted, stopped = (
        vl.Input("wait").replace(**offer.settings) for offer in finding(TIMED_OUT, "ceiling").offers
    )
    mean = TIMED_OUT.sum() / np.sum(TIMED_OUT < 30)
    assert unfinished.replace(method="exponential").fit(table).mean() == pytest.approx(mean, 1e-5)
    assert lifted.fit(table).sf(30) > 0
    assert stopped.replace(method="kde").fit(table).support()[1] == 30


@pytest.mark.parametrize(
    "draw",
    [
        lambda r: r.normal(50, 3, 60).round(),
        lambda r: r.normal(50, 1, 2000).round(),
        lambda r: r.uniform(30, 40, 1000).round(1),
        lambda r: 30 + np.ceil(r.exponential(3, 3000)),
        lambda r: r.choice(r.gamma(3, 2, 100), 200),
        lambda r: 5 * (r.lognormal(3.5, 0.4, 80) / 5).round(),
    ],
    ids=["small", "coarse", "uniform", "falling", "duplicated rows", "fives"],
)
def test_chance_ties_are_seldom_an_end(draw):
    assert np.mean([bool(find_ends(np.sort(draw(rng(seed))), 0)) for seed in range(200)]) <= 0.02


@pytest.mark.parametrize("mean", [0.05, 0.5, 3, 12])
def test_the_last_count_of_a_poisson_is_seldom_a_ceiling(mean):
    samples = (np.sort(rng(seed).poisson(mean, 500)).astype(float) for seed in range(200))
    assert sum(end.side == "upper" for each in samples for end in find_ends(each, 1)) <= 5


def test_counts_from_one_give_no_zero_unless_the_ones_are_few():
    assert vl.fit(1 + rng(1).poisson(1.5, 40)).support()[0] == 1
    assert vl.fit(np.append(2 + rng(1).poisson(3, 60), 1)).pmf(0) > 0


def test_packs_stay_multiples_and_rounding_is_only_offered():
    variates = vl.fit(PACKS).sample(5000, rng=1)
    assert not (variates % 24).any() and variates.min() == 24
    assert (vl.fit(PACKS, step=0).sample(100, rng=1) % 24).any()
    for step in (5, 10, 250):
        rounded = step * (PACKS / 24 + 9)
        assert (vl.fit(rounded).sample(100, rng=1) % step).any()
        assert finding(rounded, "step").offers[0].settings == {"step": step}


def test_a_step_rounds_a_family_to_the_nearest_multiple():
    data = rng(1).normal(7, 1, 200)
    law, at = stats.norm(data.mean(), data.std()), np.array([6.3, 7.0, 7.7])
    model = vl.fit(data, "normal", step=0.1, lower=-math.inf)
    assert_allclose(model.pmf(at), law.cdf(at + 0.05) - law.cdf(at - 0.05))
    assert_array_equal(variates := model.sample(1000, rng=1), variates.round(1))


def test_a_family_of_counts_counts_the_packs():
    model = vl.fit(PACKS, "poisson", step=24)
    assert_allclose(
        model.pmf([0, 24, 30, 48]), [*stats.poisson.pmf([0, 1, 0.5, 2], PACKS.mean() / 24)]
    )
    with pytest.raises(vl.DataError, match="all multiples of 5"):
        vl.fit(PACKS, "poisson", step=5)


@pytest.mark.parametrize(("origin", "unit"), [(1e4, 1), (1.7e9, 1), (1e4, 60), (100, 1 / 60)])
def test_the_noise_of_a_subtraction_changes_neither_model_nor_findings(origin, unit):
    start, meant = rng(0).uniform(0, origin, 500).round(1), rng(1).integers(1, 9, 500) / 10
    noisy = ((start + meant).round(1) - start) * unit
    assert np.unique(noisy).size > 8
    for method in ("auto", "elk", "kde"):
        assert_allclose(*(vl.fit(x, method).sample(50, rng=1) for x in (noisy, meant * unit)))
    assert vl.diagnose(noisy) == vl.diagnose(meant * unit)


@pytest.mark.parametrize(
    "real",
    [
        np.append(rng(1).normal(0, 1e-7, 20), rng(2).normal(1, 1e-7, 20)),
        np.array([1e-12, 2e-12, 1, 2]),
        np.array([1.0000001, 2.0000002, 3]),
        rng(1).gamma(0.01, 1, 50),
        1e15 + np.arange(5.0),
    ],
)
def test_real_small_differences_are_no_noise(real):
    assert_array_equal(without_noise(real), real)


def test_a_bound_at_the_noisy_extreme_still_holds():
    noisy = np.array([0.1 + 0.2, 0.5, 0.9, 1.2])
    assert vl.fit(noisy, "elk", lower=noisy[0]).support()[0] == noisy[0]
    rows = np.column_stack([noisy, [1, 5, 2, 3]])
    assert vl.fit_joint(rows, "resample", lower=noisy[0]).sample(50, rng=1).min() == noisy[0]


def parties(size=150):
    people = 1 + rng(1).poisson(1.6, size)
    return pd.DataFrame({"people": people, "bill": people * rng(2).normal(14, 2, size)})


@pytest.mark.parametrize("order", ["x", "y", "alternate"])
@pytest.mark.parametrize("integer", [[True, False], [False, True], [True, True]], ids=str)
def test_a_hull_with_whole_numbers_stays_in_the_hull(order, integer):
    rows = parties().round().to_numpy(float)
    model = vl.fit_joint(rows, "hull", integer=integer, order=order)
    faces = spatial.ConvexHull(rows).equations
    for points in (model.sample(5000, rng=1), model.transform(rng(1).random((500, 2)))):
        assert (points @ faces[:, :2].T + faces[:, 2]).max() < 1e-9
        assert not (points[:, integer] % 1).any()


def test_a_count_keeps_its_correlation_and_its_floor():
    rows = parties()
    points = vl.fit_joint(rows).sample(20_000, rng=1)
    assert points.corr().iloc[0, 1] == pytest.approx(rows.corr().iloc[0, 1], abs=0.025)
    assert points["people"].min() == 1


def test_milestones_stay_in_order_and_are_not_copied():
    rows = rng(0).exponential(1, (300, 15)).cumsum(axis=1)
    points = vl.fit_joint(rows).sample(5000, rng=1)
    assert (np.diff(points) > 0).all() and np.isin(points[:, 7], rows).mean() < 0.01
    assert_allclose(np.diff(points).mean(axis=0), np.diff(rows).mean(axis=0), atol=0.06)


def test_each_column_of_the_joint_model_is_near_its_own_recommended_model():
    rows = pd.DataFrame({"wait": TIMED_OUT, "size": rng(3).gamma(2, 5, 60), "cases": PACKS[:60]})
    points = vl.fit_joint(rows).sample(40_000, rng=1)
    for name, column in rows.items():
        at = np.quantile(column, [0.1, 0.5, 0.9])
        assert_allclose([np.mean(points[name] <= x) for x in at], vl.fit(column).cdf(at), atol=0.03)
    assert points["wait"].max() == 30 and points["size"].max() > rows["size"].max()
    assert not (points["cases"] % 24).any()


def test_tails_do_not_break_an_order_between_columns_that_never_overlap():
    rows = np.column_stack([rng(1).normal(0, 1, 40), rng(2).normal(0, 1, 40)])
    rows[:, 1] += rows[:, 0].max() - rows[:, 1].min() + 0.01
    assert (np.diff(vl.fit_joint(rows).sample(200_000, rng=1)) > 0).all()


def test_a_short_list_of_prices_is_not_smeared():
    prices = [4.99, 9.99, 19.99, 49.99]
    assert_allclose(vl.fit(prices, counts=[50, 30, 15, 5]).pmf(prices), [0.5, 0.3, 0.15, 0.05])


def test_ratings_stay_on_their_scale():
    assert vl.fit([1, 2, 3, 4, 5], counts=[3, 5, 10, 20, 12]).support() == (1, 5)


def test_censored_counts_from_one_give_no_zero():
    days = rng(1).geometric(0.25, 200)
    assert vl.fit(np.minimum(days, 8), censored=days > 8).support()[0] == 1


def test_a_step_does_not_pass_a_ceiling_or_swallow_the_data():
    assert vl.fit([3, 8, 12, 15, 21, 26, 29] * 5 + [32] * 30, step=7).support()[1] == 28
    with pytest.raises(ValueError, match="would round every value to 0"):
        vl.fit([0.3, 0.4, 0.6], step=100)


def test_a_time_limit_cuts_the_values_that_pass_it():
    waits = rng(1).exponential(15, 300)
    model = vl.Input(censored_from=20, method="exponential").fit(
        vl.Table(pd.DataFrame({"x": waits}))
    )
    assert model.mean() == pytest.approx(np.minimum(waits, 20).sum() / np.sum(waits < 20), 1e-5)


def test_every_class_keeps_the_limits_of_the_whole_column():
    kinds = np.repeat(list("ABCD"), [30, 12, 14, 4])
    rows = pd.DataFrame({"kind": kinds, "wait": TIMED_OUT, "cases": PACKS[:60]})
    points = vl.fit_joint(rows).sample(20_000, rng=1)
    assert points["wait"].max() == 30 and points["cases"].min() == 24
    assert not (points["cases"] % 24).any()
