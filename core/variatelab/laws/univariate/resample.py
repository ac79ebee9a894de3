"""The distribution that repeats the observations."""

import numpy as np

from variatelab.checks import Floats
from variatelab.distribution import Law
from variatelab.resolution import tally


class Resampled(Law):
    """Give each of n sorted observations the probability 1/n.

    Examples
    --------
    >>> Resampled(np.array([1.0, 2.0, 4.0])).ppf(np.array([0.2, 0.5])).tolist()
    [1.0, 2.0]
    """

    def __init__(self, ordered: Floats) -> None:
        self.arguments = (ordered,)
        self._values = ordered

    def cdf(self, x: Floats) -> Floats:
        return np.searchsorted(self._values, x, side="right") / self._values.size

    def ppf(self, u: Floats) -> Floats:
        n = self._values.size
        rank = np.ceil(u * n)
        # n times (i/n) can round to just above i, which would skip to the next value.
        rank -= (rank - 1) / n >= u
        return self._values.take(rank.astype(np.intp) - 1, mode="clip")

    def point_masses(self) -> tuple[Floats, Floats]:
        values, counts = tally(self._values)
        return values, counts / self._values.size

    def pmf(self, x: Floats) -> Floats:
        below = np.searchsorted(self._values, x, side="left")
        return (np.searchsorted(self._values, x, side="right") - below) / self._values.size

    def moments(self) -> tuple[float, float]:
        return float(self._values.mean()), float(self._values.var())

    def support(self) -> tuple[float, float]:
        return self._values[0], self._values[-1]

    def landmarks(self) -> Floats:
        return tally(self._values)[0]
