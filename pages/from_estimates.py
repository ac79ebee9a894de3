"""From estimates: three numbers or a few quantiles, the curve that they imply, and its variates."""

import streamlit as st

from pages.parts.estimates import figures, widgets
from pages.parts.export import tabs
from pages.shared import frame
from variatelab.base.wording import moments_in_words

frame.start("From estimates")
st.markdown("No data? Ask someone who knows the work, then read the answer back to them.")
controls, picture = st.columns([3, 7], gap="medium")
with controls.container(gap="xsmall"):
    typed = widgets.estimates()
with picture, frame.explain_errors():
    model = widgets.model_of(typed)
    frame.plot(figures.implied(model), "implied")
    for note in model.notes:
        frame.caution(note)
with frame.explain_errors():
    tabs.without_data(model, [model.description, moments_in_words(model.mean(), model.std())])
