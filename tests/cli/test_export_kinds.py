"""`variatelab export` and `variatelab sample` for each kind of model, and the zip of a log."""

import io
import shlex
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook

import variatelab as vl
from tests.exporting.logs import CLASS, SERVICE, desk, desk_check, desk_log, line
from tests.exporting.pages import Page
from tests.exporting.running import in_python
from variatelab.cli import main
from variatelab.exporting.inputs.bundle import bundle, contents
from variatelab.exporting.report.recipe import Source
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.inputs.rows import Rows

TIME = "<b>time</b>'\""


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    log = desk_log().head(400).rename(columns={"minutes": TIME, "limit (seconds)": "limit"})
    log.loc[3, "limit"], log.loc[5, TIME] = None, 900
    log.assign(clock=line()[0].frame["clock"]).to_csv("it's.csv", index=False)
    desk()[1].save("set.json")

    def run(words, status=0):
        names = {"FILE": "it's.csv", "TIME": TIME, "CLASS": CLASS}
        assert main([names.get(word, word) for word in shlex.split(words)]) == status
        return capsys.readouterr()

    return run


@pytest.mark.filterwarnings("ignore::variatelab.DataWarning")
@pytest.mark.parametrize(
    ("flags", "heading"),
    [
        ("--column TIME --series --marginal elk", "How far the dependence reaches"),
        ("--column arrived --arrivals --where limit>60", "What a queue makes of it"),
        ("--column clock --arrivals --cycle 480", "The schedule"),
        ("--column TIME --column limit --method hull --groups CLASS", "The model"),
        ("--column TIME --column limit --method kde --lower -inf --drop-outliers", "The model"),
        ("--column arrived --unit hours --classes CLASS --method normal", "The model"),
    ],
)
def test_each_kind_has_a_report_whose_lines_give_the_same_variates(run, flags, heading):
    choice = f"FILE {flags} -n 30 --seed 4"
    said = run(f"export {choice} --to report --reason TIME")
    page = Page(said.out)
    assert heading in page.texts["h2"] and "figure" in page.tags and "script" not in page.tags
    assert f"In the analyst's words: {TIME}" in page.texts["p"] and "<b>time" not in said.out
    assert said.err.splitlines()[-1] in page.texts["p"][0]  # on the observations
    run(f"sample {choice} -o out.parquet")
    want = pd.read_parquet("out.parquet").to_numpy().tolist()
    assert pd.DataFrame(page.reproduced()["variates"]).to_numpy().tolist() == want

    run(f"export FILE {flags} --to model -o é😀.json")
    saved = Page(run("export é😀.json --to report -n 30 --seed 4").out)
    assert pd.DataFrame(saved.reproduced()["variates"]).to_numpy().tolist() == want
    holds = vl.load("é😀.json").contains_observations
    assert ("holds observations" in saved.texts["p"][0]) == holds


def test_a_saved_set_gives_a_log_code_a_schedule_a_workbook_and_a_report(run):
    inputs = desk()[1]
    said = run("sample set.json --from 2026-06-01 --until 2026-06-03 --seed 1 --volume 2")
    doubled = inputs.replace(arrivals=inputs.arrivals.scaled(2))
    want = doubled.between("2026-06-01", "2026-06-03", rng=1)["patience"].tolist()
    assert pd.read_csv(io.StringIO(said.out))["patience"].tolist() == pytest.approx(want)
    assert "no copy of any observation" in said.err

    assert run("export set.json --to python").out == vl.to_code(inputs, "python")
    rates = pd.read_csv(io.StringIO(run("export set.json --to schedule").out), index_col=0)
    assert rates.to_numpy() == pytest.approx(inputs.arrivals.schedule().to_numpy(), rel=1e-5)
    assert "no observations" in run("export set.json --to simio --schedule-step 2h -o set.xlsx").err
    assert [when for when, _ in load_workbook("set.xlsx")["Schedule"].values][2].endswith("02:00")
    page = Page(run("export set.json --to report").out)
    assert f"The value “{SERVICE}”" in page.texts["h2"] and "script" not in page.tags
    assert page.reproduced()["variates"].equals(inputs.sample(1000, rng=42))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--to arena", "as in --to arena -o inputs.xlsx"),
        ("--to excel -o set.xlsx", "as in --to arena -o inputs.xlsx"),
        ("--to r", "Use a synthetic log"),
        ("--to ciw", "Use --to python"),
        ("--to simio -o set.xlsx --times-in none", "--times-in none has no use"),
    ],
)
def test_a_tool_that_cannot_take_a_set_names_what_to_use(run, flags, message):
    assert message in run(f"export set.json {flags}", status=1).err


def unzipped(made, check):
    table, inputs = made
    rows = Rows.of(table, Roles.of_set(inputs))
    content = bundle(Source("log.parquet", "0", {}), rows, inputs, check, 0)
    zipfile.ZipFile(io.BytesIO(content)).extractall()
    table.frame.to_parquet("log.parquet")
    return Page(Path("report.html").read_bytes().decode())


def test_the_zip_holds_one_set_four_ways_and_its_report_gives_the_check_again(run):
    (table, inputs), check = desk(), desk_check()
    page = unzipped((table, inputs), check)
    want = vl.load("model.json").between("2026-03-02", "2026-03-16", rng=0)["patience"].tolist()
    assert pd.read_csv("synthetic_log.csv")["patience"].tolist() == pytest.approx(want)
    names = in_python(Path("simpy_model.py").read_text("utf-8"), "numpy", "simpy")
    assert names["simulate"]()["entities"] == pytest.approx(len(table.frame), rel=0.15)
    assert check.verdict in page.texts["b"] and "script" not in page.tags
    again = page.reproduced()
    assert again["inputs"].sample(50, rng=1).equals(inputs.sample(50, rng=1))
    pd.testing.assert_frame_equal(again["check"].figures, check.figures)
    assert "None of them lists the observations" in contents(inputs, check)


def test_with_no_check_the_zip_says_why_and_holds_plain_python(run):
    page = unzipped(line(), "The check was left out.")
    assert "The check was left out." in page.texts["p"]
    assert Path("inputs.py").read_text("utf-8") == vl.to_code(line()[1], "python")
    assert page.reproduced()["inputs"].sample(50, rng=1).equals(line()[1].sample(50, rng=1))
    assert "holds observations" in contents(line()[1], "")
