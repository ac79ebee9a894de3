"""Every page, driven without a browser."""

import io
import json

import numpy as np
import pytest
from openpyxl import Workbook

import variatelab as vl
from pages.shared.frame import CHECK, COMPARE, GENERATE, HOME, MENU, OVER_TIME, WHOLE_LOG
from tests.app.driving import HOSTILE, ROOT, figure, opened, press, visit, words
from variatelab.data.examples import EXAMPLES
from variatelab.fitting.comparing.univariate import Contest

PAGES = [HOME, CHECK, COMPARE, GENERATE]


def column(values, name="t"):
    return "\n".join([name, *map(str, values)])


def test_the_menu_lists_every_page():
    scripts = {f"pages/{path.name}" for path in (ROOT / "pages").glob("[!_]*.py")}
    assert {path for group in MENU.values() for path in group} == {HOME, *scripts}


def test_home_opens_on_both_densities_over_the_data():
    names = [trace["name"] for trace in figure(opened())["data"] if trace.get("showlegend", True)]
    assert names == ["Data", "Piecewise linear (ELK)", "Kernel (KDE)", "Recommended"]


LOGS = ("cafe_arrivals", "help_desk")
# Too short for a series, or sorted.
WITHOUT_ORDER = ("aircondit_failures", "galaxies", "mcycle")


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_example_draws_on_every_page(example):
    app = opened()
    app.selectbox(key="example").select(example).run()
    for page in MENU["Your data"]:
        if page == WHOLE_LOG and example not in LOGS:  # it would show the help desk again
            continue
        is_refused = page == OVER_TIME and example in WITHOUT_ORDER
        assert bool(visit(app, page).get("plotly_chart")) != is_refused


@pytest.mark.parametrize(
    "values",
    [
        [1.5, 2],
        [5] * 8 + [2, 9],
        [0, 0, 1.5, 2, 4, 7],
        [0] * 60 + [1] * 15 + [2, 2, 3, 6, 14, 75],
        [-3.5, -1, 0, 2.5, 1e9],
        1e9 + np.random.default_rng(1).random(3000),
    ],
    ids=["two", "ties", "zeros", "counts", "outlier", "far from zero"],
)
def test_awkward_values_draw_in_every_view(values):
    app = opened(column(values))
    for page in (CHECK, GENERATE, COMPARE):
        assert visit(app, page).get("plotly_chart")
    for view in ("CDF", "Q–Q", "P–P", "Density"):
        for group in app.get("button_group"):
            logs = [option for option in group.options if option.startswith("Log")]
            group.set_value(view if group.key == "view" else logs)
        assert not app.run().exception and app.get("plotly_chart")


@pytest.mark.parametrize(
    ("text", "message"),
    [(column([5] * 10), "constant"), ("t\n3", "only one value"), ("a,b\nx,y\nz,w", "No column")],
)
def test_unusable_data_get_a_message_on_every_page(text, message):
    app = opened(text)
    for page in PAGES:
        assert message in words(visit(app, page))


def test_a_bound_that_excludes_data_is_explained_and_can_be_undone():
    app = visit(opened(), COMPARE)
    assert "above the upper bound" in words(app.number_input(key="upper").set_value(5).run())
    assert "above the upper bound" in words(visit(app, HOME))
    assert app.number_input(key="upper").set_value(None).run().get("plotly_chart")


def test_a_family_that_cannot_apply_is_explained_and_can_be_undone():
    app = opened()
    assert "needs counts" in words(app.selectbox(key="method").select("poisson").run())
    assert app.selectbox(key="method").select("gamma").run().get("download_button")


def test_choices_follow_the_visitor_and_those_of_a_column_go_with_it():
    app = opened()
    app.selectbox(key="example").select("geyser").run()
    app.selectbox(key="method").select("kde").run()
    visit(app, GENERATE).number_input(key="seed").set_value(7).run()
    app.number_input(key="upper").set_value(120).run()
    assert visit(app, COMPARE).number_input(key="upper").value == 120
    assert visit(app, GENERATE).selectbox(key="method").value == "kde"
    app.selectbox(key="column").select("duration").run()
    assert (app.number_input(key="upper").value, app.number_input(key="seed").value) == (None, 7)


def test_home_takes_the_first_measurement_and_narrows_its_rows():
    rows = [f"{i + 1},{'AB'[i % 2]},{(i * 7) % 11 + 0.5 + 100 * (i % 2)}" for i in range(40)]
    app = opened("\n".join(["id,server,wait", *rows]))
    assert "40 values of “wait”" in words(app)
    app.multiselect(key="conditions").select("server=B").run()
    assert "20 values of “wait”" in words(app)


