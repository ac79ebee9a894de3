"""Sort cells into kinds by their looks, before anything is known of their columns."""

import numpy as np

from variatelab.data.reading.cells import Cells, match_shape
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.limits import MAX_COLUMNS
from variatelab.data.reading.values.durations import DURATIONS
from variatelab.data.reading.values.numbers import NUMBER as NUMBER_PATTERN
from variatelab.data.reading.values.timestamps import TIMESTAMPS

# Durations count as numbers. Kinds from NUMBER up are values.
EMPTY, MISSING, TEXT, NUMBER, DATE = range(5)

_MISSING_MARKS = frozenset(
    {"na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "-nan", "nat", "null", "(null)"}
    | {"none", "nil", "missing", "(blank)", "\\n", "nd", "n/d", "n.d.", "k.a.", "#nv"}
    | {"no data", "not available", "unknown", "undefined", "$-", "$ -"}
)
_MISSING_SIGNS = "-–—.…?*:/_ "
_MAX_SAMPLED_ROWS = 500  # With the next, this bounds the time that finding the layout takes.
_MAX_SAMPLED_CELLS = 200_000
_WELL_FILLED = 0.3  # A column with less than this share of the fullest one's values is an aside.


def kinds_of(cells: Cells) -> np.ndarray:
    """Return the kind of each cell."""
    shapes, codes = cells.shapes
    return np.asarray(np.array([_kind_of_shape(shape) for shape in shapes], np.int8)[codes])


def kinds_table(grid: Grid, max_rows: int = _MAX_SAMPLED_ROWS) -> np.ndarray:
    """Return the kinds of a grid's first rows, as a rectangle of limited size."""
    width = min(int(grid.widths[:max_rows].max(initial=1)), MAX_COLUMNS + 1)
    top = grid.take(slice(min(max_rows, _MAX_SAMPLED_CELLS // width)))
    cells, rows, columns = top.flat(width)
    table = np.full((len(top), width), EMPTY, np.int8)
    table[rows, columns] = kinds_of(cells)
    return table


def value_columns(kinds: np.ndarray) -> np.ndarray:
    """Return NUMBER or DATE for each well-filled column of that kind, and EMPTY for the others."""
    is_value = kinds >= NUMBER
    # Text above the first value or below the last may be a header or a footnote.
    amid = np.maximum.accumulate(is_value) & np.maximum.accumulate(is_value[::-1])[::-1]
    values, texts = is_value.sum(axis=0), ((kinds == TEXT) & amid).sum(axis=0)
    mostly_values = (values > 0) & (2 * values >= texts)
    well_filled = mostly_values & (values >= _WELL_FILLED * values[mostly_values].max(initial=0))
    usual = np.where(2 * (kinds == DATE).sum(axis=0) > values, DATE, NUMBER)
    return np.where(well_filled, usual, EMPTY)


def _kind_of_shape(shape: str) -> int:
    if not shape:
        return EMPTY
    if "9" not in shape:
        # Weather buoys write MM, whereas mm is a unit.
        is_mark = (
            shape.lower() in _MISSING_MARKS or shape == "MM" or not shape.strip(_MISSING_SIGNS)
        )
        return MISSING if is_mark else TEXT
    if match_shape(shape, NUMBER_PATTERN, *DURATIONS):
        return NUMBER
    return DATE if match_shape(shape, *TIMESTAMPS) else TEXT
