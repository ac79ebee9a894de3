import io
import shlex
import subprocess
import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import variatelab as vl
from variatelab.base.files import replacing
from variatelab.cli import main
from variatelab.data.examples import example_bytes

COMMAND = [sys.executable, "-m", "variatelab"]


@pytest.fixture
def geyser(tmp_path):
    path = tmp_path / "geyser.csv"
    path.write_bytes(example_bytes("geyser"))
    return path


@pytest.fixture
def run(capsys):
    def run(*words, status=0):
        assert main([str(word) for word in words]) == status
        return capsys.readouterr()

    return run


def numbers(text):
    return np.array(text.splitlines()[1:], dtype=float)


@pytest.mark.parametrize(
    ("flags", "method", "options"),
    [
        ("", "auto", {}),
        ("--method elk --integer", "elk", {"integer": True}),
        ("--method ebfs --tail 9 --upper 6", "ebfs", {"tail": 9, "upper": 6}),
        ("--method kde --bandwidth 2 --lower -inf", "kde", {"bandwidth": 2, "lower": -np.inf}),
        (
            "--method kdevc --bandwidth sj --kernel student",
            "kdevc",
            {"bandwidth": "sj", "kernel": "student"},
        ),
        ("--method gamma --zeros", "gamma", {"zeros": True}),
    ],
)
def test_sample_gives_the_librarys_values(run, geyser, flags, method, options):
    out = run(
        "sample", geyser, "--column", "duration", "-n", "2e4", "--seed", 7, *flags.split()
    ).out
    model = vl.fit(vl.example("geyser").values("duration"), method, **options)
    assert out.startswith("duration\n")
    assert_array_equal(numbers(out), model.sample(20_000, rng=7))


def test_an_unseeded_sample_says_how_to_repeat_it(run, geyser):
    first = run("sample", geyser, "--method", "elk")
    assert (
        run("sample", geyser, "--method", "elk", "--seed", first.err.split()[-1]).out == first.out
    )


def test_sample_warns_of_what_could_spoil_a_study(run, geyser):
    assert "correlation of −0.70" in run("sample", geyser).err


def test_memory_does_not_grow_with_the_size(run, geyser, tmp_path):
    def peak(size):
        tracemalloc.start()
        run("sample", geyser, "--method", "elk", "-n", size, "-o", tmp_path / "out.csv")
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(100_000) + 1e6 > peak(2_000_000)
    assert (tmp_path / "out.csv").read_bytes().count(b"\n") == 2_000_001


@pytest.mark.parametrize(
    ("name", "header"),
    [("=1+1", "'=1+1"), ("@x", "'@x"), ('a;"b', 'a;"b'), ("durée", "durée"), ("a;=1+1", "a;=1+1")],
)
def test_a_columns_name_stays_text(run, tmp_path, name, header):
    pd.DataFrame({"id": range(4), name: [1.5, 2.5, 4.0, 7.5]}).to_csv(
        tmp_path / "in.csv", index=False
    )
    out = run("sample", tmp_path / "in.csv", "-n", 1).out
    assert list(pd.read_csv(io.StringIO(out), sep=";")) == [header]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--column", "depth"], "no column"),
        (["--method", "spline"], "Unknown method"),
        (["--upper", "50"], "above the upper bound"),
        (["--bandwidth", "3"], "It belongs to: kde, kdevc"),
        (["-o", "/no/such/folder/out.csv"], "out.csv: No such file"),
    ],
)
def test_bad_input_gives_one_message_and_no_output(run, geyser, words, message):
    result = run("sample", geyser, *words, status=1)
    assert result.out == "" and message in result.err.splitlines()[-1]


def test_the_observations_are_never_overwritten(run, geyser):
    assert "would replace" in run("sample", geyser, "-o", geyser, status=1).err
    assert geyser.read_bytes() == example_bytes("geyser")


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "out.csv"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_missing_values_are_counted_and_outliers_go_only_on_request(run, tmp_path):
    (tmp_path / "in.csv").write_text("t\n" + "\n".join([*map(str, range(30, 60)), "NA", "9999"]))
    words = ["sample", tmp_path / "in.csv", "--method", "resample", "--seed", 1]
    kept, dropped = run(*words), run(*words, "--drop-outliers")
    assert "1 missing value" in kept.err and numbers(kept.out).max() == 9999
    assert "Left out 1 outlier" in dropped.err and numbers(dropped.out).max() == 59


