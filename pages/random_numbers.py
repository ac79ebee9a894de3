"""Lesson: a linear congruential generator, its period and its planes."""

import streamlit as st

from pages.parts.lessons import lesson
from pages.parts.lessons.random_numbers import figures, widgets
from pages.shared import frame, link, player
from variatelab.randomness import LinearCongruential
from variatelab.teaching.lessons.generators import PRESETS

LONGEST_DRAWN_CYCLE = 64

frame.start("Random numbers", projected=True)
st.markdown(
    "A computer makes “random” numbers by arithmetic: multiply, add, and keep the remainder. They "
    "must repeat in the end, and they always lie on a lattice. In a good generator neither shows."
)
lesson.formula(r"X_{i+1} = (a\,X_i + c) \bmod m, \qquad R_i = X_i / m")
picture, side = st.columns([9, 3], gap="medium")

with side.container(gap="xsmall"):
    preset = lesson.generator_choice("Generator", "generator", lesson.GENERATORS, "randu")
    st.caption("With other constants." if lesson.is_altered(preset) else PRESETS[preset].about)
    typed = lesson.typed_generator(preset)
    size = link.notch("How many numbers", "n", [20, 50, 100, 500, 1000, 2000, 4000], 2000)
    degrees = link.notch("Turn the cube, in degrees", "turn", range(-90, 91, 5), 0)

with picture, frame.explain_errors():
    generator = typed()
    u = generator.uniforms(size)
    left, right = st.columns(2)
    with left:
        player.play(figures.pairs(u, widgets.captions(generator, u)))
    with right:
        normal, planes = widgets.planes(generator, size)
        frame.plot(figures.triples(u, normal, degrees), "triples")
        st.markdown(planes)

working, length = st.columns(2, gap="medium")
if isinstance(generator, LinearCongruential):
    with working:
        st.header("Step by step", anchor=False)
        widgets.steps(generator, u)
    with length, frame.explain_errors():
        st.header("The period", anchor=False)
        widgets.period(generator)
        if generator.period <= LONGEST_DRAWN_CYCLE:
            frame.plot(figures.cycle(generator.cycle()), "cycle")
else:
    st.markdown(
        "PCG64 (O'Neill 2014) runs a congruential generator with m = 2¹²⁸ and the full period, and "
        "scrambles each value on its way out. That hides the lattice."
    )

lesson.try_this(
    frame.NUMBERS,
    lesson.Prompt(
        "In the tiny generator, change a from 5 to 3. Which condition fails, "
        "and what becomes of the period?",
        "a − 1 = 2 is no multiple of 4, though m = 16 is. The period halves to 8.",
        {"generator": "own", "seed": "7", "a": "3", "c": "3", "m": "16"},
    ),
    lesson.Prompt(
        "RANDU's a is 2¹⁶ + 3. Square it, mod 2³¹. Why do its triples lie on so few planes?",
        "a² = 6a − 9 mod 2³¹, so 9R₁ − 6R₂ + R₃ is always a whole number, and it can only be −5 "
        "to 9. Turn the cube and the planes vanish, which is how the fault stayed hidden.",
        {"turn": "30"},
    ),
)
