"""Lesson: tests and plots of how well a model fits."""

import streamlit as st

from pages.parts.lessons import lesson
from pages.parts.lessons.goodness_of_fit.widgets import PARTS
from pages.shared import frame, link

frame.start("Goodness of fit", projected=True)
st.space("xxsmall")
part = PARTS[link.tabs("Topic", "topic", {name: each.label for name, each in PARTS.items()})]
st.markdown(part.words)
lesson.formula(part.formula)
picture, controls, more = frame.stage()
st.header("Step by step", anchor=False)
working = st.container()

with more:
    level = lesson.level()
with picture, frame.explain_errors():
    part.show(level, controls, working)

lesson.try_this(
    frame.GOODNESS,
    lesson.Prompt(
        "Pool the zircon counts until each cell expects 5. Does the Poisson's verdict change?",
        "No. The last cell becomes 4 or more, and χ² and its degrees of freedom fall, but p stays "
        "next to 0. Grains cluster, so the counts vary far more than a Poisson distribution "
        "allows. Sichel (1971) let the Poisson's mean itself vary, as an inverse Gaussian.",
        {"minimum": "5"},
    ),
    lesson.Prompt(
        "Under **Kolmogorov–Smirnov**, 8 waits are tested against a mean of 0.185. Work out their "
        "own mean. What follows?",
        "It is 0.185 too: the “assumed” mean came from the data. The table's p-value is then about "
        "twice what it should be, though neither rejects the model.",
        {"topic": "fitted"},
    ),
)
