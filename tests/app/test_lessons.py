"""The lessons, from their links alone."""

import re
from urllib.parse import parse_qsl

import numpy as np
import pytest
from playwright.sync_api import expect

from pages.parts.lessons.goodness_of_fit import chi_square
from pages.parts.lessons.goodness_of_fit import widgets as fitting
from pages.parts.lessons.inverse_transform import widgets as inversion
from pages.parts.lessons.normal_variates import widgets as normals
from pages.shared.frame import GOODNESS, INVERSE, MENU, NORMALS, NUMBERS, QUEUES, SMOOTHING, TESTS
from tests.app.browsing import choose, settle
from tests.app.driving import HOSTILE, ROOT, figure, opened, words

RNG = np.random.default_rng(1)
DIGITS = "594 928 515 055 507\n351 262 797 788 442\n097 798 227 127 474\n825 007 182 929 852"
PASTED = {"source": "pasted", "divisor": "1000", "numbers": DIGITS}
TENTHS = " ".join(f"0.{digit}" for digit in "00001112233445567899")


def lesson(page, app=None, **settings):
    app = (app or opened()).switch_page(page)
    if not settings:  # or coming from another page would bring back the last ones
        app.run()
    app.query_params.clear()
    app.query_params.update(settings)
    assert not app.run().exception
    return app


@pytest.fixture(scope="module")
def app():
    return opened()


@pytest.mark.parametrize("page", MENU["Learn"])
def test_each_lesson_has_a_picture_a_formula_and_prompts_whose_links_work(page, app):
    assert lesson(page, app).get("plotly_chart") and "\\displaystyle" in words(app)
    shows = [link.proto for link in app.get("page_link") if link.proto.label == "Show it"]
    assert len(shows) == 2
    for show in shows:
        assert "could not be used" not in words(
            lesson(page, app, **dict(parse_qsl(show.query_string)))
        )
        assert "cannot be used" not in words(app)


