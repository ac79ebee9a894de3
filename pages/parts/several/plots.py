"""The observed points beside the generated ones, on the same axes."""

import numpy as np
import streamlit as st

from pages.shared import frame, state
from pages.shared.controls import WHOLE_RANGE
from pages.shared.figures import scatter
from pages.shared.joint import data, editing
from pages.shared.joint.data import Chosen, Result
from variatelab.checks import Floats
from variatelab.pictures.scatter import Axis, axis_for
from variatelab.pictures.window import window_for

_LOG = "Log axes"
_MOST_ACROSS = 12  # panels of scatter matrices in one row


def axis_choices(found: Chosen) -> None:
    def offer() -> list[str]:
        columns = np.sort(found.rows.points.T)
        clipped = any(window_for(ordered).hidden for ordered in columns)
        return [WHOLE_RANGE, _LOG][: 1 + bool((columns[:, 0] >= 0).any())] * clipped

    offered = state.remember("joint axis choices", found, offer)
    state.put("joint axes", [choice for choice in state.get("joint axes") if choice in offered])
    if offered:
        st.pills(
            "Axes", offered, selection_mode="multi", key="joint axes", label_visibility="collapsed"
        )


def pairs(found: Chosen, results: list[Result]) -> Floats | None:
    """Draw two columns, and return the visitor's lasso, if there is one."""
    edits, points = data.shaping(), found.rows.points
    hulls = data.polygons(found)
    own = [each.model.hulls if each.model.method == "hull" else hulls for each in results]
    axes = _axes(found, np.vstack([*hulls, *(hull for each in own for hull in each)]))
    places = st.columns(1 + len(results), gap="xsmall")
    with places[0]:
        chart = scatter.observed(found.names, axes, points, edits.used, hulls)
        selection = frame.plot_for_selection(chart, editing.chart_key())
    for place, (result, outlines) in enumerate(zip(results, own, strict=True), start=1):
        with places[place]:
            method, shown = result.model.method, int(edits.used.sum())
            chart = scatter.generated(found.names, axes, method, result.points, shown, outlines)
            frame.plot(chart, f"generated-{place}")
    return editing.loop_of(selection)


def matrices(found: Chosen, results: list[Result]) -> None:
    axes, points = _axes(found, np.empty((0, len(found.names)))), _used(found)
    samples = [(None, points), *((each.model.method, each.points) for each in results)]
    beside = len(axes) * len(samples) <= _MOST_ACROSS
    places = st.columns(len(samples), gap="xsmall") if beside else [st.container() for _ in samples]
    for number, (place, (method, drawn)) in enumerate(zip(places, samples, strict=True)):
        with place:
            chart = scatter.matrix(found.names, axes, method, drawn, len(points))
            frame.plot(chart, f"matrix-{number}")


def _used(found: Chosen) -> Floats:
    return data.problem(found, data.shaping()).points


def _axes(found: Chosen, corners: Floats) -> list[Axis]:
    posed, choices = data.problem(found, data.shaping()), state.get("joint axes")
    whole, log = WHOLE_RANGE in choices, _LOG in choices

    def frame_each() -> list[Axis]:
        columns = zip(found.rows.points.T, posed.points.T, corners.T, strict=True)
        return [axis_for(*each, whole=whole, log=log) for each in columns]

    return state.remember("joint axes", (posed, whole, log, corners.tobytes()), frame_each)
