"""The test of runs up and down."""

import math

import numpy as np

from variatelab.checks import Floats


def runs_up_and_down(values: Floats) -> tuple[int, float, float]:
    """Return the number of runs, the number that independence predicts, and the z-score.

    No two neighbours may be equal. The normal approximation is meant for 20 values or more.

    Examples
    --------
    >>> runs_up_and_down(np.array([1.0, 3.0, 4.0, 2.0, 5.0]))[:2]
    (3, 3.0)
    """
    rising, n = np.diff(values) > 0, values.size
    runs, expected = 1 + int(np.sum(rising[1:] != rising[:-1])), (2 * n - 1) / 3
    return runs, expected, (runs - expected) / math.sqrt((16 * n - 29) / 90)
