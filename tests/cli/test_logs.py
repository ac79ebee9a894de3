"""The flags for logs, frequency tables and unfinished values, and the hints that name them."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import variatelab as vl
from tests.analysis import tables
from variatelab.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::variatelab.DataWarning")
CALLS, TALK = tables.calls()
LIVES = tables.lives().astype({"failed": int})


@pytest.fixture
def run(capsys, tmp_path):
    def run(command, frame, flags="", status=0):
        frame.to_csv(tmp_path / "data.csv", index=False)
        assert main([command, str(tmp_path / "data.csv"), *shlex.split(flags)]) == status
        return capsys.readouterr()

    return run


def test_service_times_come_out_of_a_call_log(run):
    flags = "--start ser_start --end ser_exit --where type=PS --seed 1 -n 50"
    result = run("sample", CALLS, flags)
    wanted = (CALLS["type"] == "PS") & (CALLS["outcome"] == "AGENT")
    expected = vl.fit(TALK[wanted]).sample(50, rng=1)
    assert_array_equal(np.array(result.out.split("\n")[1:-1], float), expected)
    assert result.err.count("with a placeholder for a time") == 1
    assert "read as a length of time" not in result.err


@pytest.mark.parametrize(
    ("frame", "flag", "size"),
    [
        (tables.repairs(), "--start down --end up", 60),
        (tables.office(), "--skip-breaks", len(tables.office()) - 15),
        (tables.tickets(), "--case ticket", 39),
        (tables.frequencies(), "--counts frequency", 120),
        (LIVES.rename(columns={"failed": "it's failed"}), "--censored", 80),
        (pd.DataFrame({"arrival": np.geomspace(1, 99, 30)}), "--differences", 29),
    ],
)
def test_describe_names_the_flags_and_they_work_as_printed(run, frame, flag, size):
    label, flags = re.search(rf"^  (.*?): (.*{flag}.*)$", run("describe", frame).out, re.M).groups()
    cured = run("describe", frame, flags).out
    assert f": {size:,} values" in cured and f"{label}:" not in cured


def test_the_flag_and_the_counts_are_never_taken_for_the_values(run):
    said = run("sample", LIVES[["failed", "hours"]], "--censored failed=0 --method exponential").err
    assert f"{LIVES['hours'].sum() / LIVES['failed'].sum():.4g}" in said
    assert '"calls": 120 values' in run("describe", tables.frequencies(), "--counts frequency").out


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--start entry", "A start needs an end"),
        ("--column wait --start entry --end ser_exit", "not both"),
        ("--start entry --end ser_exit --skip-breaks", "do not go together"),
        ("--column wait --censored outcom=AGENT", 'Did you mean "outcome"'),
        ("--column wait --censored wait>0", "All 300 values are unfinished"),
        ("--column wait --counts wait", "both the values and the counts"),
        ("--column wait --column priority --censored outcome=AGENT", "is for one column"),
    ],
)
def test_a_mistake_is_named(run, flags, said):
    assert said in run("sample", CALLS, flags, status=1).err


def test_describe_says_whether_to_split(run):
    desks = np.repeat(["A", "B"], 60)
    minutes = np.random.default_rng(1).gamma(9, np.where(desks == "A", 1, 2))
    frame = pd.DataFrame({"desk": desks, "minutes": minutes})
    assert "Model the classes apart" in run("describe", frame, "--split-by desk").out
    drawn = run("sample", frame, "--column minutes --classes desk -n 50").out
    assert {line.split(",")[0] for line in drawn.splitlines()} == {"desk", '"A"', '"B"'}
