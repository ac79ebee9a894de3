"""The Published studies page."""

import re

import pytest
from playwright.sync_api import expect

import variatelab as vl
from pages.parts.studies import figures
from pages.shared.frame import STUDIES as PAGE
from tests.app.browsing import choose
from tests.app.driving import figure, press, words
from tests.app.test_lessons import lesson
from variatelab.teaching.papers import readable, reporting
from variatelab.teaching.papers.catalogue import STUDIES


@pytest.mark.parametrize("name", STUDIES)
def test_every_stored_figure_has_a_place_in_a_table(name):
    study, table = STUDIES[name], reporting.stored(name)
    for measure in readable.measures(study, table):
        rows = table[table["measure"] == measure]
        filled = (readable.side_by_side(study, rows).iloc[:, 2:] != "").sum().sum()
        assert filled == len(rows) + rows["published"].count()
    for narrow in (False, True):
        assert len(figures.estimates(study, rows, measure, narrow=narrow).figure.data) >= 2


def test_no_zero_pads_the_six_stored_digits_and_no_mismatch_has_a_ring():
    study, table = STUDIES["variance"], reporting.stored("variance")
    rows = table[table["measure"] == "Variance factor"]
    cells = readable.side_by_side(study, rows).iloc[:, 2:].to_numpy().ravel()
    assert max(len(re.sub(r"\D", "", cell.split(" ")[0]).lstrip("0")) for cell in cells) == 6
    marks = {trace.name: list(trace.y) for trace in figures.estimates(study, rows, "").figure.data}
    assert sorted(marks["Published, not matched"]) == [1, 1.164]
    assert sorted(marks["Published"]) == [0.91, 1.12]


def test_a_link_shows_a_mismatch_with_its_reason_and_command():
    app = lesson(PAGE, study="coverage", measure="Cover y's sd")
    assert "does not come from its own conditional step" in words(app)
    assert app.code[0].value == "variatelab study coverage --seed 1"
    assert app.number_input[0].value == 1
    assert "4,921" in set(app.table[0].value["Hull, matched"])


def test_a_rerun_uses_the_visitors_choices_and_keeps_the_stored_results():
    app = lesson(PAGE, study="warranty")
    assert len(app.get("plotly_chart")) == 8 and "simulated" in words(app)
    app.number_input[0].set_value(11)
    app.number_input[1].set_value(40)
    app.multiselect[0].set_value(["kdevc"])
    press(app, "Rerun a quick version")
    assert app.code[0].value.endswith("--seed 11 --quick -n 40 --method kdevc")
    table = vl.run_study("warranty", quick=True, seed=11, n=40, methods=["kdevc"])
    assert table["ours"][0] == pytest.approx(float(app.table[0].value.iloc[0, 2].split()[0]), 0.01)
    assert [trace["name"] for trace in figure(app)["data"]] == ["Correct KDE"]
    sent = lesson(PAGE, **app.query_params)
    assert sent.code[0].value == app.code[0].value and sent.number_input[0].value == 11
    assert sent.table[0].value.equals(app.table[0].value) and "has seed 11" in words(sent)
    app.segmented_control[0].set_value("stored").run()
    assert app.code[0].value.endswith("--seed 1")


def test_the_answer_is_on_the_first_screen(page, address):
    page.goto(f"{address}/published_studies")
    expect(page.get_by_text("1 is a known mismatch").first).to_be_in_viewport(ratio=1)
    expect(page.get_by_test_id("stPlotlyChart").first).to_be_in_viewport(ratio=1)
    choose(page, "Study", "An M/G/1 queue")
    expect(page).to_have_url(f"{address}/published_studies?study=queue")
