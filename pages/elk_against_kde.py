"""Lesson: the piecewise-linear and the kernel estimate of a known density."""

import streamlit as st

from pages.parts.lessons import lesson
from pages.parts.lessons.elk_against_kde import figures, widgets
from pages.shared import frame, link, loading, player, state, travel
from variatelab.teaching.lessons import smoothing
from variatelab.teaching.lessons.smoothing import SIZES, TRUTHS

OPENING_SIZE = 20


def show_step(step: int) -> None:
    link.put_all({link.STEP: None, "n": None if SIZES[step] == OPENING_SIZE else SIZES[step]})


frame.start("ELK against KDE", projected=True)
st.markdown(
    "The piecewise-linear method of Law and Kelton (ELK) gives each gap between sorted values the "
    "same probability, so a narrow gap is a spike. The kernel estimate (KDE) puts a bell of width "
    "b on each value. Press Play: as n grows, only one settles. After Hörmann and Bayar (2000)."
)
lesson.formula(
    r"\text{ELK: } 1 / ((n - 1)(x_{(i+1)} - x_{(i)})) \qquad "
    r"\text{KDE: } \textstyle\sum_i \varphi((x - x_i)/b) / (n b)"
)
picture, controls, more = frame.stage()

with controls:
    labels = {name: label for name, (label, _) in TRUTHS.items()}
    labels[loading.OWN] = "One like my data"
    name = link.choice("True density", "truth", labels, resets=travel.SETTINGS)
    with st.container(key=f"{player.FOLLOWS} size"):
        if link.has(link.STEP):  # older links name the film's step beside n
            show_step(link.step(len(SIZES), SIZES.index(OPENING_SIZE)))
        size = link.notch("Sample size n", "n", SIZES, OPENING_SIZE)
    factor = link.notch("Bandwidth b, times the rule's", "factor", [0.1, 0.25, 0.5, 1, 2, 4], 1)
with more:
    corrected = link.toggle("Correct the variance", "corrected")
    how = smoothing.Smoothing(factor, corrected, link.toggle("Mirror at 0", "mirrored"))
    seed = lesson.seed()

with picture, frame.explain_errors():
    if name == loading.OWN:
        with controls:
            own = loading.own_sample()
        truth = state.remember("truth", own.key, lambda: smoothing.truth_like(own.ordered))
    else:
        truth = TRUTHS[name][1]
    everything = smoothing.draw(truth, seed)
    elks, kernels = state.remember(
        "estimates", (truth, seed, how), lambda: smoothing.growing(everything, truth, how)
    )
    film = figures.film(truth, everything, elks, kernels)
    player.play(film, opening=SIZES.index(size), on_rest=show_step)
    st.caption(
        "An error is the area between an estimate and the true density; ELK's tends to 2/e, the "
        "dotted line. Its tallest spikes run off the top."
    )
    if how.mirrored and not smoothing.can_mirror(truth):
        st.caption("This density has negative values, so it is not mirrored at 0.")

with st.container(key=f"{player.FOLLOWS} working"):
    widgets.working(everything[:size], truth, how, elks[SIZES.index(size)])

lesson.try_this(
    frame.SMOOTHING,
    lesson.Prompt(
        "Why does more data not smooth out ELK's spikes?",
        "Each height rests on a single gap, and a gap's width stays as random as an exponential "
        "variate however large n is. A kernel averages more and more values. ELK's CDF does "
        "settle, since it sums over the spikes.",
        {"n": "2000"},
    ),
    lesson.Prompt(
        "Choose the exponential with n = 500. Where is the kernel estimate worst, and what cures "
        "it?",
        "At 0, where half of each nearby bell spills into negative values. Mirroring folds it "
        "back, at the price of a slightly larger mean.",
        {"truth": "exponential", "n": "500", "mirrored": "1"},
    ),
)
