"""The linear congruential generator, in exact integers."""

import itertools
import math
import numbers
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats, as_size
from variatelab.base.wording import listing
from variatelab.randomness.lattice import shortest_normal
from variatelab.randomness.primes import prime_factors

_BELOW_ONE = 1 - 2**-53


@dataclass(frozen=True, kw_only=True)
class LinearCongruential:
    """X(i + 1) = (a·X(i) + c) mod m, from X(0) = seed, which is not output.

    The seed, a and c may exceed m, and then act as their remainders do.

    Examples
    --------
    >>> textbook = LinearCongruential(seed=27, a=17, c=43, m=87653)
    >>> textbook.integers(3), textbook.period
    ([502, 8577, 58199], 6732)
    """

    seed: int
    a: int
    c: int
    m: int

    def __post_init__(self) -> None:
        for name in ("m", "seed", "a", "c"):
            value = getattr(self, name)
            if not isinstance(value, numbers.Integral):
                raise ArgumentError(f"{name} must be a whole number, not {value!r}.")
            object.__setattr__(self, name, int(value))  # numpy's integers would overflow
            if name == "m" and self.m < 2:
                raise ArgumentError(f"m must be at least 2, not {value}.")
            if int(value) < 0:
                raise ArgumentError(f"{name} must be at least 0, not {value}.")

    def integers(self, size: int) -> list[int]:
        """Return X(1) to X(size)."""
        steps = itertools.accumulate(range(as_size(size)), self._next, initial=self.seed)
        return list(steps)[1:]

    def uniforms(self, size: int) -> Floats:
        """Return X(i) / m, from 0 up to but not including 1."""
        return np.minimum([x / self.m for x in self.integers(size)], _BELOW_ONE)

    @cached_property
    def period(self) -> int:
        """The length of the cycle that the seed leads into, found without running through it."""
        on_cycle = self._jump(self.seed, self.m.bit_length())
        # Every period divides m·φ(m). Take out each prime for as long as the cycle still closes.
        factors = self._factors + self._totient_factors
        period = math.prod(prime**power for prime, power in factors.items())
        for prime in factors:
            while period % prime == 0 and self._jump(on_cycle, period // prime) == on_cycle:
                period //= prime
        return int(period)

    @property
    def lead_in(self) -> int:
        """How many values, the seed among them, come before the cycle and never return."""
        values = [self.seed, *self.integers(self.m.bit_length())]
        return next(i for i, x in enumerate(values) if self._jump(x, self.period) == x)

    def cycle(self) -> list[int]:
        """Return the values of one period, if there are at most a million."""
        if self.period > 10**6:
            raise ArgumentError(f"The cycle has {self.period:,} values, too many to list.")
        return [self.seed, *self.integers(self.lead_in + self.period - 1)][self.lead_in :]

    def conditions(self) -> dict[str, bool]:
        """Return the conditions of Hull and Dobell (1962). The period is m only if all hold."""
        primes = sorted(self._factors)
        named = listing([f"{prime:,}" for prime in primes])
        return {
            "c and m have no common factor": math.gcd(self.c, self.m) == 1,
            f"a − 1 is a multiple of each prime factor of m ({named})": all(
                (self.a - 1) % prime == 0 for prime in primes
            ),
            "a − 1 is a multiple of 4, or else m is not": self.m % 4 != 0 or (self.a - 1) % 4 == 0,
        }

    def planes(self) -> tuple[tuple[int, int, int], int]:
        """Return the normal of the widest-spaced planes that hold all successive triples.

        The second value is how many of them cross the unit cube (Marsaglia 1968).

        Examples
        --------
        >>> LinearCongruential(seed=1, a=65539, c=0, m=2**31).planes()
        ((9, -6, 1), 15)
        """
        normal = shortest_normal(self.a, self.m)
        offset = sum(h * x for h, x in zip(normal, self.integers(3), strict=True)) % self.m
        low, high = (sum(end(h, 0) for h in normal) * (self.m - 1) for end in (min, max))
        return normal, (high - offset) // self.m + (offset - low) // self.m + 1

    @cached_property
    def _factors(self) -> Counter[int]:
        return prime_factors(self.m)

    @property
    def _totient_factors(self) -> Counter[int]:
        below = sum((prime_factors(prime - 1) for prime in self._factors), Counter[int]())
        return below + self._factors - Counter(self._factors.keys())

    def _next(self, x: int, _: object = None) -> int:
        return (self.a * x + self.c) % self.m

    def _jump(self, x: int, steps: int) -> int:
        a, c = self.a, self.c
        while steps:
            if steps & 1:
                x = (a * x + c) % self.m
            a, c, steps = a * a % self.m, (a * c + c) % self.m, steps >> 1
        return x


def lcg(size: int, *, seed: int, a: int, c: int, m: int) -> Floats:
    """Return the first `size` uniform numbers of a linear congruential generator.

    Examples
    --------
    >>> lcg(3, seed=27, a=17, c=43, m=87653).round(3).tolist()
    [0.006, 0.098, 0.664]
    """
    return LinearCongruential(seed=seed, a=a, c=c, m=m).uniforms(size)
