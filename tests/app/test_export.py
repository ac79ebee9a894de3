"""The Generate and export page."""

import html
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from playwright.sync_api import expect

import variatelab as vl
from pages.shared.frame import CHECK, GENERATE, HOME
from tests.app.browsing import choose, go, settle
from tests.app.driving import HOSTILE, opened, press, upload, visit, words
from tests.exporting.cases import CASES, COUNTS, TIMES, WAITS
from variatelab.cli import main
from variatelab.exporting.code import TOOLS
from variatelab.models.storage.model_file import to_bytes

KEPT = sorted((Path(__file__).parents[1] / "models/version_1").glob("*.json"))


def at_tab(app, title, **choices):
    """Make choices by their widgets' keys, and open a tab of Generate and export."""
    if app.title[0].value != "Generate and export":
        visit(app, GENERATE)
    for key, value in choices.items():
        if key == "drop_outliers":
            visit(app, CHECK).toggle(key=key).set_value(value).run()
            visit(app, GENERATE)
            continue
        app.session_state["export tab"] = title
        next(each for each in app.run() if getattr(each, "key", None) == key).set_value(value).run()
    app.session_state["export tab"] = title
    assert not app.run().exception
    return app


def with_model(content):
    return upload(opened(), content, "m.json").switch_page(GENERATE).run()


def download(page, name):
    settle(page)
    with page.expect_download() as event:
        page.get_by_role("button", name=name).click()
    return event.value.path().read_bytes()


def test_each_tool_shows_the_librarys_code_and_what_to_expect():
    app, model = opened(), vl.fit(vl.example().values())
    for tool in TOOLS:
        assert at_tab(app, "Code", tool=tool).code[0].value == vl.to_code(model, tool).strip()
        assert f"**{vl.to_code(model, tool).notes[0]}**" in words(app)


@pytest.mark.parametrize(
    ("values", "choices"),
    [
        (TIMES, {"method": "normal", "scheme": "antithetic"}),
        (TIMES, {"method": "kdevc", "notch": -3, "lower": None, "replications": 3}),
        (TIMES + 100, {"method": "ebfs", "upper": 200.0}),
        (WAITS, {"method": "gamma", "integer": True}),
        (COUNTS, {"integer": False}),
        (np.append(TIMES, 1e4), {"drop_outliers": True}),
    ],
)
def test_the_reports_lines_give_the_previews_values(values, choices, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("data.csv").write_text(text := "\n".join([HOSTILE, *map(str, values)]))
    app = at_tab(opened(text), "Variates", **choices)
    shown = app.dataframe[0].value.iloc[:, 0]
    document = at_tab(app, "Report").get("iframe")[0].proto.srcdoc
    assert "<b>x</b>" not in document
    exec(html.unescape(re.search("<pre>(.*)</pre>", document, re.S)[1]), names := {})
    assert_array_equal(np.ravel(names["variates"])[:100], shown)


def test_beyond_the_limit_the_command_shown_gives_the_same_values(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    app = at_tab(opened(), "Variates", size=3_000_000, scheme="antithetic", format="parquet")
    assert app.get("download_button")[0].proto.disabled and "up to 5,000,000" in words(app)
    vl.fit(vl.example().values()).save("model-service-time-minutes-auto.json")
    assert main([*shlex.split(app.code[0].value)[1:], "-n", "100"]) == 0
    shown = app.dataframe[0].value
    assert_array_equal(pd.read_parquet("variates.parquet"), shown)
    exec(at_tab(app, "Model file", size=100).code[0].value, names := {})
    assert_array_equal(np.column_stack([names["variates"], names["antithetic"]]), shown)


def test_every_kept_model_file_opens():
    app = opened()
    for path in KEPT:
        upload(visit(app, HOME), path.read_bytes(), path.name)
        shown = app.switch_page(GENERATE).run().dataframe[0].value
        assert_array_equal(shown, pd.DataFrame(vl.load(path).sample(100, rng=42)))
    assert "150 values" in words(press(app, "Back to the data"))


def test_a_files_words_stay_text_and_a_damaged_one_gets_a_message():
    content = to_bytes(vl.fit(CASES["gamma"][0], "gamma"))
    assert "damaged" in words(with_model(content[:300]))
    free = re.sub(rb'"checksum": "\w+"', b'"checksum": null', content)
    app = with_model(
        free.replace(b"Gamma with", HOSTILE.encode()).replace(b'd": "gamma', b'd": "new')
    )
    for title in ("Variates", "Code", "Model file"):
        assert HOSTILE in words(at_tab(app, title))
        assert not any("127.0" in each.value for each in [*app.markdown, *app.caption])


def test_export_in_a_browser_and_open_the_model_again(page, address, tmp_path):
    page.goto(f"{address}/generate")
    page.get_by_role("tab", name="Code").click()
    page.get_by_role("radio", name="Arena").click()
    expect(page.get_by_text(re.compile(r"^CONT\(0, 0, "))).to_be_in_viewport()
    page.get_by_role("tab", name="Report").click()
    expect(page.frame_locator("iframe").get_by_role("heading", name="The choice")).to_be_visible()
    assert download(page, "Download the report").startswith(b"<!doctype html>")

    go(page, "Several variables")
    page.get_by_role("button", name="Save model").click()
    content = download(page, "Download the model file")
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Home").click()
    expect(page.get_by_role("heading", name="Variate Lab")).to_be_visible()
    settle(page)
    file = {"name": "hull.json", "mimeType": "application/json", "buffer": content}
    page.set_input_files("input[type=file]", file)
    expect(page.get_by_text("The model saved in hull.json")).to_be_visible()
    page.get_by_role("button", name="Format and streams").click()
    choose(page, "Format", "Parquet")
    expect(page.get_by_role("button", name="streams: Parquet")).to_be_visible()
    page.get_by_text("The model saved in").click()
    (tmp_path / "points").write_bytes(download(page, "Download 10,000 points"))
    expected = vl.fit_joint(vl.example("geyser").frame, "hull").sample(10_000, rng=42)
    assert pd.read_parquet(tmp_path / "points").equals(expected)


def test_durations_keep_their_unit_in_the_code():
    app = opened("\n".join(["time", *(f"1:{m}:{59 - m}" for m in range(10, 45))]))
    app.session_state["export tab"] = "Code"
    assert 'like "time (seconds)"' in visit(app, GENERATE).code[0].value
