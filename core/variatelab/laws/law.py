"""What a probability law must supply to stand behind a model."""

from abc import ABC, abstractmethod

import numpy as np

from variatelab.base.blocks import BLOCK
from variatelab.base.validation import LARGEST, Floats

# The quantiles at these levels include every value that is not rarer than 1 in 16,384.
LISTING_LEVELS = (np.arange(16_384) + 0.5) / 16_384
# Where 1 - cdf is below this, the error of a numerical CDF would show in it.
FAR_TAIL = 1e-5
SMALLEST_UNIFORM = 2.0**-53  # stands in for 0, whose quantile can be infinite
# Landmarks are evenly spaced in probability, and in its logarithm in both tails.
_TAIL = np.geomspace(1e-15, 1 / 256, 40, endpoint=False)
_LANDMARK_LEVELS = np.concatenate([_TAIL, np.arange(1, 256) / 256, 1 - _TAIL[::-1]])


class Law(ABC):
    """The mathematics of one distribution.

    Methods take one-dimensional arrays with no NaN and do no validation: `Model` does that.
    A law never changes once it is built, though it may cache what it has worked out. It keeps each
    argument of its constructor as an attribute of the same name, which a model file stores.
    """

    holds_observations = True  # the safe answer, for a law that does not say
    block = BLOCK  # how many variates it is best at drawing at once

    @abstractmethod
    def cdf(self, x: Floats) -> Floats:
        """Return P(X ≤ x)."""

    @abstractmethod
    def ppf(self, u: Floats) -> Floats:
        """Return the first point at which the CDF reaches u; at 0 and 1, the support's ends."""

    @abstractmethod
    def moments(self) -> tuple[float, float]:
        """Return the mean and the variance."""

    @abstractmethod
    def support(self) -> tuple[float, float]:
        """Return the ends of the smallest interval that holds every variate."""

    def sf(self, x: Floats) -> Floats:
        """Return P(X > x). A law with a thin tail overrides this, which is 0 from about 1e-16."""
        return 1 - self.cdf(x)

    def pdf(self, x: Floats) -> Floats:
        """Return the density of the continuous part."""
        return np.zeros_like(x)

    def point_masses(self) -> tuple[Floats, Floats]:
        """Return the values with a probability of their own, sorted, and those probabilities."""
        return np.empty(0), np.empty(0)

    def pmf(self, x: Floats) -> Floats:
        """Return P(X = x)."""
        values, masses = self.point_masses()
        if not values.size:
            return np.zeros_like(x)
        nearest = np.minimum(np.searchsorted(values, x), values.size - 1)
        return np.where(values[nearest] == x, masses[nearest], 0.0)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        """Return a new array of variates: by inversion, unless the law has a faster way."""
        return self.ppf(rng.random(size))

    def moments_between(self, lower: float, upper: float) -> tuple[float, float] | None:
        """Return the moments given these bounds, where integrating the CDF would not do."""
        return None

    def landmarks(self) -> Floats:
        """Return sorted finite points that span the probability and mark where it gathers.

        Numerical integration and inversion start from them.
        """
        marks = np.unique(self.ppf(_LANDMARK_LEVELS))
        return marks[np.abs(marks) < LARGEST]

    def _likely_values(self) -> tuple[Floats, Floats]:
        """For a discrete law: each value that is not rarer than 1 in 16,384, and its mass."""
        values = np.unique(self.ppf(LISTING_LEVELS))
        return values, self.pmf(values)


class Wrapper(Law):
    """A law that is made by changing another."""

    def __init__(self, law: Law) -> None:
        self.law, self.holds_observations = law, law.holds_observations
