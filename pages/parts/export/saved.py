"""Saving a model file, and working from one that was uploaded."""

from functools import partial

import streamlit as st

import variatelab as vl
from pages.shared import copying, data, state
from pages.shared.exports import samples
from variatelab.exporting.report.recipe import imports, sampling_lines
from variatelab.joint.selection.methods import introduced
from variatelab.storage.model_file import privacy_note, to_bytes
from variatelab.wording import moments_in_words, quoted_names


def offer(model: vl.Model | vl.JointModel) -> None:
    st.markdown(
        "A model file keeps this very generator. Upload it on Home, or open it in Python or with "
        "the `variatelab` command. The same seed gives the same values."
    )
    st.download_button(
        "Download the model file",
        partial(to_bytes, model),
        file_name=samples.file_name(model),
        key=f"model file {model.method}",
        mime="application/json",
        on_click="ignore",
        icon=":material/save:",
    )
    mark = ":orange[:material/warning:]" if model.contains_observations else ":material/info:"
    st.markdown(f"{mark} {privacy_note(model)}")
    copying.code(
        imports(samples.chosen(model))
        + f'\nmodel = vl.load("{samples.file_name(model)}")\n'
        + "\n".join(sampling_lines(samples.chosen(model))),
        f"loading {model.method}",
        "python",
    )


def is_open() -> bool:
    return state.get("saved") is not None


def heading() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(f"The model saved in {state.get('saved').name}")
        st.button(
            "Back to the data", icon=":material/undo:", on_click=state.put, args=("saved", None)
        )


def model() -> vl.Model | vl.JointModel:
    source: data.Source = state.get("saved")
    opened: vl.Model | vl.JointModel = state.remember(
        "saved", source.digest, lambda: vl.load(source.content)
    )
    return opened


def introduce(model: vl.Model | vl.JointModel) -> None:
    """Say what the model is. Its words come from the file, so they stay text."""
    if isinstance(model, vl.Model):
        about = moments_in_words(model.mean(), model.std())
    else:
        about = (
            f"Its columns are {quoted_names(list(map(str, model.columns or ())), 10) or 'unnamed'}."
        )
    st.text(" ".join([introduced(model), about, *model.notes]))
