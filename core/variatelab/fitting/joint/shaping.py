"""Edits to the support of two columns: groups, rows left out, and outlines."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.validation import Floats
from variatelab.fitting.joint.hulls import as_outline, check_group_count
from variatelab.laws.joint.hull import geometry

_SLIVER = 0.002  # of an outline's area


@dataclass(frozen=True, eq=False)
class Shaping:
    """The state of the edits. Each edit returns a new one, so that a list of them can undo."""

    points: Floats
    labels: np.ndarray  # each row's group, from 1 up; 0 if it has no label
    kept: np.ndarray
    outlines: Mapping[int, Floats] = field(default_factory=dict)
    origin: Hashable = None  # what made the groups

    @classmethod
    def untouched(cls, points: Floats) -> Self:
        return cls(points, np.ones(len(points), dtype=np.int16), np.ones(len(points), dtype=bool))

    @cached_property
    def used(self) -> np.ndarray:
        """The rows that are kept, have a label, and lie within any outline of their group."""
        used = self.kept & (self.labels > 0)
        for group, corners in self.outlines.items():
            used &= (self.labels != group) | geometry.within(corners, self.points)
        return np.asarray(used)

    @property
    def groups(self) -> list[int]:
        """The numbers of the groups in use. A group keeps its number through every edit."""
        return [int(label) for label in np.unique(self.labels[self.used])]

    def regrouped(self, labels: Any, origin: Hashable) -> Self:
        """Replace all groups, and with them any outlines."""
        codes, distinct = pd.factorize(labels)
        check_group_count(len(distinct))
        return replace(self, labels=codes.astype(np.int16) + 1, outlines={}, origin=origin)

    def with_group(self, chosen: np.ndarray, origin: Hashable) -> Self:
        """Give the chosen rows a hull of their own. The hulls that they leave shrink to fit."""
        chosen = self._some(chosen)
        left = set(self.labels[chosen].tolist())
        outlines = {label: each for label, each in self.outlines.items() if label not in left}
        labels = np.where(chosen, self.labels.max() + 1, self.labels)
        return replace(self, labels=labels, outlines=outlines, origin=origin)

    def without(self, chosen: np.ndarray) -> Self:
        return replace(self, kept=self.kept & ~self._some(chosen))

    def with_outline(self, group: int, corners: Any) -> Self:
        edited = replace(self, outlines={**self.outlines, group: as_outline(corners)})
        if group not in edited.groups:
            raise DataError("The outline holds none of its group's points.")
        return edited

    def with_loop(self, loop: Floats) -> Self:
        """Make a drawn loop the outline of the group that has most rows in it."""
        inside = self._some(geometry.enclosed(loop, self.points))
        group = int(np.bincount(self.labels[inside]).argmax())
        corners = _simplified(as_outline(loop))
        return self.with_outline(group, np.vstack([corners, self.points[inside]]))

    def polygons(self) -> dict[int, Floats]:
        """Return each group's outline, or the hull of its rows."""
        return {
            group: self.outlines[group]
            if group in self.outlines
            else geometry.convex_hull(self.points[self.used & (self.labels == group)])
            for group in self.groups
        }

    def hull_options(self) -> dict[str, Any]:
        """Return the edits as options of the hull, for the rows that are used."""
        groups = self.groups
        outlines = {label: each for label, each in self.outlines.items() if label in groups}
        return {"groups": self.labels[self.used], "outline": outlines or None}

    def _some(self, chosen: np.ndarray) -> np.ndarray:
        if not (chosen := chosen & self.kept & (self.labels > 0)).any():
            raise DataError("The lasso holds no points. Draw it around some.")
        return np.asarray(chosen)


def _simplified(corners: Floats) -> Floats:
    """Drop the corners that cut off only slivers, so that few enough are left to edit."""

    def doubled_areas(a: Floats, b: Floats, c: Floats) -> Floats:
        return np.asarray(np.abs((b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]))

    least = _SLIVER * doubled_areas(corners[:1], corners[1:-1], corners[2:]).sum()
    while len(corners) > 4:
        ears = doubled_areas(np.roll(corners, 1, axis=0), corners, np.roll(corners, -1, axis=0))
        if ears.min() > least:
            break
        corners = np.delete(corners, ears.argmin(), axis=0)
    return corners
