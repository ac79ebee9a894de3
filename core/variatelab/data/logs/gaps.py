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
from variatelab.data.logs.moments import Moments, account_for_missing, moments_of
from variatelab.data.logs.syntax import Where
from variatelab.data.logs.times import SECOND
from variatelab.data.naming import names_replications
from variatelab.data.reading.options import SECONDS_IN

_MOST_ACROSS = (
    0.1  # Of the gaps. Long ones meet closures more often, so leaving out more is a bias.
)
_MOST_KINDS = 60  # Of events, in a column that names them.
_MOST_RETURNING = 0.75  # Of the cases. Rework seldom takes so many back to the start.
_JUDGED = 20_000  # Rows.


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
    gaps = np.diff(moments.instants[rows]) / SECOND
    if skip_breaks:
        is_narrowed = case is None and not keep.all()
        gaps, is_open, note = _less_breaks(moments, rows, gaps, kept, is_narrowed)
        kept &= is_open
        notes += note
    gaps = gaps / SECONDS_IN[unit]
    title = f"{unit} between {name}" + (f" of each {case}" if case else "")
    return noted(pd.Series(gaps[kept], rows[1:][kept], name=title), notes)


def _less_breaks(
    moments: Moments, rows: np.ndarray, gaps: np.ndarray, kept: np.ndarray, is_narrowed: bool
) -> tuple[np.ndarray, np.ndarray, list[Note]]:
    """Return the gaps, and which to keep. The chosen rows may be too few to show the closures."""
    stamps = moments.stamps[rows]
    closures = find_closures(stamps)
    across = closures.across
    everyone = np.sort(moments.stamps[~np.isnat(moments.stamps)]) if is_narrowed else stamps[:0]
    if is_narrowed and (overall := find_closures(everyone)):
        closed_so_far = np.append(0, np.cumsum(overall.across * (np.diff(everyone) / SECOND)))
        closed = np.diff(closed_so_far[np.searchsorted(everyone, stamps)])
        if np.sum(kept & (closed > 0)) > _MOST_ACROSS * kept.sum():
            text = (
                f"The whole log has closures: {overall.words}. So many of these gaps lie across "
                "one that the closed time is taken out of them, and they count only open time."
            )
            return np.maximum(gaps - closed, 0), kept, [Note("breaks", text)]
        across, closures = across | (closed > 0), closures or overall
    if skipped := int((kept & across).sum()):
        text = f"Left out {count(skipped, 'gap')} across closures: {closures.words}."
        return gaps, ~across, [Note("breaks", text)]
    text = "No closure was found, so no gap was left out for one."
    return gaps, ~across, [] if closures else [Note("no_breaks", text)]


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
    """Number each row's case from 0, and count the kept rows that have none, which get -1.

    A simulator numbers its cases afresh in each replication.
    """
    cases = pd.factorize(log.cells(case))[0]
    for run in (name for name in log.names if name != case and names_replications(name)):
        pairs = cases + len(cases) * (1 + pd.factorize(log.cells(run))[0])
        cases = np.where(cases < 0, -1, pd.factorize(pairs)[0])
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
    notes += _reuse(log, case, rows[:_JUDGED], keys[:_JUDGED])
    rows = rows[~pd.Series(keys).duplicated().to_numpy()]
    text = f"Each {quoted(case)} arrives with its earliest row, which gives {len(rows):,} arrivals."
    return _Arrivals(rows, periods[rows], [Note("cases", text), *notes])


def _reuse(log: Log, case: str, rows: np.ndarray, keys: np.ndarray) -> list[Note]:
    """Warn if most cases go back to their first event, as when ticket numbers restart daily."""
    texts = [name for name in log.names if name != case and log.cells(name).dtype.kind == "O"]
    cells = pd.DataFrame({name: log.cells(name).iloc[rows].to_numpy() for name in texts})
    cells = cells.loc[:, cells.nunique() <= _MOST_KINDS]
    if cells.empty:
        return []
    events = cells.groupby(list(cells), dropna=False).ngroup().groupby(keys)
    is_first = events.obj == events.transform("first")
    returns = is_first & ~is_first.groupby(keys).shift(fill_value=True)
    if returns.groupby(keys).any().mean() <= _MOST_RETURNING:
        return []
    text = (
        f"Most cases go back to their first event, so a {quoted(case)} may be used more than "
        "once. If so, name no case, and keep only the rows of the first event."
    )
    return [Note("reused_cases", text, warning=True)]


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
