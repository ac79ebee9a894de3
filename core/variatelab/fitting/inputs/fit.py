"""From a table to a set of inputs."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from variatelab.base.errors import ArgumentError, DataWarning, Refusal
from variatelab.base.notes import Note
from variatelab.base.wording import quoted, quoted_names
from variatelab.data.conditions import Where, as_texts
from variatelab.data.table import Table
from variatelab.fitting.input import Input
from variatelab.fitting.inputs import words
from variatelab.fitting.inputs.dependence import fit_dependence
from variatelab.fitting.inputs.mix import fit_mix
from variatelab.fitting.inputs.proposal import propose
from variatelab.fitting.inputs.roles import Roles, as_values
from variatelab.fitting.inputs.rows import Rows
from variatelab.fitting.inputs.units import unit_of
from variatelab.fitting.inputs.values import fit_values
from variatelab.fitting.shapes.shape import Shape
from variatelab.fitting.time.arrivals.fit import build_arrivals
from variatelab.fitting.time.arrivals.layers import fit_layers
from variatelab.fitting.time.arrivals.record import Record
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.time.entities import Entities
from variatelab.models.inputs import InputSet
from variatelab.models.parts import Part, Source


def fit_inputs(
    table: Table,
    *,
    arrival: str | None = None,
    by: str | Literal[False] | None = None,
    where: Where = None,
    values: Mapping[str, Input | str] | None = None,
    case: str | None = None,
    cycle: float | None = None,
    like: InputSet | None = None,
) -> InputSet:
    """Build all of a simulation's inputs from its log: arrivals, their classes and their values.

    What you leave out is proposed, and the set's notes say why. If you name both the arrival and
    the values, nothing is added to them.

    Parameters
    ----------
    arrival
        The column that says when each entity came.
    by
        The column of classes, or False for none. A value gets a model for each class that differs.
    where
        Conditions on the rows, which hold for the arrivals and for every value.
    values
        An `Input`, or a column's name, for each value, by the name that it is to have.
    case
        In a log with a row for each event, the column that names the entity.
    cycle
        For a simulator's clock, the length after which the rate repeats.
    like
        An earlier set, such as one from a model file, whose roles are taken for this log.

    Examples
    --------
    >>> from variatelab import example
    >>> inputs = fit_inputs(example("help_desk"))
    >>> inputs.by, inputs.names
    ('topic', ('service', 'patience'))
    """
    if not isinstance(table, Table):
        raise ArgumentError(
            f"fit_inputs takes a Table, not {type(table).__name__}. Read the file with "
            "read_table, or wrap a DataFrame as Table(frame)."
        )
    if not isinstance(like, InputSet | None):
        raise ArgumentError("like must be a set of inputs, as fit_inputs or load gives one.")
    given: dict[str, Any] = {"arrival": arrival, "by": by, "where": where, "values": values}
    given |= {"case": case, "cycle": cycle}
    inputs = build_inputs(Rows.of(table, roles_for(table, given, like)))
    for note in inputs.notes:
        if note.warning:
            warnings.warn(note, DataWarning, stacklevel=2)
    return inputs


def roles_for(table: Table, given: Mapping[str, Any], like: InputSet | None) -> Roles:
    """Take each role as given, or else as in the earlier set, or else as proposed."""
    choices = Roles.of_set(like).arguments() if like else {}
    choices |= {name: value for name, value in given.items() if value is not None}
    if "where" in choices:
        choices["where"] = as_texts(choices["where"])
    if "values" in choices:
        choices["values"] = as_values(choices["values"])
    roles = propose(table, **choices)
    if like and (replaced := [part.name for part in like._parts if part.is_replaced]):
        text = f"Your own models of {quoted_names(replaced)} give way to ones fitted to this log."
        roles = replace(roles, reasons=(*roles.reasons, Note("refitted", text, warning=True)))
    return roles


def build_inputs(rows: Rows, progress: Callable[[float], object] | None = None) -> InputSet:
    roles, classes = rows.roles, max(len(rows.classes), 1)
    layers = fit_layers(Record.of(rows.arrived, None, roles.cycle))
    arrivals = build_arrivals(layers, "auto", roles.arrival)
    pairs, parts = Shape.of(rows.table).pairs, []
    for done, (name, chosen) in enumerate(roles.values, start=1):
        if progress:
            progress(done / (len(roles.values) + 1))
        try:
            fitted = fit_values(rows.columns[name], rows.codes, classes, chosen)
        except Refusal as error:
            raise type(error)(f"In the value {quoted(name)}: {error}") from None
        chosen = chosen.named(rows.table)
        unit = None if roles.cycle else unit_of(chosen, rows.table, pairs)
        parts.append(Part.of(name, unit, chosen.settings(), fitted.models, fitted.of_class))

    groups = [np.array(part.of_class)[rows.codes] for part in parts]
    dependence = fit_dependence(list(rows.columns.values()), groups, rows.codes, classes)
    mix = fit_mix(rows.days, rows.codes, arrivals.clock.weekdays)
    # With no values there is nothing to correlate, and a file could not hold the empty tables.
    law = Entities(mix.shares, mix.periods, dependence.by_class if parts else [], dependence.orders)
    return InputSet(
        _law=law,
        method="auto",
        label="A set of inputs",
        description=words.description(rows, parts, mix, dependence),
        notes=(*roles.reasons, *words.notes(rows, parts, dependence)),
        arrivals=arrivals,
        by=roles.by,
        classes=rows.classes,
        _parts=tuple(parts),
        _origin=Source(roles.arrival, roles.case, roles.where),
        _evidence=Evidence(rows.days.size),
    )
