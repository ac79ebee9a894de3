"""The law of a density in one variable."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from variatelab.base.blocks import BLOCK
from variatelab.base.validation import Floats
from variatelab.laws.density.construction import Builder
from variatelab.laws.density.density import Function, Given
from variatelab.laws.density.envelope import Envelope
from variatelab.laws.density.integral import Integral
from variatelab.laws.density.survey import Survey, survey
from variatelab.laws.density.transforms import TRANSFORMS
from variatelab.laws.law import SMALLEST_UNIFORM, Law
from variatelab.laws.univariate.inverse_table import InverseTable


@dataclass(frozen=True, eq=False)
class Hat:
    """All that decides an envelope."""

    c: float
    points: Floats
    derivative: Given | None
    step: float | None
    inflections: tuple[float, ...]

    def builder(self, found: Survey) -> Builder:
        derivative = None if self.derivative is None else Function(self.derivative)
        return Builder(found, TRANSFORMS[self.c], derivative, self.step, self.inflections)


class DensityLaw(Law):
    """Draws by rejection under a `hat`, or with none by numerical inversion.

    `formula` may also be a function. A caller that has the survey and the envelope already passes
    them as `ready`.
    """

    holds_observations = False
    block = 4 * BLOCK  # testing the few doubtful points costs much the same for any number

    def __init__(
        self,
        formula: Given,
        lower: float,
        upper: float,
        mode: float | None,
        hat: Hat | None,
        ready: tuple[Survey, Envelope | None] | None = None,
    ) -> None:
        self.formula, self.lower, self.upper, self.mode, self.hat = formula, lower, upper, mode, hat
        self.found, self.envelope = ready or (survey(Function(formula), lower, upper, mode), None)
        if hat and not ready:
            builder = hat.builder(self.found)
            first = next(builder.envelopes(hat.points, 1, 0, np.random.default_rng(0)))
            self.envelope = builder.verify(first)
        if not hat:  # now, since only this shows that the density is integrable
            _ = self.integral

    @cached_property
    def integral(self) -> Integral:
        return Integral(self.found)

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        if self.envelope is None:
            return self.ppf(np.maximum(rng.random(size), SMALLEST_UNIFORM))
        return self.envelope._draw(size, rng)

    def cdf(self, x: Floats) -> Floats:
        return self.integral.cdf(x)

    def sf(self, x: Floats) -> Floats:
        return self.integral.sf(x)

    def pdf(self, x: Floats) -> Floats:
        inside = np.isfinite(x) & (x >= self.found.lower) & (x <= self.found.upper)
        heights = np.zeros_like(x)
        with np.errstate(over="ignore"):
            heights[inside] = np.exp(self.found.relative(x[inside])) / self.integral.area
        return heights

    def ppf(self, u: Floats) -> Floats:
        return self._inverse(u)

    def moments(self) -> tuple[float, float]:
        return self.integral.moments()

    def support(self) -> tuple[float, float]:
        return self.found.lower, self.found.upper

    def landmarks(self) -> Floats:
        return self.integral.landmarks()

    @cached_property
    def _inverse(self) -> InverseTable:
        return InverseTable(self, tolerance=1e-10)
