"""From the visitor's choices to rows and their models."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

import variatelab as vl
from pages.parts.export import samples
from pages.parts.several.choices import History, JointChoices, LeftOut
from pages.shared import data, state
from pages.shared.choices import ColumnChoices
from pages.shared.data import Limits, Source
from variatelab.analysis.findings.observed import with_unit
from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats
from variatelab.exporting.report.joint import joint_report
from variatelab.exporting.report.joint_recipe import JointRecipe
from variatelab.exporting.report.sections import Report
from variatelab.fitting.comparing.joint import TRIAL, moved_means
from variatelab.fitting.joint.codes import possible_classes, proposed_classes, take_rows
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.fitting.joint.problem import JointProblem, Rows, as_rows, pose_joint
from variatelab.fitting.joint.shaping import Shaping
from variatelab.fitting.univariate.possible import pack_of

MOST_MEASURED = 100_000  # of the download's points, in the table and the marginal histograms


class _StandIn:
    def __init__(self) -> None:
        self.source = Source.of_example("geyser")


@dataclass(frozen=True, eq=False)
class Chosen:
    """The chosen columns' complete rows, and the choices about them."""

    key: Hashable
    source: Source
    rows: Rows
    frame: pd.DataFrame  # the same rows, with their labels in the table
    names: list[str]  # of the numbers, as shown, with a unit if that is known
    inferred: list[Limits]
    of_columns: dict[str, ColumnChoices]  # the same as on the other pages
    choices: JointChoices
    left_out: LeftOut
    history: History

    @property
    def index(self) -> pd.Index:
        return self.frame.index

    @property
    def can_be_shaped(self) -> bool:
        """Whether there is one plane of points, in which to draw groups and outlines."""
        return len(self.names) == 2 and self.rows.classes is None

    @property
    def methods(self) -> list[str]:
        width = len(self.names)
        return [name for name, method in JOINT_METHODS.items() if width <= method.most_columns]

    @property
    def method(self) -> str:
        return self.choices.method.value if self.choices.method.value in self.methods else "auto"

    @property
    def beside(self) -> str | None:
        return self.choices.beside.value if self.choices.beside.value in self.methods else None


@dataclass(frozen=True, eq=False)
class Result:
    """A model, its warnings, and a fixed large sample that it is judged by."""

    model: vl.JointModel
    warnings: list[str]
    trial: Floats


class ClassColumns(NamedTuple):
    possible: list[str]
    proposed: list[str]


def classes_in(file: Source) -> ClassColumns:
    def find() -> ClassColumns:
        return ClassColumns(possible_classes(file.table()), proposed_classes(file.table()))

    return state.remember(f"class columns {file.example}", file.table_key, find)


def source() -> Source:
    """Return the data in use, or an example if they have only one measurement and no classes."""
    if len(data.source().table().measurements) > 1 or classes_in(data.source()).proposed:
        return data.source()
    return state.of_visit(_StandIn).source


def choices_for(file: Source) -> JointChoices:
    table = file.table()
    choices = file.store.of(JointChoices, about=tuple(table.log.names + table.measurements))
    choices.classes.suggest(classes_in(file).proposed)
    numbers = [name for name in table.likeliest_columns if name not in choices.classes.value]
    choices.columns.suggest(sorted(numbers[:2], key=table.measurements.index))
    choices.method.suggest("auto" if choices.classes.value else "hull")
    return choices


def chosen(file: Source) -> Chosen:
    table, choices, where = file.table(), choices_for(file), data.where(file)
    columns, classes = choices.columns.value, choices.classes.value
    if len(columns) + bool(classes) < 2:
        raise ArgumentError("Choose at least two columns, or one column and some classes.")
    column_keys = {name: file.column_key(name) for name in columns}
    key = file.table_key, *column_keys.values(), repr(classes), repr(where)

    def take() -> Chosen:
        frame = take_rows(table, classes + columns, classes, where, file.choices.unit.value)
        rows = as_rows(frame)
        return Chosen(
            key,
            file,
            rows,
            frame[rows.complete],
            [with_unit(table, *pair) for pair in zip(columns, rows.columns or (), strict=True)],
            [Limits.of(column, whole=bool(pack_of(column))) for column in rows.points.T],
            {name: file.store.of(ColumnChoices, about) for name, about in column_keys.items()},
            choices,
            file.store.of(LeftOut, about=file.table_key),
            file.store.of(History, about=key),
        )

    found = state.remember("joint rows", key, take)
    for inferred, of_column in zip(found.inferred, found.of_columns.values(), strict=True):
        inferred.suggest(of_column)
    return found


