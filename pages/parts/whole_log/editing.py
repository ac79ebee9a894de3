"""The form that changes one of a set's values, or adds one."""

from dataclasses import replace

import streamlit as st

import variatelab as vl
from pages.parts.whole_log.subject import Log, Values
from pages.shared import controls, frame, state
from variatelab.analysis.subjects import subjects, title_of
from variatelab.base.errors import ArgumentError, Refusal
from variatelab.data.conditions import suggested
from variatelab.data.selection import Selection
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.inputs.rows import Rows
from variatelab.fitting.univariate.methods import METHODS

_OTHER = "From a start to an end…"


def button(log: Log, roles: Roles, place: int | None) -> None:
    """Offer the form for the value at this place, or with None for a new one."""
    key = f"value {place} {log.choices.edits}"
    label, icon = ("Add a value", "add") if place is None else ("Change", "edit")
    if st.button(label, f"{key} open", type="tertiary", icon=f":material/{icon}:"):
        _form(log, roles, place, key)


@st.dialog("A value that each arrival brings")
def _form(log: Log, roles: Roles, place: int | None, key: str) -> None:
    old_name, old = ("", None) if place is None else roles.values[place]
    source = _source_picker(log, old, key)
    name = st.text_input("Name", old_name, placeholder="Such as service", key=f"{key} name").strip()
    where = _conditions(log, "Only the rows where", old.where if old else (), "All rows", key)
    censored = _conditions(log, "Unfinished where", old.censored if old else (), "None", key)
    methods = list(METHODS)
    index = methods.index(old.method) if old else 0
    method = st.selectbox("Method", methods, index, controls.label_of, key=f"{key} method")
    dropped = st.toggle("Leave out far values", bool(old and old.drop_outliers), key=f"{key} far")
    before, after = roles.values[:place], () if place is None else roles.values[place + 1 :]
    with st.container(horizontal=True, gap="xsmall"):
        is_used = st.button("Use it", f"{key} use", type="primary", disabled=source is None)
        if old and st.button("Remove it", f"{key} remove"):
            _keep(log, (*before, *after))
    if not is_used or source is None:
        return
    try:
        if not name:
            raise ArgumentError("Give the value a name.")
        # What the form does not show, such as whole numbers, stays while the source does.
        kept = old if old and source == _source_of(old) else vl.Input(**source.settings())
        chosen = kept.replace(where=where, censored=censored, method=method, drop_outliers=dropped)
        values = (*before, (name, chosen), *after)
        Rows.of(log.table, replace(roles, values=values))
    except Refusal as error:
        frame.caution(str(error))
        return
    _keep(log, values)


def outliers_button(log: Log, roles: Roles, place: int) -> None:
    name, old = roles.values[place]
    if st.button("Leave out the far values", f"far {place}"):
        changed = name, old.replace(drop_outliers=True)
        _keep(log, (*roles.values[:place], changed, *roles.values[place + 1 :]))


def _keep(log: Log, values: Values) -> None:
    log.choices.values.set(values)
    log.choices.edits += 1
    st.rerun()


def _source_picker(log: Log, old: vl.Input | None, key: str) -> Selection | None:
    table = log.table
    offered = state.remember("log subjects", log.source.table_key, lambda: subjects(table))
    entries = {
        title: each
        for title, each in offered.items()
        if not (each.takes_gaps(table) or each.differences or each.per_day or each.counts)
    }
    if old:
        own = _source_of(old)
        entries = {title_of(own, table): own} | {
            title: each for title, each in entries.items() if title != title_of(own, table)
        }
    title = st.selectbox("Values", [*entries, _OTHER], 0 if old else None, key=f"{key} source")
    if title != _OTHER:
        return entries.get(title) if title else None
    start, end = (
        column.selectbox(side, table.measurements, None, key=f"{key} {side}")
        for column, side in zip(st.columns(2, gap="xsmall"), ("Start", "End"), strict=True)
    )
    return Selection(start=start, end=end) if start and end else None


def _source_of(value: vl.Input) -> Selection:
    fields = ("column", "start", "end", "or_end", "case", "unit")
    return Selection(**{name: getattr(value, name) for name in fields})


def _conditions(log: Log, label: str, old: tuple[str, ...], empty: str, key: str) -> list[str]:
    ready = state.remember("log conditions", log.source.table_key, lambda: suggested(log.table))
    return st.multiselect(
        label,
        list(dict.fromkeys([*old, *ready])),
        old,
        accept_new_options=True,
        select_all=False,
        placeholder=empty,
        key=f"{key} {label}",
    )
