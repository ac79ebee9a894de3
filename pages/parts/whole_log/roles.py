"""The proposed roles, which the visitor can correct."""

from dataclasses import replace

import streamlit as st

from pages.parts.whole_log.subject import Log
from pages.shared import frame, reading, state
from variatelab.base.errors import Refusal
from variatelab.data.conditions import class_columns, suggested
from variatelab.fitting.inputs.proposal import NoLog, propose
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.shapes.pairs import clock_columns, running_clocks

_ABOUT_VALUES = ("role_value", "role_left_out")


def pick(log: Log) -> Roles:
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
    table, choices, key = log.table, log.choices, log.source.table_key
    arrival, by, where, cycle = (
        getattr(roles, name) if roles else choice.value for name, choice in choices.roles.items()
    )

    def offered() -> tuple[list[str], list[str], list[str]]:
        clocks = [
            table.log.time_part(name) for name in clock_columns(table) + running_clocks(table)
        ]
        return clocks, class_columns(table), suggested(table)

    clocks, classes, conditions = state.remember("log options", key, offered)
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        st.selectbox(
            "Arrival",
            list(dict.fromkeys(filter(None, [*clocks, arrival]))),
            width=170,
            **state.bind(choices.arrival.key, arrival, choices.arrival.set),
        )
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


def _reasons(log: Log, roles: Roles) -> None:
    choices = log.choices
    with st.popover("Why these roles", key="reasons menu"), st.container(width=460, gap="xsmall"):
        for reason in roles.reasons:
            st.text(reason)
        if any(each.value is not None for each in (*choices.roles.values(), choices.values)):
            st.markdown("The other roles are as you chose them.")
            st.button("Go back to the proposal", on_click=choices.forget_roles)
