"""What each setting of the kernel estimate changes, and the arithmetic, at one sample size."""

from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.lessons.elk_against_kde import figures
from pages.shared import frame, tables
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.teaching.lessons import smoothing


def working(sample: Floats, truth: Any, how: smoothing.Smoothing, elk: smoothing.Estimate) -> None:
    size = sample.size
    mean, spread, quartiles, rule, left, right = smoothing.ingredients(sample)
    st.header(f"What each setting changes, at n = {size:,}", anchor=False)
    contrasts = smoothing.contrasts(sample, truth, how)
    for place, (title, estimates) in zip(st.columns(3), contrasts.items(), strict=False):
        with place:
            frame.plot(figures.variants(title, truth, estimates), title)
    listed = {"ELK": elk} | {
        f"{title}: {label}": each
        for title, group in contrasts.items()
        for label, each in group.items()
    }
    rows = [
        (
            label,
            f"{e.error:.3f}",
            number(e.model.mean()),
            number(e.model.std()),
            f"{e.negative:.1%}",
        )
        for label, e in listed.items()
    ]
    own_row = "The sample itself", "", number(mean), number(spread), ""
    tables.plain(pd.DataFrame([own_row, *rows], columns=["", "Error", "Mean", "SD", "Below 0"]))
    st.caption(
        "The bells add their own variance, b². The correction shrinks everything towards the mean "
        "to take that out again. It lands a little under the sample's SD, whose divisor is "
        "n − 1."
    )

    st.header("Step by step", anchor=False)
    st.markdown(
        f"The sample has s = {number(spread)} and an interquartile range of {number(quartiles)}. "
        "The rule's bandwidth is the best one for normal data; 0.776 adapts it to this bell:  \n"
        f"b = 0.776 × 1.364 × min({number(spread)}, {number(quartiles)} / 1.34) × "
        f"{size}^(−1/5) = **{number(rule)}**.  \nIts narrowest gap, from {number(left, 8)} to "
        f"{number(right, 8)}, gives ELK a height of 1 / ({size - 1} × {number(right - left)}) = "
        f"**{number(elk.model.pdf((left + right) / 2))}**."
    )
