"""What holds for every joint method."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import variatelab as vl
from tests.fitting.test_classes import CLASSES, JOBS
from tests.laws.joint.literal import EXAMPLE
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.models.storage.model_file import to_bytes

every_method = pytest.mark.parametrize("method", JOINT_METHODS)
GEYSER = vl.example("geyser").frame
LINE = [(1, 2), (2, 4), (3, 6), (4, 8)]


@every_method
def test_samples_blocks_streams_and_pickles_agree(method):
    model = vl.fit_joint(GEYSER, method)
    points = model.sample(20_000, rng=1)
    assert list(points) == ["waiting", "duration"]
    assert_array_equal(model.sample(301, rng=1), points[:301])
    assert_array_equal(np.vstack(list(model.blocks(20_000, rng=1))), points)
    assert_array_equal(list(itertools.islice(model.stream(1), 301)), points[:301])
    assert_array_equal(pickle.loads(pickle.dumps(model)).sample(301, rng=1), points[:301])
    assert model.sample(0).shape == (0, 2)
    assert isinstance(vl.fit_joint(EXAMPLE.tolist(), method).sample(3), np.ndarray)


@every_method
@pytest.mark.parametrize("numbers", [[], ["minutes"], ["minutes", "items"]], ids=len)
def test_with_classes_every_route_gives_the_same_possible_rows(method, numbers):
    rows = JOBS[["product", *numbers, "machine"]]
    model = vl.fit_joint(rows, method, integer={"items": True} if "items" in numbers else None)
    points = model.sample(20_000, rng=1)
    assert list(points) == list(rows)
    assert np.vstack(list(model.blocks(301, rng=1))).tolist() == points[:301].to_numpy().tolist()
    assert list(itertools.islice(model.stream(1), 301)) == list(points[:301].itertuples(False))
    for again in (pickle.loads(pickle.dumps(model)), vl.load(to_bytes(model))):
        pd.testing.assert_frame_equal(again.sample(301, rng=1), points[:301], check_exact=True)
    assert model.sample(0).shape == (0, rows.shape[1])

    seen, got = (each.astype({"product": str}).groupby(CLASSES) for each in (rows, points))
    assert got.size().index.tolist() == seen.size().index.tolist()
    assert stats.chisquare(got.size(), seen.size() * len(points) / len(rows)).pvalue > 1e-4
    assert (points[numbers] >= 0).all(axis=None)
    assert_allclose(got[numbers].mean(), seen[numbers].mean(), rtol=0.12)


@every_method
@pytest.mark.parametrize("integer", [False, True])
def test_many_zeros_stay_within_bounds_and_on_scale(method, integer):
    rng = np.random.default_rng(1)
    data = np.minimum(rng.lognormal(size=(200, 2)), 6.4) * (rng.random((200, 2)) > 0.6)
    points = vl.fit_joint(data, method, upper=[6.5, None], integer=integer).sample(20_000, rng=1)
    assert points.min() >= 0 and points[:, 0].max() <= 6.5 and points.max() < 15
    assert (points == points.round()).all() == integer


@every_method
def test_units_and_origins_do_not_matter(method):
    scale, shift = np.array([1e-9, 1e3]), np.array([0, 1e9])
    plain = vl.fit_joint(EXAMPLE, method, lower=-np.inf).sample(2000, rng=1)
    moved = vl.fit_joint(EXAMPLE * scale + shift, method, lower=-np.inf).sample(2000, rng=1)
    assert_allclose((moved - shift) / scale, plain, atol=1e-6)


@pytest.mark.parametrize("method", [name for name in JOINT_METHODS if name != "hull"])
def test_twelve_columns_keep_their_correlation(method):
    rng = np.random.default_rng(1)
    data = rng.normal(size=(600, 12)) + 1.5 * rng.normal(size=(600, 1))
    points = vl.fit_joint(data, method).sample(20_000, rng=1)
    slack = 0.2 if method == "taylor_thompson" else 0.04  # it averages the noise away
    assert_allclose(np.corrcoef(points.T), np.corrcoef(data.T), atol=slack)


@every_method
def test_missing_rows_are_dropped_and_counted(method):
    with pytest.warns(vl.DataWarning, match="Left out 2 rows with a missing value; .* other 14"):
        model = vl.fit_joint([(1, None), *EXAMPLE.tolist(), (np.nan, 2)], method)
    assert_array_equal(model.sample(50, rng=1), vl.fit_joint(EXAMPLE, method).sample(50, rng=1))


@every_method
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (LINE, "lie on one line. Model column 1 alone"),
        (np.array(LINE) * [0.1, 1e-7] + [1e6, 3], "lie on one line"),
        (pd.DataFrame({"a": [1, 2, 4], "b": 5}), 'In "b": The column is constant'),
        ([(1, 2), (3, 1)], "2 complete rows, and 2 columns need at least 3"),
        (EXAMPLE.T, "Each observation is a row"),
        ([1, 2, 3], "1 column, and at least two"),
        ([], "0 columns"),
        ([(1, 2), (3,), (4, 1), (5, 5)], "differ in length"),
        ([(1, 2), (3, np.inf), (4, 1)], "Row 2 has an infinite value in column 2"),
        ({"a": [1, 2, 4], "b": [1, "x", 2]}, "In \"b\": Value 2 is 'x'"),
        ("file.csv", "read_table"),
        (np.zeros((3, 2, 2)), "not a table"),
    ],
)
def test_unusable_data_get_their_cause_named(method, data, message):
    with pytest.raises(vl.DataError, match=message):
        vl.fit_joint(data, method)


@every_method
def test_a_shared_outlier_does_not_make_a_line(method):
    data = np.vstack([EXAMPLE, [1e9, 1e9]])
    assert np.isfinite(vl.fit_joint(data, method).sample(1000, rng=1)).all()


@pytest.mark.parametrize("method", ["kde", "kdevc", "normal"])
def test_a_singular_covariance_is_refused_by_name(method):
    with pytest.raises(vl.DataError, match='"sum" follows exactly from "waiting" and "duration"'):
        vl.fit_joint(GEYSER.assign(sum=2 * GEYSER["waiting"] + GEYSER["duration"]), method)


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("elk", {}, "Choose from: auto, hull"),
        ("auto", {"groups": "auto"}, "It belongs to: hull"),
        ("kde", {"bandwidth": 2}, "Its options are: bandwidth_factor"),
        ("kde", {"bandwidth_factor": -1}, "from 0 to"),
        ("auto", {"lower": [0, 0, 0]}, "3 values for 2 columns"),
        ("auto", {"upper": {"wait": 9}}, "not among the columns"),
        ("auto", {"upper": {"waiting": 90}}, 'In "waiting": .* above the upper bound'),
        ("taylor_thompson", {"neighbours": 0}, "from 1 to 100"),
        ("hull", {"groups": "kind"}, "a column's name"),
        ("hull", {"groups": [1, 2]}, "2 labels for 299 rows"),
        ("hull", {"groups": range(299)}, "299 groups"),
        ("hull", {"groups": "auto", "outline": [(0, 0), (1, 1)]}, "maps a group's label"),
        ("hull", {"outline": [(0, 0), (1, 1), (2, 2)]}, "no area"),
        ("hull", {"outline": [(0, 0), (1, 1)]}, "holds 0 observations"),
        ("hull", {"outline": [(-2, -2), (-1, -1)]}, "outside the bounds"),
        ("hull", {"outline": [1, 2, 3]}, "list of corners"),
        ("hull", {"outline": [(0, 0), (200, 9)], "match_moments": True}, "one or the other"),
        ("hull", {"smoothing": -1}, "from 0 to"),
    ],
)
def test_bad_options_are_explained(method, options, message):
    with pytest.raises(ValueError, match=message):
        vl.fit_joint(GEYSER, method, **options)


def test_only_the_hull_has_two_columns_and_a_transform():
    with pytest.raises(vl.DataError, match="exactly two columns"):
        vl.fit_joint(np.random.default_rng(1).random((9, 3)), "hull")
    with pytest.raises(AttributeError, match="Only the method 'hull'"):
        vl.fit_joint(GEYSER).transform([[0.5, 0.5]])
    for bad in ([0.5, 0.5], [[0.5, 1.5]], [[0.5, np.nan]]):
        with pytest.raises(ValueError, match="must"):
            vl.fit_joint(GEYSER, "hull").transform(bad)
