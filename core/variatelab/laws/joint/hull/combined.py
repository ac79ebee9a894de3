"""Laws made of hulls: several groups, the other order of columns, and both in turn."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.joint.hull.law import Inversion, Steps


class Several(Inversion):
    """Pick a hull by its share of the observations. u1 picks it, and is then rescaled."""

    def __init__(self, parts: Sequence[Inversion], sizes: Floats) -> None:
        self.parts, self.sizes = parts, sizes
        self._edges = np.append(0, np.cumsum(sizes)) / np.sum(sizes)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        counts = rng.multinomial(size, np.diff(self._edges))
        drawn = [part.draw(n, rng) for part, n in zip(self.parts, counts, strict=True) if n]
        return np.concatenate(drawn).take(rng.permutation(size), axis=0)

    def transform(self, u: Floats) -> Floats:
        groups, u1 = self._pick(u[:, 0])
        rescaled, points = np.column_stack([u1, u[:, 1]]), np.empty_like(u)
        for group, part in enumerate(self.parts):
            points[groups == group] = part.transform(rescaled[groups == group])
        return points

    def explain(self, u1: float, u2: float) -> Steps:
        groups, rescaled = self._pick(np.array([u1]))
        return self.parts[int(groups[0])].explain(float(rescaled[0]), u2)

    def outlines(self) -> list[Floats]:
        return [outline for part in self.parts for outline in part.outlines()]

    def _pick(self, u1: Floats) -> tuple[np.ndarray, Floats]:
        groups = np.searchsorted(self._edges[1:-1], u1, "right")
        return groups, (u1 - self._edges[groups]) / np.diff(self._edges)[groups]


class Swapped(Inversion):
    """Draw the second column first. `law` was built on the swapped columns."""

    def __init__(self, law: Inversion) -> None:
        self.law = law

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        return self.law.draw(size, rng)[:, ::-1]

    def transform(self, u: Floats) -> Floats:
        return self.law.transform(u)[:, ::-1]

    def explain(self, u1: float, u2: float) -> Steps:
        return replace(self.law.explain(u1, u2), swapped=True)

    def outlines(self) -> list[Floats]:
        return [outline[::-1, ::-1] for outline in self.law.outlines()]


class Alternating(Inversion):
    """Take points 1, 3, … from `odd`, and points 2, 4, … from `even`."""

    def __init__(self, odd: Inversion, even: Inversion) -> None:
        self.odd, self.even = odd, even

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        half = (size + 1) // 2
        pairs = np.hstack([self.odd.draw(half, rng), self.even.draw(half, rng)])
        return pairs.reshape(-1, 2)[:size]

    def transform(self, u: Floats) -> Floats:
        points = np.empty_like(u)
        points[::2], points[1::2] = self.odd.transform(u[::2]), self.even.transform(u[1::2])
        return points

    def explain(self, u1: float, u2: float) -> Steps:
        return self.odd.explain(u1, u2)

    def outlines(self) -> list[Floats]:
        return self.odd.outlines()
