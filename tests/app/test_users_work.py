"""The second step: another file, another filter, a page left and reopened."""

import base64
import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from playwright.sync_api import expect
from scipy import signal

import variatelab as vl
from pages.shared.frame import CHECK, COMPARE, FORMULA, GENERATE, HOME, SEVERAL, STEADY, TESTS
from tests.app.browsing import choose, go, settle
from tests.app.driving import figure, lasso, opened, press, upload, variates, visit, words

RNG = np.random.default_rng(1)
TIMES = pd.DataFrame({"wait": RNG.gamma(4, 2, 60).round(3)})
CLOUD = pd.DataFrame(RNG.gamma(3, size=(40, 3)).round(3), columns=[*"abc"])
DESKS = pd.DataFrame({"desk": ["A", "B"] * 40, "wait": RNG.gamma(3, size=80).round(3)})
DESKS.loc[[0, 1, 3], "wait"] = 400, 300, 350


def csv(frame):
    return frame.to_csv(index=False)


@pytest.fixture
def model_file(tmp_path):
    vl.fit([100, 200, 400], "gamma").save(tmp_path / "m.json")
    return (tmp_path / "m.json").read_bytes()


def send(page, name, content):
    content = content.encode() if isinstance(content, str) else content
    settle(page)
    page.set_input_files("input[type=file]", {"name": name, "mimeType": "", "buffer": content})


def narrow(app, by, *kept):
    return app.multiselect(key="conditions").set_value([f"{by}={each}" for each in kept]).run()


def hull_numbers(app):
    """Each hull's number, by the height of its top corner."""
    labels = [trace for trace in figure(app)["data"] if trace.get("mode") == "text"]
    return [trace["text"][0] for trace in sorted(labels, key=top)]


def top(trace):
    return np.frombuffer(base64.b64decode(trace["y"]["bdata"]))[0]


def test_the_data_outlast_a_model_file_in_the_same_box(page, address, model_file):
    page.goto(address)
    expect(page.get_by_role("button", name="Download 10,000")).to_be_visible()
    send(page, "mine.csv", csv(TIMES))
    expect(page.get_by_text("60 values of “wait”")).to_be_visible()
    choose(page, "Method", "Kernel (KDE)")
    expect(page.get_by_text("Adds a little noise")).to_be_visible()
    settle(page)
    bandwidth = page.get_by_test_id("stSliderThumbValue").inner_text()
    send(page, "m.json", model_file)
    page.get_by_role("button", name="Back to the data").click()
    expect(page.get_by_text("values of “")).to_be_visible()
    assert "60 values of “wait” from mine.csv" in page.get_by_text("values of “").inner_text()
    expect(page.get_by_test_id("stSliderThumbValue")).to_have_text(bandwidth)


@pytest.mark.parametrize(("page", "link"), [(COMPARE, "Generate from it"), (HOME, "Seed 42")])
def test_a_link_leads_to_the_generator_on_screen_and_the_saved_model_stays(page, link, model_file):
    app = upload(opened(csv(TIMES)), model_file, "m.json")
    visit(visit(app, page), GENERATE, link)
    assert_array_equal(variates(app)["wait"], vl.fit(TIMES["wait"]).sample(10_000, rng=42))
    press(app, "Show it instead")
    assert_array_equal(variates(app)["value"], vl.load(model_file).sample(10_000, rng=42))


def test_leaving_out_one_desks_outlier_keeps_anothers():
    app = narrow(visit(opened(csv(DESKS)), CHECK), "desk", "A")
    assert "39 values" in words(app.toggle(key="drop_outliers").set_value(True).run())
    assert "40 values" in words(narrow(app, "desk", "B"))
    theirs = DESKS["wait"][DESKS["desk"] == "B"]
    assert_array_equal(variates(visit(app, HOME))["wait"], vl.fit(theirs).sample(10_000, rng=42))
    assert "less 1 outlier" in words(narrow(app, "desk", "A"))


def test_a_tables_most_points_end_with_its_file():
    def most_points(app):
        visit(app, GENERATE).session_state["export tab"] = "Code"
        return app.run().number_input(key="points")

    app = opened(csv(TIMES))
    most_points(app).set_value(12).run()
    assert most_points(app).value == 12
    assert most_points(upload(visit(app, HOME), csv(CLOUD))).value is None


