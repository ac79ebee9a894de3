"""The replay check: its verdict, its tables, and the choices that shape its queue."""

from typing import Any

import streamlit as st

import variatelab as vl
from pages.parts.export import samples
from pages.parts.whole_log import figures
from pages.parts.whole_log.subject import Fitted, Log
from pages.shared import frame, state
from variatelab.analysis.replay.check import run_check
from variatelab.analysis.replay.result import BENCH
from variatelab.analysis.replay.roles import Queueing
from variatelab.analysis.replay.staffing import MOST_SERVERS, as_servers
from variatelab.base.errors import Refusal
from variatelab.data.reading.options import SECONDS_IN

_STAFFING = {"given": "yours", "inferred": "from the log", "assumed": "assumed"}


def headline(log: Log, fitted: Fitted) -> vl.Replay | str:
    """Return the check, or why there is none."""
    choices, inputs, seed = log.choices, fitted.inputs, samples.choices().seed.value
    service = [name for name in choices.service.value if name in inputs.names]
    patience = choices.patience.value if choices.patience.value in (*inputs.names, False) else None
    settings = service, patience, choices.unit.value

    def run() -> vl.Replay | str:
        try:
            with frame.progress("Running the queue on generated logs") as done:
                queueing = Queueing.of(inputs, *settings)
                return run_check(inputs, fitted.rows, queueing, choices.servers, None, seed, done)
        except Refusal as error:
            return str(error)

    check = state.remember("replay", (fitted, settings, choices.servers, seed), run)
    if isinstance(check, str):
        with frame.problem(check, "There is no check yet"):
            if inputs.names:
                _queue_pickers(log, fitted, None)
        return check
    is_clean = check.holds and not any(note.warning for note in check.notes)
    with st.container(gap="xxsmall"):
        mark = ":green[:material/check_circle:]" if is_clean else frame.WARNING
        st.markdown(f"{mark} **{check.verdict}** {check.summary}")
        frame.plot(figures.by_hour(check, "wait", 245), "waits")
        blame = (note for note in check.notes if note.kind == "blame")
        st.caption(" ".join([*blame, "This queue is a test bench, and not your system."]))
        for note in check.notes:
            if note.warning:
                frame.caution(note)
    return check


def details(log: Log, fitted: Fitted, check: vl.Replay | str) -> None:
    if isinstance(check, str):
        return
    overall, matters = check.readable()
    st.header("What matters", anchor=False)
    st.markdown(f"{check.advice} Each row runs the same queue with one thing simplified.")
    frame.grid(matters, "what matters", hide_index=True, height="content")
    st.header("The check in full", anchor=False)
    rest = (x for x in check.notes if not x.warning and x.kind not in ("bench", "blame"))
    st.markdown(" ".join([BENCH, *rest]))
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        _queue_pickers(log, fitted, check)
        _staffing(log, check)
    frame.grid(overall, "replay", hide_index=True, height="content")
    others = [str(name) for name in check.figures.index[1:]]
    for place, measure in zip(st.columns(len(others), gap="small"), others, strict=True):
        with place:
            chart = figures.by_hour(check, measure, 250)
            chart.figure.update_layout(showlegend=False, xaxis_nticks=5)
            frame.plot(chart, measure)


def _queue_pickers(log: Log, fitted: Fitted, check: vl.Replay | None) -> None:
    choices, names = log.choices, fitted.inputs.names
    service = [name for name in choices.service.value if name in names]
    patience: Any = choices.patience.value if choices.patience.value in names else False
    if check:
        service, patience = [*check._queueing.service], check._queueing.patience or False
    st.multiselect(
        "A server is held for",
        names,
        select_all=False,
        help="Several values are phases, which one server works through.",
        width=300,
        **state.bind(choices.service.key, service, choices.service.set),
    )
    options: list[Any] = [False, *names]
    st.selectbox(
        "Patience",
        options,
        format_func=lambda name: name or "Nobody gives up",
        width=190,
        **state.bind(choices.patience.key, patience, choices.patience.set),
    )
    if check and check._queueing.assumed:
        shown = state.bind(choices.unit.key, check._queueing.assumed, choices.unit.set)
        st.selectbox("Unit of the values", list(SECONDS_IN), width=160, **shown)


def _staffing(log: Log, check: vl.Replay) -> None:
    choices, shown = log.choices, check.servers
    label = f"Staffing: {_STAFFING[check._staffing]}"
    with (
        st.popover(label, key=f"staffing {choices.edits}"),
        st.form("staffing", border=False, width=640),
    ):
        look = {
            "value": None,
            "placeholder": "Or edit the table",
            "key": f"servers {choices.edits}",
        }
        always = st.number_input("Servers at all hours", 1, MOST_SERVERS, **look)  # type: ignore[call-overload]
        edited = st.data_editor(shown, height=300, key=f"shifts {choices.edits} {id(check)}")
        with st.container(horizontal=True):
            is_used = st.form_submit_button("Use this staffing", type="primary")
            is_dropped = st.form_submit_button(
                "Infer it from the log", disabled=not choices.servers
            )
        if not (is_used or is_dropped):
            return
        try:
            servers = as_servers(always or edited, shown.shape[1])
        except Refusal as error:
            frame.caution(str(error))
            return
    choices.servers = tuple(servers.tolist()) if is_used else None
    choices.edits += 1
    st.rerun()
