"""The From estimates page."""

import pytest
from numpy.testing import assert_array_equal
from playwright.sync_api import expect

import variatelab as vl
from pages.shared.frame import ESTIMATES, HOME
from tests.app.browsing import settle
from tests.app.driving import HOSTILE, figure, opened, variates, visit, words
from tests.app.test_lessons import lesson


@pytest.fixture(scope="module")
def app():
    return opened()


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({}, "one in twenty above 9.89. Its mean is 6 "),
        ({"shape": "triangular", "max": "2 * 10"}, "Its mean is 9 "),
        ({"mode": "50"}, "must lie from the minimum, 2, to the maximum, 14"),
        ({"mode": ""}, "is missing"),
        ({"max": "1,500"}, 'The maximum must be a number, such as 1500 or 2.5, not "1,500"'),
        ({"min": HOSTILE}, "The minimum must be a number"),
        ({"form": "quantiles"}, "90% below 30 and none below 0"),
        ({"form": "quantiles", "quantiles": "10%: 1\n\n90 % 9", "least": ""}, "is negative"),
        ({"form": "quantiles", "quantiles": "10% 1\n10.0% 2"}, "10% quantile is given twice"),
        ({"form": "quantiles", "quantiles": "10% below 4\n10% above 30"}, "90% below 30"),
        ({"form": "quantiles", "quantiles": "10% 1\n10% near 9"}, 'not "near 9"'),
        ({"form": "quantiles", "quantiles": HOSTILE}, "is not a quantile"),
        ({"form": "quantiles", "quantiles": ""}, "from 2 to 25 quantiles, not 0"),
    ],
)
def test_a_link_shows_its_answer(settings, said, app):
    assert said in words(lesson(ESTIMATES, app, **settings))
    assert not any("127.0" in each.value for each in [*app.markdown, *app.caption])


def test_typed_estimates_outlast_the_other_form_and_another_page_and_are_what_is_downloaded():
    app = visit(opened(), ESTIMATES)
    app.text_input(key="link max").set_value("20").run()
    app.button_group(key="link form").set_value("quantiles").run()
    app.text_area(key="link quantiles").set_value("20% below 3\n80% below 9").run()
    visit(visit(app, HOME), ESTIMATES)
    model = vl.from_estimates(quantiles={0.2: 3, 0.8: 9}, minimum=0)
    assert_array_equal(variates(app).iloc[:, 0], model.sample(10_000, rng=42))
    assert f"<b>{model.ppf(0.95):.3g}</b>" in figure(app)["layout"]["annotations"][-1]["text"]
    app.button_group(key="link form").set_value("points").run()
    assert "PERT from 2 to 20" in words(app)


def test_the_answer_and_the_whole_menu_fit_a_laptop(page, address):
    page.goto(f"{address}/from_estimates")
    expect(page.get_by_role("button", name="Download 10,000 variates")).to_be_in_viewport(ratio=1)
    settle(page)
    expect(page.get_by_role("link", name="Published studies")).to_be_in_viewport(ratio=1)