def test_an_ambiguous_reading_can_be_switched():
    app = visit(opened("t\n1,250\n3,400\n2,100\n5,750"), CHECK)
    before = words(app)
    app.button(key="switch 0").click().run()
    assert {"**3,125**" in before, "**3,125**" in words(app)} == {True, False}


def test_home_counts_skipped_cells_and_shows_the_first_finding():
    text = words(opened(column([12.5, 13.1, "broken", 11.9])))
    assert "1 cell was skipped" in text and "The sample is small" in text


def test_timestamps_give_the_times_between_them_in_a_chosen_unit():
    app = opened(column([f"2026-03-02 08:{m:02}:00" for m in (0, 3, 4, 10, 18, 30)], "at"))
    assert "5 values of “minutes between at”" in words(app)
    app.selectbox(key="unit").select("seconds").run()
    assert "**360**" in words(visit(app, CHECK))


def test_outliers_go_only_by_choice():
    app = visit(opened(column([*np.random.default_rng(1).gamma(3, size=50), 9999])), CHECK)
    assert "51 values" in words(app)
    app.toggle(key="drop_outliers").set_value(True).run()
    assert app.toggle(key="drop_outliers").value
    text = words(visit(app, HOME))
    assert "less 1 outlier" in text and "9,999" not in text


def test_switching_another_columns_reading_keeps_the_choices():
    rows = [f"0{1 + i % 9}/0{1 + i // 9}/2026 08:00,{(7 * i) % 11 + 0.5}" for i in range(27)]
    app = opened("\n".join(["opened,wait", *rows]))
    assert not any(button.key == "switch 0" for button in app.button)
    app.selectbox(key="method").select("gamma").run()
    visit(app, CHECK).button(key="switch 0").click().run()
    assert "Read as you chose" in words(app)
    assert visit(app, HOME).selectbox(key="method").value == "gamma"


def test_an_empty_sheet_can_be_undone():
    book, content = Workbook(), io.BytesIO()
    for value in ["wait", 1.5, 2.5, 4, 7.5, 3]:
        book.active.append([value])
    book.create_sheet("Empty")
    book.save(content)
    app = opened()
    app.file_uploader[0].set_value(("book.xlsx", content.getvalue(), "application/zip")).run()
    assert "is empty" in words(app.selectbox(key="sheet shown").select("Empty").run())
    press(app, "Undo")
    assert "5 values of “wait”" in words(app)


def test_durations_show_their_unit():
    assert "“lap (seconds)”" in words(opened(column(["1:14:22", "1:17:02", "1:02:33"], "lap")))


def test_home_warns_of_a_generator_that_is_far_from_the_data():
    app = opened(column(np.random.default_rng(1).gamma(4, 15, 100).round()))
    assert "far from the data" not in words(app)
    assert "far from the data" in words(app.selectbox(key="method").select("poisson").run())


def test_home_says_that_a_kernel_loses_the_zeros():
    app = opened(column([0, 0, 0, 1.5, 2, 4.5, 7]))
    assert "never equal that value" in words(app.selectbox(key="method").select("kde").run())


def test_counts_turn_the_whole_number_switch_on_and_say_so():
    app = opened(column(np.random.default_rng(1).poisson(3, 80)))
    assert app.toggle(key="integer").value and "taken for counts" in words(app)
    assert "bar" in {trace["type"] for trace in figure(app)["data"]}


def test_a_columns_name_never_reaches_markdown():
    app = opened(column([1.5, 2.5, 4, 7.5], HOSTILE))
    for page in PAGES:
        live = [*visit(app, page).markdown, *app.caption, *app.info, *app.subheader]
        assert any(HOSTILE in each.value for each in app.text)
        assert not any("127.0.0.1" in element.value for element in live)
        assert "<b>" not in json.dumps(figure(app)["layout"]["xaxis"])


def test_home_gives_the_librarys_warning_of_a_missing_value_code():
    values = [-1, -1, -1, *np.random.default_rng(1).gamma(3, size=40)]
    note = next(note for note in vl.fit(values).notes if note.kind == "placeholder")
    assert note in words(opened(column(values)))


def test_a_bug_is_shown_and_logged_as_one(monkeypatch, no_bug_goes_unnoticed, capfd, caplog):
    monkeypatch.setattr(Contest, "table", lambda _: np.ones(2) + np.ones(3))
    app = opened().switch_page(COMPARE).run()
    assert "a fault in Variate Lab" in words(app) and "cannot be used" not in words(app)
    assert no_bug_goes_unnoticed.pop() and "broadcast" in "".join(capfd.readouterr()) + caplog.text
