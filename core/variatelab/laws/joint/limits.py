"""Wrappers that keep any joint law within bounds, or make some of its columns whole."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.univariate.reflection import reflect

_MOST_AT_ONCE = 2**16


def in_bounds(points: Floats, lower: Floats, upper: Floats) -> np.ndarray:
    return np.asarray(((points >= lower) & (points <= upper)).all(axis=1))


def round_whole(points: Floats, whole: np.ndarray, lower: Floats, upper: Floats) -> Floats:
    """Round the `whole` columns in place, halves upwards, to numbers within their bounds."""
    for column in np.flatnonzero(whole):
        rounded = np.floor(points[:, column] + 0.5)
        points[:, column] = rounded.clip(np.ceil(lower[column]), np.floor(upper[column]))
    return points


class Reflected(JointLaw):
    """Mirror each column at its bounds."""

    def __init__(self, law: JointLaw, lower: Floats, upper: Floats) -> None:
        self.law, self.lower, self.upper = law, lower, upper
        self.holds_observations = law.holds_observations

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        points = self.law.draw(size, rng)
        for values, low, high in zip(points.T, self.lower, self.upper, strict=True):
            reflect(values, low, high)
        return points


class Truncated(JointLaw):
    """Draw again for each point beyond a bound. About the share `kept` is within them."""

    def __init__(self, law: JointLaw, lower: Floats, upper: Floats, kept: float) -> None:
        self.law, self.lower, self.upper, self.kept = law, lower, upper, kept
        self.holds_observations = law.holds_observations

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        found, wanted = [], size
        while wanted > 0:
            tries = int(1.02 * wanted / self.kept) + 8  # a few spare, so one round usually does
            points = self.law.draw(min(tries, _MOST_AT_ONCE), rng)
            found.append(points[in_bounds(points, self.lower, self.upper)])
            wanted -= len(found[-1])
        return np.concatenate(found)[:size]
