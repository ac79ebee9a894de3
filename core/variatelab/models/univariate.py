"""The object that users hold: a law behind a checked, SciPy-like interface."""

import hashlib
import itertools
import math
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from variatelab.blocks import BLOCK, block_sizes, gather, head
from variatelab.checks import Floats, Seed, as_probabilities, as_size
from variatelab.distribution import Law
from variatelab.resolution import thin
from variatelab.wording import number

if TYPE_CHECKING:
    from variatelab.rejection.envelope import Envelope


@dataclass(frozen=True)
class Origin:
    """What a test of fit must know: which data made a model, and how many parameters."""

    fingerprint: str
    estimated: int | None  # None for a model that is no standard family


def fingerprint(ordered: Floats) -> str:
    """Return enough about sorted data to recognise them again, in a form that hides them."""
    figures = np.concatenate([[ordered.size, ordered.sum()], thin(ordered, 4096)]) + 0.0
    return hashlib.sha256(figures.astype("<f8").tobytes()).hexdigest()[:16]


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A distribution to draw variates from. `fit` makes one, and `load` opens a saved one.

    The sampler, the density, the CDF, the quantiles and the moments all describe one law,
    bounds and rounding included.

    Attributes
    ----------
    method
        The name of the method that made it.
    name
        The name of the column that it was made from, or None.
    description
        What it is, in a sentence.
    parameters
        A standard family's parameters by name; empty for the other methods.
    integer
        Whether its variates are whole numbers.
    notes
        Sentences about what was decided for you, or is worth knowing.

    Examples
    --------
    >>> from variatelab import fit
    >>> model = fit([1, 2, 4, 7, 11, 20], "elk")
    >>> model
    <Model elk: mean 6.9, sd 5.176, from 1 to 20>
    >>> model.ppf([0.1, 0.5]).tolist()
    [1.5, 5.5]
    """

    _law: Law
    method: str = field(kw_only=True)
    name: str | None = field(default=None, kw_only=True)
    description: str = field(kw_only=True)
    parameters: dict[str, float] = field(default_factory=dict, kw_only=True)
    integer: bool = field(default=False, kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    _bandwidth: float | None = field(default=None, kw_only=True)
    _origin: Origin | None = field(default=None, kw_only=True)

    def sample(
        self, size: int, *, rng: Seed = None, inversion: bool = False, antithetic: bool = False
    ) -> NDArray[Any]:
        """Draw `size` variates. For one seed, a smaller sample is the head of a larger one.

        With `inversion` they are `ppf(u)` for the generator's uniforms u, so that two models
        with one seed share their random numbers. With `antithetic` they are `ppf(1 - u)`.
        """
        variates = np.empty(as_size(size), dtype=np.int64 if self.integer else np.float64)
        blocks = self.blocks(size, rng=rng, inversion=inversion, antithetic=antithetic)
        return gather(blocks, variates)

    def blocks(
        self, size: int, *, rng: Seed = None, inversion: bool = False, antithetic: bool = False
    ) -> Iterator[NDArray[Any]]:
        """Yield the values of `sample` a block at a time, in constant memory."""
        blocks = self._endless_blocks(np.random.default_rng(rng), inversion, antithetic)
        return head(blocks, as_size(size))

    def stream(
        self, rng: Seed = None, *, inversion: bool = False, antithetic: bool = False
    ) -> Iterator[float]:
        """Return an endless iterator of Python numbers: the values of `sample`, one by one."""
        blocks = self._endless_blocks(np.random.default_rng(rng), inversion, antithetic)
        return itertools.chain.from_iterable(block.tolist() for block in blocks)

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Floats: ...
    def cdf(self, x: ArrayLike) -> Floats | float:
        """Return the probability of a variate at or below `x`."""
        return elementwise(self._law.cdf, x)

    @overload
    def ppf(self, u: float) -> float: ...
    @overload
    def ppf(self, u: ArrayLike) -> Floats: ...
    def ppf(self, u: ArrayLike) -> Floats | float:
        """Return the quantiles at `u`. It is monotone, so it serves common random numbers."""
        return elementwise(self._law.ppf, as_probabilities(u))

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: ArrayLike) -> Floats: ...
    def pdf(self, x: ArrayLike) -> Floats | float:
        """Return the density of the continuous part at `x`."""
        return elementwise(self._law.pdf, x)

    @overload
    def pmf(self, x: float) -> float: ...
    @overload
    def pmf(self, x: ArrayLike) -> Floats: ...
    def pmf(self, x: ArrayLike) -> Floats | float:
        """Return the probability of exactly `x`."""
        return elementwise(self._law.pmf, x)

    def point_masses(self) -> tuple[Floats, Floats]:
        """Return the values that have a probability of their own, and those probabilities.

        A whole-number model may leave out values that are rarer than 1 in 16,384.
        """
        values, masses = self._law.point_masses()
        return values.copy(), masses.copy()

    def mean(self) -> float:
        """Return the mean of the law that is sampled."""
        return float(self._moments[0])

    def var(self) -> float:
        """Return the variance of the law that is sampled."""
        return float(self._moments[1])

    def std(self) -> float:
        """Return the standard deviation of the law that is sampled."""
        return math.sqrt(self.var())

    def support(self) -> tuple[float, float]:
        """Return the lowest and highest possible variates, which may be infinite."""
        low, high = self._law.support()
        return float(low), float(high)

    @property
    def bandwidth(self) -> float:
        """The bandwidth b of a kernel model, before any variance correction."""
        if self._bandwidth is None:
            raise AttributeError(f"Only kernel models have a bandwidth; this is {self.method!r}.")
        return self._bandwidth

    @property
    def envelope(self) -> "Envelope":
        """The hat and the squeeze of a model that draws by rejection."""
        found: Envelope | None = getattr(self._law, "envelope", None)
        if found is None:
            raise AttributeError(f"Only rejection has an envelope; this is {self.method!r}.")
        return found

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a JSON file that `load` opens. A failure leaves any old file as it was."""
        from variatelab.storage.model_file import save  # which imports this module

        save(self, path)

    @property
    def contains_observations(self) -> bool:
        """Whether the model, and so its file, holds the observations that it was made from."""
        from variatelab.storage.laws import holds_observations

        return holds_observations(self._law)

    def __repr__(self) -> str:
        mean, low, high = (number(x, scale=self.std()) for x in (self.mean(), *self.support()))
        return f"<Model {self.method}: mean {mean}, sd {number(self.std())}, from {low} to {high}>"

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return self._law.moments()

    def _endless_blocks(
        self, rng: np.random.Generator, inversion: bool, antithetic: bool
    ) -> Iterator[NDArray[Any]]:
        for size in block_sizes(self._law.block):
            if inversion or antithetic:
                u = np.maximum(rng.random(size), 2.0**-53)  # 0 could give an infinite variate
                block = self._law.ppf(1 - u if antithetic else u)
            else:
                block = self._law.draw(size, rng)
            # A very heavy tail must still fit a 64-bit integer.
            typed = block.clip(-(2.0**62), 2.0**62).astype(np.int64) if self.integer else block
            yield from (typed[start : start + BLOCK] for start in range(0, size, BLOCK))


def elementwise(function: Callable[[Floats], Floats], x: ArrayLike) -> Floats | float:
    """Apply a law's method as SciPy would: any shape, a scalar for a scalar, NaN for NaN."""
    points = np.asarray(x, dtype=float)
    flat, result = points.ravel(), np.full(points.size, np.nan)
    for start in range(0, flat.size, BLOCK):
        block, target = flat[start : start + BLOCK], result[start : start + BLOCK]
        known = ~np.isnan(block)
        if known.all():
            target[:] = function(block)
        elif known.any():
            target[known] = function(block[known])
    return result.reshape(points.shape) if points.ndim else float(result[0])
