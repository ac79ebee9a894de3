"""The object that users hold for values that depend on the earlier ones."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from variatelab.base.blocks import block_sizes, gather
from variatelab.base.memory import check_room
from variatelab.base.validation import Seed, as_generator, as_size
from variatelab.laws.law import SMALLEST_UNIFORM
from variatelab.laws.plausible import time
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.time.process import Levels
from variatelab.models.base import ModelBase
from variatelab.models.pictures import plots
from variatelab.models.pictures.svg import Plot
from variatelab.models.univariate import Model, typed


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SeriesModel(ModelBase):
    """A series to draw from. `fit_series` makes one, and `load` opens a saved one.

    Attributes
    ----------
    marginal
        The `Model` of one value.
    method, label, description, notes
        "arma" or "blocks", the same in plain words, what it keeps, and what was decided for you.

    Examples
    --------
    >>> from variatelab import example, fit_series
    >>> series = fit_series(example("geyser").values("duration"))
    >>> series.sample(1000, rng=42).shape
    (1000,)
    """

    kind = "series"

    _law: Levels
    marginal: Model

    def sample(self, size: int, *, rng: Seed = None) -> NDArray[Any]:
        """Draw `size` values in order. For one seed, a shorter series is the head of a longer."""
        check_room(as_size(size), "values", "blocks", f"-n {as_size(size)}")
        values = np.empty(as_size(size), dtype=np.int64 if self.integer else np.float64)
        return gather(self.blocks(size, rng=rng), values)

    def stream(self, rng: Seed = None) -> Iterator[float]:
        """Return an endless iterator of Python numbers: the values of `sample`, one by one."""
        blocks = self._endless_blocks(as_generator(rng))
        return itertools.chain.from_iterable(block.tolist() for block in blocks)

    @property
    def name(self) -> str | None:
        """The name of the column that it was made from, or None."""
        return self.marginal.name

    @property
    def integer(self) -> bool:
        """Whether its values are whole numbers."""
        return self.marginal.integer

    @property
    def contains_order(self) -> bool:
        """Whether the model, and so its file, holds the order of the observations."""
        return self._law.holds_order

    @property
    def contains_observations(self) -> bool:
        """Whether it holds the observations, or their ranks, from which they nearly follow."""
        return self._law.holds_observations or self.marginal.contains_observations

    def __repr__(self) -> str:
        return f"<SeriesModel {self.method} of {self.marginal!r}>"

    def _endless_blocks(self, rng: np.random.Generator) -> Iterator[NDArray[Any]]:
        for levels in self._law.run(block_sizes(), rng):
            inside = levels.clip(SMALLEST_UNIFORM, 1 - SMALLEST_UNIFORM)
            yield typed(self.marginal._law.ppf(inside), self.integer)

    def _variants(self, evidence: Evidence, count: int, rng: np.random.Generator) -> list[Self]:
        return [
            self._variant(_law=order, marginal=self.marginal._with_law(law))
            for order, law in time.series(self._law, self.marginal._law, evidence.size, count, rng)
        ]

    def _plots(self) -> list[Plot]:
        values = self.sample(plots.SHOWN, rng=0).astype(float)
        return [plots.of_series(values, self.name or "Value", "A generated run.", "model", values)]

    def _fault(self) -> str | None:
        return self.marginal._fault()
