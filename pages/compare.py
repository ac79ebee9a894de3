"""Compare methods: overlay any of them on the data, and rank them all."""

import streamlit as st

from pages.parts.compare import widgets
from pages.shared import controls, findings, frame, loading, models, state, sureness
from pages.shared.figures import probability
from variatelab.fitting.univariate.methods import METHODS

HEIGHT = 390

frame.start("Compare methods")
sample = loading.current_sample()
choices = state.of_visit(widgets.PictureChoices)
verdict = st.container()
picture, settings = st.columns([7, 3], gap="medium")

with settings:
    st.multiselect(
        "Methods to draw",
        list(METHODS),
        format_func=controls.label_of,
        wrap=True,
        **choices.methods.widget(),
    )
    controls.bandwidth_slider(sample)
    controls.kernel_choices(sample)
    controls.bounds(sample.of_column)
    controls.whole_numbers(sample)

with picture, frame.explain_errors():
    with st.container(horizontal=True, gap="xsmall"):
        view = st.segmented_control(
            "View",
            ["Density", "CDF", "Q–Q", "P–P"],
            required=True,
            label_visibility="collapsed",
            **choices.view.widget(),
        )
        st.space("stretch")
        if view != "P–P":
            controls.axes(sample, heights=view == "Density")
    fitted, reasons = models.applicable(sample, choices.methods.value)
    drawn, window = (sample.name, sample.ordered, fitted), controls.window(sample)
    if view == "CDF":
        chart = probability.cdfs(*drawn, window, HEIGHT, sample.lives)
    elif view == "Q–Q":
        chart = probability.quantiles(*drawn, window, HEIGHT, sample.lives)
    elif view == "P–P":
        chart = probability.probabilities(*drawn, HEIGHT, sample.lives)
    else:
        chart = controls.densities(sample, fitted, HEIGHT)
    frame.plot(chart, "comparison")
    for label, reason in reasons.items():
        st.caption(f"**{label}** is not drawn. {reason}")
    notes = [(model.label, " ".join(model.notes)) for model in fitted]
    st.caption("  \n".join(f"**{label}.** {note}" for label, note in notes if note))

with verdict, frame.explain_errors():
    table = models.comparison(sample)
    st.info(table.attrs["verdict"], icon=":material/balance:")
    findings.reminder(sample)

st.header("All methods, best first", anchor=False)
widgets.comparison(table, sample)
with st.container(horizontal=True, vertical_alignment="bottom", width=560):
    controls.method_picker(sample)
    frame.link(frame.GENERATE, "Generate from it")

st.header(sureness.TITLE, anchor=False)
with frame.explain_errors():
    sureness.show(sample)
