"""The one download, and the other ways to take a set of inputs away."""

import streamlit as st

import variatelab as vl
from pages.parts.export import downloads, samples, tabs
from pages.parts.whole_log.subject import Fitted, Log
from variatelab.exporting.inputs.bundle import bundle, contents
from variatelab.exporting.report.inputs import inputs_report
from variatelab.exporting.report.sections import Report


def download(log: Log, fitted: Fitted, check: vl.Replay | str) -> None:
    file, seed = log.source, samples.choices().seed.value
    with st.container(border=True, gap="xsmall"):
        downloads.offer(
            "Download the inputs",
            lambda: bundle(file.described(), fitted.rows, fitted.inputs, check, seed),
            identity=(fitted, check, seed),
            key="download inputs",
            slow=True,
            file_name="inputs.zip",
            mime="application/zip",
            type="primary",
            icon=":material/download:",
        )
        st.caption(f"{contents(fitted.inputs, check)} The seed is {seed}.")


def other_exports(log: Log, fitted: Fitted, check: vl.Replay | str) -> None:
    label = "Another seed or period, code, or a workbook for your simulator"
    expander = st.expander(label, key="log exports", icon=":material/code:", on_change="rerun")

    def write(reason: str) -> Report:
        seed = samples.choices().seed.value
        return inputs_report(
            log.source.described(), fitted.rows, fitted.inputs, check, seed, reason
        )

    if expander.open:
        with expander:
            words = "A synthetic log has a row for each arrival, and any simulator can read one."
            tabs.without_data(fitted.inputs, [words, fitted.inputs.description], write)
