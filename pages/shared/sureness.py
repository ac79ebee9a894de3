"""How far the chosen model's figures could be off, with this many observations."""

import streamlit as st

from pages.shared import frame, models, state
from pages.shared.data import Sample
from variatelab.analysis.uncertainty import ranges
from variatelab.base.wording import count

TITLE = "How sure the model is"


def show(sample: Sample, key: str = "ranges") -> None:
    model = models.model(sample, sample.of_column.method.value)
    if (table := state.remember("ranges", model, lambda: ranges.ranges(model))) is None:
        st.caption("Shares do not say how many were counted, so no range can be given.")
        return
    frame.grid(ranges.readable(table), key, hide_index=True, height="content")
    st.caption(f"There are {count(sample.size, 'observation')} now. {ranges.EXPLANATION}")


@st.dialog(TITLE, width="medium")
def pop_up(sample: Sample) -> None:
    with frame.explain_errors():
        show(sample, "ranges in a dialog")
