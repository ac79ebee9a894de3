"""The survival function keeps its digits far in the right tail, where 1 - cdf is 0."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl

DATA = np.random.default_rng(1).gamma(2, 2, 40)
X = np.array([1, 6, 14, 20, 25, 30, 40.0])
NOISES = {
    "gaussian": stats.norm(),
    "logistic": stats.logistic(),
    "student": stats.t(3),
    "rectangular": stats.uniform(-1, 2),
    "epanechnikov": stats.beta(2, 2, -1, 2),
}


@pytest.mark.parametrize(
    ("family", "survival"),
    [
        ("exponential", lambda x, mean: np.exp(-x / mean)),
        ("weibull", lambda x, shape, scale: np.exp(-((x / scale) ** shape))),
        ("loglogistic", lambda x, shape, scale: 1 / (1 + (x / scale) ** shape)),
        ("normal", lambda x, mean, sd: [math.erfc(z / math.sqrt(2)) / 2 for z in (x - mean) / sd]),
    ],
)
def test_a_family_has_its_closed_form(family, survival):
    model, x = vl.fit(DATA, family, lower=-math.inf), np.append(X, [80, 1e12])
    assert_allclose(model.sf(x), survival(x, **model.parameters), rtol=1e-10)


def test_a_triangular_keeps_its_digits_beside_its_end():
    model = vl.fit(DATA, "triangular", lower=-math.inf)
    low, mode, high = model.parameters.values()
    assert_allclose(model.sf(high - 1e-8), 1e-16 / ((high - low) * (high - mode)), rtol=1e-5)


def test_counts_beyond_a_fraction_are_those_beyond_its_floor():
    model = vl.fit(DATA.round(), "geometric")
    assert_allclose(model.sf([3.5, 500]), (1 - model.parameters["p"]) ** np.array([4, 501]))


def test_an_exponential_tail_falls_by_its_scale():
    model = vl.fit([1, 2, 4, 7, 11, 20], "ebfs", tail=2, lower=0)
    assert_allclose(model.sf([4, 7 + 100 * 10.25]), [0.5, math.exp(-100) / 3])


@pytest.mark.parametrize("kernel", NOISES)
@pytest.mark.parametrize("lower", [-math.inf, 0])
def test_a_kernel_has_the_literal_sum(kernel, lower):
    model, noise = vl.fit(DATA, "kde", kernel=kernel, bandwidth=1, lower=lower), NOISES[kernel]
    x = np.append(X, [DATA.max() + 0.9999, 500, 1e6])[:, None]
    literal = noise.sf(x - DATA) + noise.cdf(2 * lower - x - DATA)
    assert_allclose(model.sf(x.ravel()), literal.mean(axis=1), rtol=1e-6)


@pytest.mark.parametrize("lower", [-math.inf, -1e100, 0])
def test_a_kernel_under_an_upper_bound_has_the_literal_sum(lower):
    model, x = vl.fit(DATA, "kde", bandwidth=1, lower=lower, upper=30.1), X[2:-1, None]
    literal = stats.norm.sf(x - DATA) - stats.norm.sf(60.2 - x - DATA)
    assert_allclose(model.sf(x.ravel()), literal.mean(axis=1), rtol=1e-6)


def test_a_remote_lower_bound_does_not_spoil_the_reflection_at_the_upper():
    remote, none = (vl.fit(DATA, "kde", lower=lower, upper=14) for lower in (-1e18, -math.inf))
    assert_allclose(remote.cdf(X), none.cdf(X), atol=1e-10)


def test_bounds_zeros_and_rounding_keep_the_tail():
    data, x = np.append(DATA, np.zeros(10)), np.array([5, 300, 399])
    cut = vl.fit(data, "exponential", zeros=True, upper=400)
    tail = stats.expon(scale=cut.parameters["mean"]).sf
    assert_allclose(cut.sf(x), 0.8 * (tail(x) - tail(400)))
    assert cut.sf([-1, 0]).tolist() == [1, 0.8]
    assert_allclose(vl.fit(DATA, "exponential", integer=True).sf(x + 0.9), tail(x + 0.5))


@pytest.mark.parametrize(
    ("formula", "law", "far"),
    [("exp(-x^2 / 2)", stats.norm(), 15), ("1 / (1 + x^2)", stats.cauchy(), 1e30)],
)
def test_a_density_is_integrated_from_the_right(formula, law, far):
    x = np.array([-1, 1, 5, far / 2, far])
    assert_allclose(vl.from_density(formula).sf(x), law.sf(x), rtol=1e-6)
