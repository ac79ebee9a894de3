"""The box that says what a model keeps, and offers its variates and its file."""

from collections.abc import Mapping

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.parts.export import samples, saved
from pages.shared import frame
from pages.shared.state import Choice
from variatelab.exporting.samples import sample_note


def places() -> tuple[DeltaGenerator, DeltaGenerator]:
    """Return a place for the words, and a row for the choices and the downloads."""
    box = st.container(border=True, gap="xsmall")
    words = box.container(gap="xxsmall")
    return words, box.container(horizontal=True, gap="xsmall", vertical_alignment="center")


def method_picker(methods: Mapping[str, str], choice: Choice[str]) -> str:
    return str(
        st.selectbox(
            "Method",
            list(methods),
            format_func=methods.__getitem__,
            label_visibility="collapsed",
            width=210,
            **choice.widget(),
        )
    )


def introduce(model: vl.SeriesModel | vl.ArrivalModel, of_queue: str | None) -> None:
    st.markdown(f"{model.introduction('**')} {of_queue or ''}")
    for note in model.notes:
        if note.warning:
            frame.caution(note)


def downloads(model: vl.SeriesModel | vl.ArrivalModel) -> None:
    picked = samples.choices()
    label = f"{samples.period_label(model)}, seed {picked.seed.value}, "
    with frame.menu(label + samples.form_label(single=False), key="seed menu"):
        samples.size_and_seed(model)
        samples.form(single=False)
        st.caption(sample_note(model))
    saved.menu(model)
    samples.download(model)


def other_notes(model: vl.SeriesModel | vl.ArrivalModel) -> None:
    if notes := [note for note in model.notes if not note.warning and note.kind != "poisson"]:
        st.caption(" ".join(notes))
