"""A column of replication labels, and what is said of the values that were kept."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import variatelab as vl
from tests.analysis.steady_state.test_published import simulated

WARMUP = 30 * np.exp(-np.arange(4000) / 100)
RUNS = [simulated("ar1", 4000, seed) + WARMUP for seed in range(3)]
VALUES, LABELS = np.column_stack(RUNS).ravel(), np.tile([7, 2, 5], 4000)


@pytest.mark.parametrize(
    "labels",
    [LABELS, LABELS.astype(str), pd.Categorical(LABELS), pd.Series(LABELS, dtype="Int64")],
    ids=["numbers", "text", "categories", "nullable"],
)
def test_interleaved_replications_are_runs_that_each_lose_the_warmup(labels):
    result = vl.steady_state(VALUES, replications=labels, warmup=600)
    assert [int(run.label) for run in result.runs] == [7, 2, 5]
    for run, series in zip(result.runs, RUNS, strict=True):
        assert_array_equal(run.values, series[600:])
        assert_array_equal(run.dropped, series[:600])
    assert result.interval(0) == vl.steady_state([run[600:] for run in RUNS]).interval(0)


def test_the_suggested_warmup_counts_within_a_replication():
    result = vl.steady_state(VALUES, replications=LABELS)
    assert result.suggested_warmup == max(vl.steady_state(run).suggested_warmup for run in RUNS)
    assert 200 < result.suggested_warmup < 800
    assert f"{result.suggested_warmup} values in each run" in result.notes[-1]
    assert vl.steady_state([RUNS[0], RUNS[1][-100:]]).suggested_warmup is None  # nothing is left


def test_missing_values_and_unequal_lengths_are_noted():
    values, labels = np.append(VALUES, [np.nan, np.nan]), np.append(LABELS, [7, np.nan])
    with pytest.warns(vl.DataWarning, match="2 missing values"):
        result = vl.steady_state(values[1:], replications=labels[1:])
    notes = {note.kind: note for note in result.notes}
    assert "2 missing values" in notes["missing"]
    assert "from 3,999 to 4,000 values" in notes["unequal_lengths"]


@pytest.mark.parametrize(
    ("values", "labels", "warmup", "message"),
    [
        (VALUES, LABELS[1:], 0, "12,000 values and 11,999 labels"),
        (VALUES[:6], [1, 1, None, 2, 2, 2], 0, "1 value has no replication, .* position 3"),
        (VALUES[:6], ["a", "a", "a", "", "", "b"], 0, "2 values have no replication"),
        (VALUES, np.arange(12_000) // 6, 0, "2,000 replications .* at most 1,000"),
        (VALUES[:50], np.arange(50), 0, "50 replications for 50 values"),
        (VALUES[:90], [1.0] * 60 + [2.0] * 30, 40, "replication 2: .* warm-up of 40.* 30 in all"),
        ([1, 2, 0, 0], ["a", "a", "b", "b"], 0, 'replication "b": .* constant'),
        ([1, 2, 3, np.inf], [1, 2, 1, 2], 0, "position 4"),
        (np.repeat(RUNS[0], 2), np.tile([4, 9], 4000), 0, "Runs 4 and 9 are the same"),
        (VALUES, 3, 0, "a label for each value, not 3"),
        ("mm1", LABELS, 0, "finished values"),
    ],
)
def test_labels_that_cannot_be_used_get_a_message(values, labels, warmup, message):
    with pytest.raises(ValueError, match=message):
        vl.steady_state(values, replications=labels, warmup=warmup)


def test_findings_are_about_the_values_that_were_kept():
    series = np.random.default_rng(1).normal(size=3000) + 5 * (np.arange(3000) < 1000)
    assert [finding.kind for finding in vl.steady_state(series).findings] == ["trend"]
    assert vl.steady_state(series, warmup=1000).findings == []
    found = vl.steady_state(series, warmup=400).findings[0].found
    change = re.match(r"After the warm-up, the median .* about the first (\d+) values", found)
    assert int(change[1]) == pytest.approx(600, abs=10)
    assert vl.steady_state(iter(series)).findings == []


def test_a_finding_must_hold_in_most_replications():
    noise, step = np.random.default_rng(1).normal(size=(3, 900)), 5 * (np.arange(900) < 300)
    assert vl.steady_state(noise + np.outer([0, 1, 0], step)).findings == []
    found = vl.steady_state(noise + np.outer([0, 1, 1], step)).findings[0].found
    assert found.startswith("In replication 2, the median")


def test_the_busy_spells_of_a_stable_queue_are_seldom_a_trend():
    results = [vl.steady_state(simulated("mm1", 10_000, seed)) for seed in range(30)]
    assert sum(bool(result.findings) for result in results) <= 5
