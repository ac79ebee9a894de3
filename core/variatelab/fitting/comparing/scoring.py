"""Scoring methods on values that they have not seen."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.resolution import between_recorded, recording_step, tally
from variatelab.base.validation import Floats
from variatelab.fitting.univariate.problem import Problem
from variatelab.laws.law import Law
from variatelab.laws.univariate.resample import Resampled

CELLS = 200  # with fewer, the ranking follows the true error less well
MOST_SCORED = 20_000  # values; more would take longer and seldom change the ranking


def subsample(problem: Problem, most: int) -> Problem:
    """Return the problem with at most `most` of its values: a fixed random choice."""
    if problem.ordered.size <= most:
        return problem
    chosen = np.random.default_rng(0).choice(problem.ordered.size, most, replace=False)
    ordered = problem.ordered[np.sort(chosen)]
    return replace(problem, ordered=ordered) if ordered[0] < ordered[-1] else problem


class Folds:
    """Fixed folds of one sample, and narrow cells of the line, on which to score any method.

    A value's loss is minus the logarithm of the probability that the method, fitted without
    that value's fold, gives to the value's cell. That needs no density. Each method is also
    lent one observation's worth of probability, spread over all cells, so that having no
    tails costs much but not everything.
    """

    def __init__(self, problem: Problem, cells: int = CELLS) -> None:
        self._problem = problem
        n = problem.ordered.size
        # Folds are dealt to the sorted values, so the order of the rows cannot matter.
        self.folds = np.random.default_rng(0).permutation(n) % min(n, 10 if n < 50 else 5)
        self._edges = _cell_edges(problem, cells)
        self._cell = np.searchsorted(self._edges, problem.ordered)

    def laws(self, fit: Callable[[Problem], Law]) -> list[Law]:
        """Fit once without each fold."""
        laws = []
        for fold in range(self.folds.max() + 1):
            training = self._problem.ordered[self.folds != fold]
            law: Law = Resampled(training)  # all that can be done with too few different values
            if training[0] < training[-1]:
                try:
                    law = fit(replace(self._problem, ordered=training))
                except DataError:
                    law = Resampled(training)
            laws.append(law)
        return laws

    def losses(self, laws: list[Law]) -> Floats:
        """Return each value's loss, less that of giving every cell the same probability."""
        n, cells = self._cell.size, self._edges.size + 1
        shares = np.array([np.diff(law.cdf(self._edges), prepend=0, append=1) for law in laws])
        given = np.fmax(shares[self.folds, self._cell], 0)
        return np.asarray(-np.log((n * cells * given + 1) / (n + 1)))


def _cell_edges(problem: Problem, cells: int) -> Floats:
    """Edges of about equal probability, which follow the data's shape but not its single values."""
    x = problem.ordered
    stretches = max(round(x.size ** (1 / 3)), 2)
    knots = np.unique(np.quantile(x, np.linspace(0, 1, stretches + 1)))
    # The outer cells hold no value, so probability far beyond the data earns nothing.
    knots[[0, -1]] += np.diff(knots)[[0, -1]] * np.array([-0.1, 0.1])
    edges = np.interp(np.linspace(0, knots.size - 1, cells + 1), np.arange(knots.size), knots)
    if step := recording_step(x) or problem.grid:
        # Finer cells would reward repeating the rounded values.
        edges = between_recorded(np.append(edges, x[0] - step / 2), tally(x)[0], step)
    return np.unique(edges)
