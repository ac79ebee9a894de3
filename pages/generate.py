"""Generate and export: variates, code for each tool, the model file and the report."""

import streamlit as st

from pages.parts.export import samples, saved, tabs
from pages.shared import controls, findings, frame, loading, models
from variatelab.models.kinds import AnyModel

frame.start("Generate and export")
file = saved.on_view()
sample = None if file else loading.current_sample()
settings, result = st.columns([3, 7], gap="medium")

with settings:
    if sample:
        controls.method_picker(sample)
    with frame.explain_errors():
        samples.size_and_seed(saved.model(file) if file else None)
    action = st.container(gap="xsmall")
    if sample:
        if models.has_bandwidth(sample):
            controls.bandwidth_slider(sample)
            controls.kernel_choices(sample)
        controls.bounds(sample.of_column, side_by_side=False)
        controls.whole_numbers(sample)
        if len(sample.table.measurements) > 1:
            frame.link(frame.SEVERAL, "Several columns together")

with result, frame.explain_errors():
    model: AnyModel
    if sample:
        model = models.model(sample, sample.of_column.method.value)
        controls.introduce(model, sample, brief=False)
        findings.reminder(sample)
    elif file:
        model = saved.model(file)
        saved.introduce(model)
    with action:
        samples.download(model)
        samples.form_menu(model)
    tabs.show(model, sample)