def shaping(found: Chosen) -> Shaping:
    """Return these columns' groups and outlines, less every row that was left out of the table."""
    edits, out = found.history.edits, found.left_out.rows
    last = edits[-1].shaping if edits else None

    def combine() -> Shaping:
        return replace(last or Shaping.untouched(found.rows.points), kept=~found.index.isin(out))

    return state.remember("shaping", (found, last, out), combine)


def polygons(found: Chosen) -> dict[int, Floats]:
    return state.remember("polygons", shaping(found), shaping(found).polygons)


def problem(found: Chosen, edits: Shaping) -> JointProblem:
    limits = _limits(found)

    def pose() -> JointProblem:
        return pose_joint(as_rows(_frame(found, edits)), **limits)

    return state.remember("joint problem", (_rows_key(found, edits), limits), pose)


def options(found: Chosen, method: str, edits: Shaping) -> dict[str, Any]:
    settings = _settings(found, method, edits)
    return settings | edits.hull_options() if method == "hull" and found.can_be_shaped else settings


def result(found: Chosen, method: str, edits: Shaping) -> Result:
    limits = _limits(found)
    shape = edits if method == "hull" else None
    key = _rows_key(found, edits), shape, limits, _settings(found, method, edits)

    def fit() -> Result:
        rows = _frame(found, edits)
        with st.spinner("Drawing points…"):
            model = vl.fit_joint(rows, method, **limits, **options(found, method, edits))
            trial = model._coded(TRIAL, rng=0)
        moved = moved_means(problem(found, edits).rows, trial)
        if moved and method != "auto":
            moved[-1] += " Try the recommended method."
        return Result(model, [*(note for note in model.notes if note.warning), *moved], trial)

    return state.remember(f"joint result {method}", key, fit)


def report(found: Chosen, model: vl.JointModel, reason: str) -> Report:
    file, edits, classes = found.source, shaping(found), found.choices.classes.value
    recipe = JointRecipe(
        file.table(),
        classes + found.choices.columns.value,
        classes,
        data.where(file),
        file.choices.unit.value,
        _frame(found, edits),
        _limits(found),
        options(found, model.method, edits),
    )
    return joint_report(file.described(), recipe, samples.chosen(model), reason)


def downloaded(model: vl.JointModel) -> Floats:
    """Return the head of the model's download, which the plots and the table show."""
    return state.remember(
        f"joint points {model.method}",
        samples.chosen(model),
        lambda: samples.first_points(model, MOST_MEASURED),
    )


def _frame(found: Chosen, edits: Shaping) -> pd.DataFrame:
    return found.frame[edits.used]


def _limits(found: Chosen) -> dict[str, Any]:
    """Return the bounds and the whole-number switches as `fit_joint` takes them."""
    columns = list(zip(found.inferred, found.of_columns.values(), strict=True))
    return {
        "lower": [inferred.lower_argument(own) for inferred, own in columns],
        "upper": [own.upper.value for _, own in columns],
        "integer": [own.integer.value for _, own in columns],
    }


def _settings(found: Chosen, method: str, edits: Shaping) -> dict[str, Any]:
    taken = JOINT_METHODS[method].options
    own = {name: value for name, value in found.choices.options.items() if name in taken}
    if "neighbours" in own:
        own["neighbours"] = min(own["neighbours"], int(edits.used.sum()))
    if "match_moments" in own and edits.outlines:
        own["match_moments"] = False
    return own


def _rows_key(found: Chosen, edits: Shaping) -> Hashable:
    return found.key, np.packbits(edits.used).tobytes()
