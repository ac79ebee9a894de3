"""The chi-square test as homework sets it: values or a table, against a law or probabilities."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats, as_sample
from variatelab.base.wording import count, number, quoted
from variatelab.goodness.distances import usual_cells
from variatelab.goodness.pearson import chi_square, chi_square_of_counts
from variatelab.goodness.results import ChiSquareResult
from variatelab.randomness.inverse import DiscreteTable
from variatelab.teaching.lessons import tallies
from variatelab.teaching.lessons.inverse_transform import Taught
from variatelab.teaching.lessons.tallies import Tally

_ROUNDED_SUM = 0.0101  # by which typed probabilities may miss 1, as three of 0.33 do
_MOST_FACES = 20  # of a die


@dataclass(frozen=True)
class Cells:
    """How values are put into cells. Their number and spacing concern continuous laws only."""

    minimum: float
    amount: int | None = None
    equal_width: bool = False
    exact: bool = False  # the values, as typed ones are; otherwise edges allow for their rounding


@dataclass(frozen=True, eq=False)
class Worked:
    """A test with a label for each pooled cell, and how the cells were made."""

    result: ChiSquareResult
    labels: list[str]
    estimated: int
    made: str

    def critical(self, level: float) -> float:
        return float(stats.chi2.isf(level, self.result.df))


def of_values(values: Floats, law: Any, cells: Cells, estimated: int, *, discrete: bool) -> Worked:
    if discrete:
        result = chi_square(values, law, minimum=cells.minimum, estimated=estimated)
        lowest = int(law.values[0]) if isinstance(law, DiscreteTable) else 0
        labels = [_counts(*ends, lowest) for ends in itertools.pairwise(result.edges)]
        made = "After pooling from the left. The outer cells take the whole tails."
        return Worked(result, labels, estimated, made)
    made = "of equal width" if cells.equal_width else "equally likely"
    pooled = "and pooled only if they expect too little. The outer cells take the whole tails."
    amount = cells.amount or min(usual_cells(values.size, cells.minimum), tallies.MOST_CELLS)
    if cells.exact:
        tally, chances = tallies.of_cells(values, law, amount, equal_width=cells.equal_width)
        made = f"The cells are {made}, closed on the left, {pooled}"
        return of_tally(tally, chances, cells.minimum, estimated, made)
    spacing = "equal_width" if cells.equal_width else "equal_probability"
    options: dict[str, Any] = {"minimum": cells.minimum, "estimated": estimated}
    result = chi_square(values, law, cells=cells.amount, spacing=spacing, **options)
    labels = [_measures(*ends) for ends in itertools.pairwise(result.edges)]
    return Worked(result, labels, estimated, f"The cells are about {made}, {pooled}")


def of_tally(
    tally: Tally, chances: Floats | None, minimum: float, estimated: int, made: str = ""
) -> Worked:
    result = chi_square_of_counts(tally.counts, chances, minimum=minimum, estimated=estimated)
    pools = [tally.labels[a:b] for a, b in itertools.pairwise(result.edges.astype(int))]
    labels = [pool[0] if len(pool) == 1 else f"{pool[0]} … {pool[-1]}" for pool in pools]
    made = made or "Cells are pooled from the left only if they expect too little."
    return Worked(result, labels, estimated, made)


def against_stated(data: Floats | Tally, stated: Taught, cells: Cells, estimated: int) -> Worked:
    """Test a law of the lessons. What it cannot give is refused, and never hidden in a tail."""
    law, discrete = stated.law, isinstance(stated.law, DiscreteTable)
    lowest, highest = stated.ends or law.support()
    span = f"This distribution gives only values from {number(lowest)} to {number(highest)}"
    if isinstance(data, Tally):
        if beyond := tallies.cells_beyond(data, lowest, highest, discrete=discrete):
            raise DataError(f"{span}, so the count in {quoted(beyond[0])} alone refutes it.")
        tally, chances = tallies.under_law(data, law, cells.minimum, discrete=discrete)
        made = "The outer cells take the whole tails. Cells that expect too little are pooled."
        if not discrete:
            made += " Classes with a gap between them, as in 0-4 5-9, meet halfway."
        return of_tally(tally, chances, cells.minimum, estimated, made)
    if (outside := data[(data < lowest) | (data > highest)]).size:
        raise DataError(f"{span}, so the value {number(outside[0])} alone refutes it.")
    if discrete and not is_whole(data):
        raise DataError("This distribution gives whole numbers, and the values are not all whole.")
    return of_values(data, law, cells, estimated, discrete=discrete)


def values_to_fit(data: Floats | Tally) -> Floats:
    values = data.values() if isinstance(data, Tally) else data
    if values.min() == values.max():
        raise DataError(f"Every value is {number(values[0])}, and fitting needs two that differ.")
    return as_sample(values)[0]


def as_probabilities(weights: Floats, total: float) -> tuple[Floats, str]:
    """Take probabilities, percentages, a ratio or expected counts, and say if they were scaled.

    Examples
    --------
    >>> as_probabilities(np.array([3.0, 1]), 80)
    (array([0.75, 0.25]), 'They sum to 4, so each is divided by that.')
    """
    if weights.min() < 0:
        raise ArgumentError(f"A probability cannot be {weights.min():g}.")
    whole = float(weights.sum())
    is_scaled = any(abs(whole / usual - 1) <= _ROUNDED_SUM for usual in (1, 100, total or 1))
    if not whole or not (is_scaled or is_whole(weights)):
        raise ArgumentError(
            f"The {count(weights.size, 'probability', 'probabilities')} sum to {number(whole)}, "
            "and must sum to 1. Percentages will do too, or a ratio such as 9 3 3 1."
        )
    scaled = f"They sum to {number(whole, 7)}, so each is divided by that."
    return weights / whole, "" if math.isclose(whole, 1) else scaled


def are_whole(data: Floats | Tally) -> bool:
    """Say whether each value, or each cell of a table, is one whole number."""
    if isinstance(data, Tally):
        return all(label.isdecimal() for label in data.labels)
    return is_whole(data)


def looks_like_a_die(values: Floats) -> bool:
    """Say whether a few whole numbers, all equally likely, explain the values best."""
    faces = np.ptp(values) + 1
    if not is_whole(values) or faces > _MOST_FACES or values.min() < 0:
        return False
    return bool(-math.log(faces) > stats.poisson.logpmf(values, values.mean()).mean())


def _measures(low: float, high: float) -> str:
    if math.isinf(low) or math.isinf(high):
        return f"≤ {number(high)}" if math.isinf(low) else f"> {number(low)}"
    return f"{number(low)} to {number(high)}"


def _counts(low: float, high: float, lowest: int) -> str:
    if math.isinf(low) and lowest:
        return f"≤ {math.floor(high)}"
    first = 0 if math.isinf(low) else math.floor(low) + 1
    if math.isinf(high):
        return f"≥ {first}"
    return str(first) if first == math.floor(high) else f"{first}–{math.floor(high)}"
