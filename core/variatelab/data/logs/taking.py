"""Check what was asked of a table, and choose the way to take it out of the log."""

import numpy as np
import pandas as pd

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.validation import check_flag
from variatelab.base.wording import quoted, quoted_names
from variatelab.data.logs.accounts import noted
from variatelab.data.logs.columns import Log
from variatelab.data.logs.elapsed import between_columns
from variatelab.data.logs.events import between_events
from variatelab.data.logs.gaps import between_moments, between_readings
from variatelab.data.logs.matching import chosen
from variatelab.data.logs.moments import find_moments, is_moment, moments_of
from variatelab.data.logs.syntax import Where, is_condition
from variatelab.data.reading.options import SECONDS_IN


def values(
    log: Log,
    name: str,
    where: Where,
    unit: str,
    case: str | None = None,
    skip_breaks: bool = False,
    differences: bool = False,
) -> pd.Series:
    """Return a column's numbers, or the gaps between its moments or its readings."""
    _check_unit(unit)
    check_flag("skip_breaks", skip_breaks)
    check_flag("differences", differences)
    if not _can_be_modelled(log, name):
        message = f"Column {quoted(str(name))} {log.contents(name)}, so it cannot be modelled."
        if others := [other for other in log.names if _can_be_modelled(log, other)]:
            message += f" These can be: {quoted_names(others, 20)}."
        raise DataError(message)
    wants_gaps = differences or case is not None
    if log.is_timestamp(name) or (wants_gaps and is_moment(log, name)):
        return between_moments(log, name, where, unit, case, skip_breaks)
    if skip_breaks:
        if find_moments(log, name) is None:
            raise DataError(
                f"Breaks are found among timestamps or times of day, and column {quoted(name)} "
                f"{log.contents(name)}."
            )
        return between_moments(log, name, where, unit, case, skip_breaks)
    if differences:
        return between_readings(log, name, where, unit, case)
    if case is not None:
        raise DataError(
            f"A case's first row is its arrival, and column {quoted(name)} {log.contents(name)}, "
            "not timestamps. If it is a running clock, ask for its differences too."
        )
    return noted(_cells(log, name, where), [])


def elapsed(
    log: Log, start: Where, end: Where, where: Where, unit: str, case: str | None, time: str | None
) -> pd.Series:
    """Return the times from one column to another, or from one event of a case to another."""
    _check_unit(unit)
    if case is not None:
        return between_events(log, start, end, where, unit, case, time)
    if time is not None:
        raise ArgumentError("A column of times is for the events of a case. Name the case too.")
    if not isinstance(start, str) or not isinstance(end, str):
        raise ArgumentError("Name one column as the start and one as the end.")
    for name in (start, end):
        if name not in log.names and is_condition(name):
            raise DataError(
                f"There is no column {quoted(name)}. If it is an event, name the column of "
                "cases too, so that each start finds its end."
            )
    return between_columns(log, start, end, where, unit)


def side_by_side(log: Log, names: list[str], where: Where, unit: str) -> pd.DataFrame:
    """Return the `values` of several columns, each in its own row. Text stays as it is."""
    if not names:
        raise ArgumentError("The list of columns is empty. Name the columns to model together.")
    if repeated := [name for name in names if names.count(name) > 1]:
        raise DataError(f"Column {quoted(repeated[0])} is named twice. Name each column once.")
    parts, earliest = [], []
    for name in names:
        is_text = not _can_be_modelled(log, name) and log.cells(name).notna().any()
        parts.append(_cells(log, name, where) if is_text else values(log, name, where, unit))
        if log.is_timestamp(name):
            timed = chosen(log, where) & ~np.isnat(moments_of(log, name).stamps)
            earliest += np.setdiff1d(np.flatnonzero(timed), parts[-1].index).tolist()
    frame = pd.concat(parts, axis="columns").sort_index()
    frame.attrs = {"notes": tuple(note for part in parts for note in part.attrs.get("notes", ()))}
    if earliest:
        frame.attrs["earliest"] = earliest
    return frame


def _cells(log: Log, name: str, where: Where) -> pd.Series:
    return pd.Series(log.cells(name)[chosen(log, where)], name=log.stored(name).name)


def _can_be_modelled(log: Log, name: str) -> bool:
    return (log.is_number(name) or log.is_timestamp(name)) and bool(log.cells(name).notna().any())


def _check_unit(unit: str) -> None:
    if not isinstance(unit, str) or unit not in SECONDS_IN:
        raise ArgumentError(f"unit must be one of {', '.join(SECONDS_IN)}, not {unit!r}.")
