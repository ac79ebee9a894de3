import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import variatelab as vl
from variatelab.laws.univariate.families.table import FAMILIES

FREE = -math.inf

# The truth, what SciPy's own fit must hold fixed, and our parameters for that truth.
CONTINUOUS = {
    "exponential": (stats.expon(0, 4), {"floc": 0}, [4]),
    "gamma": (stats.gamma(0.6, 0, 4), {"floc": 0}, [0.6, 4]),
    "weibull": (stats.weibull_min(1.7, 0, 4), {"floc": 0}, [1.7, 4]),
    "lognormal": (stats.lognorm(0.7, 0, math.exp(2)), {"floc": 0}, [2, 0.7]),
    "loglogistic": (stats.fisk(3, 0, 4), {"floc": 0}, [3, 4]),
    "pearson5": (stats.invgamma(3, 0, 4), {"floc": 0}, [3, 4]),
    "lomax": (stats.lomax(1.5, 0, 4), {"floc": 0}, [1.5, 4]),
    "beta": (stats.beta(2, 5), {"floc": 0, "fscale": 1}, [2, 5, 0, 1]),
    "triangular": (stats.triang(0.25, 2, 8), {}, [2, 4, 10]),
    "uniform": (stats.uniform(2, 8), {}, [2, 10]),
    "normal": (stats.norm(5, 2), {}, [5, 2]),
    "logistic": (stats.logistic(5, 2), {}, [5, 2]),
    "student_t": (stats.t(3, 5, 2), {}, [3, 5, 2]),
}


@pytest.mark.parametrize("name", CONTINUOUS)
def test_likelihood_is_at_least_scipys_and_parameters_mean_what_they_say(name):
    truth, fixed, parameters = CONTINUOUS[name]
    data = truth.rvs(8000, random_state=1)
    model = vl.fit(data, name, lower=FREE)
    with np.errstate(all="ignore"):
        peer = truth.dist(*truth.dist.fit(data, *truth.args[: truth.dist.numargs], **fixed))

    assert np.log(model.pdf(data)).sum() >= peer.logpdf(data).sum() - 1e-5
    assert_allclose(list(model.parameters.values()), parameters, rtol=0.17)


@pytest.mark.parametrize(
    ("name", "from_r"),
    [("gamma", [0.70649, 152.99]), ("weibull", [0.79394, 94.965])],
)
def test_fits_agree_with_r(name, from_r):
    """fitdistrplus 1.2-6 on the air-conditioning failures."""
    model = vl.fit(vl.example("aircondit_failures").values(), name)
    assert_allclose(list(model.parameters.values()), from_r, rtol=1e-4)


def test_erlang_takes_the_best_whole_shape():
    data = stats.gamma(3.4).rvs(300, random_state=1)
    best = max(range(1, 10), key=lambda k: stats.gamma(k, 0, data.mean() / k).logpdf(data).sum())
    assert vl.fit(data, "erlang").parameters["shape"] == best


def test_count_families_maximise_the_likelihood():
    rng = np.random.default_rng(1)
    wide, narrow = rng.negative_binomial(2, 0.3, 300), rng.binomial(12, 0.6, 300)
    mean = wide.mean()
    sizes = np.linspace(1, 4, 3001)
    size = sizes[stats.nbinom(sizes, sizes / (sizes + mean)).logpmf(wide[:, None]).sum(0).argmax()]
    trials = max(
        range(narrow.max(), 60),
        key=lambda m: stats.binom(m, narrow.mean() / m).logpmf(narrow).sum(),
    )

    assert_allclose(vl.fit(wide, "negative_binomial").parameters["size"], size, atol=1e-3)
    assert vl.fit(narrow, "binomial").parameters["trials"] == trials
    assert_allclose(vl.fit(wide, "poisson").pmf([0, 40]), stats.poisson(mean).pmf([0, 40]))
    assert_allclose(vl.fit(wide, "geometric").pmf(0), 1 / (1 + mean))
    assert vl.fit(wide, "geometric").sample(5).dtype == np.int64


