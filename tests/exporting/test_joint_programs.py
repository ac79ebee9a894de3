"""Models of several variables in Python and R, against the models' own rows."""

import itertools
import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from tests.exporting.running import NASTY, in_python, in_r
from tests.fitting.test_classes import JOBS
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.laws.joint.hull.geometry import within
from variatelab.laws.joint.law import JointLaw

SIZE = 6000
RNG = np.random.default_rng(3)
GEYSER = vl.example("geyser").frame
FEW = np.array([(0, 0), (1, 3), (2, 2), (3, 7), (4, 5), (6, 9), (7, 8), (5, 4)]) + 0.0
SKEWED = np.minimum(RNG.lognormal(size=(120, 2)), 6.4) * (RNG.random((120, 2)) > 0.3)
_WAIT, _WORK = RNG.exponential(4, 150) * (RNG.random(150) > 0.3), RNG.gamma(2, 3, 150)
VISITS = pd.DataFrame({"wait": _WAIT, "work": _WORK, "stay": _WAIT + _WORK})
_ORDERED = np.sort(RNG.poisson(6, (150, 3)), axis=1)
_CLUSTERS = np.vstack([SKEWED[:60] + 1, SKEWED[60:] + 500])
_FITTED = {
    **{method: (GEYSER, method, {}) for method in JOINT_METHODS},
    **{f"{m}_bounded": (SKEWED, m, {"upper": [6.5, None]}) for m in JOINT_METHODS},
    **{f"{m}_classes": (JOBS, m, {"integer": {"items": True}}) for m in ("auto", "hull", "kde")},
    "one_number": (JOBS[["product", "minutes"]], "auto", {}),
    "only_classes": (JOBS[["product", "machine"]], "auto", {}),
    "total": (VISITS, "auto", {}),
    "ordered": (_ORDERED, "auto", {}),
    "clusters": (_CLUSTERS, "auto", {}),
    "groups": (GEYSER, "hull", {"groups": GEYSER["duration"] > 3}),
    "alternate": (FEW, "hull", {"order": "alternate"}),
    "whole_x": (FEW, "hull", {"integer": [True, False]}),
    "whole_y": (FEW, "hull", {"integer": [False, True], "weights": "published"}),
    "whole_both": (FEW, "hull", {"integer": True, "weights": "published_text"}),
    "outline": (FEW, "hull", {"outline": [(-1, -2), (9, 12)], "lower": -np.inf}),
}
_STATED = {
    "formula": ("exp(-(x^2 - x*y + y^2)) * (x + y < 1)", {}),
    "no_float_holds_it": ("x^500 * exp(-x) / cosh(y - x/50)^2 * erfc(y - 11)", {"lower": 0}),
    "walls": ("exp(-x - 2*y - max(z, 0) - (x - z)^2)", {"lower": [0, 0, None]}),
}
_SAVED = {
    f"{path.parent.name}_{path.stem}": path
    for path in sorted((Path(__file__).parents[1] / "models").glob("version_*/joint_*.json"))
}
CASES = [*_FITTED, *_STATED, *_SAVED, "plausible"]


@cache
def model_for(case):
    if case == "plausible":
        return model_for("auto").plausible(1, rng=1)[0]
    if case in _SAVED:
        return vl.load(_SAVED[case])
    if case in _STATED:
        return vl.from_joint_density(_STATED[case][0], **_STATED[case][1])
    data, method, options = _FITTED[case]
    return vl.fit_joint(data, method, **options)


def as_numbers(rows, model):
    """Return an array of floats, with each label's place in its list."""
    columns = list(np.asarray(rows, object).T)
    for place, labels in enumerate(model.classes):
        if labels:
            columns[place] = [labels.index(label) for label in columns[place]]
    return np.array(columns, float).T


def check_rows(rows, model):
    """Each column, each pair's sum and difference of ranks, and each product is as the model's."""
    own = as_numbers(model.sample(4 * SIZE, rng=0), model)
    assert ((rows >= model._lower) & (rows <= model._upper)).all()
    assert (rows[:, list(model.integer)] % 1 == 0).all()
    both = np.vstack([rows, own])
    ranks = stats.rankdata(np.round(both / both.std(axis=0), 4), axis=0) / len(both) - 0.5
    views = list(ranks.T)
    for a, b in itertools.combinations(ranks.T, 2):
        views += [a + b, a - b, a * b]
    for view in views:
        assert stats.ks_2samp(view[: len(rows)], view[len(rows) :], method="asymp").pvalue > 1e-5