def test_a_filter_on_the_modelled_column_survives_the_other_pages():
    rows = CLOUD.assign(a=[1, 2] * 20)
    app = narrow(visit(opened(csv(rows[["b", "c", "a"]])), SEVERAL), "a", "1")
    visit(app, HOME).selectbox(key="column").select("a").run()
    assert "20 rows" in words(visit(app, SEVERAL))


def test_rows_left_out_stay_out_under_any_filter_until_they_are_put_back(monkeypatch):
    app = visit(opened(csv(CLOUD.assign(desk=["A", "B"] * 20))), SEVERAL)
    lasso(app, monkeypatch, [0, 2], [0, 99], "Leave out")
    kept = CLOUD[CLOUD["a"] > 2][["a", "b"]]
    narrow(narrow(app, "desk", "A"), "desk")
    assert_array_equal(variates(app), vl.fit_joint(kept, "hull").sample(10_000, rng=42))
    assert "40 rows" in words(press(app, f"Put back {40 - len(kept)} rows"))
    assert f"{len(kept)} rows" in words(press(app, "Undo"))


def test_the_next_file_opens_on_the_hull_and_only_the_hull_is_drawn_with_one():
    app = visit(opened(csv(CLOUD)), SEVERAL)
    app.selectbox(key="joint method").select("kde").run()
    app.multiselect(key="columns").set_value([*"abc"]).run()
    upload(app, csv(CLOUD[["b", "c"]]))
    assert app.selectbox(key="joint method").value == "hull"
    app.selectbox(key="joint method").select("auto").run()
    assert "Hull" not in json.dumps([figure(app, 0)["data"], figure(app, 1)["data"]])


def test_the_first_generator_chosen_after_an_outline_is_used(page, address):
    page.goto(f"{address}/several")
    expect(page.get_by_text("How one point is made")).to_be_attached()
    settle(page)
    page.get_by_role("button", name="Edit the corners").click()
    page.get_by_role("tab", name="Type a rectangle").click()
    page.get_by_role("button", name="Use this rectangle").click()
    expect(page.get_by_text("inside the outline")).to_be_visible()
    page.keyboard.press("Escape")
    settle(page)
    choose(page, "Method", "Multinormal")
    expect(page.get_by_text("One bell with the data's")).to_be_visible(timeout=30_000)


def test_a_hull_keeps_its_number_through_edits(monkeypatch):
    rows = CLOUD[["a", "b"]].assign(b=CLOUD["b"] + [0, 50] * 20, kind=["low", "high"] * 20)
    app = visit(opened(csv(rows)), SEVERAL).selectbox(key="grouping").select("By kind").run()
    assert hull_numbers(app) == ["<b>1</b>", "<b>2</b>"]
    x, y = rows.iloc[0, :2]
    lasso(app, monkeypatch, [x - 1e-4, x + 1e-4], [y - 1e-4, y + 1e-4], "Leave out")
    assert "1 left out" in words(app) and hull_numbers(app) == ["<b>1</b>", "<b>2</b>"]


@pytest.mark.parametrize(("size", "replications"), [(1, 1), (300, 1), (300, 2)])
def test_the_comparison_is_measured_on_the_download(size, replications):
    app = visit(opened(csv(CLOUD)), SEVERAL)
    app.number_input(key="size").set_value(size)
    app.number_input(key="replications").set_value(replications).run()
    shown = app.dataframe[-1].value.loc["Mean of a", "Convex hull"]
    assert float(shown) == pytest.approx(variates(app).iloc[:, 0].mean(), abs=5e-4)


def test_whole_data_that_get_decimals_are_named_and_the_switch_is_in_view():
    app = visit(opened(), SEVERAL)
    assert '"waiting" are whole numbers, but variates have decimals' in words(app)
    app.multiselect(key="whole columns").select("waiting").run()
    assert "decimals" not in words(app) and (variates(app)["waiting"] % 1 == 0).all()


def test_home_offers_the_kernel():
    app = opened(csv(TIMES)).selectbox(key="method").select("kde").run()
    app.selectbox(key="kernel").select("logistic").run()
    model = vl.fit(TIMES["wait"], "kde", kernel="logistic")
    assert_array_equal(variates(app)["wait"], model.sample(10_000, rng=42))


