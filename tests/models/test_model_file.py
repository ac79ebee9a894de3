"""Model files. Those in version_1 were saved once, and every later release must open them."""

import io
import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import variatelab as vl
from tests.exporting.cases import CASES, COUNTS, TIMES, WAITS, model_for
from variatelab.distribution import Law
from variatelab.joint.law import JointLaw
from variatelab.joint.selection.methods import JOINT_METHODS
from variatelab.storage.laws import KINDS
from variatelab.storage.model_file import to_bytes

KEPT = Path(__file__).with_name("version_1")
FILES = sorted(KEPT.glob("*.json"))
RECORDED = json.loads(KEPT.with_suffix(".json").read_text())
PAIRS = pd.DataFrame({"a": TIMES, "b": TIMES + WAITS[:120] + 1})
MIXED = PAIRS.assign(total=PAIRS.sum(axis=1), count=COUNTS, wait=WAITS[30:])
JOINT = {name: (PAIRS, name, {}) for name in JOINT_METHODS} | {
    "relations": (MIXED, "auto", {}),
    "unnamed": (np.asfortranarray(MIXED), "taylor_thompson", {"upper": 200}),
    "numbered": (PAIRS.set_axis([0, ("x", 1)], axis=1), "kdevc", {"integer": [True, False]}),
    "groups": (PAIRS, "hull", {"groups": COUNTS % 3, "order": "alternate", "weights": "published"}),
    "outline": (PAIRS, "hull", {"outline": [(0, 0), (80, 90)], "order": "y", "smoothing": 2}),
}


def edited(name, change):
    document = json.loads((KEPT / f"{name}.json").read_text()) | {"checksum": None}
    change(document)
    return json.dumps(document).encode()


def entries(value, path=()):
    """Yield the path to everything in a document, but for the later items of its lists."""
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 1)):
            yield from entries(value[key], (*path, key))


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


def test_every_law_can_be_stored_and_has_a_kept_file():
    def concrete(base):
        own = [base] * (not base.__abstractmethods__ and base.__module__.startswith("variatelab"))
        return own + [law for child in base.__subclasses__() for law in concrete(child)]

    assert {*concrete(Law), *concrete(JointLaw)} == {kind.law for kind in KINDS.values()}
    kept = "".join(path.read_text() for path in FILES)
    assert [label for label in KINDS if f'"type": "{label}"' not in kept] == []


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_kept_file_has_the_law_that_it_had_when_saved(path):
    model, recorded = vl.load(path), RECORDED[path.stem]
    assert json.loads(to_bytes(model))["model"] == json.loads(path.read_text())["model"]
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
        (lambda content: content.replace(b"[", b"[,", 1), "not valid JSON at line 12"),
        (lambda content: content.replace(b'"arguments": [', b'"arguments": [1'), "checksum"),
        (lambda content: content.replace(b'"version": 1', b'"version": 2'), "version 2.*Upgrade"),
        (lambda content: content.replace(b'"kind"', b'"kimd"'), 'lacks "kind"'),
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
        ("elk", {"observations": [2, 1]}, "is not sorted"),
        ("elk", {"type": "hull"}, "the type of"),
        ("kde", {"type": "truncated"}, '"integer" is true'),
        ("joint_normal", {"lower": [1e6, 1e6]}, "do not agree"),
    ],
)
def test_an_edited_law_is_checked(name, law, message):
    with pytest.raises(vl.DataError, match=message):
        vl.load(edited(name, lambda document: document["model"]["law"].update(law)))


@settings(max_examples=600)
@given(st.sampled_from(FILES), st.data())
def test_any_edit_gives_a_message_or_a_model_that_draws(path, choices):
    def change(document):
        *parents, last = choices.draw(st.sampled_from(list(entries(document))[1:]))
        for key in parents:
            document = document[key]
        odd = [None, True, "x", -1, 0, 3, 0.5, 10**400, math.nan, [], [[1]], [1, 2, 3], {}]
        document[last] = choices.draw(st.sampled_from(odd))

    try:
        model = vl.load(edited(path.stem, change))
    except vl.DataError:
        return
    assert np.isfinite(np.asarray(model.sample(100, rng=1), float)).all()


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    model_for("gamma").save(tmp_path / "model.json")
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(OSError, match="model.json"):
        model_for("elk").save(tmp_path / "model.json")
    assert [vl.load(file).method for file in tmp_path.iterdir()] == ["gamma"]
