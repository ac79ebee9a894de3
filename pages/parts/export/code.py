"""A model as code for each tool, and as a workbook."""

from functools import partial

import streamlit as st

import variatelab as vl
from pages.parts.export import downloads, samples
from pages.shared import copying, frame, state
from pages.shared.state import Choice
from variatelab.base.errors import Refusal
from variatelab.exporting.code import TOOLS
from variatelab.exporting.samples import XLSX_MIME
from variatelab.exporting.stand_in import FEWEST_POINTS, MOST_POINTS
from variatelab.exporting.workbook import for_workbook, workbook

_LANGUAGES = {"python": "python", "r": "r", "anylogic": "java"}
_RUN_BY_US = ("python", "r", "excel")


class _ToolChoice:
    def __init__(self) -> None:
        self.tool = Choice("tool", "python")


def show(model: vl.Model) -> None:
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="small")
    picked = state.of_visit(_ToolChoice).tool
    row.segmented_control(
        "Tool",
        list(TOOLS),
        format_func=lambda name: TOOLS[name].label,
        required=True,
        wrap=True,
        **picked.widget(),
    )
    # How many points are enough depends on the model and on the tool.
    most = state.remember(
        "points", (model, picked.value), lambda: Choice[int | None]("points", None)
    )
    tool, points = picked.value, most.value
    try:
        code = state.remember(
            "code", (model, tool, points), lambda: vl.to_code(model, tool, points=points)
        )
    except Refusal as error:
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
            width=190,
            **most.widget(),
        )
    if code is not None:
        _code(model, tool, code)
    if tool == "excel":
        _workbook(model, points)


def _code(model: vl.Model, tool: str, code: vl.Code) -> None:
    st.markdown(" ".join(f"**{x}**" if x.kind == "expectation" else x for x in code.notes))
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
        usage = TOOLS[tool].usage
        if tool not in _RUN_BY_US:
            usage += f" We have not run {TOOLS[tool].label}: check the mean once."
        st.caption(usage)


def _workbook(model: vl.Model, points: int | None) -> None:
    made = state.remember("workbook", (model, points), lambda: for_workbook(model, points))
    with st.container(horizontal=True, vertical_alignment="center"):
        downloads.offer(
            "Download a workbook",
            partial(workbook, model, made),
            identity=(model, points),
            key="download workbook",
            file_name=f"model-{samples.stem(model)}.xlsx",
            mime=XLSX_MIME,
            icon=":material/table:",
        )
        notes = " ".join(note for note in made.notes if note.kind != "expectation")
        st.caption(f"Live formulas, which work in any language. {notes}")
