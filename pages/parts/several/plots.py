"""The observed points beside the generated ones, on the same axes."""

import numpy as np
import streamlit as st

import variatelab as vl
from pages.parts.several import data, editing, figures
from pages.parts.several.data import Chosen
from pages.shared import controls, frame, state
from pages.shared.controls import WHOLE_RANGE
from pages.shared.figures import scatter
from pages.shared.figures.classes import Colouring
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data.scatter import Axis, apart, axis_for
from variatelab.analysis.plot_data.window import window_for
from variatelab.base.validation import Floats

_LOG = "Log axes"
_MOST_ACROSS = 12  # panels of scatter matrices in one row


def axis_choices(found: Chosen) -> list[str]:
    def offer() -> list[str]:
        columns = np.sort(found.rows.points.T)
        if not any(window_for(ordered).hidden for ordered in columns):
            return []
        return [WHOLE_RANGE, _LOG] if (columns[:, 0] >= 0).any() else [WHOLE_RANGE]

    return controls.pills(found.choices.axes, state.remember("joint axis choices", found, offer))


def pairs(found: Chosen, models: list[vl.JointModel], switches: list[str]) -> Floats | None:
    """Draw two columns, and return the visitor's lasso, if there is one."""
    edits, hulls = data.shaping(found), data.polygons(found)
    if "hull" not in [model.method for model in models]:
        # An outline leaves rows out for every method. A plain hull means nothing to the others.
        hulls = {group: corners for group, corners in hulls.items() if group in edits.outlines}
    own = [model.hulls if model.method == "hull" else [] for model in models]
    corners = [np.empty((0, 2)), *hulls.values(), *(hull for each in own for hull in each)]
    axes = _axes(found, np.vstack(corners), switches)
    places = st.columns(1 + len(models), gap="xsmall")
    with places[0]:
        chart = figures.observed(found.names, axes, found.rows.points, edits.used, hulls)
        # A new key clears the lasso, which must not outlive the points that it was drawn on.
        key = f"observed {hash(found.key)} {found.history.version}"
        selection = frame.plot_for_selection(chart, key)
    for place, (model, outlines) in enumerate(zip(models, own, strict=True), start=1):
        with places[place]:
            points, shown = data.downloaded(model), int(edits.used.sum())
            chart = figures.generated(found.names, axes, model.method, points, shown, outlines)
            frame.plot(chart, f"generated-{place}")
    return editing.loop_of(selection)


def panels(found: Chosen, models: list[vl.JointModel], switches: list[str]) -> None:
    """Draw rows that cannot be shaped by hand: with classes, or with more than two columns."""
    axes = _axes(found, np.empty((0, len(found.names))), switches)
    rows = data.problem(found, data.shaping(found)).rows
    points, of_row = apart(rows.classes.labels if rows.classes else (), rows.coded)
    looks = None if of_row is None else Colouring.of(of_row)
    charts = [_panel(found, axes, None, points, len(points), looks)]
    for model in models:
        drawn, of_point = apart(model.classes, data.downloaded(model))
        colouring = looks.for_points(of_point) if looks and of_point is not None else None
        charts.append(_panel(found, axes, model.method, drawn, len(points), colouring))
    beside = len(axes) * len(charts) <= _MOST_ACROSS
    places = st.columns(len(charts), gap="xsmall") if beside else [st.container() for _ in charts]
    for number, (place, chart) in enumerate(zip(places, charts, strict=True)):
        with place:
            frame.plot(chart, f"matrix-{number}")


def _panel(
    found: Chosen,
    axes: list[Axis],
    method: str | None,
    points: Floats,
    rows: int,
    colouring: Colouring | None,
) -> Chart:
    if colouring and len(axes) == 1:
        return scatter.strips(found.names[0], axes[0], method, points, rows, colouring)
    if colouring and len(axes) == 2:
        return figures.in_classes(found.names, axes, method, points, rows, colouring)
    return scatter.matrix(found.names, axes, method, points, rows, colouring)


def _axes(found: Chosen, corners: Floats, switches: list[str]) -> list[Axis]:
    posed = data.problem(found, data.shaping(found))
    whole, log = WHOLE_RANGE in switches, _LOG in switches

    def frame_each() -> list[Axis]:
        columns = zip(found.rows.points.T, posed.points.T, corners.T, strict=True)
        return [axis_for(*each, whole=whole, log=log) for each in columns]

    return state.remember("joint axes", (posed, whole, log, corners.tobytes()), frame_each)
