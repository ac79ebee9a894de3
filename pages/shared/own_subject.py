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
        way = st.selectbox("Take", _WAYS, _WAYS.index(_way_of(current, table)), key="own way")
        needed, optional = _fields(way, table, current)
        if way != _GAPS:
            optional["censored"] = st.multiselect(
                "Unfinished where",
                list(dict.fromkeys([*data.ready_conditions(), *current.censored])),
                current.censored,
                accept_new_options=True,
                select_all=False,
                placeholder="All are finished",
                key="own censored",
            )
        if way == _COLUMN:
            optional["counts"] = _column(
                "Frequencies in", names, "counts", current.counts, "One value a row"
            )
            if optional["counts"]:
                optional["up_to"] = _column(
                    "Classes end in", numbers, "up to", current.up_to, "The same column"
                )
        if None in needed.values():
            st.caption("Fill in the empty boxes above to go on.")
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


def _way_of(current: Selection, table: vl.Table) -> str:
    if current.start is not None:
        return _EVENTS if current.case else _ELAPSED
    return _GAPS if current.differences or current.takes_gaps(table) else _COLUMN


def _fields(
    way: str, table: vl.Table, current: Selection
) -> tuple[dict[str, object], dict[str, object]]:
    """Draw the fields of one way. Return the settings that must be given, and the others."""
    names, numbers = table.log.names, table.measurements
    if way == _COLUMN:
        return {"column": _column("Values in", names, "column", current.column)}, {}
    if way == _ELAPSED:
        return {
            "start": _column("Start", numbers, "start", current.start),
            "end": _column("End", numbers, "end", current.end),
        }, {}
    time = _column("Times in", numbers, "time", current.column)
    if way == _GAPS:
        case = _column("Only the first row of each", names, "case", current.case, "Every row")
        is_number = time is not None and not table.is_timestamp(time)
        return {"column": time}, {"case": case, "differences": is_number}
    needed: dict[str, object] = {
        "column": time,
        "case": _column("Cases in", names, "case", current.case),
    }
    for side in ("start", "end"):
        needed[side] = st.selectbox(
            f"{side.capitalize()} event",
            data.ready_conditions(),
            index=None,
            accept_new_options=True,
            key=f"own {side} event",
        )
    return needed, {}


def _column(
    label: str, names: list[str], key: str, now: str | None, empty: str = "Choose a column"
) -> str | None:
    # Given as its index, the column in use could not be cleared from the box.
    st.session_state.setdefault(f"own {key}", now if now in names else None)
    return st.selectbox(label, names, index=None, placeholder=empty, key=f"own {key}")
