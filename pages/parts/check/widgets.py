"""How the file was read, and a card for each finding."""

import pandas as pd
import streamlit as st

import variatelab as vl
from pages.parts.check.figures import for_finding
from pages.shared import frame, loading
from pages.shared.data import Sample
from pages.shared.findings import MARKS, cures

_ROWS, _COLUMNS = 500, 100  # of the table's head; more would be slow to send


def reading_report(table: vl.Table) -> None:
    """Show how the file was read, what was skipped, and the head of the table."""
    st.text("\n".join(note for note in table.notes if note.kind != "ambiguity"))
    if table.skipped:
        cells = [(cell.line, cell.column, cell.text) for cell in table.skipped]
        skipped = pd.DataFrame(cells, columns=["Line", "Column", "Skipped cell"])
        frame.grid(skipped, "skipped", hide_index=True, height=min(35 * len(cells) + 38, 210))
    head = table.frame.iloc[:_ROWS, :_COLUMNS]
    frame.grid(head, "head", hide_index=True, height=min(35 * len(head) + 38, 250))
    if head.shape != table.frame.shape:
        st.caption(f"The table shows at most the first {_ROWS} rows and {_COLUMNS} columns.")


def card(finding: vl.Finding, sample: Sample) -> None:
    with st.container(border=True):
        words, picture = st.columns([2, 3], gap="medium")
        words.subheader(f"{MARKS[finding.level]} {finding.title}", anchor=False)
        words.text(finding.found)  # it may quote the file
        words.markdown(f"**Why it matters.** {finding.why}")
        words.markdown(f"**What to do.** {finding.advice}")
        with words:
            cures(finding, sample)
        if finding.kind == "autocorrelation":
            with words:
                label = "Output of a simulation? Estimate its steady state"
                frame.link(frame.STEADY, label, {"source": loading.OWN})
        if chart := for_finding(finding, sample):
            with picture:
                frame.plot(chart, finding.kind)
