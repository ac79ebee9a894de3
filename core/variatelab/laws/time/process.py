"""What every law that runs over time has in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from variatelab.base.validation import Floats


class Process:
    """As a `Law` does, it keeps its arguments and never changes. A run's state is a generator's."""

    holds_observations = False
    holds_order = False  # whether it reuses stretches of the observed order


class Levels(Process, ABC):
    """Uniform numbers that depend on each other. Any law's quantiles turn them into a series."""

    @abstractmethod
    def run(self, sizes: Iterator[int], rng: np.random.Generator) -> Iterator[Floats]:
        """Yield one unbroken run, in blocks of these sizes. It starts in its steady state."""


def walk(
    places: int, length: float, sizes: Iterator[int], rng: np.random.Generator
) -> Iterator[np.ndarray]:
    """Go round the places one by one, and jump to a random one every `length` steps on average.

    This is the stationary bootstrap of Politis and Romano (1994).
    """
    following = int(rng.integers(places))
    for size in sizes:
        jumps = np.flatnonzero(rng.random(size) < 1 / length)
        shifts = np.append(following, rng.integers(places, size=jumps.size) - jumps)
        visited = (np.arange(size) + shifts.repeat(np.diff(jumps, prepend=0, append=size))) % places
        following = int(visited[-1]) + 1
        yield visited
