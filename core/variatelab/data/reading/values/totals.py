"""Find the rows that sum up the others: totals, subtotals, means and the like.

A label alone proves little, since "Max" may be a name. So a row is left out if its label can mean
nothing else, or if its number is the sum or mean of the others more exactly than chance allows.
"""

import math
import re

import numpy as np

from variatelab.data.reading.grid import Grid
from variatelab.data.reading.report import Report
from variatelab.data.reading.values.columns import Column

_TOTAL_WORD = (
    r"(grand |sub-? ?|overall )?totals?|total[ei]s?|totaal|totalt|sum|summe|zwischensumme|suma|soma"
    r"|somme|(ins)?gesamt(summe|ergebnis)?|razem|итого|всего|合计|合計|总计|小计|합계"
)
_TOTAL = rf"^\W*({_TOTAL_WORD})([\s:(].*|\W*)$|\s(sub)?total\W*$"
_CERTAIN_TOTAL = re.compile(r"grand total|sub-? ?total|zwischensumme|gesamtergebnis", re.I)
_STATISTIC = re.compile(
    r"\W*(all|overall|mean|average|avg|median|mode|min(imum)?|max(imum)?|range|count|n|sd|var(iance)?"
    r"|st(an)?d(ard)?\.? ?(dev\w*|error)?|stdev|mittelwert|durchschnitt|moyenne|m[eé]dia|promedio)"
    r"\W*(\(.*\))?",
    re.IGNORECASE,
)
_MAX_SUMMARY_ROWS = 15  # Room for a full block of statistics.
_MAX_SUBTOTALS = 2_000  # With more, "total" is a category.
_LABEL_COLUMNS = 5  # A label stands near the left.
_WORD_COLUMNS = 3  # A word such as "mean" is weaker evidence, and must stand nearer.
_CHECKED_COLUMNS = 20  # This and the next bound the time.
_LONGEST_LABEL = 200
_LONGEST_WORD = 50  # Characters. A longer cell is a remark.
_ROUNDING = 0.51  # Half the last digit, and a little for floating point.
_LABELLED_ERROR = 1e-3  # Relative. A total may have been taken before its terms were rounded.
_SUBTOTAL_ERROR = 1e-4  # Tighter, since three sums are tried for each row.
_SUM_ERROR, _MEAN_ERROR = 1e-9, 1e-8  # With no label, only floating point may explain a difference.
_MEAN_ERROR_IN_SPREADS = 1e-6  # In a long series, some value lies close to the mean by chance.
_LEAST_WHOLE_SUM = 20  # Smaller whole numbers often add up by chance.
_LEAST_TERMS, _LEAST_HINTED_TERMS = 5, 3  # So do fewer terms.
_MOST_MEASURED_PLACES = 5  # More decimals suggest a computed number.


def summary_rows(body: Grid, columns: list[Column], report: Report) -> np.ndarray:
    """Return the positions of the rows that are not observations."""
    numeric = [c.values for c in columns if c.is_numeric and c.values is not None and c.known.any()]
    if not numeric or len(body) < 2:
        return np.zeros(0, int)
    labelled = _rows_labelled_total(columns)
    with np.errstate(over="ignore", invalid="ignore"):
        end = _end_of_data(body, columns, numeric, set(labelled[-_MAX_SUMMARY_ROWS:].tolist()))
        inner = labelled[labelled < end]
        confirmed = _subtotals(body, columns, [values[:end] for values in numeric], inner)
        if any(_is_sum(values[0], values[1:end]) for values in numeric):
            confirmed = np.union1d(confirmed, [0])
    body.mention(
        np.setdiff1d(inner, confirmed),
        "possible_total",
        "Kept as data, though it may be a total",
        report,
    )
    return np.append(confirmed, np.arange(end, len(body)))


def _rows_labelled_total(columns: list[Column]) -> np.ndarray:
    """Find the rows whose first filled cell speaks of a total."""
    unseen = np.ones(len(columns[0].cells), bool)
    found = [np.zeros(0, int)]
    for column in columns[:_LABEL_COLUMNS]:
        unread = unseen & column.cells.filled & ~column.known
        if unread.any() and column.cells.may_hold(_TOTAL_WORD):
            rows = np.flatnonzero(unread)
            found.append(rows[column.cells.take(rows).matches(_TOTAL)])
        unseen &= ~column.cells.filled
        if not unseen.any():
            break
    return np.sort(np.concatenate(found))


def _end_of_data(
    body: Grid, columns: list[Column], numeric: list[np.ndarray], labelled: set[int]
) -> int:
    """Find where the block of summary rows at the bottom starts."""
    size = len(body)
    start = size
    while start > max(size - _MAX_SUMMARY_ROWS, 1) and (
        start - 1 in labelled or _may_sum_up(start - 1, body, columns)
    ):
        start -= 1
    # "Max" may be a name and "Average" a rating, so the block's first row needs more evidence.
    for row in range(start, size):
        label, column = _label(row, columns)
        if row in labelled and _is_plain_total(row, label, column, body):
            return row
        if row in labelled or _STATISTIC.fullmatch(label):
            set_apart = body.gaps[row] > body.gaps[row - 1] or column.values is not None
            if set_apart or any(_is_named_figure(v[row], v[:row]) for v in numeric):
                return row
        elif any(_is_sum(v[row], v[:row]) for v in numeric):
            return row
    last = size - 1
    # An empty first cell, where the other rows have a label, is a hint of its own.
    lacks_label = columns[0].cells.filled[last - 1] and not columns[0].cells.filled[last]
    for v in numeric:
        if _is_sum(v[last], v[:last], lacks_label) or _is_mean(v[last], v[:last]):
            return last
    return size


