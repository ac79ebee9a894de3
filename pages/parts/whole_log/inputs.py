"""A row for each input, with its picture and its warnings."""

from collections.abc import Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.whole_log import editing, figures
from pages.parts.whole_log.subject import Fitted, Log
from pages.shared import frame, state
from pages.shared.figures.style import Chart
from variatelab.analysis import overview
from variatelab.analysis.plot_data import parts
from variatelab.base.errors import Refusal
from variatelab.base.notes import Note
from variatelab.fitting.inputs.fit import build_inputs
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.inputs.rows import Rows
from variatelab.models.parts import Part


def show(log: Log, roles: Roles) -> Fitted:
    def fit() -> Fitted:
        with frame.progress("Fitting the inputs") as done:
            rows = Rows.of(log.table, roles)
            return Fitted(rows, build_inputs(rows, done))

    try:
        fitted = state.remember("inputs", (log.source.table_key, roles), fit)
    except Refusal as error:
        _ways_out(log, roles, str(error))
        st.stop()
    rows, inputs, clock = fitted.rows, fitted.inputs, fitted.inputs.arrivals.clock
    with st.container(gap="xsmall"):
        _row(
            overview.of_arrivals(inputs),
            figures.arrivals(parts.of_arrivals(inputs, rows), clock),
            "rate",
        )
        if inputs.by:
            chart = figures.classes(*parts.of_classes(inputs), inputs.classes, clock)
            _row(overview.of_the_classes(inputs), chart, "mix")
        for place, part in enumerate(inputs._parts):
            about, bars = state.remember(f"part {place}", fitted, partial(_value, fitted, part))
            with _row(about, figures.value(bars), f"value-{place}"):
                editing.button(log, roles, place)
                if any(note.kind == "outliers" for note in about.notes):
                    editing.outliers_button(log, roles, place)
        editing.button(log, roles, None)
        if words := overview.of_dependence(inputs):
            st.text(words)
        _notes(overview.other_notes(inputs))
    return fitted


def _value(fitted: Fitted, part: Part) -> tuple[overview.Overview, parts.Bars]:
    return overview.of_value(fitted.inputs, part, fitted.rows), parts.of_value(part, fitted.rows)


def _row(about: overview.Overview, chart: Chart, key: str) -> DeltaGenerator:
    """Return the place beside the title."""
    with st.container(border=True, gap="xxsmall"):
        words, picture = st.columns([3, 2], gap="xsmall", vertical_alignment="center")
        with words.container(gap=None):
            title = st.container(horizontal=True, gap="small", vertical_alignment="center")
            title.container(key=f"strong-{key}", width="content").text(about.title)
            st.container(key=f"small-{key}").text(about.text)
        with picture:
            frame.plot(chart, key, buttons=False)
        with st.container(key=f"small-notes-{key}", gap="xxsmall") if about.notes else st.empty():
            _notes(about.notes)
    return title


def _notes(notes: Sequence[Note]) -> None:
    for note in notes:
        if note.warning:
            frame.caution(note)
        else:
            st.text(note)


def _ways_out(log: Log, roles: Roles, problem: str) -> None:
    with frame.problem(problem):
        for place, (name, _) in enumerate(roles.values):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(name)
                editing.button(log, roles, place)
        frame.link(frame.HOME, "Model its columns on Home")
