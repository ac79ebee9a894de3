"""The builder for the hull method: its groups, outlines and variants."""

import math
import numbers
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.validation import LARGEST, Floats, check_choice
from variatelab.base.wording import count, number, quoted, quoted_names
from variatelab.fitting.joint.problem import JointFitted, JointProblem
from variatelab.laws.joint.classes import OneColumn
from variatelab.laws.joint.hull import geometry
from variatelab.laws.joint.hull.clusters import find_groups
from variatelab.laws.joint.hull.combined import Alternating, Several, Swapped
from variatelab.laws.joint.hull.law import Inversion
from variatelab.laws.joint.hull.single import Hull
from variatelab.laws.joint.hull.weights import WEIGHTS
from variatelab.laws.joint.hull.whole import WholeInHull
from variatelab.laws.univariate.piecewise_linear import PiecewiseLinear

ORDERS = ("x", "y", "alternate")
MOST_GROUPS = 50
MOST_SMOOTHING = 1000


def hull(
    problem: JointProblem,
    *,
    weights: str = "local",
    match_moments: bool = False,
    groups: Any = None,
    outline: Any = None,
    order: str = "x",
    smoothing: float = 1.0,
) -> JointFitted:
    _check(problem, weights, match_moments, outline, order, smoothing)
    if len(problem.each) == 1:  # beside classes: only the first step is left
        points = matched(problem.points) if match_moments else problem.points
        only = OneColumn(PiecewiseLinear(np.sort(points[:, 0])))
        return JointFitted(only, _crossings(points, problem))
    members = _members(problem.points, groups)
    polygons, notes = _outlines(outline, list(members), problem)
    parts = {
        label: _inside(problem.points[rows], polygons.get(label)) for label, rows in members.items()
    }
    if dropped := len(problem.points) - sum(map(len, parts.values())):
        text = f"Left out {count(dropped, 'row')} outside the outline."
        notes.append(Note("outside_outline", text, warning=True))
    if match_moments:
        parts = {label: matched(points) for label, points in parts.items()}
        notes += _crossings(np.concatenate(list(parts.values())), problem)

    def generator(columns: slice) -> Inversion:
        turned = {label: polygon[:, columns] for label, polygon in polygons.items()}
        hulls = [
            Hull(points[:, columns], turned.get(label), weights, smoothing)
            for label, points in parts.items()
        ]
        sizes = np.array([len(points) for points in parts.values()], dtype=float)
        return hulls[0] if len(hulls) == 1 else Several(hulls, sizes)

    law = Swapped(generator(np.s_[::-1])) if order == "y" else generator(np.s_[:])
    if order == "alternate":
        law = Alternating(law, Swapped(generator(np.s_[::-1])))
    if problem.whole.any():
        law = WholeInHull(law, problem.whole)
    flat = [str(label) for label, each in zip(parts, law.outlines(), strict=True) if len(each) < 3]
    if flat:
        place = "the hull" if groups is None else f"group {quoted_names(flat)}"
        text = f"With no area in {place}, its points stay on a line or a spot."
        notes.append(Note("flat", text))
    if weights != "local":
        text = "The published weights lose dependence, and more so the more data there are."
        notes.append(Note("weights", text))
    where = "the outline" if polygons else "the tightest outline with no dents"
    if len(parts) > 1:
        where = f"one of {len(parts)} convex hulls"
    description = f"Draws one column, then the other from the points nearby, inside {where}."
    return JointFitted(law, notes, description=description)


def matched(points: Floats) -> Floats:
    """Stretch each column until its piecewise-linear law has the data's mean and variance.

    Every value keeps its row, which the paper's listing does not.
    """
    stretched = points.copy()
    for column in stretched.T:
        if np.ptp(column):
            centre, spread = column.mean(), column.std(ddof=1)
            mean, variance = PiecewiseLinear(np.sort(column - centre)).moments()
            column[:] = centre + (column - centre - mean) * (spread / math.sqrt(variance))
    return stretched


def as_outline(corners: Any) -> Floats:
    """Return the convex polygon around some corners. Two are a rectangle's opposite ones."""
    try:
        given = np.array(corners, dtype=float)
    except (TypeError, ValueError):
        given = np.empty(0)
    if given.ndim != 2 or given.shape[1] != 2 or len(given) < 2 or not (abs(given) < LARGEST).all():
        raise ArgumentError(
            "An outline is a list of corners, each a pair of numbers below 1e140: three or more, "
            "or two opposite corners of a rectangle."
        )
    polygon = geometry.convex_hull(geometry.rectangle(*given) if len(given) == 2 else given)
    if len(polygon) < 3:
        raise ArgumentError("The outline has no area: its corners lie on one line.")
    return polygon


