"""What every generator promises, whatever its method, bounds and rounding."""

import itertools
import math
import pickle

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, assume, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import variatelab as vl
from variatelab.fitting.univariate.methods import METHODS
from variatelab.laws.univariate.families.table import FAMILIES
from variatelab.laws.univariate.kernels import KERNELS
from variatelab.models.storage.model_file import to_bytes

GENERATORS = [
    pytest.param(name, options, id="-".join([name, *options.values()]))
    for name, method in METHODS.items()
    for options in ([{"kernel": k} for k in KERNELS] if "kernel" in method.options else [{}])
]
POWER_TAILED = ("loglogistic", "pearson5", "lomax", "student_t", "shifted_lognormal")
DRAWS = 20_000
LEVELS = np.linspace(0.001, 0.999, 333)


@st.composite
def cases(draw):
    """Small samples with ties, outliers, any unit and origin, and bounds that may touch them."""
    steps = draw(st.lists(st.integers(-30, 200), min_size=2, max_size=25).filter(np.ptp))
    outlier = draw(st.sampled_from([[], [], [10**5]]))
    unit = draw(st.sampled_from([1, 0.37, 1e-6, 1e9]))
    data = unit * (np.array(steps + outlier) + draw(st.sampled_from([0, 30, 1e6])))
    lower = draw(st.sampled_from([None, -math.inf, data.min(), data.min() - 3 * unit]))
    upper = draw(st.sampled_from([None, data.max(), data.max() + 3 * unit]))
    integer = unit in (1, 0.37) and np.ptp(data) > 2 and draw(st.booleans())
    return data, {"lower": lower, "upper": upper, "integer": bool(integer)}


def suited_to(family, data, limits):
    """Move a case into the family's domain, with the inferred bound stated as compare does."""
    if family.domain != "real":
        moved = data - data.min()
        if family.domain == "counts":
            moved = np.minimum(np.round(12 * moved / np.median(moved[moved > 0])), 500)
            moved = np.minimum(moved, 3) + 9 if family.label == "Binomial" else moved
        upper = None if limits["upper"] is None else moved.max()
        data, limits = moved, limits | {"lower": 0, "upper": upper}
    if limits["lower"] is None:
        limits = limits | {"lower": 0 if data.min() >= 0 else -math.inf}
    return data, limits


def nudged(x, side):
    return x + side * (1e-13 * np.abs(x) + 1e-15 * np.median(np.abs(x)) * (x != 0) + 1e-300)


def check_one_law(model, low, high):
    variates = np.sort(model.sample(DRAWS, rng=1))
    first, last = model.support()
    assert low <= first <= variates[0] <= variates[-1] <= last <= high
    assert_allclose(model.ppf([0, 1]), [first, last])
    assert_allclose(model.cdf([-math.inf, math.inf]), [0, 1], atol=1e-12)

    # The sampler follows the CDF, within the Dvoretzky-Kiefer-Wolfowitz band at level 1e-7.
    points = nudged(variates[100::200], 1)
    shares = np.searchsorted(variates, points, "right") / DRAWS
    assert np.abs(shares - model.cdf(points)).max() < math.sqrt(math.log(2e7) / (2 * DRAWS))

    assert_allclose(
        model.sf([-math.inf, *points, math.inf]), [1, *(1 - model.cdf(points)), 0], 0, 1e-7
    )

    quantiles = model.ppf(LEVELS)
    assert (np.diff(quantiles) >= 0).all()
    assert (model.cdf(nudged(quantiles, 1)) >= LEVELS - 1e-7).all()
    assert (model.cdf(nudged(quantiles, -1)) <= LEVELS + 1e-7).all()

    # The jumps of the CDF are the pmf, and its slope between them is the density.
    jumps = model.cdf(nudged(quantiles, 1)) - model.cdf(nudged(quantiles, -1))
    # An infinite density at a family's end can hold real probability within one float.
    span = last - first if math.isfinite(last - first) else 0
    at_end = np.isclose(quantiles[:, None], [first, last], 1e-11, 1e-13 * span).any(axis=1)
    plain = ~at_end | (model.method not in FAMILIES) | (model.pmf(quantiles) > 0)
    # From just above a mass at 0, the nudge would step across it.
    plain &= (quantiles <= 0) | (nudged(quantiles, -1) > 0)
    assert_allclose(model.pmf(quantiles[plain]), jumps[plain], atol=5e-3)
    smooth = quantiles[jumps < 5e-3]
    size = np.maximum(np.abs(smooth), smooth - first if span else 0)  # which limits the digits
    step = 1e3 * np.spacing(size) + 1e-7 / np.maximum(model.pdf(smooth), 1e-99)
    slope = (model.cdf(smooth + step) - model.cdf(smooth - step)) / (2 * step)
    close = np.isclose(model.pdf(smooth), slope, rtol=0.01)
    assert model.integer or close.sum() >= 0.9 * close.size  # the rest may sit on corners

    # The moments are those of the quantile function.
    if model.method in POWER_TAILED and not math.isfinite(last - first):
        return  # their moments lie beyond any grid of probabilities; see test_families.py
    logits = np.linspace(-30, 30, 60_001)
    weights = 1 / (2 + 2 * np.cosh(logits))
    values = model.ppf(1 / (1 + np.exp(-logits)))
    mean = np.average(values, weights=weights)
    if weights[-1] * (values[-1] - mean) ** 2 > 1e-3 * model.var() > 0:
        return  # so does much of the variance of a very skewed lognormal
    assert abs(model.mean() - mean) <= 2e-3 * model.std() + 1e-13 * abs(mean)
    assert_allclose(model.var(), np.average((values - mean) ** 2, weights=weights), 0.02, 1e-9)


