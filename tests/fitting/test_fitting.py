"""Small inputs that break other tools, and what fit says to bad arguments."""

import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl

EMPIRICAL = ["resample", "elk", "ebfs", "kde", "kdevc"]
VARIANTS = [(name, {}) for name in EMPIRICAL] + [
    ("kde", {"bandwidth": "sj"}),
    ("kdevc", {"bandwidth": "cv"}),
]
SIX = [1, 2, 4, 7, 11, 20]
LEVELS = [0.01, 0.1, 0.45, 0.9, 0.99]


def test_positive_data_give_no_negative_variates_unless_the_bound_is_switched_off():
    data = [0.1, 0.2, 0.3, 0.5, 1, 4]
    plain = vl.fit(data, "kde", lower=-math.inf)
    assert_allclose(plain.cdf(0), stats.norm(data, plain.bandwidth).cdf(0).mean())
    assert plain.cdf(0) > 0.15
    model = vl.fit(data, "kde")
    assert model.sample(10_000, rng=1).min() >= 0
    assert model.mean() > np.mean(data)


def test_no_interquartile_range_falls_back_on_the_standard_deviation():
    data = [5] * 8 + [2, 9]
    model = vl.fit(data, "kde")
    assert_allclose(model.bandwidth, 0.776 * 1.364 * np.std(data, ddof=1) * 10**-0.2)
    assert "8 of the 10 values are 5" in model.notes[0]


@pytest.mark.parametrize("method", ["auto", *EMPIRICAL])
@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([5] * 10, "constant: all 10 values are 5"),
        ([3], "only one value. At least two"),
        ([], "no values"),
        ([math.nan, None], r"no values \(2 missing\)"),
        ([1, math.inf, 2], "1 infinite value, the first at position 2"),
        ([1, "broken", 2], "Value 2 is 'broken'"),
        ([[1, 2], [3, 4]], r"shape \(2, 2\)"),
        ("times.csv", "read_table"),
        (pd.Series(pd.to_datetime(["2026-01-01", "2026-01-02"])), "timestamps"),
        (pd.to_timedelta([1, 2], unit="s"), "time spans"),
        ([1j, 2], "complex"),
        ([1, 1e300], "too extreme"),
    ],
)
def test_unusable_data_are_refused_with_the_cause(method, data, message):
    with pytest.raises(vl.DataError, match=message):
        vl.fit(data, method)


@pytest.mark.parametrize(
    "data",
    [
        [1.2, math.nan, 3.4, 2.2, 5],
        [Decimal("1.2"), None, 3.4, 2.2, 5],
        pd.Series([1.2, None, 3.4, 2.2, 5], dtype="Float64", index=list("abcde")),
        pd.DataFrame({"x": [1.2, None, 3.4, 2.2, 5]}),
        np.ma.masked_equal([1.2, -99, 3.4, 2.2, 5], -99),
    ],
)
def test_missing_values_are_dropped_and_counted(data):
    with pytest.warns(vl.DataWarning, match="1 missing value; used the other 4"):
        model = vl.fit(data, "resample")
    assert model.point_masses()[0].tolist() == [1.2, 2.2, 3.4, 5]


def test_the_model_is_independent_of_the_callers_array():
    data = np.array([3.0, 1.0, 2.0])
    model = vl.fit(data, "elk")
    assert data.tolist() == [3, 1, 2]
    data[:] = 0
    assert model.support() == (1, 3)


@pytest.mark.parametrize(("method", "options"), VARIANTS)
@pytest.mark.parametrize("unit", [1e-6, 60, 1e9])
@pytest.mark.parametrize("example", ["galaxies", "groundbeef_serving"])
def test_another_unit_gives_the_same_model(method, options, unit, example):
    data = vl.example(example).values()
    plain, scaled = vl.fit(data, method, **options), vl.fit(data * unit, method, **options)
    assert_allclose(scaled.ppf(LEVELS) / unit, plain.ppf(LEVELS), rtol=1e-6)
    assert_allclose(scaled.std() / unit, plain.std(), rtol=1e-6)


@pytest.mark.parametrize(("method", "options"), VARIANTS)
def test_data_far_from_zero_keep_their_digits(method, options):
    data = np.random.default_rng(1).gamma(3, size=60)
    plain = vl.fit(data, method, lower=-math.inf, **options)
    moved = vl.fit(data + 1e9, method, **options)
    assert_allclose(moved.ppf(LEVELS) - 1e9, plain.ppf(LEVELS), atol=1e-5)
    assert_allclose([moved.mean() - 1e9, moved.var()], [plain.mean(), plain.var()], rtol=1e-6)


def test_heaped_servings_put_most_of_elk_in_point_masses():
    model = vl.fit(vl.example("groundbeef_serving").values(), "elk")
    assert_allclose(model.point_masses()[1].sum(), 0.87, atol=0.005)


def test_auto_says_whether_it_took_whole_numbers_for_counts():
    counts = np.r_[np.zeros(60), np.ones(15), [2, 2, 2, 3, 3, 4, 6, 9, 14, 30, 75]]
    model = vl.fit(counts)
    variates = model.sample(50_000, rng=1)
    assert "taken for counts" in model.notes[0]
    assert variates.dtype == np.int64 and variates.min() == 0 and variates.max() >= 70
    assert_allclose(model.pmf(0), np.mean(counts == 0))

    seconds = vl.fit([25, 31, 47, 52, 58, 90])
    assert not seconds.integer and "rounded measurements" in seconds.notes[0]
    assert not vl.fit(counts, "kdevc").integer


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("spline", {}, "Unknown method 'spline'. Choose from: auto, resample"),
        ("kde", {"kernel": "box"}, "Unknown kernel 'box'. Choose from: gaussian"),
        ("kde", {"bandwidth": "scott"}, "Unknown bandwidth rule"),
        ("kde", {"bandwidth": -1}, "must be a number, 0 or more"),
        ("kde", {"bandwidth": math.nan}, "must be a number, 0 or more"),
        ("kde", {"bandwidth": 1e6, "upper": 21}, "times the distance between the bounds"),
        ("elk", {"bandwidth": 1}, "no option 'bandwidth'. It belongs to: kde, kdevc"),
        ("ebfs", {"tail": 6}, "from 1 to 5"),
        ("elk", {"lower": 3}, "2 values below the lower bound of 3; the smallest is 1"),
        ("elk", {"upper": 19.5}, "1 value above the upper bound of 19.5; the largest is 20"),
        ("elk", {"lower": 5, "upper": 5}, "must be less than"),
        ("elk", {"lower": math.nan}, "must be a number or None"),
        ("elk", {"integer": "yes"}, "True, False or None"),
    ],
)
def test_bad_arguments_are_named(method, arguments, message):
    with pytest.raises(ValueError, match=message):
        vl.fit(SIX, method, **arguments)


def test_bad_requests_of_a_model_are_named():
    model = vl.fit(SIX, "elk")
    with pytest.raises(ValueError, match="from 0 to 1, but one is 95"):
        model.ppf([0.5, 95])
    for size in (-1, 2.5, (2, 3)):
        with pytest.raises(ValueError, match="whole number"):
            model.sample(size)
    assert model.sample(1e3).size == 1000
    assert not hasattr(model, "bandwidth")
