"""From a raw log, a frequency table or lives with a flag to the download."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import variatelab as vl
from pages.shared.frame import CHECK, COMPARE, GENERATE, HOME, MENU
from tests.analysis import tables
from tests.app.driving import HOSTILE, opened, press, variates, visit, words

CALLS, TALK = tables.calls()


def uploaded(frame):
    return opened(frame.to_csv(index=False))


def gives(app, model):
    assert not app.exception
    got = variates(app).iloc[:, 0]
    assert_allclose(got, model.sample(got.size, rng=42), rtol=1e-9)


def test_one_picker_and_two_conditions_give_the_service_times():
    app = uploaded(CALLS)
    app.selectbox(key="column").select("ser_start to ser_exit").run()
    assert "with a placeholder for a time" in words(app)
    app.multiselect(key="conditions").select("outcome=AGENT").select("type=PS").run()
    assert "where outcome is AGENT and type is PS" in words(app)
    gives(app, vl.fit(TALK[(CALLS["outcome"] == "AGENT") & (CALLS["type"] == "PS")] / 60))


def test_one_column_of_numbers_gets_no_more_controls():
    app = uploaded(pd.DataFrame({"minutes": TALK}))
    assert app.selectbox(key="column").options == ["minutes"] and not app.multiselect


def test_a_mistaken_condition_is_named_and_can_be_taken_away():
    app = uploaded(CALLS)
    app.multiselect(key="conditions").set_value(["outcom=AGENT"]).run()
    assert 'Did you mean "outcome"' in words(app) and not app.get("download_button")
    gives(app.multiselect(key="conditions").set_value([]).run(), vl.fit(CALLS["wait"]))


def test_breaks_are_left_out_and_can_be_put_back():
    arrived = tables.office()["arrived"]
    app, gaps = uploaded(arrived), arrived.diff().dropna() / pd.Timedelta(minutes=1)
    assert "less the breaks" in words(app) and "12 nights and 2 weekends" in words(app)
    gives(app, vl.fit(gaps[gaps < 600]))
    gives(app.toggle(key="skip_breaks").set_value(False).run(), vl.fit(gaps))
    gives(press(app, "Leave out the breaks"), vl.fit(gaps[gaps < 600]))


def test_a_flag_is_offered_and_can_be_turned_round():
    lives = tables.lives()
    app = uploaded(lives.astype({"failed": int}))
    gives(press(app, "Treat them as unfinished"), vl.fit(lives["hours"], censored=~lives["failed"]))
    assert app.selectbox(key="column").value == "hours, unfinished where failed is 0"
    gives(press(app, "It is the others"), vl.fit(lives["hours"], censored=lives["failed"]))
    gives(press(app, "Take all as finished"), vl.fit(lives["hours"]))


def test_a_frequency_table_opens_as_one():
    table = tables.frequencies()
    app = uploaded(table)
    assert "120 values" in words(app)
    assert_array_equal(
        variates(app).iloc[:100, 0],
        vl.fit(np.repeat(table["calls"], table["frequency"])).sample(100, rng=42),
    )


def test_what_the_picker_lacks_can_be_put_together():
    app = uploaded(CALLS)
    app.selectbox(key="column").select("Something else…").run()
    app.selectbox(key="own column").select("wait").run()
    app.multiselect(key="own censored").select("type=PS").run()
    gives(press(app, "Use these"), vl.fit(CALLS["wait"], censored=CALLS["type"] == "PS"))


def test_names_from_the_file_stay_text_in_findings():
    lives = tables.lives().astype({"failed": int}).rename(columns={"failed": f"failed {HOSTILE}"})
    app = uploaded(lives)
    for page in (HOME, CHECK, COMPARE):
        visit(app, page)
        assert any(HOSTILE in text.value for text in app.text)
        marked_up = [*app.markdown, *app.caption, *app.info, *app.subheader]
        assert not any("127.0.0.1" in each.value for each in marked_up)


@pytest.mark.parametrize(
    "frame",
    [
        tables.tickets(),
        pd.DataFrame({"minutes": ["0-5", "5-10", "10-20"], "jobs": [10, 30, 10]}),
        tables.office(days=40).apply(lambda times: times.dt.date),
    ],
    ids=["events", "classes", "dates"],
)
def test_every_page_for_data_takes_each_shape(frame):
    app = uploaded(frame)
    for page in MENU["Your data"]:
        assert not visit(app, page).exception
    assert len(variates(visit(app, GENERATE)))


def test_a_change_of_level_and_a_code_are_each_cured_by_one_click():
    values = np.random.default_rng(1).gamma(25, 1, 200).round(3) + np.repeat([0, 100], 100)
    app = press(opened("\n".join(["x", *map(str, values)])), "Model only the later values")
    assert "100 values" in words(app) and "the row is at least 101" in words(app)
    values = np.where(np.arange(100) % 20, values[:100], -1)
    app = press(opened("\n".join(["x", *map(str, values)])), "Leave those rows out")
    assert "95 values" in words(app)


def test_open_tickets_are_one_click_from_counting_and_the_form_starts_with_them():
    frame = tables.open_tickets()[0]
    app = press(uploaded(frame), "Treat them as unfinished")
    chosen = vl.Input(start="opened", end="closed", unit="minutes", censored="closed=")
    model = chosen.fit(vl.read_table(frame.to_csv(index=False).encode()))
    gives(app, model)
    gives(press(app.selectbox(key="column").select("Something else…").run(), "Use these"), model)


def test_a_flag_and_a_ceiling_have_buttons_that_tell_their_rows_apart():
    rng = np.random.default_rng(1)
    real, limit = rng.exponential(200, 400), np.minimum(rng.uniform(50, 900, 400), 349)
    frame = pd.DataFrame({"days": np.minimum(real, limit), "failed": (real <= limit).astype(int)})
    labels = [button.label for button in uploaded(frame).button if "unfinished" in button.label]
    assert labels == ["Treat them as unfinished", "Treat those at 349 as unfinished"]
