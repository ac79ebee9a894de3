"""The From a formula page."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from playwright.sync_api import expect

import variatelab as vl
from pages.shared.frame import FORMULA
from tests.app.browsing import settle
from tests.app.driving import HOSTILE, figure, opened, words
from tests.app.test_lessons import lesson
from variatelab.laws.density.presets import CONCAVE, PRESETS


@pytest.fixture(scope="module")
def app():
    return opened()


@pytest.mark.parametrize("preset", PRESETS)
def test_each_preset_is_drawn_and_offered(preset, app):
    names = {trace.get("name") for trace in figure(lesson(FORMULA, app, preset=preset))["data"]}
    assert ({"Hat", "Squeeze", "Accepted", "Rejected"} <= names) == (preset in CONCAVE)
    assert ("Polygons" in names) == (preset in ("plane", "triangle"))
    assert len(app.dataframe[0].value) == 100


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"f": "2x"}, "At character 2: an operator is missing"),
        ({"f": HOSTILE}, "At character 1"),
        ({"lower": ""}, "Give a lower bound"),
        ({"lower": "abc"}, "From must be a number"),
        ({"f": "sin(x)", "upper": "pi"}, "Its mean is 1.571"),
        ({"f": "1"}, "not integrable"),
        ({"f": "1", "upper": "1", "t": "log"}, "Its mean is 0.5"),
        ({"preset": "cauchy", "t": "log"}, "ln f is not concave near x ="),
        ({"f": "exp(-x - y^2)", "lower": "0; none"}, "polygons"),
        ({"f": "1 / (1 + x^2 + y^2)^2"}, "not log-concave"),
    ],
)
def test_a_link_shows_its_answer(settings, said, app):
    assert said in words(lesson(FORMULA, app, **settings))
    assert not any("127.0" in each.value for each in [*app.markdown, *app.caption])


def test_type_a_density_tighten_its_hat_and_download_the_librarys_values(page, address):
    page.goto(f"{address}/from_a_formula")
    button = page.get_by_role("button", name="Download 10,000 variates")
    expect(page.locator("#caption")).to_contain_text("With 4 points")
    expect(button).to_be_in_viewport(ratio=1)
    settle(page)
    page.get_by_role("button", name="Step", exact=True).click()
    expect(page.locator("#caption")).to_contain_text("With 5 points")
    page.get_by_role("textbox", name="Density").fill("x^4 * exp(-x^2)")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The density x^4 * exp(-x^2)")).to_be_visible()
    settle(page)
    with page.expect_download() as event:
        button.click()
    expected = vl.from_density("x^4 * exp(-x^2)", lower=0).sample(10_000, rng=42)
    assert_array_equal(np.loadtxt(event.value.path(), skiprows=1), expected)
