"""Choosing a study's stored results or a quick rerun, and showing its table."""

from typing import Any

import pandas as pd
import streamlit as st

import variatelab as vl
from pages.shared import state
from variatelab.laws.univariate.kernels import KERNELS
from variatelab.teaching.papers import judging, readable, reporting
from variatelab.teaching.papers.catalogue import STUDIES
from variatelab.teaching.papers.study import TRUTH, Study

_SHOWN = {"stored": "Full size", "rerun": "Your rerun"}


class _Reruns:
    def __init__(self) -> None:
        self.tables: dict[str, pd.DataFrame] = {}  # the latest, by study
        self.shown = state.Choice("study shown", "stored")


def rerun_controls(name: str) -> dict[str, Any] | None:
    """Return the visitor's changes to the set-up, when they ask for a run."""
    study = STUDIES[name]
    with st.form(f"rerun {name}"):
        left, right = st.columns(2, gap="xsmall")
        changes: dict[str, Any] = {"seed": left.number_input("Seed", 0, 10**15, 2)}
        if study.size_range:
            least, most = study.size_range
            changes["n"] = right.number_input(
                "n",
                least,
                most,
                None,
                placeholder=str(study.sizes[0]) if len(study.sizes) == 1 else "Several",
                help=f"The sample size, from {least} to {most:,}. Empty means as published.",
            )
        labels = study.methods.__getitem__
        chosen = st.multiselect("Methods", study.methods, format_func=labels, placeholder="All")
        if study.takes_kernel:
            changes["kernel"] = st.selectbox(
                "Kernel", KERNELS, format_func=lambda kernel: KERNELS[kernel].label
            )
        asked = st.form_submit_button("Rerun a quick version", width="stretch")
    if chosen and TRUTH in study.methods:  # the yardstick for the others
        chosen.append(TRUTH)
    return changes | {"methods": chosen or None} if asked else None


def results(name: str, changes: dict[str, Any] | None) -> pd.DataFrame:
    """Return the stored table, or the visitor's latest rerun of this study."""
    reruns = state.of_visit(_Reruns)
    if changes:
        bar = st.progress(0.0)
        table = vl.run_study(
            name, quick=True, progress=lambda share: bar.progress(share, "Running…"), **changes
        )
        bar.empty()
        reruns.tables[name] = table
        reruns.shown.set("rerun")
    if name in reruns.tables:
        shown = st.segmented_control(
            "Results",
            _SHOWN,
            format_func=_SHOWN.__getitem__,
            required=True,
            label_visibility="collapsed",
            **reruns.shown.widget(),
        )
        if shown == "rerun":
            return reruns.tables[name]
    return reporting.stored(name)


def verdict(study: Study, table: pd.DataFrame) -> None:
    full = table["replications"].iloc[0] == study.replications
    lead = study.finding if full else "A quick run is noisy, so its tolerances are wider."
    tell = st.warning if (table["verdict"] == judging.DIFFERS).any() else st.info
    tell(f"{lead}  \n{reporting.agreement(table)}", icon=":material/balance:")


def side_by_side(study: Study, rows: pd.DataFrame) -> None:
    # A plain table wraps its headings, so that every method fits.
    st.table(readable.side_by_side(study, rows), border="horizontal", hide_index=True)
    marks = [
        f"{mark} {said}" for said, mark in readable.MARKS.items() if said in set(rows["verdict"])
    ]
    st.caption(f"{' · '.join(['± is one standard error', *marks])}  \n{study.terms}")
    for reason, labels in readable.reasons(study, rows).items():
        st.markdown(f"**{'; '.join(labels)}.** {reason}")


def overview() -> None:
    lines = ["| Study | Source | At full size |", "|---|---|---|"]
    for name, study in STUDIES.items():
        agreement = reporting.agreement(reporting.stored(name))
        lines.append(f"| {study.title} | {study.paper}, {study.place} | {agreement} |")
    st.markdown("\n".join(lines))
