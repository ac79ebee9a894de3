"""`variatelab inputs`."""

import shlex
import zipfile

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import variatelab as vl
from tests.fitting import logs
from variatelab.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::variatelab.DataWarning")
THEATRE = (
    "--arrival arrived --by kind --value prepare=prepare_minutes --value operate=operate_minutes"
)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    def run(frame, flags="", status=0):
        frame.to_csv("log.csv", index=False)
        assert main(["inputs", "log.csv", *shlex.split(flags)]) == status
        said = capsys.readouterr()
        return " ".join((said.out + said.err).split())

    monkeypatch.chdir(tmp_path)
    return run


def test_a_raw_log_gives_its_roles_the_check_and_one_download(run):
    said = run(logs.one_desk(), "-o inputs.zip")
    for part in (
        "as its name says",
        "The inputs reproduce the log",
        "Unfinished taken as finished",
        "bench",
    ):
        assert part in said
    with zipfile.ZipFile("inputs.zip") as files:
        assert files.namelist() == [
            "model.json",
            "synthetic_log.csv",
            "simpy_model.py",
            "report.html",
        ]
        assert vl.load(files.read("model.json")).names == ("service", "patience")


def test_the_flags_give_the_librarys_set_and_like_repeats_them(run):
    run(logs.theatre(), f"{THEATRE} --no-check -o first.json")
    run(logs.theatre(), "--like first.json --no-check -o second.json")
    for name in ("first.json", "second.json"):
        assert_frame_equal(vl.load(name).sample(99, rng=1), logs.theatre_inputs().sample(99, rng=1))


def test_a_value_takes_two_clocks_and_its_own_conditions(run):
    log = logs.one_desk(days=4)
    flags = "--value 'service=service start..end' --value-where service=outcome=served"
    flags += " --value 'stay=arrival time..end' --value-censored stay=outcome=abandoned"
    said, served = run(log, f"{flags} --servers 2"), (log["outcome"] == "served").sum()
    assert f"{served} values of" in said and f"{len(log) - served} of them unfinished" in said
    assert "inferred" not in said


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o inputs.csv", "must end in .zip"),
        ("--no-check --servers 2", "--servers is for the check"),
        ("--by kind --no-by", "either --by or --no-by"),
        ("--value-where x=kind=major", "name of a --value"),
        ("--value x=prepare_minutes --value x=operate_minutes", "twice"),
        ("--service talk", 'no value "talk"'),
    ],
)
def test_flags_that_cannot_hold_are_refused(run, flags, message):
    assert message in run(logs.theatre(days=7), flags, status=1)


def test_a_file_that_is_no_log_is_told_what_it_lacks(run):
    said = run(logs.theatre(days=7).drop(columns="arrived"), status=1)
    assert "No column says when" in said and "variatelab sample" in said


def test_a_synthetic_log_on_a_clock_from_0_has_one_unit_throughout(tmp_path):
    logs.theatre_inputs().save(saved := tmp_path / "inputs.json")
    flags = ["-n", "50", "--seed", "1", "--times-in", "hours", "-o", str(tmp_path / "log.csv")]
    assert main(["sample", str(saved), *flags]) == 0
    log, minutes = pd.read_csv(tmp_path / "log.csv"), logs.theatre_inputs().sample(50, rng=1)
    assert list(log) == ["arrival (hours)", "kind", "prepare (hours)", "operate (hours)"]
    assert log["operate (hours)"].tolist() == pytest.approx((minutes["operate"] / 60).tolist())
