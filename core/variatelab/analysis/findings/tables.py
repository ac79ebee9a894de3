"""Findings that say what the table is, where the chosen values take no account of it."""

import numpy as np

from variatelab.analysis.findings.finding import Finding
from variatelab.base.wording import count, listing, quoted, quoted_names
from variatelab.data.offer import Offer
from variatelab.data.roles import Role
from variatelab.data.selection import Selection
from variatelab.data.table import Table
from variatelab.fitting.shapes.cases import EventLog
from variatelab.fitting.shapes.frequencies import FrequencyTable
from variatelab.fitting.shapes.shape import Shape

# An offer of other values starts afresh, and keeps only the conditions on the rows and the unit.
_AFRESH = dict.fromkeys(
    ["column", "start", "end", "case", "skip_breaks", "differences", "per_day", "counts"]
    + ["up_to", "or_end", "censored", "censored_from", "drop_outliers"]
)
_PAIRS_NAMED = 3


def table_findings(table: Table, chosen: Selection) -> list[Finding]:
    shape = Shape.of(table)
    if shape.statistics and chosen.column in shape.statistics:
        return [_summaries(shape.statistics)]
    found = [_clock(table, chosen), _label(table, chosen)]
    if shape.frequencies and chosen.counts is None:
        found = [_frequencies(table, shape.frequencies)]
    if shape.events and chosen.case is None:
        found.append(_events(table, shape.events, chosen))
    if shape.pairs and chosen.start is None:
        found.append(_pairs(shape.pairs))
    return [finding for finding in found if finding]


def counted_finding(size: int) -> Finding:
    return Finding(
        "frequencies",
        "note",
        "A frequency table has no order",
        f"It stands for {count(size, 'value')}, but does not say in which order they came.",
        "If each depends on the last, or they drift over time, the table hides it.",
        "If you can, check the values in the order they were recorded.",
    )


def _summaries(columns: list[str]) -> Finding:
    return Finding(
        "summaries",
        "warning",
        "These are summaries, not observations",
        f"The columns {quoted_names(columns)} sum up other data, as a simulator's report does.",
        "Each row is about another quantity, so a model of one column pools unlike things.",
        "Have the program write out each observation. Failing that, give one row's figures to "
        "From estimates.",
    )


def _frequencies(table: Table, found: FrequencyTable) -> Finding:
    settings = _AFRESH | found.selection.settings()
    what = f"value of {quoted(found.values)}"
    if found.upper_ends:
        what = f"class from {quoted(found.values)} to {quoted(found.upper_ends)}"
    total = np.nansum(table.log.numbers(found.counts))
    return Finding(
        "frequency_table",
        "warning" if found.is_sure else "note",
        f"This {'is' if found.is_sure else 'may be'} a frequency table",
        f"Column {quoted(found.counts)} seems to say how often each {what} was seen"
        f"{f', {total:,.0f} in all' if total >= 2 else ''}.",
        "Taken alone, any one column gives a model of something else.",
        "Model the values at their frequencies.",
        offers=(Offer("Use the frequencies", settings),),
    )


def _events(table: Table, events: EventLog, chosen: Selection) -> Finding:
    cases = _AFRESH | {"column": events.time, "case": events.case}
    start, end = events.stretches[0]
    is_misread = chosen.column == events.time and not chosen.where
    return Finding(
        "event_log",
        "warning" if is_misread else "note",
        "Each case has several rows",
        f"The {count(len(table.frame), 'row')} are events of "
        f"{count(table.column(events.case).nunique(), 'case')} in {quoted(events.case)}, which "
        f"mostly run from {quoted(start)} to {quoted(end)}.",
        "The gaps between all rows are far shorter than those between arrivals.",
        "Take each case's first row as its arrival, or the time between two of its events.",
        offers=(
            Offer(
                "Model the time between cases",
                cases | {"differences": not table.is_moment(events.time) or None},
            ),
            Offer("Model the time between those two events", cases | {"start": start, "end": end}),
        ),
    )


def _pairs(pairs: list[tuple[str, str]]) -> Finding:
    named = [f"{quoted(start)} to {quoted(end)}" for start, end in pairs[:_PAIRS_NAMED]]
    return Finding(
        "start_and_end",
        "note",
        "The table has starts and ends",
        f"A row gives a length of time from {listing(named, total=len(pairs))}.",
        "A simulation needs those lengths, and not the clock times.",
        "Model an end minus its start.",
        offers=(
            Offer("Model end minus start", _AFRESH | {"start": pairs[0][0], "end": pairs[0][1]}),
        ),
    )


def _clock(table: Table, chosen: Selection) -> Finding | None:
    name = chosen.column
    if name is None or not _is_plain(table, chosen) or table.is_timestamp(name):
        return None
    is_sure = table.role(name) == Role.RUNNING_CLOCK or table.is_log_clock(name)
    if not is_sure:
        return None
    return Finding(
        "clock",
        "warning",
        "The values are readings of a clock",
        f"Column {quoted(name)} seems to say when each row happened, and not how long it took.",
        "A model of it gives moments in the period that was watched, in no order.",
        "Model the time between the rows.",
        offers=(Offer("Model the differences", {"differences": True}),),
    )


def _label(table: Table, chosen: Selection) -> Finding | None:
    name = chosen.column
    if name is None or not _is_plain(table, chosen) or table.role(name) != Role.LABEL:
        return None
    return Finding(
        "label",
        "note",
        "The values may only label the rows",
        f"Column {quoted(name)} looks like an id, a counter, a code or part of a date.",
        "Such numbers measure nothing, so variates between them have no meaning.",
        "Choose another column, or use this one to choose or split the rows.",
    )


def _is_plain(table: Table, chosen: Selection) -> bool:
    """Say whether the values are a column's numbers as they stand."""
    derived = chosen.start or chosen.counts or chosen.differences or chosen.per_day
    return not derived and not chosen.takes_gaps(table)
