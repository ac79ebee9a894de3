"""The program of a model of several variables."""

from collections.abc import Callable
from typing import Any

import numpy as np

from variatelab.base.notes import Note
from variatelab.base.wording import count, percent
from variatelab.exporting.programs import hull
from variatelab.exporting.programs.calls import Call
from variatelab.exporting.programs.density import rejection
from variatelab.exporting.programs.language import Language
from variatelab.exporting.programs.near_rows import near_rows
from variatelab.exporting.programs.quantiles import quantiles
from variatelab.exporting.stand_in import FINEST, MOST_POINTS, StandIn, checked_points
from variatelab.exporting.written import Code, comments, observations_note
from variatelab.laws.density.several.law import LogConcave
from variatelab.laws.joint.blurred import Blurred
from variatelab.laws.joint.classes import ByClass, OneColumn
from variatelab.laws.joint.hull.combined import Alternating, Several, Swapped
from variatelab.laws.joint.hull.single import Hull
from variatelab.laws.joint.hull.whole import WholeInHull
from variatelab.laws.joint.kernel import NoisyRows
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.joint.limits import Reflected, Truncated
from variatelab.laws.joint.neighbours import TaylorThompson
from variatelab.laws.joint.scores import NormalScores
from variatelab.laws.law import LISTING_LEVELS, Law
from variatelab.laws.plausible.joint import Favouring
from variatelab.models.joint import JointModel
from variatelab.models.univariate import Model

_HELD = "the observed rows, or numbers from which they nearly follow"


def joint_program(model: JointModel, language: Language, points: int | None) -> Code:
    rows = Rows(points)
    law = rows.call(model._law)
    if any(model.integer):
        limits = {"lower": model._lower, "upper": model._upper}
        law = Call("rounded", whole=np.array(model.integer), **limits, law=law)
    width = len(model.integer)
    names = model.columns or [f"x{place + 1}" for place in range(width)]
    data: dict[str, Any] = {"COLUMNS": list(map(str, names)), "WHOLE": list(model.integer)}
    if model.classes:
        data["LABELS"] = model.classes
    entries = language.entries("joint", classes=bool(model.classes))
    held = [_HELD] if model.contains_observations else []
    notes = [*rows.notes(), observations_note(held)]
    text = language.program(entries, data | {"ROWS": law})
    code = Code(comments(model, notes) + text, notes, bool(held))
    code.steps, code.extension = (language.usage["joint"],), language.extension
    return code


class Rows:
    """Turns joint laws into calls, and keeps account of what they lose.

    In Python, `call(size, rng)` gives an array with a row a point.
    """

    def __init__(self, points: int | None = None) -> None:
        self._points = checked_points(points)
        self._tables: list[StandIn] = []
        self._stored = 0

    def call(self, law: JointLaw) -> Call:
        # By the exact class, since a subclass may draw in another way.
        known = _CALLS.get(type(law))
        return (known and known(law, self)) or self._stored_rows(law)

    def notes(self) -> list[Note]:
        notes = []
        if self._stored:
            text = (
                "This model has no short program, so the code picks from "
                f"{count(self._stored, 'row')} that it drew beforehand. No other row can come, "
                "and rare ones may be missing. For more, use a table of variates."
            )
            notes.append(Note("stored_rows", text, warning=True))
        if self._tables:
            gap = percent(max(FINEST, *(table.distance for table in self._tables)))
            text = (
                "It follows the model's own method. Each column's values come from a table, whose "
                f"cumulative probabilities are within {gap} of the model's, and whose tails end."
            )
            notes.append(Note("table", text))
        return notes or [Note("whole", "It follows the model's own method, and loses nothing.")]

    def tabled(self, law: Law) -> Call:
        whole = bool((law.ppf(LISTING_LEVELS) % 1 == 0).all())
        model = Model(_law=law, method="", description="", integer=whole)
        call, made = quantiles(model, self._points)
        self._tables.append(made)
        return call

    def _stored_rows(self, law: JointLaw) -> Call:
        size = self._points or MOST_POINTS
        self._stored += size
        return Call("resampled", rows=law.draw(size, np.random.default_rng(0)))


def _noisy_rows(law: NoisyRows, _: Rows) -> Call:
    if law.factor is None:
        return Call("resampled", rows=law.centres)
    return Call("noisy_rows", factor=np.tril(law.factor), rows=law.centres)


def _neighbours(law: TaylorThompson, _: Rows) -> Call:
    nearest = law.nearest(np.arange(len(law.observations)))
    return Call("among_neighbours", rows=law.observations, neighbours=nearest)


def _by_class(law: ByClass, rows: Rows) -> Call:
    laws = [None if part is None else rows.call(part) for part in law.parts]
    drawn = [np.array(columns, int) for columns in law.drawn]
    return Call("by_class", sizes=law.sizes, fixed=law.fixed, drawn=drawn, laws=laws)


def _several(law: Several, rows: Rows) -> Call:
    groups = len(law.parts)
    return _by_class(ByClass(np.zeros((groups, 2)), law.sizes, [(0, 1)] * groups, law.parts), rows)


def _bounded(routine: str) -> Callable[[Reflected | Truncated, Rows], Call]:
    return lambda law, rows: Call(routine, lower=law.lower, upper=law.upper, law=rows.call(law.law))


_CALLS: dict[type[JointLaw], Callable[[Any, Rows], Call | None]] = {
    Hull: lambda law, _: hull.single_hull(law),
    Several: _several,
    Swapped: lambda law, rows: Call("swapped", law=rows.call(law.law)),
    Alternating: lambda law, rows: Call(
        "alternating", odd=rows.call(law.odd), even=rows.call(law.even)
    ),
    WholeInHull: lambda law, rows: hull.whole_in_hull(law, rows.call(law.law)),
    NoisyRows: _noisy_rows,
    TaylorThompson: _neighbours,
    NormalScores: lambda law, rows: near_rows(law, rows.tabled),
    Blurred: lambda law, rows: near_rows(law, rows.tabled),
    Reflected: _bounded("reflected"),
    Truncated: _bounded("truncated"),
    ByClass: _by_class,
    OneColumn: lambda law, rows: Call("one_column", quantiles=rows.tabled(law.law)),
    Favouring: lambda law, rows: Call(
        "favouring", share=law.share, law=rows.call(law.law), weights=law.weights, rows=law.rows
    ),
    LogConcave: lambda law, _: rejection(law),
}
