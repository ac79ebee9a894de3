"""The values of Kaczynski et al. (2012), and those of an independent implementation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from tests.laws.joint.literal import EXAMPLE
from variatelab.fitting.joint.hulls import matched
from variatelab.laws.joint.hull.geometry import convex_hull, within

UNIFORMS = [[0.5, 0.5], [0.1, 0.9], [0.25, 0.3], [0.9, 0.1], [0.99, 0.75]]
GEYSER = vl.example("geyser").frame.to_numpy(float)


def published(data=EXAMPLE, **options):
    return vl.fit_joint(data, "hull", **{"weights": "published", **options})


def test_the_matched_values_keep_their_rows():
    x = [4.08, 6.48, 8.89, 8.32, 5.34, 1.67, 1.56, 2.47, 3.39, 3.96, 3.50, 4.42, 5.11, 5.45]
    y = [1.15, 3.35, 5.32, 6.82, 8.44, 4.63, 0.92, 1.85, 3.93, 4.39, 1.96, 5.44, 3.01, 5.55]
    assert_allclose(matched(EXAMPLE).T, [x, y], atol=0.005)
    stretch = np.ptp(matched(EXAMPLE), axis=0) / np.ptp(EXAMPLE, axis=0)
    assert_allclose(stretch, [1.14590920, 1.15723692], atol=1e-8)
    assert np.corrcoef(matched(GEYSER).T)[0, 1] == pytest.approx(-0.64, abs=0.005)


def test_the_corners_are_points_7_1_3_4_5_and_6():
    assert published().hulls[0].tolist() == EXAMPLE[[6, 0, 2, 3, 4, 5]].tolist()


def test_the_slice_at_8():
    ordered = np.sort(matched(EXAMPLE)[:, 0])
    u1 = np.interp(8, ordered, np.linspace(0, 1, 14))
    steps = published(match_moments=True)._law.explain(u1, 0.5)
    assert len(steps.knots) == 2 + 5
    assert_allclose(steps.knots[[0, -1]], [[8, 4.549223], [8, 6.997314]], atol=1e-6)
    assert steps.knots[:, 0].std(ddof=1) == pytest.approx(2.651139, abs=1e-6)
    assert_allclose(
        steps.levels, [0, 0.208814, 0.295189, 0.453345, 0.560079, 0.762779, 1], atol=1e-6
    )
    assert steps.y == pytest.approx(np.interp(0.5, steps.levels, steps.knots[:, 1]))


def test_the_unmatched_and_matched_points():
    x = [4.25, 2.21, 3.525, 7.32, 8.235]
    y = [4.072261538, 4.602139164, 2.183662094, 4.279803110, 5.217268339]
    assert_allclose(published().transform(UNIFORMS).T, [x, y], rtol=0, atol=1e-8)
    x = [4.249692527, 1.912037758, 3.418908357, 7.767633772, 8.816140690]
    y = [4.130824778, 4.744018732, 1.945267766, 4.370999548, 5.455868927]
    assert_allclose(published(match_moments=True).transform(UNIFORMS).T, [x, y], rtol=0, atol=1e-8)
    assert [len(published()._law.explain(*u).knots) - 2 for u in UNIFORMS] == [11, 8, 11, 6, 2]


@pytest.mark.parametrize(
    ("options", "y"),
    [
        ({"weights": "published_text"}, [4.073037, 4.603942, 2.186965, 4.280265, 5.217259]),
        ({"smoothing": 2}, [4.142397, 4.632196, 2.157769, 4.275421, 5.217327]),
    ],
)
def test_the_text_version_and_the_smoothing_parameter(options, y):
    assert_allclose(published(**options).transform(UNIFORMS)[:, 1], y, rtol=0, atol=1e-6)


def test_local_weights():
    points = vl.fit_joint(EXAMPLE, "hull").transform([[0.5, 0.5], [0.1, 0.9], [0.9, 0.1]])
    assert_allclose(points[:, 1], [4.116092855, 4.469137938, 4.900518823], rtol=0, atol=1e-8)


@pytest.mark.parametrize("u2", [0, 0.3, 1])
def test_the_ends_of_u1_give_the_outermost_points(u2):
    assert published().transform([[0, u2], [1, u2]]).tolist() == [[1.9, 1.3], [8.3, 5.1]]


def test_drawing_y_first_and_in_turn():
    y_first, x_first = [4.05365829, 4.1], [4.25, 4.072261538]
    assert_allclose(published(order="y").transform([[0.5, 0.5]]), [y_first], atol=1e-8)
    points = published(order="alternate").transform([[0.5, 0.5]] * 3)
    assert_allclose(points, [x_first, y_first, x_first], atol=1e-8)


def test_ties_in_the_geyser_data():
    want = [[76, 3.893722910], [51, 4.834991768], [59, 4], [88, 1.8], [96, 3.603444992]]
    assert_allclose(published(GEYSER).transform(UNIFORMS), want, rtol=0, atol=1e-8)


def test_table_1():
    assert_allclose(GEYSER.mean(axis=0), [72.3144, 3.4608], atol=5e-5)
    assert_allclose(np.cov(GEYSER.T), [[192.9411, -10.2784], [-10.2784, 1.3177]], atol=5e-5)
    points = published(GEYSER, match_moments=True).sample(500_000, rng=1)
    got = [*points.mean(axis=0), *points.var(axis=0), np.cov(points.T)[0, 1]]
    misses = np.abs(np.subtract(got, [72.31, 3.525, 192.9, 1.218, -8.25]))
    assert (misses < [0.1, 0.01, 1.5, 0.01, 0.12]).all()


def test_two_hulls_matched_apart_keep_more_of_the_geysers_covariance():
    long = GEYSER[:, 1] >= 3
    assert np.bincount(long).tolist() == [105, 194]
    points = published(GEYSER, groups=long, match_moments=True).sample(500_000, rng=1)
    assert np.cov(points.T)[0, 1] == pytest.approx(-9.88, abs=0.12)


def test_matching_puts_38_percent_of_points_outside_the_datas_hull():
    points = published(match_moments=True).sample(100_000, rng=1)
    assert 1 - within(convex_hull(EXAMPLE), points).mean() == pytest.approx(0.38, abs=0.012)


def test_adding_a_rectangles_corners_to_the_data_puts_atoms_on_its_sides():
    data = np.vstack([np.random.default_rng(1).random((20, 2)), [[0, 0], [0, 1], [1, 0], [1, 1]]])
    x = published(data).sample(50_000, rng=1)[:, 0]
    assert stats.binomtest(int(np.isin(x, [0, 1]).sum()), x.size, 2 / 23).pvalue > 1e-4


def test_the_published_weights_lose_correlation_and_the_local_ones_keep_it():
    data = np.random.default_rng(1).multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], 10_000)
    for weights, want, slack in (("published", 0.40, 0.06), ("local", 0.7, 0.015)):
        points = vl.fit_joint(data, "hull", weights=weights).sample(50_000, rng=1)
        assert np.corrcoef(points.T)[0, 1] == pytest.approx(want, abs=slack)
