"""The distribution of a list of values, each with its own probability."""

import numpy as np

from variatelab.checks import Floats
from variatelab.distribution import Law


class Discrete(Law):
    """Give the increasing `values` probabilities in proportion to their positive `masses`.

    Examples
    --------
    >>> Discrete(np.array([0.0, 5.0]), np.array([3.0, 1.0])).ppf(np.array([0.75, 0.8])).tolist()
    [0.0, 5.0]
    """

    def __init__(self, values: Floats, masses: Floats) -> None:
        self.arguments = values, masses
        self._values, self._masses = values, masses / masses.sum()
        # Rounded, so that eight tenths reach 0.8.
        self._levels = np.concatenate([[0], np.cumsum(self._masses)[:-1].round(13), [1]])

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(self._levels[np.searchsorted(self._values, x, "right")])

    def ppf(self, u: Floats) -> Floats:
        return np.asarray(self._values[np.searchsorted(self._levels[1:-1], u)])

    def point_masses(self) -> tuple[Floats, Floats]:
        return self._values, self._masses

    def moments(self) -> tuple[float, float]:
        mean = float(self._masses @ self._values)
        return mean, float(self._masses @ (self._values - mean) ** 2)

    def support(self) -> tuple[float, float]:
        return self._values[0], self._values[-1]

    def landmarks(self) -> Floats:
        return self._values
