"""The proposed roles, which the visitor can correct."""

from dataclasses import replace

import streamlit as st

import variatelab as vl
from pages.parts.export import saved
from pages.parts.whole_log.subject import Log, LogChoices
from pages.shared import data, frame, reading, state
from variatelab.base.errors import Refusal
from variatelab.data.conditions import class_columns, suggested
from variatelab.fitting.inputs.proposal import NoLog, propose
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.shapes.pairs import clock_columns, running_clocks

_ABOUT_VALUES = ("role_value", "role_left_out")


def pick(log: Log) -> Roles:
    _offer_earlier_roles(log)
    choices = log.choices
    given = {name: choice.value for name, choice in choices.roles.items()}

    def proposal() -> Roles:
        with st.spinner("Looking for the roles…"):
            return propose(log.table, **given)

    try:
        roles = state.remember("roles", (log.source.table_key, given), proposal)
    except NoLog as error:
        reading.ambiguities(log.table.ambiguities)
        with frame.problem(str(error), "This file is no log"):
            if _offered(log)[0]:
                _arrival_picker(log, None)
            frame.link(frame.HOME, "Model its columns on Home")
        st.stop()
    except Refusal as error:
        reading.ambiguities(log.table.ambiguities)
        with frame.problem(str(error)):
            if any(value is not None for value in given.values()):
                _pickers(log, None)
                st.button("Go back to the proposal", on_click=choices.forget_roles)
            else:
                frame.link(frame.HOME, "Model its columns on Home")
        st.stop()
    if choices.values.value is not None:
        reasons = tuple(note for note in roles.reasons if note.kind not in _ABOUT_VALUES)
        roles = replace(roles, values=choices.values.value, reasons=reasons)
        if roles.by in dict(roles.values):
            roles = replace(roles, by=None)
    reading.ambiguities(roles.doubts(log.table))
    _pickers(log, roles)
    return roles


def _pickers(log: Log, roles: Roles | None) -> None:
    """With no `roles`, they show the corrections that could not be used."""
    choices = log.choices
    arrival, by, where, cycle = (
        getattr(roles, name) if roles else choice.value for name, choice in choices.roles.items()
    )
    _, classes, conditions = _offered(log)
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        _arrival_picker(log, arrival)
        st.selectbox(
            "Class",
            [False, *dict.fromkeys(filter(None, [*classes, by]))],
            format_func=lambda name: name or "No classes",
            width=170,
            **state.bind(choices.by.key, by or False, choices.by.set),
        )
        if cycle is not None:
            look = state.bind(choices.cycle.key, cycle, lambda x: choices.cycle.set(x or None))
            st.number_input("The rate repeats after", 0.0, format="%g", width=170, **look)
        st.multiselect(
            "Only the rows where",
            list(dict.fromkeys([*conditions, *(where or ())])),
            accept_new_options=True,
            select_all=False,
            placeholder="All rows",
            **state.bind(choices.where.key, [*(where or ())], lambda x: choices.where.set((*x,))),
        )
        if roles:
            _reasons(log, roles)


def _offered(log: Log) -> tuple[list[str], list[str], list[str]]:
    """Return the clocks, the columns of classes, and ready-made conditions."""
    table = log.table

    def find() -> tuple[list[str], list[str], list[str]]:
        clocks = map(table.log.time_part, clock_columns(table) + running_clocks(table))
        return list(clocks), class_columns(table), suggested(table)

    return state.remember("log options", log.source.table_key, find)


def _arrival_picker(log: Log, arrival: str | None) -> None:
    choice, clocks = log.choices.arrival, dict.fromkeys(filter(None, [*_offered(log)[0], arrival]))
    shown = state.bind(choice.key, arrival, choice.set)
    st.selectbox("Arrival", list(clocks), None if arrival is None else 0, width=170, **shown)


def _offer_earlier_roles(log: Log) -> None:
    """Next month's log may take the roles of a saved set, or the corrections to the last file."""
    files, choices = data.files(), log.choices
    if choices.are_corrected or log.source.example:
        return
    if files.saved_model and isinstance(model := saved.model(files.saved_model), vl.InputSet):
        st.button(
            "Use the roles of the saved model", on_click=choices.take, args=(Roles.of_set(model),)
        )
    if files.earlier:
        earlier = files.earlier.store.of(LogChoices, about=tuple(log.table.log.names))
        if earlier.are_corrected:
            st.button("Use my corrections to the last file", on_click=choices.copy, args=(earlier,))


def _reasons(log: Log, roles: Roles) -> None:
    choices = log.choices
    with frame.menu("Why these roles", 460, key="reasons menu"):
        for reason in roles.reasons:
            st.text(reason)
        if choices.are_corrected:
            st.markdown("The other roles are as you chose them.")
            st.button("Go back to the proposal", on_click=choices.forget_roles)
