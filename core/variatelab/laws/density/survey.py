"""Looking a density over: where it lives, where it peaks, how wide it is, and if it is one.

Nothing is known of its place or scale, so it is first evaluated at distances of every size from 0
and from the bounds. The grid then grows around whatever that finds: peaks, ends, and the zeros of a
formula's parts. Last, rough quartiles give a scale, by which the grid is judged. All heights are
logarithms, so that none overflows.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from variatelab.base.errors import DensityError
from variatelab.base.notes import Note
from variatelab.base.resolution import thin
from variatelab.base.validation import LARGEST, Floats
from variatelab.base.wording import number
from variatelab.laws.density.density import EXTREME, OVERFLOW, ROUNDING, UNDERFLOW, Function
from variatelab.laws.density.searching import Curve, edge, peaks

# Each mark adds about 130 points to the grid, so these bound the time for a wavy density.
_MOST_PEAKS, _MOST_MARKS, _MOST_ZEROS, _MOST_SURPRISES = 48, 150, 8, 4000
# From 0 and the bounds: every size that can be computed with, and the usual sizes 2% apart.
_OFFSETS = np.union1d(np.geomspace(1e-280, LARGEST, 700), np.geomspace(1e-4, 1e8, 1400))
_NEARBY = np.geomspace(2.0**-32, 0.5, 64)  # times a mark's distance from 0
_BODY = np.geomspace(1e-3, 1e3, 300)  # times the scale
_DENSE = np.geomspace(1e-2, 1e6, 18_500)  # a thousandth apart
_AROUND_MEDIAN = np.linspace(-12, 12, 6001)  # times the scale, in steps of a 250th
_SURPRISE = 0.1  # in the log: a point a tenth above both its neighbours shows a missed feature
_FAINT = -25  # in the log: a share of about 1e-11, which inversion to 1e-10 would not miss
_DEPTH = 30  # in the log: this far below its peak, 13 digits down, a density no longer matters
_RIM = 1e-7  # of the scale: the strip beside an end in which a formula may be all rounding
_POINT = 1e-9  # of the scale: anything narrower is a single place
_HOLE = 1e-6  # of the scale: an undefined stretch that is wider is no mere 0/0
_REMOTE = 1e6  # times the scale
_FEWEST_FLOATS = 1e4  # between the quartiles, or the variates would be visibly coarse
_STEEPEST = 3  # in the log: a larger step on the grid is taken for a jump or a pole, not a slope


@dataclass(frozen=True, eq=False)
class Survey:
    """`log` is the density's at the sorted `x`, less `top`, its value at the mode.

    `marks` are the places of peaks, ends and anything else that may be narrow.
    """

    density: Function
    lower: float
    upper: float
    mode: float
    top: float
    quartiles: Floats
    area: float  # roughly, under exp(log)
    x: Floats
    log: Floats
    marks: Floats
    notes: tuple[Note, ...]

    @property
    def scale(self) -> float:
        return float(self.quartiles[2] - self.quartiles[0])

    def relative(self, x: Floats) -> Floats:
        return self.density.log(x) - self.top

    def place(self, x: float) -> str:
        """Write a place for a message."""
        return number(x if abs(x) > _POINT * self.scale else 0.0, 3, scale=self.scale)


def survey(density: Function, lower: float, upper: float, hint: float | None) -> Survey:
    marks = np.array([x for x in (0.0, lower, upper, hint) if x is not None and math.isfinite(x)])
    scan = _Scan(density, lower, upper)
    scan.add(np.add.outer(marks, np.concatenate([-_OFFSETS, [0], _OFFSETS])))
    if math.isfinite(upper - lower):
        scan.add(np.linspace(lower, upper, 1001))
    if density.formula:
        grid = scan.x
        zeros = [_least(part, grid) for part in density.formula.inner_parts()]
        marks = np.append(marks, np.concatenate([[], *zeros])[:_MOST_MARKS])
        scan.add(_around(marks))
    scan.find_something()
    if not density.formula:  # a function has no parts that would tell where to look
        scan.probe(np.append(-_DENSE[::-1], _DENSE))
        rough = _quartiles(scan.x, scan.log)[0]
        scan.probe(rough[1] + np.ptp(rough) * _AROUND_MEDIAN)
    marks = np.append(marks, peaks(density.log, scan.x, scan.log, _MOST_PEAKS))
    ends = scan.trim(marks)
    marks = np.unique(np.append(marks, ends[np.isfinite(ends)]))
    marks = marks[(marks >= ends[0]) & (marks <= ends[1])]
    scan.add(_around(marks))

    rough = _quartiles(scan.x, scan.log)[0]
    scan.add(rough[1] + np.ptp(rough) * np.append(-_BODY, _BODY))
    quartiles, log_area = _quartiles(scan.x, scan.log)
    x, log, scale = scan.x, scan.log, float(np.ptp(quartiles))
    scan.check(quartiles, log_area)
    # Right beside an end a formula may be all rounding, as is x / (exp(x) - 1) beside 0.
    clear = np.minimum(x - ends[0], ends[1] - x) > _RIM * scale
    peak = int(np.where(clear, log, -np.inf).argmax())
    top = float(log[peak])
    area, (low, high) = math.exp(min(log_area - top, OVERFLOW)), ends.tolist()
    return Survey(
        density, low, high, float(x[peak]), top, quartiles, area, x, log - top, marks, scan.notes
    )


class _Scan:
    """The density on a grid that grows. `raw` keeps NaN and infinity, and `log` has neither."""

    def __init__(self, density: Function, lower: float, upper: float) -> None:
        self._density, self._lower, self._upper = density, lower, upper
        self.x = self._sign = self._raw = np.empty(0)
        self._overflows: list[tuple[float, float]] = []
        self.notes: tuple[Note, ...] = ()

    @property
    def log(self) -> Floats:
        return np.where((self._sign > 0) & (np.abs(self._raw) < 1e300), self._raw, -np.inf)

    def add(self, points: Floats) -> None:
        fresh = np.unique(points[(points >= self._lower) & (points <= self._upper)])
        sign, raw = self._density.signed_log(fresh)
        self.x, kept = np.unique(np.append(self.x, fresh), return_index=True)
        self._sign, self._raw = np.append(self._sign, sign)[kept], np.append(self._raw, raw)[kept]

    def probe(self, points: Floats) -> None:
        """Try many sorted points, and keep those that are well above the grid on both sides."""
        points = points[(points > self.x[0]) & (points < self.x[-1])]
        log, places = self.log, np.searchsorted(points, self.x)
        expected = np.maximum(log[1:], log[:-1]).repeat(np.diff(places))
        if (surprising := points[self._density.log(points) > expected + _SURPRISE]).size:
            self.add(thin(surprising, _MOST_SURPRISES))

    def find_something(self) -> None:
        """A function underflows to 0 away from its peak, so look ever harder for that."""
        round_numbers = partial(np.outer, 10.0 ** np.arange(-9, 13), np.arange(100, 1000))
        for grid in (round_numbers, partial(np.geomspace, 1e-3, 1e9, 500_000)):
            if np.isfinite(self.log).any() or (self._sign < 0).any():
                break
            points = np.outer([1, -1], grid())
            found = points[(points >= self._lower) & (points <= self._upper)]
            self.add(_around(found[np.isfinite(self._density.log(found))][:_MOST_PEAKS]))
        if not np.isfinite(self.log).any():
            self._refuse_negative(-math.inf)
            raise DensityError(
                "The density is 0, infinite or undefined wherever it was tried. Check the bounds. "
                "If it is a narrow peak far from 0, give bounds around that."
            )

    def trim(self, marks: Floats) -> Floats:
        """Return the ends of the support, which may be within the bounds."""
        self.add(marks)
        positive = np.flatnonzero(np.isfinite(self.log))
        # Rounding alone can give a small negative value.
        self._refuse_negative(min(self.log.max(), OVERFLOW) + ROUNDING)
        ends = [self._end(positive[0], -1, self._lower), self._end(positive[-1], 1, self._upper)]
        self._lower, self._upper = ends
        inside = (self.x >= ends[0]) & (self.x <= ends[1])
        self.x, self._sign, self._raw = self.x[inside], self._sign[inside], self._raw[inside]
        return np.array(ends)

    def check(self, quartiles: Floats, log_area: float) -> None:
        """Refuse what is undefined, endless or too narrow, where that is not negligible."""
        scale, x = float(np.ptp(quartiles)), self.x
        for place, width in self._overflows:
            mass = self._density.log(np.array([place]))[0] + math.log(scale or 1) - log_area
            if width > _POINT * scale and mass > _FAINT:
                raise DensityError(
                    f"The density overflows beyond x = {number(place)}, as a float ends at "
                    "1.8e308. If it grows without end, give bounds. If it is only large, write it "
                    "as a formula in text."
                )
        for far in (0, -1):
            share = self.log[far] + math.log(LARGEST) - log_area  # roughly, of what lies beyond
            if abs(x[far]) >= LARGEST / 2 and share > ROUNDING:
                raise DensityError(
                    f"The density is not integrable, or barely: as computed, it falls too slowly "
                    f"towards {'∞. Give an upper' if far else '−∞. Give a lower'} bound. "
                    f"Variates can be at most {LARGEST:g} in size."
                )
        if not self._density.formula and self.log.max() < UNDERFLOW + _DEPTH:
            raise DensityError(
                "The density is so small, below 1e-282, that it underflows. Multiply it by a large "
                "number before that happens, or write it as a formula in text."
            )
        if log_area > EXTREME:
            raise too_extreme("large")
        positive = x[np.isfinite(self.log)]
        undefined = ~(self._raw < np.inf) & (x > positive[0]) & (x < positive[-1])
        if (holes := x[1:][undefined[1:] & undefined[:-1] & (np.diff(x) > _HOLE * scale)]).size:
            raise DensityError(
                f"The density is undefined around x = {number(holes[0])}. Narrow the bounds."
            )
        if not scale > max(_FEWEST_FLOATS * np.spacing(abs(quartiles[1])), 1 / LARGEST):
            raise DensityError(
                f"The density is not integrable at x = {number(round(quartiles[1], 100), 6)}, "
                "or too narrow there for the computer's numbers: its width must be at least 2e-12 "
                f"of that, and {1 / LARGEST:g}. If it is narrow, move it near 0."
            )
        if log_area < -EXTREME:
            raise too_extreme("small")

    def _refuse_negative(self, least: float) -> None:
        if (negative := (self._sign < 0) & (self._raw > least)).any():
            x, sizes = self.x[negative], self._raw[negative]
            # Of the places where it is clearly negative, name the one whose size is nearest to 1.
            x = x[sizes >= min(sizes.max(), max(least - ROUNDING, 0)) - _STEEPEST]
            plainest = x[np.abs(np.log(np.abs(x) + 1e-300)).argmin()]
            raise DensityError(
                f"The density is negative at x = {number(plainest)}. Give bounds that leave that "
                "part out."
            )

    def _end(self, place: int, side: int, bound: float) -> float:
        """Return where the density ends, beyond its outermost positive point on the grid."""
        if not 0 <= place + side < self.x.size:
            return bound
        log = self._density.log
        inside, outside = edge(lambda x: np.isfinite(log(x)), *self.x[[place, place + side]])
        height = log(np.array([inside]))[0]
        infinite = self._density.signed_log(np.array([outside]))[1][0] == np.inf
        end = outside if outside == bound or infinite else inside
        if abs(inside) < 1e-100:  # a power of x underflows on its way to 0
            end = 0.0
        # A function that fades to 0 has only underflowed, and a formula's log can do so too.
        if height < (-1e200 if self._density.formula else UNDERFLOW) and end != 0:
            return bound
        # Very far out, a difference such as 1/x - 1/(x + 1) is rounded to 0.
        first, median, third = _quartiles(self.x, self.log)[0]
        remote = abs(end - median) > _REMOTE * (third - first) and abs(end) > 2 * abs(median)
        if remote and math.isinf(bound) and height < self.log.max() - _DEPTH:
            return bound
        beyond = side * (self.x - inside) > 0
        if infinite and not self._density.formula:
            overflowing = self.x[beyond & (self._raw == np.inf)]
            self._overflows.append((inside, np.abs(overflowing - inside).max(initial=0)))
        if np.isnan(self._raw[beyond]).any() and end != bound:
            where = "below" if side < 0 else "above"
            text = f"It is undefined {where} {number(end, 6)}, and taken as 0 there."
            self.notes += (Note("undefined", text),)
        return min(max(end, self._lower), self._upper)


def too_extreme(size: str) -> DensityError:
    return DensityError(
        f"The density is too {size} to compute with: its logarithm must lie within ±{EXTREME:g}. "
        "Rescale it."
    )


def _around(marks: Floats) -> Floats:
    return np.outer(marks, 1 + np.concatenate([-_NEARBY, [0], _NEARBY]))


def _least(part: Curve, x: Floats) -> Floats:
    """Return where a part of a formula comes nearest to 0."""

    def closeness(part: Curve, at: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.nan_to_num(-np.log(np.abs(part(at))), nan=-1e3, posinf=1e3, neginf=-1e3)

    return peaks(partial(closeness, part), x, closeness(part, x), _MOST_ZEROS)


def _quartiles(x: Floats, log: Floats) -> tuple[Floats, float]:
    """Return rough quartiles, and the log of the area."""
    with np.errstate(divide="ignore"):
        logs = np.minimum(np.maximum(log[1:], log[:-1]), np.minimum(log[1:], log[:-1]) + _STEEPEST)
        logs = (logs + np.minimum(log[1:], log[:-1])) / 2 + np.log(np.diff(x))
    if not np.isfinite(logs).any():
        return np.full(3, x[log.argmax()]), 0.0
    masses = np.append(0, np.cumsum(np.exp(logs - logs.max())))
    return np.interp([0.25, 0.5, 0.75], masses / masses[-1], x), logs.max() + math.log(masses[-1])
