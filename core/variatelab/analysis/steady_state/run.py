"""One run: its tests, and its two estimates of the density."""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from variatelab.analysis.steady_state.bins import Bins, half_width
from variatelab.analysis.steady_state.climb import Climb
from variatelab.analysis.steady_state.curves import Curve
from variatelab.analysis.steady_state.run_length import Trial
from variatelab.analysis.steady_state.tally import Counts
from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats, check_choice
from variatelab.laws.univariate.kernel import KernelDensity
from variatelab.laws.univariate.kernels import KERNELS

ESTIMATORS = ("histogram", "kernel", "kernel_direct")
Density = Callable[[Floats], Floats]
_MOST_NODES = 200_000  # one far value would otherwise ask for a grid that fills the memory
_LEAST_BANDWIDTH = 0.6  # recording steps: a narrower kernel leaves a ripple at each of them


class Signs(NamedTuple):
    """What was noticed of a run, beyond the rule."""

    fingerprint: int  # the same for a repeated run
    spoilt: bool  # its last test failed by its first value alone
    misfit: bool  # the bins that its start gave do not suit the rest
    relaid: bool = False  # so they were laid out again
    drifts: bool = False  # its start passed, and the whole does not
    climb: Climb = None  # it goes one way without end


@dataclass(frozen=True, eq=False)
class Run:
    """A run's tests and counts. It makes each estimate when that is first asked for.

    Attributes
    ----------
    label
        The replication's label, or else the run's number, from 1.
    trials
        Each lag that was tried, with its size, z-score and whether it passed.
    values
        The series after its warm-up, or None for a live source whose values were not kept.
    dropped
        The warm-up of a finished series. It is empty for a live source.
    """

    label: Hashable
    trials: tuple[Trial, ...]
    values: Floats | None = field(repr=False)
    dropped: Floats = field(repr=False)
    _bins: Bins = field(repr=False)
    _counts: Counts = field(repr=False)
    _thirds: tuple[Counts, ...] = field(repr=False)  # the counts so far, at a third and two
    _ends: tuple[float, float] = field(repr=False)
    _masses: Floats = field(repr=False)
    _few_values: Counter[float] | None = field(repr=False)  # their counts, if it is discrete
    _signs: Signs = field(repr=False)

    @property
    def size(self) -> int:
        return self._counts.size

    @property
    def status(self) -> str:
        if self._signs.climb:
            return "no steady state"
        if not self.trials:
            return "too short"
        return "met" if self.trials[-1].passed else "not met"

    @property
    def outside(self) -> float:
        """The share of values beyond the finite bins."""
        return 1 - float(self._counts.in_bins[self._bins.finite].sum()) / self.size

    def nodes(self, estimator: str = "histogram") -> tuple[Floats, Floats]:
        """Return the points at which an estimate is made, and its heights there."""
        curve = self._density(estimator)
        nodes = curve.nodes if isinstance(curve, Curve) else self._grid
        return nodes.copy(), curve(nodes)

    def bandwidth(self, estimator: str = "histogram") -> float:
        """Return h: half a bin's width, or the kernel's standard deviation."""
        check_choice("estimator", estimator, ESTIMATORS)
        return self._bins.width / 2 if estimator == "histogram" else self._kernel_bandwidth

    @property
    def _independent(self) -> bool:
        """Then there is no warm-up, and MSER-5 would only cut noise."""
        return self.status == "met" and len(self.trials) == 1 and not self._signs.drifts

    def _density(self, estimator: str) -> Density:
        return self._remembered(estimator, 0, self.size, self._counts)

    def _batches(self, estimator: str) -> list[Density]:
        first, second = self._thirds
        counts = first, second - first, self._counts - second
        ends = itertools.pairwise((0, first.size, second.size, self.size))
        return [self._remembered(estimator, *pair, c) for pair, c in zip(ends, counts, strict=True)]

    def _shares(self) -> Floats:
        return np.array([self._counts.on_values[x] / self.size for x in self._masses.tolist()])

    def _continuous_cdf(self) -> tuple[Floats, Floats]:
        """Return knots and levels, which are straight within a bin and leave the masses out."""
        knots = np.concatenate([[-np.inf], self._bins.all_edges, [np.inf]]).clip(*self._ends)
        levels = np.append(0, np.cumsum(self._apart(self._counts))) / self.size
        return _last_of_each(knots, levels)

    @cached_property
    def _made(self) -> dict[tuple[str, int, int], Density]:
        return {}

    def _remembered(self, estimator: str, start: int, stop: int, counts: Counts) -> Density:
        check_choice("estimator", estimator, ESTIMATORS)
        if (key := (estimator, start, stop)) not in self._made:
            if estimator == "histogram":
                self._made[key] = self._histogram(counts)
            elif estimator == "kernel":
                heights = self._remembered("kernel_direct", start, stop, counts)(self._grid)
                self._made[key] = Curve(self._grid, heights, *self._walls)
            else:
                self._made[key] = self._kernel(start, stop)
        return self._made[key]

    @property
    def _walls(self) -> tuple[float, float]:
        """A point mass on the lowest or highest value is a wall, at which the density ends."""
        low, high = self._ends
        return low if low in self._masses else -math.inf, high if high in self._masses else math.inf

    def _apart(self, counts: Counts) -> np.ndarray:
        """Return the counts in bins, without the point masses."""
        held = [counts.on_values[x] for x in self._masses.tolist()]
        in_bins = counts.in_bins.copy()
        np.subtract.at(in_bins, np.searchsorted(self._bins.all_edges, self._masses), held)
        return in_bins

    def _histogram(self, counts: Counts) -> Curve:
        bins, (lower, upper) = self._bins, self._walls
        heights = self._apart(counts)[bins.finite] / (bins.width * counts.size)
        within = (bins.edges[:-1] >= lower) & (bins.edges[1:] <= upper)
        if not within.any():
            within[:] = True
        # Where the bins stop short of a wall, the curve is not stretched to it.
        lower = lower if lower >= bins.edges[0] else -math.inf
        upper = upper if upper <= bins.edges[-1] else math.inf
        nodes = (bins.edges[:-1] + bins.width / 2)[within]
        beyond = np.zeros_like if bins.published else partial(self._plain_heights, counts)
        return Curve(nodes, heights[within], lower, upper, beyond)

    def _plain_heights(self, counts: Counts, x: Floats) -> Floats:
        """The height of the bin that holds each x. The paper has 0 in the far tails."""
        edges, (lower, upper) = self._bins.all_edges, self._walls
        heights = np.pad(self._apart(counts)[1:-1] / np.diff(edges), 1) / counts.size
        return np.where((x < lower) | (x > upper), 0.0, heights[np.searchsorted(edges, x)])

    @property
    def _kept_values(self) -> Floats:
        if self.values is None:
            raise ArgumentError(
                "The kernel estimate needs a second pass over the values, which a live source does "
                "not keep. Pass keep_values=True."
            )
        return self.values

    def _law(self, start: int, stop: int) -> tuple[KernelDensity | None, float]:
        """Return the kernel law of a stretch without the masses, and the share that it holds."""
        part = self._kept_values[start:stop]
        rest = np.sort(part[~np.isin(part, self._masses)])
        law = KernelDensity(rest, self._kernel_bandwidth, KERNELS["gaussian"], *self._walls)
        return (law if rest.size else None), rest.size / part.size

    def _kernel(self, start: int, stop: int) -> Density:
        law, share = self._law(start, stop)
        return np.zeros_like if law is None else partial(_scaled, law.pdf, share)

    @cached_property
    def _kernel_bandwidth(self) -> float:
        """From the histogram alone, with each value at its bin's far edge, to overestimate."""
        bins, (low, high), in_bins = self._bins, self._ends, self._apart(self._counts)
        edges = np.concatenate([[min(low, bins.edges[0])], bins.edges, [max(high, bins.edges[-1])]])
        outer = in_bins[: bins.finite.start].sum(), in_bins[bins.finite.stop :].sum()
        size = int(in_bins.sum())
        shares = np.concatenate([outer[:1], in_bins[bins.finite], outer[1:]]) / size
        mean = (self._counts.total - self.size * float(self._shares() @ self._masses)) / size
        variance = float(shares @ np.maximum((edges[:-1] - mean) ** 2, (edges[1:] - mean) ** 2))
        first, third = np.interp([0.25, 0.75], np.append(0, np.cumsum(shares)), edges)
        h = half_width(math.sqrt(variance), third - first, size, high - low)
        return max(h, _LEAST_BANDWIDTH * bins.step)

    @cached_property
    def _grid(self) -> Floats:
        (low, high), step = self._ends, 2 * self._kernel_bandwidth
        nodes = low + step * np.arange(min(math.ceil((high - low) / step) + 1, _MOST_NODES))
        return np.asarray(nodes[nodes <= self._walls[1]], dtype=float)


def _last_of_each(knots: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """Drop repeated knots. What lay on the lowest value itself joins the piece above it."""
    kept = np.diff(knots, append=np.inf) > 0
    return knots[kept], np.append(0, levels[kept][1:])


def _scaled(density: Density, share: float, x: Floats) -> Floats:
    return share * density(x)
