"""The distributions that join the order statistics with straight lines."""

import math
from functools import cached_property

import numpy as np

from variatelab.base.resolution import tally
from variatelab.base.validation import Floats
from variatelab.laws.law import Law


class PiecewiseLinear(Law):
    """Give each gap between neighbouring sorted observations equal probability (ELK).

    Variates never leave the observed range. A value observed r times becomes a point mass
    of (r - 1) / (n - 1). The method is from Law and Kelton (1991).

    Examples
    --------
    >>> PiecewiseLinear(np.array([1.0, 2.0, 4.0])).ppf(np.array([0.25, 0.75])).tolist()
    [1.5, 3.0]
    """

    def __init__(self, observations: Floats) -> None:
        self.observations = observations
        self._segments = observations.size - 1

    def cdf(self, x: Floats) -> Floats:
        index, width = self._locate(x)
        part = np.divide(x - self.observations[index], width, out=np.zeros_like(x), where=width > 0)
        return np.where(x >= self.observations[-1], 1.0, (index + part) / self._segments)

    def pdf(self, x: Floats) -> Floats:
        _, width = self._locate(x)
        return np.divide(1 / self._segments, width, out=np.zeros_like(x), where=width > 0)

    def ppf(self, u: Floats) -> Floats:
        # Equal probabilities mean that the segment follows by arithmetic, with no search.
        position = u * self._segments
        index = position.astype(np.intp)
        position -= index
        left = self.observations.take(index, mode="clip")
        right = self.observations[1:].take(index, mode="clip")
        position *= right - left
        position += left
        return np.minimum(position, right, out=position)

    def point_masses(self) -> tuple[Floats, Floats]:
        return self._ties

    def moments(self) -> tuple[float, float]:
        widths = np.diff(self.observations)
        middles = self.observations[:-1] + widths / 2
        return float(middles.mean()), float(middles.var() + np.mean(widths**2) / 12)

    def support(self) -> tuple[float, float]:
        return self.observations[0], self.observations[-1]

    def landmarks(self) -> Floats:
        return tally(self.observations)[0]

    @cached_property
    def _ties(self) -> tuple[Floats, Floats]:
        values, counts = tally(self.observations)
        return values[counts > 1], (counts[counts > 1] - 1) / self._segments

    def _locate(self, x: Floats) -> tuple[np.ndarray, Floats]:
        """Return the segment that holds each x and its width, which is 0 outside the range."""
        index = np.searchsorted(self.observations, x, side="right") - 1
        inside = (index >= 0) & (index < self._segments)
        index = np.clip(index, 0, self._segments - 1)
        return index, np.where(inside, self.observations[index + 1] - self.observations[index], 0.0)


class ExponentialTail(Law):
    """A piecewise-linear body from `start`, with an exponential right tail (EBFS).

    The tail stands in for the `tail` largest of the sorted observations, and its scale
    keeps the mean of the data. The method is from Bratley, Fox and Schrage (1987).

    Examples
    --------
    >>> law = ExponentialTail(np.array([1.0, 2, 4, 7, 11, 20]), start=0.0, tail=2)
    >>> [round(moment, 6) for moment in law.moments()]
    [7.5, 85.125]
    """

    def __init__(self, observations: Floats, start: float, tail: int) -> None:
        self.observations, self.start, self.tail = observations, start, tail
        self._body = PiecewiseLinear(np.concatenate([[start], observations[:-tail]]))
        self._joint = float(observations[-tail - 1])
        self._tail_share = tail / observations.size
        self._body_share = 1 - self._tail_share
        excess = float(np.sum(observations[-tail:] - self._joint))
        self._scale = ((self._joint - start) / 2 + excess) / tail

    def cdf(self, x: Floats) -> Floats:
        body = self._body_share * self._body.cdf(x)
        return np.where(x < self._joint, body, 1 - self._beyond(x))

    def sf(self, x: Floats) -> Floats:
        return np.where(x < self._joint, 1 - self.cdf(x), self._beyond(x))

    def pdf(self, x: Floats) -> Floats:
        body = self._body_share * self._body.pdf(x)
        return np.where(x < self._joint, body, self._beyond(x) / self._scale)

    def ppf(self, u: Floats) -> Floats:
        quantiles = self._body.ppf(np.minimum(u / self._body_share, 1.0))
        tail = u > self._body_share
        with np.errstate(divide="ignore"):
            quantiles[tail] -= self._scale * np.minimum(np.log((1 - u[tail]) / self._tail_share), 0)
        return quantiles

    def point_masses(self) -> tuple[Floats, Floats]:
        values, masses = self._body.point_masses()
        return values, self._body_share * masses

    def moments(self) -> tuple[float, float]:
        body_mean, body_variance = self._body.moments()
        apart = self._joint - body_mean + self._scale
        within = self._body_share * body_variance + self._tail_share * self._scale**2
        between = self._body_share * self._tail_share * apart**2
        return body_mean + self._tail_share * apart, within + between

    def support(self) -> tuple[float, float]:
        return self._body.support()[0], math.inf

    def landmarks(self) -> Floats:
        steps = np.arange(1, 37)  # after 36 of them, 1 minus the tail is 1 to a float
        return np.union1d(self._body.landmarks(), self._joint + self._scale * steps)

    def _beyond(self, x: Floats) -> Floats:
        return self._tail_share * np.exp(-np.maximum(x - self._joint, 0) / self._scale)
