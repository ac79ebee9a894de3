"""Fast quantiles for a continuous law whose CDF has no inverse in closed form."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law
from variatelab.laws.univariate.guide import Guide

_MOST_NODES = 2**18
_MOST_ROUNDS = 40
_MOST_CUTS, _MARGIN = 16, 1.2  # of one piece in a round; a few too many save another round
_PROBES = np.array([[0.3], [0.7]])  # two, since an error can cancel at the middle


class InverseTable:
    """Monotone cubic pieces of the quantile function, found through a guide table.

    Pieces are split until the CDF of a quantile is within `tolerance` of its probability,
    until floats can resolve no more, or until the table is full. The idea is that of
    Hörmann and Leydold (2003).
    """

    def __init__(self, law: Law, *, tolerance: float) -> None:
        self._support = law.support()
        nodes, levels, densities = _refine(law, tolerance)
        levels[0], levels[-1] = 0.0, 1.0
        rising = np.flatnonzero(np.diff(levels) > 1e-300)  # one over less could overflow
        self._starts, stops = levels[rising], levels[rising + 1]
        self._per_mass = 1 / (stops - self._starts)
        self._right = nodes[rising + 1]
        self._cubics = _cubics(nodes, levels, densities, rising)
        self._guide = Guide(stops)

    def __call__(self, u: Floats) -> Floats:
        piece = self._guide.of_uniforms(u)
        part = u - self._starts.take(piece, mode="clip")
        part *= self._per_mass.take(piece, mode="clip")
        quantiles: Floats = self._cubics[3].take(piece, mode="clip")
        for coefficient in self._cubics[2::-1]:
            quantiles *= part
            quantiles += coefficient.take(piece, mode="clip")
        np.minimum(quantiles, self._right.take(piece, mode="clip"), out=quantiles)
        quantiles[u == 0], quantiles[u == 1] = self._support
        return quantiles


def _cubics(nodes: Floats, levels: Floats, densities: Floats, pieces: np.ndarray) -> Floats:
    """Hermite coefficients of these pieces, in the share of each one's probability."""
    width = nodes[pieces + 1] - nodes[pieces]
    mass = levels[pieces + 1] - levels[pieces]
    # End slopes of at most three times the chord's keep a cubic monotone.
    left, right = (
        mass / np.maximum(densities[end] * width, np.maximum(mass / 3, 1e-305))
        for end in (pieces, pieces + 1)
    )
    shape = np.array([left, 3 - 2 * left - right, left + right - 2])
    return np.vstack([nodes[pieces], width * shape])


def _refine(law: Law, tolerance: float) -> tuple[Floats, Floats, Floats]:
    """Return nodes that meet the tolerance, with the CDF and the density at each."""
    nodes = law.landmarks()
    levels, densities = np.maximum.accumulate(law.cdf(nodes)), law.pdf(nodes)
    untested = np.ones(nodes.size, dtype=bool)  # of the piece that starts at each node
    for _ in range(_MOST_ROUNDS):
        pieces = np.flatnonzero(untested[:-1] & (np.diff(levels) > tolerance))
        left, width = nodes[pieces], nodes[pieces + 1] - nodes[pieces]
        mass = levels[pieces + 1] - levels[pieces]
        a, b, c, d = _cubics(nodes, levels, densities, pieces)
        guesses = a + _PROBES * (b + _PROBES * (c + _PROBES * d))
        reached = law.cdf(guesses.ravel()).reshape(guesses.shape)
        error = np.abs(reached - levels[pieces] - _PROBES * mass).max(axis=0)
        resolution = 4 * np.spacing(np.abs(left) + width)
        excess = error / (tolerance / 2 + mass * resolution / width)
        # A cubic's error falls with the fourth power of its width.
        extra = np.where(excess > 1, np.minimum(_MARGIN * excess**0.25, _MOST_CUTS), 0).astype(
            np.intp
        )
        room = _MOST_NODES - nodes.size
        if extra.sum() > room // 2:  # nearly full: serve the worst pieces, and keep some room
            worst_first = np.argsort(-error)
            extra = np.minimum(extra, 3)
            extra[worst_first[np.cumsum(extra[worst_first]) > room // 2]] = 0
        if not extra.any():
            break
        owner = np.repeat(np.arange(pieces.size), extra)
        rank = np.arange(1, owner.size + 1) - (np.cumsum(extra) - extra)[owner]
        fresh = left[owner] + width[owner] * rank / (extra[owner] + 1)
        untested[:] = False
        untested[pieces[excess > 1]] = True
        place = pieces[owner] + 1
        nodes, untested = np.insert(nodes, place, fresh), np.insert(untested, place, True)
        levels = np.maximum.accumulate(np.insert(levels, place, law.cdf(fresh)))
        densities = np.insert(densities, place, law.pdf(fresh))
    return nodes, levels, densities
