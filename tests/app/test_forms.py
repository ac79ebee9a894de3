"""Ceilings, packs, classes and unfinished values in the app."""

import html
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import variatelab as vl
from pages.shared.frame import CHECK, COMPARE, GENERATE, HOME, SEVERAL
from tests.app.driving import HOSTILE, downloaded, figure, press, variates, visit, words
from tests.app.test_logs import gives, uploaded

RNG = np.random.default_rng(3)
WAITS = np.minimum(RNG.exponential(20, 80), 30).round(3)
PRODUCTS = RNG.choice([1, 2, 7], 150)
JOBS = pd.DataFrame({"product": PRODUCTS, "minutes": RNG.gamma(9, PRODUCTS).round(2)})


def test_a_ceiling_is_said_and_can_be_lifted_or_taken_as_unfinished():
    app = uploaded(pd.DataFrame({"wait": WAITS}))
    assert "The values stop at a ceiling" in words(app)
    gives(app, vl.fit(WAITS))
    gives(press(app, "Allow larger values"), vl.fit(WAITS, upper=np.inf))
    assert "ceiling." not in words(app)
    gives(
        press(press(app, "Undo"), "Treat those at 30 as unfinished"),
        vl.fit(WAITS, censored=WAITS == 30),
    )
    assert figure(app)["layout"]["shapes"][0]["x0"] == 30
    visit(app, COMPARE).segmented_control(key="view").set_value("CDF").run()
    assert "Data (Kaplan–Meier)" in [trace.get("name") for trace in figure(app)["data"]]
    assert not any({"ks", "ad", "chi_square"} & set(each.value) for each in app.dataframe)
    gives(visit(press(visit(app, CHECK), "Take all as finished"), HOME), vl.fit(WAITS))


def test_a_report_of_summaries_leads_to_the_page_for_estimates():
    report = {"Name": ["Wait", "Queue", "Busy"], "Average": [4.2, 1.3, 0.8]}
    app = uploaded(pd.DataFrame(report | {"Minimum": [0.1, 0, 0], "Maximum": [19.5, 7, 1]}))
    said = [each.value for each in app.main if each.type in ("markdown", "text")]
    above_the_picture = said[: next(i for i, text in enumerate(said) if "3 values of" in text)]
    assert any("These are summaries" in text for text in above_the_picture)
    assert "Model one row's figures" in [link.proto.label for link in app.get("page_link")]


def test_every_generator_keeps_packs():
    cases = 24 * (1 + RNG.poisson(2, 60))
    app = uploaded(pd.DataFrame({"cases": cases}))
    gives(app, vl.fit(cases))
    gives(app.selectbox(key="method").select("kde").run(), vl.fit(cases, "kde", step=24))
    assert (variates(press(app, "Allow the values between")) % 24).any(axis=None)


@pytest.mark.parametrize(
    ("frame", "cure"),
    [
        (pd.DataFrame({"wait": WAITS}), "Treat those at 30 as unfinished"),
        (pd.DataFrame({"minutes": ["0-5", "5-10", "10-20", "20+"], "jobs": [9, 30, 21, 4]}), None),
        (pd.DataFrame({"from": [0, 5, 10], "to": [4, 9, None], "count": [9, 30, 21]}), None),
    ],
)
def test_the_lines_of_the_report_give_the_download(frame, cure, tmp_path, monkeypatch):
    app = press(uploaded(frame), cure) if cure else uploaded(frame)
    expected = variates(app).iloc[:, 0]
    visit(app, GENERATE).session_state["export tab"] = "Report"
    report = downloaded(app.run(), "Download the report").decode()
    monkeypatch.chdir(tmp_path)
    frame.to_csv("data.csv", index=False)
    exec(html.unescape(re.search("<pre>(.*)</pre>", report, re.S)[1]), names := {})
    assert_allclose(names["variates"], expected)
    assert ("Kaplan–Meier" in report) == bool(cure) and "Kolmogorov" not in report


def test_split_by_overlays_the_classes_and_leads_to_one_of_them():
    named = JOBS.assign(product=JOBS["product"].map({1: HOSTILE, 2: "B", 7: "C"}))
    app = uploaded(named).selectbox(key="split_by").select("product").run()
    assert "Model the classes apart" in words(app) and len(figure(app)["data"]) == 3
    assert "<b>" not in str(figure(app)) and not any("<b>" in m.value for m in app.markdown)
    app.selectbox(key="one class").select(HOSTILE).run()
    gives(app, vl.fit(JOBS["minutes"][PRODUCTS == 1]))


@pytest.mark.parametrize("others", [[], ["a"], ["a", "b"]], ids=len)
def test_codes_are_proposed_as_classes_and_colour_the_points(others):
    rows = JOBS.assign(**{name: RNG.normal(50, 5, 150).round(2) for name in others})
    app = visit(uploaded(rows), SEVERAL)
    assert app.multiselect(key="classes").value == ["product"]
    app.multiselect(key="columns").set_value(["minutes", *others]).run()
    for place in (0, 1):
        assert {"1", "2", "7"} <= {trace.get("name") for trace in figure(app, place)["data"]}
    app.number_input(key="size").set_value(500).run()
    got = variates(app)
    model = vl.fit_joint(rows.astype({"product": "category"}))
    assert_allclose(got, model.sample(len(got), rng=42).astype(float))
