"""For each test of randomness: its formula, its settings, its picture and its arithmetic."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

import variatelab as vl
from pages.parts.lessons import verdicts
from pages.parts.lessons.goodness_of_fit import figures as fitting
from pages.parts.lessons.runs_and_poker import figures
from pages.shared import link, tables
from pages.shared.figures.style import Chart
from variatelab.base.validation import Floats
from variatelab.base.wording import count, number
from variatelab.randomness.poker import HANDS
from variatelab.randomness.runs import without_repeats
from variatelab.randomness.uniformity import UNIFORM

_MOST_LISTED, _MOST_HANDS = 200, 40  # signs or gaps, and hands, so that the working fits a screen
_SIGN_COLOURS = {"+": "blue", "-": "orange"}
_CUTS = {"median": "The median", "mean": "The mean", "stated": "A value that I state"}


@dataclass(frozen=True)
class Part:
    """`picture` and `arithmetic` take the values and the result. `settings` gives `Options`."""

    formula: str
    picture: Callable[[Floats, Any], Chart]
    arithmetic: Callable[[Floats, Any], None]
    settings: Callable[[], dict[str, Any]] = dict


def _runs(_: Floats, result: vl.randomness.RunsResult) -> None:
    st.markdown("A sign for each step up or down. Each block of equal signs is a run:")
    _blocks(result.signs)
    n = len(result.signs) + 1
    st.markdown(
        f"That makes a = {count(result.runs, 'run')} in n = {n:,} values.  \n"
        f"μ = (2 × {n} − 1) / 3 = {result.expected:.3f}  \n"
        f"σ = √((16 × {n} − 29) / 90) = {result.deviation:.3f}  \n{_z_of_runs(result)}"
    )


def _cut_settings() -> dict[str, Any]:
    about: str | float = link.choice("Above and below", "about", _CUTS)
    if about == "stated":
        about = link.number("That value", "cut", 0.5, -1e30, 1e30, 0.05)
    return {"about": about}


def _above_below(_: Floats, result: vl.randomness.AboveBelowResult) -> None:
    st.markdown(f"A + for each value above {number(result.cut, 6)}, and a − for each below:")
    _blocks(result.signs.replace("0", ""))
    above, below, n = result.above, result.below, result.above + result.below
    pairs = 2 * above * below
    st.markdown(
        f"That makes b = {count(result.runs, 'run')}, with n₁ = {above:,} values above and n₂ = "
        f"{below:,} below.  \nμ = 2 × {above} × {below} / {n} + 1 = {result.expected:.3f}  \n"
        f"σ = √({pairs} × ({pairs} − {n}) / ({n}² × {n - 1})) = {result.deviation:.3f}  \n"
        f"{_z_of_runs(result)}"
    )
    halved = (result.runs - result.expected + 0.5) / result.deviation
    st.caption(
        f"Some textbooks end μ with + ½, where the exact mean has + 1. Their Z is {halved:.3f}."
    )


def _blocks(signs: str) -> None:
    marked = [
        f":{_SIGN_COLOURS[sign]}-background[{''.join(run).replace('-', '−')}]"
        for sign, run in itertools.groupby(signs[:_MOST_LISTED])
    ]
    if len(signs) > _MOST_LISTED:
        marked.append("…")
    st.markdown(f"#### {' '.join(marked)}", anchors=False)


def _z_of_runs(result: Any) -> str:
    difference = f"({result.runs} − {result.expected:.3f})"
    return f"**Z** = {difference} / {result.deviation:.3f} = **{result.statistic:.3f}**"


def _lag_settings() -> dict[str, Any]:
    left, right = st.columns(2, gap="xsmall")
    with left:
        lag = link.number("Lag m", "lag", 1, 1, 10**6)
    with right:
        return {"lag": lag, "start": link.number("Start i", "start", 1, 1, 10**6)}


def _autocorrelation(_: Floats, result: vl.randomness.AutocorrelationResult) -> None:
    first, second = result.taken[:-1], result.taken[1:]
    rows = {"A number": first, "The one m later": second, "Product": first * second}
    tables.plain(pd.DataFrame(rows), dict.fromkeys(rows, "%.4f"))
    m = first.size - 1
    st.markdown(
        f"That makes M + 1 = {count(m + 1, 'product')}, with a mean of "
        f"{result.estimate + 0.25:.4f}.  \nρ = {result.estimate + 0.25:.4f} − 0.25 = "
        f"{result.estimate:.4f}  \nσ = √(13 × {m} + 7) / (12 × {m + 1}) = "
        f"{result.deviation:.4f}  \n**Z** = ρ / σ = **{result.statistic:.3f}**"
    )
    st.caption("The test takes uniformity for granted, so numbers that run high or low fail too.")


def _range_settings() -> dict[str, Any]:
    left, right = st.columns(2, gap="xsmall")
    with left:
        low = link.number("A hit is from", "low", 0.0, 0.0, 1.0, 0.1)
    with right:
        return {"low": low, "high": link.number("Up to", "high", 0.5, 0.0, 1.0, 0.1)}


def _gap(_: Floats, result: vl.randomness.GapResult) -> None:
    _list_gaps("How many numbers lie between each hit and the next", result.gaps.tolist())
    verdicts.sum_of_terms(_lengths(result), result, 0)


def _digit_gap(_: Floats, result: vl.randomness.DigitGapResult) -> None:
    lead = "Take each number's first decimal. How many digits lie between each and its return"
    _list_gaps(lead, result.gaps.tolist())
    rows = {
        "Gaps up to k": result.ends,
        "Their share S(k)": result.observed_cdf,
        "F(k)": result.expected_cdf,
        "|F − S|": abs(result.expected_cdf - result.observed_cdf),
    }
    tables.plain(pd.DataFrame(rows), dict.fromkeys(list(rows)[1:], "%.4f"))
    st.markdown(f"The largest in the last column is **D = {result.statistic:.4f}**.")
    st.caption(
        "The KS table is for a continuous distribution, so long streams are rejected too seldom."
    )


def _list_gaps(lead: str, gaps: list[int]) -> None:
    listed = " ".join(f"`{gap}`" for gap in gaps[:_MOST_LISTED])
    more = " …" if len(gaps) > _MOST_LISTED else ""
    st.markdown(f"{lead}, in {count(len(gaps), 'gap')}:  \n{listed}{more}")


def _lengths(result: vl.randomness.GapResult) -> list[str]:
    labels = []
    for before, last in itertools.pairwise(result.edges):
        first = f"{before + 1:.0f}"
        if math.isinf(last):
            labels.append(f"≥ {first}")
        else:
            labels.append(first if last == before + 1 else f"{first}–{last:.0f}")
    return labels


def _poker(_: Floats, result: vl.randomness.PokerResult) -> None:
    st.markdown("Round each number to three decimals, and sort its digits into a hand:")
    for hand, (place, label) in enumerate(zip(st.columns(3), HANDS, strict=True)):
        held = result.digits[result.hands == hand]
        cards = " ".join(f"`{digits:03}`" for digits in held[:_MOST_HANDS])
        if held.size > _MOST_HANDS:
            cards += " …"
        place.container(border=True, height="stretch").markdown(
            f"**{label}: {held.size:,}**  \n{cards}"
        )
    verdicts.sum_of_terms(list(HANDS), result, 0)


def _cells(result: vl.goodness.ChiSquareResult) -> list[str]:
    return [f"{low:.3g}–{high:.3g}" for low, high in itertools.pairwise(result.edges)]


def _counts(labels: Callable[[Any], list[str]], title: str) -> Callable[[Floats, Any], Chart]:
    return lambda _, result: figures.counts(labels(result), result.observed, result.expected, title)


def _sorted(values: Floats) -> pd.DataFrame:
    return vl.goodness.worked_table(values, UNIFORM)


_PEARSON = r"\chi^2 = \textstyle\sum (O - E)^2 / E, \quad "
PARTS = {
    "runs": Part(
        r"Z = (a - \mu)/\sigma, \quad \mu = (2n - 1)/3, \quad \sigma^2 = (16n - 29)/90",
        lambda values, result: figures.runs(without_repeats(values), result.signs),
        _runs,
    ),
    "above_below": Part(
        r"Z = (b - \mu)/\sigma, \quad \mu = 2 n_1 n_2 / n + 1, \quad "
        r"\sigma^2 = 2 n_1 n_2 (2 n_1 n_2 - n) / (n^2 (n - 1))",
        lambda values, result: figures.sides(values, result.signs, result.cut),
        _above_below,
        _cut_settings,
    ),
    "autocorrelation": Part(
        r"\rho = \textstyle\sum_{k=0}^M R_{i+km} R_{i+(k+1)m} / (M + 1) - 0.25, \quad "
        r"\sigma = \sqrt{13M + 7} / (12(M + 1))",
        lambda _, result: figures.lagged(result.taken),
        _autocorrelation,
        _lag_settings,
    ),
    "gap": Part(
        _PEARSON + r"P(\text{a gap of } k) = p\,(1 - p)^k, \quad p = P(\text{a hit})",
        _counts(_lengths, "Length of the gap"),
        _gap,
        _range_settings,
    ),
    "digit_gap": Part(
        r"D = \max |F(k) - S(k)|, \quad F(k) = 1 - 0.9^{k+1}",
        lambda _, result: figures.gap_shares(result.ends, result.observed_cdf, result.expected_cdf),
        _digit_gap,
        lambda: {"width": link.number("Lengths in a class of gaps", "width", 4, 1, 100)},
    ),
    "poker": Part(
        _PEARSON + r"E = 0.72n,\ 0.27n,\ 0.01n",
        _counts(lambda _: list(HANDS), "Three digits"),
        _poker,
    ),
    "chi_square": Part(
        _PEARSON + r"E = n / k \text{ in each of } k \text{ cells}",
        _counts(_cells, "Cell"),
        lambda _, result: verdicts.sum_of_terms(_cells(result), result, 0),
        lambda: {"cells": link.number("Cells, for chi-square", "cells", 10, 2, 100)},
    ),
    "kolmogorov_smirnov": Part(
        r"D = \max(D^+, D^-), \quad D^+ = \max(i/n - R_{(i)}), \quad "
        r"D^- = \max(R_{(i)} - (i - 1)/n)",
        lambda values, _: fitting.gaps(_sorted(values), UNIFORM, "Value", figures.HEIGHT),
        lambda values, result: verdicts.largest_gaps(_sorted(values), result),
    ),
}
