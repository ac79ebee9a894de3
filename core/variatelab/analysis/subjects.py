"""The things in a table that someone may want to model, each with a plain name."""

from variatelab.analysis.findings.daily import are_daily
from variatelab.base.wording import number
from variatelab.data.conditions import in_words
from variatelab.data.logs.syntax import parse
from variatelab.data.naming import names_a_moment
from variatelab.data.roles import Role
from variatelab.data.selection import Selection
from variatelab.data.table import Table
from variatelab.fitting.shapes.pairs import clock_columns, running_clocks
from variatelab.fitting.shapes.shape import Shape

_MOST_PAIRS = 12


def subjects(table: Table) -> dict[str, Selection]:
    """Return what can be modelled, by its name. The first is the likeliest to be wanted.

    Examples
    --------
    >>> import pandas as pd
    >>> down = pd.to_datetime(["2025-03-03 09:00", "2025-03-03 09:07", "2025-03-03 09:12"])
    >>> up = down + pd.to_timedelta([4, 2, 9], "min")
    >>> list(subjects(Table(pd.DataFrame({"down": down, "up": up}))))
    ['down to up', 'time between arrivals (down)', 'time between up']
    """
    shape, columns = Shape.of(table), table.likeliest_columns
    if not shape.frequencies:
        columns = columns or (table.default_column,)  # which says why there is none
    found, clocks, running = [], clock_columns(table), running_clocks(table)
    if shape.frequencies and shape.frequencies.is_sure:
        found.append(shape.frequencies.selection)
    events = shape.events
    measured = [name for name in columns if table.role(name) == Role.MEASUREMENT]
    found += [Selection(name) for name in measured if not (events and name == events.time)]
    if events:
        cases = Selection(events.time, case=events.case)
        found.append(cases.replace(differences=not table.is_moment(events.time)))
        found += [cases.replace(start=start, end=end) for start, end in events.stretches]
    found += [Selection(start=start, end=end) for start, end in shape.pairs[:_MOST_PAIRS]]
    for name in columns:
        if table.role(name) != Role.MEASUREMENT:
            found += _readings(table, name)
    if shape.frequencies:
        found.append(shape.frequencies.selection)
    for name in columns:
        if name in running or (name in clocks and not table.is_timestamp(name)):
            found.append(Selection(name, differences=True))
    found += [Selection(name) for name in columns]

    arrivals = {*clocks[:1], *running[:1]} - {end for _, end in shape.pairs}
    entries: dict[str, Selection] = {}
    for subject in dict.fromkeys(found):
        title = title_of(subject, table, is_arrival=subject.column in arrivals)
        while title in entries:  # A column may be named "a to b".
            title += " "
        entries[title] = subject
    return entries


def title_of(subject: Selection, table: Table, *, is_arrival: bool = False) -> str:
    """Name the values in a few words, apart from the conditions on their rows."""
    title = str(subject.column)
    if subject.start is not None and subject.end is not None:
        ends = [subject.start, subject.end]
        if subject.case is not None:
            ends = [parse(event, table.log.names)[0][0].value for event in ends]
        title = " to ".join(ends) + (f" or {subject.or_end}" if subject.or_end else "")
    elif subject.up_to is not None:
        title = f"classes ({title}, {subject.up_to})"
    elif subject.per_day:
        title = f"rows a day ({title})"
    elif subject.case is not None:
        title = f"time between cases ({subject.case})"
    elif is_arrival and (subject.takes_gaps(table) or _is_clock_difference(subject, table)):
        is_alone = len(clock_columns(table) or running_clocks(table)) == 1
        title = "time between arrivals" + ("" if is_alone else f" ({title})")
    elif subject.takes_gaps(table):
        title = f"time between {title}"
    elif subject.differences:
        title = f"differences of {title}"
    if subject.counts is not None:
        title += f", counted by {subject.counts}"
    if subject.censored:
        title += f", unfinished where {' and '.join(in_words(subject.censored, table.log.names))}"
    if subject.censored_from is not None:
        title += f", unfinished from {number(subject.censored_from, 15)}"
    return title


def _is_clock_difference(subject: Selection, table: Table) -> bool:
    return subject.differences and table.role(str(subject.column)) == Role.RUNNING_CLOCK


def _readings(table: Table, name: str) -> list[Selection]:
    """Return the ways to take a column that is no plain measurement, the best first."""
    role, gaps = table.role(name), Selection(name, differences=True)
    if role == Role.RUNNING_CLOCK:
        return [gaps]
    if table.is_timestamp(name):
        days = Selection(name, per_day=True)
        if role == Role.DATES and are_daily(table.frame[name]):
            return [days, Selection(name)]
        return [Selection(name)]
    if role == Role.TIMESTAMPS:  # Times of day. Alone, they are read as the reader's note says.
        return [gaps] if table.is_log_clock(name) or names_a_moment(name) else [Selection(name)]
    return [Selection(name)] if role == Role.CODES else []
