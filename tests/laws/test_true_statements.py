"""What a description or a refusal says of an awkward law is true."""

import re

import numpy as np
import pytest

import variatelab as vl


@pytest.mark.parametrize("far_spread", [0.1, 1, 100])
def test_clusters_far_apart_each_have_one_peak_in_its_place(far_spread):
    rng = np.random.default_rng(0)
    data = np.append(rng.normal(1, 0.1, 50), rng.normal(1e5, far_spread, 50))
    places = re.findall(r"\d[\d,]*\.?\d*", vl.fit(data).description)
    near, far = sorted(float(place.replace(",", "")) for place in places)
    assert abs(near - 1) <= 0.2 and abs(far - 1e5) <= 2 * far_spread


@pytest.mark.parametrize("formula", ["1+sin(1/x)", "abs(sin(1/x))", "1+sin(1/(x-0.5))"])
def test_a_bounded_density_that_oscillates_is_not_said_to_grow(formula):
    with pytest.raises(vl.DensityError, match="changes too quickly"):
        vl.from_density(formula, lower=0, upper=1)


@pytest.mark.parametrize("family", ["beta", "shifted_gamma"])
def test_a_quantile_beside_a_pole_reaches_its_level(family):
    data = np.append(np.random.default_rng(0).normal(10, 1, 14), 1e7)
    model, levels = vl.fit(data, family), np.geomspace(1e-4, 0.5, 200)
    quantiles = model.ppf(levels)
    assert model.cdf(model.ppf(0.01)) >= 0.01 - 1e-12
    assert (model.cdf(quantiles) >= levels - 1e-7).all() and (np.diff(quantiles) >= 0).all()


@pytest.mark.parametrize(
    ("build", "density", "limit"),
    [
        (vl.from_density, "1e400 * exp(-x^2)", "1.8e308"),
        (vl.from_density, "exp(-(x / 1e150)^2)", "1e+140"),
        (vl.from_density, "exp(-(x * 1e150)^2)", "1e-140"),
        (vl.from_density, "exp(1e12 - x^2)", "1e+11"),
        (vl.from_density, np.exp, "1.8e308"),
        (vl.from_joint_density, "exp(1e12 - x^2 - y^2)", "1e+11"),
        (vl.from_joint_density, "exp(-x^2 - (y / 1e20)^2)", "1e+15"),
    ],
)
def test_a_refusal_of_an_extreme_number_names_the_limit(build, density, limit):
    with pytest.raises(ValueError, match=re.escape(limit)):
        build(density)
