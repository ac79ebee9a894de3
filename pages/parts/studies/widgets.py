"""Choosing a study's stored results or a quick rerun, and showing its table."""

from typing import Any

import pandas as pd
import streamlit as st

import variatelab as vl
from pages.shared import link, state
from variatelab.laws.univariate.kernels import KERNELS
from variatelab.teaching.papers import judging, readable, reporting
from variatelab.teaching.papers.catalogue import STUDIES
from variatelab.teaching.papers.running import SEED
from variatelab.teaching.papers.study import TRUTH, Study

_SHOWN = {"stored": "Full size", "rerun": "Your rerun"}
_LARGEST_SEED = 10**15
RERUN = "results", "seed", "n", "methods", "kernel"  # its settings in a link


class _Reruns:
    def __init__(self) -> None:
        self.latest: dict[str, tuple[dict[str, Any], pd.DataFrame]] = {}  # by study


def rerun_controls(name: str) -> dict[str, Any] | None:
    """Offer a rerun, and return the changes to the set-up if the link asks for one."""
    study, asked = STUDIES[name], _asked(STUDIES[name])
    # A form keeps what was typed into it, so each rerun gets a new one.
    with st.form(f"rerun {name} {asked}"):
        left, right = st.columns(2, gap="xsmall")
        typed: dict[str, Any] = {"seed": left.number_input("Seed", 0, _LARGEST_SEED, asked["seed"])}
        if study.size_range:
            least, most = study.size_range
            typed["n"] = right.number_input(
                "n",
                least,
                most,
                asked["n"],
                placeholder=str(study.sizes[0]) if len(study.sizes) == 1 else "Several",
                help=f"The sample size, from {least} to {most:,}. Empty means as published.",
            )
        labels = study.methods.__getitem__
        chosen = st.multiselect(
            "Methods", study.methods, asked["methods"], format_func=labels, placeholder="All"
        )
        typed["methods"] = ",".join(chosen) or None
        if study.takes_kernel:
            opening = list(KERNELS).index(asked["kernel"])
            kernel = st.selectbox("Kernel", KERNELS, opening, lambda each: KERNELS[each].label)
            typed["kernel"] = None if kernel == judging.PUBLISHED_KERNEL else kernel
        if st.form_submit_button("Rerun a quick version", width="stretch"):
            link.put_all(typed | {"results": "rerun"})
            st.rerun()
    if asked["methods"] and TRUTH in study.methods:  # the yardstick for the others
        asked["methods"] = list(dict.fromkeys([*asked["methods"], TRUTH]))
    return asked if link.has(*RERUN) else None


def results(name: str, changes: dict[str, Any] | None) -> pd.DataFrame:
    """Return the stored table, or the rerun with these changes."""
    if changes is None or link.tabs("Results", "results", _SHOWN) == "stored":
        return reporting.stored(name)
    latest = state.of_visit(_Reruns).latest
    if name not in latest or latest[name][0] != changes:
        bar = st.progress(0.0)
        table = vl.run_study(
            name, quick=True, progress=lambda share: bar.progress(share, "Running…"), **changes
        )
        bar.empty()
        latest[name] = changes, table
    return latest[name][1]


def _asked(study: Study) -> dict[str, Any]:
    """Return the set-up that the link names. By default it is that of the stored run."""

    def methods(text: str) -> list[str]:
        return list(map(link.among(list(study.methods)), dict.fromkeys(text.split(","))))

    asked: dict[str, Any] = {
        "seed": link.read("Seed", "seed", SEED, link.within(int, 0, _LARGEST_SEED)),
        "methods": link.read("Methods", "methods", None, methods),
    }
    if study.size_range:
        asked["n"] = link.read("n", "n", None, link.within(int, *study.size_range))
    if study.takes_kernel:
        kernels = link.among(list(KERNELS))
        asked["kernel"] = link.read("Kernel", "kernel", judging.PUBLISHED_KERNEL, kernels)
    return asked


def verdict(study: Study, table: pd.DataFrame) -> None:
    full = table["replications"].iloc[0] == study.replications
    lead = study.finding if full else "A quick run is noisy, so its tolerances are wider."
    tell = st.warning if (table["verdict"] == judging.DIFFERS).any() else st.info
    run = f"{'The full' if full else 'This'} run has seed {table['seed'].iloc[0]}."
    tell(f"{lead}  \n{reporting.agreement(table)} {run}", icon=":material/balance:")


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
