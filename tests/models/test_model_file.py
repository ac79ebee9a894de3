"""Model files. Those in the version folders were saved once, and must open in every release."""

import inspect
import io
import json
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import variatelab as vl
from tests.exporting.cases import CASES, COUNTS, TIMES, WAITS, model_for
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.fitting.univariate.methods import METHODS
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.law import Law
from variatelab.laws.time.process import Process
from variatelab.models.storage.labels import LABELS
from variatelab.models.storage.laws.declaring import LAWS
from variatelab.models.storage.model_file import to_bytes

KEPT = Path(__file__).with_name("version_1")
FILES = sorted(KEPT.glob("*.json"))
LATER_FILES = sorted(KEPT.with_name("version_2").glob("*.json"))
RECORDED = json.loads(KEPT.with_suffix(".json").read_text())
PAIRS = pd.DataFrame({"a": TIMES, "b": TIMES + WAITS[:120] + 1})
MIXED = PAIRS.assign(total=PAIRS.sum(axis=1), count=COUNTS, wait=WAITS[30:])
JOINT = {name: (PAIRS, name, {}) for name in JOINT_METHODS} | {
    "relations": (MIXED, "auto", {}),
    "unnamed": (np.asfortranarray(MIXED), "taylor_thompson", {"upper": 200}),
    "numbered": (PAIRS.set_axis([0, ("x", 1)], axis=1), "kdevc", {"integer": [True, False]}),
    "groups": (PAIRS, "hull", {"groups": COUNTS % 3, "order": "alternate", "weights": "published"}),
    "whole": (PAIRS, "hull", {"integer": [False, True]}),
    "outline": (PAIRS, "hull", {"outline": [(0, 0), (80, 90)], "order": "y", "smoothing": 2}),
}


def edited(name, change):
    document = json.loads((KEPT / f"{name}.json").read_text()) | {"checksum": None}
    change(document)
    return json.dumps(document).encode()


@pytest.mark.parametrize("case", CASES)
def test_a_model_comes_back_whole(case, tmp_path):
    model = model_for(case)
    model.save(tmp_path / "model.json")
    loaded = vl.load(str(tmp_path / "model.json"))
    assert_array_equal(loaded.sample(20_000, rng=1), model.sample(20_000, rng=1), strict=True)
    assert_array_equal(loaded.ppf([0, 0.3, 1]), model.ppf([0, 0.3, 1]))
    described = [name for name in model.__dataclass_fields__ if name != "_law"]
    assert [getattr(loaded, name) for name in described] == [getattr(model, n) for n in described]
    assert to_bytes(loaded) == to_bytes(model)


@pytest.mark.parametrize("case", JOINT)
def test_a_joint_model_comes_back_whole(case):
    data, method, options = JOINT[case]
    model = vl.fit_joint(data, method, **options)
    loaded = vl.load(io.BytesIO(to_bytes(model)))
    assert_array_equal(loaded.sample(5000, rng=1), model.sample(5000, rng=1))
    assert (loaded.columns, loaded.notes) == (model.columns, model.notes)
    assert to_bytes(loaded) == to_bytes(model)
    assert loaded.contains_observations == (method != "normal")


def test_the_labels_of_loaded_models_are_those_of_the_methods():
    assert {
        kind: {name: method.label for name, method in methods.items()}
        for kind, methods in [("univariate", METHODS), ("joint", JOINT_METHODS)]
    } == LABELS
    assert vl.load(KEPT / "joint_hull.json").introduction().startswith("Convex hull: Draws")
    assert vl.load(KEPT / "rejection.json").label == ""


def test_loaded_notes_have_a_kind():
    with pytest.warns(vl.DataWarning, match="negative"):
        loaded = vl.load(to_bytes(vl.fit([0.1, 0.5, 4], "normal")))
    assert [(note.kind, note.warning) for note in loaded.notes] == [("negative", True)]
    assert [note.kind for note in vl.load(KEPT / "auto.json").notes] == ["saved"]


def test_an_edited_file_says_so_once_however_often_it_is_edited():
    once = vl.load(edited("elk", lambda document: None))
    twice = vl.load(json.dumps(json.loads(to_bytes(once)) | {"checksum": None}).encode())
    assert once.description.count("The file was edited") == 1
    assert twice.description == once.description


def test_every_law_can_be_stored_and_has_a_kept_file():
    def concrete(base):
        own = [base] * (not inspect.isabstract(base) and base.__module__.startswith("variatelab"))
        return own + [law for child in base.__subclasses__() for law in concrete(child)]

    assert {*concrete(Law), *concrete(JointLaw), *concrete(Process)} - {Process} == set(LAWS)
    kept = "".join(path.read_text() for path in FILES + LATER_FILES)
    labels = [get_args(record.model_fields["type"].annotation)[0] for record in LAWS.values()]
    assert [label for label in labels if f'"type": "{label}"' not in kept] == []


def holds(saved_again, kept):
    """Whether each entry of a kept file is still there. A later version may add others."""
    if isinstance(kept, dict):
        return all(holds(saved_again[key], kept[key]) for key in kept)
    if isinstance(kept, list):
        return len(saved_again) == len(kept) and all(map(holds, saved_again, kept))
    return kept == (saved_again["text"] if isinstance(saved_again, dict) else saved_again)


