"""The builder of the recommended joint method."""

from dataclasses import replace

import numpy as np

from variatelab.base.notes import Note
from variatelab.base.wording import listing, number
from variatelab.fitting.joint.builders import sources_of
from variatelab.fitting.joint.problem import JointFitted, JointProblem
from variatelab.fitting.univariate.fit import final_law
from variatelab.fitting.univariate.possible import pack_of, within_ends
from variatelab.fitting.univariate.recommended import blended
from variatelab.laws.joint.blurred import Blurred
from variatelab.laws.joint.kernel import rule_bandwidth
from variatelab.laws.joint.limits import round_whole
from variatelab.laws.joint.relations import orders
from variatelab.laws.joint.scores import keeps_zeros
from variatelab.laws.law import Law

MOST_SMOOTHED = 60  # columns, counted in every class; each takes up to a tenth of a second
_MEAN_BAND = 0.01  # standard errors; in a sum of columns, looser means would add up


def recommended(problem: JointProblem) -> JointFitted:
    name, whole, points = problem.rows.name, problem.whole, problem.points
    marginals, notes = _marginals(problem)
    ends = [
        (column.min(), column.max()) if law is None else law.support()
        for column, law in zip(points.T, marginals, strict=True)
    ]
    rules = orders(round_whole(points.copy(), whole, *problem.bounds), np.array(ends))
    bandwidth = rule_bandwidth(*points.shape) / 2
    law = Blurred(points, bandwidth, *problem.bounds, whole, rules, problem.relations, marginals)

    for rule in problem.relations:
        follows = "follows" if rule.exact else "follows closely"
        text = f"As in the data, {name(rule.column)} {follows} from {sources_of(rule, problem)}."
        notes.append(Note("derived", text))
    kept = [
        f"{name(each.small)} never exceeds {name(each.large)}" for each in problem.evident_orders
    ]
    if kept:
        notes.append(Note("order", f"As in the data, {listing(kept, 4)}."))
    if zeros := [name(place) for place, column in enumerate(points.T) if keeps_zeros(column)]:
        notes.append(Note("zeros", f"Zeros keep their share in {listing(zeros, 5)}."))
    return JointFitted(law, notes)


def _marginals(problem: JointProblem) -> tuple[list[Law | None], list[Note]]:
    """Give each column that is drawn, and not worked out, its own recommended law."""
    laws: list[Law | None] = [None] * len(problem.each)
    if not problem.smooth or len(laws) > MOST_SMOOTHED:
        text = (
            f"With over {MOST_SMOOTHED} columns, counting them in each class, no value passes "
            "its column's observed range."
        )
        return laws, [Note("no_tails", text)]
    problem, notes = within_possible(problem)
    derived = {rule.column for rule in problem.relations}
    for place, column in enumerate(problem.each):
        if place not in derived:
            fitted = blended(column, _MEAN_BAND)
            laws[place] = final_law(fitted, column) if column.step else fitted.law
    return laws, notes


def within_possible(problem: JointProblem) -> tuple[JointProblem, list[Note]]:
    """Give each column its floor, its ceiling and its step. Any part of the rows inherits them."""
    columns, said = [], []
    for place, given in enumerate(problem.each):
        step = given.step or (pack_of(given.ordered) if given.integer else 0.0)
        column, name = within_ends(replace(given, step=step))[0], problem.rows.name(place)
        if column.lower != given.lower:
            said.append(f"{name} starts at {number(column.lower, 10)}")
        if column.upper != given.upper:
            said.append(f"{name} stops at {number(column.upper, 10)}")
        if step != given.step:
            said.append(f"{name} comes in multiples of {number(step, 15)}")
        columns.append(column)
    notes = [Note("possible", f"As in the data, {listing(said, 4)}.")] if said else []
    return replace(problem, each=tuple(columns)), notes
