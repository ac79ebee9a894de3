"""Find the rows that meet conditions, or point at the mistake in one."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.wording import count, listing, quoted, quoted_names
from variatelab.data.logs import literals
from variatelab.data.logs.clocks import HOUR
from variatelab.data.logs.columns import Log, did_you_mean
from variatelab.data.logs.moments import is_moment, moments_of
from variatelab.data.logs.syntax import Condition, Where, parse, unquoted
from variatelab.data.logs.times import since_midnight, times_of_day

_COMPARE = {"=": operator.eq, "!=": operator.eq, "<": operator.lt, "<=": operator.le}
_COMPARE |= {">": operator.gt, ">=": operator.ge}
_MISSPELT_SIGNS = {"==": "=", "=>": ">=", "=<": "<=", "<>": "!=", "=!": "!=", "!==": "!="}
_JOINED = re.compile(r"(\s(and|or)\s|[&|,;]).*[=<>]", re.IGNORECASE)
_CLOSE_VALUES = 1_000  # The commonest values, among which a misspelt one is sought.


@dataclass(frozen=True)
class _Part:
    """How a part of a timestamp is written, and after how many values it starts again."""

    read: Callable[[str], int | None]
    form: str
    cycle: int | None = None


_PARTS = {
    "weekday": _Part(literals.weekday, "a weekday: Mon, Tue, Wed, Thu, Fri, Sat or Sun", 7),
    "hour": _Part(literals.hour, "a whole hour from 0 to 23. For minutes, leave out hour()", 24),
    "date": _Part(literals.day_number, "a date like 1999-02-07"),
}
_THURSDAY = 3  # The weekday of 1 January 1970.


@dataclass(frozen=True)
class _Sides:
    """The two sides of a condition. `cycle` names a scale that starts again, as hours do."""

    cells: pd.Series
    value: Any
    cycle: str | None = None
    is_period: bool = False


@dataclass(frozen=True)
class _Test:
    """One thing that a row must meet, and the rows that do."""

    text: str
    rows: np.ndarray
    is_period: bool


def meets(log: Log, where: Where) -> np.ndarray:
    """Say which rows meet all the conditions."""
    return _all(log, _tests(log, where))


def chosen(log: Log, where: Where) -> np.ndarray:
    """Say which rows meet all the conditions, and refuse conditions that leave none."""
    rows, periods = rows_and_periods(log, where)
    return np.asarray(rows & periods)


def rows_and_periods(log: Log, where: Where) -> tuple[np.ndarray, np.ndarray]:
    """Split the `chosen` rows in two: those of the right kind, and those at the right times.

    A period, such as Mondays, says when to look. It must not change which row is the first of its
    case, or which two rows are neighbours.
    """
    tests = _tests(log, where)
    keep, passed = np.ones(len(log.frame), bool), list[str]()
    for test in tests:
        if not test.rows.any():
            raise DataError(f"No row meets the condition {quoted(test.text, 80)}.")
        if not (keep & test.rows).any():
            raise DataError(
                f"No row meets the conditions all at once: {quoted(test.text, 80)} removes the "
                f"last {count(int(keep.sum()), 'row')}, left by {quoted_names(passed)}."
            )
        keep &= test.rows
        passed.append(test.text)
    kinds, periods = (
        [test for test in tests if test.is_period == is_so] for is_so in (False, True)
    )
    return _all(log, kinds), _all(log, periods)


def _all(log: Log, tests: list[_Test]) -> np.ndarray:
    keep = np.ones(len(log.frame), bool)
    for test in tests:
        keep &= test.rows
    return keep


def _tests(log: Log, where: Where) -> list[_Test]:
    tests, limits = {}, dict[tuple[str, str, str], list[tuple[str, float]]]()
    for either in parse(where, log.names):
        text, first = " or ".join(map(str, either)), either[0]
        sides = [_sides(log, condition) for condition in either]
        rows = np.any([_rows(log, *pair) for pair in zip(either, sides, strict=True)], axis=0)
        tests[text] = _Test(text, rows, sides[0].is_period)
        if (cycle := sides[0].cycle) and first.sign[0] in "<>":
            limits.setdefault((first.column, cycle, first.sign[0]), []).append(
                (text, sides[0].value)
            )
    # A range that ends before it starts, such as 22:00 to 6:00, runs over the end of its cycle.
    for (column, cycle, sign), starts in limits.items():
        ends = limits.get((column, cycle, "<"), [])
        if sign == ">" and len(starts) == len(ends) == 1 and starts[0][1] > ends[0][1]:
            late, early = tests.pop(starts[0][0]), tests.pop(ends[0][0])
            text = f"{late.text} to {early.text}"
            tests[text] = _Test(text, late.rows | early.rows, is_period=True)
    return list(tests.values())


def _rows(log: Log, condition: Condition, sides: _Sides) -> np.ndarray:
    if condition.part in _PARTS and condition.sign in ("=", "!="):
        within = sides.cells.isin(sides.value).to_numpy()
        return within if condition.sign == "=" else ~within & sides.cells.notna().to_numpy()
    if not condition.value:
        found = sides.cells.isna().to_numpy()
        if sides.cells.dtype.kind == "O":
            found = found | (sides.cells == "").to_numpy(dtype=bool, na_value=False)
    elif sides.value is None:
        found = np.zeros(len(sides.cells), bool)
    else:
        compared = _COMPARE[condition.sign](sides.cells, sides.value)
        found = compared.to_numpy(dtype=bool, na_value=False)
        if not found.any() and isinstance(sides.value, str):
            found = (sides.cells == unquoted(sides.value)).to_numpy(dtype=bool, na_value=False)
    # To rule out a number that is not there is a precaution, but such a word is a slip.
    is_word = sides.value is None or isinstance(sides.value, str)
    must_occur = condition.sign == "=" or (condition.sign == "!=" and is_word)
    if must_occur and condition.value and not found.any():
        raise _never_occurs(log, condition)
    return ~found if condition.sign == "!=" else found


def _sides(log: Log, condition: Condition) -> _Sides:
    name, text = condition.column, condition.value
    cells, by_size = log.cells(name), condition.sign not in ("=", "!=")
    if not text and by_size:
        raise _mistake(condition, f"a value must follow {condition.sign}.")
    if condition.part == "row":
        if not text.isdecimal():
            raise _mistake(condition, "a row is given by its number, from 1 below the header.")
        return _Sides(pd.Series(np.arange(1.0, len(cells) + 1)), float(text))
    if condition.part:
        return _part_sides(log, condition)
    if not text:
        return _Sides(cells, None)
    if cells.dtype.kind not in "biufM":
        if by_size:
            reason = f"column {quoted(name)} {log.contents(name)}, which has no size. Use = or !=."
            raise _mistake(condition, reason)
        return _Sides(cells, text)
    text = unquoted(text)
    if log.is_number(name) and (number := literals.number(text)) is not None:
        return _Sides(cells, number)
    if (seconds := literals.clock(text)) is not None:
        return _clock_sides(log, condition, seconds)
    if literals.has_year_first(text) and (stamp := literals.timestamp(text)) is not None:
        stamps = cells if log.is_timestamp(name) and not by_size else _dated(log, condition)
        whole_days = by_size and literals.is_whole_day(text)
        return _Sides(stamps.dt.normalize() if whole_days else stamps, stamp, is_period=by_size)
    if not by_size:
        return _Sides(cells, literals.timestamp(text) if log.is_timestamp(name) else None)
    if is_moment(log, name):
        raise _mistake(condition, f"{quoted(text)} is no date like 1999-02-07 or time like 9:30.")
    raise _mistake(condition, f"{quoted(text)} is not a number, such as 12 or 0.5.")


def _clock_sides(log: Log, condition: Condition, seconds: float) -> _Sides:
    name = condition.column
    if is_moment(log, name):
        if times := times_of_day(log, name):
            clock = times.seconds
            if condition.sign[0] in "<>" and times.heap_at_midnight:
                clock = np.where(clock == 0, np.nan, clock)
        else:
            clock = since_midnight(moments_of(log, name).stamps)
        return _Sides(pd.Series(clock), seconds, "time", is_period=condition.sign[0] in "<>")
    if not log.is_clocked(name):
        reason = f"column {quoted(name)} {log.contents(name)}, so compare it with a number."
        raise _mistake(condition, reason)
    if condition.value.count(":") < 2:
        reason = "write a length of time with hours, minutes and seconds, such as 0:05:00."
        raise _mistake(condition, reason)
    return _Sides(log.cells(name), seconds)


def _part_sides(log: Log, condition: Condition) -> _Sides:
    """Number the hours, weekdays or dates. After = or !=, the value is a list of them."""
    part = _PARTS[str(condition.part)]
    spans = []
    for texts in literals.ranges(unquoted(condition.value)):
        ends = []
        for text in texts:
            if (end := part.read(text)) is None:
                raise _mistake(condition, f"{quoted(text)} is not {part.form}.")
            ends.append(end)
        spans.append(ends)
    if condition.part == "hour":
        cells = np.floor(since_midnight(moments_of(log, condition.column).stamps) / HOUR)
    else:
        days = _dated(log, condition).to_numpy("datetime64[D]") - np.datetime64(0, "D")
        cells = days / np.timedelta64(1, "D")
        if condition.part == "weekday":
            cells = (cells + _THURSDAY) % len(literals.WEEKDAYS)
    if condition.sign[0] in "<>":
        if len(spans) > 1 or len(spans[0]) > 1:
            raise _mistake(condition, "a list or a range can only follow = or !=.")
        cycle = condition.part if part.cycle else None
        return _Sides(pd.Series(cells), spans[0][0], cycle, is_period=True)
    values: list[int] = []
    for ends in spans:
        if ends[0] <= ends[-1]:
            values += range(ends[0], ends[-1] + 1)
        elif part.cycle:
            values += [*range(ends[0], part.cycle), *range(ends[-1] + 1)]
        else:
            raise _mistake(condition, "the range ends before it starts.")
    return _Sides(pd.Series(cells), values, is_period=True)


def _dated(log: Log, condition: Condition) -> pd.Series:
    moments = moments_of(log, condition.column)
    if not moments.is_dated:
        reason = f"the times in {quoted(condition.column)} have no date, and no column gives one."
        raise _mistake(condition, reason)
    return pd.Series(moments.stamps)


def _mistake(condition: Condition, reason: str) -> DataError:
    return DataError(f"In {quoted(str(condition), 80)}, {_slip(condition) or reason}")


def _slip(condition: Condition) -> str | None:
    """Recognise the habits of other languages, once the value has turned out to mean nothing."""
    if (sign := condition.sign + condition.value[:1]) in _MISSPELT_SIGNS:
        mended = f"{condition.subject}{_MISSPELT_SIGNS[sign]}{condition.value[1:].strip()}"
        return f"{sign} is not a sign. Write {quoted(mended, 80)}."
    if _JOINED.search(condition.value):
        return (
            "several conditions are joined. Give each by itself: all must hold, except that "
            "several = on one column are alternatives."
        )
    return None


def _never_occurs(log: Log, condition: Condition) -> DataError:
    if slip := _slip(condition):
        return _mistake(condition, slip)
    name, text = condition.column, condition.value
    groups = log.groups(name, _CLOSE_VALUES)
    hint = did_you_mean(text, groups) if log.cells(name).dtype.kind == "O" else ""
    if literals.is_whole_day(text) and is_moment(log, name):
        hint = f"For the whole day, write {quoted(f'date({name}){condition.sign}{text}', 80)}. "
    held = listing([quoted(group) for group in groups[:20]], total=log.cells(name).nunique())
    return DataError(
        f"No row has {quoted(text)} in column {quoted(name)}. {hint}It holds {held or 'nothing'}."
    )