@pytest.mark.parametrize(
    ("page", "settings", "said"),
    [
        (NUMBERS, {}, "15 parallel planes"),
        (NUMBERS, {"generator": "textbook"}, "6,732 steps"),
        (NUMBERS, {"generator": "tiny", "a": "3"}, "**8 steps**"),
        (NUMBERS, {"generator": "tiny", "a": "2"}, "**1 step**"),
        (NUMBERS, {"generator": "pcg64", "turn": "-35"}, "No view"),
        (NUMBERS, {"m": "2^999"}, "at most 2^128"),
        (NUMBERS, {"generator": "nothing"}, "could not be used"),
        (TESTS, {}, "**-0.556**"),
        (TESTS, {"n": "1000"}, "**Reject independence**"),
        (TESTS, {"test": "poker"}, "χ² = 0.810"),
        (TESTS, {"test": "chi_square"}, "expects only 2"),
        (TESTS, {"test": "kolmogorov_smirnov", "source": "creeping", "n": "300"}, "No evidence"),
        (TESTS, {"source": "pasted", "numbers": "0,5 0,25 x 0,75 0,1"}, "a = 3 runs in n = 4"),
        (TESTS, {"source": "mine", "test": "poker"}, "numbers from 0 to 1"),
        (TESTS, {"source": "mine", "test": "poker", "divisor": "20"}, "All different"),
        (INVERSE, {"law": "table", "chances": "0.5 0.6 0 0"}, "sum to 1.1"),
        (INVERSE, {"law": "triangular", "mode": "11"}, "peak must lie"),
        (NORMALS, {"method": "correlated"}, "**1.585786**"),
        (NORMALS, {"method": "correlated", "covariance": "4 2 1; 2 3 0; 1 0 5"}, "L(3,3)"),
        (NORMALS, {"method": "correlated", "covariance": "4 3.5; 3.5 3"}, "not positive definite"),
        (GOODNESS, {}, "χ² = 393.309"),
        (GOODNESS, {"minimum": "5"}, "χ² = 287.025"),
        (GOODNESS, {"topic": "ks"}, "D⁺ = 0.115 and D⁻ = 0.286"),
        (GOODNESS, {"topic": "ks", "data": "normal"}, "D⁺ = 0.441 and D⁻ = 0.164"),
        (GOODNESS, {"topic": "ks", "data": "mine"}, "would be false"),
        (GOODNESS, {"topic": "fitted"}, "p = 0.45, and with the fitting allowed for, **p = 0.22**"),
        (GOODNESS, {"topic": "fitted", "data": "normal"}, "Normal with mean 23.3"),
        (GOODNESS, {"topic": "fitted", "data": "typed"}, "Normal with mean 106.6"),
        (GOODNESS, {"topic": "ks", "counts": "mine"}, "would be false"),
        (
            GOODNESS,
            {
                "topic": "ks",
                "data": "typed",
                "values": "17.5,19,20,26,34",
                "mu": "25",
                "sigma": "5",
            },
            "D = 0.441",
        ),
        (NUMBERS, {"generator": "tiny"}, "**3 parallel planes**"),
        (TESTS, {"source": "pasted", "numbers": "0.l2\n0.5\n0.3\n0.9"}, 'Skipped 1 cell: "0.l2"'),
        (NORMALS, {"method": "correlated", "covariance": "[[4, 2], [2, 3]]"}, "**1.585786**"),
        (NORMALS, {"method": "correlated", "covariance": "4 2 2 3"}, "A semicolon ends a row"),
        (NORMALS, {"r": "0.3 1.2"}, "two numbers from 0 to 1"),
        (NUMBERS, {"m": "100"}, "a = 39 gives the same numbers"),
        (NUMBERS, {"generator": "own"}, "**4 steps**"),
        (TESTS, PASTED, "(12 − 13.000) / 1.798 = **-0.556**"),
        (TESTS, PASTED | {"numbers": DIGITS.replace(" ", ",")}, "a = 12 runs in n = 20"),
        (TESTS, {"source": "pasted", "numbers": "0.12 0.57 0.34 0.9"}, "Poker: no verdict"),
        (TESTS, {"source": "pasted", "numbers": "HHTHTTTH", "test": "above_below"}, "b = 5 runs"),
        (TESTS, {"test": "above_below", "about": "stated", "cut": "0.495"}, "n₁ = 8 values above"),
        (TESTS, {"test": "autocorrelation", "lag": "5", "start": "3"}, "M + 1 = 3 products"),
        (TESTS, {"test": "gap", "high": "0.1"}, "in 3 gaps:  \n`0` `4` `3`"),
        (TESTS, {"test": "gap", "low": "0.7"}, "from 0.7 to 0.5 must lie"),
        (TESTS, {"test": "digit_gap", "n": "110"}, "in 100 gaps"),
        (GOODNESS, {"counts": "typed"}, "No evidence against equal chances"),
        (GOODNESS, {"counts": "typed", "measured": "1", "hypothesis": "fitted"}, "closed on the"),
        (GOODNESS, {"counts": "typed", "hypothesis": "chances"}, "χ² = 7.167"),
        (GOODNESS, {"counts": "table", "hypothesis": "fitted"}, "Poisson with mean 3.5"),
        (
            GOODNESS,
            {"counts": "typed", "sample": TENTHS, "hypothesis": "stated", "stated": "uniform"}
            | {"high": "1", "cells": "5"},
            "χ² = 3.5 on 4 degrees",
        ),
        (GOODNESS, {"counts": "typed", "sample": "1.5 1.5 1.5"}, "Every value is 1.5"),
        (GOODNESS, {"counts": "mine", "cells": "6"}, "on 3 degrees of freedom"),
        (GOODNESS, {"topic": "ks", "data": "mine"}, "**Reject the family**"),
        (GOODNESS, {"topic": "ks", "data": "mine", "fixed": "1"}, "**Reject the model**"),
        (
            GOODNESS,
            {"topic": "fitted", "data": "typed", "against": "triangular"},
            "Triangular with",
        ),
        (QUEUES, {"topic": "inversion", "shape": "steps", "rates": "10 20"}, "an expected 30"),
        (QUEUES, {"rates": "10 -2"}, "No rate can be negative"),
        (QUEUES, {"generator": "own", "a": "0", "c": "0"}, "stay too near 0"),
        (QUEUES, {"topic": "inputs", "day": "1"}, "1,000 days of 480 customers"),
        (SMOOTHING, {"n": "500", "step": "3"}, "50^(−1/5)"),
        (SMOOTHING, {"truth": "normal", "mirrored": "1"}, "not mirrored"),
        (SMOOTHING, {"truth": "normal", "n": "500", "corrected": "1"}, "500^(−1/5)"),
    ],
)
def test_a_link_shows_its_answer(page, settings, said, app):
    assert said in words(lesson(page, app, **settings))


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("Polar", [0.966182, -1.249263]),
        ("Box–Muller", [2.154666, 0.077568]),
        ("Sum of twelve", [-1.763887]),
    ],
)
def test_the_worked_normals_are_presets(name, cells, app):
    table = lesson(NORMALS, app, **normals.WORKED[name]).dataframe[0].value.dropna()
    assert table.iloc[0, -len(cells) :].tolist() == pytest.approx(cells, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "x"), list(zip(inversion.WORKED, [1.204, 2, 1, 127.2, 127.3, 74.8], strict=True))
)
def test_the_worked_inversions_are_presets(name, x, app):
    path = figure(lesson(INVERSE, app, **inversion.WORKED[name]))["data"][3]
    assert path["x"][2] == pytest.approx(x, abs=0.005)


