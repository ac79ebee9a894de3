"""Widgets that choose the columns, the methods, their options and the bounds."""

from typing import Any

import streamlit as st

import variatelab as vl
from pages.shared import loading, state
from pages.shared.data import source as data_source
from pages.shared.joint import data
from pages.shared.joint.data import Chosen
from variatelab.joint.selection.builders import MOST_NEIGHBOURS
from variatelab.joint.selection.methods import JOINT_METHODS
from variatelab.reading.options import SECONDS_IN
from variatelab.wording import count

_WEIGHTS = {
    "local": "Local: keeps the dependence",
    "published": "Published, as in the paper's code",
    "published_text": "Published, as in the paper's text",
}
_ORDERS = {"x": "The first column", "y": "The second column", "alternate": "Each in turn"}


def columns(table: vl.Table, own: bool) -> None:
    data.settle_columns(table, own)
    crowded = sum(map(len, state.get("columns"))) > 24
    st.multiselect("Columns", table.measurements, key="columns", select_all=False, wrap=crowded)


def methods() -> None:
    if state.get("show hull"):
        state.reset({"joint method": "hull", "show hull": False})
    left, right = st.columns(2, gap="xsmall")
    left.selectbox("Generator", data.methods(), format_func=_label, key="joint method")
    right.selectbox(
        "Beside it",
        data.methods(),
        index=None,
        format_func=_label,
        placeholder="No other",
        key="beside",
    )


def source() -> None:
    with st.popover("Data"), st.container(width=320):
        loading.source_picker()


def rows(table: vl.Table) -> None:
    """In the sidebar, as on the other pages: the sheet, the unit of times, and which rows."""
    with st.sidebar:
        st.divider()
        loading.sheet_picker(table)
        if any(map(table.is_timestamp, state.get("columns"))):
            st.selectbox("Model the time between timestamps, in", list(SECONDS_IN), key="unit")
        loading.row_picker(table, list(table.frame.columns))


def describe(found: Chosen) -> str:
    """Say in a line which rows are modelled. It holds the visitor's text."""
    used = data.shaping().used
    line = f"{count(int(used.sum()), 'row')} from {found.source}"
    if found.own:
        line += loading.describe_rows()
    elif not data_source().example:
        line += ", shown because your data have only one column of numbers"
    if found.rows.missing:
        line += f"; {found.rows.missing:,} more with a missing value"
    return line + f"; {int((~used).sum()):,} left out" * (not used.all())


def options(found: Chosen) -> None:
    with st.popover("Options"), st.container(width=340):
        if "hull" in data.methods():
            _hull_options()
        st.select_slider(
            "Kernel bandwidth, times the rule's",
            [0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 4.0],
            format_func="{:g}".format,
            key="bandwidth_factor",
            help="The rule suits one bell. Skewed data or clusters do better with half.",
        )
        st.number_input("Taylor–Thompson: neighbours", 1, MOST_NEIGHBOURS, key="neighbours")
    with st.popover("Bounds"), st.container(width=400):
        st.caption("No point falls beyond a bound. Leave one empty for none.")
        for place, limits in enumerate(data.limits(found)):
            _limits(state.get("columns")[place], limits)


def _hull_options() -> None:
    st.selectbox(
        "Hull: weights",
        list(_WEIGHTS),
        format_func=_WEIGHTS.__getitem__,
        key="weights",
        help="How much far points count. The published weights lose correlation as data grow.",
    )
    st.selectbox("Hull: draw first", list(_ORDERS), format_func=_ORDERS.__getitem__, key="order")
    st.select_slider(
        "Hull: smoothing parameter b",
        [0.0, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0],
        format_func="{:g}".format,
        key="smoothing",
        help="A larger b listens to nearer points only. At 0 all points in the slice count alike.",
    )
    if data.shaping().outlines:
        st.caption("With your own outline, the hull is not stretched to match the moments.")
        return
    st.toggle(
        "Hull: stretch to match the moments",
        key="match_moments",
        help="The column drawn first then has the data's mean and variance, and the other comes "
        "nearer. Points can pass the data's range.",
    )


def _limits(name: str, limits: dict[str, object]) -> None:
    def shown(limit: str) -> dict[str, Any]:
        key = f"{limit} of {name}"
        state.put(key, limits[limit])
        return {"key": key, "on_change": _take_limit, "args": (name, limit, key)}

    st.text(name)
    for place, side in zip(st.columns(2, gap="xsmall"), ("lower", "upper"), strict=True):
        place.number_input(
            f"{side.capitalize()} bound",
            value=None,
            step=1.0,
            format="%g",
            placeholder="None",
            **shown(side),
        )
    st.toggle("Whole numbers", **shown("integer"))


def _take_limit(name: str, limit: str, key: str) -> None:
    known = state.get("limits")
    state.put("limits", known | {name: known.get(name, {}) | {limit: state.get(key)}})


def _label(method: str) -> str:
    return JOINT_METHODS[method].label
