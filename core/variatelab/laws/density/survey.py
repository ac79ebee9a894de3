"""Looking a density over: where it lives, where it peaks, how wide it is, and if it is one."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from variatelab.checks import LARGEST, Floats
from variatelab.errors import DensityError
from variatelab.rejection.density import Function
from variatelab.rejection.searching import Curve, edge, peaks
from variatelab.resolution import thin
from variatelab.wording import number

_MOST_PEAKS, _MOST_MARKS = 48, 150
_OFFSETS = np.union1d(np.geomspace(1e-280, LARGEST, 700), np.geomspace(1e-4, 1e8, 1400))
_NEARBY = np.geomspace(2.0**-32, 0.5, 64)  # times a mark's distance from 0
_BODY = np.geomspace(1e-3, 1e3, 300)  # times the scale
_DENSE = np.geomspace(1e-2, 1e6, 18_500)  # a thousandth apart
_UNDERFLOW = -680.0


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
    notes: tuple[str, ...]

    @property
    def scale(self) -> float:
        return float(self.quartiles[2] - self.quartiles[0])

    def relative(self, x: Floats) -> Floats:
        return self.density.log(x) - self.top

    def place(self, x: float) -> str:
        """Write a place for a message."""
        return number(x if abs(x) > 1e-9 * self.scale else 0.0, 3, scale=self.scale)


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
        scan.probe(rough[1] + np.ptp(rough) * np.linspace(-12, 12, 6001))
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
    clear = np.minimum(x - ends[0], ends[1] - x) > 1e-7 * scale
    peak = int(np.where(clear, log, -np.inf).argmax())
    top = float(log[peak])
    area, (low, high) = math.exp(min(log_area - top, 700)), ends.tolist()
    return Survey(
        density, low, high, float(x[peak]), top, quartiles, area, x, log - top, marks, scan.notes
    )


class _Scan:
    """The density on a grid that grows. `raw` keeps NaN and infinity, and `log` has neither."""

    def __init__(self, density: Function, lower: float, upper: float) -> None:
        self._density, self._lower, self._upper = density, lower, upper
        self.x = self._sign = self._raw = np.empty(0)
        self._overflows: list[tuple[float, float]] = []
        self.notes: tuple[str, ...] = ()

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
        if (surprising := points[self._density.log(points) > expected + 0.1]).size:
            self.add(thin(surprising, 4000))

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
        self._refuse_negative(min(self.log.max(), 700) - 27)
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
            if width > 1e-9 * scale and mass > -25:
                raise DensityError(
                    f"The density overflows beyond x = {number(place)}. If it grows without end, "
                    "give bounds. If it is only large, write it as a formula in text."
                )
        for far in (0, -1):
            if abs(x[far]) >= LARGEST / 2 and self.log[far] + math.log(LARGEST) - log_area > -27:
                raise DensityError(
                    f"The density is not integrable, or barely: as computed, it falls too slowly "
                    f"towards {'∞. Give an upper' if far else '−∞. Give a lower'} bound."
                )
        if not self._density.formula and self.log.max() < _UNDERFLOW + 30:
            raise DensityError(
                "The density is so small that it underflows. Multiply it by a large number before "
                "that happens, or write it as a formula in text."
            )
        if log_area > 1e11:
            raise DensityError("The density is too large to compute with. Rescale it.")
        positive = x[np.isfinite(self.log)]
        undefined = ~(self._raw < np.inf) & (x > positive[0]) & (x < positive[-1])
        if (holes := x[1:][undefined[1:] & undefined[:-1] & (np.diff(x) > 1e-6 * scale)]).size:
            raise DensityError(
                f"The density is undefined around x = {number(holes[0])}. Narrow the bounds."
            )
        if not scale > max(1e4 * np.spacing(abs(quartiles[1])), 1 / LARGEST):
            raise DensityError(
                f"The density is not integrable at x = {number(round(quartiles[1], 100), 6)}, "
                "or too narrow there for the computer's numbers. If it is narrow, move it near 0."
            )
        if log_area < -1e11:
            raise DensityError("The density is too small to compute with. Rescale it.")

    def _refuse_negative(self, least: float) -> None:
        if (negative := (self._sign < 0) & (self._raw > least)).any():
            x, sizes = self.x[negative], self._raw[negative]
            x = x[sizes >= min(sizes.max(), max(least + 27, 0)) - 3]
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
        end = 0.0 if abs(inside) < 1e-100 else outside if outside == bound or infinite else inside
        # A function that fades to 0 has only underflowed, and a formula's log can do so too.
        if height < (-1e200 if self._density.formula else _UNDERFLOW) and end != 0:
            return bound
        # Very far out, a difference such as 1/x - 1/(x + 1) is rounded to 0.
        first, median, third = _quartiles(self.x, self.log)[0]
        remote = abs(end - median) > 1e6 * (third - first) and abs(end) > 2 * abs(median)
        if remote and math.isinf(bound) and height < self.log.max() - 30:
            return bound
        beyond = side * (self.x - inside) > 0
        if infinite and not self._density.formula:
            overflowing = self.x[beyond & (self._raw == np.inf)]
            self._overflows.append((inside, np.abs(overflowing - inside).max(initial=0)))
        if np.isnan(self._raw[beyond]).any() and end != bound:
            where = "below" if side < 0 else "above"
            self.notes += (f"It is undefined {where} {number(end, 6)}, and taken as 0 there.",)
        return min(max(end, self._lower), self._upper)


def _around(marks: Floats) -> Floats:
    return np.outer(marks, 1 + np.concatenate([-_NEARBY, [0], _NEARBY]))


def _least(part: Curve, x: Floats) -> Floats:
    """Return where a part of a formula comes nearest to 0."""

    def closeness(part: Curve, at: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.nan_to_num(-np.log(np.abs(part(at))), nan=-1e3, posinf=1e3, neginf=-1e3)

    return peaks(partial(closeness, part), x, closeness(part, x), 8)


def _quartiles(x: Floats, log: Floats) -> tuple[Floats, float]:
    """Return rough quartiles, and the log of the area."""
    with np.errstate(divide="ignore"):
        logs = np.minimum(np.maximum(log[1:], log[:-1]), np.minimum(log[1:], log[:-1]) + 3)
        logs = (logs + np.minimum(log[1:], log[:-1])) / 2 + np.log(np.diff(x))
    if not np.isfinite(logs).any():
        return np.full(3, x[log.argmax()]), 0.0
    masses = np.append(0, np.cumsum(np.exp(logs - logs.max())))
    return np.interp([0.25, 0.5, 0.75], masses / masses[-1], x), logs.max() + math.log(masses[-1])