def test_describe_gives_a_summary_then_findings(run, geyser):
    out = run("describe", geyser, "--column", "duration").out
    assert out.index("299 values") < out.index("3.461") < out.index("not independent")


def test_compare_gives_a_verdict_and_a_table(run, geyser):
    assert "No standard family fits" in " ".join(run("compare", geyser).out.split())
    out = run("compare", geyser, "--method", "kde", "--method", "gamma", "--csv", "--pvalues").out
    assert pd.read_csv(io.StringIO(out))["method"].tolist() == ["kde", "gamma"]


def test_a_pipe_in_and_a_closed_pipe_out():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "sample", "-", "-n", "1e12"], **pipes) as process:
        process.stdin.write(example_bytes("geyser"))
        process.stdin.close()
        assert process.stdout.readline() == b"waiting\n"
        process.stdout.close()
        assert process.wait(60) == 0
        assert b"Error" not in process.stderr.read()


def test_help_imports_nothing_heavy():
    result = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "sample", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "--bandwidth" in result.stdout
    assert not any(name in result.stderr for name in ("numpy", "pandas", "scipy", "streamlit"))


def test_sample_warns_of_what_describe_finds_and_not_of_outliers_once_dropped(run, tmp_path):
    rng, path = np.random.default_rng(4), tmp_path / "data.csv"
    pd.Series(rng.pareto(0.8, 100), name="x").to_csv(path, index=False)
    assert "far from the rest" not in run("sample", path, "--drop-outliers").err
    hours = np.sort(rng.normal(12, 2, 600) + 24 * rng.integers(0, 5, 600))
    times = pd.Timestamp("2026-03-02") + pd.to_timedelta(hours, "h").round("s")
    pd.Series(times, name="arrived").to_csv(path, index=False)
    breaks, rate = vl.diagnose(times)[:2]
    said = run("sample", path).err
    assert (breaks.kind, rate.kind) == ("breaks", "arrival_rate")
    assert breaks.found in said and rate.found in said


def test_a_bug_is_not_passed_off_as_bad_data(run, geyser, monkeypatch):
    monkeypatch.setattr(vl.Model, "mean", lambda _: np.ones(2) + np.ones(3))
    said = run("sample", geyser, "--method", "elk", status=70).err
    assert "Traceback" in said and "broadcast" in said and "not in your data" in said


def test_rows_are_narrowed_by_several_conditions(run, tmp_path):
    rows = ["08:00,A,c=d", "09:00,B,c=d", "10:00,C,c=d", "11:00,A,e", "15:00,A,c=d"]
    (path := tmp_path / "log.csv").write_text("\n2026-03-02 ".join(["opened,desk,a=b", *rows]))
    flags = "--column opened --where desk=A --where desk=C --where a=b=c=d --unit hours"
    assert set(numbers(run("sample", path, "--method", "resample", *flags.split()).out)) == {2, 5}
    assert "One column" in run("describe", path, *["--column", "desk"] * 2, status=1).err


@pytest.mark.parametrize(
    ("data", "switched"),
    [
        ("x\n1,250\n3,400", {1.25, 3.4}),
        ("d\n01/02/2024\n02/02/2024\n04/02/2024", {31 * 86_400, 60 * 86_400}),
        ("k,2022,2023\na,5,6\nb,3,1", {2022, 5, 3}),
    ],
)
def test_the_printed_flag_switches_the_reading(run, tmp_path, data, switched):
    (path := tmp_path / "in.csv").write_text(data)
    words = ["sample", path, "--method", "resample"]
    flag = run(*words).err.split("To switch, add ")[1].splitlines()[0]
    assert set(numbers(run(*words, *shlex.split(flag)).out)) == switched
