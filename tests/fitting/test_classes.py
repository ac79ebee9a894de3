"""Columns of text and codes, and the numbers within their classes."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import spatial, stats

import variatelab as vl
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.samples import sample_bytes
from variatelab.fitting.comparing.joint import Yardstick, held_out
from variatelab.fitting.joint.codes import code_columns, take_rows
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.fitting.joint.problem import as_rows, pose_joint
from variatelab.models.storage.model_file import to_bytes

CLASSES = ["product", "machine"]
SMOOTHING = [name for name, method in JOINT_METHODS.items() if not method.copies]


def jobs():
    """Two common classes, a constant one, and rare ones of three rows and of one."""
    rng, sizes = np.random.default_rng(3), [60, 40, 12, 3, 1]
    level = np.repeat([10.0, 30, 5, 20, 25], sizes)
    rows = pd.DataFrame(
        {
            "product": np.repeat(["bolt", "nut", "nut", "pin", "rod"], sizes),
            "machine": pd.Categorical(np.repeat([7, 2, 7, 2, 5], sizes), [2, 5, 7, 9]),
            "minutes": level * rng.gamma(25, 1 / 25, level.size),
            "items": rng.poisson(level) + 1,
        }
    )
    rows.loc[level == 5, ["minutes", "items"]] = 5
    return rows.sample(frac=1, random_state=1)


JOBS = jobs()


@pytest.mark.parametrize("method", JOINT_METHODS)
def test_a_common_class_has_the_law_of_its_own_rows_and_a_constant_one_stays_so(method):
    points = vl.fit_joint(JOBS, method, integer=False).sample(20_000, rng=1)
    alone = vl.fit_joint(JOBS.query("product == 'bolt'").iloc[:, 2:], method, integer=False)
    ours, theirs = points.query("product == 'bolt'").iloc[:, 2:], alone.sample(10_000, rng=2)
    for mix in ([1, 0], [0, 1], [1, -1]):
        assert stats.ks_2samp(ours @ mix, theirs @ mix, method="asymp").pvalue > 1e-4
    assert (points.query("product == 'nut' and machine == 7").iloc[:, 2:] == 5).all(axis=None)


@pytest.mark.parametrize("method", SMOOTHING)
def test_a_class_of_one_row_keeps_its_level_and_borrows_its_spread(method):
    model = vl.fit_joint(JOBS.drop(columns="items"), method)
    got = model.sample(100_000, rng=1).query("product == 'rod'")["minutes"]
    assert got.mean() == pytest.approx(JOBS.query("product == 'rod'")["minutes"].item(), rel=0.03)
    assert got.std() / got.mean() == pytest.approx(0.2, abs=0.07)  # that of a gamma of shape 25
    (note,) = (note for note in model.notes if note.kind == "borrowed")
    assert '"pin, 2" and "rod, 5"' in note


def test_borrowed_rows_keep_the_rules_of_the_data():
    rng = np.random.default_rng(1)
    start, packs = rng.gamma(4, 5, 62), 24 * rng.integers(1, 4, 62)
    rows = pd.DataFrame({"kind": ["a"] * 60 + ["b"] * 2, "start": start, "packs": packs})
    rows = rows.assign(end=start + rng.gamma(2, 9, 62), extra=rng.gamma(2, 3, 62))
    model = vl.fit_joint(rows.assign(total=rows["end"] + rows["extra"]), upper={"start": 70})
    rare = model.sample(50_000, rng=1).query("kind == 'b'")
    assert rare["start"].nunique() > 100 and rare["start"].max() <= 70
    assert (rare["start"] < rare["end"]).all()
    assert_allclose(rare["total"], rare["end"] + rare["extra"])


def test_the_hulls_of_the_classes_lie_in_that_of_the_data_and_can_be_inverted():
    model = vl.fit_joint(JOBS, "hull")
    faces = spatial.ConvexHull(JOBS.iloc[:, 2:]).equations
    assert len(model.hulls) == 5
    assert (np.vstack(model.hulls) @ faces[:, :2].T + faces[:, 2]).max() < 1e-9
    alone = vl.fit_joint(JOBS.query("product == 'bolt'").iloc[:, 2:], "hull")
    point = model.transform([[0.25 * 60 / 116, 0.7]]).iloc[0].tolist()
    assert point[:2] == ["bolt", 7]
    assert_allclose(point[2:], alone.transform([[0.25, 0.7]]).iloc[0])


@pytest.mark.parametrize("method", JOINT_METHODS)
@pytest.mark.parametrize(
    "rows",
    [
        {"k": [*"abc"], "x": [1.5, 2, 7], "y": [3, 1, 2.5]},
        {"k": [*"aabb"], "x": [1.5, 1.5, 7, 7], "y": [3, 3, 2.5, 2.5]},
        {"k": [*"aab"], "x": [-1.5, 2, 7]},
        {"k": ["a"] * 9 + ["b"] * 9, "x": np.arange(18.0), "y": [*range(9), *[3, 1, 7] * 3]},
        {"k": ["a"] * 9 + ["b"] * 9, "x": np.arange(18.0), "y": [0] * 9 + [3, 1, 7] * 3},
        {"k": [*"aaaa"], "x": [1.5, 2, 7, 3], "y": [3, 1, 2.5, 4]},
        {"k": ["a"], "j": ["b"]},
    ],
    ids=["single", "constant", "signed", "on a line", "zeros", "one class", "one row"],
)
def test_tiny_and_flat_classes_do_not_fail(method, rows):
    points = vl.load(to_bytes(vl.fit_joint(rows, method))).sample(500, rng=1)
    assert set(points["k"]) == set(rows["k"]) and points.notna().all(axis=None)


@pytest.mark.parametrize(
    ("cells", "labels"),
    [
        (["b", "a", "b"] * 4, ("a", "b")),
        (["1", "2", "10"] * 4, ("1", "10", "2")),
        (["007", "7"] * 6, ("007", "7")),
        ([1, "x", "1"] * 4, ("1", "x")),
        (pd.Categorical([3.0, 1.0] * 6), (1, 3)),
        (pd.Categorical(["low", "high"] * 6, ["low", "mid", "high"]), ("low", "high")),
        (pd.Categorical([True, False] * 6), (False, True)),
        (pd.cut(np.arange(12), [-1, 5, 11]), ("(-1, 5]", "(5, 11]")),
        (["1.5", "2.5", "4"] * 4, None),
        ([str(n * n) for n in range(12)], None),
        ([True, False, False] * 4, None),
    ],
)
def test_what_is_a_class_and_what_stays_a_number(cells, labels):
    model = vl.fit_joint({"k": cells, "x": np.sin(np.arange(12))}, "resample")
    assert repr(vl.load(to_bytes(model)).classes) == repr((labels, ()) if labels else ())


def test_unnamed_rows_give_an_array_and_a_missing_label_drops_its_row():
    rows = [(1.5, "a"), (2.5, "b"), (4.0, None), (3.0, "a")]
    with pytest.warns(vl.DataWarning, match="Left out 1 row"):
        points = vl.fit_joint(rows, "resample", upper=[3.5, None]).sample(99, rng=1)
    assert set(map(tuple, points)) == {(1.5, "a"), (2.5, "b"), (3.0, "a")}


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"id": [f"c{n}" for n in range(116)]}, {}, '"id" has 116 .* looks like an id'),
        ({"x": ["1.5", "2.5", "broken", "7"] * 29}, {}, "Value 3 is 'broken'"),
        ({}, {"lower": {"product": 0}}, "not among the columns of numbers"),
        ({}, {"upper": [9, None, None, None]}, '"product" holds classes'),
        ({}, {"method": "hull", "groups": "auto"}, "Each class has a hull of its own"),
    ],
)
def test_what_cannot_be_done_with_classes_is_explained(columns, options, message):
    with pytest.raises(ValueError, match=message):
        vl.fit_joint(JOBS.assign(**columns), **options)


def test_the_limit_is_200_classes():
    def labels(step, most):
        return [f"c{n // step % most}" for n in range(2000)]

    assert len(vl.fit_joint({"a": labels(1, 20), "b": labels(20, 10)}).classes[0]) == 20
    with pytest.raises(vl.DataError, match='"a" and "b" occur in 220 combinations.* 200'):
        vl.fit_joint({"a": labels(1, 20), "b": labels(20, 11)})
    with pytest.raises(vl.DataError, match='"a" has 201 different labels.* an id'):
        vl.fit_joint({"a": labels(1, 201), "b": range(2000)})


def test_labels_stay_text_in_every_download():
    labels = ["=1+1", "007", 'a,"b"', "#N/A", "-1", "é"]
    rows = {"k": labels * 9, "code": pd.Categorical([4, 9] * 27), "x": np.arange(54.0)}
    drawing = Drawing(vl.fit_joint(rows, "kde"), 200, 1)
    want = drawing.model.sample(200, rng=1).astype({"k": str, "code": int})

    def file(form):
        return io.BytesIO(sample_bytes(drawing, form))

    pd.testing.assert_frame_equal(pd.read_parquet(file("parquet")), want)
    cells = [row[0] for row in openpyxl.load_workbook(file("xlsx")).active][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(k, "s") for k in want["k"]]
    guarded = want.replace({"k": {"=1+1": "'=1+1"}})
    for form, layout in (("csv", {}), ("text", {"sep": "\t", "names": list(want)})):
        got = pd.read_csv(file(form), keep_default_na=False, **layout)
        pd.testing.assert_frame_equal(got, guarded)
    plain = Drawing(vl.fit_joint({"k": ["a"], "j": ["b"]}), 1, 1, replications=2)
    assert sample_bytes(plain, "text") == b"a\tb\ta\tb\n"


@pytest.mark.parametrize(
    "classes", [[["a"], []], [["a", "a"], []], [["a", 1], []], [[], ["a", "b"]], [["a", "b"]]]
)
def test_a_file_whose_labels_do_not_match_its_classes_is_refused(classes):
    model = vl.fit_joint({"k": [*"abab"], "x": [1.5, 2, 3, 5]}, "resample")
    document = json.loads(to_bytes(model)) | {"checksum": None}
    document["model"]["classes"] = classes
    with pytest.raises(vl.DataError, match="damaged"):
        vl.load(json.dumps(document).encode())


def test_the_comparison_sees_numbers_in_the_wrong_class():
    problem = pose_joint(as_rows(JOBS), None, None, None)
    assert held_out("kdevc", problem).accuracy.mean() < 0.6
    measures = Yardstick(problem).read(problem.rows.coded)
    bolts = JOBS.query("product == 'bolt'")["minutes"]
    assert measures["Share of class bolt, 7"] == "52%"
    assert measures["Mean of minutes in class bolt, 7"] == f"{bolts.mean():.4g}"


def test_codes_are_told_from_counts_by_their_name_or_their_gaps():
    rng = np.random.default_rng(1)
    columns = {
        "product": rng.integers(1, 5, 90),
        "cell": rng.choice([2, 3, 5, 8], 90),
        "party_size": rng.integers(1, 5, 90),
        "in_line": rng.integers(0, 5, 90),
        "order": 24 * rng.integers(1, 5, 90),
        "id": np.arange(90),
    }
    table = vl.read_table(pd.DataFrame(columns).to_csv(index=False).encode())
    assert code_columns(table) == ["product", "cell"]
    rows = take_rows(table, ["cell", "order"], ["cell"], ["product=2"], "seconds")
    assert vl.fit_joint(rows, "kde").classes == ((2, 3, 5, 8), ())
    assert len(rows) == (columns["product"] == 2).sum()
