"""From a formula: type a density, see the hat that is built over it, and take exact variates."""

from functools import partial

import streamlit as st

import variatelab as vl
from pages.parts.export import samples, tabs
from pages.parts.formula import figures, widgets
from pages.shared import frame, player, state
from variatelab.analysis.plot_data.rejection import tightening
from variatelab.base.wording import moments_in_words
from variatelab.laws.density.several.polygons import Polygons

frame.start("From a formula")
st.markdown(
    "No data? Type a density. Candidates are drawn under a hat that covers it, and those that land "
    "under the density are exact variates."
)
with frame.explain_errors():
    model = widgets.typed_model()
    words = [model.description, *model.notes]
    if isinstance(model, vl.Model):
        words.insert(1, moments_in_words(model.mean(), model.std()))
        if model.method == "rejection":
            shown = state.remember("tightening", model, partial(tightening, model))
            player.play(figures.film(shown), opening=min(1, len(shown.stages) - 1))
    elif isinstance(model.envelope, Polygons):
        names, points = list(map(str, model.columns or ())), samples.first_points(model, 1500)
        frame.plot(figures.over_polygons(model.envelope, names, points), "hat")
    tabs.without_data(model, words)