def series(size, seed):
    return signal.lfilter([1], [1, -0.5], np.random.default_rng(seed).normal(size=size))


def test_steady_state_opens_on_the_visitors_data_and_takes_an_upload():
    app = visit(opened(), STEADY)
    assert "not your data" in words(app)
    upload(app, csv(pd.DataFrame({"level": series(5000, 1)})))
    assert "5,000 values of “level”" in words(app)
    app.selectbox(key="link source").select("mm1").run()
    assert "not your data" in words(visit(visit(app, HOME), STEADY))
    assert "60 values of “wait”" in words(visit(opened(csv(TIMES)), STEADY))


def test_steady_state_drops_the_warmup_from_each_replication_and_forgets_what_it_dropped():
    runs = [series(4000, seed) + 40 * np.exp(-np.arange(4000) / 80) for seed in range(3)]
    rows = pd.DataFrame({"rep": np.repeat([1, 2, 3], 4000), "level": np.concatenate(runs)})
    app = visit(opened(csv(rows.assign(other=-rows["level"]))), STEADY)
    app.number_input(key="link warmup").set_value(800).run()
    model = vl.steady_state([run[800:] for run in runs]).model()
    assert variates(app).iloc[:, 0].to_numpy() == pytest.approx(model.sample(10_000, rng=42))
    assert ":material/warning:" not in words(app)
    app.selectbox(key="column").select("other").run()
    assert app.number_input(key="link warmup").value == 0
    app.selectbox(key="column").select("level").run()
    app.selectbox(key="link source").select("mm1").run()
    app.selectbox(key="link source").select("mine").run()
    assert app.number_input(key="link warmup").value == 800


def test_steady_state_says_nothing_about_the_values_that_were_dropped():
    level = series(6000, 2) + 40 * np.exp(-np.arange(6000) / 200)
    app = opened(csv(pd.DataFrame({"level": level}))).switch_page(STEADY)
    app.query_params = {"source": "mine", "warmup": "2000"}
    assert ":material/warning:" not in words(app.run())


@pytest.mark.parametrize(
    ("page", "key", "typed"),
    [
        (FORMULA, "link f", "x^5 * exp(-x)"),
        (STEADY, "link length", "5000"),
        (TESTS, "link n", 300),
    ],
)
def test_the_menu_leads_back_to_what_was_typed(page, key, typed):
    def box(app):
        return next(each for each in app if getattr(each, "key", None) == key)

    app = visit(opened(), page)
    box(app).set_value(typed).run()
    assert box(visit(visit(app, HOME), page)).value == typed


def test_a_formula_that_is_typed_and_left_at_once_is_kept(page, address):
    page.goto(f"{address}/from_a_formula")
    expect(page.get_by_role("button", name="Download 10,000")).to_be_visible()
    settle(page)
    page.get_by_role("textbox", name="Density").fill("x^5 * exp(-x)")
    go(page, "Check the data")
    go(page, "From a formula")
    expect(page.get_by_role("textbox", name="Density")).to_have_value("x^5 * exp(-x)", timeout=9000)


def test_a_presets_bound_that_cuts_a_typed_density_is_named_and_can_be_removed():
    app = visit(opened(), FORMULA)
    assert "cuts" not in words(app.text_input(key="link f").set_value("x^3 * exp(-x)").run())
    app.text_input(key="link f").set_value("exp(-(x - 1)^2 / 2)").run()
    assert "“From 0” cuts 16% off" in words(app)
    assert "Its mean is 1 and" in words(press(app, "Remove the bound"))
    app.text_input(key="link lower").set_value("0").run()
    assert "cuts" not in words(press(app, "Keep it")) and variates(app).min().item() >= 0


def test_each_of_two_inherited_bounds_cuts_its_share_of_the_whole_density():
    app = visit(opened(), FORMULA).selectbox(key="link preset").select("beta").run()
    app.text_input(key="link f").set_value("exp(-x^2 / 2)").run()
    assert "“From 0” cuts 50% off" in words(app) and "“To 1” cuts 16% off" in words(app)


def test_a_typed_formula_outlasts_a_look_at_a_preset():
    app = visit(opened(), FORMULA).text_input(key="link f").set_value("exp(-x^4)").run()
    app.text_input(key="link lower").set_value("-1").run()
    press(app.selectbox(key="link preset").select("beta").run(), "Back to your formula")
    assert [box.value for box in app.text_input[:3]] == ["exp(-x^4)", "-1", ""]


