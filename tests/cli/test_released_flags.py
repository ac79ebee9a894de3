"""Every flag and spelling of version 0.1. Scripts rely on them, so none may ever be removed."""

import io
import re
import runpy
import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import variatelab as vl
from variatelab.cli import main

DATA = (
    "--column --where --unit --sheet --separator --encoding --header --no-header --decimal "
    "--date-order --clock --layout"
)
LIMITS = "--bandwidth --kernel --lower --upper --integer --no-integer --drop-outliers"
MODEL = (
    "--method --zeros --tail --groups --weights --match-moments --outline --order --smoothing "
    "--bandwidth-factor --neighbours --standardise --no-standardise -n --size --seed -o --output"
)
RELEASED = {
    "describe": DATA,
    "compare": f"{DATA} {LIMITS} --method --pvalues --csv",
    "sample": f"{DATA} {LIMITS} {MODEL} --format --inversion --antithetic --replications",
    "export": f"{DATA} {LIMITS} {MODEL} --to --points --reason",
    "study": "--quick --seed -o --output -n --method --kernel --replications --workers --scheduler",
}

READINGS = [
    "d.csv --column x --where desk=A --separator comma --encoding utf-8 --header --decimal .",
    "d.csv --column at --unit minutes --date-order ymd --clock h:mm --layout table",
    "d.xlsx --sheet Sheet1",
    "bare.txt --no-header",
]
PAIR = "d.csv --column x --column y --method"
MODELS = [
    *(f"{line} --method elk" for line in READINGS),
    "d.csv --column x --method kde --bandwidth 2 --kernel logistic --lower 0 --upper 99 --integer",
    "d.csv --column x --method ebfs --tail 5 --no-integer --drop-outliers -o a.txt",
    "d.csv --column x --method gamma --zeros --output a.txt",
    f"{PAIR} hull --groups desk --weights published --match-moments --order y --smoothing 2",
    f"{PAIR} hull --outline '-1,-1 99,99'",
    f"{PAIR} kde --bandwidth-factor 2 --lower -inf --lower -1e3",
    f"{PAIR} taylor_thompson --neighbours 4 --standardise",
    f"{PAIR} taylor_thompson --no-standardise",
]
LINES = {
    "describe": READINGS,
    "compare": [
        *(f"{line} --method elk" for line in READINGS),
        "d.csv --column x --method kde --bandwidth sj --kernel student --lower -inf --no-integer",
        "d.csv --column x --method exponential --upper 99 --integer --drop-outliers --csv",
        "d.csv --column x --method exponential --pvalues",
    ],
    "sample": [
        *MODELS,
        "bare.txt --method elk -n 5 --seed 1 --format text --inversion",
        "bare.txt --method elk --size 5 --antithetic --replications 2",
    ],
    "export": [
        *(f"{line} --to model" for line in MODELS),
        "bare.txt --method kde --to EXCEL --points 20",
        "bare.txt --method elk --to report -n 9 --size 5 --seed 1 --reason -3dB",
    ],
    "study": [
        "gaps --quick --seed 2 -n 20 --method kde --kernel logistic --replications 2 -o a.txt",
        "gaps --replications 2 --workers 1 --output a.txt",
    ],
}
X = np.random.default_rng(1).gamma(4, 2, 40).round()


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    at = pd.Timestamp("2026-03-02") + pd.to_timedelta(X.cumsum(), "min")
    frame = pd.DataFrame({"x": X, "y": X[::-1] + 0.5, "desk": ["A", "B"] * 20, "at": at})
    frame.to_csv("d.csv", index=False)
    frame.to_excel("d.xlsx", index=False)
    for name in ("bare.txt", "-5C.txt"):
        np.savetxt(name, X, "%g")


@pytest.mark.parametrize("command", RELEASED)
@pytest.mark.parametrize("asking", ["-h", "--help"])
def test_the_help_lists_every_flag(command, asking, capsys):
    with pytest.raises(SystemExit, match="^0$"):
        main([command, asking])
    listed = re.findall(r"--?[a-z-]+", capsys.readouterr().out)
    assert set(RELEASED[command].split()) <= set(listed)


@pytest.mark.parametrize("command", RELEASED)
def test_every_flag_runs(command):
    for line in LINES[command]:
        assert main([command, *shlex.split(line)]) == 0, line
    used = {*" ".join(LINES[command]).split(), "--scheduler"}  # a cluster is in the studies' tests
    assert set(RELEASED[command].split()) <= used


@pytest.mark.parametrize(
    ("words", "lower"),
    [
        ("bare.txt --lower -inf -n 1000", -np.inf),
        ("bare.txt --lower -1e3 -n1000", -1000),
        ("bare.txt --lower=-5 -n=1e3", -5),
        ("--lower 1 --lower -.5 --size=1000 -o - -- bare.txt", -0.5),
        ("--no-integer -5C.txt --lower -5", -5),
    ],
)
def test_each_spelling_gives_the_librarys_values(words, lower, capsys):
    assert main(f"sample --method kde --bandwidth 9 --seed 3 --format text {words}".split()) == 0
    expected = vl.fit(X, "kde", bandwidth=9, lower=lower).sample(1000, rng=3)
    assert_array_equal(np.loadtxt(io.StringIO(capsys.readouterr().out)), expected)


@pytest.mark.parametrize("words", ["-o=-1.csv", "-o -1.csv", "-o-1.csv", "--output=-1.csv"])
def test_each_spelling_names_the_same_output(words):
    assert main(f"sample bare.txt --method elk {words}".split()) == 0
    assert Path("-1.csv").exists()


@pytest.mark.parametrize(
    "line",
    [
        "fit d.csv",
        "sample",
        "sample d.csv --meth kde",
        "sample d.csv -n -1",
        "sample d.csv --where desk",
        "sample d.csv --encoding none",
        "sample d.csv --unit years",
        "export d.csv",
        "study gaps --workers 2 --scheduler unused",
    ],
)
def test_bad_flags_end_with_status_2(line):
    with pytest.raises(SystemExit, match="^2$"):
        main(line.split())


def test_the_version_is_printed(capsys):
    with pytest.raises(SystemExit, match="^0$"):
        main(["--version"])
    assert re.match(r"\d+\.\d+", capsys.readouterr().out)


@pytest.mark.parametrize("words", [[], ["app"], ["app", "--server.port=8600"]])
def test_the_app_gets_streamlits_options(words, monkeypatch):
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(runpy, "run_module", lambda *_, **__: None)
    assert main(words) == 0
    assert sys.argv[:2] == ["streamlit", "run"] and sys.argv[3:] == words[1:]
