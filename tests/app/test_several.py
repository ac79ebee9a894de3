"""The Several variables page, without a browser and in one."""

import json

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import variatelab as vl
from pages.shared.frame import COMPARE, SEVERAL
from tests.app.browsing import settle
from tests.app.driving import HOSTILE, figure, lasso, opened, press, visit, words

GEYSER = vl.example("geyser").frame
CLOUD = pd.DataFrame(np.random.default_rng(1).gamma(3, size=(40, 4)).round(3), columns=[*"abcd"])


def several(frame=None):
    return visit(opened(None if frame is None else frame.to_csv(index=False)), SEVERAL)


def hulls(app):
    return sum(trace.get("name", "").startswith("Hull") for trace in figure(app)["data"])


def test_it_opens_on_the_geyser_with_both_plots_on_the_same_axes():
    app = several()
    assert "299 rows from Old Faithful" in words(app) and hulls(app) == 1
    observed, generated = (figure(app, place)["layout"] for place in (0, 1))
    assert all(observed[axis]["range"] == generated[axis]["range"] for axis in ("xaxis", "yaxis"))
    table = app.dataframe[-1].value
    assert table.loc["Variance of waiting", "Data"] == "192.9"
    assert table.loc["Outside the data's hull", "Convex hull"] == "0%"
    assert table.loc["Equal to a row", "Resampling"] == "100%"
    app.selectbox(key="beside").select("kde").run()
    assert figure(app, 2)["layout"]["title"]["text"] == "Kernel (KDE)"


def test_the_working_shows_the_papers_point():
    app = several(CLOUD)
    app.slider(key="u1").set_value(0.5).run()
    assert "x = 4.25" in words(app) and "11 points" in words(app) and "y = 4.072" in words(app)
    want = vl.fit_joint(CLOUD[["a", "b"]], "hull").transform([[0.5, 0.5]]).iloc[0]
    assert f"y = {want['b']:.4g}" in words(
        app.radio(key="worked on").set_value("The data above").run()
    )


def test_more_columns_give_a_matrix_and_the_recommended_method():
    app = several(CLOUD)
    app.multiselect(key="columns").set_value([*"abcd"]).run()
    assert app.selectbox(key="joint method").value == "auto"
    assert sum(trace["mode"] == "markers" for trace in figure(app, 1)["data"]) == 6
    assert "Choose at least two" in words(app.multiselect(key="columns").set_value(["a"]).run())


def test_a_label_column_and_a_rectangle_shape_the_hulls_and_can_be_undone():
    app = several(CLOUD.assign(kind=["x", "y"] * 20))
    assert hulls(app.selectbox(key="grouping").select("By kind").run()) == 2
    assert (
        hulls(press(app, "Undo")) == 1 and app.selectbox(key="grouping").value == "All in one group"
    )
    next(box for box in app.number_input if box.label == "To").set_value(4)
    dropped = int((CLOUD["a"] > 4).sum())
    assert f"; {dropped} left out" in words(press(app, "Use this rectangle"))
    next(box for box in app.number_input if box.label == "To").set_value(0)
    assert "Nothing was changed" in words(press(app, "Use this rectangle"))
    assert "left out" not in words(press(app, "Undo"))


def test_rows_left_out_stay_out_under_other_columns_and_a_return_restores_the_rest(
    monkeypatch,
):
    app = several(CLOUD.assign(kind=["x", "y"] * 20))
    app.selectbox(key="grouping").select("By kind").run()
    lasso(app, monkeypatch, [0, CLOUD["a"].nsmallest(5).max() + 1e-4], [0, 99], "Leave out")
    assert "35 rows" in words(app.multiselect(key="columns").set_value([*"abc"]).run())
    assert hulls(app.multiselect(key="columns").set_value([*"ab"]).run()) == 2
    assert "40 rows" in words(press(app, "Undo"))


def test_a_bound_from_another_page_follows_and_a_wrong_one_can_be_mended():
    app = visit(opened(CLOUD.to_csv(index=False)), COMPARE)
    app.number_input(key="upper").set_value(20).run()
    assert visit(app, SEVERAL).number_input(key="upper of a").value == 20
    assert "above the upper" in words(app.number_input(key="upper of b").set_value(1).run())
    assert app.number_input(key="upper of b").set_value(None).run().get("plotly_chart")


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"a": [1.5, 2, 3, 4], "b": [3, 4, 6, 8]}, "lie on one line"),
        ({"a": [1.5, 2, 3, 4], "b": 5}, "is constant"),
        ({"a": [1.5, 2], "b": [3.5, 1]}, "need at least 3"),
        ({"a": [1.5, 2, 7, None], "b": [3.5, 1, 2, 2]}, "1 more with a missing value"),
        ({"a": [1.5, 2, 7]}, "your data have only one column"),
    ],
)
def test_awkward_rows_get_their_message(columns, message):
    assert message in words(several(pd.DataFrame(columns)))


def test_a_columns_name_never_reaches_markdown():
    app = several(CLOUD.assign(a=CLOUD["a"] + CLOUD["b"]).rename(columns={"a": HOSTILE}))
    app.selectbox(key="beside").select("auto").run()
    assert "never exceeds" in words(app)
    assert not any("127.0" in each.value for each in [*app.markdown, *app.caption, *app.info])
    assert "<b>" not in json.dumps(figure(app)["layout"]["xaxis"])


def test_lassoing_a_cluster_gives_two_hulls_and_the_librarys_points(page, address):
    page.goto(f"{address}/several")
    button = page.get_by_role("button", name="Download 10,000 points")
    expect(button).to_be_in_viewport(ratio=1)
    settle(page)
    plot = page.locator(".js-plotly-plot").first
    area = plot.locator(".nsewdrag[data-subplot=xy]").bounding_box()
    low, high = plot.evaluate("plot => plot.layout.yaxis.range")
    level = (2.97 - low) / (high - low)  # no duration lies between 2.95 and 3
    corners = [(0.05, level), (0.98, level), (0.98, 0.02), (0.05, 0.02), (0.05, level)]
    for place, (x, y) in enumerate(corners):
        page.mouse.move(
            area["x"] + x * area["width"], area["y"] + (1 - y) * area["height"], steps=5
        )
        if not place:
            page.mouse.down()
    page.mouse.up()
    page.get_by_role("button", name="Make a group").click()
    expect(page.get_by_text("inside one of 2 convex hulls")).to_be_visible()
    settle(page)
    outlines = plot.evaluate("plot => plot.data.filter(t => /^Hull/.test(t.name)).length")
    assert outlines == 2

    with page.expect_download() as event:
        button.click()
    points = pd.read_csv(event.value.path(), converters=dict.fromkeys(GEYSER, float))
    model = vl.fit_joint(GEYSER, "hull", groups=GEYSER["duration"] < 3)
    pd.testing.assert_frame_equal(points, model.sample(10_000, rng=42), check_exact=True)

    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("inside the tightest outline")).to_be_visible()
