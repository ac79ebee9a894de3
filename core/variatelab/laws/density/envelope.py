"""Transformed density rejection (Hörmann and Leydold 2000): sampling under a finished hat."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import DensityError
from variatelab.base.validation import Floats, Seed, as_generator, as_probabilities, as_size
from variatelab.laws.density.lines import Lines
from variatelab.laws.density.survey import Survey
from variatelab.laws.univariate.guide import Guide

_ROUNDING = 1e-6  # in the log of the density
_NEGLIGIBLE = -30.0  # in the same; where the hat is lower, a breach cannot bias a sample
_SPARES = 16  # candidates beyond those expected to fail, so that a second round is rare


@dataclass(frozen=True, eq=False, repr=False)
class Envelope:
    """A hat above a density and a squeeze below it, in the density's own units.

    Attributes
    ----------
    points
        The construction points.
    """

    points: Floats
    _hat: Lines
    _squeeze: Lines
    _found: Survey

    @property
    def c(self) -> float:
        return self._hat.transform.c

    @property
    def hat_area(self) -> float:
        return float(self._unscaled(np.log(self._hat.area)))

    @property
    def squeeze_area(self) -> float:
        return self.hat_area / self.ratio

    @property
    def ratio(self) -> float:
        """The hat's area over the squeeze's. A variate takes at most so many tries on average."""
        return self._hat.area / self._squeeze.area if self._squeeze.area else math.inf

    def hat(self, x: ArrayLike) -> Floats:
        return self._unscaled(self._hat.log(np.asarray(x, dtype=float)))

    def squeeze(self, x: ArrayLike) -> Floats:
        return self._unscaled(self._squeeze.log(np.asarray(x, dtype=float)))

    def hat_ppf(self, u: ArrayLike) -> Floats:
        levels = as_probabilities(u)
        return self._hat.quantiles(levels.ravel()).reshape(levels.shape)

    def paired(
        self, size: int, *, rng: Seed, auxiliary: Seed = None, antithetic: bool = False
    ) -> Floats:
        """Draw variates that stay in step with those of another density on the same `rng` seed.

        Each takes exactly two uniforms from `rng`, and any retry draws from `auxiliary`, which
        by default is spawned from it (Schmeiser and Kachitvichyanukul 1990).
        """
        main = as_generator(rng)
        spare = main.spawn(1)[0] if auxiliary is None else np.random.default_rng(auxiliary)
        u, v = main.random((as_size(size), 2)).T
        x = self._hat.quantiles(1 - u if antithetic else u)
        rejected = np.flatnonzero(~self._accepts(x, v))
        x[rejected] = self._draw(rejected.size, spare)
        return x

    def __repr__(self) -> str:
        return f"<Envelope: c = {self.c:g}, {self.points.size} points, ratio {self.ratio:.4f}>"

    def _draw(self, size: int, rng: np.random.Generator) -> Floats:
        """Try a few more than are wanted, and put those in the places of the rejected."""
        if not size:
            return np.empty(0)
        spares = int(size * min(1.2 * (self.ratio - 1), 3)) + _SPARES
        x, rejected = self._candidates(size + spares, rng)
        gaps = rejected[rejected < size]
        good = np.delete(x[size:], rejected[gaps.size :] - size)
        while good.size < gaps.size:
            more, bad = self._candidates(size + _SPARES, rng)
            good = np.append(good, np.delete(more, bad))
        x[gaps] = good[: gaps.size]
        return x[:size]

    def _candidates(self, size: int, rng: np.random.Generator) -> tuple[Floats, np.ndarray]:
        """Return points under the hat, and the places of those that are rejected."""
        guide, origin, first, second, at, sure = self._slots
        u = rng.random(size)
        slot = guide(u)
        u -= origin.take(slot, mode="clip")
        with np.errstate(all="ignore"):  # at the very ends
            x = self._hat.transform.offset(
                u, first.take(slot, mode="clip"), second.take(slot, mode="clip")
            )
        x += at.take(slot, mode="clip")
        doubtful = np.flatnonzero(slot >= sure.size)
        floor = sure[slot[doubtful] - sure.size]
        v = floor + (1 - floor) * rng.random(doubtful.size)
        return x, doubtful[~self._accepts(x[doubtful], v)]

    @cached_property
    def _slots(self) -> tuple[Guide, Floats, Floats, Floats, Floats, Floats]:
        """Split each piece of the hat in two: the share that lies under the squeeze, and the rest.

        A point from the first kind needs no second uniform and no test.
        """
        hat, pieces = self._hat, np.arange(self._hat.at.size)
        sure = np.zeros(pieces.size)
        inner = pieces[(hat.edges[:-1] >= self.points[0]) & (hat.edges[1:] <= self.points[-1])]
        if self.points.size > 1:
            ends = hat.edges[inner], hat.edges[inner + 1]
            below = self._squeeze.piece(ends[0] + (ends[1] - ends[0]) / 2)
            gaps = [self._squeeze.log_on(below, x) - hat.log_on(inner, x) for x in ends]
            sure[inner] = np.exp(np.minimum(*gaps)).clip(0, 1 - 1e-6)
        shares = np.append(sure, 1 - sure)
        stops = np.cumsum(shares * np.tile(hat.areas, 2))
        starts, total = np.append(0, stops[:-1]), stops[-1]
        origin = (starts - shares * np.tile(hat.before, 2)) / total
        stretch = total / np.maximum(shares, 1e-30)
        first, second = hat.transform.constants(np.tile(hat.y, 2), np.tile(hat.b, 2), stretch)
        return Guide(stops / total), origin, first, second, np.tile(hat.at, 2), sure

    def _accepts(self, x: Floats, v: Floats) -> np.ndarray:
        with np.errstate(divide="ignore", invalid="ignore"):
            hat, squeeze = self._hat.log(x), self._squeeze.log(x)
            height = np.where(np.isfinite(hat), np.log(v) + hat, np.inf)
        accepted = height <= squeeze
        tested = np.flatnonzero(~accepted & (height < np.inf))
        log = self._found.relative(x[tested])
        outside = np.maximum(log - hat[tested], squeeze[tested] - log.clip(-1e300)) > _ROUNDING
        if (outside := outside & (hat[tested] > _NEGLIGIBLE)).any():
            place = self._found.place(x[tested][outside][0])
            raise DensityError(
                f"The density leaves its envelope at x = {place}, "
                'so it is not T-concave after all. Use method="inversion", with that x as mode=.'
            )
        accepted[tested] = height[tested] <= log
        return np.asarray(accepted)

    def _unscaled(self, log: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(np.exp(log + self._found.top))