@pytest.mark.parametrize("path", FILES + LATER_FILES, ids=lambda path: path.stem)
def test_a_kept_file_opens_whole(path):
    saved_again = json.loads(to_bytes(vl.load(path)))
    assert holds(saved_again["model"], json.loads(path.read_text())["model"])


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_kept_file_has_the_law_that_it_had_when_saved(path):
    model, recorded = vl.load(path), RECORDED[path.stem]
    if isinstance(model, vl.Model):
        found = [*model.ppf([0.01, 0.25, 0.5, 0.9]), model.mean(), model.std()]
        assert_allclose(found, recorded, rtol=1e-6, atol=1e-9)
        return
    points, spreads = np.asarray(model.sample(100_000, rng=1), float), np.sqrt(np.diag(recorded[1]))
    assert_allclose((points.mean(axis=0) - recorded[0]) / spreads, 0, atol=0.015)
    assert_allclose((np.cov(points.T) - recorded[1]) / np.outer(spreads, spreads), 0, atol=0.03)


@pytest.mark.parametrize("case", CASES)
def test_a_file_says_whether_it_lists_the_observations(case):
    content, model = to_bytes(model_for(case)), model_for(case)
    listing = model.method in ("resample", "elk", "ebfs", "kde", "kdevc")
    assert json.loads(content)["contains_observations"] == model.contains_observations == listing
    if not listing and CASES[case][0] is TIMES:
        assert sum(repr(value).encode() in content for value in TIMES.tolist()) < len(TIMES) / 10


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_was_reformatted_still_opens(encoding):
    document = json.loads(to_bytes(model_for("ties")).replace(b".0,", b","))
    text = json.dumps(document, indent=1, sort_keys=True).replace("\n", "\r\n")
    assert vl.load(text.encode(encoding)).mean() == model_for("ties").mean()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda content: content[:-40], "ends too early"),
        (lambda content: content.replace(b"[", b"[,", 1), "not valid JSON at line 13"),
        (lambda content: content.replace(b'"arguments": [', b'"arguments": [1'), "checksum"),
        (lambda content: content.replace(b'"version": 2', b'"version": 3'), "version 3.*Upgr"),
        (lambda content: content.replace(b'"kind"', b'"kimd"'), 'lacks "kind"'),
        (lambda content: content.replace(b'ted": 2', b'ted": 2' + b"0" * 400), r"below 1e\+200"),
        (lambda content: b"", "empty"),
        (lambda content: b"time\n1\n2\n", "not a model file"),
        (lambda content: b"\x80\x04\x95", "not a model file"),
        (lambda content: content[:40] + b'":' + b"[" * 10**5, "not valid JSON"),
    ],
)
def test_a_damaged_or_newer_file_gets_a_clear_message(damage, message):
    with pytest.raises(vl.DataError, match=message):
        vl.load(damage(to_bytes(model_for("gamma"))))


@pytest.mark.parametrize(
    ("name", "law", "message"),
    [
        ("gamma", {"scipy_name": "__class__"}, '"scipy_name" is not one of'),
        ("gamma", {"arguments": [-1, 0, 1]}, "do not agree"),
        ("gamma", {"arguments": [2, 0]}, '"arguments" must list shape, shift and scale'),
        ("gamma", {"arguments": [2, 0, 1e200]}, r"not below 1e\+200"),
        ("gamma", {"arguments": [2, 0, 1e150]}, r"above 1e\+140"),
        ("gamma", {"arguments": "2"}, 'in "arguments", the value should be a valid list'),
        ("gamma", {"shape": 2}, '"family" has the unknown entry "shape"'),
        ("kdevc", {"lower": 20}, '"centres" lie outside the bounds'),
        ("rejection", {"formula": "x +"}, "damaged: at character 4: a number"),
        ("elk", {"observations": [2, 1]}, "is not sorted"),
        ("elk", {"type": "hull"}, "the type of"),
        ("kde", {"type": "truncated"}, '"integer" is true'),
        ("joint_normal", {"lower": [1e6, 1e6]}, "do not agree"),
    ],
)
def test_an_edited_law_is_checked(name, law, message):
    with pytest.raises(vl.DataError, match=message):
        vl.load(edited(name, lambda document: document["model"]["law"].update(law)))


def test_endless_nesting_is_refused():
    def nest(document):
        document["model"]["columns"] = json.loads("[" * 600 + "]" * 600)

    with pytest.raises(vl.DataError, match="nested too deeply"):
        vl.load(edited("joint_normal", nest))


def test_a_name_with_an_undecodable_byte_comes_back():
    model = vl.fit(pd.Series(TIMES, name="caf\udce9"), "elk")
    assert vl.load(to_bytes(model)).name == "caf\udce9"


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    model_for("gamma").save(tmp_path / "model.json")
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(OSError, match="model.json"):
        model_for("elk").save(tmp_path / "model.json")
    assert [vl.load(file).method for file in tmp_path.iterdir()] == ["gamma"]
