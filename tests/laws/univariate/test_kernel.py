import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import variatelab as vl
from tests.laws.univariate.literal import NOISE, LiteralKernel

SIX = [1, 2, 4, 7, 11, 20]
FREE = -math.inf
BOUNDS = [(FREE, math.inf), (0, math.inf), (FREE, 21), (0, 21)]


@pytest.mark.parametrize(
    ("method", "density", "level", "median", "variance"),
    [
        ("kde", 0.057954, 0.430402, 6.231433, 59.389755),
        ("kdevc", 0.067702, 0.407571, 6.403332, 44.384898),
    ],
)
def test_reference_values(method, density, level, median, variance):
    model = vl.fit(SIX, method, lower=FREE)
    got = [model.bandwidth, model.pdf(5), model.cdf(5), model.ppf(0.5), model.mean(), model.var()]
    assert_allclose(got, [4.140019, density, level, median, 7.5, variance], rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("method", "level", "mean"), [("kde", 0.407760, 8.330154), ("kdevc", 0.399748, 7.950375)]
)
def test_mirrored_reference_values(method, level, mean):
    model = vl.fit(SIX, method)
    assert_allclose([model.cdf(5), model.mean()], [level, mean], rtol=0, atol=1e-6)


@pytest.mark.parametrize("kernel", NOISE)
@pytest.mark.parametrize("method", ["kde", "kdevc"])
@pytest.mark.parametrize(("lower", "upper"), BOUNDS)
def test_agrees_with_the_literal_sums(kernel, method, lower, upper):
    model = vl.fit(SIX, method, kernel=kernel, bandwidth=3.3, lower=lower, upper=upper)
    literal = LiteralKernel(SIX, 3.3, kernel, corrected=method == "kdevc", lower=lower, upper=upper)
    x, u = np.linspace(0.01, 20.97, 40), np.linspace(0.001, 0.999, 50)

    assert_allclose(model.cdf(x), literal.cdf(x), rtol=0, atol=2e-8)
    assert_allclose(model.pdf(x), literal.pdf(x), rtol=0, atol=2e-8)
    assert_allclose(literal.cdf(model.ppf(u)), u, rtol=0, atol=2e-8)


@pytest.mark.parametrize("kernel", NOISE)
@pytest.mark.parametrize(("lower", "upper"), BOUNDS[1:])
def test_reflected_moments_agree_with_quadrature(kernel, lower, upper):
    model = vl.fit(SIX, "kde", kernel=kernel, bandwidth=3.3, lower=lower, upper=upper)
    literal = LiteralKernel(SIX, 3.3, kernel, lower=lower, upper=upper)
    corners = [c for x in SIX for y in (x - 3.3, x + 3.3) for c in (y, -y, 42 - y)]
    edges = np.unique(np.clip([lower, *corners, upper], lower, upper))

    def moment(power):
        def integrand(x):
            return x**power * literal.pdf(x.ravel()).reshape(x.shape)

        return integrate.tanhsinh(integrand, edges[:-1], edges[1:], maxlevel=3).integral.sum()

    assert_allclose([model.mean(), model.var()], [moment(1), moment(2) - moment(1) ** 2], rtol=1e-6)


@pytest.mark.parametrize("kernel", NOISE)
@pytest.mark.parametrize("shape", ["cauchy", "outlier", "clusters"])
def test_far_values_cost_no_accuracy(kernel, shape):
    rng = np.random.default_rng(5)
    data = {
        "cauchy": rng.standard_cauchy(2000),
        "outlier": np.r_[-1e18, rng.normal(size=500), 1e7],
        "clusters": rng.normal(size=600) + np.repeat([0, 1e3, 1e6], 200),
    }[shape]
    model = vl.fit(data, "kde", kernel=kernel, bandwidth=0.3)
    literal = LiteralKernel(data, 0.3, kernel)
    x = np.r_[np.sort(data)[1::20], data.max()] + 0.1
    u = np.linspace(0.005, 0.9999, 100)

    assert_allclose(model.cdf(x), literal.cdf(x), rtol=0, atol=1e-9)
    assert_allclose(model.pdf(x), literal.pdf(x), rtol=0, atol=1e-9)
    assert_allclose(literal.cdf(model.ppf(u)), u, rtol=0, atol=3e-8)


def test_gaussian_quantiles_have_an_error_in_u_under_1e_10():
    data = np.random.default_rng(1).gamma(3, size=1000)
    u = np.random.default_rng(2).random(2000)
    quantiles = vl.fit(data, "kde", bandwidth=0.4).ppf(u)
    assert_allclose(LiteralKernel(data, 0.4, "gaussian", lower=0).cdf(quantiles), u, 0, 1e-10)


def test_density_matches_scipy_on_a_large_sample():
    data, x = np.random.default_rng(3).normal(size=20_000), np.linspace(-5, 5, 101)
    model = vl.fit(data, "kde")
    peer = stats.gaussian_kde(data, model.bandwidth / data.std(ddof=1))
    assert_allclose(model.pdf(x), peer(x), rtol=1e-6)


@pytest.mark.parametrize("kernel", NOISE)
def test_a_bandwidth_wider_than_the_bounds_reflects_many_times(kernel):
    data = [0.1, 0.15, 0.3]
    model = vl.fit(data, "kde", kernel=kernel, bandwidth=2.3, upper=1)
    literal = LiteralKernel(data, 2.3, kernel, lower=0, upper=1)
    assert stats.kstest(model.sample(500, rng=1), literal.cdf).pvalue > 1e-4
    assert_allclose(model.cdf([0.2, 0.7]), literal.cdf([0.2, 0.7]), rtol=0, atol=1e-7)


def test_zero_bandwidth_is_resampling():
    model = vl.fit(SIX, "kde", bandwidth=0)
    assert model.bandwidth == 0
    assert_allclose(model.pmf(SIX), 1 / 6)
