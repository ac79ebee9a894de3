"""Proposing the roles that the user left open, each with its reason."""

import math
import re
from typing import Literal

import numpy as np

from variatelab.base.errors import DataError, Refusal
from variatelab.base.notes import Note
from variatelab.base.wording import number, quoted, quoted_names
from variatelab.data.conditions import class_columns, columns_in
from variatelab.data.logs.syntax import Condition
from variatelab.data.naming import words
from variatelab.data.table import Table
from variatelab.fitting.input import Input
from variatelab.fitting.inputs.layout import Layout
from variatelab.fitting.inputs.proposed_values import propose_values
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.inputs.rows import Column, Rows, classes_of
from variatelab.fitting.inputs.values import split_of
from variatelab.fitting.time.arrivals.cycles import DAYS, likeliest_day
from variatelab.models.parts import RESERVED

_NOT_REAL = re.compile(r"^(phantom|ghost|dummy|test|test call|invalid|duplicate|void)$")
_MOST_NOT_REAL = 0.1  # of the rows; a larger class called "test" is real work, as in a laboratory
_CLASS_NAME = re.compile(
    r"type|class|categor|kind|priorit|route|topic|reason|acuity|triage|skill|segment|product|"
    r"severity|\b(art|typ|tipo|motif)\b"
)
# Who served an entity, and how that ended, are decided by the system, and are not brought to it.
_RESULT_NAME = re.compile(
    r"server|agent|operator|\bline\b|desk|counter|teller|clerk|nurse|doctor|staff|resource|"
    r"machine|room|\bbed\b|outcome|result|status|disposition|weekday|\b(day|month|hour|week)\b"
)
_MOST_PROPOSED = 12  # classes
_MOST_TRIED = 8  # columns of classes


class NoLog(DataError):
    """The table does not say when anything arrived."""


def propose(
    table: Table,
    arrival: str | None = None,
    by: str | Literal[False] | None = None,
    where: tuple[str, ...] | None = None,
    values: tuple[tuple[str, Input], ...] | None = None,
    case: str | None = None,
    cycle: float | None = None,
) -> Roles:
    """Fill in each role that is None."""
    reasons: list[Note] = []
    if arrival is None or values is None:
        layout = Layout.of(table, arrival, case)
        if layout is None:
            raise NoLog(
                "No column says when each row arrived, so this is no log. A log needs timestamps, "
                "dates or a simulator's clock."
            )
        if arrival is None and layout.doubt:
            raise NoLog(
                f"No column says when each row arrived. {layout.doubt} If it does hold the "
                "arrivals, choose it as such."
            )
        if arrival is None:
            reasons.append(Note("role_arrival", layout.why_arrival))
        arrival, case = layout.arrival, layout.case
        if where is None:
            where = _real_rows(table, reasons)
        if values is None:
            values = propose_values(layout, reasons, by or None)
        if by is None:
            cycle = cycle or _cycle(table, arrival, reasons)
            rows = Rows.of(table, Roles(arrival, None, case, cycle, where, values))
            by = _class_column(rows, layout, reasons)
    cycle = _cycle(table, arrival, reasons) if cycle is None else cycle
    return Roles(arrival, by or None, case, cycle, where or (), values, tuple(reasons))


def _cycle(table: Table, arrival: str, reasons: list[Note]) -> float | None:
    """Give a simulator's clock a cycle: a day if its rate shows one, or else the whole record."""
    table.column(arrival)  # which says so if there is none
    if table.is_moment(arrival) or not table.log.is_number(arrival):
        return None
    readings = table.log.numbers(arrival)
    if day := likeliest_day(readings[np.isfinite(readings)]):
        text = (
            f"{quoted(arrival)} is a simulator's clock, whose rate repeats after {day:,}, which is "
            f"a day in {DAYS[day]}. If it repeats only each week, give that cycle."
        )
        reasons.append(Note("role_cycle", text))
        return float(day)
    cycle = float(math.ceil(np.nanmax(readings) - min(np.nanmin(readings), 0)) or 1)
    text = (
        f"{quoted(arrival)} is a simulator's clock, whose rate is taken to repeat after the whole "
        f"record, {number(cycle, 10)}. If it repeats sooner, as each day, give that cycle."
    )
    reasons.append(Note("role_cycle", text))
    return cycle


def _real_rows(table: Table, reasons: list[Note]) -> tuple[str, ...]:
    found = []
    for name in class_columns(table):
        for value in filter(lambda each: _NOT_REAL.match(words(each)), table.groups(name)):
            marked = table.meets([str(Condition(name, "=", value))])
            if marked.mean() <= _MOST_NOT_REAL:
                found.append(str(Condition(name, "!=", value)))
                text = (
                    f"The {int(marked.sum()):,} rows where {quoted(name)} is {quoted(value)} are "
                    "left out, since that word marks no real arrival."
                )
                reasons.append(Note("role_where", text))
    return tuple(found)


def _class_column(rows: Rows, layout: Layout, reasons: list[Note]) -> str | Literal[False]:
    """Choose the column that tells most about the values, or else one that is named as a class."""
    table, roles = rows.table, rows.roles
    taken = {*RESERVED, roles.arrival, roles.case, *layout.results}
    for name, chosen in roles.values:
        taken |= {name, *chosen.columns(table), *columns_in(chosen.where, table)}
    names = [
        x for x in class_columns(table) if x not in taken and not _RESULT_NAME.search(words(x))
    ]
    merits = {}
    for name in sorted(names, key=lambda x: not _CLASS_NAME.search(words(x)))[:_MOST_TRIED]:
        try:
            classes, codes = classes_of(table.column(name).loc[rows.arrived.index])
        except Refusal:
            continue
        if 1 < len(classes) <= _MOST_PROPOSED:
            differing = [x for x, column in rows.columns.items() if _differ(column, codes)]
            told = sum(_explained(rows.columns[each], codes) for each in differing)
            if differing or _CLASS_NAME.search(words(name)):
                merits[name] = told, differing
    if not merits:
        return False
    best = max(merits, key=lambda name: merits[name][0])
    why = "its name speaks of one"
    if differing := merits[best][1]:
        why = f"of all the columns it tells most about {quoted_names(differing)}"
    reasons.append(Note("role_class", f"The class is {quoted(best)}, since {why}."))
    return best


def _differ(column: Column, codes: np.ndarray) -> bool:
    split = split_of(column, codes)
    return bool(split and split.apart)


def _explained(column: Column, codes: np.ndarray) -> float:
    """Return the share of the finished values' variance that lies between the classes."""
    rows = column.known & ~column.censored
    values, own = column.values[rows] - column.values[rows].mean(), codes[rows]
    between = np.sum(np.bincount(own, values) ** 2 / np.bincount(own).clip(1))
    return float(between / (values @ values or 1)) * float(rows.mean())
