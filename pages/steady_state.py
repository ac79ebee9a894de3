"""Steady-state output: the density of a correlated series, and whether it is long enough."""

import streamlit as st

from pages.parts.export import samples, tabs
from pages.parts.steady_state import figures, widgets
from pages.shared import frame, state, tables
from variatelab.analysis.steady_state.run_length import critical_z

frame.start("Steady-state output")
st.markdown(
    "A simulation's output is correlated, so its histogram looks surer than it is. A run is long "
    "enough when 600 values spread along it look independent (Chen and Kelton 2006)."
)
picture, controls, more = frame.stage()

with picture, frame.explain_errors():
    shown = widgets.estimate(controls, more)
    result, truth = shown.result, shown.process.density if shown.process else None
    widgets.verdict(result)
    chart = state.remember(
        "steady chart", shown, lambda: figures.density(result, shown.name, truth)
    )
    frame.plot(chart, "steady-state")
    st.caption(" ".join(result.notes))

left, right = st.columns(2, gap="medium")
with left:
    st.header("The first run" if len(result.runs) > 1 else "The series", anchor=False)
    frame.plot(figures.series(shown.series, shown.name, result.warmup), "series")
with right:
    st.header("The lags that were tried", anchor=False)
    if result.lag is None:
        st.markdown("None: the first test needs 600 values.")
    else:
        frame.plot(figures.lag_tests(result, critical_z(widgets.LEVEL)), "lags")
        with st.expander("Each von Neumann test"):
            tables.plain(result.trace.rename(columns=str.capitalize), {"Z": "%.2f"})

st.header("Quantiles, and the density there", anchor=False)
widgets.figures_at_quantiles(shown)

st.header("Generate from it", anchor=False)
settings, exports = st.columns([3, 7], gap="medium")
with settings:
    samples.size_and_seed()
    samples.download(shown.model)
    samples.form_menu(shown.model)
with exports, frame.explain_errors():
    st.caption(" ".join([shown.model.description, *shown.model.notes]))
    tabs.show(shown.model, None)
