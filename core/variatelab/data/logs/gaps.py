"""Put rows in time order, and take the gaps between them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.wording import count, quoted
from variatelab.data.logs.accounts import left_out, noted
from variatelab.data.logs.breaks import find_closures
from variatelab.data.logs.clocks import difference, restarts, runs_forward
from variatelab.data.logs.columns import Log
from variatelab.data.logs.matching import rows_and_periods
from variatelab.data.logs.moments import account_for_missing, moments_of
from variatelab.data.logs.syntax import Where
from variatelab.data.logs.times import SECOND
from variatelab.data.reading.options import SECONDS_IN


@dataclass(frozen=True)
class _Arrivals:
    """Rows in time order, with those outside the chosen periods still among them."""

    rows: np.ndarray
    in_period: np.ndarray
    notes: list[Note]


def in_time_order(log: Log, name: str, where: Where, case: str | None) -> pd.Series:
    """Return the chosen rows' timestamps, or the earliest of each case."""
    moments = moments_of(log, name)
    keep, periods = rows_and_periods(log, where)
    arrivals = _arrivals(log, moments.seconds, keep, periods, case)
    rows = arrivals.rows[arrivals.in_period]
    notes = [*moments.notes, *account_for_missing(log, name, moments, keep & periods)]
    return noted(pd.Series(moments.stamps[rows], rows, name=name), notes + arrivals.notes)


def between_moments(
    log: Log, name: str, where: Where, unit: str, case: str | None, skip_breaks: bool
) -> pd.Series:
    """Return the times between timestamps. Each has the position of the row that ends it."""
    moments = moments_of(log, name)
    keep, periods = rows_and_periods(log, where)
    arrivals = _arrivals(log, moments.seconds, keep, periods, case)
    rows = arrivals.rows[arrivals.in_period]
    _need_two(name, "times between timestamps", rows, case, bool(where))
    notes = [*moments.notes, *account_for_missing(log, name, moments, keep & periods)]
    kept, outside = _within_periods(arrivals)
    notes += arrivals.notes + outside
    if skip_breaks:
        closures = find_closures(moments.stamps[rows])
        if skipped := int((kept & closures.across).sum()):
            text = f"Left out {count(skipped, 'gap')} across closures: {closures.words}."
            notes.append(Note("breaks", text))
        elif not closures:
            notes.append(Note("no_breaks", "No closure was found, so no gap was left out for one."))
        kept &= ~closures.across
    gaps = np.diff(moments.instants[rows]) / (SECONDS_IN[unit] * SECOND)
    title = f"{unit} between {name}" + (f" of each {case}" if case else "")
    return noted(pd.Series(gaps[kept], rows[1:][kept], name=title), notes)


def between_readings(log: Log, name: str, where: Where, unit: str, case: str | None) -> pd.Series:
    """Return the differences of a running clock, which may start again for each of several runs."""
    clock = log.numbers(name)
    keep, periods = rows_and_periods(log, where)
    known = np.isfinite(clock)
    runs = np.zeros(len(clock), int)
    runs[np.flatnonzero(known)[1:]] = np.cumsum(restarts(clock[known]))
    arrivals = _arrivals(log, np.where(known, clock, np.nan), keep, periods, case, runs)
    rows = arrivals.rows[arrivals.in_period]
    _need_two(name, "differences of a clock", rows, case, bool(where))
    kept, outside = _within_periods(arrivals)
    notes = arrivals.notes + outside
    if empty := int((keep & periods & ~known).sum()):
        text = f"Left out {count(empty, 'row')} with nothing in {quoted(name)}."
        notes.append(Note("no_time", text))
    if fresh := int(np.count_nonzero(np.diff(runs[rows]))):
        text = f"The clock in {quoted(name)} starts again {count(fresh, 'time')}."
        notes.append(Note("restarts", f"{text} Differences are taken within each run."))
        kept &= np.diff(runs[rows]) == 0
    if case is None and not any(runs_forward(clock[known][::step]) for step in (1, -1)):
        text = (
            f"The values of {quoted(name)} go up and down, as a running clock does not. They "
            "were sorted before their differences were taken."
        )
        notes.append(Note("unordered", text, warning=True))
    gaps, title = difference(clock[rows[1:]], clock[rows[:-1]]), f"differences of {name}"
    if log.is_clocked(name):
        gaps, title = gaps / SECONDS_IN[unit], f"{unit} between {name}"
    return noted(pd.Series(gaps[kept], rows[1:][kept], name=title), notes)


def case_numbers(log: Log, case: str, keep: np.ndarray) -> tuple[np.ndarray, list[Note]]:
    """Number each row's case from 0, and count the kept rows that have none, which get -1."""
    cases = pd.factorize(log.cells(case))[0]
    lost = np.flatnonzero(keep & (cases < 0))
    return cases, left_out("no_case", lost, f"with nothing in {quoted(case)}")


def _arrivals(
    log: Log,
    clock: np.ndarray,
    keep: np.ndarray,
    periods: np.ndarray,
    case: str | None,
    runs: np.ndarray | None = None,
) -> _Arrivals:
    """Sort the kept rows by run and clock. A case's number may be used again in another run."""
    rows = np.flatnonzero(keep & ~np.isnan(clock))
    rows = rows[np.argsort(clock[rows], kind="stable")]
    if runs is not None:
        rows = rows[np.argsort(runs[rows], kind="stable")]
    if case is None:
        return _Arrivals(rows, periods[rows], [])
    cases, notes = case_numbers(log, case, keep)
    rows = rows[cases[rows] >= 0]
    keys = cases[rows] if runs is None else cases[rows] + len(cases) * runs[rows]
    rows = rows[~pd.Series(keys).duplicated().to_numpy()]
    text = f"Each {quoted(case)} arrives with its earliest row, which gives {len(rows):,} arrivals."
    return _Arrivals(rows, periods[rows], [Note("cases", text), *notes])


def _within_periods(arrivals: _Arrivals) -> tuple[np.ndarray, list[Note]]:
    """Say which gaps are real: from one Monday to the next is no time between two arrivals."""
    kept = np.diff(np.flatnonzero(arrivals.in_period)) == 1
    if kept.all():
        return kept, []
    text = f"Left out {count(int((~kept).sum()), 'gap')} across times that the conditions exclude."
    return kept, [Note("periods", text)]


def _need_two(name: str, what: str, rows: np.ndarray, case: str | None, narrowed: bool) -> None:
    if len(rows) < 2:
        counted = f", counting each {quoted(case)} once" if case else ""
        raise DataError(
            f"The {what} need at least two, and {quoted(name)} has "
            f"{len(rows)}{' in the chosen rows' if narrowed else ''}{counted}."
        )
