"""The page Whole log."""

import io
import subprocess
import sys
import zipfile

import pytest
from pandas.testing import assert_frame_equal
from playwright.sync_api import expect

import variatelab as vl
from pages.shared.frame import COMPARE, HOME, WHOLE_LOG
from tests.app.browsing import choose, go, settle
from tests.app.driving import HOSTILE, downloaded, opened, press, upload, visit, words
from tests.fitting import logs

pytestmark = pytest.mark.filterwarnings("ignore::variatelab.DataWarning")


def with_log(frame):
    return visit(opened(frame.to_csv(index=False)), WHOLE_LOG, "All the inputs of this log")


def box(app, label):
    return next(each for each in [*app.selectbox, *app.multiselect] if each.label == label)


def saved(app):
    content = downloaded(press(app, "Download the inputs"), "Download the inputs")
    return vl.load(zipfile.ZipFile(io.BytesIO(content)).read("model.json"))


def test_it_opens_on_an_example_that_passes_its_check():
    said = words(visit(opened(), WHOLE_LOG))
    assert "Help desk calls (simulated)" in said and "The inputs reproduce the log" in said


def test_corrections_reach_the_download_and_outlast_another_page():
    log = logs.theatre(days=7)
    app = with_log(log)
    assert box(app, "Class").value == "kind"
    box(app, "Class").select(False).run()
    box(app, "Only the rows where").select("kind=minor").run()
    visit(visit(app, HOME), WHOLE_LOG)
    expected = vl.fit_inputs(logs.table(log), by=False, where="kind=minor")
    assert_frame_equal(saved(app).sample(99, rng=1), expected.sample(99, rng=1))
    assert box(press(app, "Go back to the proposal"), "Class").value == "kind"


def test_a_file_that_is_no_log_is_told_what_it_lacks_and_sent_home():
    app = visit(opened("a,b\n1.5,7\n0.5,3\n4,9\n2,2"), WHOLE_LOG)
    assert "No column says when each row arrived" in words(app)
    assert "Model its columns on Home" in [link.proto.label for link in app.get("page_link")]


def test_names_and_classes_stay_text():
    log = logs.theatre(days=7).replace({"major": HOSTILE})
    app = with_log(log.rename(columns={"kind": f"type {HOSTILE}", "operate_minutes": HOSTILE}))
    assert HOSTILE in "".join(each.value for each in app.text)
    assert not any("<b>x" in each.value for each in [*app.markdown, *app.caption])


def test_compare_says_how_sure_the_chosen_generator_is():
    table = visit(opened(), COMPARE).dataframe[-1].value
    assert table["Figure"].tolist() == ["Mean", "95th percentile", "Mean wait in a queue"]
    assert table["Total observations to halve it"].str.startswith("about").all()


def test_in_a_browser_a_raw_log_becomes_a_simpy_model_that_runs(page, address, tmp_path):
    log = logs.one_desk()
    log.to_csv(tmp_path / "desk.csv", index=False)
    page.goto(address)
    page.set_input_files("input[type=file]", tmp_path / "desk.csv")
    expect(page.get_by_text("from desk.csv")).to_be_visible()
    go(page, "Whole log")
    expect(page.get_by_text("The inputs reproduce the log")).to_be_visible()
    settle(page)
    with page.expect_download() as event:
        page.get_by_role("button", name="Download the inputs").click()
    script = zipfile.ZipFile(event.value.path()).extract("simpy_model.py", tmp_path)
    printed = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    figures = dict(line.split(": ") for line in printed.stdout.splitlines())
    lost = log["service start"].isna().mean()
    assert float(figures["share that gives up"]) == pytest.approx(lost, rel=0.25)


def test_next_months_log_can_take_the_corrections_to_the_last():
    app = with_log(logs.theatre(days=7))
    box(app, "Class").select(False).run()
    upload(visit(app, HOME), logs.theatre(seed=2, days=7).to_csv(index=False))
    assert box(visit(app, WHOLE_LOG), "Class").value == "kind"
    assert box(press(app, "Use my corrections to the last file"), "Class").value is False


def test_in_a_browser_an_upload_from_the_menu_outlasts_a_new_value(page, address, tmp_path):
    """The closed menu still holds the example, which the browser would send as a new choice."""
    logs.theatre(days=7).to_csv(tmp_path / "theatre.csv", index=False)
    page.goto(f"{address}/whole_log")
    page.get_by_role("button", name="Data").click()
    page.set_input_files("input[type=file]", tmp_path / "theatre.csv")
    expect(page.get_by_text("values of “operate_minutes”")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Add a value").click()
    choose(page, "Values", "prepare_minutes")
    page.get_by_role("textbox", name="Name").fill("cleaning")
    page.get_by_role("textbox", name="Name").press("Enter")
    page.get_by_role("button", name="Use it").click()
    expect(page.get_by_text("cleaning", exact=True)).to_be_visible()
    expect(page.get_by_text("rows from theatre.csv")).to_be_visible()
