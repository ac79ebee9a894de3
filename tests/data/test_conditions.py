"""Conditions on rows, made at random: each chooses what a loop would, or is refused in words."""

import operator
from contextlib import suppress

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

import variatelab as vl
from variatelab.base.errors import Refusal
from variatelab.data.logs.syntax import Condition, parse

SIGNS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le}
SIGNS |= {">": operator.gt, ">=": operator.ge}
NAMES = st.text(list("ab =!<>()\"'\\é."), min_size=1, max_size=6)
NUMBERS = np.random.default_rng(1).integers(-8, 9, 40) / 4
LOG = vl.read_table(
    pd.DataFrame(
        {
            "at": pd.date_range("2026-03-02", periods=40, freq="7h"),
            "desk": np.resize(["A", "B", ""], 40),
            "wait": NUMBERS,
        }
    )
    .to_csv(index=False)
    .encode()
)
PIECES = [*SIGNS, "at", "desk", "wait", "hour(", "weekday(", "date(", ")", '"', "'", " ", "A", "1"]
PIECES += ["-", ".", "e999", "nan", "Monday", "2026-03-03", "9:00", "\0", "\\", "__import__"]


@given(NAMES, st.sampled_from(list(SIGNS)), st.integers(-99, 99))
def test_a_condition_on_any_name_reads_back_as_written(name, sign, value):
    condition = Condition(name, sign, str(value))
    assert parse(str(condition), [name, "other"]) == [[condition]]


@given(st.lists(st.tuples(st.sampled_from(list(SIGNS)), st.sampled_from(NUMBERS)), max_size=4))
def test_comparisons_choose_the_rows_that_a_loop_does(tests):
    listed = [value for sign, value in tests if sign == "="]
    expected = [
        (not listed or x in listed) and all(SIGNS[s](x, value) for s, value in tests if s != "=")
        for x in NUMBERS
    ]
    try:
        found = LOG.meets([f"wait {sign} {value}" for sign, value in tests]).tolist()
    except vl.DataError:  # which says that no row is left
        found = [False] * NUMBERS.size
    assert found == expected


@settings(max_examples=600)
@given(st.sampled_from(["", "at", "desk", "wait", "hour(at)"]), st.lists(st.sampled_from(PIECES)))
def test_any_text_chooses_rows_or_is_refused(subject, pieces):
    with suppress(Refusal):
        chosen = LOG.meets([subject + "".join(pieces[:5])])
        assert chosen.dtype == bool and chosen.shape == (40,)
