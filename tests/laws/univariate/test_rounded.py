import numpy as np
import pytest
from numpy.testing import assert_allclose

import variatelab as vl
from tests.laws.univariate.literal import LiteralKernel

COUNTS = [0, 0, 0, 1, 1, 2, 3, 5, 9]


def test_zero_owns_a_whole_unit_of_the_kernel_estimate():
    model = vl.fit(COUNTS, "kde", bandwidth=0.8, integer=True)
    k = np.arange(30)
    masses = np.diff(LiteralKernel(COUNTS, 0.8, "gaussian", lower=-0.5).cdf(k + 0.5), prepend=0)
    mean = k @ masses

    assert_allclose(model.pmf(k), masses, atol=1e-11)
    assert_allclose([model.mean(), model.var()], [mean, (k - mean) ** 2 @ masses], rtol=1e-8)


def test_moments_are_those_after_rounding_even_beside_a_far_outlier():
    model = vl.fit([*COUNTS, 1e9], "kde", bandwidth=0.8, integer=True)
    k = np.r_[np.arange(30), 1e9 + np.arange(-15, 16)]
    assert_allclose(model.mean(), k @ model.pmf(k), rtol=1e-9)


def test_moments_of_even_steps_are_exact():
    for width in range(1, 60):
        model = vl.fit([0, width], "elk", integer=True)
        assert_allclose([model.mean(), model.var()], [width / 2, width**2 / 12 + 1 / 6])


def test_moments_over_a_wide_range_of_whole_numbers():
    model = vl.fit([0, 3e6], "elk", integer=True)
    assert_allclose([model.mean(), model.var()], [1.5e6, 9e12 / 12 + 1 / 6], rtol=1e-6)


@pytest.mark.parametrize("method", ["resample", "elk", "ebfs", "kde", "kdevc"])
def test_rounding_never_crosses_a_fractional_bound(method):
    model = vl.fit([0.3, 0.4, 1.2, 2.6], method, lower=0.2, upper=2.7, integer=True)
    assert set(model.sample(2000, rng=1)) == {1, 2}
    assert_allclose(model.pmf([1, 2]).sum(), 1)


def test_whole_variates_are_ints():
    model = vl.fit(COUNTS, "elk", integer=True)
    assert model.sample(3).dtype == np.int64
    assert type(next(model.stream())) is int