def _is_plain_total(row: int, label: str, column: Column, body: Grid) -> bool:
    """Tell "Total" from a name such as "Total Energies", and from a category that recurs."""
    is_bare = bool(re.fullmatch(rf"\W*({_TOTAL_WORD})\W*", label, re.IGNORECASE))
    is_sparse = row == len(body) - 1 and body.fills[row] < body.fills[row - 1]
    recurs = column.cells.equals(label)[:row].any() and not _CERTAIN_TOTAL.search(label)
    return bool(is_bare or is_sparse) and not recurs


def _may_sum_up(row: int, body: Grid, columns: list[Column]) -> bool:
    if any(_is_summary_word(cell) for cell in body.row(row, _WORD_COLUMNS)):
        return True
    # In a single column, a label stands above its figure.
    if len(columns) == 1:
        return _is_summary_word(columns[0].cells[row - 1])
    return not any(c.known[row] for c in columns[:_CHECKED_COLUMNS]) and row < len(body) - 1


def _is_summary_word(cell: str) -> bool:
    if len(cell) >= _LONGEST_WORD:
        return False
    return bool(_STATISTIC.fullmatch(cell) or re.search(_TOTAL, cell, re.I))


def _label(row: int, columns: list[Column]) -> tuple[str, Column]:
    column = next((column for column in columns if column.cells.filled[row]), columns[0])
    return column.cells[row][:_LONGEST_LABEL], column


def _is_named_figure(cell: float, others: np.ndarray) -> bool:
    """Say whether a number with a label such as "Mean" is the rounded sum or mean of the others."""
    places = _decimal_places(cell)
    rounding = _ROUNDING * 10.0**-places
    total, size = np.nansum(others), np.sum(~np.isnan(others))
    if size < 2 or not total:
        return False
    is_mean = abs(cell - total / size) <= (rounding if places else 0)
    return bool(is_mean or abs(cell - total) <= rounding + _LABELLED_ERROR * abs(total))


def _is_sum(cell: float, others: np.ndarray, hinted: bool = False) -> bool:
    """Say whether a number with no label is the sum of the others, by more than chance."""
    is_precise = _decimal_places(cell) > 0 or abs(cell) >= _LEAST_WHOLE_SUM
    if not is_precise or not math.isclose(cell, _sum(others), rel_tol=_SUM_ERROR):
        return False
    terms = np.abs(others[np.nan_to_num(others) != 0])
    if hinted:
        return len(terms) >= _LEAST_HINTED_TERMS
    return len(terms) >= _LEAST_TERMS and bool(abs(cell) > 2 * terms.max())


def _is_mean(cell: float, others: np.ndarray) -> bool:
    """Say whether a number with no label is the mean of the others, to many digits."""
    if _decimal_places(cell) <= _MOST_MEASURED_PLACES:
        return False
    if (size := np.count_nonzero(~np.isnan(others))) < _LEAST_TERMS:
        return False
    error = abs(cell - _sum(others) / size)
    is_exact = error <= _MEAN_ERROR * abs(cell)
    return bool(is_exact and error < _MEAN_ERROR_IN_SPREADS * np.nanstd(others))


def _sum(values: np.ndarray) -> float:
    total = values.sum()
    return float(values.sum(where=~np.isnan(values)) if np.isnan(total) else total)


def _decimal_places(value: float) -> int:
    return len(f"{value:.12g}".partition(".")[2])


def _subtotals(
    body: Grid, columns: list[Column], numeric: list[np.ndarray], labelled: np.ndarray
) -> np.ndarray:
    """Keep those of the labelled rows that add up their neighbours, or cannot be data."""
    if not 0 < len(labelled) <= min(_MAX_SUBTOTALS, len(body) / 2):
        return labelled[:0]
    confirmed = np.zeros(len(labelled), bool)
    for values in numeric[:_CHECKED_COLUMNS]:
        data = np.nan_to_num(values)
        data[labelled] = 0
        running = np.cumsum(data)
        blocks = np.diff(running[labelled], prepend=0, append=running[-1])
        for total in (blocks[:-1], blocks[1:], running[-1]):
            confirmed |= np.isclose(values[labelled], total, _SUBTOTAL_ERROR, 0) & (total != 0)
    for position, row in enumerate(labelled):
        label, column = _label(row, columns)
        confirmed[position] |= column.values is not None or bool(_CERTAIN_TOTAL.search(label))
    return np.asarray(labelled[confirmed])
