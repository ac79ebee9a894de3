"""How long a run must be: until a thinned copy of it looks independent."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.randomness.von_neumann import von_neumann

CLEAR_Z = 3.3  # independent values give a larger z-score once in 2,000


class Trial(NamedTuple):
    lag: int
    size: int
    z: float
    passed: bool


def lags() -> Iterator[int]:
    """Yield the lags to try.

    Examples
    --------
    >>> list(itertools.islice(lags(), 8))
    [1, 2, 3, 4, 6, 8, 12, 16]
    """
    yield 1
    for power in itertools.count():
        yield from (2 << power, 3 << power)


def critical_z(level: float) -> float:
    return float(-special.ndtri(level))


class LagSearch:
    """Tests `tested` values a lag apart, at ever longer lags. It keeps three times that many.

    After a test at three times the spacing of those that it keeps, it drops every other one.
    Every test includes the first value. `spoilt` counts the latest tests that fail by it alone.
    """

    def __init__(self, tested: int, level: float) -> None:
        self._tested, self._critical, self._lags = tested, critical_z(level), lags()
        self._lag, self._spacing, self._kept = next(self._lags), 1, np.empty(0)
        self.seen = self.spoilt = 0
        self.trials: list[Trial] = []

    @property
    def met(self) -> bool:
        return bool(self.trials) and self.trials[-1].passed

    @property
    def wanted(self) -> int:
        """The length at which the next test is made, or the last one passed."""
        return self._tested * self._lag

    @property
    def thinned(self) -> Floats:
        """Evenly spaced values from all of the run so far."""
        return self._kept

    def take(self, block: Floats) -> None:
        """Take the next values, and ignore any beyond a test that passes."""
        while block.size and not self.met:
            now, block = np.split(block, [self.wanted - self.seen])
            self._kept = np.append(self._kept, now[-self.seen % self._spacing :: self._spacing])
            self.seen += now.size
            if self.seen == self.wanted:
                self._test()

    def contradicted_by(self, values: Floats) -> bool:
        """Whether the start passed, and yet values spread over the whole series are correlated."""
        spacing = values.size // self._tested
        if not self.met or spacing < 2 * self._lag:
            return False
        return von_neumann(values[::spacing]).statistic > CLEAR_Z

    def _test(self) -> None:
        thinned = self._kept[:: self._lag // self._spacing]
        z = von_neumann(thinned).statistic
        by_the_first = z > CLEAR_Z and von_neumann(thinned[1:]).statistic <= self._critical
        self.spoilt = self.spoilt + 1 if by_the_first else 0
        self.trials.append(Trial(self._lag, self.seen, z, z <= self._critical))
        if not self.met:
            self._lag = next(self._lags)
            if self._lag > 3 * self._spacing:
                self._kept, self._spacing = self._kept[::2], 2 * self._spacing
