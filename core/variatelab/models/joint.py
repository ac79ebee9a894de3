"""The object that users hold for several variables."""

import itertools
import os
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.blocks import BLOCK, block_sizes, gather, head
from variatelab.checks import Floats, Seed, as_probabilities, as_size
from variatelab.joint.hull.inversion import Inversion
from variatelab.joint.law import JointLaw
from variatelab.joint.limits import round_whole
from variatelab.wording import count

if TYPE_CHECKING:
    from variatelab.rejection.several.hat import JointHat


@dataclass(frozen=True, eq=False, repr=False)
class JointModel:
    """A distribution of rows to draw from. `fit_joint` makes one.

    Points come as a DataFrame if the data did, and otherwise as an array with a row a point.

    Attributes
    ----------
    method, description, notes
        The method's name, what it is in a sentence, and what was decided for you.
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

    _law: JointLaw
    method: str = field(kw_only=True)
    description: str = field(kw_only=True)
    notes: tuple[str, ...] = field(kw_only=True)
    columns: tuple[Hashable, ...] | None = field(kw_only=True)
    integer: tuple[bool, ...] = field(kw_only=True)
    _lower: Floats = field(kw_only=True)
    _upper: Floats = field(kw_only=True)
    _bandwidth: float | None = field(default=None, kw_only=True)

    def sample(self, size: int, *, rng: Seed = None) -> Any:
        """Draw `size` points. For one seed, a smaller sample is the head of a larger one."""
        points = np.empty((as_size(size), len(self.integer)))
        return self._labelled(gather(self.blocks(size, rng=rng), points))

    def blocks(self, size: int, *, rng: Seed = None) -> Iterator[Floats]:
        """Yield the points of `sample` as arrays, a block at a time, in constant memory."""
        return head(self._endless_blocks(np.random.default_rng(rng)), as_size(size))

    def stream(self, rng: Seed = None) -> Iterator[tuple[float, ...]]:
        """Return an endless iterator of tuples: the points of `sample`, one by one."""
        kinds = [np.int64 if whole else np.float64 for whole in self.integer]
        return itertools.chain.from_iterable(
            zip(*(c.astype(k).tolist() for c, k in zip(block.T, kinds, strict=True)), strict=True)
            for block in self._endless_blocks(np.random.default_rng(rng))
        )

    def transform(self, u: ArrayLike) -> Any:
        """For the hull: turn uniforms of shape (m, 2) into points, by exact inversion.

        It has the law of `sample`, and serves common random numbers, but is slower.
        """
        law, uniforms = self._inversion("transform"), as_probabilities(u)
        if uniforms.ndim != 2 or uniforms.shape[1] != 2:
            raise ValueError(f"The uniforms must have shape (m, 2), not {uniforms.shape}.")
        if np.isnan(uniforms).any():
            raise ValueError("The uniforms must lie from 0 to 1, but one is NaN.")
        return self._labelled(self._rounded(law.transform(uniforms)))

    @property
    def hulls(self) -> list[Floats]:
        """For the hull: the corners of each group's polygon, counter-clockwise."""
        return [corners.copy() for corners in self._inversion("hulls").outlines()]

    @property
    def bandwidth(self) -> float:
        """The bandwidth b of a kernel model, in standard deviations."""
        if self._bandwidth is None:
            raise AttributeError(f"Only kernel models have a bandwidth; this is {self.method!r}.")
        return self._bandwidth

    @property
    def envelope(self) -> "JointHat":
        """The hat of a model that draws from a density by rejection."""
        found: JointHat | None = getattr(self._law, "envelope", None)
        if found is None:
            raise AttributeError(
                f"Only a density's model has an envelope; this is {self.method!r}."
            )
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
        names = ", ".join(map(repr, self.columns or ())) or count(len(self.integer), "column")
        return f"<JointModel {self.method}: {names}>"

    def _inversion(self, wanted: str) -> Inversion:
        if not isinstance(self._law, Inversion):
            raise AttributeError(f"Only the method 'hull' has {wanted}; this is {self.method!r}.")
        return self._law

    def _endless_blocks(self, rng: np.random.Generator) -> Iterator[Floats]:
        for size in block_sizes(2 * BLOCK):
            yield self._rounded(self._law.draw(size, rng))

    def _rounded(self, points: Floats) -> Floats:
        return round_whole(points, np.array(self.integer), self._lower, self._upper)

    def _labelled(self, points: Floats) -> Floats | pd.DataFrame:
        if self.columns is None:
            return points
        frame = pd.DataFrame(points, copy=False)
        frame = frame.astype(dict.fromkeys(np.flatnonzero(self.integer).tolist(), "int64"))
        return frame.set_axis(pd.Index(self.columns), axis="columns")
