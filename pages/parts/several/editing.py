"""Widgets that shape the support of two columns, and undo."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from pages.shared import state
from pages.shared.joint import data
from pages.shared.joint.data import Chosen
from variatelab.checks import Floats
from variatelab.joint.hull import geometry
from variatelab.joint.hull.clusters import find_groups
from variatelab.joint.selection.hulls import MOST_GROUPS
from variatelab.joint.selection.shaping import Shaping

_MOST_UNDOS = 30
_AUTOMATIC, _DRAWN = ("found",), ("drawn",)  # tuples, which no column's name can equal
_ORIGINS = {None: "One hull", _AUTOMATIC: "Find the groups", _DRAWN: "Groups as drawn"}


def chart_key() -> str:
    """A new key after each edit clears the lasso."""
    return f"observed {state.get('edits')}"


def loop_of(selection: Any) -> Floats | None:
    """Return the lasso or box on the scatterplot, in the data's units."""
    for kind in ("lasso", "box"):
        for shape in reversed(selection[kind]):
            if (shape["xref"], shape["yref"]) == ("x", "y"):
                loop = np.column_stack([shape["x"], shape["y"]]).astype(float)
                return geometry.rectangle(*loop) if kind == "box" else loop
    return None


def toolbar(found: Chosen, loop: Floats | None) -> None:
    points, drawn = found.rows.points, np.empty((0, 2)) if loop is None else loop
    actions: dict[str, tuple[str, Callable[[Shaping], Shaping]]] = {
        "Make a group": (
            "Give the lassoed points a hull of their own.",
            lambda now: now.with_group(geometry.enclosed(drawn, points), _DRAWN),
        ),
        "Leave out": (
            "Model the data without the lassoed points, by every method.",
            lambda now: now.without(geometry.enclosed(drawn, points)),
        ),
        "Use as outline": (
            "Generate inside the lasso, made convex, in place of the hull.",
            lambda now: now.with_loop(drawn),
        ),
    }
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center", width="content"):
        st.caption("Lasso points, then:", width="content")
        for label, (meaning, edit) in actions.items():
            st.button(
                label, help=meaning, disabled=loop is None, on_click=_apply, args=(found, edit)
            )
        _grouping(found)
        with st.popover("Corners"), st.container(width=340):
            _corners(found)


def undo() -> None:
    if (edited := len(state.get("history")) > 1) or "hull" in data.methods():
        st.button("Undo", icon=":material/undo:", disabled=not edited, on_click=_undo)


def refusal() -> None:
    """Say why the last edit was not made."""
    if (message := state.get("refusal")) is not None:
        with st.container(border=True, horizontal=True):
            st.markdown(":orange[:material/warning:] **Nothing was changed.**", width="content")
            st.text(message)
        state.put("refusal", None)


def _grouping(found: Chosen) -> None:
    def few_kinds() -> list[str]:
        frame = found.table.frame
        return [
            name for name in frame.columns if 1 < frame[name].head(20_000).nunique() <= MOST_GROUPS
        ]

    origin = data.shaping().origin
    labels = state.remember("label columns", found.table, few_kinds)
    by_label = {f"By {name}": name for name in labels if name not in state.get("columns")}
    offered: dict[str, Any] = {
        text: key for key, text in _ORIGINS.items() if key != _DRAWN or origin == _DRAWN
    }
    offered |= by_label
    state.put("grouping", next(text for text, key in offered.items() if key == origin))
    st.selectbox(
        "Hulls",
        list(offered),
        key="grouping",
        on_change=lambda: _apply(found, _regrouping(found, offered[state.get("grouping")])),
        label_visibility="collapsed",
        width=170,
    )


def _regrouping(found: Chosen, origin: Any) -> Callable[[Shaping], Shaping]:
    def edit(now: Shaping) -> Shaping:
        labels: Any = np.zeros(now.kept.size, dtype=int)
        if origin == _AUTOMATIC:
            labels[now.kept] = find_groups(found.rows.points[now.kept])
        elif origin is not None:
            labels = found.table.frame[origin].loc[found.index]
        return now.regrouped(labels, origin)

    return edit


def _corners(found: Chosen) -> None:
    groups, version = data.shaping().groups, (found.key, state.get("edits"))
    place = 0
    if len(groups) > 1:
        place = st.selectbox("Hull", range(len(groups)), format_func=lambda i: str(i + 1))
    group, corners = groups[place], data.polygons(found)[place]
    headings = {
        axis: st.column_config.NumberColumn(name, format="%.6g", required=True)
        for axis, name in zip("xy", found.names, strict=True)
    }
    as_table, as_rectangle = st.tabs(["Edit the corners", "Type a rectangle"])
    with as_table, st.form("corners", border=False):
        edited = st.data_editor(
            pd.DataFrame(corners, columns=["x", "y"]),
            column_config=headings,
            num_rows="dynamic",
            hide_index=True,
            height=250,
            key=f"corners {version} {group}",
        )
        wanted = edited.to_numpy(float) if st.form_submit_button("Use these corners") else None
    with as_rectangle, st.form("rectangle", border=False):
        sides = []
        for axis, name, values in zip("xy", found.names, corners.T, strict=True):
            st.text(name)
            ends = zip(st.columns(2), ("From", "To"), (values.min(), values.max()), strict=True)
            sides.append(
                [
                    side.number_input(
                        label,
                        value=float(end),
                        format="%g",
                        key=f"{axis} {label} {version} {group}",
                    )
                    for side, label, end in ends
                ]
            )
        if st.form_submit_button("Use this rectangle"):
            wanted = np.transpose(sides)
    if wanted is not None:
        _apply(found, lambda now: now.with_outline(group, wanted))
        st.rerun()


def _apply(found: Chosen, edit: Callable[[Shaping], Shaping]) -> None:
    """Make an edit, unless it would leave nothing that can be modelled."""
    before = data.shaping()
    try:
        edited = edit(before)
        data.result(found, "hull", edited)
    except ValueError as error:
        state.put("refusal", str(error))
        return
    history = state.get("history")
    state.put("history", [history[0], *history[1:][-_MOST_UNDOS:], edited])
    state.put("edits", state.get("edits") + 1)
    if before.outlines and not edited.outlines:
        st.toast("The outline went with its group. Undo brings it back.")
    # Groups and outlines shape the hull alone, so it must be on view.
    if edited.kept is before.kept and state.get("beside") != "hull":
        state.put("show hull", True)


def _undo() -> None:
    state.put("history", state.get("history")[:-1] or state.get("history"))
    state.put("edits", state.get("edits") + 1)
