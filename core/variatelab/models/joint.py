"""The object that users hold for several variables."""

import itertools
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from variatelab.base.blocks import block_sizes, gather, head
from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats, Seed, as_generator, as_probabilities, as_size
from variatelab.base.wording import count
from variatelab.laws.joint.classes import ByClass
from variatelab.laws.joint.hull.law import Inversion
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.joint.limits import in_bounds, round_whole
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.plausible.joint import Favouring, favouring
from variatelab.laws.univariate.rounded import LARGEST_WHOLE
from variatelab.models.base import ModelBase
from variatelab.models.pictures import plots
from variatelab.models.pictures.svg import Plot

_TRIAL = 1000  # points, which show a fault that affects one observation among hundreds
_UNLIMITED = False, -np.inf, np.inf  # a column of codes is neither rounded nor bounded
Labels = tuple[tuple[Any, ...], ...]  # for each column: texts, numbers or flags; or none


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class JointModel(ModelBase):
    """A distribution of rows to draw from. `fit_joint` makes one.

    Points come as a DataFrame if the data did, and otherwise as an array with a row a point.
    Classes come as categorical columns, or in an array of objects.

    Attributes
    ----------
    method, label, description, notes
        The method's name and its label, what it is in a sentence, and what was decided for you.
    columns
        The names of the columns, or None if the data had none.
    integer
        For each column, whether its variates are whole numbers.
    classes
        For each column, the labels of its classes. It is empty if all the columns are numbers.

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
    classes: Labels = ()
    _lower: Floats
    _upper: Floats

    def sample(self, size: int, *, rng: Seed = None) -> Any:
        """Draw `size` points. For one seed, a smaller sample is the head of a larger one."""
        return self._labelled(self._coded(size, rng))

    def stream(self, rng: Seed = None) -> Iterator[tuple[Any, ...]]:
        """Return an endless iterator of tuples: the points of `sample`, one by one."""
        return itertools.chain.from_iterable(
            zip(*(column.tolist() for column in self._decoded(block)), strict=True)
            for block in self._coded_blocks(as_generator(rng))
        )

    def transform(self, u: ArrayLike) -> Any:
        """For the hull: turn uniforms of shape (m, 2) into points, by exact inversion.

        It has the law of `sample`, and serves common random numbers, but is slower.
        """
        laws, uniforms = self._inversions("transform"), as_probabilities(u)
        if uniforms.ndim != 2 or uniforms.shape[1] != 2:
            raise ArgumentError(f"The uniforms must have shape (m, 2), not {uniforms.shape}.")
        if np.isnan(uniforms).any():
            raise ArgumentError("The uniforms must lie from 0 to 1, but one is NaN.")
        if isinstance(self._law, ByClass):
            points = self._law.transform(uniforms, [law.transform for law in laws])
        else:
            points = laws[0].transform(uniforms)
        return self._labelled(self._rounded(points))

    @property
    def hulls(self) -> list[Floats]:
        """For the hull: the corners of each group's or class's polygon, counter-clockwise."""
        return [corners.copy() for law in self._inversions("hulls") for corners in law.outlines()]

    def __repr__(self) -> str:
        names = ", ".join(map(repr, self.columns or ())) or count(len(self.integer), "column")
        return f"<JointModel {self.method}: {names}>"

    def _inversions(self, wanted: str) -> list[Inversion]:
        """Return the hull method, or that of each class."""
        laws = self._law.parts if isinstance(self._law, ByClass) else [self._law]
        if len(hulls := [law for law in laws if isinstance(law, Inversion)]) < len(laws):
            if self.method == "hull":  # or a plausible variant of one, which is no hull
                raise AttributeError(f"Only a hull of two columns of numbers has {wanted}.")
            raise AttributeError(f"Only the method 'hull' has {wanted}; this is {self.method!r}.")
        return hulls

    def _endless_blocks(self, rng: np.random.Generator) -> Iterator[NDArray[Any]]:
        return map(self._as_array, self._coded_blocks(rng))

    def _coded_blocks(self, rng: np.random.Generator) -> Iterator[Floats]:
        """Yield the points with a code for each label: its place in `classes`."""
        for size in block_sizes(self._law.block):
            yield self._rounded(self._law.draw(size, rng))

    def _coded(self, size: int, rng: Seed) -> Floats:
        points = np.empty((as_size(size), len(self.integer)))
        return gather(head(self._coded_blocks(as_generator(rng)), len(points)), points)

    def _variants(self, evidence: Evidence, count: int, rng: np.random.Generator) -> list[Self]:
        return [self._variant(_law=favouring(self._law, evidence.size, rng)) for _ in range(count)]

    def _plots(self) -> list[Plot]:
        points, names = self._coded(plots.SHOWN, rng=0), self._names
        labels = self.classes or [()] * len(names)
        numbers = [place for place, each in enumerate(labels) if not each]
        if len(numbers) > 1:
            pair, titles = points[:, numbers[:2]], [names[place] for place in numbers[:2]]
            return [plots.of_points(pair, titles, "Generated points.", "model", pair)]
        place = next(place for place, each in enumerate(labels) if each)
        shares = np.bincount(points[:, place].astype(int), minlength=len(labels[place]))
        return [plots.of_shares([*map(str, labels[place])], shares / len(points), names[place])]

    @property
    def _names(self) -> list[str]:
        numbered = (f"x{place + 1}" for place in range(len(self.integer)))
        return list(map(str, self.columns or numbered))

    def _fault(self) -> str | None:
        points = self._law.draw(_TRIAL, np.random.default_rng(0))
        names = self.integer if self.columns is None else self.columns
        if {*map(len, (names, self.integer, self._lower, self._upper))} != {points.shape[1]}:
            return "its lists of columns differ in length"
        if self.classes and not self._has_every_label():
            return "its classes do not match their labels"
        if not in_bounds(self._rounded(points), self._lower, self._upper).all():
            return "its law gives points outside its bounds"
        if np.abs(points).max(axis=0)[list(self.integer)].max(initial=0) > LARGEST_WHOLE:
            return f"it gives whole numbers above {LARGEST_WHOLE:.2g}"
        return None

    def _has_every_label(self) -> bool:
        law = self._law.law if isinstance(self._law, Favouring) else self._law
        if not isinstance(law, ByClass) or len(self.classes) != len(self.integer):
            return False
        return all(
            np.isin(law.fixed[:, place], range(len(labels))).all()
            and not any(place in columns for columns in law.drawn)
            and (self.integer[place], self._lower[place], self._upper[place]) == _UNLIMITED
            for place, labels in enumerate(self.classes)
            if labels
        )

    def _rounded(self, points: Floats) -> Floats:
        return round_whole(points, np.array(self.integer), self._lower, self._upper)

    def _decoded(self, points: Floats, spell: Callable[[str], Any] = str) -> list[NDArray[Any]]:
        """Return each column as floats, whole numbers or labels. `spell` rewrites text."""
        columns = []
        for values, whole, labels in itertools.zip_longest(points.T, self.integer, self.classes):
            column = values.astype(np.int64) if whole or labels else values
            if labels and isinstance(labels[0], str):
                column = np.array([spell(text) for text in labels], dtype=object)[column]
            elif labels:
                column = np.array(labels)[column]
            columns.append(column)
        return columns

    def _as_array(self, points: Floats) -> NDArray[Any]:
        if not self.classes:
            return points
        return np.column_stack([column.astype(object) for column in self._decoded(points)])

    def _labelled(self, points: Floats) -> NDArray[Any] | pd.DataFrame:
        if self.columns is None:
            return self._as_array(points)
        frame = pd.DataFrame(points, copy=False)
        frame = frame.astype(dict.fromkeys(np.flatnonzero(self.integer).tolist(), "int64"))
        for place, labels in enumerate(self.classes):
            if labels:
                frame[place] = pd.Categorical(labels, labels).take(frame[place].to_numpy(int))
        return frame.set_axis(pd.Index(self.columns), axis="columns")
