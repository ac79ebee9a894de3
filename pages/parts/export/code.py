"""A model as code for each tool, and as a workbook."""

import io
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.parts.export import downloads, samples
from pages.shared import copying, frame, state
from pages.shared.state import Choice
from variatelab.base.errors import Refusal
from variatelab.data.reading.options import SECONDS_IN
from variatelab.exporting.code import LABELS, instead, options_for, tools_for
from variatelab.exporting.inputs.workbook import WORKBOOK_TOOLS, inputs_workbook
from variatelab.exporting.samples import XLSX_MIME
from variatelab.exporting.stand_in import FEWEST_POINTS, MOST_POINTS
from variatelab.exporting.workbook import for_workbook, workbook
from variatelab.models.kinds import AnyModel, arrivals_of

_LANGUAGES = {"py": "python", "R": "r", "m": "matlab"}  # by extension
_OTHER = "other"
_LOOK: dict[str, Any] = {"placeholder": "Automatic", "width": 160}  # of an option
_STEPS = {24: "1 hour", 48: "30 minutes", 96: "15 minutes"}  # in a day
_MOST_SHOWN = 40_000  # characters; a browser takes seconds to colour many more
_MOST_LINES, _MOST_CHARACTERS = 10, 900  # beyond which the code scrolls
_HEIGHT = 300  # of code that scrolls, in pixels
_MOST_COPIED = 1_000_000  # which are sent to the browser whether they are wanted or not


class _ToolChoices:
    """A tool for each kind of model, since the kinds have different tools."""

    def __init__(self) -> None:
        self._tools: dict[str, Choice[str]] = {}

    def of(self, model: AnyModel) -> Choice[str]:
        return self._tools.setdefault(model.kind, Choice("tool", "python"))


class _Options:
    """The keywords of `to_code`, where None leaves the choice to it."""

    def __init__(self) -> None:
        self.points = Choice[int | None]("points", None)
        self.unit = Choice[str | None]("code unit", None)
        self.steps = Choice[int | None]("schedule steps", None)


def show(model: AnyModel) -> None:
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="small")
    picked = state.of_visit(_ToolChoices).of(model)
    row.segmented_control(
        "Tool",
        _tools(model),
        format_func=lambda name: LABELS.get(name, "Other tools"),
        required=True,
        wrap=True,
        **picked.widget(),
    )
    if (tool := picked.value) == _OTHER:
        st.markdown(instead(model))
        samples.download(model, place="code")
        return
    if isinstance(model, vl.InputSet) and tool in WORKBOOK_TOOLS:
        _inputs_workbook(model, tool, row)
        return
    # What suits one model and one tool may not suit the next.
    options = state.remember("code options", (model, tool), _Options)
    given = _keywords(model, options)
    try:
        code = state.remember(
            "code", (model, tool, given), lambda: vl.to_code(model, tool, **given)
        )
    except Refusal as error:
        frame.problem(str(error))
        code = None
    with row:
        _option_widgets(model, tool, options, code)
    if code is not None:
        _code(model, tool, code)
    if tool == "excel" and isinstance(model, vl.Model):
        _workbook(model, options.points.value)


def _tools(model: AnyModel) -> list[str]:
    if isinstance(model, vl.Model):
        return tools_for(model)
    return [*tools_for(model), *(WORKBOOK_TOOLS if isinstance(model, vl.InputSet) else ()), _OTHER]


def _keywords(model: AnyModel, options: _Options) -> dict[str, Any]:
    given: dict[str, Any] = {"points": options.points.value, "unit": options.unit.value}
    if (arrivals := arrivals_of(model)) and (steps := options.steps.value):
        given["step"] = arrivals.clock.cycle / steps if arrivals.clock.cycle else _STEPS[steps]
    return given


