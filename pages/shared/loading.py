"""Widgets that pick a column and its rows, and the line that says which were picked."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.shared import data, frame, reading, sources, state
from variatelab.base.wording import count
from variatelab.data.reading.options import SECONDS_IN

OWN = "mine"  # in a link, the choice of the visitor's own column
_MOST_GROUPS = 1000  # values offered for a filter; a longer list is slow in the browser


def column_picker(table: vl.Table) -> None:
    reading.sheet_picker(table)
    name, column = data.column_name(), data.source().choices.column
    st.selectbox("Column", table.measurements, **state.bind(column.key, name, column.set))
    if table.is_timestamp(name):
        unit_picker()
    if len(table.frame.columns) > 1:
        row_picker(table)


def unit_picker() -> None:
    unit = data.source().choices.unit
    st.selectbox("Model the time between timestamps, in", list(SECONDS_IN), **unit.widget())


def row_picker(table: vl.Table) -> None:
    source = data.source()
    choices, columns = source.choices, list(table.frame.columns)
    by = choices.narrow_by.value if choices.narrow_by.value in columns else None
    label = "Some rows only" if data.where(source) else "All rows"
    with st.popover(label, width="stretch", key="rows"):
        st.selectbox(
            "Keep the rows where",
            columns,
            index=None,
            placeholder="Choose a column",
            **state.bind(choices.narrow_by.key, by, choices.narrow),
        )
        if by is None:
            return
        groups = state.remember(
            "groups", (source.table_key, by), lambda: table.groups(by)[:_MOST_GROUPS]
        )
        # A value that another reading took away stays in view, so that it can be removed.
        offered = list(dict.fromkeys([*groups, *choices.narrow_to.value]))
        st.multiselect("is one of", offered, placeholder="Any value", **choices.narrow_to.widget())
        if len(groups) == _MOST_GROUPS:
            st.caption(f"The {_MOST_GROUPS:,} commonest values are offered.")


def current_sample(place: DeltaGenerator | None = None) -> data.Sample:
    """Say which data are in use, and offer the column in `place` or else in the sidebar."""
    sources.say_if_lost()
    with frame.explain_errors():
        table = data.source().table()
        if place is None:
            place = st.sidebar
            place.divider()
        with place:
            column_picker(table)
        sample = data.sample()
    describe(sample)
    return sample


def own_sample() -> data.Sample:
    """For a lesson: return the visitor's column, with the picker in the sidebar."""
    sample = current_sample()
    st.caption("Upload other data on Home. A link does not carry them.")
    return sample


def describe(sample: data.Sample) -> None:
    line = f"{count(sample.values.size, 'value')} of “{sample.name}” from {origin(sample.source)}"
    if sample.dropped:
        line += f", less {count(sample.dropped, 'outlier')}"
    sources.say_whose(line, example=sample.source.example is not None)


def origin(source: data.Source) -> str:
    """Name a source, with any filter on its rows."""
    conditions = (data.where(source) or {}).items()
    return "".join([source.name, *(f", where {by} is {' or '.join(to)}" for by, to in conditions)])
