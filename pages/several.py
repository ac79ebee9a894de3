"""Several variables: observed rows beside generated ones, with a hull that can be shaped."""

from functools import partial

import streamlit as st

from pages.parts.export import samples, saved, tabs
from pages.parts.several import comparison, data, editing, plots, settings, working
from pages.shared import frame, reading, sources
from pages.shared.data import files
from variatelab.exporting.samples import sample_note

frame.start("Several variables")
sources.say_if_lost()
heading, line = frame.heading()
which, kinds, how, whole = st.columns([7, 5, 9, 5], gap="xsmall", vertical_alignment="bottom")
menus = heading.container(horizontal=True, gap="xsmall", width="content")
with menus:
    sources.menu()

with frame.explain_errors():
    reading.overrides()
    file = data.source()
    with which:
        settings.columns(file)
    with kinds:
        settings.classes(file)
    if file is files().in_use:
        settings.rows(file)
        settings.doubt_timestamps(file)
        reading.ambiguities(
            reading.doubts_about(file.table(), *data.choices_for(file).columns.value)
        )
    found = data.chosen(file)
with line:
    settings.describe(found)
with how:
    settings.methods(found)
with whole:
    settings.whole_numbers(found)
with menus:
    settings.options(found)
    seed_menu = st.popover(f"Size, seed {samples.choices().seed.value}", key="seed menu")
    with seed_menu:
        samples.size_and_seed()
        samples.form(single=False)

tools = st.container(horizontal=True, gap="xsmall", vertical_alignment="center")
shaping_tools = tools.container(width="content")
with tools:
    editing.undo(found)  # before anything that an edit could make fail
    switches = plots.axis_choices(found)

with frame.explain_errors():
    editing.refusal(found)
    shown = dict.fromkeys(filter(None, [found.method, found.beside]))
    results = [data.result(found, method, data.shaping(found)) for method in shown]
    models = [result.model for result in results]
    seed_menu.caption(sample_note(models[0]))
    if found.can_be_shaped:
        loop = plots.pairs(found, models, switches)
        with shaping_tools:
            editing.toolbar(found, loop)
    else:
        plots.panels(found, models, switches)

    for model, result in zip(models, results, strict=True):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            with st.container(gap="xxsmall"):
                st.markdown(model.introduction("**"))
                for warning in result.warnings:
                    frame.caution(warning)
                if notes := [note for note in model.notes if not note.warning]:
                    st.text(" ".join(notes))
            saved.menu(model)
            samples.download(model)
    label = f"Code for Python or R, and a report: {models[0].label}"
    tabs.folded(models[0], label, partial(data.report, found, models[0]))

    st.header("The data and the output compared", anchor=False)
    comparison.show(found)

st.header("How one point is made", anchor=False)
working.show(found)
