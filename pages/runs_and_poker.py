"""Lesson: tests of independence and of uniformity."""

import streamlit as st

import variatelab as vl
from pages.parts.lessons import lesson
from pages.parts.lessons.runs_and_poker import figures, widgets
from pages.shared import frame, link, state
from variatelab.base.wording import percent
from variatelab.randomness.battery import CHECKS, pvalues
from variatelab.teaching.lessons.generators import PARAMETERS

STREAMS, LONGEST_STREAM = 1000, 2000

frame.start("Runs and poker tests")
st.markdown(
    "Random numbers must be uniform, and independent. Each test counts something, and asks whether "
    "chance would often stray so far from the expected count. Runs and poker test independence."
)
with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    test = link.tabs("Test", "test", {name: check.label for name, check in CHECKS.items()})
    lesson.formula(widgets.FORMULAS[test])
picture, controls, more = frame.stage()

with controls:
    source = link.choice("Numbers from", "source", widgets.SOURCES, resets=PARAMETERS)
with more:
    level = lesson.level()
    cells = link.number("Cells, for chi-square", "cells", 10, 2, 100)

check = CHECKS[test]
with picture, frame.explain_errors():
    values = widgets.numbers(source, controls, more)
    result, notes = check.run(values, cells)
    left, right = st.columns(2)
    with left:
        widgets.picture(test, values, result)
    with right:
        law, critical = check.null(values.size, cells), check.critical(values.size, cells, level)
        chart = figures.null_distribution(
            law, check.symbol, result.statistic, critical, level, two_sided=check.two_sided
        )
        frame.plot(chart, "null")
    if getattr(result, "biased", False):
        st.info("**No verdict:** this test does not suit so many ties.", icon=":material/info:")
    else:
        widgets.verdict(check.claim, result.pvalue, level)
    for note in notes:
        st.caption(f":orange[:material/warning:] {note}")
with controls:
    lines = [
        f"{CHECKS[name].label}: {':red[**failed**]' if p < level else 'passed'}, "
        + widgets.p_equals(p, 2)
        for name, p in pvalues(values, cells).items()
    ]
    if lines:
        st.container(border=True).markdown("  \n".join(lines))

st.header("Step by step", anchor=False)
widgets.arithmetic(test, values, result)

st.header("How often is a good generator rejected?", anchor=False)
size = min(max(values.size, 3), LONGEST_STREAM)
rates = state.remember(
    "rejections",
    (size, level, cells),
    lambda: vl.randomness.rejection_rates(size, level=level, cells=cells, streams=STREAMS, rng=1),
)
st.markdown(
    f"Here are the four tests on {STREAMS:,} streams of {size:,} numbers from PCG64. Each is built "
    f"to reject {percent(level)} of good streams, though with few numbers only roughly. At least "
    f"one of them rejected **{percent(rates['any'])}**, so one failure does not condemn a "
    "generator."
)
labels = [*(check.label for check in CHECKS.values()), "Any of them"]
frame.plot(figures.rates(labels, list(rates.values()), level), "rates")

lesson.try_this(
    frame.TESTS,
    lesson.Prompt(
        "The textbook's generator passes with 20 numbers. Does it with 1,000?",
        "No. It makes too few runs, and the runs test rejects it. Twenty numbers were too few to "
        "show the fault.",
        {"n": "1000"},
    ),
    lesson.Prompt(
        "Choose **Uniform, yet not random** with 300 numbers. Which test sees through it?",
        "The runs test. Each number is a short step up from the last, wrapping round at 1. They "
        "are spread evenly, and the chi-square and KS tests never look at the order.",
        {"source": "creeping", "n": "300"},
    ),
)
