"""A download that works on the first click, however busy the server is.

Streamlit can build a file on the click, but then keeps it only until other visitors' pages have
run twice. So we always hand it finished bytes, which it keeps for as long as they are on the page.
"""

from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from pages.shared import state

# The button may still be on its way to the page when this runs.
_CLICK = """export default function ({ data }) {
  const timer = setInterval(() => {
    const button = document.querySelector(`.st-key-${data.place} .stDownloadButton button`);
    if (button) {
      clearInterval(timer);
      button.click();
    }
  }, 50);
  return () => clearInterval(timer);
}"""


def offer(
    label: str,
    build: Callable[[], bytes],
    *,
    identity: Hashable,
    key: str,
    slow: bool = False,
    file_name: str,
    mime: str,
    **look: Any,
) -> None:
    """Offer the file that `build` gives, and that `identity` tells from any other.

    A `slow` file is built only once it is asked for, and its download then starts by itself.
    """
    slot = "large download" if slow else key  # a visitor holds one large file at most
    waiting = slow and not state.remembers(slot, identity)
    place = key.replace(" ", "-")
    with st.container(key=f"{place}-place", width="content", gap=None):
        button = st.empty()
        if waiting and not button.button(label, key=f"build {key}", **look):
            return
        with st.spinner("Writing the file…"):
            content = state.remember(slot, identity, build)
        button.download_button(label, content, file_name, mime, key, on_click="ignore", **look)
        if waiting:
            clicker = st.components.v2.component("clicker", js=_CLICK)
            clicker(data={"place": f"{place}-place"}, height=0)
