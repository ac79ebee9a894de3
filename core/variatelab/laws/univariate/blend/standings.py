"""Weighing the candidates as they are fitted, so that no time goes to those that cannot matter.

No candidate is picked. Each is weighted by its score less a charge for its parameters, so a small
sample leans on simple shapes and a large one on free curves, with no jump between them.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.univariate.blend.cells import Candidate, Cells

# k parameters cost 3·k^0.8 in log-likelihood: the first few, which overfit small samples,
# cost most. Accuracy changes little near these values (see benchmarks/README.md).
_CHARGE, _CHARGE_POWER = 3.0, 0.8
_SHARPNESS = 0.9  # below 1, so that a near rival keeps a little more weight
_NEGLIGIBLE = 0.003  # of the best weight; such a candidate is not worth tabulating
_FURTHEST_BEHIND = -math.log(_NEGLIGIBLE) / _SHARPNESS  # the same limit, as a gap in merit


class _Entry(NamedTuple):
    candidate: Candidate
    merit: float  # its score less its charge
    logs: Floats  # of its probability for each cell


class Standings:
    """The candidates so far, and how they stand against the best."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self._entries: list[_Entry] = []
        self._best = -math.inf

    def enter(self, candidates: Iterable[Candidate]) -> None:
        if not (entering := list(candidates)):
            return
        cells = self._cells
        logs = cells.log_probabilities(np.array([each.cdf(cells.edges) for each in entering]))
        merits = logs @ cells.counts - [_charge(each.parameters) for each in entering]
        self._best = max(self._best, float(merits.max()))
        entries = [*self._entries, *map(_Entry, entering, merits, logs)]
        self._entries = [each for each in entries if each.merit >= self._best - _FURTHEST_BEHIND]

    def score_needed(self, parameters: float) -> float:
        """Return the score below which a candidate of this size gets no weight. It never falls."""
        return self._best - _FURTHEST_BEHIND + _charge(parameters)

    def leader(self) -> Candidate:
        """Return the best so far, once any candidate has entered."""
        return max(self._entries, key=lambda entry: entry.merit).candidate

    def weighted(self) -> list[tuple[float, Candidate]]:
        """Return the candidates that matter, with weights that add up to 1."""
        return list(zip(self._weights(), (each.candidate for each in self._entries), strict=True))

    def probabilities(self) -> Floats:
        """Return the probability that their weighted average gives to each cell."""
        return np.asarray(self._weights() @ np.exp([each.logs for each in self._entries]))

    def _weights(self) -> Floats:
        weights = np.exp([_SHARPNESS * (each.merit - self._best) for each in self._entries])
        return np.asarray(weights / weights.sum())


def _charge(parameters: float) -> float:
    return _CHARGE * math.pow(max(parameters, 1), _CHARGE_POWER)
