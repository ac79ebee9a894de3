"""Published studies: the printed figures beside ours, and a quick rerun."""

import streamlit as st

from pages.parts.studies import figures, widgets
from pages.shared import copying, frame, link, screen, state
from variatelab.teaching.papers import readable, reporting
from variatelab.teaching.papers.catalogue import STUDIES

frame.start("Published studies", projected=True)
picture, side = st.columns([9, 3], gap="medium")
with side.container(gap="xsmall"):
    titles = {name: study.title for name, study in STUDIES.items()}
    name = link.choice("Study", "study", titles, resets=["measure", *widgets.RERUN])
    study, picker = STUDIES[name], st.container()
    changes = widgets.rerun_controls(name)

with picture, frame.explain_errors():
    st.markdown(f"**{study.paper}, {study.place}.** {study.setup}")
    table = widgets.results(name, changes)
    with picker:
        measure = link.choice("Measure", "measure", readable.measures(study, table))
    rows = table[table["measure"] == measure]
    widgets.verdict(study, table)
    chart = figures.estimates(study, rows, measure, narrow=screen.current().narrow)
    frame.plot(chart, f"study-{name}")

st.header(measure, anchor=False)
widgets.side_by_side(study, rows)
with st.expander("Every figure of every measure, with the range in which it agrees"):
    frame.grid(readable.in_full(study, table), "every figure", hide_index=True, placeholder="")

command = reporting.command(name, table)
if study.points:
    st.header("One replication", anchor=False)
    case, points = state.remember("study points", command, lambda: reporting.points(name, table))
    st.caption(case)
    for place, (method, chart) in enumerate(figures.scatterplots(study, points).items()):
        if place % 4 == 0:
            columns = st.columns(4)
        with columns[place % 4]:
            frame.plot(chart, f"{name}-{method}")

st.header("Run it yourself", anchor=False)
st.markdown(f"This command made these figures, in {table['replications'].iloc[0]:,} replications.")
copying.code(command, "command")
st.download_button(
    "Download the whole table",
    reporting.as_csv(table),
    f"{name}.csv",
    "text/csv",
    icon=":material/download:",
    on_click="ignore",
)
with st.expander("All the studies"):
    widgets.overview()
