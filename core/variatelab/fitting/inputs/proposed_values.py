"""Proposing a log's values: what each entity brings, and not what the system did to it.

A wait is a result, and so is a total that includes one. A simulation must produce those itself.
"""

from dataclasses import replace

import numpy as np

from variatelab.base.notes import Note
from variatelab.base.wording import quoted, quoted_names
from variatelab.data.logs.syntax import Condition
from variatelab.data.naming import words
from variatelab.fitting.input import Input
from variatelab.fitting.inputs.candidates import SERVICE_NAME, Candidate, find_candidates
from variatelab.fitting.inputs.layout import Layout
from variatelab.fitting.inputs.roles import PATIENCE, SERVICE
from variatelab.fitting.inputs.units import lengths_of
from variatelab.models.parts import RESERVED

_MOST_PROPOSED = 8
_FEWEST_LEAVING = 5


def propose_values(
    layout: Layout, reasons: list[Note], by: str | None
) -> tuple[tuple[str, Input], ...]:
    results: list[str] = []
    found = [each for each in find_candidates(layout, results) if each.name != by]
    service = _service(found)
    unit = service.input.unit if service else "seconds"
    values, others = {}, [each for each in found if each is not service]
    if service:
        values[SERVICE] = _of_the_served(layout, service)
        served = " of those who were served" if values[SERVICE].where != service.input.where else ""
        reasons.append(Note("role_value", f"The service time is {service.source}{served}."))
    if patience := _patience(layout, service, unit):
        values[PATIENCE], source = patience
        text = (
            f"The patience is {source}. Those who were served would have waited longer, so their "
            "waits count as unfinished."
        )
        reasons.append(Note("role_value", text))
    room = _MOST_PROPOSED - len(values)
    for each in others[:room]:
        name = each.name
        while name in values or name in (*RESERVED, SERVICE, PATIENCE, by):
            name += "_"
        values[name] = _of_the_served(layout, each) if each.is_time else each.input
    if kept := [each.name for each in others[:room]]:
        reasons.append(Note("role_value", f"Each arrival also brings its {quoted_names(kept, 8)}."))
    if extra := [each.name for each in others[room:]]:
        text = f"To keep the set small, {quoted_names(extra)} are left out. Add any that you need."
        reasons.append(Note("role_left_out", text))
    if results:
        text = (
            f"Waits, and times that include them, are results of the system and no inputs: "
            f"{quoted_names(results)}."
        )
        reasons.append(Note("role_left_out", text))
    return tuple(values.items())


def _service(found: list[Candidate]) -> Candidate | None:
    times = [each for each in found if each.is_time]
    named = [each for each in times if SERVICE_NAME.search(words(each.name))]
    return next(iter(named or [each for each in times if each.pair] or times), None)


def _of_the_served(layout: Layout, candidate: Candidate) -> Input:
    """Those who gave up have no service, though a log may give them a 0."""
    chosen, table = candidate.input, layout.table
    if layout.events or (candidate.pair is None and not SERVICE_NAME.search(words(candidate.name))):
        return chosen
    if layout.left:
        return chosen.replace(where=[*chosen.where, str(replace(layout.left, sign="!="))])
    if chosen.column and candidate.pair:
        unserved = np.isnan(lengths_of(table, candidate.pair))
        if (table.log.numbers(chosen.column)[unserved] == 0).any():
            return chosen.replace(where=[str(Condition(chosen.column, ">", "0"))])
    return chosen


def _patience(layout: Layout, service: Candidate | None, unit: str) -> tuple[Input, str] | None:
    table, left, arrival = layout.table, layout.left, layout.clocks[0]
    if layout.events:
        return None
    if left and layout.wait:
        waited, stayed = Condition(layout.wait, ">", "0"), replace(left, sign="!=")
        chosen = Input(layout.wait, where=[str(waited)], censored=[str(stayed)])
        return chosen, f"{quoted(layout.wait)} where {left.column} is {left.value}"
    if service is None or service.pair is None or service.pair[0] == arrival:
        return None
    start = service.pair[0]
    unserved = np.isnan(lengths_of(table, (arrival, start)))
    for end in (name for name in layout.clocks[1:] if name != start):
        leaving = unserved & ~np.isnan(lengths_of(table, (arrival, end)))
        stayed = replace(left, sign="!=") if left else Condition(start, "!=", "")
        if np.count_nonzero(leaving & ~table.meets([str(stayed)])) >= _FEWEST_LEAVING:
            chosen = Input(start=arrival, end=start, or_end=end, unit=unit, censored=[str(stayed)])
            return (
                chosen,
                f"the time up to {quoted(end)} of those who never reached {quoted(start)}",
            )
    return None
