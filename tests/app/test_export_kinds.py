"""The code, the workbook and the report of each kind of model, on the pages that make them."""

import io

import numpy as np
import pandas as pd
from numpy.testing import assert_array_equal
from openpyxl import load_workbook

import variatelab as vl
from pages.shared.frame import GENERATE, SEVERAL
from tests.app.driving import (
    HOSTILE,
    downloaded,
    lasso,
    opened,
    press,
    upload,
    variates,
    visit,
    words,
)
from tests.exporting.logs import desk_log
from tests.exporting.over_time import SHOP
from tests.exporting.pages import Page
from variatelab.models.storage.model_file import to_bytes


def with_model(model):
    return upload(opened(), to_bytes(model), "m.json").switch_page(GENERATE).run()


def showing(app, tab, tool=None):
    """The driver forgets what is open at each run."""

    def run():
        app.session_state["export tab"] = app.session_state["folded tab"] = tab
        app.session_state["code menu"] = True
        return app.run()

    if tool:
        next(each for each in run() if getattr(each, "key", None) == "tool").set_value(tool)
    return run()


def test_a_saved_set_has_every_export_and_its_names_stay_text():
    log = desk_log().head(300).set_axis(["at", "kind", "minutes", "limit"], axis="columns")
    log["kind"] = log["kind"].replace("一", HOSTILE)
    values = {HOSTILE: vl.Input("limit", method="gamma")}
    inputs = vl.fit_inputs(vl.Table(log), arrival="at", by="kind", values=values)
    app = with_model(inputs)
    want = inputs.between("2026-03-02", "2026-03-30", rng=42)
    got = pd.read_csv(io.BytesIO(downloaded(app)), converters={HOSTILE: float})
    assert_array_equal(got[HOSTILE], want[HOSTILE])

    for tool in ("python", "other", "arena"):
        showing(app, "Code", tool)
        assert not any("127.0" in x.value for x in [*app.markdown, *app.caption, *app.warning])
    book = load_workbook(io.BytesIO(downloaded(app, "Download the workbook")))
    assert book["Values"]["F2"].value == vl.to_code(inputs[HOSTILE], "arena")
    assert "The workbook contains no observations." in words(app)
    report = downloaded(showing(app, "Report"), "Download the report").decode()
    assert f"The value “{HOSTILE}”" in Page(report).texts["h2"]


def test_a_schedule_to_type_in_is_a_table_with_its_steps():
    app, code = showing(with_model(SHOP), "Code", "arena"), vl.to_code(SHOP, "arena")
    assert app.dataframe[0].value.to_csv(sep="\t", index=False, lineterminator="\n") == code
    assert code.steps[1] in words(app) and "The schedule contains no observations" in words(app)


def test_the_joint_reports_lines_repeat_the_visitors_edits(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    cloud = pd.DataFrame(np.random.default_rng(1).gamma(3, size=(40, 2)).round(3), columns=[*"ab"])
    cloud.loc[7, "b"] = None
    cloud.assign(kind=["x", "y"] * 20).to_csv("data.csv", index=False)
    app = visit(opened((tmp_path / "data.csv").read_text()), SEVERAL)
    app.selectbox(key="grouping").select("By kind").run()
    lasso(app, monkeypatch, [0, cloud["a"].nsmallest(5).max() + 1e-4], [0, 99], "Leave out")
    next(box for box in app.number_input if box.label == "To").set_value(5)
    showing(press(app, "Use this rectangle"), "Report")
    names = Page(downloaded(app, "Download the report").decode()).reproduced()
    assert len(names["model"].hulls) == 2
    assert_array_equal(names["variates"], variates(app))
