"""Right-censored values as a table, and the curve of Kaplan and Meier (1958)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from variatelab.base.validation import Floats


@dataclass(frozen=True, eq=False)
class LifeTable:
    """At each of the increasing `times`, how many lives `ended`, and how many were `cut` short.

    A life that was cut short at a time is longer than that time, so it outlasts those that ended.

    Examples
    --------
    >>> lives = LifeTable.of(np.array([1.0, 2, 3, 4]), np.array([False, True, False, True]))
    >>> lives.survival.tolist()
    [0.75, 0.75, 0.375, 0.375]
    """

    times: Floats
    ended: Floats
    cut: Floats

    @classmethod
    def of(cls, values: Floats, unfinished: np.ndarray, counts: Floats | None = None) -> Self:
        """Tally values in any order. Each stands for its count, or for one life."""
        times, row = np.unique(values, return_inverse=True)
        sizes = np.ones(values.size) if counts is None else counts
        ended, cut = np.bincount(row, sizes * ~unfinished), np.bincount(row, sizes * unfinished)
        return cls(times, ended.astype(float), cut.astype(float)).rows(ended + cut > 0)

    def rows(self, kept: np.ndarray) -> Self:
        """Return the table of the rows that are marked."""
        return type(self)(self.times[kept], self.ended[kept], self.cut[kept])

    @property
    def size(self) -> int:
        return round(float(self.at_risk[0]))

    @property
    def finished(self) -> int:
        return round(float(self.ended.sum()))

    @property
    def last(self) -> float:
        """The last recorded time, beyond which the data say nothing."""
        return float(self.times[-1])

    @property
    def beyond(self) -> float:
        """The probability of a life longer than the last recorded time."""
        return float(self.survival[-1])

    @cached_property
    def at_risk(self) -> Floats:
        """How many lives are known to have reached each time."""
        return np.cumsum((self.ended + self.cut)[::-1])[::-1]

    @cached_property
    def survival(self) -> Floats:
        """The probability of a life longer than each time."""
        return np.cumprod(1 - self.ended / self.at_risk, dtype=np.float64)

    @cached_property
    def masses(self) -> Floats:
        """The probability of each time. With `beyond`, they add up to 1."""
        return np.asarray(np.append(1, self.survival[:-1]) * self.ended / self.at_risk)

    def quantiles(self, levels: Floats) -> Floats:
        """Return the first time by which each share has ended, or NaN if that share never has."""
        reached = np.searchsorted(1 - self.survival, levels * (1 - 1e-12))  # allow for rounding
        return np.asarray(np.append(self.times, np.nan)[reached])
