"""From the visitor's choices to rows, models and their comparison."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

import variatelab as vl
from pages.shared import data, state
from variatelab.checks import Floats
from variatelab.datasets import EXAMPLES
from variatelab.diagnostics.observed import with_unit
from variatelab.joint.selection import comparison
from variatelab.joint.selection.fitting import build_joint
from variatelab.joint.selection.methods import JOINT_METHODS
from variatelab.joint.selection.problem import JointProblem, Rows, as_rows, pose_joint
from variatelab.joint.selection.shaping import Shaping
from variatelab.selection.problem import suggested_limits

MEASURED = 20_000  # points behind the table and the marginal histograms
STAND_IN = "geyser"


@dataclass(frozen=True, eq=False)
class Chosen:
    """The chosen columns' complete rows."""

    key: Hashable
    table: vl.Table
    own: bool  # as opposed to the stand-in
    rows: Rows
    index: pd.Index  # of those rows in the table
    names: list[str]  # as shown, with a unit if that is known
    suggested: list[dict[str, Any]]  # each column's limits, as the library would infer them

    @property
    def source(self) -> str:
        return data.source().name if self.own else EXAMPLES[STAND_IN].title


@dataclass(frozen=True, eq=False)
class Result:
    """A model, what it warned of, and the head of its download."""

    key: Hashable
    model: vl.JointModel
    warnings: list[str]
    points: Floats


def table() -> tuple[vl.Table, bool]:
    """Return the visitor's table, or an example if it has one measurement, and which it is."""
    own = data.table()
    if len(own.measurements) > 1:
        return own, True
    return state.remember("stand-in", STAND_IN, lambda: vl.example(STAND_IN)), False


def settle_columns(read: vl.Table, own: bool) -> None:
    known = [name for name in state.get("columns") or () if name in read.measurements]
    if state.changed("joint table", own) or state.get("columns") is None:
        known = sorted(read._likeliest_first[:2], key=read.measurements.index)
    state.put("columns", known)


def chosen(read: vl.Table, own: bool) -> Chosen:
    columns, unit, where = (
        state.get("columns"),
        state.get("unit"),
        data.narrowing() if own else None,
    )
    if len(columns) < 2:
        raise ValueError("Choose at least two columns.")
    if state.changed("joint unit", unit):  # a bound of 60 minutes must not become 60 hours
        timed = set(filter(read.is_timestamp, read.measurements))
        state.put(
            "limits", {name: x for name, x in state.get("limits").items() if name not in timed}
        )
    key = (data.table_key() if own else STAND_IN, tuple(columns), unit, repr(where))

    def take() -> Chosen:
        frame = read.rows(columns, where=where, unit=unit)
        rows = as_rows(frame)
        names = [with_unit(read, *pair) for pair in zip(columns, frame, strict=True)]
        suggested = [suggested_limits(column) for column in rows.points.T]
        return Chosen(key, read, own, rows, frame.index[rows.complete], names, suggested)

    found = state.remember("joint rows", key, take)
    _follow_edits(found)
    if len(columns) > 2:
        state.put("beside", None if state.get("beside") == "hull" else state.get("beside"))
    state.suggest("joint method", "hull" if len(columns) == 2 else "auto")
    if state.get("joint method") not in methods():
        state.put("joint method", "auto")
    return found


def _follow_edits(found: Chosen) -> None:
    """Keep rows left out across a change of columns, and the other edits across a return."""
    before, history = state.get("edited"), state.get("history")
    if history and before.key == found.key:
        return
    fresh = [Shaping.untouched(found.rows.points)]
    if history and before.table is found.table:
        gone = found.index.isin(before.index[~history[-1].kept])
        key, earlier = state.get("set aside") or (None, [])
        if key == found.key and np.array_equal(~earlier[-1].kept, gone):
            fresh = earlier
        elif gone.any():
            fresh.append(fresh[0].without(gone))
        if len(before.names) == 2 and len(history) > 1:
            state.put("set aside", (before.key, history))
    state.reset({"edited": found, "history": fresh})


def methods() -> list[str]:
    columns = len(state.get("columns"))
    return [name for name, method in JOINT_METHODS.items() if columns <= method.most_columns]


def shaping() -> Shaping:
    current: Shaping = state.get("history")[-1]
    return current


