"""Home: bring data in, see how it would be modelled, and download variates."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.export import samples
from pages.parts.home import split
from pages.shared import controls, data, findings, frame, loading, models, reading, sources, state
from variatelab.data.examples import EXAMPLES
from variatelab.fitting.inputs.layout import is_log
from variatelab.laws.univariate.kernels import KERNELS

MANY = 300_000  # values, above which the picture does not wait for the generator


@st.fragment
def densities(sample: data.Sample, offered: object, slider: DeltaGenerator, height: int) -> None:
    """Draw the picture with its controls, which then redraw nothing else.

    `offered` is the input that the rest of the page describes and downloads.
    """
    method = sample.of_column.method.value
    if models.described(sample, method) != offered:
        st.rerun()
    with slider:
        controls.bandwidth_slider(sample)
        if models.has_bandwidth(sample):
            kernel = KERNELS[sample.of_column.kernel.value].label
            with frame.menu(f"Kernel: {kernel}", 400, width="stretch", key="kernel menu"):
                controls.kernel_choices(sample)
        elif models.bandwidth(sample) != "silverman":
            st.caption(
                "This shapes the kernel methods only. To download one, pick it as the method."
            )
    with st.container(horizontal=True, vertical_alignment="center"):
        loading.describe(sample)
        controls.axes(sample)

    def draw(methods: list[str], key: str) -> None:
        chart = controls.densities(sample, models.applicable(sample, methods)[0], height)
        with place.container():
            frame.plot(chart, key)

    with frame.explain_errors():
        place = st.empty()
        if sample.values.size > MANY and not models.is_fitted(sample, method):
            draw(["elk", "kde"], "first-densities")
        draw(["elk", "kde", method], "densities")


def headline(sample: data.Sample) -> None:
    line, more = st.columns([4, 1], gap="xsmall")
    columns = [] if sample.has_classes else sample.input.columns(sample.table)  # "12+" is used
    with line.container(gap="xsmall"):
        findings.headline(sample, sum(cell.column in columns for cell in sample.table.skipped))
    with more:
        frame.link(frame.CHECK, "Check the data")


frame.start("Variate Lab")
st.markdown("Turn observed data into random variates for your simulation.")
sources.say_if_lost()
inputs, answer = st.columns([3, 8], gap="medium")

with inputs:
    sources.picker()
    choices = st.container()
    if example := data.source().example:
        st.caption(EXAMPLES[example].about)

with answer, frame.explain_errors():
    reading.overrides()
    table = data.source().table()
    with choices:
        if state.remember("is a log", data.source().table_key, lambda: is_log(table)):
            frame.link(frame.WHOLE_LOG, "All the inputs of this log")
        loading.subject_picker(table)
    doubts = reading.doubts_of_subject(table)
    reading.ambiguities(doubts)
    sample = data.sample()
    method = sample.of_column.method.value
    with choices:
        loading.breaks_switch(sample)
        split_by = split.picker(sample)
        slider = st.container()
        controls.whole_numbers(sample)
        if models.has_own_bounds(sample):
            controls.bounds(sample.of_column, side_by_side=False)
    # It stays in view if the model cannot be fitted, as its offers may be the way out.
    if urgent := findings.is_urgent(sample):
        headline(sample)
    if split_by is None:
        densities(
            sample, models.described(sample, method), slider, 290 if doubts or urgent else 360
        )
    else:
        loading.describe(sample)
        split.show(sample, split_by)
    with choices:
        reading.notes(table)
        if len(table.measurements) > 1 and sample.input.counts is None:
            frame.link(frame.SEVERAL, "Several columns together")

    with st.container(border=True, gap="xsmall"):
        sentence = st.container(gap="xsmall")
        actions = st.container(horizontal=True, vertical_alignment="center")
        with actions:
            controls.method_picker(sample, labelled=False)
        model = models.model(sample, method)
        with sentence:
            controls.introduce(model, sample, brief=True)
            findings.ways_past_the_ends(sample, model)
        with actions:
            samples.download(model)
            seed = samples.choices().seed.value
            frame.link(frame.GENERATE, f"Seed {seed}, {samples.form_label(single=True)}")

    loading.amendments(sample)
    if not urgent:
        headline(sample)
    loading.account(sample)
