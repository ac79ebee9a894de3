import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from variatelab import randomness
from variatelab.randomness import DiscreteTable
from variatelab.randomness.normals import cholesky, polar_pairs
from variatelab.teaching.lessons import tails
from variatelab.teaching.lessons.inverse_transform import LAWS, pairings, piecewise_working

R = randomness.lcg(12, seed=27, a=17, c=43, m=87653)
UNIFORMS = np.random.default_rng(1).random(60_000)


def taught(name):
    return LAWS[name].build(**{key: each.default for key, each in LAWS[name].parameters.items()})


def by_hand(working):
    """Work out the arithmetic that a student is shown."""
    text = working.split(" (a printed")[0].translate(str.maketrans({"−": "-", "×": "*"}))
    names = {"ln": np.log, "exp": np.exp, "sqrt": np.sqrt}
    return eval(text.replace(",", "").replace("^", "**").replace("√", "sqrt"), names)


def test_the_textbooks_binomial_has_intervals_closed_on_the_left():
    law = taught("binomial").law
    assert law.ppf(R[:10]).tolist() == [0, 0, 2, 1, 3, 1, 0, 2, 0, 3]
    assert law.ppf([0.7, 0.3, 0, 0.125, 0.5, 0.875, 1]).tolist() == [2, 1, 0, 1, 2, 3, 3]
    assert taught("binomial").step(0.5) == "u = 0.5 lies in [0.5, 0.875), so x = 2"


def test_the_textbooks_exponential_and_normal():
    assert_allclose(taught("exponential").law.ppf(R[:3]), [0.005744, 0.102976, 1.090556], atol=1e-6)
    u = [0.9131, 0.9139, 0.1038]
    assert_allclose(taught("normal").law.ppf(u), [127.201891, 127.303376, 74.79615401], atol=1e-6)
    assert_allclose(randomness.normal_by_table(u), [1.36, 1.365, -1.26], atol=1e-9)


@pytest.mark.parametrize(
    "name", ["exponential", "normal", "uniform", "triangular", "weibull", "lognormal"]
)
@pytest.mark.parametrize("u", [0.1, 0.85])
def test_the_arithmetic_shown_gives_the_variate(name, u):
    assert by_hand(taught(name).working(u)) == pytest.approx(taught(name).law.ppf(u), rel=1e-4)


@pytest.mark.parametrize("u", [0, 0.37, 1])
def test_elks_arithmetic_gives_numpys_quantile(u):
    ordered = np.array([-3.5, -1, 2000.25, 7000])
    assert by_hand(piecewise_working(ordered)(u)) == pytest.approx(np.quantile(ordered, u))


@pytest.mark.parametrize(
    ("name", "peer"), [("poisson", stats.poisson(3)), ("geometric", stats.geom(0.5, -1))]
)
def test_counts_agree_with_scipy_away_from_the_jumps(name, peer):
    assert_array_equal(taught(name).law.ppf(UNIFORMS), peer.ppf(UNIFORMS))


def test_a_typed_table_is_sorted_skips_impossible_values_and_forgives_floats():
    table = DiscreteTable([9, 1, 2, 5], [0.7, 0.1, 0.2, 0])
    assert table.ppf([0.1, 0.3]).tolist() == [2, 9]
    assert table.cdf([0, 5]).tolist() == [0, 0.3] and table.pmf([5, 9]).tolist() == [0, 0.7]


@pytest.mark.parametrize(
    ("values", "chances", "message"),
    [
        ([1, 2], [0.5, 0.4], "sum to 0.9"),
        ([1], [0.5, 0.5], "Each value"),
        ([1, 1], [0.5, 0.5], "once"),
        ([1, 2], [2, -1], "cannot be -1"),
    ],
)
def test_a_bad_table_is_explained(values, chances, message):
    with pytest.raises(ValueError, match=message):
        DiscreteTable(values, chances)


def test_common_and_antithetic_numbers_have_their_closed_form_correlations():
    found = [each.correlation for each in pairings(stats.expon(), 1.2, 1).values()]
    assert_allclose(found, [0, 1, 1 - np.pi**2 / 6], atol=0.03)


