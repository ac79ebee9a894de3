"""Saving a model file, and working from one that was uploaded."""

from functools import partial

import streamlit as st

import variatelab as vl
from pages.parts.export import downloads, samples
from pages.shared import copying, data, frame, link, state
from variatelab.base.wording import moments_in_words, quoted_names
from variatelab.exporting.report.recipe import loading
from variatelab.models.kinds import AnyModel
from variatelab.models.storage.model_file import privacy_note, to_bytes


def offer(model: AnyModel) -> None:
    st.markdown(
        "A model file keeps this very model. Upload it on Home, or open it in Python or with "
        "the `variatelab` command. The same seed gives the same values."
    )
    downloads.offer(
        "Download the model file",
        partial(to_bytes, model),
        identity=model,
        file_name=samples.file_name(model),
        key=f"model file {model.method}",
        mime="application/json",
        icon=":material/save:",
    )
    mark = frame.WARNING if model.contains_observations else ":material/info:"
    st.markdown(f"{mark} {privacy_note(model)}")
    lines = loading(samples.file_name(model), samples.chosen(model))
    copying.code(lines, f"loading {model.method}", "python")


def menu(model: AnyModel) -> None:
    """Offer the file from a button. It is written only while that is open."""
    popover = st.popover("Save model", key=f"save {model.method}", on_change="rerun")
    if popover.open:
        with popover, st.container(width=340):
            offer(model)


def on_view() -> data.Source | None:
    """Say which model file is open, if any. Return it, if the address asks for it."""
    file, wanted = data.files().saved_model, link.has(link.SAVED_MODEL)
    if file is None:
        if wanted:
            st.warning(
                "**The saved model is gone.** A file is kept only until the page is reloaded. "
                "Upload it again on Home. Below is a model of other data.",
                icon=":material/warning:",
            )
        return None
    with st.container(horizontal=True, vertical_alignment="center"):
        if wanted:
            st.badge("Saved model", color="violet")
            st.text(f"The model saved in {file.name}")
            label, setting = "Back to the data", None
        else:
            st.text(f"The model file {file.name} is still open.")
            label, setting = "Show it instead", True
        st.button(label, on_click=link.put, args=(link.SAVED_MODEL, setting))
    return file if wanted else None


def model(file: data.Source) -> AnyModel:
    def load() -> AnyModel:
        opened: AnyModel = vl.load(file.content)
        return opened

    return state.remember("saved", file.digest, load)


def introduce(model: AnyModel) -> None:
    """Say what the model is. Its words come from the file, so they stay text."""
    if isinstance(model, vl.Model):
        about = moments_in_words(model.mean(), model.std())
    elif isinstance(model, vl.SeriesModel):
        about = f"Each value: {model.marginal.introduction()}"
    elif isinstance(model, vl.ArrivalModel | vl.InputSet):
        about = ""
    else:
        about = (
            f"Its columns are {quoted_names(list(map(str, model.columns or ())), 10) or 'unnamed'}."
        )
    st.text(" ".join(filter(None, [model.introduction(), about, *model.notes])))
