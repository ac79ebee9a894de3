"""The words and the table of the lesson on random numbers."""

import pandas as pd
import streamlit as st

from pages.shared import tables
from variatelab.base.validation import Floats
from variatelab.base.wording import count, percent
from variatelab.randomness import LinearCongruential
from variatelab.teaching.lessons.generators import Pcg64, planes_used


def captions(generator: LinearCongruential | Pcg64, u: Floats) -> list[str]:
    if isinstance(generator, Pcg64):
        return [f"R({i}) = {value:.4f}" for i, value in enumerate(u, start=1)]
    x, a, c, m = (
        [generator.seed, *generator.integers(u.size)],
        generator.a,
        generator.c,
        generator.m,
    )
    return [
        f"X({i}) = ({a} × {x[i - 1]} + {c}) mod {m} = {x[i]}, so R = {value:.4f}"
        for i, value in enumerate(u, start=1)
    ]


def planes(generator: LinearCongruential | Pcg64, size: int) -> tuple[tuple[int, int, int], str]:
    """Return the normal of the planes that hold the triples, and a sentence about them."""
    if isinstance(generator, Pcg64):
        return (9, -6, 1), "No view of the cube shows a pattern."
    normal, amount = generator.planes()
    if amount >= 60:
        return normal, f"All triples lie on at most **{amount:,} planes**, too close to see here."
    used = count(planes_used(generator, normal, size), "plane", "parallel planes")
    return normal, f"These triples lie on **{used}**, seen edge on at 0°."


def period(generator: LinearCongruential) -> None:
    length, m = generator.period, generator.m
    share = "the full period" if length == m else f"{percent(length / m)} of m = {m:,}"
    if length == m - 1:
        share = "one less than m"
    sentence = f"The numbers repeat after **{count(length, 'step')}**, which is {share}."
    if generator.lead_in:
        sentence += f" The cycle begins at X({generator.lead_in})."
    if generator.seed >= m:
        sentence += f" The seed acts as its remainder by m, which is {generator.seed % m}."
    rule = "The period is m if and only if all three answers are yes (Hull and Dobell 1962)."
    st.markdown(f"{sentence} {rule}")
    marks = {
        True: ":green[:material/check:] **Yes**",
        False: ":red[:material/close:] **No**",
    }
    st.markdown(
        "  \n".join(f"{rule}? {marks[held]}" for rule, held in generator.conditions().items())
    )
    if generator.c == 0:
        st.caption(
            "With c = 0 the first is never so: 0 leads only to itself, so m − 1 is the most."
        )


def steps(generator: LinearCongruential, u: Floats) -> None:
    x = [generator.seed, *generator.integers(u.size)]
    a, m = generator.a, generator.m
    start = f"From the seed X(0) = {x[0]}, with a = {a}, c = {generator.c} and m = {m}."
    if a >= m:
        start += f" Only the remainder of a matters, so a = {a % m} gives the same numbers."
    st.caption(start)
    # As text, since a browser would round whole numbers above 2^53.
    rows = {
        "i": range(1, len(x)),
        "a·X(i − 1) + c": [str(generator.a * before + generator.c) for before in x[:-1]],
        "X(i), mod m": list(map(str, x[1:])),
        "R = X / m": u,
    }
    tables.plain(pd.DataFrame(rows), {"R = X / m": "%.6f"})