def _option_widgets(model: AnyModel, tool: str, options: _Options, code: vl.Code | None) -> None:
    useful = options_for(model, tool)
    if "points" in useful and (code is None or code.points):
        look_and_state = _LOOK | options.points.widget()
        st.number_input("Most points", FEWEST_POINTS, MOST_POINTS, None, 10, **look_and_state)
    if "unit" in useful:
        units = [*SECONDS_IN, "none"] if isinstance(model, vl.Model) else list(SECONDS_IN)
        st.selectbox("Unit of time", units, None, str.title, **_LOOK, **options.unit.widget())
    if "step" in useful and isinstance(model, vl.ArrivalModel):
        _step_picker(model, options)


def _step_picker(model: vl.ArrivalModel, options: _Options) -> None:
    name = "{} a cycle".format if model.clock.cycle else _STEPS.__getitem__
    st.selectbox("Steps", list(_STEPS), None, name, **_LOOK, **options.steps.widget())


def _code(model: AnyModel, tool: str, code: vl.Code) -> None:
    plain = (note for note in code.notes if not note.warning)
    if isinstance(model, vl.InputSet):
        st.text(" ".join(plain))  # they name the log's columns
    else:
        st.markdown(" ".join(f"**{x}**" if x.kind == "expectation" else x for x in plain))
    for note in code.notes:
        if note.warning:
            frame.caution(note)
    _listing(tool, code)
    # MATLAB calls a function by its file's name.
    name = "variates" if tool == "matlab" else f"variates_{samples.stem(model).replace('-', '_')}"
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(code) <= _MOST_COPIED:
            copying.button(code, "code")
        st.download_button(
            "Download the code",
            code,
            file_name=f"{name}.{code.extension}",
            on_click="ignore",
            icon=":material/download:",
        )
        if not isinstance(model, vl.ArrivalModel) or len(code.steps) == 1:
            st.caption(" ".join(code.steps))
            return
    # An object's name may hold underscores, which would be taken for emphasis.
    steps = (step.replace("_", r"\_") for step in code.steps)
    st.markdown("\n".join(f"1. {step}" for step in steps))


def _listing(tool: str, code: vl.Code) -> None:
    if "\t" in code.partition("\n")[0]:  # a schedule to type in, whose tabs would not line up
        table = pd.read_csv(io.StringIO(code), sep="\t", dtype=str)
        height = _HEIGHT if len(table) > _MOST_LINES else "content"
        frame.grid(table.set_axis(table.index + 1), "schedule", height=height, width="content")
        return
    shown = code if len(code) <= _MOST_SHOWN else code[:_MOST_SHOWN].rpartition("\n")[0] + "\n…"
    language = "java" if tool == "anylogic" else _LANGUAGES.get(code.extension)
    long = len(code) > _MOST_CHARACTERS or code.count("\n") > _MOST_LINES
    st.code(shown, language, wrap_lines="\n" not in code, height=_HEIGHT if long else "content")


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


def _inputs_workbook(inputs: vl.InputSet, tool: str, row: DeltaGenerator) -> None:
    options = state.remember("code options", (inputs, tool), _Options)
    with row:
        _step_picker(inputs.arrivals, options)
        if None in inputs.units.values() or inputs.arrivals.clock.cycle:
            look: dict[str, Any] = options.unit.widget() | {
                "placeholder": "Not stated",
                "width": 220,
            }
            st.selectbox(
                "Unit, where the log shows none", list(SECONDS_IN), None, str.title, **look
            )
    given = _keywords(inputs, options)
    try:
        content, notes = state.remember(
            "workbook", (inputs, tool, given), lambda: inputs_workbook(inputs, tool, **given)
        )
    except Refusal as error:
        frame.problem(str(error))
        return
    st.markdown(instead(inputs, tool))
    st.download_button(
        "Download the workbook",
        content,
        file_name=f"inputs-{tool}.xlsx",
        mime=XLSX_MIME,
        on_click="ignore",
        icon=":material/table:",
    )
    for note in notes:
        if note.warning:
            frame.caution(note)
    st.text("\n".join(note for note in notes if not note.warning))  # they name the log's columns