def polygons(found: Chosen) -> list[Floats]:
    edits = shaping()
    return state.remember("polygons", (found, edits), lambda: edits.polygons())


def limits(found: Chosen) -> list[dict[str, Any]]:
    """Return each column's limits: those set here, else those set for it on the other pages."""
    result = []
    for name, suggested in zip(state.get("columns"), found.suggested, strict=True):
        shared = name == state.get("column") and found.own
        elsewhere = {key: state.get(key) for key in suggested if shared and state.overridden(key)}
        result.append(suggested | elsewhere | state.get("limits").get(name, {}))
    return result


def problem(found: Chosen, edits: Shaping) -> JointProblem:
    def pose() -> JointProblem:
        lower = [
            None if own["lower"] == suggested["lower"] else _or(own["lower"], -math.inf)
            for own, suggested in zip(limits(found), found.suggested, strict=True)
        ]
        upper, whole = ([own[key] for own in limits(found)] for key in ("upper", "integer"))
        rows = found.rows if edits.used.all() else found.rows.only(edits.used)
        return pose_joint(rows, lower, upper, whole)

    return state.remember("joint problem", _key(found, edits), pose)


def options(method: str, edits: Shaping) -> dict[str, Any]:
    settings = _settings(method, edits)
    return settings | edits.hull_options() if method == "hull" else settings


def result(found: Chosen, method: str, edits: Shaping) -> Result:
    key = _key(found, edits), edits if method == "hull" else None, repr(_settings(method, edits))

    def fit() -> tuple[vl.JointModel, Any]:
        return build_joint(method, problem(found, edits), **options(method, edits))

    def draw() -> Result:
        with st.spinner("Drawing points…"):
            model, warnings = state.remember(f"joint model {method}", key, fit)
            points = np.asarray(model.sample(MEASURED, rng=state.get("seed")), dtype=float)
        moved = comparison.moved_means(problem(found, edits).rows, points)
        if moved and method != "auto":
            moved[-1] += " Try the recommended generator."
        return Result(key, model, [*warnings, *moved], points)

    return state.remember(f"joint result {method}", (key, state.get("seed")), draw)


def compared(found: Chosen) -> tuple[pd.DataFrame, str, dict[str, str]]:
    """Return the table of all methods, the verdict, and why any method is missing."""
    edits = shaping()
    posed, key = problem(found, edits), _key(found, edits)
    yardstick = state.remember("yardstick", key, lambda: comparison.Yardstick(posed))
    columns = {"Data": state.remember("measures", key, lambda: yardstick.read(posed.points))}
    scores: dict[str, comparison.HeldOut | None] = {}
    reasons, disorderly, bar = {}, [], st.empty()

    def score(method: str, made: Result) -> tuple[comparison.HeldOut | None, "pd.Series[str]"]:
        def hold_out() -> comparison.HeldOut | None:
            bar.progress(len(scores) / len(methods()), f"Scoring: {JOINT_METHODS[method].label}")
            return comparison.held_out(method, posed, **options(method, edits))

        held = state.remember(f"held out {method}", made.key, hold_out)
        read = state.remember(f"measures {method}", made, lambda: yardstick.read(made.points, held))
        return held, read

    for method in methods():
        label = JOINT_METHODS[method].label
        try:
            made = result(found, method, edits)
            scores[method], columns[label] = score(method, made)
            disorderly += [method] * bool(yardstick.disorderly(made.points).any())
        except ValueError as error:
            reasons[label] = str(error)
    bar.empty()
    cells = {label: column.to_numpy() for label, column in columns.items()}
    return (
        pd.DataFrame(cells, columns["Data"].index),
        comparison.verdict(scores, disorderly),
        reasons,
    )


def _settings(method: str, edits: Shaping) -> dict[str, Any]:
    own = {name: state.get(name) for name in JOINT_METHODS[method].options if name in state.JOINT}
    if "neighbours" in own:
        own["neighbours"] = min(own["neighbours"], int(edits.used.sum()))
    return own | {"match_moments": False} if method == "hull" and edits.outlines else own


def _or(value: float | None, default: float) -> float:
    return default if value is None else value


def _key(found: Chosen, edits: Shaping) -> Hashable:
    return found.key, repr(limits(found)), np.packbits(edits.used).tobytes()
