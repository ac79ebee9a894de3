"""Tell measurements from the numbers that only label a row: ids, codes and calendar parts."""

import re

import numpy as np
import pandas as pd

from variatelab.data.naming import names_a_length, names_replications, words

_LABEL_WORDS = re.compile(
    r"(^|\s)(id|uuid|mrn|key|code|zip|zipcode|postcode|fips|phone|index|idx|rank|bib|seq)$|^id\s"
    r"|^(n°|nº)\s(?!de\b|d\b|of\b)"
    r"|\s(no|nr|num|number|nummer|#)$"
    r"|^(#|no|nr|n°|nº|num|number|row|rownames|record|obs|observation|position|pos|place"
    r"|serial|sequence|unnamed 0)$"
)
# Whole numbers under such a name say which, and not how much. Plurals, such as "servers", count.
_WHICH_WORDS = re.compile(
    r"(^|\s)(session|period|slot|priority|prio|subject|participant|shift|trial|group|class|type|"
    r"category|status|server|agent|machine|station|line|desk|lane|case|customer|patient|job|"
    r"entity|ticket|receipt|"
    r"sitzung|priorität|schicht|séance|priorité|sujet|période|sesión|sessão|prioridade?|sujeto|"
    r"per[ií]odo|turno|priorità)$"
)
_AMOUNT_WORDS = re.compile(
    r"\b(size|count|items|qty|quantity|number of|num|no of|n|per|demand|arrivals|calls|anzahl|"
    r"nombre|cantidad)\b"
)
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
_JUDGED_ROWS = 20_000  # From the top, since the order of the rows is evidence.
_MOST_LEVELS = 5  # Of a priority or a grade. Counts of things mostly take more values.
_LEAST_REPEATS = 3  # Rows a value, on average, before their pattern means anything.
_FEW_CHANGES = 0.3  # From row to row, as a share of those in shuffled rows.
_LEAST_IN_TURN = 0.8  # The share of rows whose value follows from the one before.
_LEAST_SHUFFLED = 10  # Fewer measurements may be the numbers 1 to n by chance.


def labels_rows(column: pd.Series) -> bool:
    """Say whether a numeric column names, numbers or dates the rows, and measures nothing."""
    values = column.dropna().to_numpy(float)
    if _is_evenly_spaced(values):
        return True
    if not np.array_equal(values, np.round(values)):
        return False
    return names_a_label(column) or counts_up(values) or _are_serial_numbers(values)


def names_a_label(column: pd.Series) -> bool:
    """Say whether a column's name is that of an id, a code, or a part of a date that it fits."""
    name = words(str(column.name))
    if _LABEL_WORDS.search(name) or names_replications(name):
        return True
    if _WHICH_WORDS.search(name) and not _names_an_amount(name):
        return True
    return any(
        re.fullmatch(pattern, name) and low <= column.min() and column.max() <= high
        for pattern, (low, high) in _CALENDAR_PARTS.items()
    )


def may_be_codes(column: pd.Series) -> bool:
    """Judge by its values alone whether a column says which, and not how much.

    Sessions come in blocks, slots take turns, subjects have as many rows each, and priorities have
    few levels. Counts can look like any of these, so a name that speaks of an amount overrules.
    """
    values = column.head(_JUDGED_ROWS).dropna().to_numpy(float)
    if not values.size or (values % 1).any() or _names_an_amount(words(str(column.name))):
        return False
    distinct, codes, sizes = np.unique(values, return_inverse=True, return_counts=True)
    is_dense = np.ptp(distinct) == distinct.size - 1
    if is_dense and np.ptp(sizes) == 0 and values.size >= _LEAST_SHUFFLED:
        return True
    if values.size < _LEAST_REPEATS * distinct.size:
        return False
    if distinct.size <= _MOST_LEVELS:
        return True
    changes, by_chance = np.mean(np.diff(values) != 0), 1 - np.sum((sizes / values.size) ** 2)
    in_turn = np.mean(np.diff(codes) % distinct.size == 1)
    return bool((is_dense and changes <= _FEW_CHANGES * by_chance) or in_turn >= _LEAST_IN_TURN)


def _names_an_amount(name: str) -> bool:
    return bool(_AMOUNT_WORDS.search(name)) or names_a_length(name) or "time" in name


def numbers_rows(column: pd.Series) -> bool:
    """Say whether a column holds row numbers. A frequency table's values may count up as well."""
    is_named = bool(_LABEL_WORDS.search(words(str(column.name))))
    return is_named and column.dtype.kind in "iuf" and counts_up(column.dropna().to_numpy(float))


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
