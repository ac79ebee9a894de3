"""Lesson: from a uniform number to a variate of any law."""

import streamlit as st

from pages.parts.lessons import lesson
from pages.parts.lessons.inverse_transform import figures, widgets
from pages.shared import frame, link, player, travel

frame.start("Inverse transform", projected=True)
st.markdown(
    "Start at a uniform number u on the vertical axis, go across to the CDF, and drop to x. Where "
    "the CDF is steep it catches more of the u's, so x lands there more often."
)
rule = st.container()
picture, controls, more = frame.stage()

with controls:
    resets = [*widgets.PARAMETERS, *travel.SETTINGS]
    choice = link.choice("Distribution", "law", widgets.CHOICES, resets=resets)
    own = link.number("Your own u", "u", 0.7, 0.0, 1.0, 0.05)
with more:
    size = link.notch("How many draws", "n", [10, 20, 100, 500, 2000, 10_000], 500)
    typed = lesson.uniform_source()

with picture, frame.explain_errors():
    with controls:
        taught, name = widgets.law(choice)
    with rule:
        lesson.formula(widgets.formula(choice, taught))
    generator = typed()
    u = generator.uniforms(size)
    player.play(figures.film(taught, u, own, name))

st.header("Step by step", anchor=False)
lesson.worked_examples(frame.INVERSE, widgets.WORKED)
widgets.steps(taught, u[:10])

st.header("Common and antithetic numbers", anchor=False)
widgets.pairs(taught, generator.seed)

lesson.try_this(
    frame.INVERSE,
    lesson.Prompt(
        "For the binomial with 3 trials and p = 0.5, which x does u = 0.5 give?",
        "2. The rule takes the smallest x with F(x) above u, and F(1) is exactly 0.5. SciPy takes "
        "the smallest with F(x) at or above u, and gives 1. Both give one distribution.",
        {"law": "binomial", "u": "0.5"},
    ),
    lesson.Prompt(
        "For which distributions do antithetic numbers give a correlation of −1?",
        "For symmetric ones, such as the normal, where x(1 − u) mirrors x(u). For the exponential "
        "the best possible is 1 − π²/6, about −0.64.",
        {"law": "normal"},
    ),
)
