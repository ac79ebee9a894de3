"""Split by: the classes of another column overlaid, and whether to model them apart."""

import streamlit as st

from pages.shared import controls, frame, state
from pages.shared.data import Sample
from pages.shared.figures.probability import class_cdfs
from variatelab.analysis.splitting import condition_for, split_by
from variatelab.base.errors import Refusal
from variatelab.data.conditions import class_columns
from variatelab.fitting.split.classes import Split

_HEIGHT = 290


def picker(sample: Sample) -> str | None:
    """Offer the columns that hold classes, and return the chosen one."""
    table, choice = sample.table, sample.of_rows.split_by
    if sample.input.takes_gaps(table) or sample.input.differences or sample.input.per_day:
        return None
    found = state.remember("class columns", sample.source.table_key, lambda: class_columns(table))
    names = [name for name in found if name not in sample.input.columns(table)]
    if not names:
        return None
    shown = state.bind(choice.key, choice.value if choice.value in names else None, choice.set)
    return st.selectbox("Split by", names, index=None, placeholder="Nothing", **shown)


def show(sample: Sample, column: str) -> None:
    try:
        split = state.remember("split", (sample.key, column), lambda: split_by(sample, column))
    except Refusal as error:
        frame.caution(str(error))
        return
    frame.plot(class_cdfs(sample.name, split, controls.window(sample), _HEIGHT), "classes")
    with st.container(border=True, gap="xsmall"):
        mark = frame.WARNING if split.apart else ":green[:material/check_circle:]"
        st.markdown(f"{mark} **{split.headline}**")
        st.text(split.reason)  # it names the classes
        frame.grid(split.table(), "classes table", hide_index=True)
        if split.footnote:
            st.caption(split.footnote)
        _class_picker(sample, column, split)


def _class_picker(sample: Sample, column: str, split: Split) -> None:
    conditions = sample.source.conditions
    values = {each.name: each.value for each in split.classes}

    def keep(name: str | None) -> None:
        if name is not None:
            others = {condition_for(column, value) for value in values.values()}
            kept = [text for text in conditions.value if text not in others]
            conditions.set([*kept, condition_for(column, values[name])])

    st.selectbox(
        "Model one class",
        list(values),
        index=None,
        placeholder="The model below is of all together",
        width=360,
        **state.bind("one class", None, keep),
    )
