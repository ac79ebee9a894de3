"""What the data say of the values that can occur: a ceiling, a floor, or packs."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from variatelab.base.notes import Note
from variatelab.base.resolution import is_whole, tally
from variatelab.base.validation import Floats
from variatelab.base.wording import number, percent
from variatelab.fitting.univariate.problem import Problem
from variatelab.goodness.kaplan_meier import finished_values
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.laws.univariate.rounded import LARGEST_WHOLE
from variatelab.laws.univariate.scaled import in_steps

NATURAL_CEILINGS = (1.0, 100.0)  # of proportions and of percentages
_NEIGHBOURS = (3, 10, 30)  # the next different values, with whose ties a heap is compared
_CHANCE = 0.002  # of so tall a heap in each of those comparisons
# Rounded data with a falling density are tallest at their smallest value, so a floor needs more.
_FLOOR_TIMES = 2.0
_MISSED = 6.0  # counts that were due just past the end; chance hides so many 1 time in 400
_FEWEST_ONES, _SHARE_OF_ONES = 3, 0.05  # from which the lack of a zero is no accident
_SCALES, _AT_TOP, _SHARE_AT_TOP = (5, 7, 10), 4, 0.1  # the tops of ratings, and a heap there
_MOST_FIXED, _FEWEST_EACH = 20, 2  # values on a list, and how often the rarest is seen
_HOLE, _BESIDE_HOLE = 1.9, 8  # times the least gap, between two values that are seen so often
_PACK_ODDS = 1000  # against the values being multiples by chance


@dataclass(frozen=True)
class End:
    """The smallest or the largest value, where so many lie that none can pass it."""

    side: Literal["lower", "upper"]
    value: float
    share: float

    @property
    def word(self) -> str:
        return "ceiling" if self.side == "upper" else "floor"

    @property
    def note(self) -> Note:
        extreme, past = ("largest", "above") if self.side == "upper" else ("smallest", "below")
        text = (
            f"{percent(self.share)} of the values are {number(self.value, 10)}, the {extreme}, so "
            f"it is taken for a {self.word} and no variate lies {past} it. To lift it, give "
            f"{'an upper' if self.side == 'upper' else 'a lower'} bound of your own."
        )
        return Note(self.word, text)


def find_ends(ordered: Floats, grid: float) -> list[End]:
    """Return the floor and the ceiling that sorted values show. `grid` is 1 for counts.

    A floor of 0 is left out, since that is the lower bound in any case.

    Examples
    --------
    >>> find_ends(np.array([3.1, 8.4, 12.9, 17.2, 21.5, 26.0, 30, 30, 30, 30, 30]), 0)[0].value
    30.0
    """
    if ordered[0] != ordered[1] and ordered[-1] != ordered[-2]:
        return []
    values, counts = tally(ordered)
    if values.size < 3:
        return []
    ends = []
    if values[0] != 0 and _is_floor(values, counts, grid):
        ends.append(End("lower", float(values[0]), float(counts[0] / ordered.size)))
    if _is_ceiling(values, counts, grid):
        ends.append(End("upper", float(values[-1]), float(counts[-1] / ordered.size)))
    return ends


def within_ends(problem: Problem) -> tuple[Problem, list[Note]]:
    """Bound a problem at its floor and its ceiling, on each side that the caller left open."""
    if problem.lives:
        return problem, []  # its values are quantiles, whose ties are no heaps
    given, notes = problem, []
    for end in find_ends(problem.ordered, problem.grid):
        if end.side == "lower" and not problem.lower_given:
            problem = replace(problem, lower=end.value)
            notes.append(end.note)
        if end.side == "upper" and not problem.upper_given:
            problem = replace(problem, upper=end.value)
            notes.append(end.note)
    least, most = in_steps(problem.grid or 1, problem.lower, problem.upper)
    return (given, []) if problem.grid and least > most else (problem, notes)


def above_floor(problem: Problem, lives: LifeTable) -> tuple[Problem, list[Note]]:
    """Bound censored values at a floor of the finished ones. They can show no ceiling."""
    for end in find_ends(finished_values(lives), problem.grid):
        if end.side == "lower" and end.value == lives.times[0] and not problem.lower_given:
            return replace(problem, lower=end.value), [replace(end, share=lives.masses[0]).note]
    return problem, []


def are_fixed_values(ordered: Floats) -> bool:
    """Tell a short list of values, such as prices, from rounded ones, which would leave no holes.

    Examples
    --------
    >>> are_fixed_values(np.repeat([1.0, 2, 5], 10)), are_fixed_values(np.repeat([1.0, 2, 3], 10))
    (True, False)
    """
    if ordered[0] != ordered[1] or ordered[-1] != ordered[-2]:
        return False
    values, counts = tally(ordered)
    if values.size > _MOST_FIXED or counts.min() < _FEWEST_EACH:
        return False
    gaps = np.diff(values)
    is_hole = gaps > _HOLE * gaps.min()
    return bool((is_hole & (np.minimum(counts[1:], counts[:-1]) >= _BESIDE_HOLE)).any())


def common_step(values: Floats) -> float:
    """Return the whole number above 1 of which all values are multiples, or 0 if chance would do.

    Examples
    --------
    >>> common_step(np.array([24.0, 72, 48, 24])), common_step(np.array([2.0, 4]))
    (24.0, 0.0)
    """
    if not is_whole(values) or max(-values.min(), values.max()) > LARGEST_WHOLE:
        return 0.0
    step = float(np.gcd.reduce(values.astype(np.int64)))
    if step < 2:
        return 0.0
    different = np.count_nonzero(np.unique(values))
    return step if different > 1 and different * np.log(step) >= np.log(_PACK_ODDS) else 0.0


def could_be_rounding(step: float) -> bool:
    """Tell whether people round to such a step, as they do to 2, 5, 10, 15 or 250."""
    return step == 2 or step % 5 == 0


def pack_of(values: Floats) -> float:
    """Return the step that the recommended method keeps without being told, or 0."""
    step = common_step(values)
    return 0.0 if could_be_rounding(step) else step


def pack_note(step: float) -> Note:
    return Note("step", f"All the values are multiples of {number(step, 15)}, so variates are too.")


def _is_floor(values: Floats, counts: Floats, grid: float) -> bool:
    if grid and values[0] == grid and counts[0] >= max(_FEWEST_ONES, _SHARE_OF_ONES * counts.sum()):
        return True
    times = _FLOOR_TIMES * max(counts[1] / counts[2], 1)
    return _is_heap(counts, times) or _is_cliff(values, counts, grid)


def _is_ceiling(values: Floats, counts: Floats, grid: float) -> bool:
    is_natural = values[0] >= 0 and values[-1] in NATURAL_CEILINGS and counts[-1] > 1
    if grid == 1 and values[-1] in _SCALES:
        is_natural |= counts[-1] >= max(_AT_TOP, _SHARE_AT_TOP * counts.sum())
    return is_natural or _is_heap(counts[::-1], 1) or _is_cliff(values[::-1], counts[::-1], grid)


def _is_heap(counts: Floats, times: float) -> bool:
    """Tell whether the first value is repeated more than `times` as often as the next ones are.

    Only repeats count, so the test needs no grid, and duplicated rows do not mislead it.
    """
    repeats = counts - 1
    if repeats[0] <= times * repeats[1 : 1 + _NEIGHBOURS[0]].max():
        return False
    for most in _NEIGHBOURS:
        beside = repeats[1 : 1 + most]
        if special.betainc(repeats[0], beside.sum() + 1, times / (times + beside.size)) < _CHANCE:
            return True
    return False


def _is_cliff(values: Floats, counts: Floats, grid: float) -> bool:
    """Tell whether counts stop where many more were due, as the scores of a die do."""
    if not grid or abs(values[2] - values[0]) > 2.5 * grid:
        return False
    fall, fall_before = counts[0] / counts[1], counts[1] / counts[2]
    return bool(counts[0] * min(fall, 1) * min(fall / fall_before, 1) >= _MISSED)
