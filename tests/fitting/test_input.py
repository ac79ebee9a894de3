import dataclasses
import math
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import variatelab as vl
from variatelab.base.errors import ArgumentError

RNG = np.random.default_rng(1)
ROWS = pd.DataFrame(
    {
        "wait": [*RNG.gamma(3, size=59), 900],
        "desk": ["A", "B", "C"] * 20,
        "at": pd.Timestamp("2026-03-02") + pd.to_timedelta(RNG.integers(1, 99, 60).cumsum(), "min"),
    }
)
TABLE, WAIT = vl.Table(ROWS), ROWS["wait"]
CASES = [
    (vl.Input(), WAIT, {}),
    (vl.Input("wait", where={"desk": "A"}), WAIT[::3], {}),
    (vl.Input("wait", where=["desk=A", "desk=B"]), WAIT[ROWS["desk"] != "C"], {}),
    (vl.Input("wait", drop_outliers=True, method="elk"), WAIT[:59], {"method": "elk"}),
    (vl.Input("at", unit="hours"), ROWS["at"].diff()[1:].dt.total_seconds() / 3600, {}),
    (
        vl.Input("wait", method="kde", lower=-math.inf, bandwidth=np.float64(0.5), integer=True),
        WAIT,
        {"method": "kde", "lower": -math.inf, "bandwidth": 0.5, "integer": True},
    ),
]


@pytest.mark.parametrize(("described", "values", "keywords"), CASES)
def test_it_gives_the_model_of_the_values_taken_by_hand(described, values, keywords):
    model, expected = described.fit(TABLE), vl.fit(values, **keywords)
    assert_array_equal(model.sample(500, rng=1), expected.sample(500, rng=1))
    assert model.notes == expected.notes


@pytest.mark.parametrize("described", [case[0] for case in CASES])
def test_its_text_and_its_pickle_give_an_equal_input(described):
    for copy in (eval(f"vl.{described!r}"), pickle.loads(pickle.dumps(described))):
        assert copy == described and hash(copy) == hash(described)
    assert described != described.replace(upper=1e6)


def test_nothing_changes_it_afterwards():
    where = {"desk": ["A"]}
    described = vl.Input("wait", where=where, method="kde", bandwidth=1.0)
    where["desk"].append("B")
    described.options.clear()
    with pytest.raises(dataclasses.FrozenInstanceError):
        described.method = "elk"
    assert described == vl.Input("wait", where={"desk": "A"}, method="kde", bandwidth=1.0)


@pytest.mark.parametrize(
    ("keywords", "said"),
    [
        ({"method": "gama"}, "Unknown method"),
        ({"bandwidth": 1}, "It belongs to: kde"),
        ({"unit": "weeks"}, "Unknown unit"),
        ({"where": ["desk"]}, "COLUMN=VALUE"),
        ({"lower": "low"}, "must be a number"),
        ({"drop_outliers": "no"}, "True, False"),
        ({"column": WAIT}, "name of one column"),
    ],
)
def test_a_mistake_is_refused_before_any_data_are_seen(keywords, said):
    with pytest.raises(ArgumentError, match=said):
        vl.Input(**keywords)


def test_a_data_frame_is_told_how_to_become_a_table():
    with pytest.raises(ArgumentError, match=r"Table\(frame\)"):
        vl.Input("wait").fit(ROWS)


def test_a_note_keeps_its_kind_in_a_worker():
    model = pickle.loads(pickle.dumps(vl.fit([-1, -1, *WAIT])))
    assert [note.kind for note in model.notes] == ["placeholder", "ends"]


def test_outliers_with_noise_in_their_last_digits_are_left_out():
    values = np.random.default_rng(2).gamma(9, size=18).round(3)
    values[4] = 10.373 * 40  # which is not quite 414.92
    table = vl.read_table("\n".join(["x", *map(repr, values.tolist())]).encode())
    assert vl.Input("x", drop_outliers=True).values(table).size == 17
