"""Any method of one variable, applied to censored values."""

from dataclasses import replace
from typing import Any

import numpy as np

from variatelab.base.notes import Note
from variatelab.base.validation import Floats
from variatelab.base.wording import count, number, percent
from variatelab.fitting.univariate.censored.families import censored_family
from variatelab.fitting.univariate.censored.flags import check_lives
from variatelab.fitting.univariate.censored.smooth import recorded_step, smoothed
from variatelab.fitting.univariate.censored.tail import Tail, fit_tail
from variatelab.fitting.univariate.frequencies import MOST_EXPANDED
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.possible import above_floor
from variatelab.fitting.univariate.problem import Fitted, Problem
from variatelab.laws.law import Law
from variatelab.laws.univariate.families.table import FAMILIES
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.laws.univariate.scaled import in_steps
from variatelab.laws.univariate.spliced import Spliced

MUCH_BEYOND = 0.2  # from this share on, the mean rests more on the tail than on the data
_FEW_FINISHED = 10


def build_censored(method: str, problem: Problem, lives: LifeTable, **options: Any) -> Fitted:
    """Apply a method to the lives. `problem` holds their recorded values, and the bounds."""
    grid, upper = problem.grid, problem.upper
    check_lives(lives, grid * in_steps(grid, problem.lower, upper)[1] if grid else upper)
    if method in FAMILIES:
        fitted = censored_family(method, problem, lives, **options)
        return _noted(fitted, lives, "the family's own tail")
    if not lives.beyond:
        tail = None
    else:  # a rounded value that is larger than the last is so by at least half a step
        start = lives.last + min(recorded_step(lives, problem), problem.upper - lives.last) / 2
        start = replace(problem, upper=start).limits[1]
        tail = fit_tail(lives, problem.lower, start, problem.limits[1])
    if method == "auto":
        problem, floor = above_floor(problem, lives)
        fitted = smoothed(problem, lives, tail)
        fitted = replace(fitted, notes=(*floor, *fitted.notes))
    else:
        fitted = _weighted(method, problem, lives, tail, **options)
    return _noted(fitted, lives, f"a tail like {tail.kind}" if tail else "")


def weighted_sample(lives: LifeTable) -> Floats:
    """Return evenly spaced quantiles of the Kaplan-Meier curve, one for each finished value."""
    size = min(lives.finished, MOST_EXPANDED)
    return lives.quantiles((np.arange(size) + 0.5) / size * (1 - lives.beyond))


def _weighted(
    method: str, problem: Problem, lives: LifeTable, tail: Tail | None, **options: Any
) -> Fitted:
    """Give the finished values their Kaplan-Meier weights, and the rest to the tail."""
    problem = replace(problem, ordered=weighted_sample(lives))
    description = f"{METHODS[method].label} of the finished values, with Kaplan-Meier weights"
    if tail is None:
        return replace(METHODS[method].build(problem, **options), description=f"{description}.")
    body = METHODS[method].build(replace(problem, upper=tail.law.support()[0]), **options)
    return replace(
        body,
        law=Spliced(body.law, tail.law, lives.beyond),
        description=f"{description}, and a tail like {tail.kind} beyond {number(lives.last)}.",
    )


def _noted(fitted: Fitted, lives: LifeTable, tail: str) -> Fitted:
    unfinished = lives.size - lives.finished
    verb = "is" if unfinished == 1 else "are"
    text = (
        f"{unfinished:,} of the {lives.size:,} values {verb} unfinished, and the model allows for "
        "the real ones being larger."
    )
    notes = [Note("censored", text)]
    if lives.beyond:
        notes.append(_beyond_note(fitted.law, lives.last, tail))
    if lives.finished < _FEW_FINISHED:
        text = f"The model rests on only {count(lives.finished, 'finished value')}, so it is rough."
        notes.append(Note("few_finished", text, warning=True))
    return replace(fitted, notes=(*notes, *fitted.notes))


def _beyond_note(law: Law, last: float, tail: str) -> Note:
    share = float(law.sf(np.array([last]))[0])
    text = (
        f"{percent(share)} of variates lie beyond {number(last)}, the last recorded value. The "
        f"data do not say how far beyond, so the model assumes {tail}."
    )
    if share < MUCH_BEYOND:
        return Note("beyond", text)
    return Note("beyond", f"{text} Its mean depends heavily on that assumption.", warning=True)
