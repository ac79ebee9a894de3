"""Lesson: arrivals at a changing rate, and how much a queue depends on its input."""

import streamlit as st

from pages.parts.lessons import lesson
from pages.parts.lessons.arrivals_and_queues.widgets import PARTS
from pages.shared import frame, link

frame.start("Arrivals and queues", projected=True)
st.space("xxsmall")
part = PARTS[link.tabs("Topic", "topic", {name: each.label for name, each in PARTS.items()})]
st.markdown(part.words)
lesson.formula(part.formula)
picture, controls, more = frame.stage()
st.header("Step by step", anchor=False)
working = st.container()

with picture, frame.explain_errors():
    part.show(controls, more, working)

lesson.try_this(
    frame.QUEUES,
    lesson.Prompt(
        "Under **Thinning**, make the rate 2 all day, with one spike of 60. What becomes of the "
        "candidates, and what would inversion do?",
        "Most are thrown away, since they come at the peak rate all day. Inversion uses one "
        "uniform for each arrival, whatever the shape.",
        {"rates": "2 2 2 2 60 2 2 2 2"},
    ),
    lesson.Prompt(
        "Under **Thirty observations**, give each study 3,000. Which predictions become right?",
        "Those for steady and variable gaps. The others settle too, but on the wrong answer: the "
        "wait of independent gaps. Streaky gaps have the very histogram of variable ones, so no "
        "test of fit could warn you.",
        {"topic": "few", "n": "3000"},
    ),
)
