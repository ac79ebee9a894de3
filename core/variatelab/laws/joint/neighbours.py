"""Random combinations of neighbouring rows, after Taylor and Thompson (1986)."""

import math

import numpy as np
import scipy

from variatelab.base.validation import Floats
from variatelab.laws.joint.law import JointLaw

_ROOM = 2**19  # candidates that are ranked at once


class TaylorThompson(JointLaw):
    """Pick a row, and scatter about the mean of its `neighbours` nearest, itself among them.

    Distances are taken after dividing by `scales`, and equal ones go to the earlier row.
    The variance comes out smaller than the data's.
    """

    def __init__(self, observations: Floats, neighbours: int, scales: Floats) -> None:
        self.observations, self.neighbours, self.scales = observations, neighbours, scales
        distinct, self._site_of, copies = np.unique(
            observations, axis=0, return_inverse=True, return_counts=True
        )
        self._site_of = self._site_of.ravel()
        self._sites = (distinct - np.median(distinct, axis=0)) / scales
        self._tree = scipy.spatial.KDTree(self._sites)
        self._rows_by_site = np.argsort(self._site_of, kind="stable")
        self._copies, self._first = copies, np.cumsum(copies) - copies
        # Filled in as rows are drawn, since a search in many dimensions is slow.
        self._nearest = np.zeros((len(distinct), neighbours), dtype=np.int32)
        self._known = np.zeros(len(distinct), dtype=bool)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        rows, m = rng.integers(len(self.observations), size=size), self.neighbours
        weights = rng.uniform(-1, 1, (m, size)) * (math.sqrt(3 * (m - 1)) / m)
        weights += 1 / m - weights.mean(axis=0)
        # Steps from the row itself, so that a value that all its neighbours share stays exact.
        own = self.observations.take(rows, axis=0)
        points = own.copy()
        for weight, neighbour in zip(weights, self.nearest(rows).T, strict=True):
            points += weight[:, None] * (self.observations.take(neighbour, axis=0) - own)
        return points

    def nearest(self, rows: np.ndarray) -> np.ndarray:
        """Return the neighbours of each of these rows."""
        sites = self._site_of[rows]
        waiting, reach = np.unique(sites[~self._known[sites]]), self.neighbours + 1
        while waiting.size:
            room = waiting.size * reach * min(self.neighbours, self._copies.max()) // _ROOM + 1
            for some in np.array_split(waiting, min(room, waiting.size)):
                self._search(some, min(reach, len(self._sites)))
            waiting, reach = waiting[~self._known[waiting]], 2 * reach
        return np.asarray(self._nearest[sites])

    def _search(self, sites: np.ndarray, reach: int) -> None:
        """Rank the rows at the `reach` nearest sites, which settles all but ties at the rim."""
        distances, near = self._tree.query(self._sites[sites], np.arange(1, reach + 1))
        # Fewer digits, so that rounding does not break a tie.
        fractions, exponents = np.frexp(distances)
        distances = np.ldexp(fractions.round(11), exponents)
        copy = np.arange(min(self.neighbours, self._copies.max()))
        rows = self._rows_by_site.take(self._first[near][..., None] + copy, mode="clip")
        apart = np.where(copy < self._copies[near][..., None], distances[..., None], np.inf)
        rows, apart = rows.reshape(sites.size, -1), apart.reshape(sites.size, -1)
        best = np.lexsort((rows, apart))[:, : self.neighbours]
        self._nearest[sites] = np.take_along_axis(rows, best, axis=1)
        furthest = np.take_along_axis(apart, best[:, -1:], axis=1)[:, 0]
        self._known[sites] = (furthest < distances[:, -1]) | (reach == len(self._sites))
