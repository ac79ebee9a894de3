"""The table that sets every method's download beside the data."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from pages.parts.export import samples
from pages.parts.several import data
from pages.parts.several.data import Chosen
from pages.shared import frame, state
from variatelab.base.errors import Refusal
from variatelab.base.wording import count
from variatelab.fitting.comparing.joint import (
    MEANINGS,
    HeldOut,
    Yardstick,
    held_out,
    ranking,
    verdict,
)
from variatelab.fitting.joint.methods import JOINT_METHODS

_SHORT_LABELS = {"kdevc": "KDEVC"}  # or the table would not fit a laptop


def show(found: Chosen) -> None:
    edits = data.shaping(found)
    posed = data.problem(found, edits)
    yardstick = state.remember("yardstick", posed, lambda: Yardstick(posed))
    columns = {"Data": state.remember("measures", posed, lambda: yardstick.read(posed.rows.coded))}
    scores: dict[str, HeldOut | None] = {}
    reasons, disorderly, bar = [], [], st.empty()

    def measure(method: str) -> None:
        made, label = data.result(found, method, edits), JOINT_METHODS[method].label

        def hold_out() -> HeldOut | None:
            bar.progress(len(scores) / len(found.methods), f"Scoring: {label}")
            return held_out(
                method, replace(posed, smooth=False), **data.options(found, method, edits)
            )

        scores[method] = held = state.remember(f"held out {method}", made, hold_out)
        columns[_SHORT_LABELS.get(method, label)] = state.remember(
            f"measures {method}",
            samples.chosen(made.model),
            lambda: yardstick.read(data.downloaded(made.model), held),
        )
        if yardstick.disorderly(made.trial).any():
            disorderly.append(method)

    for method in found.methods:
        try:
            measure(method)
        except Refusal as error:
            reasons.append(f"{JOINT_METHODS[method].label} cannot apply. {error}")
    with bar.container():
        st.info(verdict(scores, disorderly), icon=":material/balance:")
        best = next(iter(ranking(scores, disorderly)), found.method)
        if best != found.method:
            label = f"Switch to {JOINT_METHODS[best].label}"
            st.button(label, on_click=found.choices.method.set, args=(best,))

    # By position, since two rows may have one label.
    cells = {label: column.to_numpy() for label, column in columns.items()}
    table = pd.DataFrame(cells, columns["Data"].index)
    looks = {label: st.column_config.TextColumn(alignment="right") for label in cells}
    height = "content" if len(table) < 20 else 560
    frame.grid(table, "joint comparison", column_config=looks, height=height)
    st.caption(f"From the third row on, each method is measured on {_measured()}.")
    for reason in reasons:
        st.text(reason)
    with st.expander("What the rows mean"):
        st.markdown("\n".join(f"- **{row}.** {meaning}" for row, meaning in MEANINGS.items()))


def _measured() -> str:
    size = samples.choices().size.value
    points = count(size, "point") if size <= data.MOST_MEASURED else f"first {data.MOST_MEASURED:,}"
    if samples.choices().replications.value > 1:
        return f"the {points} of its download's first replication"
    return f"the {points} of its download"
