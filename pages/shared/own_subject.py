"""A form for values that the picker does not offer."""

import streamlit as st

import variatelab as vl
from pages.shared import data, frame
from variatelab.base.errors import Refusal
from variatelab.data.selection import Selection

_WAYS = ("A column", "End minus start", "The time between rows", "The time between two events")
_COLUMN, _ELAPSED, _GAPS, _EVENTS = _WAYS


def form(table: vl.Table, current: Selection) -> None:
    choices, names = data.source().choices, table.log.names
    numbers = [name for name in names if table.log.is_number(name)]
    with st.container(border=True, gap="xsmall"):
        way = st.selectbox("Take", _WAYS, key="own way")
        needed, optional = _fields(way, table, current)
        if way != _GAPS:
            optional["censored"] = st.multiselect(
                "Unfinished where",
                data.ready_conditions(),
                accept_new_options=True,
                select_all=False,
                placeholder="All are finished",
                key="own censored",
            )
        if way == _COLUMN:
            optional["counts"] = _column("Frequencies in", names, "counts", "One value a row")
            if optional["counts"]:
                optional["up_to"] = _column("Classes end in", numbers, "up to", "The same column")
        with st.container(horizontal=True, gap="xsmall"):
            is_used = st.button("Use these", type="primary", disabled=None in needed.values())
            st.button("Cancel", on_click=choices.composing.set, args=(False,))
        if is_used:
            try:
                subject = Selection().replace(**needed, **optional)
                vl.Input(**subject.settings()).take(table)
            except Refusal as error:
                frame.caution(str(error))
                return
            choices.subject.set(subject)
            choices.composing.set(False)
            st.rerun()


def _fields(
    way: str, table: vl.Table, current: Selection
) -> tuple[dict[str, object], dict[str, object]]:
    """Draw the fields of one way. Return the settings that must be given, and the others."""
    names, numbers = table.log.names, table.measurements
    if way == _COLUMN:
        index = names.index(current.column) if current.column in names else None
        return {"column": st.selectbox("Values in", names, index, key="own column")}, {}
    if way == _ELAPSED:
        return {
            "start": _column("Start", numbers, "start"),
            "end": _column("End", numbers, "end"),
        }, {}
    time = _column("Times in", numbers, "time")
    if way == _GAPS:
        case = _column("Only the first row of each", names, "case", "Every row")
        is_number = time is not None and not table.is_timestamp(time)
        return {"column": time}, {"case": case, "differences": is_number}
    needed: dict[str, object] = {"column": time, "case": _column("Cases in", names, "case")}
    for side in ("start", "end"):
        needed[side] = st.selectbox(
            f"{side.capitalize()} event",
            data.ready_conditions(),
            index=None,
            accept_new_options=True,
            key=f"own {side} event",
        )
    return needed, {}


def _column(label: str, names: list[str], key: str, empty: str = "Choose a column") -> str | None:
    return st.selectbox(label, names, index=None, placeholder=empty, key=f"own {key}")
