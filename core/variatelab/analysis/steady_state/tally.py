"""Counting a run as it goes by, in constant memory."""

import itertools
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from variatelab.analysis.steady_state.bins import Bins, bins_for
from variatelab.base.blocks import BLOCK
from variatelab.base.resolution import tally
from variatelab.base.validation import Floats

_LEAST_COUNT = 10  # of a point mass: fewer ties can be chance
# A mass's least share, and how many times its neighbours' that is. In the middle of rounded data
# smaller heaps are common, and mean nothing.
_AT_AN_END, _WITHIN = (0.005, 3), (0.05, 8)
_MOST_WATCHED = 20  # no more heaps than this can each hold the share of a mass
_NEIGHBOURS = 3  # distinct values on each side, with which a heap is compared
_MOST_DISTINCT, _REPEATS = 2000, 10  # a discrete series has so few values, each this often
_CROWDED, _BEYOND = 0.25, 0.1  # shares in one bin and outside them all, too large for good bins
_BLUR = 1e-7  # of a value and of the spread: a difference of two clock times is exact to about this


@dataclass(frozen=True, eq=False)
class Counts:
    """Of a stretch of a run: how many fell in each bin, and on each watched value."""

    size: int
    total: float
    in_bins: np.ndarray
    on_values: Counter[float]

    def __sub__(self, earlier: "Counts") -> "Counts":
        return Counts(
            self.size - earlier.size,
            self.total - earlier.total,
            self.in_bins - earlier.in_bins,
            self.on_values - earlier.on_values,
        )


class Tally:
    """Holds the pilot until it has the bins. It notes the counts so far at each of the `cuts`.

    It watches the smallest and the largest value for a point mass, and any heap in the pilot.
    """

    def __init__(self, pilot_size: int, cuts: Iterable[int], *, published: bool) -> None:
        self._pilot_size, self._published = pilot_size, published
        self._cuts = iter(cuts)
        self._next_cut = next(self._cuts, None)
        self._pilot = np.empty(0)
        self._bins: Bins | None = None
        self.low, self.high = np.inf, -np.inf
        self.earlier: list[Counts] = []
        self._each: Counter[float] | None = Counter()

    def take(self, block: Floats) -> None:
        if self._bins is None:
            now, block = np.split(block, [self._pilot_size - self._pilot.size])
            self._pilot = np.append(self._pilot, now)
            if self._pilot.size < self._pilot_size:
                return
            self.close_pilot()
        self._count(block)

    def close_pilot(self) -> Bins:
        """Return the bins, made now from what there is if the run was shorter than a pilot."""
        if self._bins is None:
            self._bins = self.lay_out(self._pilot)
            self._count(self._pilot)
        return self._bins

    def lay_out(self, pilot: Floats) -> Bins:
        """Fix the bins and the heaps to watch from these values, without counting them."""
        self._blurred = [] if self._published else _blurred_heaps(np.sort(pilot))
        self._pilot = self.snapped(pilot)
        self._distinct, self._ties = tally(np.sort(self._pilot))
        commonest = self._distinct[np.argsort(-self._ties, kind="stable")[:_MOST_WATCHED]]
        counted = dict(zip(self._distinct.tolist(), self._ties.tolist(), strict=True))
        self._heaps = [x for x in commonest.tolist() if self._towers(x, counted[x], pilot.size)]
        apart = np.array([] if self._published else self._heaps)
        self._bins = bins_for(self._pilot, apart, published=self._published)
        self.counts = Counts(0, 0.0, self._bins.count(np.empty(0)), Counter())
        return self._bins

    def snapped(self, values: Floats) -> Floats:
        """Put on a heap the values that miss it only by the rounding of a simulation's clock."""
        for heap, reach in self._blurred:
            values = np.where(np.abs(values - heap) <= reach, heap, values)
        return values

    def fingerprint(self) -> int:
        return hash((self._pilot.tobytes(), self.counts.size, self.counts.total))

    def few_values(self) -> Counter[float] | None:
        """Return the count of each value, if the same few come again and again."""
        few = self._each is not None and len(self._each) * _REPEATS <= self.counts.size
        return self._each if few else None

    def misfits(self) -> bool:
        """Whether what followed the pilot crowds into one bin, or falls beyond the bins."""
        bins, size = self.close_pilot(), self.counts.size
        in_bins = self.counts.in_bins.copy()
        for value, count in self.counts.on_values.items():
            in_bins[np.searchsorted(bins.all_edges, value)] -= count
        beyond = in_bins.sum() - in_bins[bins.finite].sum()
        crowded = in_bins.max() > _CROWDED * size and not bins.step
        return bool(size >= 2 * self._pilot_size and (crowded or beyond > _BEYOND * size))

    def point_masses(self) -> Floats:
        """Return the values that are far more common than their neighbours."""
        counted, size = self.counts.on_values, self.counts.size
        found = sorted(x for x, count in counted.items() if self._towers(x, count, size))
        return np.array(found if sum(counted[x] for x in found) < size else [])

    def _towers(self, value: float, count: float, size: int) -> bool:
        place = int(np.searchsorted(self._distinct, value))
        near = slice(max(place - _NEIGHBOURS, 0), place + _NEIGHBOURS + 1)
        others = self._ties[near][self._distinct[near] != value]
        usual = (np.median(others) if others.size else 0) / self._pilot.size
        share, times = _WITHIN if self._distinct[0] < value < self._distinct[-1] else _AT_AN_END
        return bool(count >= max(_LEAST_COUNT, size * share, size * times * usual))

    def _count(self, block: Floats) -> None:
        assert self._bins is not None
        block = self.snapped(block)
        self._count_each(block)
        while block.size:
            room = block.size if self._next_cut is None else self._next_cut - self.counts.size
            now, block = np.split(block, [room])
            if now.size:
                self.low = min(self.low, float(now.min()))
                self.high = max(self.high, float(now.max()))
                before = self.counts
                watched = {
                    x: before.on_values[x] + int(np.count_nonzero(now == x))
                    for x in (self.low, self.high, *self._heaps)
                }
                in_bins = before.in_bins + self._bins.count(now)
                total = before.total + float(now.sum())
                self.counts = Counts(before.size + now.size, total, in_bins, Counter(watched))
            if self.counts.size == self._next_cut:
                self.earlier.append(self.counts)
                self._next_cut = next(self._cuts, None)

    def _count_each(self, block: Floats) -> None:
        for start in range(0, block.size, BLOCK):
            if self._each is None:
                return
            distinct, ties = tally(np.sort(block[start : start + BLOCK]))
            self._each.update(dict(zip(distinct.tolist(), ties.tolist(), strict=True)))
            self._each = self._each if len(self._each) <= _MOST_DISTINCT else None


def _blurred_heaps(ordered: Floats) -> list[tuple[float, float]]:
    """Return each heap of nearly equal values, and how far from it they may lie."""
    spread = float(np.ptp(np.quantile(ordered, [0.01, 0.99])))
    reach = _BLUR * np.minimum(np.abs(ordered), spread)
    ends = np.flatnonzero(np.diff(ordered, prepend=-np.inf, append=np.inf) > np.append(reach, 0))
    found = []
    for start, stop in itertools.pairwise(ends.tolist()):
        if stop - start >= _LEAST_COUNT and ordered[start] < ordered[stop - 1]:
            distinct, ties = tally(ordered[start:stop])
            found.append((float(distinct[ties.argmax()]), float(reach[start])))
    return found
