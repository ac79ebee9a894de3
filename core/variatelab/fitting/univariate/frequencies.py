"""A frequency table: values or classes, and how often each occurred."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.resolution import is_whole, tally
from variatelab.base.validation import Floats, as_column, as_numbers, as_sample
from variatelab.base.wording import count, number
from variatelab.fitting.univariate.classes.layout import Classes, are_classes
from variatelab.fitting.univariate.classes.spreading import histogram
from variatelab.laws.law import Law
from variatelab.laws.univariate.scaled import multiples

__all__ = ["Frequencies", "are_classes"]

MOST_EXPANDED = 100_000  # values, which give any share to within 0.001%
MOST_TOTAL = 10**12  # beyond it, a value that occurred once would be lost in a cumulative share
_NOTABLY_WIDER = 1.02  # the table's standard deviation over its stand-in's
_SHARES_TOTAL = 10**9  # what shares are counted out of, which keeps nine of their decimals


@dataclass(frozen=True, eq=False)
class Frequencies:
    """A checked frequency table.

    Attributes
    ----------
    values, counts
        The different values in increasing order, and how often each occurred. For classes,
        they are those of the stand-in.
    total
        The sum of the counts. Shares are counted out of a billion.
    stand_in
        At most 100,000 sorted values that stand for the table in pictures, findings and scores:
        its expansion if that fits, and otherwise evenly spaced quantiles.
    classes, histogram
        For a table of classes: those, and the law that spreads each one's share over it.
    shares
        Whether the counts had fractions, so that the size of the sample is unknown.
    missing
        How many observations were left out for lack of a value.

    Examples
    --------
    >>> Frequencies.of([5, 2], [1, 2]).stand_in.tolist()
    [2.0, 2.0, 5.0]
    >>> Frequencies.of(["0-4", "4-8"], [2, 1]).stand_in.round(9).tolist()
    [1.0, 3.0, 6.0]
    """

    values: Floats
    counts: Floats
    total: int
    stand_in: Floats
    classes: Classes | None = None
    histogram: Law | None = None
    shares: bool = False
    missing: int = 0

    @classmethod
    def of(
        cls,
        data: ArrayLike,
        counts: ArrayLike,
        *,
        lower: float | None = None,
        upper: float = math.inf,
    ) -> Self:
        """Check a table. The bounds close any open class; `lower=None` is 0 if that is possible."""
        column = as_column(data)
        amounts, shares = as_counts(counts, column)
        known = column.notna().to_numpy()
        total, missing = int(amounts[known].sum()), int(amounts[~known].sum())
        if total < 2:
            raise DataError(f"The counts add up to {total}. At least two values are needed.")
        column, amounts = column[known], amounts[known]
        if _are_numbers(column):
            values, rows = np.unique(_sample(column, amounts), return_inverse=True)
            amounts = np.bincount(rows, amounts[amounts > 0]).astype(float)
            stand_in = stand_in_for(values, amounts)
            return cls(values, amounts, total, stand_in, shares=shares, missing=missing)

        classes = Classes.of(column, amounts)
        if lower is None:
            first = int(np.argmax(classes.counts > 0))
            open_above_zero = classes.lows[first] == -math.inf and classes.highs[first] > 0
            lower = 0.0 if open_above_zero else -math.inf
        return replace(cls.of_classes(classes, lower, upper), shares=shares, missing=missing)

    @classmethod
    def of_classes(cls, classes: Classes, lower: float, upper: float) -> Self:
        """Spread classes that are already checked."""
        law = histogram(classes, lower - classes.unit / 2, upper + classes.unit / 2)
        recorded = multiples(law, classes.unit, -math.inf, math.inf) if classes.unit else law
        total = round(float(classes.counts.sum()))
        size = min(total, MOST_EXPANDED)
        stand_in = np.sort(as_sample(recorded.ppf((np.arange(size) + 0.5) / size))[0])
        return cls(*tally(stand_in), total, stand_in, classes, law)

    @property
    def is_thinned(self) -> bool:
        """Whether the stand-in is shorter than the table's expansion."""
        return self.total > self.stand_in.size

    @property
    def thinning_notes(self) -> list[Note]:
        """Say so if the stand-in lacks the table's outermost values."""
        rare = (self.values < self.stand_in[0]) | (self.values > self.stand_in[-1])
        if not rare.any():
            return []
        mean = np.average(self.values, weights=self.counts)
        spread = math.sqrt(np.average((self.values - mean) ** 2, weights=self.counts))
        furthest = self.values[rare][np.argmax(np.abs(self.values[rare] - mean))]
        text = (
            f"This method overlooks outermost values that are rarer than 1 in {MOST_EXPANDED:,}, "
            f"such as {number(furthest, 10)}. Resampling keeps every share exactly."
        )
        return [Note("rare_values", text, warning=spread > _NOTABLY_WIDER * self.stand_in.std())]

    @property
    def notes(self) -> list[Note]:
        """What was assumed in reading the table."""
        notes = []
        if self.shares:
            text = (
                "The counts have fractions, so they are taken for exact shares of a very large "
                "sample. If you know the real counts, give those."
            )
            notes.append(Note("shares", text))
        if self.classes is None:
            return notes
        text = "The table gives only classes, so where values lie within a class is a guess."
        if self.classes.unit:
            text += f" Each class includes both its ends, in steps of {number(self.classes.unit)}."
        notes.append(Note("classes", text))
        if self.classes.highs[-1] == math.inf and self.classes.counts[-1]:
            text = (
                "The last class has no upper end. The data do not say how far it reaches, so the "
                "tail is assumed from the classes before it."
            )
            notes.append(Note("open_class", text, warning=self.classes.counts[-1] > self.total / 5))
        return notes


