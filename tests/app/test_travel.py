"""A link shows the sender's numbers, or says that it does not."""

import pytest
from playwright.sync_api import expect
from streamlit.testing.v1 import AppTest

from pages.shared.frame import HOME, INVERSE, MENU, STEADY, TESTS
from tests.app.browsing import choose, go, settle
from tests.app.driving import ROOT, figure, opened, words
from tests.app.test_lessons import lesson

NOT_THEIRS = "not the sender's numbers"


def received(page, settings):
    """Open a link as the first page of a new visit."""
    app = AppTest.from_file(ROOT / HOME, default_timeout=120).switch_page(page)
    app.query_params = dict(settings)
    return app.run()


def with_example(name):
    return opened().selectbox(key="example").select(name).run()


def test_the_column_the_rows_and_the_kernel_travel():
    app = with_example("geyser").selectbox(key="column").select("duration").run()
    app.multiselect(key="conditions").set_value(["waiting > 60"])
    app.run().select_slider(key="notch").set_value(-4).run()
    sent = lesson(INVERSE, app, law="kde", n="10")
    got = received(INVERSE, sent.query_params)
    assert figure(got) == figure(sent) and words(got) == words(sent)
    assert "“duration”" in words(got) and ", where " in words(got) and NOT_THEIRS not in words(got)


@pytest.mark.parametrize("page", [TESTS, STEADY])
def test_the_times_between_arrivals_travel_in_their_unit(page):
    app = with_example("cafe_arrivals").selectbox(key="unit").select("hours").run()
    sent = lesson(page, app, source="mine")
    got = received(page, sent.query_params)
    assert figure(got) == figure(sent) and NOT_THEIRS not in words(got)


def test_a_later_choice_on_home_outranks_the_link():
    app = received(INVERSE, {"law": "elk", "example": "geyser"})
    app.switch_page(HOME).run().selectbox(key="example").select("galaxies").run()
    lesson(INVERSE, app, law="elk", example="geyser")
    assert app.query_params["example"] == "galaxies" and "Galaxy" in words(app)
    assert dict(app.selectbox(key="link law").select("normal").run().query_params) == {
        "law": "normal"
    }


def test_an_upload_a_long_paste_and_file_options_do_not_travel_and_the_receiver_is_told():
    upload = lesson(INVERSE, opened("x\n1.5\n2.5\n4"), law="elk")
    reread = with_example("geyser").selectbox(key="decimal").select(".").run()
    paste = lesson(TESTS, source="pasted").text_area[0].set_value("0.125 0.875 0.5 " * 300).run()
    assert "in n = 900 values" in words(paste)
    for page, sent in [
        (INVERSE, upload),
        (INVERSE, lesson(INVERSE, reread, law="elk")),
        (TESTS, paste),
    ]:
        got = received(page, sent.query_params)
        assert NOT_THEIRS not in words(sent) and NOT_THEIRS in words(got.run())
    assert NOT_THEIRS not in words(got.text_area[0].set_value("0.1 0.9 0.5").run())


@pytest.mark.parametrize(
    "damage",
    [
        {"example": "nothing"},
        {"column": "nothing"},
        {"data.kernel": '["gaussian"]', "data.notch": "1e999", "data.lower": "NaN"},
        {"data.rows": "5", "data.time_unit": "{", "data.differences": "3"},
        {"data.where": "7", "data.censored": "{}"},
    ],
)
def test_a_damaged_link_says_so(damage):
    settings = {"law": "kde", "n": "10", "example": "geyser", "column": "waiting"}
    assert NOT_THEIRS in words(received(INVERSE, settings | damage))


def test_every_lessons_link_shows_the_same_in_a_fresh_session(window, page, address):
    """The teacher picks an example on Home, and then sets each lesson."""
    lessons = {
        "Random numbers": ("Generator", "My own", "repeat after 4 steps"),
        "Runs and poker tests": ("Numbers from", "My data", "Old Faithful"),
        "Inverse transform": ("Distribution", "My data: piecewise linear", "(81 − 81) = 81"),
        "Normal variates": (None, "Correlated", "gives X = (3, 1.586)"),
        "Goodness of fit": ("Data", "My data", "Old Faithful"),
        "ELK against KDE": ("True density", "One like my data", "Old Faithful"),
        "Arrivals and queues": ("These rates are", "Constant through each hour", "expected 114"),
    }
    assert list(lessons) == [title for title, _ in MENU["Learn"].values()]
    page.goto(address)
    choose(page, "Example", "Old Faithful geyser")
    expect(page.get_by_text("299 values of")).to_be_visible()
    expect(page.get_by_role("link", name="Published studies")).to_be_in_viewport(ratio=1)
    drawn = "JSON.stringify(document.querySelector('.js-plotly-plot')?.data?.map((t) => t.y))"
    for title, (label, option, said) in lessons.items():
        go(page, title)
        if label:
            choose(page, label, option)
        else:
            page.get_by_role("radio", name=option).click()
        expect(page.get_by_text(said).first).to_be_attached()
        settle(page)
        with window.new_page() as student:
            student.goto(page.url)
            expect(student.get_by_text(said).first).to_be_attached()
            expect(student.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=0.99)
            settle(student)
            page.wait_for_function(f"(theirs) => {drawn} === theirs", arg=student.evaluate(drawn))
            expect(student.get_by_text(NOT_THEIRS)).to_have_count(0)