@pytest.mark.parametrize("law", inversion.CHOICES)
def test_every_law_inverts_even_at_the_ends_of_u(law, app):
    for u in ("0", "1"):
        assert len(figure(lesson(INVERSE, app, law=law, u=u, n="10"))["data"]) == 5


@pytest.mark.parametrize("method", normals.PARTS)
def test_a_generator_that_is_stuck_at_zero_breaks_no_method(method, app):
    assert lesson(NORMALS, app, method=method, generator="tiny", a="0", c="0").get("plotly_chart")


@pytest.mark.parametrize(
    "values",
    [[1.5, 2.5], RNG.poisson(2, 60), RNG.normal(size=80).round(1)],
    ids=["two", "counts", "signed"],
)
def test_own_data_give_a_picture_or_a_message_and_their_name_stays_text(values):
    app = opened("\n".join([HOSTILE, *map(str, values)]))
    views = [(GOODNESS, {"topic": t, "data": "mine", "counts": "mine"}) for t in fitting.PARTS]
    views += [(TESTS, {"source": "mine"}), (SMOOTHING, {"truth": "mine"})]
    for page, settings in [*views, (INVERSE, {"law": "elk"}), (INVERSE, {"law": "kde"})]:
        assert lesson(page, app, **settings).get("plotly_chart") or len(app.text) > 1
        assert not any("127.0" in each.value for each in [*app.markdown, *app.caption, *app.info])


def test_the_manual_has_a_working_link_to_each_lesson(app):
    links = re.findall(r"`/(\w+)\?(.*?)`", (ROOT / "docs/teaching.md").read_text("utf-8"))
    assert [f"pages/{name}.py" for name, _ in links] == list(MENU["Learn"])
    for name, settings in links:
        lesson(f"pages/{name}.py", app, **dict(parse_qsl(settings)))
        assert app.get("plotly_chart") and "could not be used" not in words(app)


def test_other_constants_make_the_generator_ones_own_and_a_preset_drops_them():
    app = lesson(NUMBERS, generator="tiny", a="3", step="4")
    assert "A tiny one, altered" in app.selectbox(key="link generator").options
    app.text_input(key="link m").set_value("4").run()
    assert dict(app.query_params) == {"generator": "own", "seed": "7", "a": "3", "c": "3", "m": "4"}
    app.selectbox(key="link generator").select("randu").run()
    assert not app.query_params and app.text_input(key="link a").value == "65539"
    app.text_input(key="link seed").set_value("5").run()
    assert dict(app.query_params) == {"seed": "5"}


@pytest.mark.parametrize(
    ("name", "said"),
    list(zip(chi_square.WORKED, ["3.400", "0.470", "1.501"], strict=True)),
)
def test_the_worked_tables_are_presets(name, said, app):
    assert f"χ² = {said}" in words(lesson(GOODNESS, app, **chi_square.WORKED[name]))


def test_a_fair_die_from_home_is_tested_as_one_and_typed_cells_stay_text():
    rolls = np.random.default_rng(1).integers(1, 7, 300)
    app = lesson(GOODNESS, opened("\n".join(["roll", *map(str, rolls)])), counts="mine")
    assert "No evidence against equal chances" in words(app)
    lesson(GOODNESS, app, counts="table", classes="<b>x</b> ![y](z)", observed="9 9")
    assert figure(app)["data"][0]["x"] == ["&lt;b&gt;x&lt;/b&gt;", "![y](z)"]


def test_an_animation_plays_pauses_and_steps_and_its_link_shows_the_same_screen(page, address):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{address}/inverse_transform?generator=textbook")
    caption = page.locator("#caption")
    expect(caption).to_contain_text("Your u = 0.7")
    expect(caption).to_be_in_viewport(ratio=1)
    settle(page)
    choose(page, "Distribution", "Binomial")
    expect(caption).to_contain_text("so x = 2")
    settle(page)

    page.get_by_role("button", name="Play").click()
    expect(caption).to_contain_text(re.compile("Draw [2-9]"))
    page.get_by_role("button", name="Pause").click()
    page.get_by_label("Step of the animation").fill("3")
    page.get_by_role("button", name="Step", exact=True).click()
    fifth = "Draw 5: u = 0.8963 lies in [0.875, 1], so x = 3"
    path = "document.querySelector('.js-plotly-plot')?.data?.[3]?.x[2] === 3"
    for _ in range(2):
        expect(caption).to_have_text(fifth)
        page.wait_for_function(path)
        page.goto(page.url)
    assert all(url.startswith((address, "data:", "blob:")) for url in requests)


