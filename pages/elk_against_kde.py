"""Lesson: the piecewise-linear and the kernel estimate of a known density."""

import pandas as pd
import streamlit as st

from pages.parts.lessons import lesson
from pages.parts.lessons.elk_against_kde import figures
from pages.shared import frame, link, loading, player, state, tables
from variatelab.base.wording import number
from variatelab.teaching.lessons import smoothing
from variatelab.teaching.lessons.smoothing import SIZES, TRUTHS

frame.start("ELK against KDE")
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
    name = link.choice("True density", "truth", labels | {loading.OWN: "One like my data"})
    size = link.notch("Sample size n", "n", SIZES, 20)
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
    player.play(figures.film(truth, everything, elks, kernels), opening=SIZES.index(size))
    st.caption(
        "An error is the area between an estimate and the true density; ELK's tends to 2/e, the "
        "dotted line. Its tallest spikes run off the top. Play moves this picture alone."
    )
    if how.mirrored and not smoothing.can_mirror(truth):
        st.caption("This density has negative values, so it is not mirrored at 0.")

sample = everything[:size]
mean, spread, quartiles, rule, left, right = smoothing.ingredients(sample)
st.header(f"What each setting changes, at n = {size:,}", anchor=False)
contrasts = smoothing.contrasts(sample, truth, how)
for place, (title, estimates) in zip(st.columns(3), contrasts.items(), strict=False):
    with place:
        frame.plot(figures.variants(title, truth, estimates), title)
listed = {"ELK": elks[SIZES.index(size)]} | {
    f"{title}: {label}": each for title, group in contrasts.items() for label, each in group.items()
}
rows = [
    (label, f"{e.error:.3f}", number(e.model.mean()), number(e.model.std()), f"{e.negative:.1%}")
    for label, e in listed.items()
]
own_row = "The sample itself", "", number(mean), number(spread), ""
tables.plain(pd.DataFrame([own_row, *rows], columns=["", "Error", "Mean", "SD", "Below 0"]))
st.caption(
    "The bells add their own variance, b². The correction shrinks everything towards the mean to "
    "take that out again. It lands a little under the sample's SD, whose divisor is n − 1."
)

st.header("Step by step", anchor=False)
st.markdown(
    f"The sample has s = {number(spread)} and an interquartile range of {number(quartiles)}. The "
    "rule's bandwidth is the best one for normal data; 0.776 adapts it to this bell:  \n"
    f"b = 0.776 × 1.364 × min({number(spread)}, {number(quartiles)} / 1.34) × "
    f"{size}^(−1/5) = **{number(rule)}**.  \nIts narrowest gap, from {number(left, 8)} to "
    f"{number(right, 8)}, gives ELK a height of 1 / ({size - 1} × {number(right - left)}) = "
    f"**{number(elks[SIZES.index(size)].model.pdf((left + right) / 2))}**."
)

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