@pytest.mark.parametrize("shape", [0.5, 1.5, 4])
def test_a_real_shift_is_found(shape):
    data = stats.gamma(shape, 10, 2).rvs(1000, random_state=1)
    found = vl.fit(data, "shifted_gamma").parameters
    assert_allclose([found["shape"], found["scale"], found["shift"]], [shape, 2, 10], rtol=0.15)


def test_a_beta_finds_its_ends_or_takes_the_bounds():
    data = stats.beta(2, 3, 10, 20).rvs(15_000, random_state=1)
    assert_allclose(list(vl.fit(data, "beta").parameters.values()), [2, 3, 10, 30], rtol=0.1)
    bounded = vl.fit(data, "beta", lower=5, upper=40).parameters
    assert_allclose(list(bounded.values())[:2], stats.beta.fit(data, floc=5, fscale=35)[:2], 1e-5)


@pytest.mark.parametrize("name", [n for n, f in FAMILIES.items() if f.domain != "counts"])
@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_another_unit_gives_the_same_model(name, unit):
    data = stats.lomax(3, 0, 5).rvs(200, random_state=1) + 20 * name.startswith("shifted")
    plain, scaled = (
        vl.fit(data * u, name, lower=FREE).ppf([0.1, 0.5, 0.99]) / u for u in (1, unit)
    )
    assert_allclose(scaled, plain, rtol=1e-3)


@pytest.mark.parametrize(
    ("data", "name", "reason"),
    [
        ([0, 0, 1.5, 2, 4, 7], "gamma", "Gamma needs positive values, and the data have 2 zeros"),
        ([-1, 2, 3], "lognormal", "1 negative value"),
        ([1, 2.5, 3], "poisson", "fractions, such as 2.5"),
        ([4, 5, 5, 6], "negative_binomial", "variance above the mean"),
        ([0, 1, 9, 20], "binomial", "variance below the mean"),
        ([4, 5, 5.5, 6], "lomax", "no heavier than an exponential"),
        ([5] * 8 + [2, 9], "student_t", "shrinks to a point"),
        (1e9 + np.arange(9.0), "gamma", "vary too little"),
        ([1.1, 1.3, 2, 2.4, 9, 30], "shifted_lognormal", "do not support a shift"),
    ],
)
def test_a_family_that_cannot_apply_says_why(data, name, reason):
    with pytest.raises(vl.DataError, match=reason):
        vl.fit(data, name)


def test_zeros_can_keep_their_share():
    model = vl.fit([0, 0, 1.5, 2, 4, 7], "exponential", zeros=True)
    assert_allclose([model.pmf(0), model.mean()], [1 / 3, 14.5 / 6])
    assert_allclose(model.cdf(3), 1 / 3 + 2 / 3 * stats.expon(scale=14.5 / 4).cdf(3))


def test_a_named_family_is_plain_and_warns_of_negatives_unless_it_is_bounded():
    data = np.array([0.1, 0.2, 0.3, 0.5, 1, 4])
    with pytest.warns(vl.DataWarning, match="23% of this model's variates are negative"):
        assert vl.fit(data, "normal").support() == (FREE, math.inf)
    cut = vl.fit(data, "normal", lower=0)
    peer = stats.truncnorm(-data.mean() / data.std(), math.inf, data.mean(), data.std())
    assert_allclose([cut.mean(), cut.var(), cut.ppf(0.3)], [*peer.stats(), peer.ppf(0.3)])


def test_moments_of_power_tails_are_exact_or_infinite():
    data = stats.t(2.6, 5, 2).rvs(3000, random_state=1)
    data = data[data > -20]
    plain, cut = vl.fit(data, "student_t"), vl.fit(data, "student_t", lower=-20)
    df, location, scale = plain.parameters.values()
    law = stats.t(df, location, scale)
    first, second = (
        (law.moment(p) - integrate.quad(lambda x, p=p: x**p * law.pdf(x), FREE, -20)[0])
        / law.sf(-20)
        for p in (1, 2)
    )
    assert_allclose([cut.mean(), cut.var()], [first, second - first**2], rtol=1e-6)

    wild = vl.fit(stats.lomax(0.7).rvs(500, random_state=1), "lomax")
    assert (wild.mean(), wild.var()) == (math.inf, math.inf)
