"""`from_density` against laws that SciPy knows, or a plain integral."""

import math
import pickle
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

import variatelab as vl
from tests.exporting import manuals
from tests.models.test_contract import check_one_law
from variatelab.laws.density.presets import CONCAVE
from variatelab.models.storage.model_file import to_bytes

STEPS = stats.rv_histogram(
    np.histogram(np.random.default_rng(1).normal(10, 2, 1000), 200), density=False
)
U = np.linspace(0.001, 0.999, 41)


def integrated(density, low, high):
    grid = np.linspace(low, high, 400_001)
    levels = integrate.cumulative_simpson(density(grid), x=grid, initial=0)
    return SimpleNamespace(cdf=lambda x: np.interp(x, grid, levels / levels[-1]))


def mixed(*laws, weights=None):
    return SimpleNamespace(cdf=lambda x: np.average([law.cdf(x) for law in laws], 0, weights))


def check(model, law, tolerance=1e-8):
    assert_allclose(law.cdf(model.ppf(U)), U, rtol=0, atol=tolerance)
    assert stats.kstest(model.sample(50_000, rng=1), law.cdf).pvalue > 1e-4
    if hasattr(law, "var") and np.isfinite(law.var()):
        found = model.mean(), model.std()
        assert found == pytest.approx((law.mean(), law.std()), rel=0, abs=1e-6 * law.std())


ORACLES = {
    "gamma": stats.gamma(3),
    "normal": stats.norm(),
    "cauchy": stats.cauchy(),
    "lognormal": stats.lognorm(0.75),
    "exponential": stats.expon(0, 0.5),
    "beta": stats.beta(2, 3),
    "weibull": stats.weibull_min(1.5),
    "perks": integrated(lambda x: 1 / (2 * np.cosh(x) + 1), -40, 40),
    "inverse_gaussian": stats.geninvgauss(2, 2),
    "student": stats.t(3),
    "pearson6": stats.betaprime(2, 4),
    "planck": integrated(lambda x: x**3 / np.expm1(x), 1e-12, 50),
    "burr": stats.burr12(2, 2),
    "snedecor": stats.f(5, 10),
}
ORACLES["inverse_gaussian"] = integrated(ORACLES["inverse_gaussian"].pdf, 0, 40)  # its CDF is slow


@pytest.mark.parametrize("name", CONCAVE)
def test_each_preset_is_drawn_by_rejection_from_its_law(name):
    _, text, *bounds = CONCAVE[name]
    lower, upper = (float(bound) if bound else None for bound in bounds)
    model = vl.from_density(text, lower=lower, upper=upper, method="rejection")
    check(model, ORACLES[name])
    assert model.envelope.ratio <= 1.01


@pytest.mark.parametrize(
    ("density", "lower", "upper", "law"),
    [
        ("exp(-(x - 1e6)^2 / 2)", None, None, stats.norm(1e6)),
        ("exp(-(x / 1e-20)^2 / 2)", None, None, stats.norm(0, 1e-20)),
        ("exp(-(x / 1e30)^2 / 2)", None, None, stats.norm(0, 1e30)),
        ("x^500 * exp(-x)", 0, None, stats.gamma(501)),
        ("exp(-x^2 / 2)", 30, None, SimpleNamespace(cdf=stats.truncnorm(30, np.inf).cdf)),
        ("exp(x)", None, 0, stats.weibull_max(1)),
        ("exp(-abs(x - 3))", None, None, stats.laplace(3)),
        ("exp(-x - exp(-x))", None, None, stats.gumbel_r()),
        ("exp(-x^100)", None, None, stats.gennorm(100)),
        ("1", 2, 5, stats.uniform(2, 3)),
        ("x", 0, 1, stats.beta(2, 1)),
        ("max(0, 1 - abs(x))", None, None, stats.triang(0.5, -1, 2)),
        ("(x > 2) * exp(-x)", None, None, stats.expon(2)),
        ("sqrt(1 - x^2)", None, None, stats.semicircular()),
        ("exp(-log(x)^2 / (2 * 1.41^2)) / x", 0, None, stats.lognorm(1.41)),
        (lambda x: x * x * np.exp(-x), 0, None, stats.gamma(3)),
        (lambda x: x**1.5 * math.exp(-x), None, None, stats.gamma(2.5)),
        (lambda x: math.exp(-((x - 54321.7) ** 2) / 2), None, None, stats.norm(54321.7)),
        (lambda x: math.exp(-abs(x - 7.3)), None, None, stats.laplace(7.3)),
        (lambda x: 1 if 0 < x < 1 else 0, None, None, stats.uniform()),
        (lambda x: np.max([0, 1 - np.max(abs(x))]), None, None, stats.triang(0.5, -1, 2)),
        (lambda x: 1e-200 / math.cosh(x), None, None, stats.hypsecant()),
        (lambda x: x**3 / (math.exp(x) - 1), 0, None, ORACLES["planck"]),
        (stats.t(1.5).pdf, None, None, stats.t(1.5)),
    ],
)
def test_the_mode_and_the_scale_are_found(density, lower, upper, law):
    check(vl.from_density(density, lower=lower, upper=upper, method="rejection"), law)


