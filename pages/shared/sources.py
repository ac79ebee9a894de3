"""Widgets that bring data in, and that say whose data a page shows."""

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.shared import data, frame, link, reading, state
from pages.shared.data import Source
from variatelab.data.examples import EXAMPLES
from variatelab.data.reading.content import is_model_file


class _Inlets:
    def __init__(self) -> None:
        self.pasted = ""
        # Neither an uploader nor a popover can be reset, but one with a new key starts afresh.
        self.uses = 0


def picker() -> None:
    """Offer an upload, pasted text and the examples. The last one used is the source."""
    inlets, files = state.of_visit(_Inlets), data.files()
    label = "Your file: CSV, Excel, text or a saved model"
    if upload := st.file_uploader(label, key=f"upload {inlets.uses}"):
        inlets.uses += 1  # which empties it, so that what later happens there touches no data
        _release(upload.file_id)
        _take(Source(upload.name, upload.getvalue()))
    for place, file in {"own": files.own, "earlier": files.earlier}.items():
        if file is not None:
            _own_file(file, place)
    st.selectbox(
        "Example",
        list(EXAMPLES),
        index=None,
        format_func=lambda name: EXAMPLES[name].title,
        placeholder="Or try an example",
        label_visibility="collapsed",
        **state.bind("example", files.in_use.example, _take_example),
    )
    with st.container(horizontal=True, gap="xsmall"):
        paste = st.popover("Paste", width="stretch", key=f"paste {inlets.uses}")
        with paste, st.form("paste", border=False, width=340):
            label = "Numbers, or cells from a spreadsheet"
            text = st.text_area(label, inlets.pasted, key="pasted", height=180)
            submitted = st.form_submit_button("Use these data")
        reading.options()
    if submitted and text.strip():
        inlets.pasted, inlets.uses = text, inlets.uses + 1
        _take(Source("pasted text", text.strip("\r\n").encode(errors="replace")))


def menu(label: str = "Data") -> None:
    with frame.menu(label, 320, key=f"data {state.of_visit(_Inlets).uses}"):
        picker()


def say_whose(line: str, *, example: bool) -> None:
    """Say in a line what is modelled, and mark an example as one. The line may be the user's."""
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center", wrap=False):
        if example:
            st.badge("Example", color="violet")
        st.text(line, width="stretch")


def say_if_lost() -> None:
    if data.files().lost:
        st.warning(
            "**Your data are gone, and this is an example.** Data are kept only until the page is "
            "reloaded, and never travel with a link. Upload them again to go on.",
            icon=":material/warning:",
        )


def _own_file(own: Source, place: str) -> None:
    files = data.files()
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center", wrap=False):
        st.text(own.name if own is files.own else f"Earlier file: {own.name}", width="stretch")
        if files.in_use is not own:
            st.button("Use it", f"use {place}", type="tertiary", on_click=files.use, args=(own,))
        st.button("Remove", f"remove {place}", type="tertiary", on_click=_remove, args=(own,))


def _release(file_id: str) -> None:
    """Drop Streamlit's copy of an upload. It would keep that of an emptied uploader to the end."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def _take(source: Source) -> None:
    if is_model_file(source.content):
        data.files().saved_model = source
        st.switch_page(frame.GENERATE, query_params=link.marked({link.SAVED_MODEL: "1"}))
    data.files().use(source)
    st.rerun()


def _take_example(name: str | None) -> None:
    files = data.files()
    if name is not None:
        files.use(Source.of_example(name))
    elif files.own is not None:
        files.use(files.own)


def _remove(source: Source) -> None:
    state.of_visit(_Inlets).pasted = ""
    data.files().remove(source)
