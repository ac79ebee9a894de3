"""The builder of the recommended method.

Values at a bound, a floor or a ceiling, and lone heaps, keep their share as point masses. Many
candidate shapes are fitted to the other values and averaged by how well they fit. The average is
then tabulated, and tilted to keep the data's mean and spread.
"""

from dataclasses import replace

import numpy as np

from variatelab.base.notes import Note
from variatelab.base.resolution import heap_heights, is_whole, tally, tie_step
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.fitting.univariate.possible import are_fixed_values, within_ends
from variatelab.fitting.univariate.problem import Fitted, Problem
from variatelab.laws.law import Law
from variatelab.laws.univariate.blend.average import (
    average_masses,
    place_knots,
    shares_by_kind,
    weigh,
)
from variatelab.laws.univariate.blend.cells import Cells
from variatelab.laws.univariate.blend.describe import describe
from variatelab.laws.univariate.blend.moments import keep_moments
from variatelab.laws.univariate.masses import WithMasses
from variatelab.laws.univariate.resample import Resampled
from variatelab.laws.univariate.scaled import multiples, times
from variatelab.laws.univariate.tabulated import Tabulated

_MEAN_BAND = 0.5  # standard errors
_LONE_HEAP = 8  # times as frequent as its neighbours, and at least this many observations
_LONE_HEAP_SHARE = 0.05  # a rarer value is not worth a mass of its own
_MOST_HALVES = 5000  # over a wider range, rounding is too fine to need a knot at each half


def recommended(problem: Problem) -> Fitted:
    return blended(problem, _MEAN_BAND)


def blended(problem: Problem, mean_band: float) -> Fitted:
    """Build the law, with a mean within `mean_band` standard errors of the data's."""
    if not problem.lives and are_fixed_values(problem.ordered):
        summary = "The observed values, resampled: they are few, and nothing lies between them."
        return Fitted(Resampled(problem.ordered), description=summary)
    problem, notes = within_ends(problem)
    ordered = _merge_near_ties(problem.ordered)
    values, counts = tally(ordered)
    held = (values == problem.lower) | (values == problem.upper)
    held |= _lone_heaps(counts)
    if np.count_nonzero(~held) < 3:
        summary = "The observed values, resampled: there are too few different ones to smooth."
        return Fitted(Resampled(problem.ordered), description=summary)

    rest = np.repeat(values[~held], counts[~held].astype(int))
    step = tie_step(rest) if (counts[~held] > 1).any() else 0.0
    lower, upper = _inner_bounds(problem, rest, step)
    cells = Cells(rest, lower, upper, step)
    weighted = weigh(cells)
    knots = np.unique(np.clip(place_knots(cells), lower, upper))
    grid = problem.grid if knots[-1] - knots[0] < _MOST_HALVES * problem.grid else 0.0
    if grid:
        halves = np.arange(np.ceil(knots[0] / grid - 0.5) + 0.5, knots[-1] / grid)
        knots = np.union1d(knots, (grid * halves).clip(knots[0], knots[-1]))
    masses = keep_moments(knots, average_masses(cells, weighted, knots), rest, mean_band, grid)

    law: Law = Tabulated(knots, masses)
    atoms = values[held], counts[held] / ordered.size
    summary = describe(shares_by_kind(weighted), law, rest.size, *atoms, whole=problem.integer)
    if held.any():
        law = WithMasses(law, *atoms)
    fitted = Fitted(law, (*notes, *_ends_note(law, problem)), description=summary)
    if problem.grid and notes and not is_whole(times(values, 1 / problem.grid)):
        # Rounded here, since only this problem knows its floor and its ceiling.
        law = multiples(law, problem.grid, problem.lower, problem.upper)
        summary += f" It is then rounded to multiples of {number(problem.grid, 15)}."
        return replace(fitted, law=law, description=summary, whole=True)
    return fitted


def _lone_heaps(counts: Floats) -> np.ndarray:
    """Mark values, such as a timeout, that tower over the rest. Heaps everywhere are rounding."""
    usual_tallest = np.sort(counts)[-4:][0]
    common = (counts >= _LONE_HEAP_SHARE * counts.sum()) & (counts >= 4 * usual_tallest)
    return np.asarray(common & (heap_heights(counts) >= _LONE_HEAP))


def _merge_near_ties(ordered: Floats) -> Floats:
    """Make equal the values that differ only as 0.1 + 0.2 does from 0.3."""
    apart = np.diff(ordered, prepend=-np.inf) > 4 * np.spacing(np.abs(ordered))
    apart[-1] |= ordered[-1] != ordered[-2]
    return np.maximum.accumulate(np.where(apart, ordered, -np.inf))


def _inner_bounds(problem: Problem, rest: Floats, step: float) -> tuple[float, float]:
    """The bounds of the continuous part. A bound with a mass owns half a recording step."""
    lower, upper = problem.limits
    half = (problem.grid or step) / 2
    if problem.ordered[0] == problem.lower:
        lower = problem.lower + min(half, (rest[0] - problem.lower) / 2)
    if problem.ordered[-1] == problem.upper:
        upper = problem.upper - min(half, (problem.upper - rest[-1]) / 2)
    return lower, upper


def _ends_note(law: Law, problem: Problem) -> tuple[Note, ...]:
    low, high = law.support()
    if low <= problem.lower and high >= problem.upper:
        return ()
    if problem.grid:
        low, high = multiples(law, problem.grid, problem.lower, problem.upper).support()
    first, last = (number(end, scale=high - low) for end in (low, high))
    text = f"No variate lies outside {first} to {last}: the data say nothing of values beyond."
    return (Note("ends", text),)