@pytest.mark.parametrize(
    ("density", "lower", "upper", "law"),
    [
        ("exp(-x^2/2) * cosh(2*x)", None, None, mixed(stats.norm(2), stats.norm(-2))),
        ("exp(-x^2/2) + exp(-(x - 1e5)^2/2)", None, None, mixed(stats.norm(), stats.norm(1e5))),
        (
            "exp(-x^2/2) + 1e4 * exp(-((x - 1.2345) * 1e6)^2 / 2)",
            None,
            None,
            mixed(stats.norm(), stats.norm(1.2345, 1e-6), weights=[100, 1]),
        ),
        ("(0 < x < 1) + (2 < x < 3)", None, None, mixed(stats.uniform(), stats.uniform(2))),
        ("exp(-log(x)^2 / (2 * 1.43^2)) / x", 0, None, stats.lognorm(1.43)),
        ("x^-0.01 * exp(-x)", 0, None, stats.gamma(0.99)),
        ("x^-0.95 * exp(-x)", 0, None, stats.gamma(0.05)),
        ("(x * (1 - x))^-0.5", 0, 1, stats.arcsine()),
        ("abs(x - 1)^-0.5 * exp(-abs(x - 1))", None, None, stats.dgamma(0.5, 1)),
        ("(1 + x^2 / 0.99)^-0.995", None, None, stats.t(0.99)),
        ("x^-1.2", 1, None, stats.pareto(0.2)),
        ("1 + sin(200 * x)", 0, 1, integrated(lambda x: 1 + np.sin(200 * x), 0, 1)),
        ("(0 < x < 1) + (20 < x < 21)", None, None, mixed(stats.uniform(), stats.uniform(20))),
        ("exp(-x / 2) / sqrt(x)", None, None, stats.chi2(1)),
        ("1 / sqrt(1 - x^2)", None, None, stats.arcsine(-1, 2)),
        (lambda x: x**-0.5 * np.exp(-x), None, None, stats.gamma(0.5)),
        (
            lambda x: 1.0 * (0 < x < 1 or 90 < x < 91),
            None,
            None,
            mixed(stats.uniform(), stats.uniform(90)),
        ),
        (STEPS.pdf, None, None, STEPS),
        (stats.gamma(0.5).pdf, None, None, stats.gamma(0.5)),
        (
            lambda x: np.exp(-(x**2) / 2) + np.exp(-((x - 1000) ** 2) / 2),
            None,
            None,
            mixed(stats.norm(), stats.norm(1000)),
        ),
    ],
)
def test_what_is_not_concave_is_inverted_or_refused_and_never_drawn_wrongly(
    density, lower, upper, law
):
    model = vl.from_density(density, lower=lower, upper=upper)
    check(model, law, 1e-7)
    assert model.method == "inversion" and "not concave near x =" in model.notes[-1]
    with pytest.raises(vl.DensityError, match="not concave near x ="):
        vl.from_density(density, lower=lower, upper=upper, method="rejection")


def test_the_log_suits_fewer_densities_and_a_wrong_derivative_is_caught():
    assert vl.from_density("1 / (1 + x^2)", c=0).method == "inversion"
    check(vl.from_density("exp(-2 * x)", lower=0, c=0), ORACLES["exponential"])
    with pytest.raises(vl.DensityError, match="the derivative is wrong"):
        vl.from_density("exp(-x^2 / 2)", derivative="-2 * x * exp(-x^2 / 2)")


def test_a_functions_hidden_spike_is_found_where_it_is_told_to_look():
    def spiked(x):
        return np.exp(-(x**2) / 2) + 1e4 * np.exp(-(((x - 1.2345) * 1e6) ** 2) / 2)

    law = mixed(stats.norm(), stats.norm(1.2345, 1e-6), weights=[100, 1])
    check(vl.from_density(spiked, mode=1.2345), law)


