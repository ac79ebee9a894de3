"""The recommended method for censored values.

The Kaplan-Meier curve, continued by a fitted tail, is turned into an ordinary sample: evenly spaced
quantiles, of which as many lie within the data as lives ended. That sample gets the usual fit.
"""

from dataclasses import replace

import numpy as np

from variatelab.base.resolution import recording_step
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.fitting.univariate.censored.tail import Tail
from variatelab.fitting.univariate.problem import Fitted, Problem
from variatelab.fitting.univariate.recommended import recommended
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.laws.univariate.spliced import Spliced

_MOST_QUANTILES = 100_000  # more would not change the fit
_FEWEST_COPIES = 3  # of the last life; fewer are never taken for a heap
_LATE_ENDINGS = 10
_MOST_ASSUMED = 0.5  # of the sample; more of the tail would drown what was observed


def smoothed(problem: Problem, lives: LifeTable, tail: Tail | None) -> Fitted:
    """Smooth the curve, and as much of the tail as does not outweigh it."""
    seen = 1 - lives.beyond
    reach = min(seen / (1 - _MOST_ASSUMED), 1)
    size = min(round(lives.finished * reach / seen), _MOST_QUANTILES)
    levels = reach * (np.arange(size) + 0.5) / size
    step = recorded_step(lives, problem)
    sample = _quantiles(lives, levels[levels <= seen], step)
    if tail is None:
        sample = _with_last_life_spread(sample, lives, step, problem.upper)
        return recommended(replace(problem, ordered=sample))

    assumed = tail.law.ppf((levels[levels > seen] - seen) / lives.beyond)
    if step:
        steps = np.maximum(np.round((assumed - lives.last) / step), 1)
        assumed = np.minimum(lives.last + step * steps, problem.upper)
    problem = replace(problem, ordered=np.append(sample, assumed))
    if reach < 1:
        return _with_far_tail(problem, lives, tail, reach, step)
    return recommended(problem)


def _with_last_life_spread(sample: Floats, lives: LifeTable, step: float, upper: float) -> Floats:
    """One last life can carry the weight of many unfinished ones, and would pass for a ceiling.

    Its copies become an exponential tail, with the hazard of the last few endings.
    """
    copies = int(np.count_nonzero(sample == lives.last))
    ended = np.flatnonzero(lives.ended)
    if lives.ended[-1] > 1 or copies < _FEWEST_COPIES or ended.size < 2:
        return sample
    since = ended[-_LATE_ENDINGS - 1 :][0]
    exposure = lives.at_risk[since + 1 :] @ np.diff(lives.times[since:])
    excess = -exposure / lives.ended[since + 1 :].sum() * np.log1p(-np.arange(copies) / copies)
    if step:
        excess = step * np.round(excess / step)
    if lives.last + excess[-1] > upper:
        return sample
    return np.append(sample[:-copies], lives.last + excess)


def _with_far_tail(
    problem: Problem, lives: LifeTable, tail: Tail, reach: float, step: float
) -> Fitted:
    end = float(tail.law.ppf(np.array([1 - (1 - reach) / lives.beyond]))[0])
    end = max(end, float(np.nextafter(problem.ordered[-1] + step / 2, np.inf)))
    end = replace(problem, upper=end).limits[1]
    if end >= tail.law.support()[1]:
        return recommended(problem)
    body = recommended(replace(problem, upper=end))
    description = (
        f"A smooth curve through the Kaplan-Meier estimate up to {number(lives.last)}, "
        f"and a tail like {tail.kind} beyond it."
    )
    return Fitted(Spliced(body.law, tail.beyond(end), 1 - reach), description=description)


def recorded_step(lives: LifeTable, problem: Problem) -> float:
    """Return the step to which the finished values are rounded, or 0."""
    ends = np.repeat(lives.times, np.minimum(lives.ended, 1000).astype(int))
    return recording_step(ends) or problem.grid


def _quantiles(lives: LifeTable, levels: Floats, step: float) -> Floats:
    """Return quantiles of the curve, with straight lines in place of its steps where it can.

    Late lives weigh much, so plain quantiles would repeat them, and look like heaps. A real tie
    keeps its share, and rounded values stay on their grid.
    """
    ends = lives.rows(lives.ended > 0)
    masses = lives.masses[lives.ended > 0]
    through = masses.cumsum()
    margins = masses / ends.ended / 2  # half of one life's weight
    knots = np.column_stack([through - masses + margins, through - margins]).ravel()
    values = np.interp(levels, np.maximum.accumulate(knots), ends.times.repeat(2))
    values[[0, -1]] = ends.times[[0, -1]]  # every finished value stays possible
    if not step:
        return np.asarray(values)
    before = np.searchsorted(ends.times, values, "right") - 1
    left, right = ends.times[before], ends.times[np.minimum(before + 1, ends.times.size - 1)]
    rounded = left + step * np.round((values - left) / step)
    return np.where(rounded > right - step / 2, np.where(values > left, right, left), rounded)
