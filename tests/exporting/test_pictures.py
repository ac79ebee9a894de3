"""What a notebook shows of each kind of model."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import variatelab as vl
from tests.exporting.cases import TIMES
from tests.exporting.logs import CLASS, LABELS, desk
from tests.exporting.over_time import SHIFT, SHOP
from tests.exporting.pages import Page

NAMED = pd.Series(TIMES, name=CLASS)
MODELS = {
    "one": lambda: vl.fit(NAMED, "gamma"),
    "series": lambda: vl.fit_series(NAMED, marginal="elk"),
    "joint": lambda: vl.fit_joint({CLASS: TIMES, "y": np.roll(TIMES, 1)}, "hull"),
    "classes": lambda: vl.fit_joint({"kind": np.resize(LABELS, TIMES.size), "y": TIMES}, "kde"),
    "arrivals": lambda: SHOP,
    "clock": lambda: SHIFT,
    "inputs": lambda: desk()[1],
    "formula": lambda: vl.from_density("x * (1 - x)", lower=0, upper=1),
}


@pytest.mark.parametrize("kind", MODELS)
def test_a_notebook_shows_the_description_and_a_picture_and_names_stay_text(kind):
    model = MODELS[kind]()
    page = Page(html := model._repr_html_())
    assert model.description in page.texts["p"][0]
    assert page.tags.count("figure") == (4 if kind == "inputs" else 1)
    assert not {"script", "b"} & set(page.tags) and "nan" not in html
    if kind in ("one", "series", "joint"):
        assert CLASS in page.texts["text"]
    if kind in ("classes", "inputs"):
        assert set(LABELS) <= set(page.texts["text"])


def marks_of(model):
    """Read each mark of the picture back, in the units of its axes."""
    (plot,), found = model._plots(), {}
    for look, path in plot.marks:
        x, y = np.array(re.findall(r"[ML](-?[\d.]+),(-?[\d.]+)", path), float).T
        found[look] = (
            np.interp(x, [0, plot.width], plot.across),
            np.interp(plot.height - y, [0, plot.height], plot.up),
        )
    return found


def test_whole_numbers_over_a_wide_range_are_drawn_as_a_density():
    values = stats.gamma(3, scale=100).ppf(np.linspace(0.001, 0.999, 999)).round()
    marks = marks_of(vl.fit(values, "gamma", integer=True))
    x, heights = marks.pop("model")
    assert not marks
    assert heights == pytest.approx(stats.gamma(3, scale=100).pdf(x), abs=0.03 * heights.max())


def test_a_few_whole_numbers_are_drawn_as_their_probabilities():
    x, heights = marks_of(vl.fit([1, 2, 3, 6], "poisson"))["stems model"]
    assert x.round().tolist() == list(range(9))
    assert heights == pytest.approx(stats.poisson(3).pmf(x.round()), abs=1e-3)