@pytest.mark.parametrize("case", CASES)
def test_python_follows_the_models_own_method(case):
    model = model_for(case)
    code = vl.to_code(model, "python")
    assert not any(note.warning for note in code.notes)
    assert code.contains_observations == model.contains_observations
    assert len(code.partition("# The model's data.")[0].splitlines()) < 150
    names = in_python(code)
    rows = names["sample"](SIZE, 1)
    check_rows(as_numbers(rows, model), model)
    first = list(itertools.islice(names["stream"](np.random.default_rng(1)), 5))
    assert first == list(map(tuple, rows[:5]))
    assert list(map(type, first[0])) == list(map(type, next(model.stream(1))))
    assert names["sample"](0).shape == (0, len(model.integer))


def test_r_follows_the_models_own_method(tmp_path):
    ending = "stopifnot(nrow(variates(0)) == 0, nrow(variates(1)) == 1)\n"
    ending += 'writeBin(as.double(data.matrix(variates({}))), "{}")'
    scripts = [vl.to_code(model_for(case), "r") + ending.format(SIZE, case) for case in CASES]
    in_r(tmp_path, scripts)
    for case in CASES:
        model = model_for(case)
        rows = np.fromfile(tmp_path / case).reshape(-1, SIZE).T
        rows[:, [place for place, labels in enumerate(model.classes) if labels]] -= 1
        check_rows(rows, model)


@pytest.mark.parametrize("weights", ["local", "published", "published_text"])
@pytest.mark.parametrize("options", [{}, {"order": "y"}, {"match_moments": True, "smoothing": 2}])
def test_the_hull_gives_the_models_very_points_for_the_same_uniforms(weights, options):
    model = vl.fit_joint(GEYSER, "hull", weights=weights, integer=False, **options)
    rows = in_python(vl.to_code(model, "python"))["sample"](500, 7)
    assert_allclose(rows, model.transform(np.random.default_rng(7).random((500, 2))), rtol=1e-8)


@pytest.mark.parametrize("case", ["whole_x", "whole_y", "whole_both"])
def test_rounded_points_are_moved_into_the_hull_as_the_model_moves_them(case):
    model = model_for(case)
    rows = in_python(vl.to_code(model, "python"))["sample"](1000, 7)
    assert_allclose(rows, model.transform(np.random.default_rng(7).random((1000, 2))), atol=1e-8)
    assert within(model.hulls[0], rows).all()


def test_totals_orders_zeros_and_clusters_are_kept():
    total, ordered, clusters = (
        in_python(vl.to_code(model_for(case), "python"))["sample"](SIZE, 2)
        for case in ("total", "ordered", "clusters")
    )
    assert_allclose(total[:, 0] + total[:, 1], total[:, 2])
    assert np.mean(total[:, 0] == 0) == pytest.approx(np.mean(_WAIT == 0), abs=0.025)
    assert (np.diff(ordered) >= 0).all()
    assert ((clusters[:, 0] > 250) == (clusters[:, 1] > 250)).all()


class Ring(JointLaw):
    def draw(self, size, rng):
        angles = rng.uniform(0, 2 * np.pi, size)
        return 2 + np.column_stack([np.cos(angles), np.sin(angles)])


def test_a_law_with_no_program_becomes_stored_rows_and_says_so():
    ring = replace(vl.fit_joint(FEW, "kde", integer=False), _law=Ring())
    code = vl.to_code(ring, "python", points=300)
    rows = in_python(code)["sample"](SIZE, 1)
    assert_allclose(np.hypot(*(rows - 2).T), 1)
    assert len(np.unique(rows, axis=0)) == 300
    assert code.notes[0].warning and "300 rows" in code.notes[0]
    function = vl.from_joint_density(lambda x, y: np.exp(-(x**2) - y**2))
    code = vl.to_code(function, "python")
    assert "5,000 rows" in code.notes[0] and not code.contains_observations


def test_names_and_labels_stay_text(tmp_path):
    labels = [NASTY, "=1+1", "日本 😀"]
    frame = pd.DataFrame({NASTY: labels * 20, "paid": [True, False] * 30, "x": RNG.random(60)})
    model = vl.fit_joint(frame, "resample")
    names = in_python(vl.to_code(model, "python"))
    assert names["COLUMNS"] == list(frame)
    assert set(map(tuple, names["sample"](2000, 1))) == set(frame.itertuples(index=False))
    ending = "x <- variates(99); cat(sapply(c(names(x)[1], levels(x[[1]])), function(s) "
    ending += 'paste0("[", toString(utf8ToInt(s)), "]")), sep = "\\n", file = "texts")'
    in_r(tmp_path, [vl.to_code(model, "r") + ending])
    lines = (tmp_path / "texts").read_text().splitlines()
    texts = ["".join(map(chr, json.loads(line))).replace("\ufffd", "\0") for line in lines]
    assert texts == [NASTY, *model.classes[0]]
