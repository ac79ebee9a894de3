"""Check the data: how the file was read, and what in it could spoil a simulation."""

import streamlit as st

from pages.parts.check import figures, widgets
from pages.shared import data, findings, frame, loading, reading, state
from variatelab.analysis.findings.diagnosis import has_order, independence_verdict
from variatelab.analysis.findings.order import FEWEST, examine_order
from variatelab.base.wording import count

frame.start("Check the data")
heading = st.container()

# Drawn first, so that it can help when the column cannot be used.
reading.overrides()
with frame.explain_errors():
    table = data.source().table()
reading.ambiguities(table.ambiguities)
skipped = f": {count(len(table.skipped), 'cell')} skipped" if table.skipped else ""
with st.expander(f"How the file was read{skipped}", icon=":material/table:"):
    widgets.reading_report(table)
    reading.options()

with heading:
    sample = loading.current_sample()
    with st.container(horizontal=True, gap="medium"):
        for label, figure in sample.summary.items():
            st.markdown(f":gray[:small[{label}]]  \n**{figure}**")
    loading.account(sample)

calm = independence_verdict(sample.findings, sample.values.size)
if calm and sample.values.size >= FEWEST:
    st.success(calm, icon=":material/check_circle:")
elif calm:
    st.info(calm, icon=":material/info:")

if sample.dropped:
    findings.outlier_switch(sample, sample.dropped)
for finding in sample.findings:
    widgets.card(finding, sample)

if sample.values.size >= FEWEST and has_order(sample.findings):
    st.header("The order of the values", anchor=False)
    tests = state.remember("order", sample.key, lambda: examine_order(sample.values))
    if not any(finding.kind in ("sorted", "trend") for finding in sample.findings):  # drawn above
        frame.plot(figures.run_chart(sample.name, sample.values, sample.ordered), "run-chart")
    left, right = st.columns(2, gap="medium")
    with left:
        frame.plot(figures.lag_plot(sample.name, sample.values, sample.ordered), "lag-plot")
    with right:
        frame.plot(figures.correlogram(tests.correlations, sample.values.size), "correlations")
    frame.grid(tests.readable(), "order", hide_index=True)
    st.caption(
        "Each test has a stricter level than the usual 0.05, so that together they raise a "
        "false alarm for about one independent sample in twenty."
    )
