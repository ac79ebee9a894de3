"""How the classes of a table lie on the line."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.validation import LARGEST, Floats
from variatelab.base.wording import quoted
from variatelab.fitting.univariate.classes.labels import Label, read_label, unit_of

MOST_CLASSES = 10_000
_ALL = 100  # per cent, where an open class such as "90%+" ends


@dataclass(frozen=True, eq=False)
class Classes:
    """Classes in increasing order, each from its low to its high, with their counts.

    Classes such as 1-5 and 6-10 hold values that were recorded in steps of `unit`, so they reach
    half a unit further each way. Where classes meet, as 0-5 and 5-10 do, `unit` is 0.
    """

    lows: Floats
    highs: Floats
    counts: Floats
    unit: float

    @classmethod
    def of(cls, cells: pd.Series, counts: Floats) -> Self:
        """Read the labels, add up those that are the same, and refuse any that overlap."""
        codes, different = pd.factorize(cells)
        if len(different) > MOST_CLASSES:
            raise DataError(f"The table has {len(different):,} classes; the limit is 10,000.")
        totals: dict[Label, float] = {}
        names: dict[Label, str] = {}
        for cell, amount in zip(different, np.bincount(codes, counts), strict=True):
            if (label := read_label(cell)) is None or _size(label) > LARGEST:
                raise DataError(
                    f"{quoted(str(cell))} is neither a number nor a class such as 0-5, <5 or 10+."
                )
            totals[label], names[label] = totals.get(label, 0) + amount, quoted(str(cell))
        if len(set().union(*map(unit_of, different))) > 1:
            raise DataError("The classes are in more than one unit. Write them all in the same.")
        labels = sorted(totals)
        for before, after in pairwise(labels):
            if after.low < before.high:
                raise DataError(
                    f"The classes {names[before]} and {names[after]} overlap. Each value must "
                    "belong to one class, so a table of running totals will not do."
                )
        unit = _unit(labels)
        lows, highs = _ends(labels, unit)
        if unit_of(different[0]) | unit_of(different[-1]) == {"%"} and lows[-1] < _ALL:
            highs[-1] = _ALL + unit / 2 if highs[-1] == math.inf else highs[-1]
        return cls(lows, highs, np.array([totals[label] for label in labels]), unit)


def _size(label: Label) -> float:
    return max(abs(end) for end in (label.low, label.high) if math.isfinite(end))


def _unit(labels: list[Label]) -> float:
    """Return the last decimal place if classes start one such step after the last, else 0."""
    unit, stepping = 10.0 ** -max(label.decimals for label in labels), False
    for before, after in pairwise(labels):
        if before.open_high or after.open_low:
            continue
        if before.high == after.low and math.isfinite(after.high - before.low):
            return 0.0
        stepping |= math.isclose(after.low - before.high, unit, rel_tol=1e-6)
    return unit if stepping else 0.0


def _ends(labels: list[Label], unit: float) -> tuple[Floats, Floats]:
    lows, open_lows, highs, open_highs = np.array(labels, dtype=float).T
    if not unit:
        return lows, highs
    lows = (np.round(lows / unit) + open_lows - 0.5) * unit
    highs = (np.round(highs / unit) - open_highs + 0.5) * unit
    if len(labels) > 1:  # "10+" after "6-10" starts above 10
        highs[0] = min(highs[0], lows[1]) if lows[0] == -math.inf else highs[0]
        lows[-1] = max(lows[-1], highs[-2])
    return lows, highs


def are_classes(column: pd.Series) -> bool:
    """Tell whether a column names classes, as opposed to numbers, dates or other text.

    Examples
    --------
    >>> are_classes(pd.Series(["0-5", "5-10", "10+"])), are_classes(pd.Series(["<1", "2.5", "7"]))
    (True, False)
    """
    if column.dtype.kind != "O" or not all(map(read_label, column.head(100).dropna())):
        return False
    cells = column.dropna()
    try:
        classes = Classes.of(cells, np.ones(cells.size)) if cells.size > 1 else None
    except DataError:
        return False
    if classes is None or classes.lows.size < 2:
        return False
    ranges = classes.highs - classes.lows > 1.5 * classes.unit
    meeting = classes.lows[1:] == classes.highs[:-1]
    # Single values must follow one another, as 0, 1, 2 and 3+ do: "<0.5" among others is no class.
    enough = ranges.mean() >= 0.5 or (classes.unit == 1 and meeting.all())
    return bool(ranges.any() and enough and meeting.mean() >= 0.5)
