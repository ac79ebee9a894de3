"""The tabs of Generate and export. Only the open one is worked out."""

from itertools import zip_longest

import numpy as np
import streamlit as st

import variatelab as vl
from pages.parts.export import code, report, samples, saved
from pages.parts.over_time import arrival_figures, series_figures
from pages.shared import controls, frame
from pages.shared.data import Sample
from pages.shared.figures import densities, scatter
from pages.shared.figures.classes import Colouring
from variatelab.analysis.plot_data.scatter import apart, axis_for
from variatelab.models.kinds import AnyModel

_PLOTTED, _PLOTTED_ROWS = 100_000, 2000


def show(model: AnyModel, sample: Sample | None, write: report.Writer | None = None) -> None:
    """`sample` is None for a model with no column of data to plot. `write` gives its report."""
    titles = ["Variates", "Code", "Model file", "Report"]
    variates, coded, file, reported = st.tabs(titles, key="export tab", on_change="rerun")
    if variates.open:
        with variates:
            _variates(model, sample)
    elif coded.open:
        with coded:
            code.show(model)
    elif file.open:
        with file:
            saved.offer(model)
            samples.command_for_more(model, "tab")
    else:
        with reported:
            if write:
                report.show(model, write)
            elif isinstance(model, vl.Model) and sample is not None:
                report.of_one_variable(model, sample)
            else:
                report.without_data(model)


def folded(model: AnyModel, label: str, write: report.Writer) -> None:
    """Offer the code and the report below a page's answer. They are written only while open."""
    expander = st.expander(label, key="code menu", icon=":material/code:", on_change="rerun")
    if not expander.open:
        return
    coded, reported = expander.tabs(["Code", "Report"], key="folded tab", on_change="rerun")
    if coded.open:
        with coded:
            code.show(model)
    else:
        with reported:
            report.show(model, write)


def without_data(model: AnyModel, words: list[str], write: report.Writer | None = None) -> None:
    """End a page that has no column of data: what the model is, its download, and the tabs."""
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.text(" ".join(words), width="stretch")  # it may hold what was typed
        samples.download(model)
    settings, result = st.columns([3, 7], gap="medium")
    with settings:
        samples.size_and_seed(model)
        samples.form_menu(model)
    with result:
        show(model, None, write)


def _variates(model: AnyModel, sample: Sample | None) -> None:
    if isinstance(model, vl.InputSet):
        samples.preview(model)
        return
    is_narrow = len(samples.chosen(model).names) == 1 and not isinstance(model, vl.ArrivalModel)
    picture, preview = st.columns([3, 1] if is_narrow else [3, 2])
    with preview:
        samples.preview(model)
    with picture:
        if isinstance(model, vl.JointModel):
            _points(model)
            return
        if not isinstance(model, vl.Model):
            _over_time(model)
            return
        variates = samples.first_rows(model, _PLOTTED, 1).to_numpy(float)[:, 0]
        if sample is None:
            chart = densities.variates_alone(model.name or "value", model, variates)
        else:
            controls.axes(sample, heights=False)
            window = controls.window(sample)
            chart = densities.variates_over_data(
                sample.name,
                sample.ordered,
                model,
                variates,
                window,
                sample.lives,
                sample.class_edges,
            )
        frame.plot(chart, "variates")


def _over_time(model: vl.SeriesModel | vl.ArrivalModel) -> None:
    if isinstance(model, vl.SeriesModel):
        values = samples.first_rows(model, _PLOTTED_ROWS, 1).to_numpy(float)[:, 0]
        frame.plot(series_figures.alone(model.name or "value", values), "variates")
    else:
        frame.plot(arrival_figures.schedule(model), "variates")


def _points(model: vl.JointModel) -> None:
    points, of_point = apart(model.classes, samples.first_points(model, _PLOTTED_ROWS))
    named = zip_longest(samples.chosen(model).names[: len(model.integer)], model.classes)
    names = [name for name, labels in named if not labels]
    if not names:  # only classes, which the preview shows
        return
    axes = [axis_for(column, column, np.empty(0), whole=False, log=False) for column in points.T]
    colouring = None if of_point is None else Colouring.of(of_point)
    if colouring and len(names) == 1:
        chart = scatter.strips(names[0], axes[0], model.method, points, _PLOTTED_ROWS, colouring)
    else:
        chart = scatter.matrix(names, axes, model.method, points, _PLOTTED_ROWS, colouring)
    frame.plot(chart, "variates")
