"""Lesson: four ways to normal variates."""

import streamlit as st

from pages.parts.lessons import lesson
from pages.parts.lessons.normal_variates.widgets import PARTS, WORKED
from pages.shared import frame, link

frame.start("Normal variates", projected=True)
st.space("xxsmall")
part = PARTS[link.tabs("Method", "method", {name: each.label for name, each in PARTS.items()})]
st.markdown(part.words)
lesson.formula(part.formula)
picture, controls, more = frame.stage()
st.header("Step by step", anchor=False)
lesson.worked_examples(frame.NORMALS, WORKED)
working = st.container()

with controls:
    size = link.notch("How many draws", "n", [10, 50, 200, 500, 1000, 2000], 1000)
with more:
    typed = lesson.uniform_source()
with picture, frame.explain_errors():
    part.show(typed().uniforms, size, controls, working)

lesson.try_this(
    frame.NORMALS,
    lesson.Prompt(
        "Feed Box–Muller from the textbook's generator, under **More settings**. What goes wrong?",
        "Its successive pairs lie on 17 lines, and the method winds them into a spiral. An exact "
        "method cannot mend a poor generator.",
        {"method": "box_muller", "generator": "textbook", "n": "2000"},
    ),
    lesson.Prompt(
        "With variances of 4 and 3, how large can the covariance be?",
        "Just under √12, or 3.46, where the correlation is 1 and the cloud is a line. Beyond that, "
        "L(2,2) would be the root of a negative number.",
        {"method": "correlated", "covariance": "4 3.45; 3.45 3"},
    ),
)
