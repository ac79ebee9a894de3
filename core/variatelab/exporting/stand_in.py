"""What stands in for a model in another tool, a family or a table, and what to say about it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from variatelab.base.notes import Note
from variatelab.base.validation import as_whole
from variatelab.base.wording import count, listing, number, percent
from variatelab.exporting.formula import FamilyForm, formula_of
from variatelab.exporting.tables.continuous import Curve
from variatelab.exporting.tables.discrete import Steps
from variatelab.exporting.tables.table import QuantileTable
from variatelab.exporting.tools.tool import Tool
from variatelab.exporting.written import observations_note
from variatelab.laws.law import Wrapper
from variatelab.laws.univariate.kernel import KernelDensity
from variatelab.laws.univariate.piecewise_linear import ExponentialTail, PiecewiseLinear
from variatelab.laws.univariate.resample import Resampled
from variatelab.laws.univariate.scaled import Scaled
from variatelab.models.univariate import Model

FEWEST_POINTS, MOST_POINTS = 8, 5000
_MOST_EXTRA = 120  # points that a table may grow by, to keep point masses
_NOTABLE = 0.005  # in standard deviations: a larger error in a moment is mentioned
_NOTABLE_MASS = 1e-3
FINEST = 1e-5  # no smaller distance is claimed, as it is measured on a grid
_WILD = "The tail is so heavy that the model has no standard deviation, and averages settle badly."


@dataclass(frozen=True)
class StandIn:
    """`distance` is the largest gap between its CDF and the model's.

    `observations` names what it holds of them, and is empty if it holds none.
    """

    form: FamilyForm | QuantileTable
    mean: float
    std: float
    distance: float
    observations: str
    notes: tuple[Note, ...]

    @property
    def contains_observations(self) -> bool:
        return bool(self.observations)


def stand_in(model: Model, tool: Tool, usual: int, points: int | None) -> StandIn:
    """Use the model's family if the tool has it, and otherwise a table.

    The table has at most `points`. With None it has the `usual` number, and more for point masses.
    """
    checked_points(points)
    formula = formula_of(model)
    finite = formula and np.isfinite([*formula.numbers.values()]).all()
    if formula and finite and tool.has(formula):
        if tool.redraws:
            formula = replace(formula, lost=0.0, mean=model.mean(), std=model.std())
        return _as_family(formula)
    return as_table(model, usual, points, tool.accepted)


def as_table(
    model: Model,
    usual: int,
    points: int | None,
    accepted: Callable[[QuantileTable], QuantileTable] = lambda table: table,
) -> StandIn:
    """Use a table even for a family. `accepted` is what a tool makes of a continuous one."""
    points = checked_points(points)
    if model.integer or isinstance(model._law, Scaled) or model.point_masses()[1].sum() > 1 - 1e-9:
        steps = Steps(model)
        table = steps.table(points or usual + _MOST_EXTRA)
        return _as_table(model, table, steps.distance(table), table.values.size)
    curve = Curve(model)
    table = curve.table(points or usual + min(2 * curve.atoms, _MOST_EXTRA))
    return _as_table(model, table, curve.distance(table), accepted(table).values.size)


def checked_points(points: int | None) -> int | None:
    if points is None:
        return None
    return as_whole("A table's number of points", points, FEWEST_POINTS, MOST_POINTS)


def _as_family(formula: FamilyForm) -> StandIn:
    tame = math.isfinite(formula.std)
    notes = [_expectation(formula.mean, formula.std) if tame else Note("expectation", _WILD)]
    if formula.clamps and formula.lost:
        bounds = listing([number(bound, 15) for bound in formula.clamps.values()])
        one_in = number(float(f"{1 / formula.lost:.2g}"))
        text = f"About 1 variate in {one_in} would pass the bound of {bounds}, and is set to it."
        notes.append(Note("clamped", text))
    notes.append(observations_note([]))
    return StandIn(formula, formula.mean, formula.std, formula.lost, "", tuple(notes))


def _as_table(model: Model, table: QuantileTable, distance: float, size: int) -> StandIn:
    mean, variance = table.moments()
    std = math.sqrt(variance)
    notes = [_expectation(mean, std)]
    if not math.isfinite(model.std()):  # the table's own moments then hang on where it stops
        median = number(model.ppf(0.5), scale=model.ppf(0.75) - model.ppf(0.25))
        notes = [
            Note("expectation", f"Expect a median of {median}."),
            Note("heavy_tail", f"{_WILD} A table's moments are finite, but say little."),
        ]
    elif not max(abs(mean - model.mean()), abs(std - model.std())) <= _NOTABLE * std:
        own = f"{number(model.mean(), scale=std)} and {number(model.std())}"
        notes.append(Note("moments", f"The model's own are {own}, which this table cannot keep."))
    within = f"cumulative probabilities are within {percent(max(distance, FINEST))} of the model's"
    notes.append(Note("table", f"It is a table of {count(size, 'point')}, whose {within}."))
    ends = zip(table.values[[0, -1]], model.support(), strict=True)
    if stops := [number(last, scale=std) for last, end in ends if math.isinf(end)]:
        notes.append(Note("ends", f"It stops at {listing(stops)}, where the model goes on."))
    notes += _lost_masses(model, table)
    shown = _observations_in(model, table)
    notes.append(observations_note([shown] if shown else []))
    return StandIn(table, mean, std, distance, shown, tuple(notes))


def _expectation(mean: float, std: float) -> Note:
    text = f"Expect a mean of {number(mean, scale=std)} and a standard deviation of {number(std)}."
    return Note("expectation", text)


def _lost_masses(model: Model, table: QuantileTable) -> list[Note]:
    if table.discrete:
        lost = 1 - float(model.pmf(table.values).sum())
        text = "It leaves out values that hold {}, and gives that to their neighbours."
    else:
        values, masses = model.point_masses()
        kept = table.values[1:][np.diff(table.values) == 0]
        lost = float(masses[~np.isin(values, kept)].sum())
        text = "Point masses that hold {} are spread out."
    if lost <= _NOTABLE_MASS:
        return []
    return [Note("lost_masses", f"{text.format(percent(lost))} More points keep more of them.")]


def _observations_in(model: Model, table: QuantileTable) -> str:
    law = model._law
    while isinstance(law, Wrapper):
        law = law.law
    if isinstance(law, KernelDensity):
        return "a peak at each observed value that stands apart from the rest"
    if not isinstance(law, Resampled | PiecewiseLinear | ExponentialTail):
        return "what may be observed values" if model.contains_observations else ""
    found = np.isin(law.observations, table.values)
    return "every observed value" if found.all() else "some observed values, or nearly"
