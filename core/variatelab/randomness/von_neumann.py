"""The test of von Neumann (1941) for correlation between neighbours."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from variatelab.base.errors import DataError
from variatelab.base.validation import Floats, observations
from variatelab.goodness.results import Result


@dataclass(frozen=True)
class VonNeumannResult(Result):
    """With C, which is near the correlation of neighbours. The statistic is a z-score."""

    correlation: float


def von_neumann_test(values: ArrayLike) -> VonNeumannResult:
    """Test independence against positive correlation. It is one-sided, so it misses negative.

    Examples
    --------
    >>> result = von_neumann_test([1, 3, 2, 5, 4, 6, 8, 7, 10, 9])
    >>> round(result.correlation, 6), round(result.statistic, 6)
    (0.793939, 2.792929)
    """
    checked = observations(values)
    if checked.size < 3:
        raise DataError("The von Neumann test needs at least three values.")
    return von_neumann(checked)


def von_neumann(values: Floats) -> VonNeumannResult:
    """Values that are all equal count as wholly correlated."""
    n, spread = values.size, float(np.sum((values - values.mean()) ** 2))
    c = 1 - float(np.sum(np.diff(values) ** 2)) / (2 * spread) if np.ptp(values) else 1.0
    z = c * math.sqrt((n**2 - 1) / (n - 2))
    return VonNeumannResult(z, float(special.ndtr(-z)), c)
