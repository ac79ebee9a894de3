import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import variatelab as vl

SIX = [1, 2, 4, 7, 11, 20]


def test_elk_reference_values():
    model = vl.fit(SIX, "elk")
    assert_allclose(model.ppf([0.1, 0.5, 0.9]), [1.5, 5.5, 15.5])
    assert_allclose([model.mean(), model.var()], [6.9, 26.79])


@pytest.mark.parametrize("n", [2, 3, 50])
def test_elk_is_the_histogram_with_one_count_in_each_gap(n):
    data = np.random.default_rng(n).lognormal(size=n)
    model = vl.fit(data, "elk")
    oracle = stats.rv_histogram((np.ones(n - 1), np.sort(data)), density=False)
    x, u = np.linspace(-1, 12, 200), np.linspace(0, 1, 101)

    assert_allclose(model.cdf(x), oracle.cdf(x), atol=1e-12)
    assert_allclose(model.pdf(x), oracle.pdf(x))
    assert_allclose(model.ppf(u), np.quantile(data, u))
    assert_allclose([model.mean(), model.var()], [oracle.mean(), oracle.var()])


def test_ebfs_reference_values():
    model = vl.fit(SIX, "ebfs", tail=2)
    assert_allclose(model.ppf([0.1, 0.5, 0.9]), [0.6, 4, 19.340721], atol=1e-6)
    assert_allclose([model.mean(), model.var()], [7.5, 85.125])
    assert_allclose(model.pdf(7 + 10.25), 2 / 6 / 10.25 / math.e)


@pytest.mark.parametrize(
    ("data", "lower", "start"),
    [
        (SIX, None, 0),
        ([100, 103, 110], None, 97),  # an inferred 0 is too far away
        ([100, 103, 110], 0, 0),
        ([-5, -3, 4], None, -7),
        ([100, 103, 110], -math.inf, 97),
    ],
)
def test_where_ebfs_starts(data, lower, start):
    model = vl.fit(data, "ebfs", lower=lower)
    assert model.support() == (start, math.inf)
    assert_allclose(model.mean(), np.mean(data))


def test_an_upper_bound_truncates_the_tail():
    plain, cut = vl.fit(SIX, "ebfs"), vl.fit(SIX, "ebfs", upper=25)
    kept = plain.cdf(25)
    first, second = (
        integrate.quad(lambda x, p=p: x**p * plain.pdf(x) / kept, 0, 25, points=[1])[0]
        for p in (1, 2)
    )
    assert_allclose(cut.cdf([3, 24]), plain.cdf([3, 24]) / kept)
    assert_allclose([cut.mean(), cut.var()], [first, second - first**2], rtol=1e-7)


@pytest.mark.parametrize(
    ("method", "options", "mass"), [("elk", {}, 2 / 4), ("ebfs", {"tail": 1}, 2 / 5)]
)
def test_ties_are_point_masses(method, options, mass):
    model = vl.fit([1, 5, 5, 5, 9], method, **options)
    hits = int(np.sum(model.sample(20_000, rng=7) == 5))

    assert_allclose(model.pmf([1, 5, 6]), [0, mass, 0])
    assert_allclose(model.cdf(5) - model.cdf(5 - 1e-12), mass)
    assert stats.binomtest(hits, 20_000, mass).pvalue > 1e-4
    assert "point masses" in model.notes[0]


@pytest.mark.parametrize("n", [6, 25, 49, 100])
def test_resampling_takes_each_value_at_its_own_step(n):
    data = np.arange(n) ** 2
    model = vl.fit(data, "resample")
    assert model.ppf(model.cdf(data)).tolist() == data.tolist()
    assert_allclose([model.mean(), model.var()], [data.mean(), data.var()])
