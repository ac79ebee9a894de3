"""Sichel's law: a Poisson count whose mean is inverse Gaussian."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats, as_floats, as_real, observations
from variatelab.base.wording import number

_LARGEST_FITTED, _LONGEST = 10_000, 200_000  # the recursion takes a step for each count


@dataclass(frozen=True)
class Sichel:
    """The law of Sichel (1971) with this mean, and a variance of mean · (1 + dispersion).

    Its tail is longer than the negative binomial's. It has `pmf` and `cdf`, so `chi_square` can
    test it; pass `estimated=2` if it was fitted.

    Examples
    --------
    >>> Sichel(mean=2, dispersion=4).pmf([0, 1]).round(4).tolist()
    [0.3679, 0.2453]
    """

    mean: float
    dispersion: float

    def __post_init__(self) -> None:
        as_real("The mean", self.mean, 0)
        as_real("The dispersion", self.dispersion, 0)

    @classmethod
    def fit(cls, data: ArrayLike) -> "Sichel":
        """Fit counts by maximum likelihood."""
        from scipy.optimize import minimize_scalar  # slow to import

        values = observations(data)
        if not is_whole(values) or values.min() < 0 or values.max() > _LARGEST_FITTED:
            raise DataError(
                f"Sichel's distribution needs counts: whole numbers from 0 to {_LARGEST_FITTED:,}."
            )
        mean, counts = float(values.mean()), np.bincount(values.astype(int))
        if values.var() <= mean:
            raise DataError(
                f"It needs a variance above the mean, and the data have {number(values.var())} "
                f"against {number(mean)}. The nearest distribution is the Poisson."
            )

        def misfit(log_dispersion: float) -> float:
            return -float(counts @ cls(mean, math.exp(log_dispersion))._logs(counts.size - 1))

        best = minimize_scalar(misfit, bounds=(-12, 14), options={"xatol": 1e-9})
        return cls(mean, math.exp(best.x))

    def pmf(self, x: ArrayLike) -> Floats:
        points, masses, places = self._table(x)
        return np.where(places == points, masses[places], np.where(np.isnan(points), np.nan, 0))

    def cdf(self, x: ArrayLike) -> Floats:
        points, masses, places = self._table(x)
        levels = np.where(points < 0, 0.0, np.minimum(np.cumsum(masses), 1)[places])
        return np.where(np.isnan(points), np.nan, levels)

    def _table(self, x: ArrayLike) -> tuple[Floats, Floats, np.ndarray]:
        """Return the points, the masses as far as they or the law reach, and each one's place."""
        points = as_floats("x", x)
        # The tail falls by a factor of e about every 2 · dispersion, so nothing is left by here.
        reach = 2 * self.mean + 80 * (1 + self.dispersion) + 40 * math.sqrt(self.mean)
        places = np.floor(np.nan_to_num(points).clip(0, reach)).astype(int)
        if (top := int(places.max(initial=0))) > _LONGEST:
            raise ArgumentError(f"Sichel's distribution is worked out only as far as {_LONGEST:,}.")
        return points, np.exp(self._logs(top)), places

    def _logs(self, top: int) -> Floats:
        """Return the log masses of 0 to `top`, by the recursion of Willmot (1987), in ratios."""
        spread = 1 + 2 * self.dispersion
        ratios = [self.mean / math.sqrt(spread)]
        for k in range(2, top + 1):
            carried = self.mean**2 / (k * (k - 1) * ratios[-1])
            ratios.append((2 * self.dispersion * (1 - 1.5 / k) + carried) / spread)
        first = -2 * self.mean / (1 + math.sqrt(spread))
        return np.cumsum(np.append(first, np.log(ratios[:top])))