def test_after_play_the_page_shows_the_films_n_and_no_other(page, address):
    page.goto(f"{address}/elk_against_kde?n=1000")
    caption, heading = page.locator("#caption"), page.get_by_text("What each setting changes")
    expect(heading).to_contain_text("n = 1,000")
    settle(page)
    page.get_by_role("button", name="Play").click()
    expect(heading).to_be_hidden()
    expect(page).to_have_url(f"{address}/elk_against_kde?n=5000")
    expect(heading).to_contain_text("n = 5,000")
    expect(heading).to_be_visible()
    expect(caption).to_contain_text("n = 5,000")
    expect(page.get_by_test_id("stSliderThumbValue").first).to_have_text("5,000")


def test_pictures_grow_on_a_projector_and_stack_on_a_phone(page, address):
    layout = "document.querySelector('.js-plotly-plot')?._fullLayout"
    page.set_viewport_size({"width": 1920, "height": 1080})
    page.goto(f"{address}/normal_variates?n=10")
    page.wait_for_function(f"{layout}?.height > 540 && {layout}.xaxis.tickfont.size > 17")
    expect(page.locator("#caption")).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function(f"{layout}?.yaxis2.domain[1] < 0.5 && {layout}.xaxis2._length > 220")
    assert page.evaluate(f"{layout}.width") <= 390


def test_an_example_link_returns_to_the_picture_and_its_opening_step(page, address):
    page.goto(f"{address}/inverse_transform?law=normal&u=0.9139")
    expect(page.locator("#caption")).to_contain_text("Your u")
    settle(page)
    page.get_by_role("button", name="Step", exact=True).click()
    expect(page.locator("#caption")).to_contain_text("Draw 1:")
    page.get_by_text("Try this").scroll_into_view_if_needed()
    page.get_by_role("link", name="Normal at 0.9139").click()
    expect(page.locator("#caption")).to_contain_text("Your u = 0.9139")
    page.wait_for_function("document.querySelector('.js-plotly-plot').data[3].y[0] === 0.9139")
    expect(page.get_by_role("heading", level=1)).to_be_in_viewport()


def test_counts_are_inverted_by_the_rule_that_is_printed():
    counts = opened("\n".join(["calls", *"0112223334"]))
    assert "lfloor" not in words(lesson(INVERSE, counts, law="elk"))
    assert "lfloor" in words(lesson(INVERSE, law="elk"))


@pytest.mark.parametrize("topic", ["chi_square", "ks"])
def test_own_data_open_on_a_family_that_applies(topic):
    delays = np.random.default_rng(1).normal(0, 9, 4000).round(2)
    app = opened("\n".join(["delay", *map(str, delays)]))
    assert "Normal with mean" in words(lesson(GOODNESS, app, topic=topic, data="mine"))


def test_many_ties_give_no_verdict_on_runs_unless_there_are_far_too_few():
    rolls = np.random.default_rng(1).integers(1, 7, 300)
    app = lesson(TESTS, opened("\n".join(["roll", *map(str, rolls)])), source="mine")
    assert "No verdict" in words(app) and "Runs: no verdict" in words(app)
    waves = (10 + 9 * np.sin(np.arange(300) / 9)).round()
    app = lesson(TESTS, opened("\n".join(["level", *map(str, waves)])), source="mine")
    assert "Reject independence" in words(app) and "cannot be trusted" not in words(app)
    assert "**Check the data** finds" in words(app)


def test_coin_tosses_are_judged_only_by_the_test_that_suits_them(app):
    said = words(lesson(TESTS, app, source="pasted", numbers="HTTHHHTHTTHTHHTTTHTH"))
    assert "**Above and below** tests those" in said
    assert re.findall(r"\[([^:\]]+): (?:passed|failed)", said) == ["Above and below"]


def test_the_critical_value_of_a_fitted_family_agrees_with_its_verdict(app):
    said = words(lesson(GOODNESS, app, topic="ks", data="mine"))
    distance = float(re.findall(r"D (?:= |is \*\*)(0\.\d+)", said)[-1])
    critical = float(re.search(r"critical value is \*\*(0\.\d+)", said)[1])
    assert (distance > critical) == ("Reject the family" in said)


def test_digit_groups_and_a_die_are_led_to_their_settings(app):
    said = words(lesson(TESTS, app, source="pasted", numbers=DIGITS, test="poker"))
    assert "divide them by 1000" in said
    said = words(lesson(GOODNESS, app, counts="table", hypothesis="stated", stated="uniform"))
    assert "For a die or for digits" in said
