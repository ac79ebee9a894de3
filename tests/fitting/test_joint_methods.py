"""The kernels, the multinormal, Taylor-Thompson and the recommended model."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import spatial, special, stats

import variatelab as vl
from tests.laws.joint.literal import EXAMPLE, same_law
from variatelab.laws.joint.kernel import covariance_factor
from variatelab.laws.joint.neighbours import TaylorThompson

GEYSER = vl.example("geyser").frame.to_numpy(float)
FREE = {"lower": -np.inf}


def costs(size=1500):
    rng = np.random.default_rng(7)
    values = np.exp(rng.normal(size=(size, 3)) + rng.normal(size=(size, 1)))
    return values * (rng.random((size, 3)) > [0, 0.1, 0.3])


def test_kde_is_scipys():
    model, peer = vl.fit_joint(GEYSER, "kde", **FREE), stats.gaussian_kde(GEYSER.T, "silverman")
    assert model.bandwidth == pytest.approx(peer.factor, abs=1e-12)
    assert same_law(model.sample(50_000, rng=1), peer.resample(50_000, seed=2).T) > 1e-4


@pytest.mark.parametrize("factor", [0, 0.5, 1, 1000])
def test_kdevc_has_its_stated_mean_and_covariance(factor):
    data = np.random.default_rng(1).normal(size=(20, 4)) @ np.triu(np.ones((4, 4)))
    b2 = (factor * (4 / (6 * 20)) ** (1 / 8)) ** 2
    points = vl.fit_joint(data, "kdevc", bandwidth_factor=factor).sample(300_000, rng=1)
    assert_allclose(points.mean(axis=0), data.mean(axis=0), atol=0.02)
    assert_allclose(np.cov(points.T), np.cov(data.T) * (19 / 20 + b2) / (1 + b2), rtol=0.02)


def test_the_factor_is_choleskys_even_when_the_covariance_has_lost_its_digits():
    assert_allclose(covariance_factor(EXAMPLE), np.linalg.cholesky(np.cov(EXAMPLE.T)))
    thin = covariance_factor(EXAMPLE @ [[1, 1], [0, 1e-9]])
    assert thin[1, 1] == pytest.approx(1e-9 * covariance_factor(EXAMPLE)[1, 1], rel=1e-4)


def test_kernels_are_mirrored_and_the_multinormal_is_truncated():
    data = EXAMPLE - EXAMPLE.min(axis=0)
    free = vl.fit_joint(data, "kde", **FREE).sample(1000, rng=1)
    assert_allclose(vl.fit_joint(data, "kde").sample(1000, rng=1), np.abs(free))
    peer = np.random.default_rng(2).multivariate_normal(data.mean(0), np.cov(data.T), 60_000)
    model = vl.fit_joint(data, "normal")
    assert same_law(model.sample(50_000, rng=1), peer[(peer >= 0).all(axis=1)]) > 1e-4
    assert "drawn again" in model.notes[0]


def test_a_multinormal_that_is_nearly_all_out_of_bounds_is_refused():
    with pytest.raises(vl.DataError, match="does not suit"):
        vl.fit_joint(np.vstack([np.eye(14), np.zeros((200, 14))]), "normal")


def literal_neighbours(data, m):
    return np.argsort(spatial.distance.cdist(data, data).round(9), axis=1, kind="stable")[:, :m]


@pytest.mark.parametrize("m", [1, 5, 40])
@pytest.mark.parametrize(
    "data", [GEYSER.round(2), np.random.default_rng(1).integers(0, 7, (60, 3)) / 10]
)
def test_neighbours_are_the_nearest_with_ties_by_row_order(data, m):
    law = TaylorThompson(data, m, np.ones(data.shape[1]))
    assert_array_equal(law.nearest(np.arange(len(data))), literal_neighbours(data, m))


@pytest.mark.parametrize("standardise", [True, False])
def test_taylor_thompson_has_the_moments_of_its_conditional_formulas(standardise):
    data, m = EXAMPLE * [1, 5], 4
    groups = data[literal_neighbours(data / (data.std(axis=0) if standardise else 1), m)]
    means = groups.mean(axis=1)
    scatter = np.mean([np.cov(group.T) * (m - 1) for group in groups], axis=0)
    model = vl.fit_joint(data, "taylor_thompson", neighbours=m, standardise=standardise, **FREE)
    points = model.sample(300_000, rng=1)
    assert_allclose(points.mean(axis=0), means.mean(axis=0), rtol=0.004)
    want = np.cov(means.T, ddof=0) + (m - 1) / m**2 * scatter
    assert_allclose(np.cov(points.T), want, rtol=0.015)


@pytest.mark.parametrize(
    ("method", "options"),
    [("resample", {}), ("taylor_thompson", {"neighbours": 1}), ("kdevc", {"bandwidth_factor": 0})],
)
def test_these_repeat_whole_rows_equally_often(method, options):
    points = vl.fit_joint(EXAMPLE, method, **options).sample(14_000, rng=1)
    rows, counts = np.unique(points, axis=0, return_counts=True)
    assert_array_equal(rows, np.unique(EXAMPLE, axis=0))
    assert stats.chisquare(counts).pvalue > 1e-4


def test_the_recommended_model_is_its_literal_definition():
    rng, size, (n, d) = np.random.default_rng(2), 50_000, (200, 2)
    data = (np.exp(rng.multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], n)) + 1).round(1)
    low, high = (stats.rankdata(data, method, axis=0) for method in ("min", "max"))
    middles = (low - 1 + high) / 2
    # A tie is ranked by the other column, with which this one rises.
    ranks = np.column_stack([np.lexsort((middles[:, 1 - j], data[:, j])).argsort() for j in (0, 1)])
    rows = rng.integers(n, size=size)
    scores = special.ndtri((ranks[rows] + rng.random((size, d))) / n)
    correlation = np.corrcoef(special.ndtri((ranks + 0.5) / n).T)
    b = (4 / ((d + 2) * n)) ** (1 / (d + 4)) / 2
    scores += b * rng.multivariate_normal([0, 0], correlation, size)
    levels = special.ndtr(scores / np.sqrt(1 + b**2))
    model = vl.fit_joint(data)
    literal = np.column_stack([law.ppf(levels[:, j]) for j, law in enumerate(model._law.marginals)])
    assert same_law(model.sample(size, rng=1), literal) > 1e-4


def test_the_recommended_model_keeps_zeros_ranks_and_marginals_without_copying():
    data = costs()
    points = vl.fit_joint(data).sample(50_000, rng=1)
    patterns = [np.bincount((each == 0) @ [1, 2, 4]) / len(each) for each in (points, data)]
    assert_allclose(*patterns, atol=0.008)
    assert_allclose(stats.spearmanr(points).statistic, stats.spearmanr(data).statistic, atol=0.02)
    assert stats.ks_2samp(points, data, method="asymp").pvalue.min() > 0.2
    assert np.isin(points[:, 0], data[:, 0]).mean() < 0.002


def test_the_recommended_model_keeps_the_means_of_a_small_skewed_sample():
    data = costs(30)
    points = vl.fit_joint(data).sample(200_000, rng=1)
    assert_allclose((points.mean(axis=0) - data.mean(axis=0)) / data.std(axis=0), 0, atol=0.01)


def test_the_recommended_model_keeps_the_gap_between_clusters():
    points = vl.fit_joint(GEYSER).sample(50_000, rng=1)
    assert np.mean((points[:, 0] < 70) & (points[:, 1] < 3)) < 0.02  # a normal copula has 0.06


def test_separate_clusters_are_never_mixed():
    rng = np.random.default_rng(1)
    data = rng.normal(0, 0.3, (120, 2)) + rng.integers(0, 3, (120, 1)) * [4, -4]
    cluster = (vl.fit_joint(data).sample(20_000, rng=1) / [4, -4]).round()
    assert_array_equal(cluster[:, 0], cluster[:, 1])


@pytest.mark.parametrize("integer", [False, True, [True, False]])
def test_the_recommended_model_keeps_an_order(integer):
    rng = np.random.default_rng(1)
    entry = rng.integers(700, 1100, 300)
    data = pd.DataFrame({"entry": entry, "exit": entry + rng.integers(1, 60, 300)})
    model = vl.fit_joint(data, integer=integer)
    points = model.sample(50_000, rng=1)
    assert (points["entry"] < points["exit"]).all()
    assert '"entry" never exceeds "exit"' in model.notes[-1]


@pytest.mark.parametrize(("digits", "slack"), [(15, 1e-9), (3, 1e-3), (1, 0.1)])
def test_the_recommended_model_keeps_a_total_the_sum_of_its_parts(digits, slack):
    parts = costs()[:, 1:]
    data = pd.DataFrame(
        {"total": parts.sum(axis=1).round(digits), "a": parts[:, 0], "b": parts[:, 1]}
    )
    model = vl.fit_joint(data)
    points = model.sample(20_000, rng=1)
    assert_allclose(points["total"], points["a"] + points["b"], atol=2 * slack)
    assert (points == 0).mean().tolist() == pytest.approx((data == 0).mean().tolist(), abs=0.012)
    assert points["a"][points["a"] > 0].isin(data["a"]).mean() < 0.1
    assert '"total" follows' in model.notes[0] and 'from "a" and "b"' in model.notes[0]


def test_shares_still_sum_to_one():
    points = vl.fit_joint(np.random.default_rng(1).dirichlet([1, 2, 0.5], 200)).sample(9000, rng=1)
    assert_allclose(points.sum(axis=1), 1)
    assert points.min() >= 0


def test_counts_stay_whole_and_the_model_says_so():
    rng = np.random.default_rng(1)
    items = rng.poisson(3, 200)
    data = pd.DataFrame({"items": items, "minutes": rng.gamma(items + 1.0)})
    model = vl.fit_joint(data)
    assert model.sample(10, rng=1).dtypes.tolist() == [np.int64, np.float64]
    assert [type(value) for value in next(model.stream(1))] == [int, float]
    assert '"items" are taken for counts' in model.notes[0]
    assert vl.fit_joint(data, "kde").integer == (False, False)


def test_a_placeholder_is_noted_and_a_warning_stays_with_the_model():
    rows = np.random.default_rng(1).random((30, 2))
    with pytest.warns(vl.DataWarning) as caught:
        model = vl.fit_joint(rows, "hull", match_moments=True)
    assert str(caught[0].message) in model.notes
    rows[0, 1] = -1
    assert "The only negative value of column 2 is -1" in vl.fit_joint(rows, "kde").notes[0]


def test_groups_may_name_a_column_of_a_mapping():
    a, b = np.random.default_rng(1).random((2, 30))
    model = vl.fit_joint({"a": a, "b": b, "kind": ["x", "y"] * 15}, "hull", groups="kind")
    assert len(model.hulls) == 2 and list(model.columns) == ["a", "b"]


def test_the_earliest_timestamp_is_no_missing_value():
    lines = [f"2026-03-02 08:{m:02}:00,{m * 7 % 11 + 0.5}" for m in (9, 1, 2, 5, 13, 21, 34, 55)]
    rows = vl.read_table("\n".join(["at,wait", *lines]).encode()).rows(["at", "wait"])
    assert "earliest row" in " ".join(vl.fit_joint(rows).notes)  # and a warning would fail this
    rows.loc[4, "wait"] = np.nan
    with pytest.warns(vl.DataWarning, match="1 row with a missing value; used the other 6"):
        vl.fit_joint(rows)
