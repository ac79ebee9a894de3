"""Rows that fall into classes, each with a law of its own for the numbers."""

from collections.abc import Callable, Sequence

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.law import Law

MOST_CLASSES = 200  # each has a law of its own to fit, to save and to draw from


class ByClass(JointLaw):
    """Pick a class in proportion to its size, and let its part fill in its row of `fixed`.

    That row holds the codes of the class's labels, and any value that is constant in the class.
    The part draws the columns that `drawn` lists, and is None if there are none.
    """

    def __init__(
        self,
        fixed: Floats,
        sizes: Floats,
        drawn: Sequence[Sequence[int]],
        parts: Sequence[JointLaw | None],
    ) -> None:
        self.fixed, self.sizes, self.drawn, self.parts = fixed, sizes, drawn, parts
        self.holds_observations = any(part is None or part.holds_observations for part in parts)
        self._edges = np.append(0, np.cumsum(sizes)) / np.sum(sizes)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        picked = self._pick(rng.random(size))
        points = self.fixed.take(picked, axis=0)
        for part, columns, rows in zip(self.parts, self.drawn, self._rows(picked), strict=True):
            if part is not None and rows.size:
                points[rows[:, None], columns] = part.draw(rows.size, rng)
        return points

    def transform(self, u: Floats, inverses: Sequence[Callable[[Floats], Floats]]) -> Floats:
        """Let the first uniform pick the class, and rescale it for that class's inverse."""
        picked = self._pick(u[:, 0])
        within = (u[:, 0] - self._edges[picked]) / np.diff(self._edges)[picked]
        rescaled = np.column_stack([within.clip(0, 1), u[:, 1]])
        points = self.fixed.take(picked, axis=0)
        for invert, columns, rows in zip(inverses, self.drawn, self._rows(picked), strict=True):
            points[rows[:, None], columns] = invert(rescaled[rows])
        return points

    def _pick(self, u: Floats) -> np.ndarray:
        return np.searchsorted(self._edges[1:-1], u, "right").astype(np.int16)  # which sorts fast

    def _rows(self, picked: np.ndarray) -> list[np.ndarray]:
        ends = np.bincount(picked, minlength=len(self.parts)).cumsum()
        return np.split(np.argsort(picked, kind="stable"), ends[:-1])


class OneColumn(JointLaw):
    """A law of one variable, for rows that have only one number beside their class."""

    def __init__(self, law: Law) -> None:
        self.law, self.holds_observations = law, law.holds_observations

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        return self.law.draw(size, rng)[:, None]
