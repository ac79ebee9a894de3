"""Find the pairs of columns that are a start and its end."""

import re
from itertools import combinations

import numpy as np

from variatelab.base.errors import DataError
from variatelab.data.logs.clocks import rises
from variatelab.data.logs.spans import find_spans
from variatelab.data.naming import names_a_moment, words
from variatelab.data.roles import Role
from variatelab.data.table import Table

_MOST_CLOCKS = 12  # Columns that are tried against each other.
_LEAST_IN_ORDER = 0.9  # Of the rows. Real logs have a few ends before their starts.
_LEAST_ROWS = 2
_GENERAL_WORDS = {"time", "date", "at", "on", "of", "timestamp", "datetime", "ts", "dt", "as"}
_START = re.compile(r"start|begin|d[ée]but|in[ií]cio|inizio|anfang")


def clock_columns(table: Table) -> list[str]:
    """Return the columns of timestamps or times of day, less those that are part of another."""
    names = [name for name in table.measurements if table.is_moment(name)]
    joined = [name for name in names if table.log.time_part(name) != name]
    parts = {part for name in joined for part in name.rsplit(" + ", 1)}
    whole = [name for name in names if name not in parts]
    return sorted(whole, key=lambda name: table.log.names.index(table.log.time_part(name)))


def running_clocks(table: Table) -> list[str]:
    """Return the columns of plain numbers that may be a simulator's clock."""
    return [
        name
        for name in table.measurements
        if not table.is_moment(name)
        and table.role(name) not in (Role.LABEL, Role.CONSTANT)
        and (names_a_moment(name) or _rises_as_a_clock(table.log.numbers(name)))
    ]


def _rises_as_a_clock(values: np.ndarray) -> bool:
    """The numbers of entities rise too, but skip none."""
    if not rises(values):
        return False
    distinct = np.unique(values[~np.isnan(values)])
    return bool((np.diff(distinct) != 1).any())


def find_pairs(table: Table) -> list[tuple[str, str]]:
    """Return the starts with their ends, the likeliest to be wanted first."""
    found = []
    for clocks in (clock_columns(table)[:_MOST_CLOCKS], running_clocks(table)[:_MOST_CLOCKS]):
        for (place, one), (later, other) in combinations(enumerate(clocks), 2):
            is_whole_way = (place, later) == (0, len(clocks) - 1)
            if later == place + 1 or is_whole_way or _share_a_word(one, other):
                ways = (pair for pair in [(one, other), (other, one)] if _follows(table, *pair))
                if pair := next(ways, None):
                    pair = table.log.time_part(pair[0]), table.log.time_part(pair[1])
                    is_start = bool(_START.search(words(pair[0])))
                    found.append((not _share_a_word(*pair), not is_start, later - place, pair))
    return [entry[-1] for entry in sorted(found, key=lambda entry: entry[:-1])]


def _share_a_word(one: str, other: str) -> bool:
    """Recognise "service start" and "service end"."""
    return bool((set(words(one).split()) & set(words(other).split())) - _GENERAL_WORDS)


def _follows(table: Table, start: str, end: str) -> bool:
    if (table.role(start) == Role.DATES) != (table.role(end) == Role.DATES):
        return False
    try:
        spans = find_spans(table.log, start, end)
    except DataError:  # The two are not written alike.
        return False
    lengths = spans.lengths[~spans.placeholders & ~np.isnan(spans.lengths)]
    if lengths.size < _LEAST_ROWS or np.ptp(lengths) == 0:
        return False
    if not spans.in_seconds and lengths.std() > np.nanstd(table.log.numbers(start)):
        return False  # A clock runs far beyond one length, as a starting temperature does not.
    forward, backward = np.count_nonzero(lengths > 0), np.count_nonzero(lengths < 0)
    return bool(forward > backward and 1 - backward / lengths.size >= _LEAST_IN_ORDER)
