"""Tell measurements from the numbers that only label a row: ids, ranks and calendar parts."""

import re
from collections.abc import Collection, Iterable
from enum import IntEnum, auto

import numpy as np
import pandas as pd
from pandas.api.types import is_datetime64_any_dtype

_LABEL_WORDS = re.compile(
    r"(^|\s)(id|uuid|key|code|zip|zipcode|postcode|fips|phone|index|idx|rank|bib|seq)$|^id\s"
    r"|\s(no|nr|num|number|nummer|#)$"
    r"|^(#|no|nr|n°|nº|num|number|row|rownames|record|obs|observation|position|pos|place"
    r"|serial|sequence|unnamed 0)$"
)
_LENGTH_NAME = re.compile(
    r"dur|dauer|elapsed|length|wait|servic|inter ?arriv|between|gap|lap|pace|delay|spent|taken"
    r"|handl|hold|talk|cycle|process|total|split|chip|net|gun|travel"
)
_MOMENT_NAME = re.compile(
    r"arriv|depart|start|begin|\b(end|in|out|at)\b|clock|of day|stamp|opened|closed|created"
    r"|uhrzeit|ankunft|\bhora\b|heure|llegada|chegada|d[ée]but|in[ií]cio|inizio|aankomst"
    r"|\b(entry|exit|finished|ende|fin|fim|einde|salida|uscita|sortie)\b"
)
_REPLICATION = re.compile(r"(rep|replicate|replication|run) ?(id|no|nr|num|number|#)?")
# A name such as "hours" or "day" may also head a measurement, so the values must fit too.
_CALENDAR_PARTS = {
    r"year|yr|yy|yyyy|jahr|ano|año|année|annee": (0, 2200),
    r"month|mon|mo|mm|monat|mes|mês|mois": (1, 12),
    r"day|dy|dd|tag|dia|día|jour|weekday|day of (the )?(week|month)": (0, 31),
    r"week|quarter": (0, 53),
    r"doy|day of (the )?year": (0, 366),
    r"hour|hr|hh|stunde|hora|heure|hour of (the )?day": (0, 24),
    r"minute|mn|mm|ss": (0, 59),
    r"date|datum|fecha|yyyymm|yyyymmdd|timestamp|epoch|unix time": (190_001, np.inf),
}
_STEPS_OF_ONE = 0.75  # Row numbers keep this share of their steps when some rows are filtered out.
_LEAST_SERIALS = 5  # Fewer values may rise by chance.
_FIRST_SERIAL, _SERIAL_GROWTH = 1_000, 1.5  # Order numbers are long, and close together.
_LEAST_TICKS, _JUDGED_TICKS = 10, 1_000  # Fewer values may be evenly spaced by chance.
_TICK_ERROR = 2e-6  # Of a step, for the rounding of the written values.
_SPARSE = 0.1  # A column that fills a smaller share of the rows is scratch work beside the table.


class _Rank(IntEnum):
    """What a column seems to be, from the likeliest thing to model to the least likely."""

    MEASUREMENT = auto()
    TIMESTAMPS = auto()  # The times between them can be modelled.
    DATES = auto()  # So can the days between them, but only coarsely.
    SCRATCH_WORK = auto()
    LABEL = auto()  # An id, a counter, or part of a date.
    CONSTANT = auto()


def likeliest_first(
    frame: pd.DataFrame, names: Iterable[str], time_parts: Collection[str]
) -> tuple[str, ...]:
    """Sort columns by how much each looks like something to model."""
    ranks = {name: _rank(frame[name], name in time_parts) for name in names}
    return tuple(sorted(ranks, key=ranks.__getitem__))


def _rank(column: pd.Series, is_time_part: bool) -> _Rank:
    if column.min() == column.max():
        return _Rank.CONSTANT
    if is_datetime64_any_dtype(column):
        are_dates = (column.dt.normalize() == column)[column.notna()].all()
        return _Rank.DATES if are_dates else _Rank.TIMESTAMPS
    if is_time_part or labels_rows(column):
        return _Rank.LABEL
    return _Rank.SCRATCH_WORK if column.count() < _SPARSE * len(column) else _Rank.MEASUREMENT


def words(name: str) -> str:
    """Write a column's name as lower-case words.

    Examples
    --------
    >>> words("TicketID"), words("wait_time (2)")
    ('ticket id', 'wait time')
    """
    name = re.sub(r" \(\d+\)$", "", name)
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+°?|#", name.lower()))


def names_a_length(name: str) -> bool:
    """Say whether a column's name speaks of a length of time, not of a moment."""
    return bool(_LENGTH_NAME.search(words(name))) and not names_a_moment(name)


def names_a_moment(name: str) -> bool:
    """Say whether a column's name speaks of a moment, such as an arrival."""
    name = words(name)
    return bool(_MOMENT_NAME.search(name)) and not re.search(
        "inter|between|dur|delay|time in", name
    )


def names_replications(name: str) -> bool:
    """Say whether a column's name is one that simulators give to the number of a run."""
    return bool(_REPLICATION.fullmatch(words(name)))


def labels_rows(column: pd.Series) -> bool:
    """Say whether a numeric column names, numbers or dates the rows, and measures nothing."""
    values = column.dropna().to_numpy(float)
    if _is_evenly_spaced(values):
        return True
    if not np.array_equal(values, np.round(values)):
        return False
    name = words(str(column.name))
    if _LABEL_WORDS.search(name) or names_replications(name):
        return True
    if counts_up(values) or _are_serial_numbers(values):
        return True
    return any(
        re.fullmatch(pattern, name) and low <= values.min() and values.max() <= high
        for pattern, (low, high) in _CALENDAR_PARTS.items()
    )


def counts_up(values: np.ndarray) -> bool:
    """Say whether the values go up in ones, as row numbers do even when some rows are gone."""
    steps = np.diff(values)
    return bool(steps.size and (steps > 0).all() and np.mean(steps == 1) >= _STEPS_OF_ONE)


def _are_serial_numbers(values: np.ndarray) -> bool:
    """Recognise order numbers, such as 10023, 10027, 10040: long, close, and always rising."""
    rising = values.size >= _LEAST_SERIALS and (np.diff(values) > 0).all()
    return bool(rising and values[0] >= _FIRST_SERIAL and values[-1] < _SERIAL_GROWTH * values[0])


def _is_evenly_spaced(values: np.ndarray) -> bool:
    """Recognise a logger's clock, such as 0, 0.5, 1 and so on."""
    steps = np.diff(values[:_JUDGED_TICKS] / 2)  # Halved, so that no difference overflows.
    rises = len(values) >= _LEAST_TICKS and steps[0] > 0
    return bool(rises and np.ptp(steps / 2) <= _TICK_ERROR * steps[0] / 2)