def check_group_count(groups: int) -> None:
    if groups > MOST_GROUPS:
        raise DataError(
            f"The labels make {groups:,} groups, and the most is {MOST_GROUPS}. Choose a column "
            "that names a few kinds of row."
        )


def _check(
    problem: JointProblem, weights: str, match: bool, outline: Any, order: str, smoothing: float
) -> None:
    if len(problem.each) > 2:
        raise DataError(
            f"The hull takes exactly two columns, and these data have {len(problem.each)}. In more "
            "dimensions a hull misses too much; the recommended method takes any number."
        )
    check_choice("weights", weights, WEIGHTS)
    check_choice("order", order, ORDERS)
    if match not in (True, False):
        raise ArgumentError(f"match_moments must be True or False, not {match!r}.")
    if not isinstance(smoothing, numbers.Real) or not 0 <= float(smoothing) <= MOST_SMOOTHING:
        raise ArgumentError(f"smoothing must be a number from 0 to 1,000, not {smoothing!r}.")
    if match and outline is not None:
        raise ArgumentError("Matching the moments would move the outline. Use one or the other.")


def _members(points: Floats, groups: Any) -> dict[Hashable, np.ndarray]:
    """Return each group's rows, in order of first appearance."""
    if groups is None:
        return {None: np.arange(len(points))}
    if isinstance(groups, str):
        groups = pd.factorize(find_groups(points))[0] + 1
    codes, labels = pd.factorize(groups)
    check_group_count(len(labels))
    return {label: np.flatnonzero(codes == code) for code, label in enumerate(labels.tolist())}


def _outlines(
    outline: Any, labels: list[Hashable], problem: JointProblem
) -> tuple[dict[Hashable, Floats], list[Note]]:
    """Return the groups' own polygons, convex and within the bounds, and what was changed."""
    if outline is None:
        return {}, []
    if not isinstance(outline, Mapping):
        if len(labels) > 1:
            raise ArgumentError("With several groups, outline maps a group's label to its corners.")
        outline = {labels[0]: outline}
    polygons, notes = {}, []
    for label, corners in outline.items():
        if label not in labels:
            raise ArgumentError(f"outline names the group {quoted(str(label))}, which has no rows.")
        polygon = as_outline(corners)
        if len(polygon) < len(np.unique(np.array(corners, dtype=float), axis=0)):
            text = "An outline must be convex, so corners that point inwards were left out."
            notes.append(Note("outline", text))
        polygons[label] = geometry.clipped(polygon, *problem.limits)
        if len(polygons[label]) < 3:
            raise DataError("The outline lies outside the bounds. Move one or the other.")
        if not np.array_equal(polygons[label], polygon):
            notes.append(Note("outline", "The outline was cut at the bounds."))
    return polygons, list(dict.fromkeys(notes))


def _inside(points: Floats, polygon: Floats | None) -> Floats:
    if polygon is None:
        return points
    if len(kept := points[geometry.within(polygon, points)]) < 2:
        raise DataError(
            f"The outline holds {count(len(kept), 'observation')}, and needs at least two. "
            "Its corners are (x, y) pairs, in the order of the columns."
        )
    return np.asarray(kept)


def _crossings(points: Floats, problem: JointProblem) -> list[Note]:
    """Refuse matched points beyond a bound that was given, and warn of an inferred one."""
    warnings = []
    for place, (values, column) in enumerate(zip(points.T, problem.each, strict=True)):
        low, high = column.limits
        for reached, crossed, bound, given in (
            (values.min(), values.min() < low, column.lower, column.lower_given),
            (values.max(), values.max() > high, column.upper, True),
        ):
            found = (
                f"Matching the moments stretches {problem.rows.name(place)} to {number(reached)}"
            )
            if crossed and given:
                raise DataError(
                    f"{found}, beyond its bound of {number(bound, 15)}. Do without the matching, "
                    "or move the bound."
                )
            if crossed and not column.integer:
                text = f"{found}, though no observation is negative."
                warnings.append(Note("negative", text, warning=True))
    return warnings
