"""The Steady-state output page."""

import numpy as np
import pytest
from playwright.sync_api import expect

from pages.shared.frame import STEADY
from tests.analysis.steady_state.test_published import simulated
from tests.app.browsing import choose, go, settle
from tests.app.driving import HOSTILE, figure, opened, press, words
from tests.app.test_lessons import lesson


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({}, "of the values are exactly 0"),
        ({"published": "1", "length": "20000"}, "not long enough"),
        ({"source": "ar1", "precision": "0.1"}, "The intervals reach a half-width of 10%"),
        ({"source": "trimodal", "precision": "0.02"}, "do not reach"),
        ({"source": "exponential", "length": "500"}, "Too short to judge"),
    ],
)
def test_an_example_shows_both_estimates_the_truth_and_a_verdict(settings, said):
    app = lesson(STEADY, **settings)
    names = " ".join(trace.get("name", "") for trace in figure(app)["data"])
    assert all(name in names for name in ("Histogram", "Kernel", "True density"))
    assert said in "\n".join([words(app), *(each.value for each in app.warning)])


def test_own_data_get_a_suggested_warmup_and_their_name_stays_text():
    series = simulated("ar1", 40_000, 2) + 30 * np.exp(-np.arange(40_000) / 300)
    app = lesson(STEADY, opened("\n".join([HOSTILE, *map(str, series)])), source="mine")
    label = next(button.label for button in app.button if "Drop the first" in button.label)
    assert label == f"Drop the first {press(app, label).number_input(key='link warmup').value:,}"
    assert "The run is long enough" in words(app) and "A warm-up of" not in words(app)
    assert not any("127.0" in each.value for each in [*app.markdown, *app.caption])
    assert "0 values after a warm-up" in words(lesson(STEADY, app, source="mine", warmup="50000"))


def test_a_finding_of_autocorrelation_leads_here(page, address):
    page.goto(f"{address}/steady_state")
    expect(page.get_by_text("The 3 runs are long enough")).to_be_in_viewport(ratio=1)
    expect(page.get_by_test_id("stPlotlyChart").first).to_be_in_viewport(ratio=1)
    page.get_by_role("link", name="Home").click()
    expect(page.get_by_role("heading", name="Variate Lab")).to_be_visible()
    settle(page)
    choose(page, "Example", "Old Faithful geyser")
    expect(page.get_by_text("299 values of")).to_be_visible()
    go(page, "Check the data")
    page.get_by_role("link", name="Estimate its steady state").click()
    expect(page.get_by_text("the test needs 600 values, and there are 299")).to_be_visible()


def test_sorted_values_are_no_series():
    times = np.sort(np.random.default_rng(1).gamma(9, size=800))
    app = lesson(STEADY, opened("\n".join(["time", *map(str, times)])), source="mine")
    assert app.warning[0].value.startswith("No steady state")
