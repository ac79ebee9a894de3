"""The lengths of time and the other numbers that each entity of a log may bring."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from variatelab.base.errors import Refusal
from variatelab.base.resolution import is_whole
from variatelab.base.wording import quoted
from variatelab.data.logs.syntax import Condition, parse
from variatelab.data.naming import words
from variatelab.fitting.input import Input
from variatelab.fitting.inputs.layout import Layout, Pair
from variatelab.fitting.inputs.units import lengths_of, unit_if_same, unit_of
from variatelab.fitting.shapes.flags import WAIT, find_flag
from variatelab.fitting.shapes.open_rows import open_rows
from variatelab.fitting.univariate.problem import placeholders

SERVICE_NAME = re.compile(
    r"\bser\b|servic|handl|talk|treat|consult|process|repair|stay|\blos\b|durat|dauer|bearbeit"
)
_BEGINS = re.compile(
    r"start|begin|answer|called|seen|connect|pick|accept|assign|d[ée]but|in[ií]cio|anfang"
)
_ENDS = re.compile(
    r"\b(end|ended|exit|finish|finished|done|complete|completed|stop|out|ende|fin)\b"
)
_RESULT = re.compile(r"total|in system|sojourn|turnaround|lead time|flow time|inter ?arriv|idle")
_MARKS = re.compile(f"{_BEGINS.pattern}|{_ENDS.pattern}|^(time|at|in|date)$")
_LEAST_NUMBER = 100_000  # with fewer digits, a whole number may well be an amount
_LONG = 600  # seconds, from which a length reads better in minutes


@dataclass(frozen=True)
class Candidate:
    name: str
    input: Input
    source: str  # in words
    pair: Pair | None = None
    is_time: bool = True


def find_candidates(layout: Layout, results: list[str]) -> list[Candidate]:
    """Waits, and totals that include them, are named in `results` instead."""
    if layout.events:
        found = _of_steps(layout) if layout.pairs else _between_events(layout, results)
    else:
        found = _between_clocks(layout)
    return _with_columns(layout, found, results)


def _is_wait(start: str, end: str, *, is_first: bool, is_last: bool) -> bool:
    """Tell a wait from work, by the names of the moments at its ends."""
    if WAIT.search(words(start)) and not _ENDS.search(words(start)) or WAIT.search(words(end)):
        return not is_last or not is_first
    if _BEGINS.search(words(start)) and not is_first:
        return False
    if _BEGINS.search(words(end)):
        return not _BEGINS.search(words(start))
    return is_first and not is_last and not _BEGINS.search(words(start))


def _between_clocks(layout: Layout) -> list[Candidate]:
    found, steps = [], list(pairwise(layout.clocks))
    for place, (start, end) in enumerate(steps):
        if _is_wait(start, end, is_first=not place, is_last=place == len(steps) - 1):
            continue
        lengths = lengths_of(layout.table, (start, end))
        if np.isnan(lengths).all() or not np.nanmax(lengths):
            continue
        chosen = Input(start=start, end=end, censored=_still_going(layout, (start, end), lengths))
        source = f"the time from {quoted(start)} to {quoted(end)}"
        found.append(Candidate(_name_of(start, end), chosen, source, (start, end)))
    return _in_one_unit(layout, found)


def _still_going(layout: Layout, pair: Pair, lengths: np.ndarray) -> list[str]:
    """Return what marks the rows that had not ended with the log: a status, or an empty end."""
    table, rows = layout.table, np.flatnonzero(~np.isnan(lengths))
    if not layout.left and (flag := find_flag(table, pair[1], lengths[rows], rows)):
        return [flag.unfinished]
    marks = open_rows(table, *pair)
    return [marks] if marks else []


def _of_steps(layout: Layout) -> list[Candidate]:
    """Where each step of a case has its own start and end, each kind of step is a value."""
    assert layout.events
    table, (start, end), found = layout.table, layout.pairs[0], {}
    for step in layout.events.steps:
        lengths = lengths_of(table, (start, end))[table.meets([step])]
        name = parse(step, table.log.names)[0][0].value
        if np.nansum(lengths) and not WAIT.search(words(name)):
            chosen = Input(start=start, end=end, where=[step])
            found[Candidate(name, chosen, f"the step {quoted(name)}")] = np.nansum(lengths)
    return _in_one_unit(layout, sorted(found, key=found.__getitem__, reverse=True))


def _between_events(layout: Layout, results: list[str]) -> list[Candidate]:
    assert layout.events
    events, found = layout.events, []
    steps = list(pairwise(events.steps))
    for place, pair in enumerate(steps):
        start, end = (parse(each, layout.table.log.names)[0][0].value for each in pair)
        if _is_wait(start, end, is_first=not place, is_last=place == len(steps) - 1):
            results.append(f"{start} to {end}")
        else:
            chosen = Input(events.time, start=pair[0], end=pair[1], case=events.case)
            source = f"the time from {quoted(start)} to {quoted(end)}"
            found.append(Candidate(_name_of(start, end), chosen, source))
    return _in_one_unit(layout, found)


def _in_one_unit(layout: Layout, found: list[Candidate]) -> list[Candidate]:
    usable, longest = [], 0.0
    for each in found:
        try:
            taken = each.input.take(layout.table, warn=False)
        except Refusal:
            continue
        usable.append(each)
        longest = max(longest, float(taken.values.median()) * each.input.has_unit(layout.table))
    if longest < _LONG:
        return usable
    unit = "minutes" if longest < 60 * _LONG else "hours" if longest < 24 * 60 * _LONG else "days"
    return [replace(each, input=each.input.replace(unit=unit)) for each in usable]


def _name_of(start: str, end: str) -> str:
    """Name the time from "triage start" to "triage end" after what the two share."""
    shared = [x for x in words(start).split() if x in words(end).split() and not _MARKS.search(x)]
    return "_".join(shared or [*words(start).split(), "to", *words(end).split()])


def _with_columns(layout: Layout, found: list[Candidate], results: list[str]) -> list[Candidate]:
    """Add the columns of numbers. One that repeats two clocks takes their place, or their fate."""
    table, found = layout.table, list(found)
    spans = [(x, y) for place, x in enumerate(layout.clocks) for y in layout.clocks[place + 1 :]]
    before = [pair for pair in layout.pairs if pair[1] == layout.clocks[0]]
    for name in layout.measured:
        own = Candidate(name, Input(name), quoted(name))
        twins = [each for each in found if each.pair and unit_if_same(table, name, each.pair)]
        if twins and name != layout.wait:
            found[found.index(twins[0])] = replace(own, pair=twins[0].pair)
        elif WAIT.search(words(name)) or (_RESULT.search(words(name)) and _names_a_time(name)):
            results.append(name)
        elif any(unit_if_same(table, name, pair) for pair in before):
            continue  # it was over before the arrival
        elif not layout.events and any(unit_if_same(table, name, pair) for pair in spans):
            results.append(name)
        else:
            is_time = unit_of(own.input, table, layout.pairs) or SERVICE_NAME.search(words(name))
            if is_time:
                found.append(replace(own, input=_with_flag(layout, name)))
            elif not _numbers_people(values := table.log.numbers(name)):
                chosen = Input(name, integer=True if is_whole(values[~np.isnan(values)]) else None)
                found.append(replace(own, is_time=False, input=chosen))
    return found


def _numbers_people(values: np.ndarray) -> bool:
    """A patient's or an order's number has many digits, always as many, and seldom repeats."""
    known = values[~np.isnan(values)]
    if not known.size or not is_whole(known) or known.min() < _LEAST_NUMBER:
        return False
    is_one_width = len(str(int(known.min()))) == len(str(int(known.max())))
    return is_one_width and np.unique(known).size > known.size / 2


def _names_a_time(name: str) -> bool:
    """A total price is no result of the queue."""
    return words(name).replace("total", "").strip() != "" and not re.search(
        r"price|amount|cost|bill|items|weight|qty|quantity", words(name)
    )


def _with_flag(layout: Layout, name: str) -> Input:
    """Allow for a code such as -1, and for lives that a column marks as still going on."""
    values = layout.table.log.numbers(name)
    rows, where = np.flatnonzero(~np.isnan(values)), []
    if placeholders(ordered := np.sort(values[rows])):
        rows = rows[values[rows] != ordered[0]]
        where = [str(Condition(name, "!=", f"{ordered[0]:.15g}"))]
    flag = find_flag(layout.table, name, values[rows], rows)
    return Input(name, where=where, censored=[flag.unfinished] if flag else None)
