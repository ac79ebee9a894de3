"""The log that the page is about, and what the visitor has chosen for it."""

from copy import copy
from dataclasses import dataclass
from typing import Any, Literal, Self

import variatelab as vl
from pages.shared import data, frame, reading, sources, state
from pages.shared.data import Source
from pages.shared.state import Choice
from variatelab.base.wording import count
from variatelab.data.arrivals import arrival_column
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.inputs.rows import Rows

_STAND_IN = "help_desk"
Values = tuple[tuple[str, vl.Input], ...]


class LogChoices:
    """The visitor's corrections. None leaves a role to the proposal, or the staffing to the log."""

    def __init__(self) -> None:
        self.arrival = Choice[str | None]("log arrival", None)
        self.by = Choice[str | Literal[False] | None]("log class", None)
        self.where = Choice[tuple[str, ...] | None]("log rows", None)
        self.cycle = Choice[float | None]("log cycle", None)
        self.values = Choice[Values | None]("log values", None)
        self.edits = 0  # a form with a new key starts afresh
        self.servers: Any = None
        self.service = Choice[list[str]]("log service", [])
        self.patience = Choice[str | Literal[False] | None]("log patience", None)
        self.unit = Choice[str | None]("log unit", None)

    @property
    def roles(self) -> dict[str, Any]:
        return {"arrival": self.arrival, "by": self.by, "where": self.where, "cycle": self.cycle}

    @property
    def are_corrected(self) -> bool:
        return any(each.value is not None for each in (*self.roles.values(), self.values))

    def take(self, roles: Roles) -> None:
        for name, choice in self.roles.items():
            choice.set(getattr(roles, name))
        self.by.set(roles.by or False)
        self.values.set(roles.values)

    def copy(self, other: Self) -> None:
        vars(self).update({name: copy(value) for name, value in vars(other).items()})

    def forget_roles(self) -> None:
        for choice in (*self.roles.values(), self.values):
            choice.set(None)


@dataclass(frozen=True, eq=False)
class Log:
    source: Source
    table: vl.Table
    choices: LogChoices


@dataclass(frozen=True, eq=False)
class Fitted:
    rows: Rows
    inputs: vl.InputSet


class _StandIn:
    def __init__(self) -> None:
        self.source = Source.of_example(_STAND_IN)


def choose() -> Log:
    """Take the data in use. An example that is no log gives way to one that is."""
    sources.say_if_lost()
    heading, line = frame.heading()
    source = data.source()
    with heading:
        sources.menu()
    with frame.explain_errors():
        reading.overrides()
        if source.example and arrival_column(source.table()) is None:
            source = state.of_visit(_StandIn).source
        table = source.table()
    with line:
        words = f"{count(len(table.frame), 'row')} from {source.name}"
        sources.say_whose(words, example=source.example is not None)
    if source is data.source():
        reading.sheet_picker(table)
    return Log(source, table, source.store.of(LogChoices, about=tuple(table.log.names)))
