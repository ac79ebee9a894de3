"""Home: bring data in, see how it would be modelled, and download variates."""

import streamlit as st

from pages.shared import controls, data, findings, frame, loading, models, state
from pages.shared.figures.densities import overlay
from variatelab.datasets import EXAMPLES
from variatelab.selection.fitting import whole_number_notes

frame.start("Variate Lab")
st.markdown("Turn observed data into random variates for your simulation.")
inputs, answer = st.columns([3, 8], gap="medium")

with inputs:
    loading.source_picker()
    choices = st.container()
    if state.get("example") is not None:
        st.caption(EXAMPLES[state.get("example")].about)

with answer, frame.explain_errors():
    table = data.table()
    loading.ambiguities(table)
    with choices:
        loading.column_picker(table)
    sample = data.sample(table)
    models.suggest_limits(sample)
    with choices:
        controls.bandwidth_slider(sample)
        controls.whole_numbers()
        if models.has_own_bounds(sample):
            controls.bounds()

    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(loading.describe(sample), width="stretch")
        controls.axes(sample)
    fitted, reasons = models.applicable(sample, ["elk", "kde", state.get("method")])
    chart = overlay(
        sample.name,
        sample.ordered,
        fitted,
        controls.window(sample),
        integer=state.get("integer"),
        log_height=controls.LOG_HEIGHT in state.get("axes"),
        height=300 if table.ambiguities else 360,
    )
    frame.plot(chart, "densities")
    with choices:
        loading.reading_notes(table)

    with st.container(border=True, gap="xsmall"):
        sentence = st.container(gap="xsmall")
        actions = st.container(horizontal=True, vertical_alignment="center")
        with actions:
            controls.generator(labelled=False)
        model = models.model(sample, state.get("method"))
        sentence.markdown(f"**{controls.label_of(model.method)}:** {model.description}")
        if notes := whole_number_notes(sample.ordered, model.integer):
            sentence.caption(" ".join(notes))
        with actions:
            controls.download(model, sample.name)
            frame.link(frame.GENERATE, f"Seed {state.get('seed')}")

    line, more = st.columns([4, 1], gap="xsmall")
    unread = sum(cell.column == state.get("column") for cell in table.skipped)
    line.markdown(findings.headline(sample, unread))
    with more:
        frame.link(frame.CHECK, "Check the data")
