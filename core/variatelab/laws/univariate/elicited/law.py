"""A normal variate, passed through a smooth rising curve."""

import math

import numpy as np
from scipy.special import exprel, ndtr, ndtri

from variatelab.base.validation import Floats
from variatelab.laws.law import Law
from variatelab.laws.univariate.elicited.axis import Axis

_FARTHEST = 37.0  # a normal score beyond which the density is too small for a float
_MOMENT_STEP, _MOMENT_NODES = 0.25, 8  # the widest piece for Gauss's rule, and its points


def climbs(scores: Floats, log_slopes: Floats) -> Floats:
    """Return how far the curve rises from each score to the next."""
    return np.asarray(np.diff(scores) * np.exp(log_slopes[:-1]) * exprel(np.diff(log_slopes)))


class BentNormal(Law):
    """A curve takes a standard normal score to a place on an `Axis`, and so to a value.

    The curve is at `start` at the first of the `scores`. The logarithm of its slope runs straight
    from each of `log_slopes` to the next, so the density is continuous and the CDF has a closed
    form. Beyond the scores the slope is constant, so every moment is finite.
    """

    holds_observations = False

    def __init__(
        self, scores: Floats, log_slopes: Floats, start: float, lower: float, upper: float
    ) -> None:
        self.scores, self.log_slopes, self.start = scores, log_slopes, start
        self.lower, self.upper = lower, upper
        self._axis = Axis(lower, upper)
        self._places = start + np.append(0, np.cumsum(climbs(scores, log_slopes)))
        self._slopes = np.exp(log_slopes)
        self._growths = np.diff(log_slopes) / np.diff(scores)

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(ndtr(self._scores_of(x)))

    def sf(self, x: Floats) -> Floats:
        return np.asarray(ndtr(-self._scores_of(x)))

    def ppf(self, u: Floats) -> Floats:
        return self._values_at(ndtri(u))

    def pdf(self, x: Floats) -> Floats:
        scores, density = self._scores_of(x), np.zeros_like(x)
        near = np.abs(scores) < _FARTHEST
        places, slopes = self._curve(scores[near])
        log_height = -(scores[near] ** 2) / 2 - self._axis.log_stretch(places)
        density[near] = np.exp(log_height) / (slopes * math.sqrt(2 * math.pi))
        return density

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        return self._values_at(rng.standard_normal(size))

    def moments(self) -> tuple[float, float]:
        edges = np.union1d(self.scores, np.arange(-_FARTHEST, _FARTHEST, _MOMENT_STEP))
        nodes, weights = np.polynomial.legendre.leggauss(_MOMENT_NODES)
        halves = np.diff(edges)[:, None] / 2
        scores = (edges[:-1, None] + halves * (1 + nodes)).ravel()
        masses = (halves * weights).ravel() * np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi)
        median = self._values_at(np.zeros(1))[0]  # moments about it lose no digits
        apart = self._values_at(scores) - median
        shift = masses @ apart
        return float(median + shift), float(np.sum((np.sqrt(masses) * (apart - shift)) ** 2))

    def support(self) -> tuple[float, float]:
        return self.lower, self.upper

    def _values_at(self, scores: Floats) -> Floats:
        return self._axis.values(self._curve(scores)[0])

    def _curve(self, scores: Floats) -> tuple[Floats, Floats]:
        """Return the curve's places and slopes."""
        within = scores.clip(self.scores[0], self.scores[-1])
        piece = np.searchsorted(self.scores[1:-1], within)
        run = within - self.scores[piece]
        grown = self._growths[piece] * run
        places = self._places[piece] + self._slopes[piece] * run * exprel(grown)
        slopes = self._slopes[piece] * np.exp(grown)
        return places + slopes * (scores - within), slopes

    def _scores_of(self, x: Floats) -> Floats:
        scores = np.where(x <= self.lower, -np.inf, np.inf)
        possible = (x > self.lower) & (x < self.upper)
        places = self._axis.places(x[possible])
        within = places.clip(self._places[0], self._places[-1])
        piece = np.searchsorted(self._places[1:-1], within)
        straight_run = (within - self._places[piece]) / self._slopes[piece]
        run = straight_run / exprel(np.log1p(self._growths[piece] * straight_run))
        beyond = (places - within) / np.where(places < within, self._slopes[0], self._slopes[-1])
        scores[possible] = self.scores[piece] + run + beyond
        return scores
