"""Scoring methods on values that they have not seen."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.resolution import between_recorded, recording_step, tally
from variatelab.base.validation import Floats
from variatelab.fitting.comparing.parts import part, size_of, unfinished
from variatelab.fitting.univariate.censored.smooth import recorded_step
from variatelab.fitting.univariate.problem import Problem
from variatelab.laws.law import Law
from variatelab.laws.univariate.resample import Resampled

CELLS = 200  # with fewer, the ranking follows the true error less well
MOST_SCORED = 20_000  # values; more would take longer and seldom change the ranking


class Folds:
    """Fixed folds of one sample, and narrow cells of the line, on which to score any method.

    A value's loss is minus the logarithm of the probability that the method, fitted without
    that value's fold, gives to the value's cell. That needs no density. Each method is also
    lent one observation's worth of probability, spread over all cells, so that having no
    tails costs much but not everything. An unfinished value has all that lies beyond it for its
    cell, which makes the score a censored likelihood. The cells of a table are its classes.
    """

    def __init__(self, problem: Problem, cells: int = CELLS) -> None:
        self._problem = problem
        n = size_of(problem)
        # Folds are dealt to the sorted values, so the order of the rows cannot matter.
        self.folds = np.random.default_rng(0).permutation(n) % min(n, 10 if n < 50 else 5)
        self._edges = _cell_edges(problem, cells)
        self._cell = np.searchsorted(self._edges, problem.ordered)

    def laws(self, fit: Callable[[Problem], Law]) -> list[Law]:
        """Fit once without each fold."""
        laws = []
        for fold in range(self.folds.max() + 1):
            ranks = np.flatnonzero(self.folds != fold)
            training = self._problem.ordered[ranks]
            law: Law = Resampled(training)  # all that can be done with too few different values
            if training[0] < training[-1]:
                with suppress(DataError):
                    law = fit(part(self._problem, ranks))
            laws.append(law)
        return laws

    def losses(self, laws: list[Law]) -> Floats:
        """Return each value's loss, less that of giving every cell the same probability."""
        n, cells = self._cell.size, self._edges.size + 1
        shares = np.array([np.diff(law.cdf(self._edges), prepend=0, append=1) for law in laws])
        given = np.fmax(shares[self.folds, self._cell], 0)
        losses = -np.log((n * cells * given + 1) / (n + 1))
        if lives := self._problem.lives:
            cut = np.flatnonzero(unfinished(lives))
            times = self._problem.ordered[cut] + recorded_step(lives, self._problem) / 2
            beyond = np.array([law.sf(times) for law in laws])[self.folds[cut], np.arange(cut.size)]
            lent = 1 - self._cell[cut] / cells
            losses[cut] = -np.log((n * np.fmax(beyond, 0) / lent + 1) / (n + 1))
        return np.asarray(losses)


def _cell_edges(problem: Problem, cells: int) -> Floats:
    """Edges of about equal probability, which follow the data's shape but not its single values."""
    if classes := problem.classes:
        # A class that is one value starts just below it.
        lows = np.where(
            classes.lows < classes.highs, classes.lows, np.nextafter(classes.lows, -np.inf)
        )
        ends = np.union1d(lows, classes.highs)
        return ends[np.isfinite(ends)]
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