def stand_in_for(values: Floats, counts: Floats) -> Floats:
    """Return the expansion of sorted values, or evenly spaced quantiles if it is too long."""
    if (total := counts.sum()) <= MOST_EXPANDED:
        return np.repeat(values, counts.astype(int))
    rows = np.searchsorted(
        counts.cumsum(), (np.arange(MOST_EXPANDED) + 0.5) / MOST_EXPANDED * total
    )
    if rows[0] == rows[-1]:  # one value is nearly all, but a sample needs two
        rows[0], rows[-1] = max(rows[0] - 1, 0), min(rows[0] + 1, values.size - 1)
    return np.asarray(values[rows])


def as_counts(counts: ArrayLike, column: pd.Series) -> tuple[Floats, bool]:
    """Return a whole count for each cell of `column`, and whether they were given as shares."""
    if isinstance(counts, str) or not np.iterable(counts):
        raise DataError("counts must hold a number for each value: how often it occurred.")
    given = as_column(counts)
    if given.size != column.size:
        raise DataError(
            f"There are {count(column.size, 'value')} and {count(given.size, 'count')}. "
            "Each value needs one count."
        )
    if isinstance(counts, pd.Series) and _reordered(given.index, column.index):
        given = given.loc[column.index]
    try:
        amounts = as_numbers(given)
    except DataError as error:
        raise DataError(f"The counts must be numbers. {error}") from None
    amounts = np.where(np.isnan(amounts) & column.isna().to_numpy(), 0.0, amounts)
    if (wrong := np.flatnonzero(~(amounts >= 0) | np.isinf(amounts))).size:
        found = amounts[wrong[0]]
        raise DataError(
            f"Count {wrong[0] + 1:,} is {'missing' if np.isnan(found) else number(found, 15)}. "
            "Each count must be finite and not negative: 0 for a value that never occurred."
        )
    if amounts.max(initial=0) > MOST_TOTAL or amounts.sum() > MOST_TOTAL:
        raise DataError("The counts add up to over a trillion, which is the limit. Give shares.")
    nearest = np.round(amounts)
    if is_whole(amounts) or np.allclose(amounts, nearest, rtol=1e-12, atol=0):
        return nearest, False
    scaled = np.round(amounts / amounts.sum() * _SHARES_TOTAL)
    return np.where(amounts > 0, np.maximum(scaled, 1), 0.0), True


def _reordered(index: pd.Index, wanted: pd.Index) -> bool:
    """Tell whether two columns have the same rows in another order. Plain places say nothing."""
    unlabelled = isinstance(wanted, pd.RangeIndex) and wanted.step == 1
    return not unlabelled and index.is_unique and bool(wanted.isin(index).all())


def _are_numbers(column: pd.Series) -> bool:
    return column.dtype.kind != "O" or bool(
        pd.to_numeric(column.astype(object), errors="coerce").notna().all()
    )


def _sample(column: pd.Series, amounts: Floats) -> Floats:
    """Check the values that occurred, as if each were written out."""
    values = as_numbers(column)[amounts > 0]
    if values.min() == values.max():
        raise DataError(
            f"The table is constant: all {amounts.sum():,.0f} values are {number(values[0], 15)}. "
            "Use that number itself in your simulation."
        )
    return as_sample(values)[0]
