"""A series: the observed values above generated ones, and their autocorrelations."""

from dataclasses import replace

import streamlit as st

import variatelab as vl
from pages.parts.export import samples, tabs
from pages.parts.over_time import offer, series_figures
from pages.parts.over_time.subject import Subject
from pages.shared import frame, state
from variatelab.analysis.findings.observed import Observed
from variatelab.analysis.time.queue import series_sentence
from variatelab.exporting.report.over_time import series_report
from variatelab.exporting.report.sections import Report
from variatelab.fitting.time.series import SERIES_METHODS

_CORRELATED = 50_000  # generated values, whose correlations are then within about 0.01


def show(chosen: Subject) -> None:
    picture = st.container()
    words, actions = offer.places()
    with actions:
        method = offer.method_picker(SERIES_METHODS, chosen.choices.series_method)

    def fit() -> vl.SeriesModel:
        with st.spinner("Fitting…"):
            found = chosen.input.fit_series(chosen.table, method)
        return replace(found, marginal=replace(found.marginal, name=chosen.name))

    model = state.remember("series", (chosen.key, method), fit)
    seed = samples.chosen(model).seeds[0]
    drawn = model.sample(_CORRELATED, rng=seed).astype(float)
    with picture:
        frame.plot(series_figures.in_order(chosen.name, chosen.values, drawn), "series")
    with words:
        offer.introduce(
            model, state.remember("series queue", model, lambda: series_sentence(model))
        )
    with actions:
        offer.downloads(model)
    st.caption(f"Each value comes from the model on Home. {model.marginal.introduction()}")
    offer.other_notes(model)

    def write(reason: str) -> Report:
        observed, file = Observed.of(chosen.table, chosen.input), chosen.source.described()
        return series_report(file, observed, samples.chosen(model), reason)

    tabs.folded(model, "Code for Python or R, and a report", write)
    st.header("How far the dependence reaches", anchor=False)
    frame.plot(series_figures.correlations(chosen.values, drawn), "correlations")