@pytest.mark.parametrize(
    ("path", "box", "setting", "bound"),
    [("from_a_formula", "To", "upper", 2), ("from_estimates", "Maximum", "max", 6)],
)
def test_a_download_waits_for_a_typed_bound_and_then_takes_one_click(
    page, address, path, box, setting, bound
):
    page.set_viewport_size({"width": 850, "height": 768})  # too narrow for Streamlit's own mark
    page.goto(f"{address}/{path}")
    download = page.get_by_test_id("stDownloadButton").filter(has_text="Download 10,000")
    expect(download).to_be_visible()
    settle(page)
    page.get_by_role("textbox", name=box, exact=True).fill(str(bound))
    expect(download).to_have_css("pointer-events", "none")
    page.keyboard.press("Enter")
    page.wait_for_url(f"**{setting}={bound}*")
    with page.expect_download() as arrived:
        download.get_by_role("button").click(timeout=20_000)
    assert pd.read_csv(arrived.value.path()).max().item() <= bound


def test_mistaken_uploads_lose_neither_the_file_nor_its_choices():
    app = opened(csv(TIMES)).selectbox(key="method").select("elk").run()
    upload(upload(app, '{"a": 1}', "a.json"), "name\nAda\nBo\n", "names.csv")
    assert "60 values of “wait”" in words(press(app, "Remove"))
    assert app.selectbox(key="method").value == "elk"
    assert "80 values" in words(upload(app, csv(DESKS), "desks.csv"))
    assert "60 values of “wait”" in words(press(app, "Use it"))
    assert app.selectbox(key="method").value == "elk"
    app.button(key="remove earlier").click().run()
    assert "desks.csv" not in words(app) and "60 values of “wait”" in words(app)


def test_a_reload_says_that_the_upload_is_gone(page, address):
    page.goto(address)
    expect(page.get_by_role("button", name="Download 10,000")).to_be_visible()
    send(page, "mine.csv", csv(TIMES))
    expect(page.get_by_text("60 values of “wait”")).to_be_visible()
    go(page, "Generate and export")
    page.reload()
    expect(page.get_by_text("150 values of")).to_be_visible()
    expect(page.get_by_text("Your data are gone")).to_be_in_viewport(timeout=5000)
    expect(page.get_by_text("Example", exact=True)).to_be_in_viewport()


def test_an_upload_is_kept_while_an_example_is_tried():
    app = opened(csv(TIMES)).selectbox(key="method").select("elk").run()
    assert "Example]" in words(app.selectbox(key="example").select("geyser").run())
    assert "60 values of “wait”" in words(press(app, "Use it")) and "Example]" not in words(app)
    assert app.selectbox(key="method").value == "elk"
    assert "150 values" in words(press(app, "Remove"))


@pytest.mark.parametrize("tab", ["Variates", "Code", "Model file"])
def test_no_file_is_left_for_streamlit_to_build_since_a_busy_server_would_lose_it(tab):
    app = visit(opened(), GENERATE)
    app.number_input(key="size").set_value(100_000).run()
    app.session_state["export tab"] = tab
    for tools in app.run().get("button_group"):
        if tools.key == "tool":
            tools.set_value("excel")
            app.session_state["export tab"] = tab
    assert not any(each.proto.deferred_file_id for each in app.run().get("download_button"))


def test_a_large_download_takes_one_click(page, address):
    page.goto(f"{address}/generate")
    files = []
    page.on("download", lambda file: files.append(file))
    for size in (300_000, 400_000):
        page.get_by_role("spinbutton", name="How many").fill(str(size))
        page.keyboard.press("Enter")
        button = page.get_by_role("button", name=f"Download {size:,} variates")
        expect(button).to_be_visible()
        settle(page)
        with page.expect_download() as event:
            button.click()
        expected = vl.fit(vl.example().values()).sample(size, rng=42)
        assert_array_equal(np.loadtxt(event.value.path(), skiprows=1), expected)
    page.get_by_role("tab", name="Model file").click()
    expect(page.get_by_text("keeps this very model")).to_be_visible()
    settle(page)
    assert len(files) == 2
