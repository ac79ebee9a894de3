"""How much an observation counts, given its distance from the x that was drawn."""

import math
from abc import ABC, abstractmethod

import numpy as np

from variatelab.base.validation import Floats


class Weights(ABC):
    """Raw weights for the knots of a slice. `ends` is the weight of its two end knots."""

    ends = 1.0
    strict = False  # whether a point level with an end of the slice is left out
    width = math.inf  # of a Gaussian window, if that is what the weights are

    @abstractmethod
    def rates(self, x: Floats, start: np.ndarray, stop: np.ndarray) -> Floats:
        """Return the factor that standardises distances in each slice."""

    @abstractmethod
    def raw(self, distances: Floats) -> Floats:
        """Turn standardised distances into weights of at most 1, in place."""


class Local(Weights):
    """Gaussian weights of width sd · n^(-1/3), which keep the dependence as n grows."""

    ends = 1e-12  # or the end knots would pull probability to the boundary

    def __init__(self, x_by_y: Floats, smoothing: float) -> None:
        n = x_by_y.size
        if smoothing and np.ptp(x_by_y):
            self.width = float(x_by_y.std(ddof=1)) * n ** (-1 / 3) / smoothing

    def rates(self, x: Floats, start: np.ndarray, stop: np.ndarray) -> Floats:
        return np.full(x.size, 1 / self.width)

    def raw(self, distances: Floats) -> Floats:
        distances *= distances
        distances *= -0.5
        # The floor, about 1e-300, keeps a slice's weights from all being 0.
        return np.exp(np.maximum(distances, -690, out=distances), out=distances)


class Published(Weights):
    """The weights of the paper's listing: 1 / (1 + (b · distance / s)²).

    s is the standard deviation of the x of a slice's knots, its two end knots included.
    """

    def __init__(self, x_by_y: Floats, smoothing: float) -> None:
        self._smoothing, self._centre = smoothing, float(np.median(x_by_y))
        centred = x_by_y - self._centre
        self._sums, self._squares = _RangeSums(centred), _RangeSums(centred**2)

    def rates(self, x: Floats, start: np.ndarray, stop: np.ndarray) -> Floats:
        copies, centred = 0 if self.strict else 2, x - self._centre
        knots = np.maximum(stop - start + copies, 1)
        total = self._sums(start, stop) + copies * centred
        squares = self._squares(start, stop) + copies * centred**2
        scatter = squares - total**2 / knots
        varies = scatter > 1e-14 * squares  # less is the rounding of the difference
        inverse = np.divide(knots - 1, scatter, out=np.zeros_like(x), where=varies)
        return np.asarray(self._smoothing * np.sqrt(inverse))

    def raw(self, distances: Floats) -> Floats:
        distances *= distances
        distances += 1
        return np.reciprocal(distances, out=distances)


class PublishedText(Published):
    """As the paper's text has them: strict inequalities, and s from the observations alone."""

    strict = True


WEIGHTS: dict[str, type[Local | Published]] = {
    "local": Local,
    "published": Published,
    "published_text": PublishedText,
}


class _RangeSums:
    """Sums over ranges. The rounding is kept too, or one outlier would spoil every later sum."""

    def __init__(self, values: Floats) -> None:
        self._running = np.append(0.0, np.cumsum(values))
        before, after = self._running[:-1], self._running[1:]
        added = after - before
        self._lost = np.append(0.0, np.cumsum((before - (after - added)) + (values - added)))

    def __call__(self, start: np.ndarray, stop: np.ndarray) -> Floats:
        rough = self._running.take(stop) - self._running.take(start)
        return np.asarray(rough + (self._lost.take(stop) - self._lost.take(start)))
