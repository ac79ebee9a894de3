"""Find the rows that sum up the others: totals, subtotals, means and the like."""

import re

import numpy as np

from variatelab.reading.columns import Column
from variatelab.reading.grid import Grid
from variatelab.reading.report import Report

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
_MAX_SUMMARY_ROWS = 15
_MAX_SUBTOTALS = 2_000


def summary_rows(body: Grid, columns: list[Column], report: Report) -> np.ndarray:
    """Return the positions of the rows that are not observations."""
    numeric = [c.values for c in columns if c.is_numeric and c.values is not None and c.known.any()]
    if not numeric or len(body) < 2:
        return np.zeros(0, int)
    labelled = _rows_labelled_total(columns)
    end = _end_of_data(body, columns, numeric, set(labelled[-_MAX_SUMMARY_ROWS:].tolist()))
    inner = labelled[labelled < end]
    confirmed = _subtotals(body, columns, [values[:end] for values in numeric], inner)
    body.mention(np.setdiff1d(inner, confirmed), "Kept as data, though it may be a total", report)
    return np.append(confirmed, np.arange(end, len(body)))


def _rows_labelled_total(columns: list[Column]) -> np.ndarray:
    """Find the rows whose first filled cell speaks of a total."""
    unseen = np.ones(len(columns[0].cells), bool)
    found = []
    for column in columns[:5]:
        rows = np.flatnonzero(unseen & column.cells.filled & ~column.known)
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
        above = [values[:row] for values in numeric]
        cells = [values[row] for values in numeric]
        if row in labelled and (
            re.fullmatch(rf"\W*({_TOTAL_WORD})\W*", label, re.I)
            or row == size - 1
            and body.fills[row] < body.fills[row - 1]
        ):
            is_category = column.cells.among([label])[:row].any() and not _CERTAIN_TOTAL.search(
                label
            )
            if not is_category:
                return row
        named = row in labelled or bool(_STATISTIC.fullmatch(label))
        set_apart = body.gaps[row] > body.gaps[row - 1] or column.values is not None
        if named and set_apart:
            return row
        if any(_sums_up(cell, values, named) for cell, values in zip(cells, above, strict=True)):
            return row
    last = size - 1
    agree = [_sums_up(values[last], values[:last], False) for values in numeric]
    return last if all(agree) or (any(agree) and body.fills[last] < body.fills[last - 1]) else size


def _may_sum_up(row: int, body: Grid, columns: list[Column]) -> bool:
    if any(_is_summary_word(cell) for cell in body.row(row, 3)):
        return True
    # In a single column, a label stands above its figure.
    if len(columns) == 1:
        return _is_summary_word(columns[0].cells[row - 1])
    return not any(column.known[row] for column in columns[:20]) and row < len(body) - 1


def _is_summary_word(cell: str) -> bool:
    return len(cell) < 50 and bool(_STATISTIC.fullmatch(cell) or re.search(_TOTAL, cell, re.I))


def _label(row: int, columns: list[Column]) -> tuple[str, Column]:
    column = next((column for column in columns if column.cells.filled[row]), columns[0])
    return column.cells[row][:200], column


def _sums_up(cell: float, above: np.ndarray, named: bool) -> bool:
    """Say whether a number is the sum or mean of those above, by more than chance."""
    if np.isnan(above).any():
        above = above[~np.isnan(above)]
    if np.isnan(cell) or np.count_nonzero(above) < (2 if named else 5):
        return False
    with np.errstate(over="ignore", invalid="ignore"):
        total, mean = above.sum(), above.mean()
        places = len(f"{cell:.12g}".partition(".")[2])
        if named:
            rounding = 0.51 * 10.0**-places
            is_mean = (places > 0 or cell == mean) and abs(cell - mean) <= rounding
            return bool(is_mean or abs(cell - total) <= rounding + 1e-3 * abs(total))
        is_mean = places > 5 and np.isclose(cell, mean, rtol=1e-8, atol=0) and np.ptp(above) > 0
        is_sum = np.isclose(cell, total, rtol=1e-9, atol=0) and abs(cell) > 2 * np.abs(above).max()
        return bool(is_mean or is_sum)


def _subtotals(
    body: Grid, columns: list[Column], numeric: list[np.ndarray], labelled: np.ndarray
) -> np.ndarray:
    """Keep those of the labelled rows that add up their neighbours, or cannot be data."""
    if not 0 < len(labelled) <= min(_MAX_SUBTOTALS, len(body) / 2):
        return labelled[:0]
    confirmed = np.zeros(len(labelled), bool)
    for values in numeric[:20]:
        data = np.nan_to_num(values)
        data[labelled] = 0
        with np.errstate(over="ignore", invalid="ignore"):
            running = np.cumsum(data)
            blocks = np.diff(running[labelled], prepend=0, append=running[-1])
            for total in (blocks[:-1], blocks[1:], running[-1]):
                confirmed |= np.isclose(values[labelled], total, rtol=1e-4, atol=0) & (total != 0)
    for position, row in enumerate(labelled):
        label, column = _label(row, columns)
        confirmed[position] |= column.values is not None or bool(_CERTAIN_TOTAL.search(label))
    return np.asarray(labelled[confirmed])
