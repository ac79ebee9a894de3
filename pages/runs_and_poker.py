"""Lesson: tests of independence and of uniformity."""

from typing import Any

import streamlit as st

from pages.parts.lessons import lesson, verdicts
from pages.parts.lessons.runs_and_poker import figures, widgets
from pages.parts.lessons.runs_and_poker.parts import PARTS
from pages.shared import frame, link, travel
from variatelab.randomness.battery import CHECKS, Options, are_symbols, judge, judge_all

frame.start("Runs and poker tests", projected=True)
st.markdown(
    "Random numbers must be independent, and uniform. Each test counts something, and asks whether "
    "chance would often stray so far from the expected count. The last two test uniformity."
)
test = link.tabs("Test", "test", {name: check.label for name, check in CHECKS.items()})
check, part = CHECKS[test], PARTS[test]
lesson.formula(part.formula)
picture, controls, more = frame.stage()

with controls:
    source = lesson.generator_choice(
        "Numbers from", "source", widgets.SOURCES, "textbook", travel.SETTINGS
    )
    of_source = st.container(gap="xsmall")
with more:
    level = lesson.level()
    of_generator = st.container()
settings: dict[str, Any] = {}
for name, each in PARTS.items():
    with controls if name == test else more:
        settings |= each.settings()
options = Options(**settings)

with picture, frame.explain_errors():
    values = widgets.numbers(source, of_source, of_generator)
    outcomes = judge_all(values, options, level)
    evidence = st.container()
    widgets.summary(outcomes)

with evidence, frame.explain_errors():
    outcome = outcomes.get(test) or judge(test, values, options, level)  # which says why not
    result = outcome.result
    left, right = st.columns(2)
    with left:
        frame.plot(part.picture(values, result), "evidence")
    with right:
        chart = figures.null_distribution(
            outcome.null,
            check.symbol,
            result.statistic,
            outcome.critical,
            level,
            two_sided=check.two_sided,
        )
        frame.plot(chart, "null")
    if outcome.withheld and are_symbols(values):
        verdicts.no_verdict("there are only two values. **Above and below** tests those")
    elif outcome.withheld:
        verdicts.no_verdict(f"the numbers have {outcome.withheld} for this test")
    else:
        verdicts.verdict(check.claim, result.pvalue, level)
    for note in outcome.notes:
        st.caption(f"{frame.WARNING} {note}")

st.header("Step by step", anchor=False)
part.arithmetic(values, result)

st.header("How often is a good generator rejected?", anchor=False)
widgets.false_alarms(tuple(outcomes), values.size, options, level)

lesson.try_this(
    frame.TESTS,
    lesson.Prompt(
        "The textbook's generator passes with 20 numbers. Does it with 1,000?",
        "No. It makes too few runs, and the runs test rejects it. Twenty numbers were too few to "
        "show the fault.",
        {"n": "1000"},
    ),
    lesson.Prompt(
        "Choose **Uniform, yet not random** with 300 numbers. Which tests see through it?",
        "Those that look at the order, and the runs test above all. Each number is a short step up "
        "from the last, wrapping round at 1. They are even enough to pass chi-square and KS.",
        {"source": "creeping", "n": "300"},
    ),
)
