"""The distribution of a list of values, each with its own probability."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law


class Discrete(Law):
    """Give the increasing `values` probabilities in proportion to their positive `masses`.

    Examples
    --------
    >>> Discrete(np.array([0.0, 5.0]), np.array([3.0, 1.0])).ppf(np.array([0.75, 0.8])).tolist()
    [0.0, 5.0]
    """

    holds_observations = False

    def __init__(self, values: Floats, masses: Floats) -> None:
        self.values, self.masses, self._shares = values, masses, masses / masses.sum()
        # Rounded, so that eight tenths reach 0.8.
        self._levels = np.concatenate([[0], np.cumsum(self._shares)[:-1].round(13), [1]])

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(self._levels[np.searchsorted(self.values, x, "right")])

    def ppf(self, u: Floats) -> Floats:
        return np.asarray(self.values[np.searchsorted(self._levels[1:-1], u)])

    def point_masses(self) -> tuple[Floats, Floats]:
        return self.values, self._shares

    def moments(self) -> tuple[float, float]:
        mean = float(self._shares @ self.values)
        return mean, float(self._shares @ (self.values - mean) ** 2)

    def support(self) -> tuple[float, float]:
        return self.values[0], self.values[-1]

    def landmarks(self) -> Floats:
        return self.values
