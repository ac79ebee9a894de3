"""A test's verdict in words, and the arithmetic that the two lessons on tests share."""

from typing import Any

import pandas as pd
import streamlit as st

from pages.shared import tables
from variatelab.base.wording import number, percent


def p_equals(pvalue: float, digits: int = 3) -> str:
    return f"p = {number(pvalue, digits)}" if pvalue > 0 else "p is next to 0"


def verdict(claim: str, pvalue: float, level: float, *, chance: str = "") -> None:
    """`chance` words the p-value, if it is only a bound."""
    chance = chance or p_equals(pvalue)
    if pvalue <= level:
        words = f"**Reject {claim}** at the {percent(level)} level ({chance})."
        st.error(f"{words} Chance alone seldom gives this.", icon=":material/close:")
    else:
        words = f"**No evidence against {claim}** at the {percent(level)} level ({chance})."
        st.success(f"{words} That is not a proof of it.", icon=":material/check:")


def no_verdict(reason: str) -> None:
    st.info(f"**No verdict:** {reason}.", icon=":material/info:")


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
