"""The object that users hold: a law behind a checked, SciPy-like interface."""

import hashlib
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from variatelab.base.blocks import BLOCK, block_sizes, gather, head
from variatelab.base.resolution import is_whole, thin
from variatelab.base.validation import (
    LARGEST,
    Floats,
    Seed,
    as_floats,
    as_generator,
    as_probabilities,
    as_size,
)
from variatelab.base.wording import number
from variatelab.laws.law import SMALLEST_UNIFORM, Law
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.plausible.univariate import REFITTED, refitted, reweighted
from variatelab.laws.univariate.families.family import FamilyLaw
from variatelab.laws.univariate.families.table import FAMILIES
from variatelab.laws.univariate.masses import WithMasses
from variatelab.laws.univariate.rounded import LARGEST_WHOLE
from variatelab.laws.univariate.tabulated import Tabulated
from variatelab.models.base import ModelBase
from variatelab.models.pictures import plots
from variatelab.models.pictures.svg import Plot

_TRIAL_LEVELS = np.array([1e-7, 0.01, 0.25, 0.5, 0.75, 0.99, 1 - 1e-7])  # as far as exports look


@dataclass(frozen=True)
class Origin:
    """What a test of fit must know: which data made a model, and how many parameters."""

    fingerprint: str
    estimated: int | None  # None for a model that is no standard family


def fingerprint(ordered: Floats) -> str:
    """Return enough about sorted data to recognise them again, in a form that hides them."""
    figures = np.concatenate([[ordered.size, ordered.sum()], thin(ordered, 4096)]) + 0.0
    return hashlib.sha256(figures.astype("<f8").tobytes()).hexdigest()[:16]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Model(ModelBase):
    """A distribution to draw variates from. `fit` makes one, and `load` opens a saved one.

    The sampler, the density, the CDF, the quantiles and the moments all describe one law,
    bounds and rounding included.

    Attributes
    ----------
    method, label
        The name of the method that made it, and the same in plain words.
    name
        The name of the column that it was made from, or None.
    description
        What it is, in a sentence.
    parameters
        A standard family's parameters by name; empty for the other methods.
    integer
        Whether its variates are whole numbers.
    notes
        Sentences about what was decided for you, or is worth knowing. Each has a `kind`.

    Examples
    --------
    >>> from variatelab import fit
    >>> model = fit([1, 2, 4, 7, 11, 20], "elk")
    >>> model
    <Model elk: mean 6.9, sd 5.176, from 1 to 20>
    >>> model.ppf([0.1, 0.5]).tolist()
    [1.5, 5.5]
    """

    kind = "univariate"

    _law: Law
    name: str | None = None
    parameters: dict[str, float] = field(default_factory=dict)
    integer: bool = False
    _origin: Origin | None = None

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
        blocks = self._endless_blocks(as_generator(rng), inversion, antithetic)
        return head(blocks, as_size(size))

    def stream(
        self, rng: Seed = None, *, inversion: bool = False, antithetic: bool = False
    ) -> Iterator[float]:
        """Return an endless iterator of Python numbers: the values of `sample`, one by one."""
        blocks = self._endless_blocks(as_generator(rng), inversion, antithetic)
        return itertools.chain.from_iterable(block.tolist() for block in blocks)

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Floats: ...
    def cdf(self, x: ArrayLike) -> Floats | float:
        """Return the probability of a variate at or below `x`."""
        return elementwise(self._law.cdf, x)

    @overload
    def sf(self, x: float) -> float: ...
    @overload
    def sf(self, x: ArrayLike) -> Floats: ...
    def sf(self, x: ArrayLike) -> Floats | float:
        """Return the probability of a variate above `x`. Unlike 1 - cdf, it keeps a far tail."""
        return elementwise(self._law.sf, x)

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

    def __repr__(self) -> str:
        mean, low, high = (number(x, scale=self.std()) for x in (self.mean(), *self.support()))
        return f"<Model {self.method}: mean {mean}, sd {number(self.std())}, from {low} to {high}>"

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return self._law.moments()

    def _endless_blocks(
        self, rng: np.random.Generator, inversion: bool = False, antithetic: bool = False
    ) -> Iterator[NDArray[Any]]:
        for size in block_sizes(self._law.block):
            if inversion or antithetic:
                u = np.maximum(rng.random(size), SMALLEST_UNIFORM)
                block = self._law.ppf(1 - u if antithetic else u)
            else:
                block = self._law.draw(size, rng)
            block = typed(block, self.integer)
            yield from (block[start : start + BLOCK] for start in range(0, size, BLOCK))

    def _variants(self, evidence: Evidence, count: int, rng: np.random.Generator) -> list[Self]:
        family = FAMILIES[self.method] if self.method in REFITTED else None
        is_plain = isinstance(self._law, FamilyLaw) and not evidence.watched
        if not (family and is_plain and tuple(self.parameters) == family.parameters):
            laws = reweighted(self._law, evidence, count, rng, is_smooth=self._is_blend())
            return [self._with_law(law) for law in laws]
        own = tuple(self.parameters.values())
        return [
            self._with_law(family.law(each), dict(zip(family.parameters, each, strict=True)))
            for each in refitted(family, own, evidence.size, count, rng)
        ]

    def _is_blend(self) -> bool:
        """Tell the recommended average of shapes from resampled values and a table's classes."""
        law = self._law.law if isinstance(self._law, WithMasses) else self._law
        has_classes = any(note.kind == "classes" for note in self.notes)
        return self.method == "auto" and isinstance(law, Tabulated) and not has_classes

    def _with_law(self, law: Law, parameters: dict[str, float] | None = None) -> Self:
        return self._variant(_law=law, parameters=parameters or {}, _origin=None)

    def _plots(self) -> list[Plot]:
        return [plots.of_law(self._law, self.name or "Value")]

    def _fault(self) -> str | None:
        drawn, quantiles = self._law.draw(64, np.random.default_rng(0)), self.ppf(_TRIAL_LEVELS)
        values = np.append(drawn, quantiles)
        if self.integer and not is_whole(values):
            return '"integer" is true, but its law is not'
        largest = LARGEST_WHOLE if self.integer else LARGEST
        if not (np.abs(values) <= largest).all():
            return f"its law gives values that are undefined, or above {largest:.2g} in size"
        spread = self.var() > 1 / LARGEST**2 or self.pmf(self.ppf(0.5)) > 0
        if not (spread and (self.cdf(quantiles) >= _TRIAL_LEVELS - 1e-6).all()):
            return "its law is too narrow, or too extreme, to compute with"
        return None


def typed(variates: Floats, integer: bool) -> NDArray[Any]:
    """Give whole numbers their type. A very heavy tail must still fit a 64-bit integer."""
    return variates.clip(-(2.0**62), 2.0**62).astype(np.int64) if integer else variates


def elementwise(function: Callable[[Floats], Floats], x: ArrayLike) -> Floats | float:
    """Apply a law's method as SciPy would: any shape, a scalar for a scalar, NaN for NaN."""
    points = as_floats("x", x)
    flat, result = points.ravel(), np.full(points.size, np.nan)
    for start in range(0, flat.size, BLOCK):
        block, target = flat[start : start + BLOCK], result[start : start + BLOCK]
        known = ~np.isnan(block)
        if known.all():
            target[:] = function(block)
        elif known.any():
            target[known] = function(block[known])
    return result.reshape(points.shape) if points.ndim else float(result[0])