@pytest.mark.parametrize(
    ("density", "lower", "upper", "message"),
    [
        ("x * exp(-x^2)", None, None, "negative at x = -1"),
        ("exp(-x^2) - 0.001", None, None, "negative at x = -2.6"),
        ("x^2 * exp(-x)", None, None, "not integrable.*Give a lower bound"),
        ("exp(-x^2) + 1e-30", 0, None, "not integrable.*Give an upper bound"),
        ("1 / (x * log(x))", 2, None, "not integrable"),
        ("1 / x", 0, 1, "not integrable.* at x = 0"),
        ("1 / x^2", 0, 1, "not integrable at x = 0"),
        ("1 / abs(x - 1)", 0, 3, "not integrable.* at x = 1"),
        ("tan(x)^2", 0, 3, "not integrable at x = 1.57"),
        ("sqrt(x^2 - 1) * exp(-x^2)", None, None, "undefined around"),
        ("(sin(x) / x)^2", None, None, "Narrow the bounds"),
        ("exp(-(x - 1e20)^2)", None, None, "too narrow"),
        ("9^9^9^9^x", None, None, "too large"),
        ("0", None, None, "wherever it was tried"),
        (math.exp, 0, None, "overflows beyond x = 709"),
        (lambda x: x**100 * np.exp(-x / 10) / 1e250, 0, None, "overflows beyond x = 1,2"),
        (lambda x: 1 / (1 + abs(x)), None, None, "not integrable"),
        (lambda p: p**535 * (1 - p) ** 535, 0, 1, "underflows"),
        (lambda x: None, 0, 1, "must return one number"),
        ("x * y", 0, 1, "from_joint_density"),
        ([1, 2], 0, 1, "Give a formula"),
        ("x", 1, 0, "must be less than"),
    ],
)
def test_what_is_no_density_is_refused(density, lower, upper, message):
    with pytest.raises(ValueError, match=message):
        vl.from_density(density, lower=lower, upper=upper)


@pytest.mark.parametrize(
    ("density", "lower", "law"),
    [
        (stats.pareto(1.05).pdf, None, stats.pareto(1.05)),
        (stats.t(2.05).pdf, None, stats.t(2.05)),
        ("x^-2.16", 1, stats.pareto(1.16)),
        ("exp(-log(x)^2 / 18) / x", 0, stats.lognorm(3)),
    ],
)
def test_the_moments_of_a_heavy_tail_are_right(density, lower, law):
    model = vl.from_density(density, lower=lower)
    assert (model.mean(), model.std()) == pytest.approx((law.mean(), law.std()), rel=1e-6, abs=1e-6)


def test_rounding_far_out_ends_no_tail_and_a_crowded_pole_is_reported():
    for text, lower in (("log(1 + 1 / x^2)", None), ("1 / x^2 - 1 / (x + 1)^2", 1)):
        model = vl.from_density(text, lower=lower)
        assert model.var() == model.support()[1] == math.inf
    assert "near the pole at 1" in vl.from_density("x * (1 - x)^-0.95", lower=0, upper=1).notes[0]


def test_heavy_tails_have_no_moments_and_an_undefined_end_is_reported():
    assert [vl.from_density(f"x^-{b}", lower=1).mean() for b in (2, 3)] == [
        math.inf,
        pytest.approx(2),
    ]
    assert math.isnan(vl.from_density("1 / (1 + x^2)").mean())
    assert vl.from_density("x^-3", lower=1).var() == math.inf
    assert "undefined below 0" in vl.from_density("sqrt(x) * exp(-x)").notes[0]


@pytest.mark.parametrize("text", ["x^2 * exp(-x)", "x^-0.3 * exp(-(x - 2)^2)"])
def test_it_is_a_full_model(text):
    model = vl.from_density(text, lower=0)
    check_one_law(model, 0, math.inf)
    for copy in (vl.load(to_bytes(model)), pickle.loads(pickle.dumps(model))):
        assert_array_equal(copy.sample(20_000, rng=1)[:99], model.sample(99, rng=1))
    code = vl.to_code(model, "arena")
    assert_allclose(model.cdf(manuals.quantiles(code, "arena", U)), U, atol=code.distance + 1e-6)
    assert code.distance < 0.01 and not model.contains_observations


def test_a_function_exports_but_cannot_be_saved(tmp_path):
    model = vl.from_density(lambda x: np.exp(-x * x))
    assert vl.to_code(model, "r").std == pytest.approx(math.sqrt(0.5), rel=1e-3)
    with pytest.raises(ValueError, match="holds no code"):
        model.save(tmp_path / "model.json")
    assert not list(tmp_path.iterdir())


def test_a_zero_that_only_a_new_point_reveals_leads_to_inversion():
    model = vl.from_density("(0.1 - sinh(x))^2 * exp(-x^2)", lower=0, upper=3)
    areas = [
        integrate.quad(lambda x: (0.1 - np.sinh(x)) ** 2 * np.exp(-(x**2)), 0, end)[0]
        for end in (1, 3)
    ]
    assert model.method == "inversion" and model.cdf(1) == pytest.approx(areas[0] / areas[1])


def test_a_cliff_beside_a_point_gives_no_stray_warning():
    with pytest.raises(vl.DensityError, match="not concave"):
        vl.from_density("erfc(tan(erfc(x)))^2 * exp(-x^2)", method="rejection")


def test_notes_have_kinds():
    undefined = vl.from_density("exp(-x) / sqrt(x)")
    assert [note.kind for note in undefined.notes] == ["undefined", "not_concave"]
    pole = vl.from_density("(1 - x)^-0.9", lower=0, upper=1, method="inversion", points=[0.5])
    assert [note.kind for note in pole.notes] == ["pole", "unused"]
