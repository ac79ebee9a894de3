"""Parts of a problem's observations, each in the form of the whole: plain, censored or classed."""

from dataclasses import replace

import numpy as np

from variatelab.fitting.univariate.frequencies import Frequencies
from variatelab.fitting.univariate.problem import Problem
from variatelab.laws.univariate.life_table import LifeTable


def size_of(problem: Problem) -> int:
    """Count the observations that `part` can choose from."""
    if problem.lives:
        return problem.lives.size
    if problem.table and problem.table.classes:
        return problem.table.total
    return problem.ordered.size


def unfinished(lives: LifeTable) -> np.ndarray:
    """Return a flag for each life, in the order of their ranks."""
    return np.asarray(_cells(lives, np.arange(lives.size)) % 2 == 1)


def part(problem: Problem, ranks: np.ndarray) -> Problem:
    """Return the problem of the observations with these increasing ranks."""
    if problem.lives:
        cells = _cells(problem.lives, ranks)
        values = problem.lives.times[cells // 2]
        return replace(problem, ordered=values, lives=LifeTable.of(values, cells % 2 == 1))
    if classes := problem.classes:
        places = np.searchsorted(classes.counts.cumsum(), ranks, "right")
        counts = np.bincount(places, minlength=classes.counts.size).astype(float)
        table = Frequencies.of_classes(
            replace(classes, counts=counts), problem.lower, problem.upper
        )
        return replace(problem, ordered=table.stand_in, table=table)
    return replace(problem, ordered=problem.ordered[ranks])


def subsample(problem: Problem, most: int) -> Problem:
    """Return the problem with at most `most` of its observations: a fixed random choice."""
    if (size := size_of(problem)) <= most:
        return problem
    chosen = part(problem, np.sort(np.random.default_rng(0).choice(size, most, replace=False)))
    is_plain = not (problem.lives or chosen.table)
    return problem if is_plain and chosen.ordered[0] == chosen.ordered[-1] else chosen


def _cells(lives: LifeTable, ranks: np.ndarray) -> np.ndarray:
    """Number each time's finished lives evenly, and its unfinished ones oddly."""
    so_far = np.column_stack([lives.ended, lives.cut]).ravel().cumsum()
    return np.searchsorted(so_far, ranks, "right")
