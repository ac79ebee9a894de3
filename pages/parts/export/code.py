"""A model as code for each tool, and as a workbook."""

from functools import partial

import streamlit as st

import variatelab as vl
from pages.shared import copying, frame, state
from pages.shared.exports import samples
from variatelab.exporting.code import TOOLS
from variatelab.exporting.samples import XLSX_MIME
from variatelab.exporting.stand_in import FEWEST_POINTS, MOST_POINTS
from variatelab.exporting.workbook import for_workbook, workbook

_LANGUAGES = {"python": "python", "r": "r", "anylogic": "java"}
_RUN_BY_US = ("python", "r", "excel")


def show(model: vl.Model) -> None:
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="small")
    row.segmented_control(
        "Tool",
        list(TOOLS),
        format_func=lambda name: TOOLS[name].label,
        required=True,
        key="tool",
        on_change=state.put,
        args=("points", None),
        wrap=True,
    )
    tool, points = state.get("tool"), state.get("points")
    try:
        code = state.remember(
            "code", (model, tool, points), lambda: vl.to_code(model, tool, points=points)
        )
    except ValueError as error:
        frame.problem(str(error))
        code = None
    if code is None or code.points:
        row.number_input(
            "Most points",
            FEWEST_POINTS,
            MOST_POINTS,
            value=None,
            step=10,
            placeholder="Automatic",
            key="points",
            width=190,
        )
    if code is not None:
        _code(model, tool, code)
    if tool == "excel":
        _workbook(model, points)


def _code(model: vl.Model, tool: str, code: vl.Code) -> None:
    st.markdown(f"**{code.notes[0]}** {' '.join(code.notes[1:])}")
    long = len(code) > 900 or code.count("\n") > 10
    st.code(code, _LANGUAGES.get(tool), wrap_lines=True, height=300 if long else "content")
    with st.container(horizontal=True, vertical_alignment="center"):
        copying.button(code, "code")
        st.download_button(
            "Download the code",
            code,
            file_name=f"variates_{samples.stem(model).replace('-', '_')}.{TOOLS[tool].extension}",
            on_click="ignore",
            icon=":material/download:",
        )
        unrun = f" We have not run {TOOLS[tool].label}: check the mean once." * (
            tool not in _RUN_BY_US
        )
        st.caption(TOOLS[tool].usage + unrun)


def _workbook(model: vl.Model, points: int | None) -> None:
    made = state.remember("workbook", (model, points), lambda: for_workbook(model, points))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Download a workbook",
            partial(workbook, model, made),
            file_name=f"model-{samples.stem(model)}.xlsx",
            mime=XLSX_MIME,
            on_click="ignore",
            icon=":material/table:",
        )
        st.caption(f"Live formulas, which work in any language. {' '.join(made.notes[1:])}")
