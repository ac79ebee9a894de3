"""Reference values for transformed density rejection, polygons and cones."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.stats.sampling import TransformedDensityRejection

import variatelab as vl
from variatelab.laws.density.several.cones import Cones

NORMAL = ("exp(-x^2/2)", "-x * exp(-x^2/2)", None, None)
GAMMA = ("x^2 * exp(-x)", "(2 - x) * x * exp(-x)", 0, None)
CAUCHY = ("1/(1 + x^2)", "-2*x / (1 + x^2)^2", None, None)
BETA = ("x * (1 - x)^2", "(1 - x) * (1 - 3*x)", 0, 1)
# The points, c, the inner edges, the areas of the hat and the squeeze, and the hat's 0.9 quantile.
TABLE = [
    (NORMAL, [-1, 0, 1], 0, [-0.5, 0.5, 3, 1.573877, 1.703973]),
    (NORMAL, [-1, 0, 1], -0.5, [-0.557602, 0.557602, 4.230406, 1.557602, 4.734964]),
    (GAMMA, [1, 2, 5], 0, [1.386294, 3.054302, 2.211202, 1.407289, 5.397917]),
    (GAMMA, [1, 2, 5], -0.5, [1.351279, 3.526085, 2.585906, 1.352182, 8.904563]),
    (CAUCHY, [-2, 0, 2], -0.5, [-0.618034, 0.618034, 3.472136, 1.788854, 3.100089]),
    (BETA, [0.1, 0.4, 0.7], -0.5, [0.181818, 0.590809, 0.095783, 0.060974, 0.716660]),
]


def model_of(density, **options):
    text, derivative, lower, upper = density
    options = {"derivative": derivative, "most_points": 0} | options
    return vl.from_density(text, lower=lower, upper=upper, **options)


def standard_normal(size):
    return f"exp(-({'+'.join(f'x{k + 1}^2' for k in range(size))})/2)"


@pytest.mark.parametrize(("density", "points", "c", "expected"), TABLE)
def test_the_table_and_scipys_hat(density, points, c, expected):
    hat = model_of(density, points=points, c=c).envelope
    found = [*hat._hat.edges[2:-1:2], hat.hat_area, hat.squeeze_area, hat.hat_ppf(0.9)]
    assert_allclose(found, expected, rtol=0, atol=1e-6)

    pdf, dpdf = (eval(f"lambda x: {t.replace('^', '**')}", {"exp": np.exp}) for t in density[:2])
    ends = [-np.inf if density[2] is None else density[2], density[3] or np.inf]
    peer = TransformedDensityRejection(
        SimpleNamespace(pdf=pdf, dpdf=dpdf),
        c=c,
        domain=ends,
        construction_points=points,
        use_dars=False,
        max_squeeze_hat_ratio=0,
    )
    u = np.linspace(0.01, 0.99, 25)
    assert_allclose([hat.hat_area, *hat.hat_ppf(u)], [peer.hat_area, *peer.ppf_hat(u)], 1e-9, 1e-9)


@pytest.mark.parametrize(("density", "points", "c", "_"), TABLE)
def test_a_loose_hat_still_gives_the_exact_law(density, points, c, _):
    model = model_of(density, points=points, c=c)
    law = {NORMAL: stats.norm, GAMMA: stats.gamma(3), CAUCHY: stats.cauchy, BETA: stats.beta(2, 3)}
    for variates in (model.sample(100_000, rng=1), model.envelope.paired(100_000, rng=1)):
        assert stats.kstest(variates, law[density].cdf).pvalue > 1e-4


@pytest.mark.parametrize(("step", "area"), [(0.01, 3.015071), (1e-5, 3.000015)])
def test_without_the_derivative(step, area):
    model = model_of(NORMAL, points=[-1, 0, 1], c=0, derivative=None, step=step)
    assert model.envelope.hat_area == pytest.approx(area, abs=1e-6)


def test_known_inflection_points():
    two_peaks = "exp(-x^2/2) * cosh(2*x)", "exp(-x^2/2) * (2*sinh(2*x) - x*cosh(2*x))", None, None
    bend = math.acosh(2) / 2
    model = model_of(two_peaks, c=0, points=[-3, -2, 2, 3], inflections=[-bend, bend])
    areas = model.envelope.hat_area, model.envelope.squeeze_area, 1 / model.pdf(0)
    assert areas == pytest.approx((21.286578, 13.867772, 18.521617), abs=1e-6)

    tight = vl.from_density(two_peaks[0], c=0, inflections=[-0.658479, 0.658479])
    assert tight.envelope.ratio <= 1.01
    for each in (model, tight):
        variates = each.sample(100_000, rng=1)
        test = stats.kstest(variates, lambda x: (stats.norm.cdf(x, 2) + stats.norm.cdf(x, -2)) / 2)
        assert test.pvalue > 1e-4
    with pytest.raises(vl.DensityError, match="does not bend as the inflections say"):
        vl.from_density(two_peaks[0], c=0, inflections=[-0.1, 0.1])


@pytest.mark.parametrize(("c", "mean"), [(0, 30.5), (-0.5, 41.6)])
def test_adaptation_needs_the_reference_number_of_points(c, mean):
    models = [model_of(NORMAL, points=[-1, 0, 1], c=c, most_points=100, rng=k) for k in range(40)]
    assert np.mean([model.envelope.points.size for model in models]) == pytest.approx(mean, abs=1.5)
    assert all(model.envelope.ratio <= 1.01 for model in models)


@pytest.mark.parametrize("c", [0, -0.5])
def test_the_gap_falls_with_the_square_of_the_points(c):
    few, many = (model_of(NORMAL, points=np.linspace(-6, 6, n), c=c).envelope for n in (80, 160))
    assert (few.ratio - 1) / (many.ratio - 1) == pytest.approx(4.06, abs=0.02)


@pytest.mark.parametrize(("size", "reached"), [(30, 0.957), (100, 0.963)])
def test_two_streams_induce_nearly_the_correlation_of_inversion(size, reached):
    normal, gamma = (
        model_of(density, points=TABLE[row][1], most_points=size, ratio=1.0001).envelope
        for row, density in ((1, NORMAL), (3, GAMMA))
    )
    first = normal.paired(100_000, rng=1, auxiliary=2)
    for sign in (1, -1):
        second = gamma.paired(100_000, rng=1, auxiliary=3, antithetic=sign < 0)
        assert sign * np.corrcoef(first, second)[0, 1] == pytest.approx(reached, abs=0.02)


def test_polygons_have_the_reference_volumes():
    corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    grid = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]
    for points, volume in ((corners, 4 * math.e), ([*corners, (0, 0)], 10), (grid, 9)):
        joint = vl.from_joint_density(standard_normal(2), points=points, most_points=0)
        assert joint.envelope.volume == pytest.approx(volume, abs=1e-6)
        assert joint.envelope.acceptance == pytest.approx(2 * math.pi / volume, abs=0.01)
        radii = (joint.sample(50_000, rng=1) ** 2).sum(axis=1)
        assert stats.kstest(radii, stats.chi2(2).cdf).pvalue > 1e-4


@pytest.mark.parametrize(("points", "accepted"), [(10, 0.68), (20, 0.85), (50, 0.94)])
def test_polygons_tighten_as_in_the_reference_trial(points, accepted):
    joint = vl.from_joint_density("exp(-(x^2 - 1.8*x*y + y^2) / 0.38)", most_points=points)
    assert joint.envelope.acceptance == pytest.approx(accepted, abs=0.1 if points == 10 else 0.03)


@pytest.mark.parametrize(
    ("size", "split"),
    [
        (2, 0.73561),
        (3, 0.71213),
        (4, 0.62418),
        (5, 0.51119),
        (6, 0.39365),
        (8, 0.18159),
        (10, 0.0888),
    ],
)
def test_cones_have_the_reference_acceptance(size, split):
    frame = vl.from_joint_density(standard_normal(size), method="cones").envelope._frame
    found = [(2 * math.pi) ** (size / 2) / Cones(frame, k, refine=False).volume for k in (0, 5)]
    assert found == pytest.approx([(math.pi / (2 * math.e)) ** (size / 2), split], abs=1e-4)
