"""What each arrival brings: its class, and a level from 0 to 1 for each of its values."""

import zlib
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy import special

from variatelab.base.blocks import block_sizes
from variatelab.base.validation import Floats
from variatelab.laws.law import SMALLEST_UNIFORM
from variatelab.laws.time.process import Levels, Process

Marking = Callable[[int, Floats], tuple[np.ndarray, Floats]]


class Entities(Process):
    """The class follows the time, and the levels are tied together by a normal copula.

    `mix` has a column for each class, and a row for each of the `periods` of a day, on each
    weekday or on all alike. Each class has its `correlations` of the values' normal scores. A
    value that depends on those of earlier arrivals has one of the `orders`.
    """

    def __init__(
        self,
        mix: Floats,
        periods: int,
        correlations: Sequence[Floats],
        orders: Sequence[Levels | None],
    ) -> None:
        self.mix, self.periods, self.correlations, self.orders = mix, periods, correlations, orders
        self.holds_order = any(order and order.holds_order for order in orders)
        self.holds_observations = self.holds_order
        so_far = mix.cumsum(axis=1)
        self._borders = (so_far / so_far[:, -1:])[:, :-1]
        self.factors = [np.linalg.cholesky(each) for each in correlations]

    def marking(self, names: Sequence[str], root: int) -> Marking:
        """Start a run. Each call takes a day and the next arrivals' times from its beginning.

        A value's stream follows from `root` and its name, so no other value can disturb it.
        """
        for_classes = np.random.default_rng([root, 0])
        taps = [
            _tap(order, np.random.default_rng([root, 1, zlib.crc32(name.encode(errors="replace"))]))
            for name, order in zip(names, self.orders, strict=True)
        ]

        def mark(day: int, times: Floats) -> tuple[np.ndarray, Floats]:
            rows = (day * self.periods + np.floor(times * self.periods).astype(int)) % len(self.mix)
            classes = np.sum(for_classes.random((times.size, 1)) >= self._borders[rows], axis=1)
            scores = np.array([tap(times.size) for tap in taps]).reshape(len(taps), times.size)
            for code, factor in enumerate(self.factors):
                if np.tril(factor, -1).any():
                    scores[:, classes == code] = factor @ scores[:, classes == code]
            return classes, special.ndtr(scores).clip(SMALLEST_UNIFORM, 1 - SMALLEST_UNIFORM)

        return mark


def _tap(order: Levels | None, rng: np.random.Generator) -> Callable[[int], Floats]:
    """Return a source of normal scores that do not depend on how many are taken at once."""
    if order is None:
        return rng.standard_normal
    blocks: Iterator[Floats] = order.run(block_sizes(), rng)
    held = np.zeros(0)

    def take(size: int) -> Floats:
        nonlocal held
        while held.size < size:
            held = np.append(held, next(blocks))
        levels, held = held[:size], held[size:]
        return np.asarray(special.ndtri(levels.clip(SMALLEST_UNIFORM, 1 - SMALLEST_UNIFORM)))

    return take
