"""The object that users hold for several variables."""

import itertools
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.base.blocks import BLOCK, block_sizes, gather
from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats, Seed, as_generator, as_probabilities, as_size
from variatelab.base.wording import count
from variatelab.laws.joint.hull.law import Inversion
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.joint.limits import in_bounds, round_whole
from variatelab.laws.univariate.rounded import LARGEST_WHOLE
from variatelab.models.base import ModelBase

_TRIAL = 1000  # points, which show a fault that affects one observation among hundreds


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class JointModel(ModelBase):
    """A distribution of rows to draw from. `fit_joint` makes one.

    Points come as a DataFrame if the data did, and otherwise as an array with a row a point.

    Attributes
    ----------
    method, label, description, notes
        The method's name and its label, what it is in a sentence, and what was decided for you.
    columns
        The names of the columns, or None if the data had none.
    integer
        For each column, whether its variates are whole numbers.

    Examples
    --------
    >>> from variatelab import example, fit_joint
    >>> joint = fit_joint(example("geyser").frame, "hull")
    >>> joint
    <JointModel hull: 'waiting', 'duration'>
    >>> joint.sample(1000, rng=42).shape
    (1000, 2)
    """

    kind = "joint"

    _law: JointLaw
    columns: tuple[Hashable, ...] | None
    integer: tuple[bool, ...]
    _lower: Floats
    _upper: Floats

    def sample(self, size: int, *, rng: Seed = None) -> Any:
        """Draw `size` points. For one seed, a smaller sample is the head of a larger one."""
        points = np.empty((as_size(size), len(self.integer)))
        return self._labelled(gather(self.blocks(size, rng=rng), points))

    def stream(self, rng: Seed = None) -> Iterator[tuple[float, ...]]:
        """Return an endless iterator of tuples: the points of `sample`, one by one."""
        kinds = [np.int64 if whole else np.float64 for whole in self.integer]
        return itertools.chain.from_iterable(
            zip(*(c.astype(k).tolist() for c, k in zip(block.T, kinds, strict=True)), strict=True)
            for block in self._endless_blocks(as_generator(rng))
        )

    def transform(self, u: ArrayLike) -> Any:
        """For the hull: turn uniforms of shape (m, 2) into points, by exact inversion.

        It has the law of `sample`, and serves common random numbers, but is slower.
        """
        law, uniforms = self._inversion("transform"), as_probabilities(u)
        if uniforms.ndim != 2 or uniforms.shape[1] != 2:
            raise ArgumentError(f"The uniforms must have shape (m, 2), not {uniforms.shape}.")
        if np.isnan(uniforms).any():
            raise ArgumentError("The uniforms must lie from 0 to 1, but one is NaN.")
        return self._labelled(self._rounded(law.transform(uniforms)))

    @property
    def hulls(self) -> list[Floats]:
        """For the hull: the corners of each group's polygon, counter-clockwise."""
        return [corners.copy() for corners in self._inversion("hulls").outlines()]

    def __repr__(self) -> str:
        names = ", ".join(map(repr, self.columns or ())) or count(len(self.integer), "column")
        return f"<JointModel {self.method}: {names}>"

    def _inversion(self, wanted: str) -> Inversion:
        if not isinstance(self._law, Inversion):
            raise AttributeError(f"Only the method 'hull' has {wanted}; this is {self.method!r}.")
        return self._law

    def _endless_blocks(self, rng: np.random.Generator) -> Iterator[Floats]:
        for size in block_sizes(2 * BLOCK):
            yield self._rounded(self._law.draw(size, rng))

    def _fault(self) -> str | None:
        points = self._law.draw(_TRIAL, np.random.default_rng(0))
        names = self.integer if self.columns is None else self.columns
        if {*map(len, (names, self.integer, self._lower, self._upper))} != {points.shape[1]}:
            return "its lists of columns differ in length"
        if not in_bounds(self._rounded(points), self._lower, self._upper).all():
            return "its law gives points outside its bounds"
        if np.abs(points).max(axis=0)[list(self.integer)].max(initial=0) > LARGEST_WHOLE:
            return f"it gives whole numbers above {LARGEST_WHOLE:.2g}"
        return None

    def _rounded(self, points: Floats) -> Floats:
        return round_whole(points, np.array(self.integer), self._lower, self._upper)

    def _labelled(self, points: Floats) -> Floats | pd.DataFrame:
        if self.columns is None:
            return points
        frame = pd.DataFrame(points, copy=False)
        frame = frame.astype(dict.fromkeys(np.flatnonzero(self.integer).tolist(), "int64"))
        return frame.set_axis(pd.Index(self.columns), axis="columns")
