"""The report on the visitor's data and choice."""

import streamlit as st

import variatelab as vl
from pages.shared import data, models, state
from pages.shared.data import Sample
from pages.shared.exports import samples
from variatelab.exporting.report.document import PRIVACY, Analysis, report
from variatelab.exporting.report.recipe import Recipe


def show(model: vl.Model, sample: Sample) -> None:
    reason = st.text_input(
        "Why you chose it, in your own words (optional)",
        key="reason",
        placeholder="The report adds how it compares with the other methods",
    )
    analysis = Analysis(
        recipe(sample, model.method),
        sample.table.notes,
        sample.values,
        sample.findings,
        models.comparison(sample),
        model,
        samples.chosen(model),
        reason,
    )
    document = report(analysis).encode(errors="replace")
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


def recipe(sample: Sample, method: str) -> Recipe:
    source = data.source()
    return Recipe(
        f"{source.example}.csv" if source.example else source.name,
        source.digest,
        state.get("column"),
        {option: state.get(option) for option in state.READING},
        {"where": data.narrowing(), "unit": None if sample.arrivals is None else state.get("unit")},
        models.fit_keywords(sample, method),
        (sample.ordered[0], sample.ordered[-1]) if sample.dropped else None,
        source.example,
    )