@pytest.mark.parametrize(("method", "options"), GENERATORS)
@settings(max_examples=15, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
@given(case=cases())
def test_sampler_density_cdf_quantiles_and_moments_are_one_law(method, options, case):
    data, limits = case
    inferred = 0 if data.min() >= 0 else -math.inf
    if method in FAMILIES:
        data, limits = suited_to(FAMILIES[method], data, limits)
        options, inferred = {"zeros": True}, -math.inf
    try:
        model = vl.fit(data, method, **limits, **options)
    except vl.DataError:
        assume(method not in FAMILIES)  # a family may not apply; every other method must
        raise
    low = inferred if limits["lower"] is None else limits["lower"]
    check_one_law(model, low, math.inf if limits["upper"] is None else limits["upper"])


_LIVES = np.random.default_rng(2).gamma(3, 8, 90)
FORMS = {
    "ceiling": {"data": np.minimum(_LIVES, 35)},
    "censored": {"data": np.minimum(_LIVES, 35), "censored": _LIVES > 35},
    "censored steps": {"data": np.minimum(_LIVES, 35), "censored": _LIVES > 35, "step": 2.5},
    "packs": {"data": 24 * np.ceil(_LIVES / 8), "step": 24},
    "tenths": {"data": _LIVES, "step": 0.1},
    "huge table": {"data": [1, 2, 3, 5, 8], "counts": [4e9, 9e9, 3e9, 1e9, 2e8]},
    "classes": {"data": ["<5", "5-10", "10-20", "20-40", "40+"], "counts": [9, 30, 21, 8, 2]},
}


@pytest.mark.parametrize("method", ["auto", "resample", "elk", "ebfs", "kdevc", "gamma"])
@pytest.mark.parametrize("form", FORMS)
def test_data_in_every_form_give_one_law_that_can_be_saved(form, method):
    model = vl.fit(method=method, lower=0, **FORMS[form])
    check_one_law(model, 0, math.inf)
    assert_array_equal(vl.load(to_bytes(model)).sample(99, rng=1), model.sample(99, rng=1))


@pytest.fixture(params=[pytest.param(g.values, id=g.id) for g in GENERATORS])
def model(request):
    method, options = request.param
    rng = np.random.default_rng(1)
    data = {
        "lomax": rng.pareto(3, 200),
        "binomial": rng.binomial(8, 0.5, 60),
    }.get(method, rng.negative_binomial(2, 0.1, 200) + 100 * method.startswith("shifted") + 1)
    return vl.fit(data, method, lower=0, **options)


def test_one_seed_gives_one_sequence_however_it_is_taken(model):
    whole = model.sample(40_000, rng=3)
    assert_array_equal(model.sample(10, rng=3), whole[:10])
    assert_array_equal(model.sample(100, rng=np.random.default_rng(3)), whole[:100])
    assert_array_equal(np.concatenate(list(model.blocks(40_000, rng=3))), whole)
    assert list(itertools.islice(model.stream(3), 40_000)) == whole.tolist()
    assert not np.array_equal(model.sample(100, rng=4), whole[:100])


def test_functions_are_vectorised_as_in_scipy(model):
    for function in (model.cdf, model.sf, model.ppf, model.pdf, model.pmf):
        assert type(function(0.5)) is float
        assert function([[0.1, 0.5, 0.7]] * 2).shape == (2, 3)
        assert function([]).shape == (0,)
        assert_allclose(function([math.nan, 0.5]), [math.nan, function(0.5)])
    assert model.pdf([-math.inf, math.inf]).tolist() == [0, 0]
    assert model.sample(0).shape == (0,)


def test_a_model_can_be_sent_to_another_process(model):
    model.ppf(0.5)
    assert_array_equal(pickle.loads(pickle.dumps(model)).sample(5, rng=1), model.sample(5, rng=1))
