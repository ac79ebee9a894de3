"""The report on the visitor's model."""

from collections.abc import Callable

import streamlit as st

import variatelab as vl
from pages.parts.export import samples
from pages.shared import models, state
from pages.shared.data import Sample
from pages.shared.state import Choice
from variatelab.exporting.report import alone, document
from variatelab.exporting.report.sections import Report
from variatelab.models.kinds import AnyModel

Writer = Callable[[str], Report]  # it takes the analyst's reason


def of_one_variable(model: vl.Model, sample: Sample) -> None:
    def write(reason: str) -> Report:
        chosen, ranked = models.described(sample, model.method), models.comparison(sample)
        file, drawing = sample.source.described(), samples.chosen(model)
        return document.report(file, sample, chosen, ranked, drawing, reason)

    show(model, write, sample.of_rows.reason)


def without_data(model: AnyModel) -> None:
    show(model, lambda why: alone.report(samples.chosen(model), samples.file_name(model), why))


def show(model: AnyModel, write: Writer, reason: Choice[str] | None = None) -> None:
    reason = reason or state.remember("report reason", model, lambda: Choice("own reason", ""))
    report = write(
        st.text_input("Why you chose it, in your own words (optional)", **reason.widget())
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Download the report",
            report.encode(),
            file_name=f"report-{samples.stem(model)}.html",
            mime="text/html",
            on_click="ignore",
            icon=":material/description:",
        )
        st.caption(f"One HTML file, made to print. {report.privacy}")
    st.iframe(str(report), height=620, alt="The report")
