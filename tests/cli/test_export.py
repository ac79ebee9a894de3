"""`variatelab export`, and `variatelab sample` on model files and in other formats."""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from openpyxl import load_workbook

import variatelab as vl
from tests.exporting.pages import Page
from variatelab.cli import main
from variatelab.data.examples import example_bytes
from variatelab.exporting.code import TOOLS

NASTY = "<script>x</script>'&\"<img src=y>"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("geyser.csv").write_bytes(example_bytes("geyser"))

    def run(line, *more, status=0):
        assert main([*line.split(), *more]) == status
        return capsys.readouterr()

    return run


@pytest.mark.parametrize("tool", TOOLS)
def test_code_goes_to_standard_output_and_what_to_expect_beside_it(run, tool):
    said = run(f"export geyser.csv --method kde --points 20 --to {tool}")
    code = vl.to_code(vl.fit(vl.example("geyser").values(), "kde"), tool, points=20)
    assert said.out.strip() == code.strip()
    assert "Expect a mean of 72.31" in said.err and "table of 20 points" in said.err


@pytest.mark.parametrize("flags", ["--column duration --column waiting --method hull", "--series"])
def test_several_columns_and_a_series_export_as_programs(run, flags):
    run(f"export geyser.csv {flags} --to model -o m.json")
    said = run(f"export geyser.csv {flags} --to r")
    assert said.out == vl.to_code(vl.load("m.json"), "r")
    assert "It contains" in said.err and "variates(1000)" in said.err


def test_arrivals_export_as_a_schedule_or_as_a_log_with_replications(run):
    Path("cafe.csv").write_bytes(example_bytes("cafe_arrivals"))
    run("export cafe.csv --arrivals --to model -o m.json")
    model = vl.load("m.json")
    said = run("export m.json --to ciw --times-in hours --schedule-step 30min")
    assert said.out == vl.to_code(model, "ciw", unit="hours", step="30min")
    assert "% too short" in said.err and "must count hours" in said.err
    said = run("export m.json --to schedule --schedule-step 2h")
    assert len(said.out.splitlines()) == 13 and "% too short" in said.err

    start, end = pd.Timestamp("2026-06-02 12:00"), "2026-06-05"
    line = f"sample m.json --until {end} --seed 5 --replications 3 --times-in minutes"
    run(f"{line} -o log.parquet --from", str(start))
    log = pd.read_parquet("log.parquet")
    assert list(log) == ["replication", "arrived (minutes)"]
    for number, seed in enumerate(np.random.SeedSequence(5).spawn(3), start=1):
        minutes = (model.between(start, end, rng=seed) - start).total_seconds() / 60
        assert log[log["replication"] == number].iloc[:, 1].tolist() == pytest.approx(minutes)
    assert run("sample m.json --until 2026-03-02T03:00 --replications 2").out.count("\n") == 1


@pytest.mark.parametrize("columns", ["--column duration", "--column duration --column waiting"])
def test_a_saved_model_gives_the_values_of_its_data(run, columns):
    fitting = f"geyser.csv {columns} --method kdevc"
    assert "contains the observations" in run(f"export {fitting} --to model -o m.json").err
    assert run("sample m.json --seed 3").out == run(f"sample {fitting} --seed 3").out


def test_a_saved_model_exports_and_can_come_down_a_pipe(run):
    run("export geyser.csv --method gamma --to model -o m.json")
    command = [sys.executable, "-m", "variatelab", "export", "-", "--to", "arena"]
    piped = subprocess.run(command, input=Path("m.json").read_bytes(), capture_output=True)
    assert piped.stdout.decode().strip() == vl.to_code(vl.load("m.json"), "arena")
    run("export m.json --to excel -o m.xlsx")
    assert "GAMMA.INV(A2," in load_workbook("m.xlsx")["Variates"]["B2"].value


def test_the_format_follows_the_flag_or_a_binary_extension(run):
    expected = vl.fit(vl.example("geyser").values()).sample(5, rng=1, inversion=True)
    line = "sample geyser.csv -n 5 --seed 1 --inversion"
    for name, read in (
        ("a.parquet", pd.read_parquet),
        ("a.XLSX", lambda path: pd.read_excel(path, engine="openpyxl")),
        ("a.txt", pd.read_csv),
    ):
        run(f"{line} -o {name}")
        assert read(name)["waiting"].tolist() == pytest.approx(expected.tolist(), rel=1e-15)
    assert_array_equal(np.loadtxt(io.StringIO(run(f"{line} --format text").out)), expected)
    header = run(f"{line} --antithetic --replications 2").out.splitlines()[0]
    assert header == "waiting [1],waiting (antithetic) [1],waiting [2],waiting (antithetic) [2]"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sample m.json --method kde", "--method is for a file of observations"),
        ("sample m.json --upper 9", "--upper is for a file of observations"),
        ("sample m.json --inversion", "one variable"),
        ("sample m.json --replications 0", "from 1 to 1,000"),
        ("sample cut.json", "damaged: it ends too early"),
        ("describe m.json", "a saved model, not a table"),
        ("export m.json --to arena", "Use a table of variates"),
        ("export m.json --to workbook -o m.xlsx", "`variatelab sample` writes one"),
        ("export m.json --to python --times-in hours", "--times-in has no use"),
        ("sample m.json --times-in hours", "--times-in is for arrivals"),
        ("export m.json --to model -o m.json", "would replace"),
        ("export geyser.csv --to arena --reason why", "--reason has no use"),
    ],
)
def test_what_cannot_be_done_gets_one_message(run, line, message):
    vl.fit_joint(vl.example("geyser").frame).save("m.json")
    Path("cut.json").write_bytes(Path("m.json").read_bytes()[:500])
    assert message in run(line, status=1).err


def test_a_report_has_every_part_and_its_lines_give_the_same_variates(run):
    rng = np.random.default_rng(1)
    waits = np.append(rng.gamma(3, 2, 160).round(2), [900, 900])
    table = pd.DataFrame({"desk": ["A", "B"] * 81, NASTY: waits})
    table.to_csv("it's.csv", sep=";", decimal=",", index=False)
    choice = "it's.csv --where desk=A --decimal , --drop-outliers --method kde --upper 99 --seed 4"
    report = Page(run(f"export {choice} --to report --reason", NASTY).out)

    parts = ["The choice", "The data", "Findings", "The comparison", "To reproduce it"]
    assert report.texts["h2"] == parts and report.tags.count("figure") == 5
    assert "script" not in report.tags and NASTY in report.texts["h1"][0]
    assert NASTY in report.texts["p"] and "Kernel (KDE)" in report.texts["td"]
    assert "80 values from" in " ".join(report.texts["p"])
    assert "vl.Input(" in report.texts["pre"][0]
    exec(report.texts["pre"][0], names := {})
    sampled = np.loadtxt(io.StringIO(run(f"sample {choice} --format text").out))
    assert_array_equal(names["variates"], sampled)


def test_a_report_claims_a_rank_only_for_the_model_that_was_scored(run):
    line = "export geyser.csv --to report --method ebfs"
    usual, other = run(line).out, run(f"{line} --tail 40").out
    assert '<td class="chosen">' in usual and "the chosen one is" in usual
    assert '<td class="chosen">' not in other and "was not scored" in other


def test_a_saved_model_still_warns_of_negative_values_and_a_wrong_ending_is_named(run):
    Path("waits.csv").write_text("wait\n0.1\n0.2\n0.5\n3\n9\n")
    said = run("export waits.csv --method normal --to model -o m.pdf").err
    assert said.count("are negative") == 1 and "the content is .json" in said
    assert "are negative" in run("export m.pdf --to arena").err
