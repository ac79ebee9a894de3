"""Candidates that are mixtures of normals, on the plain scale or a compressed one.

EM runs from every start on every scale at once. After each round of steps, the runs that have
settled or cannot catch up are left as they are.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.univariate.blend.cells import NORMAL_IQR, Candidate, Cells, Scale, log
from variatelab.laws.univariate.blend.em import Runs, improve
from variatelab.laws.univariate.blend.standings import Standings


class _Effort(NamedTuple):
    rounds: tuple[int, ...]  # steps; few at first, when most runs can be dropped
    pace: float  # the share of a recent step's gain that a run is hoped to keep up


# EM can dawdle before it finds a small second peak. That is worth waiting for only where no simple
# curve leads, by which is meant one with no more parameters than the largest set shape.
_QUICK, _THOROUGH = _Effort((2, 2, 4, 8, 16), 0.5), _Effort((2, 2, 4, 8, 16, 28), 1.0)
_SIMPLE = 4
_SETTLED = 0.03  # a gain in score that would change a weight by only 3%
# Two kinds of job are common, and missing a second peak costs more than adding a faint one.
_TWO_PART_DISCOUNT = 0.4
_NARROWEST, _WIDEST = 0.3, 2  # in spreads, for the parts of a start that all lie at the median


class _Start(NamedTuple):
    """One run's form, its first guess, and the groups of values as its scale shows them."""

    scale: Scale
    parts: int
    shared: bool  # whether the parts have one variance
    guess: Floats
    spread: float
    centres: Floats
    within: Floats

    @property
    def size(self) -> int:
        return 2 * self.parts if self.shared else 3 * self.parts - 1

    @property
    def charged(self) -> float:
        return self.size - _TWO_PART_DISCOUNT if self.parts == 2 else self.size


def mixture_candidates(cells: Cells, standings: Standings, sizes: range) -> Iterator[Candidate]:
    """Yield the best run for each scale, number of parts in `sizes`, and kind of variance."""
    scales: list[Scale] = [np.positive, log, np.cbrt] if cells.anchored else [np.positive]
    starts = [start for scale in scales for start in _starts(cells, scale, sizes)]
    if not (starts := [start for start in starts if start.size <= cells.most_parameters]):
        return
    forms = np.array([(scales.index(each.scale), each.parts, each.shared) for each in starts])
    rivals = (forms[:, None] == forms).all(axis=2)
    edges = np.array([scale(cells.edges) for scale in scales])[forms[:, 0]]
    needed = np.array([standings.score_needed(start.charged) for start in starts])
    effort = _QUICK if standings.leader().parameters <= _SIMPLE else _THOROUGH
    parameters, scores = _race(cells, starts, edges, rivals, needed, effort)

    for row in np.unique(np.where(rivals, scores, -np.inf).argmax(axis=1)):
        if scores[row] >= needed[row]:
            start = starts[row]
            cdf = partial(_cdf, start.scale, parameters[:, row, : start.parts])
            yield Candidate("a mixture of bell curves", start.charged, cdf)


def _race(
    cells: Cells,
    starts: list[_Start],
    edges: Floats,
    rivals: np.ndarray,
    needed: Floats,
    effort: _Effort,
) -> tuple[Floats, Floats]:
    """Return each run's parameters and score, once it can no longer hope for a weight."""
    runs = Runs(*(np.array([getattr(start, field) for start in starts]) for field in Runs._fields))
    parameters = np.stack([start.guess for start in starts], axis=1)
    counts = np.diff(cells.picked, append=cells.size).astype(float)
    scores, active = np.full(len(starts), -np.inf), np.arange(len(starts))
    steps_left = sum(effort.rounds)
    for steps in effort.rounds:
        before = scores[active]
        parameters[:, active] = improve(parameters[:, active], runs.only(active), counts, steps)
        scores[active] = cells.score(_cdf(np.positive, parameters[:, active], edges[active, None]))
        steps_left -= steps
        hope = effort.pace * np.abs(scores[active] - before) * steps_left / steps
        to_beat = np.maximum(needed, np.where(rivals, scores, -np.inf).max(axis=1))
        active = active[(hope > _SETTLED) & (scores[active] + hope >= to_beat[active])]
        if not active.size:
            break
    return parameters, scores


def _cdf(scale: Scale, parameters: Floats, x: Floats) -> Floats:
    weights, means, variances = parameters[..., None]
    levels, used = (scale(x) - means) / np.sqrt(variances), parameters[0] > 0
    levels[used], levels[~used] = special.ndtr(levels[used]), 0
    return np.asarray((weights * levels).sum(axis=-2))


def _starts(cells: Cells, scale: Scale, sizes: range) -> Iterator[_Start]:
    """Means at quantiles, evenly spaced, or all at the median with nested widths."""
    values, counts = scale(cells.values), np.diff(cells.picked, append=cells.size)
    centres = np.add.reduceat(values, cells.picked) / counts
    within = np.add.reduceat((values - centres.repeat(counts)) ** 2, cells.picked) / counts
    first, median, third = values[np.array([1, 2, 3]) * values.size // 4]
    spread = min(values.std(ddof=1), (third - first) / NORMAL_IQR or math.inf)
    for parts in sizes:
        places = (np.arange(parts) + 0.5) / parts
        at_quantiles = values[(places * values.size).astype(int)]
        even = values[0] + places * (values[-1] - values[0])
        narrow = spread / parts
        nested = spread * _NARROWEST * (_WIDEST / _NARROWEST) ** (np.arange(parts) / (parts - 1))
        for shared, means, deviations in [
            (True, at_quantiles, narrow),
            (True, even, narrow),
            (False, at_quantiles, narrow),
            (False, even, narrow),
            (False, median, nested),
        ]:
            guess = np.array([[0.0], [0.0], [1.0]]).repeat(sizes[-1], axis=1)
            guess[0, :parts], guess[1, :parts], guess[2, :parts] = 1 / parts, means, deviations**2
            yield _Start(scale, parts, shared, guess, spread, centres, within)
