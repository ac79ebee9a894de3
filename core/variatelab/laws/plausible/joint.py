"""Plausible laws of several variables."""

import math

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.joint.law import JointLaw

_ROWS_EACH = 4  # for each observation
_MOST_FAVOURED = 250  # observations' worth of rows; a larger sample gives them a smaller share


class Favouring(JointLaw):
    """With probability `share` pick one of `rows` by its weight, and otherwise draw from `law`."""

    def __init__(self, law: JointLaw, rows: Floats, weights: Floats, share: float) -> None:
        self.law, self.rows, self.weights, self.share = law, rows, weights, share
        self.holds_observations = law.holds_observations

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        points = self.rows[rng.choice(len(self.rows), size, p=self.weights / self.weights.sum())]
        if (others := np.flatnonzero(rng.random(size) >= self.share)).size:
            points[others] = self.law.draw(others.size, rng)
        return points


def favouring(law: JointLaw, size: int, rng: np.random.Generator) -> JointLaw:
    """Return a law under which every mean is off by as much as that of `size` rows would be.

    Drawing 4m rows gives a mean a quarter of the variance that m rows would, and Dirichlet
    weights of a third give it the rest.
    """
    favoured = min(size, _MOST_FAVOURED)
    rows = law.draw(_ROWS_EACH * favoured, rng)
    weights = rng.standard_gamma(1 / (_ROWS_EACH - 1), len(rows))
    return Favouring(law, rows, weights, math.sqrt(favoured / size))