def test_the_reference_values_of_the_normal_methods():
    assert randomness.sum_of_twelve(R) == pytest.approx([-1.763887], abs=1e-6)
    assert randomness.box_muller(R[:2]) == pytest.approx([2.154666, 0.077568], abs=1e-6)
    assert randomness.polar(R[:4]) == pytest.approx([0.966182, -1.249263], abs=1e-6)
    assert polar_pairs(R[:2]).columns["W"] == pytest.approx([1.624116], abs=1e-6)
    assert_allclose(cholesky([[4, 2], [2, 3]]), [[2, 0], [1, np.sqrt(2)]])


@pytest.mark.parametrize(
    ("method", "kept"), [(randomness.box_muller, 1), (randomness.polar, np.pi / 4)]
)
def test_the_pair_methods_give_independent_normals(method, kept):
    z = method(UNIFORMS)
    assert z.size / UNIFORMS.size == pytest.approx(kept, abs=0.01)
    assert stats.kstest(z, "norm").pvalue > 1e-4
    assert stats.kstest(z[::2] ** 2 + z[1::2] ** 2, stats.chi2(2).cdf).pvalue > 1e-4
    assert_array_equal(method(UNIFORMS, both=False), z[::2])


def test_pairs_that_would_give_no_number_are_skipped_and_odd_uniforms_refused():
    assert randomness.box_muller([0.3, 0]).size == randomness.polar([0.5, 0.5]).size == 0
    with pytest.raises(ValueError, match="2 at a time"):
        randomness.polar([0.1, 0.2, 0.3])


def test_the_sum_of_twelve_has_its_published_errors():
    z = np.linspace(-3, 3, 601)
    assert np.ptp(tails.densities(z), axis=0).max() == pytest.approx(0.005017, abs=1e-6)
    assert np.ptp(tails.beyond(z), axis=0).max() == pytest.approx(0.002336, abs=1e-6)
    assert_allclose(tails.beyond(np.array(4.0)), [8.5e-6, 3.2e-5], rtol=0.02)


def test_correlated_normals_have_the_covariance():
    covariance = [[4, 2, -1], [2, 3, 0], [-1, 0, 2]]
    x = randomness.correlated_normals(
        stats.norm.ppf(UNIFORMS).reshape(-1, 3), covariance, [1, 2, 3]
    )
    assert_allclose(np.cov(x.T), covariance, atol=0.12)
    assert_allclose(x.mean(axis=0), [1, 2, 3], atol=0.06)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[4, 2], [1, 3]], "symmetric"),
        ([[1, 2], [2, 1]], "not positive"),
        ([[2, 2], [2, 2]], "not positive"),
        ([[1, 2]], "as many rows"),
    ],
)
def test_a_matrix_that_is_no_covariance_is_refused(matrix, message):
    with pytest.raises(ValueError, match=message):
        randomness.correlated_normals([0, 0], matrix)


@pytest.mark.parametrize(
    ("name", "parameters", "u", "said"),
    [
        ("exponential", {"rate": 1}, 0.99999, "−ln(1 − 0.99999) / 1 = 11.51"),
        ("binomial", {"trials": 3, "p": 0.5}, 0.49999, "0.49999 lies in [0.125, 0.5), so x = 1"),
        ("binomial", {"trials": 50, "p": 0.5}, 0, "x = 0"),
        ("binomial", {"trials": 200, "p": 0.01}, 1, "x = 200"),
        ("poisson", {"mean": 3}, 1, "no highest value"),
        ("normal", {"mu": 0, "sigma": 1}, 0, "no lowest value"),
    ],
)
def test_the_working_stays_true_near_the_ends_and_the_steps(name, parameters, u, said):
    assert LAWS[name].build(**parameters).step(u).endswith(said)


def test_a_table_passes_nan_through():
    table = DiscreteTable([1, 2], [0.5, 0.5])
    assert np.isnan([table.cdf(np.nan), table.pmf(np.nan), table.ppf(np.nan)]).all()
