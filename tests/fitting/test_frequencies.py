"""Frequency tables of values and of classes, and the comparison of data in other forms."""

import tracemalloc
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import variatelab as vl
from variatelab.fitting.univariate.methods import METHODS

VALUES, COUNTS = np.array([1.0, 2, 3, 4, 6, 9, 15]), np.array([30, 25, 14, 9, 4, 2, 1])
CLASSES, SIZES = ["0-5", "5-10", "10-20", "20-40", "40+"], np.array([52, 81, 95, 50, 12])
EDGES = np.array([0, 5, 10, 20, 40, np.inf])


def outcome(*arguments, **keywords):
    try:
        return vl.fit(*arguments, lower=0, **keywords).ppf([0.1, 0.5, 0.99]).tolist()
    except vl.DataError as error:
        return str(error)


@pytest.mark.parametrize("method", METHODS)
def test_a_table_gives_the_model_of_its_expansion(method):
    expanded = outcome(VALUES.repeat(COUNTS), method)
    assert outcome(VALUES[::-1], method, counts=COUNTS[::-1]) == expanded


@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_a_huge_table_in_little_memory(method):
    tracemalloc.start()
    found = outcome(VALUES, method, counts=COUNTS * 10**9 + 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6
    assert isinstance(found, str) or 1.3 < found[1] <= 8


def test_a_huge_table_is_fitted_by_its_exact_weights():
    values, counts = np.append(VALUES, 1e6), np.append(COUNTS * 10**5, 3)
    logs = np.average(np.log(values), weights=counts)
    assert vl.fit(values, "poisson", counts=counts).mean() == pytest.approx(
        values @ counts / counts.sum()
    )
    assert vl.fit(values, "lognormal", counts=counts).parameters["log_mean"] == pytest.approx(
        logs, 1e-5
    )
    assert_allclose(vl.fit(values, "resample", counts=counts).pmf(values), counts / counts.sum())
    rare = [note for note in vl.fit(values, counts=counts).notes if note.kind == "rare_values"]
    assert rare[0].warning and "1,000,000" in rare[0]


@pytest.mark.parametrize(
    ("method", "law"), [("gamma", stats.gamma), ("weibull", stats.weibull_min)]
)
def test_a_family_is_fitted_to_classes_by_their_likelihood(method, law):
    intervals = np.column_stack([EDGES[:-1], EDGES[1:]]).repeat(SIZES, axis=0)
    shape, _, scale = law.fit(stats.CensoredData(interval=intervals), floc=0)
    fitted = vl.fit(CLASSES, method, counts=SIZES).parameters
    assert_allclose([fitted["shape"], fitted["scale"]], [shape, scale], rtol=2e-3)


@pytest.mark.parametrize("method", ["auto", "elk", "resample"])
def test_classes_keep_their_shares(method):
    model = vl.fit(CLASSES, method, counts=SIZES)
    assert_allclose(np.diff(model.cdf(EDGES)), SIZES / SIZES.sum())


@pytest.mark.parametrize(
    "labels",
    [
        ["0 to <5", "5 to <10", "10 to <20"],
        ["<5", "5–10", "10–20"],
        ["[0, 5)", "[5, 10)", "[10, 20)"],
        ["0-5 min", "5-10 min", "10-20 min"],
        pd.IntervalIndex.from_breaks([0, 5, 10, 20]),
    ],
)
def test_classes_may_be_spelled_in_many_ways(labels):
    assert_allclose(vl.fit(labels, "elk", counts=[2, 5, 3]).cdf([0, 5, 10, 20]), [0, 0.2, 0.7, 1])


def test_classes_of_whole_numbers_include_both_ends():
    model = vl.fit(["0-4", "5-9", "10-14"], "elk", counts=[5, 10, 5], integer=True)
    assert_array_equal(model.support(), [0, 14])
    assert model.pmf(7) == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("values", "counts", "message"),
    [
        ([1, 2, 3], [4, -1, 2], "Count 2 is -1"),
        ([1, 2, 3], [4, None, 2], "Count 2 is missing"),
        ([1, 2, 3], [4, 2], "3 values and 2 counts"),
        ([1, 2], [5, 0], "constant"),
        ([1, 2], [1e12, 1e12], "trillion"),
        (["0-10", "5-15"], [3, 4], "overlap"),
        (["0-5", "lots"], [3, 4], '"lots" is neither'),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(values, counts, message):
    with pytest.raises(vl.DataError, match=message):
        vl.fit(values, counts=counts)


def test_a_table_is_compared_as_its_expansion_is():
    methods = ["auto", "elk", "poisson"]
    pd.testing.assert_frame_equal(
        vl.compare(VALUES, methods, counts=COUNTS), vl.compare(VALUES.repeat(COUNTS), methods)
    )


def test_classes_are_compared_and_tested_by_their_shares():
    counts = np.round(600 * np.diff(stats.gamma.cdf(EDGES, 2, scale=7))) + [6, -9, 4, -3, 2]
    table = vl.compare(CLASSES, ["exponential", "gamma"], counts=counts, pvalues=True)
    assert table["method"].tolist() == ["gamma", "exponential"] and table["ks"].isna().all()
    expected = counts.sum() * np.diff(vl.fit(CLASSES, "gamma", counts=counts).cdf(EDGES))
    assert table["pvalue"][0] == pytest.approx(stats.chisquare(counts, expected, ddof=2).pvalue)


@pytest.mark.parametrize("size", [600, 20_000])
@pytest.mark.parametrize(
    ("truth", "edges"),
    [
        (stats.gamma(2, scale=6), [0, 5, 10, 20, 40, 80]),
        (stats.expon(scale=10), [0, 10, 20, 40, 60, 120]),
        (stats.lognorm(0.9, scale=8), [0, 5, 10, 30, 100, 200, 1000]),
    ],
)
def test_wide_classes_do_not_inflate_the_recommended_mean(truth, edges, size):
    classes = [f"{low}-{high}" for low, high in pairwise(edges)]
    model = vl.fit(classes, counts=np.round(size * np.diff(truth.cdf(edges))))
    assert model.mean() == pytest.approx(truth.mean(), rel=0.03)


def test_a_guess_at_the_values_in_wide_classes_is_not_held_against_their_true_family():
    counts = np.round(600 * np.diff(stats.gamma.cdf([0, 5, 10, 20, 40, 80], 2, scale=6)))
    table = vl.compare(["0-5", "5-10", "10-20", "20-40", "40-80"], ["gamma"], counts=counts)
    assert table.attrs["data"]["mean"] > 1.05 * 12 and table["wait"].isna().all()
    assert table.attrs["verdict"].startswith("The simplest formula that fits")


def lives(seed, size):
    rng = np.random.default_rng(seed)
    real, limit = 100 * rng.weibull(2.5, size), rng.exponential(120, size)
    return np.minimum(real, limit), real > limit


def test_censored_scores_differ_as_the_censored_likelihoods_do():
    values, cut = lives(1, 3000)
    table = vl.compare(values, ["exponential", "weibull"], censored=cut, pvalues=True)
    best, other = (vl.fit(values, method, censored=cut) for method in table["method"])
    heights = [
        np.log(np.where(cut, each.sf(values), each.pdf(values))).mean() for each in (best, other)
    ]
    assert table["behind"][1] == pytest.approx(heights[0] - heights[1], rel=0.05)
    assert table.attrs["simplest"] == "weibull" and table["pvalue"][1] < 1e-6
    assert table[["chi_square", "ks", "ad", "wait"]].isna().all(axis=None)


def test_the_test_for_censored_values_holds_its_level():
    pvalues = [
        vl.compare(values, ["weibull"], censored=cut, pvalues=True)["pvalue"][0]
        for values, cut in (lives(seed, 200) for seed in range(40))
    ]
    assert np.sum(np.array(pvalues) < 0.05) <= 5 and 0.3 < np.mean(pvalues) < 0.7


def test_lives_that_cannot_be_modelled_cannot_be_compared():
    with pytest.raises(vl.DataError, match="All 3 values are unfinished"):
        vl.compare([1, 2, 3], censored=[True] * 3)


def test_an_open_class_after_plain_numbers_is_kept_from_a_file():
    table = vl.read_table(b"children,households\n0,40\n1,25\n2,20\n3,8\n4,4\n5+,3\n")
    assert vl.Input("children", counts="households").fit(table).sf(4) == pytest.approx(0.03)


def test_an_open_class_of_percentages_ends_at_100():
    assert vl.fit(["0-50%", "50-90%", "90%+"], counts=[20, 30, 10]).support()[1] == 100
