"""The report on the visitor's data and choice."""

import streamlit as st

import variatelab as vl
from pages.parts.export import samples
from pages.shared import models
from pages.shared.data import Sample
from variatelab.exporting.report.document import PRIVACY, report
from variatelab.exporting.report.recipe import Source


def show(model: vl.Model, sample: Sample) -> None:
    reason = st.text_input(
        "Why you chose it, in your own words (optional)",
        placeholder="The report adds how it compares with the other methods",
        **sample.of_rows.reason.widget(),
    )
    file = sample.source
    name = f"{file.example}.csv" if file.example else file.name
    document = report(
        Source(name, file.digest, file.choices.keywords, file.example),
        sample,
        models.described(sample, model.method),
        models.comparison(sample),
        samples.chosen(model),
        reason,
    ).encode(errors="replace")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Download the report",
            document,
            file_name=f"report-{samples.stem(model)}.html",
            mime="text/html",
            on_click="ignore",
            icon=":material/description:",
        )
        st.caption(f"One HTML file, made to print. {PRIVACY}")
    st.iframe(document.decode(), height=620, alt="The report")
