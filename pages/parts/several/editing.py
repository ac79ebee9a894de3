"""Widgets that shape the support of two columns, and undo."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from pages.parts.several import data
from pages.parts.several.choices import Edit
from pages.parts.several.data import Chosen
from pages.shared import frame, state
from variatelab.base.errors import Refusal
from variatelab.base.validation import Floats
from variatelab.base.wording import count
from variatelab.fitting.joint.hulls import MOST_GROUPS
from variatelab.fitting.joint.shaping import Shaping
from variatelab.laws.joint.hull import geometry
from variatelab.laws.joint.hull.clusters import find_groups

_ROWS_LOOKED_AT = 20_000  # to find the columns that could be labels
_AUTOMATIC, _DRAWN = ("found",), ("drawn",)  # tuples, which no column's name can equal
_ORIGINS = {None: "All in one group", _AUTOMATIC: "Find the groups", _DRAWN: "Groups as drawn"}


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
        with frame.menu("Edit the corners", 340):
            _corners(found)


def undo(found: Chosen) -> None:
    if found.history.edits or found.can_be_shaped:
        idle = not found.history.edits
        st.button("Undo", icon=":material/undo:", disabled=idle, on_click=_undo, args=(found,))
    if found.left_out.rows:
        label = f"Put back {count(len(found.left_out.rows), 'row')}"
        st.button(label, on_click=_put_back, args=(found,))


def refusal(found: Chosen) -> None:
    """Say, once, why the last edit was not made."""
    if found.history.refusal is not None:
        with st.container(border=True, horizontal=True):
            st.markdown(
                f"{frame.WARNING} **Nothing was changed.** With that edit:", width="content"
            )
            st.text(found.history.refusal)
        found.history.refusal = None


def _grouping(found: Chosen) -> None:
    table, origin = found.source.table(), data.shaping(found).origin

    def few_kinds() -> list[str]:
        head = table.frame.head(_ROWS_LOOKED_AT)
        return [name for name in head.columns if 1 < head[name].nunique() <= MOST_GROUPS]

    offered: dict[str, Any] = {
        text: key for key, text in _ORIGINS.items() if key != _DRAWN or origin == _DRAWN
    }
    for name in state.remember("label columns", table, few_kinds):
        if name not in found.of_columns:
            offered[f"By {name}"] = name
    shown = next(text for text, key in offered.items() if key == origin)
    bound = state.bind(
        "grouping", shown, lambda new: _apply(found, _regrouping(found, offered[new]))
    )
    st.selectbox("Hulls", list(offered), label_visibility="collapsed", width=170, **bound)


def _regrouping(found: Chosen, origin: Any) -> Callable[[Shaping], Shaping]:
    def edit(now: Shaping) -> Shaping:
        labels: Any = np.zeros(now.kept.size, dtype=int)
        if origin == _AUTOMATIC:
            labels[now.kept] = find_groups(found.rows.points[now.kept])
        elif origin is not None:
            labels = found.source.table().frame[origin].loc[found.index]
        return now.regrouped(labels, origin)

    return edit


def _corners(found: Chosen) -> None:
    polygons, version = data.polygons(found), (hash(found.key), found.history.version)
    group = st.selectbox("Hull", list(polygons)) if len(polygons) > 1 else min(polygons)
    corners = polygons[group]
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
    before = data.shaping(found)
    try:
        edited = edit(before)
        data.result(found, "hull", edited)
    except Refusal as error:
        found.history.refusal = str(error)
        return
    left_out = frozenset(found.index[before.kept & ~edited.kept])
    _record(found, Edit(edited, left_out, frozenset()))
    if before.outlines and not edited.outlines:
        st.toast("The outline went with its group. Undo brings it back.")
    # Groups and outlines shape the hull alone, so it must be on view.
    if not left_out and "hull" not in (found.method, found.beside):
        found.choices.method.set("hull")
        st.toast("The method is now the convex hull, which this edit shapes.")


def _put_back(found: Chosen) -> None:
    _record(found, Edit(data.shaping(found), frozenset(), found.left_out.rows))


def _record(found: Chosen, edit: Edit) -> None:
    found.history.edits.append(edit)
    found.history.version += 1
    found.left_out.rows = found.left_out.rows - edit.put_back | edit.left_out


def _undo(found: Chosen) -> None:
    if found.history.edits:  # a quick second click can arrive before the button is disabled
        edit = found.history.edits.pop()
        found.history.version += 1
        found.left_out.rows = found.left_out.rows - edit.left_out | edit.put_back
