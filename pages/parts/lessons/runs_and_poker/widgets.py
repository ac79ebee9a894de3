"""The pictures and the arithmetic of each test of randomness, and a verdict in words."""

import itertools
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.parts.lessons import lesson
from pages.parts.lessons.goodness_of_fit import figures as fitting
from pages.parts.lessons.runs_and_poker import figures
from pages.shared import findings, frame, link, loading, tables
from variatelab.base.validation import Floats, as_sample
from variatelab.base.wording import count, number, percent
from variatelab.randomness.poker import HANDS
from variatelab.randomness.runs import without_repeats
from variatelab.randomness.uniformity import UNIFORM
from variatelab.teaching.lessons.generators import PRESETS, creeping

SOURCES = lesson.GENERATORS | {
    "creeping": "Uniform, yet not random",
    "pasted": "Numbers that I paste",
    loading.OWN: "My data",
}
FORMULAS = {
    "runs": r"Z = (a - \mu)/\sigma, \quad \mu = (2n - 1)/3, \quad \sigma^2 = (16n - 29)/90",
    "poker": r"\chi^2 = \textstyle\sum (O - E)^2 / E, \quad E = 0.72n,\ 0.27n,\ 0.01n",
    "chi_square": r"\chi^2 = \textstyle\sum (O - E)^2 / E, \quad E = n / k \text{ in each of } k "
    r"\text{ cells}",
    "kolmogorov_smirnov": r"D = \max(D^+, D^-), \quad D^+ = \max(i/n - R_{(i)}), \quad "
    r"D^- = \max(R_{(i)} - (i - 1)/n)",
}
_PASTED = "0.512 0.950 0.144 0.949 0.312 0.423 0.828 0.409 0.550 0.028 0.754 0.538"
_MOST_LISTED, _MOST_HANDS = 200, 40  # signs and hands, so that the working fits a screen


def numbers(source: str, controls: DeltaGenerator, more: DeltaGenerator) -> Floats:
    """Offer what the source needs, and return its numbers."""
    if source in ("pasted", loading.OWN):
        with controls:
            divisor = link.number(
                "Divide by, to bring them from 0 to 1", "divisor", 1.0, 1e-9, 1e30
            )
        if source == loading.OWN:
            with controls:
                findings.about_order(sample := loading.own_sample(in_order=True))
            return sample.values / float(divisor)
        with controls:
            text = link.long_text("Numbers, in their order", "numbers", _PASTED)
        table = vl.read_table(text.encode(errors="replace"), layout="series", header=False)
        for note in table.notes:
            if note.kind != "size":
                controls.text(note)
        return as_sample(table.values(), constant=True)[0] / float(divisor)
    with controls:
        size = link.number("How many numbers", "n", 20, 3, 10_000, 10)
    with more:
        typed = lesson.typed_generator(source if source in PRESETS else "pcg64")
    return typed().uniforms(size) if source in PRESETS else creeping(size, typed().seed)


def p_equals(pvalue: float, digits: int = 3) -> str:
    return f"p = {number(pvalue, digits)}" if pvalue > 0 else "p is next to 0"


def verdict(claim: str, pvalue: float, level: float) -> None:
    chance = p_equals(pvalue)
    if pvalue < level:
        words = f"**Reject {claim}** at the {percent(level)} level ({chance})."
        st.error(f"{words} Chance alone seldom gives this.", icon=":material/close:")
    else:
        words = f"**No evidence against {claim}** at the {percent(level)} level ({chance})."
        st.success(f"{words} That is not a proof of it.", icon=":material/check:")


def picture(test: str, values: Floats, result: Any) -> None:
    if test == "runs":
        chart = figures.runs(without_repeats(values), result.signs)
    elif test == "kolmogorov_smirnov":
        table = vl.goodness.worked_table(values, UNIFORM)
        chart = fitting.gaps(table, UNIFORM, "Value", figures.HEIGHT)
    else:
        title = "Three digits" if test == "poker" else "Cell"
        chart = figures.counts(_cells(test, result), result.observed, result.expected, title)
    frame.plot(chart, "evidence")


def arithmetic(test: str, values: Floats, result: Any) -> None:
    if test == "runs":
        _runs(result)
    elif test == "kolmogorov_smirnov":
        largest_gaps(vl.goodness.worked_table(values, UNIFORM), result)
    else:
        if test == "poker":
            _hands(result)
        sum_of_terms(_cells(test, result), result, 0)


def sum_of_terms(labels: list[str], result: Any, estimated: int) -> None:
    rows = {
        "Cell": labels,
        "O": result.observed,
        "E": result.expected,
        "(O − E)² / E": result.terms,
    }
    tables.plain(pd.DataFrame(rows), {"O": "%d", "E": "%.4f", "(O − E)² / E": "%.3f"})
    freedom, meaning = f"{len(labels)} − 1", "the cells, less one"
    if estimated:
        freedom, meaning = f"{freedom} − {estimated}", f"{meaning}, less the fitted parameters"
    st.markdown(
        f"The terms sum to **χ² = {result.statistic:.3f}**. The degrees of freedom are {freedom} = "
        f"{result.df}: {meaning}."
    )


def largest_gaps(table: pd.DataFrame, result: Any) -> None:
    names = {"x": "x", "cdf": "F(x)", "above": "i/n − F", "below": "F − (i − 1)/n"}
    rows = table[list(names)].rename(columns=names)
    tables.plain(rows, dict.fromkeys(list(names.values())[1:], "%.3f"), index=True)
    st.markdown(
        f"The largest of the last two columns are D⁺ = {result.d_plus:.3f} and D⁻ = "
        f"{result.d_minus:.3f}, so **D = {result.statistic:.3f}**."
    )


def _runs(result: vl.randomness.RunsResult) -> None:
    blocks = ["".join(block) for _, block in itertools.groupby(result.signs[:_MOST_LISTED])]
    marked = [
        f":{'blue' if b[0] == '+' else 'orange'}-background[{b.replace('-', '−')}]" for b in blocks
    ]
    st.markdown("A sign for each step up or down. Each block of equal signs is a run:")
    if len(result.signs) > _MOST_LISTED:
        marked.append("…")
    st.markdown(f"#### {' '.join(marked)}", anchors=False)
    n = len(result.signs) + 1
    st.markdown(
        f"That makes a = {count(result.runs, 'run')} in n = {n:,} values.  \n"
        f"μ = (2 × {n} − 1) / 3 = {result.expected:.3f}  \n"
        f"σ = √((16 × {n} − 29) / 90) = {result.deviation:.3f}  \n"
        f"**Z** = ({result.runs} − {result.expected:.3f}) / {result.deviation:.3f} = "
        f"**{result.statistic:.3f}**"
    )


def _hands(result: vl.randomness.PokerResult) -> None:
    st.markdown("Round each number to three decimals, and sort its digits into a hand:")
    for hand, (place, label) in enumerate(zip(st.columns(3), HANDS, strict=True)):
        held = result.digits[result.hands == hand]
        cards = " ".join(f"`{digits:03}`" for digits in held[:_MOST_HANDS])
        if held.size > _MOST_HANDS:
            cards += " …"
        place.container(border=True, height="stretch").markdown(
            f"**{label}: {held.size:,}**  \n{cards}"
        )


def _cells(test: str, result: Any) -> list[str]:
    if test == "poker":
        return list(HANDS)
    return [f"{low:.3g}–{high:.3g}" for low, high in itertools.pairwise(result.edges)]
