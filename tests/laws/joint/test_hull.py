"""The hull's fast paths against the literal version, and its groups and outlines."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import spatial, stats

import variatelab as vl
from tests.laws.joint.literal import EXAMPLE, hull_points, same_law
from variatelab.laws.joint.hull import geometry
from variatelab.laws.joint.hull.clusters import find_groups
from variatelab.laws.joint.hull.interior import Interior
from variatelab.laws.joint.hull.strips import Strips

RNG = np.random.default_rng(1)
NORMAL = RNG.multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], 1500)
GEYSER = vl.example("geyser").frame.astype(float)
SHAPES = {
    "example": EXAMPLE,
    "triangle": np.array([[0.0, 0], [1, 3], [4, 1]]),
    "geyser": GEYSER.to_numpy(),
    "normal": NORMAL,
    "heavy": np.exp(2 * NORMAL[:600]),
    "thin": NORMAL[:600] @ [[1, 1], [0, 1e-3]],
    "grid": RNG.integers(0, 5, (200, 2)).astype(float),
    "gap": np.vstack([NORMAL[:400], NORMAL[400:420] + [60, 0]]),
    "outlier": np.vstack([NORMAL[:200], [1e9, 0.1]]),
}
SETTINGS = [("local", 1), ("published", 1), ("local", 6), ("published", 30), ("local", 0)]


@pytest.mark.parametrize(("weights", "smoothing"), SETTINGS)
@pytest.mark.parametrize("shape", SHAPES)
def test_transform_is_the_literal_inversion(shape, weights, smoothing):
    data, uniforms = SHAPES[shape], np.random.default_rng(2).random((60, 2))
    points = vl.fit_joint(data, "hull", weights=weights, smoothing=smoothing).transform(uniforms)
    assert_allclose(points, hull_points(data, uniforms, weights, smoothing), rtol=1e-7, atol=1e-7)


@pytest.mark.parametrize(("weights", "smoothing"), SETTINGS[:4])
@pytest.mark.parametrize("shape", SHAPES)
def test_sample_has_the_law_of_transform(shape, weights, smoothing):
    model = vl.fit_joint(SHAPES[shape], "hull", weights=weights, smoothing=smoothing)
    inverted = model.transform(np.random.default_rng(2).random((20_000, 2)))
    assert same_law(model.sample(40_000, rng=3), inverted) > 1e-4


@pytest.mark.parametrize(
    "options",
    [
        {"groups": "auto"},
        {"order": "y"},
        {"order": "alternate", "match_moments": True},
        {"outline": [(0, 0), (120, 7)]},
        {"weights": "published_text"},
    ],
    ids=str,
)
def test_each_variant_has_one_law_and_stays_in_its_hulls(options):
    model = vl.fit_joint(SHAPES["geyser"], "hull", **options)
    points = model.sample(40_000, rng=3)
    assert same_law(points, model.transform(np.random.default_rng(2).random((40_000, 2)))) > 1e-4
    inside = [spatial.Delaunay(hull).find_simplex(points, tol=1e-9) >= 0 for hull in model.hulls]
    assert np.any(inside, axis=0).all()


def test_successive_points_are_independent():
    points = vl.fit_joint(SHAPES["geyser"], "hull", groups="auto").sample(60_000, rng=1)
    assert np.abs(np.corrcoef(points[:-1].T, points[1:].T)[:2, 2:]).max() < 4 / np.sqrt(60_000)


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=12))
def test_any_group_gives_monotone_points_inside_its_hull(group):
    data = np.vstack([np.array(group) / 10, EXAMPLE + 5])
    model = vl.fit_joint(data, "hull", groups=[0] * len(group) + [1] * 14)
    share = len(group) / len(data)
    for u1 in (0, 0.37 * share, 0.999 * share):
        points = model.transform(np.column_stack([np.full(21, u1), np.linspace(0, 1, 21)]))
        assert (np.diff(points[:, 1]) >= 0).all()
        assert geometry.within(model.hulls[0], points).all()
    assert np.isfinite(model.sample(200, rng=1)).all()


def test_an_outline_is_the_literal_fixed_support():
    outline, uniforms = [(0, 0), (10, 1), (11, 9), (1, 8)], RNG.random((60, 2))
    for weights in ("local", "published"):
        points = vl.fit_joint(EXAMPLE, "hull", weights=weights, outline=outline).transform(uniforms)
        assert_allclose(points, hull_points(EXAMPLE, uniforms, weights, outline=outline), atol=1e-9)


def test_two_corners_are_a_rectangle_and_the_hull_itself_changes_nothing():
    model = vl.fit_joint(EXAMPLE, "hull", outline=[(10, 0), (0, 9)])
    assert model.hulls[0].tolist() == [[0, 0], [10, 0], [10, 9], [0, 9]]
    plain = vl.fit_joint(EXAMPLE, "hull")
    same = vl.fit_joint(EXAMPLE, "hull", outline=plain.hulls[0][::-1])
    assert_array_equal(same.sample(100, rng=1), plain.sample(100, rng=1))


def test_a_trimmed_outline_counts_the_rows_that_it_drops():
    with pytest.warns(vl.DataWarning, match="Left out 3 rows outside the outline"):
        model = vl.fit_joint(EXAMPLE, "hull", outline=[(0, 0), (6, 9)])
    assert model.sample(5000, rng=1)[:, 0].max() <= 6


def test_an_outline_is_made_convex_and_cut_at_the_bounds():
    model = vl.fit_joint(EXAMPLE, "hull", outline=[(-2, 0), (10, 0), (5, 5), (10, 9), (-2, 9)])
    assert model.hulls[0].tolist() == [[0, 0], [10, 0], [10, 9], [0, 9]]
    assert ["convex" in model.notes[0], "cut at the bounds" in model.notes[1]] == [True, True]


def test_groups_come_by_labels_or_a_columns_name_with_their_shares():
    kinds = np.where(GEYSER["duration"] < 3, "short", "long")
    named = vl.fit_joint(GEYSER.assign(kind=kinds), "hull", groups="kind").sample(20_000, rng=1)
    pd.testing.assert_frame_equal(
        named, vl.fit_joint(GEYSER, "hull", groups=kinds).sample(20_000, rng=1)
    )
    assert stats.binomtest(int((named["duration"] < 3).sum()), 20_000, 105 / 299).pvalue > 1e-4


def test_each_group_may_have_its_own_outline():
    kinds = np.where(GEYSER["duration"] < 3, "short", "long")
    model = vl.fit_joint(GEYSER, "hull", groups=kinds, outline={"short": [(60, 0), (110, 3)]})
    assert model.hulls[1].tolist() == [[60, 0], [110, 0], [110, 3], [60, 3]]


def test_a_row_with_no_label_is_dropped_and_counted():
    with pytest.warns(vl.DataWarning, match="Left out 1 row"):
        vl.fit_joint(EXAMPLE, "hull", groups=[None] + ["a"] * 6 + ["b"] * 7)


def test_automatic_groups_keep_an_l_shape_and_leave_a_normal_cloud_whole():
    square = np.random.default_rng(3).random((2800, 2))
    model = vl.fit_joint(square[square.min(axis=1) < 0.2], "hull", groups="auto")
    assert (model.sample(30_000, rng=1).min(axis=1) > 0.2).mean() < 0.004
    assert set(find_groups(NORMAL)) == {0}
    assert_array_equal(find_groups(SHAPES["geyser"] * [1e6, 1e-6]), find_groups(SHAPES["geyser"]))


def test_matching_is_refused_at_a_given_bound_and_warns_at_an_inferred_one():
    data = EXAMPLE - EXAMPLE.min(axis=0) + [0, 1]
    with pytest.warns(vl.DataWarning, match="stretches column 1 to -0.3"):
        vl.fit_joint(data, "hull", match_moments=True)
    for bounds in ({"lower": [0, None]}, {"upper": [None, 7.6], "lower": -np.inf}):
        with pytest.raises(vl.DataError, match="beyond its bound"):
            vl.fit_joint(data, "hull", match_moments=True, **bounds)


@pytest.mark.parametrize("weights", ["local", "published"])
def test_memory_does_not_grow_with_rows_times_points(weights):
    model = vl.fit_joint(np.random.default_rng(1).normal(size=(20_000, 2)), "hull", weights=weights)
    tracemalloc.start()
    model.transform(RNG.random((2000, 2)))
    model.sample(100_000, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6  # one weight for each pair would take 320 MB for transform alone


def test_a_loop_encloses_what_a_triangulation_does():
    points = RNG.random((2000, 2))
    ell = np.array([[0, 0], [1, 0], [1, 0.2], [0.2, 0.2], [0.2, 1], [0, 1]])
    assert_array_equal(geometry.enclosed(ell, points), points.min(axis=1) < 0.2)
    corners = geometry.convex_hull(points[:8])
    inside = spatial.Delaunay(corners).find_simplex(points[8:]) >= 0
    assert_array_equal(geometry.enclosed(corners, points[8:]), inside)
    assert_array_equal(geometry.within(corners, points[8:]), inside)


def test_labels_with_an_index_follow_their_rows():
    short, shuffled = GEYSER["duration"] < 3, GEYSER.sort_values("waiting")
    long_hull, short_hull = vl.fit_joint(shuffled, "hull", groups=short).hulls
    assert short_hull[:, 1].max() < 3 <= long_hull[:, 1].min()
    with pytest.raises(ValueError, match="index of groups"):
        vl.fit_joint(shuffled, "hull", groups=short.set_axis(range(1, 300)))


@pytest.mark.parametrize("shape", SHAPES)
def test_a_point_placed_without_its_slice_is_where_the_slice_would_put_it(shape):
    data, rng = SHAPES[shape], np.random.default_rng(4)
    ordered_y, boundary = np.sort(data[:, 1]), geometry.Boundary(geometry.convex_hull(data))
    cuts = np.quantile(data[:, 0], np.linspace(0, 1, 41))
    slack = geometry.rounding_slack(ordered_y)
    interior = Interior(ordered_y, boundary, np.array([cuts[:-1], cuts[1:]]), slack)
    spans, ranks = rng.integers(40, size=4000), rng.integers(-1, len(data), size=4000)
    across, sides, along = rng.random((3, 4000))
    placed, decided = interior.place(spans, ranks, sides, along)

    lows, highs = boundary.between(cuts[spans] + across * np.diff(cuts)[spans])
    for i in np.flatnonzero(decided):
        selected = ordered_y[(ordered_y >= lows[i]) & (ordered_y <= highs[i])]
        knots = np.r_[lows[i], selected, highs[i]]
        knot = ranks[i] - np.sum(ordered_y < lows[i]) + 1
        assert 0 < knot < knots.size - 1
        gap = knot - (sides[i] < knot / (knots.size - 1))
        assert placed[i] == pytest.approx(knots[gap] + along[i] * (knots[gap + 1] - knots[gap]))
    assert shape != "normal" or decided.mean() > 0.8


@pytest.mark.parametrize("x", [-2.9, 0.03, 1.5])
def test_strips_accept_each_observation_by_its_gaussian_weight(x):
    ordered, width, size = np.sort(NORMAL[:300, 0]), 0.3, 400_000
    strips, at = Strips(ordered, width), np.full(size, x)
    places, accepted = strips.propose(at, strips.tables(at), np.random.default_rng(5))
    weights = stats.norm.pdf(ordered, x, width)
    expected = accepted.sum() * weights / weights.sum()
    observed, common = np.bincount(places[accepted], minlength=300), expected > 5
    cells = [np.append(each[common], each[~common].sum()) for each in (observed, expected)]
    assert stats.chisquare(*cells).pvalue > 1e-4


def test_strips_accept_nothing_for_an_x_far_from_all_data():
    strips, at = Strips(np.sort(NORMAL[:300, 0]), 0.3), np.repeat([-1e30, -9, 9, 1e30], 500)
    assert not strips.propose(at, strips.tables(at), np.random.default_rng(5))[1].any()
