"""What a log shows of a queue: when each entity came, how long it waited, and whether it left."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.wording import quoted
from variatelab.data.arrivals import arrival_column
from variatelab.data.conditions import class_columns, columns_in
from variatelab.data.logs.moments import moments_of
from variatelab.data.logs.syntax import Condition
from variatelab.data.naming import names_a_length, names_a_moment, words
from variatelab.data.roles import Role
from variatelab.data.table import Table
from variatelab.fitting.inputs.units import lengths_of, unit_if_same
from variatelab.fitting.shapes.cases import EventLog
from variatelab.fitting.shapes.flags import WAIT, gave_up
from variatelab.fitting.shapes.pairs import clock_columns, running_clocks
from variatelab.fitting.shapes.shape import Shape

Pair = tuple[str, str]
_ARRIVAL = re.compile(
    r"arriv|created|opened|admit|receiv|ankunft|llegada|chegada|check ?in|offered"
)
_NO_ARRIVAL = re.compile(r"birth|\bdob\b|geburt|schedul|appoint|booked|planned|\bdue\b")
_CLOCK = re.compile(r"\b(t|time|timestamp|zeit|temps|tiempo|tempo)\b")
_EVEN = 0.9  # of the steps between rows; a logger misses a few readings
_COMPLETE = 0.97  # of the rows, which a column of arrivals must fill


@dataclass(frozen=True, eq=False)
class Layout:
    table: Table
    arrival: str
    why_arrival: str
    case: str | None
    events: EventLog | None
    clocks: list[str]  # from the arrival on, in the order in which an entity passes them
    pairs: list[Pair]
    measured: list[str]  # the columns of numbers
    wait: str | None  # one of those
    left: Condition | None  # met by the rows of those who gave up

    @classmethod
    def of(cls, table: Table, arrival: str | None, case: str | None) -> Self | None:
        """Return None if nothing says when the rows arrived."""
        shape = Shape.of(table)
        events = shape.events if shape.events and case in (None, shape.events.case) else None
        # Beside timestamps, two columns of plain numbers are no start and end.
        is_dated = bool(clock_columns(table))
        pairs = [pair for pair in shape.pairs if table.is_moment(pair[0]) == is_dated]
        if events and case is None and not _is_believable(table, events, has_ends=bool(pairs)):
            events = None
        clocks = clock_columns(table) or running_clocks(table)
        clocks = list(dict.fromkeys(map(table.log.time_part, clocks)))
        measured = [
            name
            for name in table.measurements
            if name not in clocks
            and (table.role(name) == Role.MEASUREMENT or _is_length(table, name))
        ]
        wait = next((name for name in measured if WAIT.search(words(name))), None)
        why = ""
        if arrival is None and events:
            arrival = events.time
            why = f"Each {quoted(events.case)} has several rows, and arrives with its first."
        elif arrival is None:
            if not (found := _arrival(table, clocks, pairs, wait)):
                return None
            arrival, why = found
        table.column(arrival)  # which says so if there is none
        left = next(filter(None, (gave_up(table, name) for name in class_columns(table))), None)
        later = _in_order(table, table.log.time_part(arrival), clocks)
        case = events.case if events else case
        return cls(table, arrival, why, case, events, later, pairs, measured, wait, left)

    @property
    def doubt(self) -> str | None:
        """Why the rows may be no arrivals at all, though a column could pass for their clock."""
        name, table = self.arrival, self.table
        if not table.is_moment(name):
            if names_a_moment(name) or _CLOCK.search(words(name)):
                return None
            return f"Only {quoted(name)} rises as a clock would, and its name does not say so."
        if self.pairs or self.events or _ARRIVAL.search(words(name)):
            return None
        seconds = moments_of(table.log, name).seconds
        steps = np.diff(np.sort(seconds[~np.isnan(seconds)]))
        if steps.size and (usual := np.median(steps)) and np.mean(steps == usual) >= _EVEN:
            return f"The times in {quoted(name)} come at even steps, as readings or counts do."
        return None

    @property
    def results(self) -> list[str]:
        """The columns of classes that say what happened, and not what came."""
        found = [self.left.column] if self.left else []
        return found + (columns_in(self.events.steps[:1], self.table) if self.events else [])


def is_log(table: Table) -> bool:
    """Tell whether the rows say when they came, and bring something with them."""
    if len(table.measurements) < 2 or arrival_column(table) is None:
        return False
    layout = Layout.of(table, None, None)
    return layout is not None and layout.doubt is None


def _is_believable(table: Table, events: EventLog, *, has_ends: bool) -> bool:
    """Most cases go through the first step. Numbered rows with ends are visits, and no steps."""
    activity = columns_in(events.steps[:1], table)[0]
    if table.is_moment(activity) or (has_ends and table.log.is_number(activity)):
        return False
    cases = table.column(events.case)
    return bool(cases[table.meets(events.steps[:1])].nunique() >= cases.nunique() / 2)


def _is_length(table: Table, name: str) -> bool:
    """Small whole numbers pass for codes, unless their name says that they are lengths."""
    return table.role(name) == Role.CODES and names_a_length(name)


def _arrival(
    table: Table, clocks: list[str], pairs: list[Pair], wait: str | None
) -> tuple[str, str] | None:
    timed = [name for name in clocks if table.role(name) != Role.DATES] or clocks
    timed = [name for name in timed if not _NO_ARRIVAL.search(words(name))] or timed
    complete = [name for name in timed if _filled(table, name) >= _COMPLETE]
    if named := [name for name in complete if _ARRIVAL.search(words(name))]:
        return named[0], f"The arrivals are at {quoted(named[0])}, as its name says."
    if wait and (start := _start_of_wait(table, complete, timed, wait)):
        return (
            start,
            f"The arrivals are at {quoted(start)}, where the wait in {quoted(wait)} begins.",
        )
    ends = {end for _, end in pairs}
    first = next(iter([x for x in complete if x not in ends] or complete or timed), None)
    if (first := first or arrival_column(table)) is None:
        return None
    which = "the log's only clock" if len(clocks) < 2 else "the first time in each row"
    return first, f"The arrivals are at {quoted(first)}, {which}."


def _filled(table: Table, name: str) -> float:
    if table.is_moment(name):
        return float(np.mean(~np.isnat(moments_of(table.log, name).stamps)))
    return float(np.mean(~np.isnan(table.log.numbers(name))))


def _start_of_wait(table: Table, starts: list[str], clocks: list[str], wait: str) -> str | None:
    for start in starts:
        for end in (name for name in clocks if name != start):
            try:
                if unit_if_same(table, wait, (start, end)):
                    return start
            except DataError:  # the two are not written alike
                continue
    return None


def _in_order(table: Table, arrival: str, clocks: list[str]) -> list[str]:
    """Put the clocks that follow the arrival in order, by the times between each two."""
    later = [name for name in clocks if name != arrival and follows(table, arrival, name)]
    behind = {
        name: sum(follows(table, other, name) for other in later if other != name) for name in later
    }
    return [arrival, *sorted(later, key=behind.__getitem__)]


def follows(table: Table, start: str, end: str) -> bool:
    try:
        forward, backward = (lengths_of(table, pair) for pair in [(start, end), (end, start)])
    except DataError:
        return False
    if (table.role(start) == Role.DATES) != (table.role(end) == Role.DATES):
        return False
    return bool(np.nansum(forward > 0) > np.nansum(backward > 0))
