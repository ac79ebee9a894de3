"""The inverse transform as it is done by hand."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats, as_floats, as_numbers, as_probabilities
from variatelab.base.wording import count, number

_SUM_TOLERANCE = 1e-6  # so that thirds may be typed with seven digits
_Z = np.arange(390) / 100
_TABLE = special.ndtr(_Z).round(4)


class DiscreteTable:
    """A law given by its values and their probabilities, which must sum to 1.

    `ppf` is the textbook's: the smallest x with F(x) > u. SciPy's has F(x) ≥ u, and so is one
    value lower where u equals a cumulative probability.

    Examples
    --------
    >>> DiscreteTable([0, 1, 2, 3], [1 / 8, 3 / 8, 3 / 8, 1 / 8]).ppf([0.3, 0.5, 1]).tolist()
    [1.0, 2.0, 3.0]
    """

    def __init__(self, values: ArrayLike, probabilities: ArrayLike) -> None:
        x, p = as_numbers(values), as_numbers(probabilities)
        if x.size != p.size or not x.size:
            raise ArgumentError(
                f"There are {count(x.size, 'value')} and "
                f"{count(p.size, 'probability', 'probabilities')}. Each value needs one."
            )
        if not np.isfinite(x).all() or np.unique(x).size < x.size:
            raise ArgumentError("The values must be finite, and each may appear only once.")
        if not (p >= 0).all():
            raise ArgumentError(f"A probability cannot be {p[~(p >= 0)][0]:g}.")
        if abs(p.sum() - 1) > _SUM_TOLERANCE:
            total = number(p.sum(), 7)
            raise ArgumentError(f"The probabilities sum to {total}, and must sum to 1.")
        order = np.argsort(x)[p[np.argsort(x)] > 0]
        self.values, self.probabilities = x[order], p[order]
        # Rounded, so that 0.1 + 0.2 ends exactly where a typed 0.3 begins.
        self.cumulative = np.append(np.cumsum(self.probabilities)[:-1].round(13), 1.0)

    def ppf(self, u: ArrayLike) -> Floats:
        levels = as_probabilities(u)
        found = self.values[np.searchsorted(self.cumulative[:-1], levels, "right")]
        return np.where(np.isnan(levels), np.nan, found)

    def cdf(self, x: ArrayLike) -> Floats:
        points = as_floats("x", x)
        places = np.searchsorted(self.values, points, "right")
        return np.where(np.isnan(points), np.nan, np.append(0.0, self.cumulative)[places])

    def pmf(self, x: ArrayLike) -> Floats:
        points = as_floats("x", x)
        places = np.minimum(np.searchsorted(self.values, points), self.values.size - 1)
        masses = np.where(self.values[places] == points, self.probabilities[places], 0.0)
        return np.where(np.isnan(points), np.nan, masses)


def normal_by_table(u: ArrayLike) -> Floats:
    """Return standard normal quantiles as a printed table of Φ gives them.

    The table has steps of 0.01 and four decimals, is read between its entries along a straight
    line, and ends at 3.89. Below a half it is read by symmetry.

    Examples
    --------
    >>> normal_by_table([0.9131, 0.9139, 0.1038]).round(3).tolist()
    [1.36, 1.365, -1.26]
    """
    levels = as_probabilities(u)
    entries, first = np.unique(_TABLE, return_index=True)
    z = np.interp(np.maximum(levels, 1 - levels), entries, _Z[first])
    return np.where(levels < 0.5, -z, z)
