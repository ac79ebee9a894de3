"""Change each entry of each kept file in turn. What still loads must work as any model does."""

import copy
import json
import math
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import variatelab as vl

FILES = sorted(Path(__file__).with_name("version_1").glob("*.json"))
FILES += sorted(Path(__file__).with_name("version_2").glob("*.json"))
MISSING = object()
# Prime steps through the edits of the files that are slow to open.
STRIDES = {"inputs": 3, "joint_cones": 13, "joint_polygons": 13, "joint_hulls": 5, "joint_auto": 3}


def places(value, path=()):
    """Yield everything in a document with its path, but for the inner items of long lists."""
    yield path, value
    if isinstance(value, dict):
        keys = list(value)
    elif isinstance(value, list):
        keys = range(len(value)) if len(value) <= 3 else [0, -1]
    else:
        return
    for key in keys:
        yield from places(value[key], (*path, key))


def replacements(value):
    yield from [MISSING, "x", [[1]]]
    if isinstance(value, bool):
        yield not value
    elif value is None or isinstance(value, int | float):
        yield from [None, math.nan, 10**400, -1, 0, 0.5, 30, 1e-300, 1e18, -1e100, 1e199]
    elif isinstance(value, list):
        yield from [[], value[:1], value[:1] * len(value), value + value[-1:], value[::-1]]
    elif isinstance(value, dict):
        yield from [None, value.get("law", {})]


def edits(document):
    for path, old in list(places(document["model"], ("model",)))[1:]:
        for new in replacements(old):
            part = changed = copy.deepcopy(document) | {"checksum": None}
            for key in path[:-1]:
                part = part[key]
            if new is MISSING:
                del part[path[-1]]
            else:
                part[path[-1]] = new
            yield f"{path} = {new!r:.40}", json.dumps(changed).encode()


def use(model):
    repr(model)
    variates = model.sample(100, rng=1)
    if isinstance(model, vl.JointModel) and model.classes:
        assert len(next(model.stream(1))) == len(model.classes)
        variates = model._coded(100, rng=1)
    if isinstance(model, vl.InputSet):
        assert len(next(model.stream(1, unit="minutes"))) == len(model.columns)
        assert vl.to_code(model, "python")
        variates = variates[list(model.names)]
    elif isinstance(model, vl.ArrivalModel):
        assert variates.is_monotonic_increasing
        variates = model.schedule()
    variates = np.asarray(variates, float)
    assert np.isfinite(variates).all()
    if isinstance(model, vl.Model):
        low, high = model.support()
        assert low <= variates.min() and variates.max() <= high
        assert model.std() >= 0 and low <= model.ppf(0.5) <= high
        assert model.cdf(variates) + model.sf(variates) == pytest.approx(1, abs=1e-6)
        for tool in ("python", "arena"):
            assert "nan" not in vl.to_code(model, tool)


@pytest.mark.filterwarnings("ignore:The gaps are in")
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_an_edited_file_is_refused_or_works(path):
    document = json.loads(path.read_text())
    vl.load(json.dumps(document | {"checksum": None}).encode())
    # A few files stand for the others in the entries that do not decide the variates.
    whole = path.stem in (
        "gamma",
        "joint_resample",
        "joint_classes",
        "arrivals",
        "series_arma",
        "inputs",
    )
    chosen = [each for each in edits(document) if whole or "'law'" in each[0]]
    for edit, content in chosen[:: STRIDES.get(path.stem, 1)]:
        model = None
        try:
            with suppress(vl.DataError):
                model = vl.load(content)
            if model:
                use(model)
        except Exception as error:
            error.add_note(edit)
            raise


@pytest.mark.parametrize(
    ("name", "entry", "value"), [("gamma", "arguments", [3.4, 0]), ("kdevc", "lower", 20)]
)
def test_a_missing_argument_or_a_bound_beyond_the_data_is_refused(name, entry, value):
    document = json.loads(FILES[0].with_stem(name).read_text()) | {"checksum": None}
    document["model"]["law"][entry] = value
    with pytest.raises(vl.DataError, match="damaged"):
        vl.load(json.dumps(document).encode())
