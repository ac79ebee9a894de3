"""Widgets that choose the columns, the methods, their options and the bounds."""

import streamlit as st

from pages.parts.several import data
from pages.parts.several.data import Chosen
from pages.shared import controls, frame, loading, reading, sources, state
from pages.shared.data import Source, files
from variatelab.base.wording import count
from variatelab.fitting.joint.builders import MOST_NEIGHBOURS
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.laws.joint.classes import MOST_CLASSES

MOST_COLUMNS = 50  # every method is fitted and scored on them at each change
_LETTERS_IN_A_LINE = 24  # of the chosen names, on a laptop
_WEIGHTS = {
    "local": "Local: keeps the dependence",
    "published": "Published, as in the paper's code",
    "published_text": "Published, as in the paper's text",
}
_ORDERS = {"x": "The first column", "y": "The second column", "alternate": "Each in turn"}


def columns(file: Source) -> None:
    choices = data.choices_for(file)
    choice = choices.columns

    def take(names: list[str]) -> None:
        choice.set(names)
        choices.classes.set([name for name in choices.classes.value if name not in names])

    st.multiselect(
        "Columns",
        file.table().measurements,
        select_all=False,
        max_selections=MOST_COLUMNS,
        wrap=sum(map(len, choice.value)) > _LETTERS_IN_A_LINE,
        **state.bind(choice.key, choice.value, take),
    )


def classes(file: Source) -> None:
    choices = data.choices_for(file)

    def take(names: list[str]) -> None:
        choices.classes.set(names)
        choices.columns.set([name for name in choices.columns.value if name not in names])

    offered = data.classes_in(file).possible
    st.multiselect(
        "Classes",
        offered,
        placeholder="None",
        select_all=False,
        disabled=not offered,
        wrap=len(choices.classes.value) > 1,
        help="Columns of text or codes. Only combinations that occur are drawn, at their shares, "
        f"and each has a model of its own. There may be {MOST_CLASSES} at most.",
        **state.bind(choices.classes.key, choices.classes.value, take),
    )


def methods(found: Chosen) -> None:
    method, beside = found.choices.method, found.choices.beside
    left, right = st.columns(2, gap="xsmall")
    shown = state.bind(method.key, found.method, method.set)
    left.selectbox("Method", found.methods, format_func=_label, **shown)
    right.selectbox(
        "Show beside it",
        found.methods,
        index=None,
        format_func=_label,
        placeholder="No other",
        **state.bind(beside.key, found.beside, beside.set),
    )


def rows(file: Source) -> None:
    """In the sidebar, as on the other pages: the sheet, the unit of times, and which rows."""
    table = file.table()
    with st.sidebar:
        st.divider()
        reading.sheet_picker(table)
        if any(map(table.is_timestamp, data.choices_for(file).columns.value)):
            loading.unit_picker()
        loading.row_picker(table)


def doubt_timestamps(file: Source) -> None:
    if any(map(file.table().is_timestamp, data.choices_for(file).columns.value)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"{frame.WARNING} **Timestamps stand here for the gaps between rows,** nights "
                "included, and lose their rush hours.",
                width="content",
            )
            frame.link(frame.WHOLE_LOG, "Model them as a log")


def describe(found: Chosen) -> None:
    used = data.shaping(found).used
    line = f"{count(int(used.sum()), 'row')} from {loading.origin(found.source)}"
    if found.source is not files().in_use and files().in_use.example is None:
        line += ", shown because your data have only one column of numbers"
    if found.rows.earliest:
        line += "; the earliest has no time before it"
    if found.rows.missing:
        line += f"; {found.rows.missing:,} more with a missing value"
    if not used.all():
        line += f"; {int((~used).sum()):,} left out"
    sources.say_whose(line, example=found.source.example is not None)


def whole_numbers(found: Chosen) -> None:
    def take(whole: list[str]) -> None:
        for name, choices in found.of_columns.items():
            if choices.integer.value != (name in whole):
                choices.integer.set(name in whole)

    whole = [name for name, choices in found.of_columns.items() if choices.integer.value]
    st.multiselect(
        "Whole numbers in",
        list(found.of_columns),
        placeholder="No column",
        select_all=False,
        help=controls.WHOLE_HELP,
        **state.bind("whole columns", whole, take),
    )


def options(found: Chosen) -> None:
    choices = found.choices
    with frame.menu("Options", 340):
        if "hull" in found.methods:
            _hull_options(found)
        st.select_slider(
            "Kernel bandwidth, times the rule's",
            [0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 4.0],
            format_func="{:g}".format,
            help="The rule suits one bell. Skewed data or clusters do better with half.",
            **choices.bandwidth_factor.widget(),
        )
        label = "Taylor–Thompson: neighbours"
        st.number_input(label, 1, MOST_NEIGHBOURS, **choices.neighbours.widget())
    with frame.menu("Bounds", 400):
        for name, of_column in found.of_columns.items():
            st.text(name)
            controls.bounds(of_column, of=name)


def _hull_options(found: Chosen) -> None:
    choices = found.choices
    st.selectbox(
        "Hull: weights",
        list(_WEIGHTS),
        format_func=_WEIGHTS.__getitem__,
        help="How much far points count. The published weights lose correlation as data grow.",
        **choices.weights.widget(),
    )
    st.selectbox(
        "Hull: draw first", list(_ORDERS), format_func=_ORDERS.__getitem__, **choices.order.widget()
    )
    st.select_slider(
        "Hull: smoothing parameter b",
        [0.0, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0],
        format_func="{:g}".format,
        help="A larger b listens to nearer points only. At 0 all points in the slice count alike.",
        **choices.smoothing.widget(),
    )
    if data.shaping(found).outlines:
        st.caption("With your own outline, the hull is not stretched to match the moments.")
        return
    st.toggle(
        "Hull: stretch to match the moments",
        help="The column drawn first then has the data's mean and variance, and the other comes "
        "nearer. Points can pass the data's range.",
        **choices.match_moments.widget(),
    )


def _label(method: str) -> str:
    return JOINT_METHODS[method].label
