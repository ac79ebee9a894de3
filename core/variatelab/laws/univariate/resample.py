"""The distribution that repeats the observations."""

import numpy as np

from variatelab.base.resolution import tally
from variatelab.base.validation import Floats
from variatelab.laws.law import Law


class Resampled(Law):
    """Give each of n sorted observations the probability 1/n.

    Examples
    --------
    >>> Resampled(np.array([1.0, 2.0, 4.0])).ppf(np.array([0.2, 0.5])).tolist()
    [1.0, 2.0]
    """

    def __init__(self, observations: Floats) -> None:
        self.observations = observations

    def cdf(self, x: Floats) -> Floats:
        return np.searchsorted(self.observations, x, side="right") / self.observations.size

    def ppf(self, u: Floats) -> Floats:
        n = self.observations.size
        rank = np.ceil(u * n)
        # n times (i/n) can round to just above i, which would skip to the next value.
        rank -= (rank - 1) / n >= u
        return self.observations.take(rank.astype(np.intp) - 1, mode="clip")

    def point_masses(self) -> tuple[Floats, Floats]:
        values, counts = tally(self.observations)
        return values, counts / self.observations.size

    def pmf(self, x: Floats) -> Floats:
        below = np.searchsorted(self.observations, x, side="left")
        return (
            np.searchsorted(self.observations, x, side="right") - below
        ) / self.observations.size

    def moments(self) -> tuple[float, float]:
        return float(self.observations.mean()), float(self.observations.var())

    def support(self) -> tuple[float, float]:
        return self.observations[0], self.observations[-1]

    def landmarks(self) -> Floats:
        return tally(self.observations)[0]
