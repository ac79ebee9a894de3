"""The two ways to make dependent uniforms: a filter on normal noise, and stretches of ranks."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import scipy
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.time.process import Levels, walk


class Arma(Levels):
    """Normal scores with z[t] = Σ ar[i]·z[t−1−i] + e[t] + Σ ma[j]·e[t−1−j], scaled to variance 1.

    With `ar` alone, this is the ARTA process of Cario and Nelson (1996).

    Examples
    --------
    >>> Arma((0.5,), ()).correlations(3).tolist()
    [0.5, 0.25, 0.125]
    """

    def __init__(self, ar: tuple[float, ...], ma: tuple[float, ...]) -> None:
        self.ar, self.ma = ar, ma
        size = max(len(ar), len(ma), 1) + 1
        self._above, self._below = np.zeros(size), np.zeros(size)
        self._above[: len(ma) + 1], self._below[: len(ar) + 1] = (1, *ma), (1, *np.negative(ar))

    @property
    def is_independent(self) -> bool:
        return not (self.ar or self.ma)

    @property
    def persistence(self) -> float:
        """The share of a shock that outlasts each step in the long run. Below 1, it is stable."""
        return float(np.abs(np.roots(self._below)).max(initial=0))

    def run(self, sizes: Iterator[int], rng: np.random.Generator) -> Iterator[Floats]:
        return map(special.ndtr, self.scores(sizes, rng))

    def scores(self, sizes: Iterator[int], rng: np.random.Generator) -> Iterator[Floats]:
        """Yield the standard normal scores themselves."""
        variances, axes = np.linalg.eigh(self._state_covariance)
        state = axes @ (np.sqrt(variances.clip(0)) * rng.standard_normal(variances.size))
        spread = np.sqrt(1 + self._state_covariance[0, 0])
        for size in sizes:
            block = rng.standard_normal(size)
            if not self.is_independent:
                block, state = scipy.signal.lfilter(self._above, self._below, block, zi=state)
            yield block / spread

    def correlations(self, lags: int) -> Floats:
        """Return the scores' autocorrelations from lag 1."""
        step, shock = self._state_space
        ahead, found = step @ self._state_covariance[:, 0] + shock, []
        for _ in range(lags):
            found.append(ahead[0])
            ahead = step @ ahead
        return np.asarray(np.array(found) / (1 + self._state_covariance[0, 0])).round(15)

    @property
    def _state_space(self) -> tuple[Floats, Floats]:
        """The filter's memory s goes to step·s + shock·e, and each score is s[0] + e."""
        step = np.eye(self._below.size - 1, k=1)
        step[:, 0] = -self._below[1:]
        return step, self._above[1:] - self._below[1:]

    @cached_property
    def _state_covariance(self) -> Floats:
        step, shock = self._state_space
        settled = np.linalg.solve(
            np.eye(step.size) - np.kron(step, step), np.outer(shock, shock).ravel()
        )
        return np.asarray(settled, dtype=float).reshape(step.shape)


class Blocks(Levels):
    """Walk along the observed `ranks`, in stretches of this mean `length`.

    A rank counts the smaller observations. Each visit draws a fresh level within the rank's share,
    or that of its tie, so no value is replayed.
    """

    holds_observations = holds_order = True

    def __init__(self, ranks: Floats, length: float) -> None:
        self.ranks, self.length = ranks, length
        whole = ranks.astype(int)
        self._starts, self._widths = ranks / ranks.size, np.bincount(whole)[whole] / ranks.size

    def run(self, sizes: Iterator[int], rng: np.random.Generator) -> Iterator[Floats]:
        for places in walk(self.ranks.size, self.length, sizes, rng):
            yield self._starts.take(places) + rng.random(places.size) * self._widths.take(places)
