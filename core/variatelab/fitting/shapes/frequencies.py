"""Recognise a frequency table: a column of values or classes, and how often each was seen."""

import math
import re
from dataclasses import dataclass

import numpy as np

from variatelab.base.validation import Floats
from variatelab.data.classes import with_open_classes
from variatelab.data.labels import names_a_label, numbers_rows
from variatelab.data.naming import names_a_moment, words
from variatelab.data.selection import Selection
from variatelab.data.table import Table
from variatelab.fitting.univariate.frequencies import are_classes

_SURE_NAME = re.compile(r"\b(freq|fréq|frecuen|h[äa]e?ufigkeit|effectif|occurrences?\b|tally\b)")
_COUNT_NAME = re.compile(
    r"\b(counts?|n|f|number of|no of|observed|observations|cases|times|weight|anzahl|nombre|"
    r"aantal|conteo|cantidad|share|percent|prob(ability)?|proportion)\b"
)
_MOST_COLUMNS = 6  # Values and counts, with row numbers, shares and running totals.
_FEWEST_ROWS, _FEWEST_UNNAMED = 3, 6  # Fewer counts rise and fall once by chance.
_RAGGED, _SMOOTH = 1.5, 1.1  # All rises and falls, over those of a single peak.
_CLASS_GAPS = (0, 0.001, 0.01, 0.1, 1)  # After 0 to 5 comes 5, and after 0 to 4.9 or 4 comes 5 too.


@dataclass(frozen=True)
class FrequencyTable:
    """`is_sure` is false where two columns of measurements could look the same."""

    values: str
    counts: str
    is_sure: bool
    upper_ends: str | None = None  # if the values are only where classes start

    @property
    def selection(self) -> Selection:
        return Selection(self.values, counts=self.counts, up_to=self.upper_ends)


def find_frequency_table(table: Table) -> FrequencyTable | None:
    names = [name for name in table.log.names if not numbers_rows(table.log.cells(name))]
    if not 2 <= len(names) <= _MOST_COLUMNS or len(table.frame) < 2:
        return None
    found = [
        candidate
        for values in names
        if _may_be_values(table, values)
        for counts in names
        if counts != values and (candidate := _judged(table, values, counts, len(names) == 2))
    ]
    # Of several, the counts are sure by their name, and whole, and the values come first.
    return min(found, key=lambda each: (not each.is_sure, _are_shares(table, each)), default=None)


def _class_ends(table: Table, values: str, counts: str) -> tuple[str, str] | None:
    """Return the columns where each class begins and ends, if `values` is one of two such."""
    log = table.log
    if not log.is_number(values):
        return None
    others = [
        name
        for name in log.names
        if name not in (values, counts)
        and log.is_number(name)
        and not table.is_moment(name)
        and not numbers_rows(log.cells(name))
    ]
    pairs = [(values, name) for name in others] + [(name, values) for name in others]
    counted = ~np.isnan(log.numbers(counts))
    ends = {name: log.numbers(name)[counted] for name in (values, *others)}
    gaps = {(low, high): _gap_between_classes(ends[low], ends[high]) for low, high in pairs}
    return min(
        (pair for pair in pairs if gaps[pair] < math.inf), key=gaps.__getitem__, default=None
    )


def _gap_between_classes(lows: Floats, highs: Floats) -> float:
    """Return how far each class starts from the last one's end, or infinity if they are none."""
    if (highs < lows).any() or not (highs > lows).any():
        return math.inf
    rising = np.argsort(np.nan_to_num(lows, nan=-math.inf))
    gaps = lows[rising][1:] - highs[rising][:-1]
    return next((gap for gap in _CLASS_GAPS if np.allclose(gaps, gap)), math.inf)


def _may_be_values(table: Table, name: str) -> bool:
    cells = table.log.cells(name).dropna()
    if not cells.is_unique or len(cells) < 2 or table.is_moment(name):
        return False
    return not names_a_label(cells) if table.log.is_number(name) else are_classes(cells)


def _judged(table: Table, values: str, counts: str, alone: bool) -> FrequencyTable | None:
    log = table.log
    if not log.is_number(counts) or log.is_clocked(counts):
        return None
    amounts = log.numbers(counts)
    known = ~np.isnan(amounts) & log.cells(values).notna().to_numpy()
    amounts = amounts[known]
    if amounts.size < 2 or amounts.max() <= 0:
        return None
    is_whole = not (amounts % 1).any()
    adds_up = bool(np.isclose(amounts.sum(), [1, 100], rtol=0.02).any())
    if not is_whole and not adds_up:  # A frequency may also be a number of hertz.
        return None
    has_sure_name = bool(_SURE_NAME.search(words(counts)))
    has_count_name = bool(_COUNT_NAME.search(words(counts)))
    if (has_sure_name or has_count_name) and (ends := _class_ends(table, values, counts)):
        # From a start to an end may also be a period, with the count of what happened in it.
        is_sure = has_sure_name or not names_a_moment(ends[0])
        return FrequencyTable(ends[0], counts, is_sure, upper_ends=ends[1])
    labels = with_open_classes(table, values)
    is_classed = not log.is_number(values) or (labels is not None and are_classes(labels))
    if has_sure_name or is_classed:
        return FrequencyTable(values, counts, is_sure=True)
    steps = np.diff(log.numbers(values)[known])
    if amounts.size < _FEWEST_ROWS or amounts.min() < 0 or not ((steps > 0).all()):
        return None
    raggedness = np.abs(np.diff(amounts, prepend=0, append=0)).sum() / (2 * amounts.max())
    falls_away = amounts[-1] <= amounts.max() / 2
    if has_count_name and raggedness <= _RAGGED and falls_away:
        return FrequencyTable(values, counts, is_sure=alone)
    if alone and amounts.size >= _FEWEST_UNNAMED and raggedness <= _SMOOTH and falls_away:
        return FrequencyTable(values, counts, is_sure=False)
    return None


def _are_shares(table: Table, found: FrequencyTable) -> bool:
    return bool(np.nan_to_num(table.log.numbers(found.counts) % 1).any())
