"""The time between two events of a case, in a log that has a row for each event."""

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.wording import quoted, quoted_names
from variatelab.data.labels import labels_rows
from variatelab.data.logs.accounts import left_out
from variatelab.data.logs.clocks import difference, runs_forward
from variatelab.data.logs.columns import Log, label
from variatelab.data.logs.elapsed import in_unit
from variatelab.data.logs.gaps import case_numbers
from variatelab.data.logs.matching import chosen, rows_and_periods
from variatelab.data.logs.moments import account_for_missing, is_moment, moments_of
from variatelab.data.logs.syntax import Condition, Where, as_texts, is_condition


def between_events(
    log: Log, start: Where, end: Where, where: Where, unit: str, case: str, time: str | None
) -> pd.Series:
    """Return the time from each case's first start event to the first end event that follows.

    A case that starts again after that, as a machine fails again, gives another time. Each has
    the position of its start's row.
    """
    keep, periods = rows_and_periods(log, where)
    cases, notes = case_numbers(log, case, keep)
    starts, ends = _event_rows(log, start), _event_rows(log, end)
    if time is None:
        time = _time_column(log, case)
        notes.append(Note("event_time", f"The events take their times from {quoted(time)}."))
    clock, in_seconds, found = _clock(log, time, keep & (starts | ends))
    notes += found

    usable = keep & (cases >= 0) & ~np.isnan(clock)
    cases = _episodes(cases, clock, usable & starts, usable & ends)
    begun = _earliest(usable & starts, cases, clock)
    start_of = np.where(cases >= 0, begun[cases], -1)
    follows = (start_of >= 0) & (clock >= clock[start_of]) & (np.arange(len(clock)) != start_of)
    ended = _earliest(usable & ends & follows, cases, clock)
    any_end = _earliest(usable & ends & (np.arange(len(clock)) != start_of), cases, clock)
    is_chosen = (begun >= 0) & periods[begun]

    def lose(kind: str, rows: np.ndarray, reason: str) -> list[Note]:
        def show(row: int) -> str:
            return quoted(label(log.cells(case).iloc[row]))

        return left_out(kind, np.sort(rows), reason, show, "case")

    first, last = (" and ".join(as_texts(event)) for event in (start, end))
    unfinished, backward = is_chosen & (any_end < 0), is_chosen & (ended < 0) & (any_end >= 0)
    unstarted = (begun < 0) & (any_end >= 0) & periods[any_end]
    lost = lose("no_end", begun[unfinished], f"with no event {quoted(last, 80)}")
    lost += lose("no_start", any_end[unstarted], f"with no event {quoted(first, 80)}")
    lost += lose("end_before_start", begun[backward], "with the end before the start")
    whole = is_chosen & (ended >= 0)
    if not whole.any():
        raise DataError(
            f"No {quoted(case)} has an event {quoted(first, 80)} and then an event "
            f"{quoted(last, 80)}. {' '.join(lost)}".strip()
        )
    lengths = pd.Series(difference(clock[ended[whole]], clock[begun[whole]]), begun[whole])
    return in_unit(lengths.sort_index(), f"{first} to {last}", unit, in_seconds, notes + lost)


def _episodes(
    cases: np.ndarray, clock: np.ndarray, starts: np.ndarray, ends: np.ndarray
) -> np.ndarray:
    """Number the cases anew, with a new one wherever a case that has ended starts again."""
    rows = np.flatnonzero(starts | ends)
    if not rows.size or (starts & ends).any():  # then no row is plainly a fresh start
        return cases
    rows = rows[np.lexsort((clock[rows], cases[rows]))]
    is_new_case = np.diff(cases[rows], prepend=-1) != 0
    earlier_starts = pd.Series(starts[rows]).groupby(cases[rows]).cumsum().to_numpy() > 1
    is_fresh = starts[rows] & earlier_starts & np.roll(ends[rows], 1)
    episodes = np.full(len(cases), -1)
    episodes[rows] = np.cumsum(is_new_case | is_fresh) - 1
    return episodes


def _event_rows(log: Log, event: Where) -> np.ndarray:
    if not isinstance(event, str) or is_condition(event):
        if not as_texts(event):
            raise DataError("Name each event by a condition, such as activity=Created.")
        return chosen(log, event)
    holders = [name for name in log.names if (log.cells(name) == event).any()]
    example = str(Condition(holders[0], "=", event)) if holders else "activity=Created"
    raise DataError(
        f"With a case, the start and the end are events, and {quoted(event)} is not a condition. "
        f"Name each by one, such as {quoted(example, 80)}."
    )


def _time_column(log: Log, case: str) -> str:
    """Return the column of timestamps or, failing that, the running clock, if there is just one."""
    others = [name for name in log.names if name != case]
    found = [name for name in others if is_moment(log, name) and log.time_part(name) == name]
    # A date with no time, or a case's own timestamp, does not tell its events apart.
    found = [name for name in found if not _is_whole_days(log, name)] or found
    if len(found) > 1:
        found = [name for name in found if _varies_in_a_case(log, name, case)] or found
    if not found:
        numeric = [name for name in others if log.is_number(name)]
        found = [name for name in numeric if _is_running_clock(log, name, case)]
    if len(found) != 1:
        choices = f", such as {quoted_names(found, 20)}" if found else ""
        raise DataError(f"Name the column that holds each event's time{choices}.")
    return found[0]


def _is_whole_days(log: Log, name: str) -> bool:
    cells = log.cells(name).dropna()
    return log.is_timestamp(name) and bool((cells == cells.dt.normalize()).all())


def _varies_in_a_case(log: Log, name: str, case: str) -> bool:
    by_case = log.cells(name).groupby(log.cells(case), observed=True)
    return bool((by_case.min() < by_case.max()).any())


def _is_running_clock(log: Log, name: str, case: str) -> bool:
    cases = pd.factorize(log.cells(case))[0]
    order = np.argsort(cases, kind="stable")
    steps = np.diff(log.numbers(name)[order])[np.diff(cases[order]) == 0]
    clock = np.nancumsum(steps)
    return bool((steps > 0).any()) and runs_forward(clock) and not labels_rows(log.cells(name))


def _clock(log: Log, time: str, used: np.ndarray) -> tuple[np.ndarray, bool, list[Note]]:
    """Return each row's time as a number, whether that is in seconds, and how it was read."""
    if log.is_number(time) and not is_moment(log, time):
        clock = log.numbers(time)
        empty = np.flatnonzero(used & ~np.isfinite(clock))
        notes = left_out("no_time", empty, f"with nothing in {quoted(time)}")
        return np.where(np.isfinite(clock), clock, np.nan), log.is_clocked(time), notes
    moments = moments_of(log, time)
    return moments.seconds, True, [*moments.notes, *account_for_missing(log, time, moments, used)]


def _earliest(events: np.ndarray, cases: np.ndarray, clock: np.ndarray) -> np.ndarray:
    """Return the row of each case's earliest event, or -1."""
    rows = np.flatnonzero(events)
    rows = rows[np.argsort(clock[rows], kind="stable")]
    rows = rows[~pd.Series(cases[rows]).duplicated().to_numpy()]
    earliest = np.full(max(cases.max(), 0) + 1, -1)
    earliest[cases[rows]] = rows
    return earliest
