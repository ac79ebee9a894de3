"""In two variables: each tangent plane rules over a polygon, after Hörmann (2000).

The hat is the lowest of the planes, and each is lowest over one convex polygon. That is cut into
slabs, in which the hat falls exponentially while the width changes linearly. So the depth in a slab
is a mixture of an exponential and a gamma, and the place across it is uniform.
"""

import itertools
import math

import numpy as np
from scipy import special

from variatelab.base.errors import DensityError
from variatelab.base.validation import Floats
from variatelab.laws.density.several.frame import Frame
from variatelab.laws.density.several.hat import NO_HAT, JointHat

Corners = list[tuple[float, float]]
_FAR = 1e6  # an open polygon is closed here, where a hat that falls has long been 0
_FAINT = -25.0  # in the log of the density: a tangent further down is of no use
_HIGHEST_CORNER, _FAR_FALL = 8, 50  # in the log: how high a hat may rise, and how far it must fall
_LEAST_SLOPE = 1e-12


class Polygons(JointHat):
    """Starts from the design points `start`, and adds rejected candidates up to `most`."""

    def __init__(self, frame: Frame, start: Floats | None, most: int) -> None:
        self._frame, rng = frame, np.random.default_rng(0)
        self._plain = [(-_FAR, -_FAR), (_FAR, -_FAR), (_FAR, _FAR), (-_FAR, _FAR)]
        for *normal, limit in frame.domain.half_spaces().tolist():
            a, b = normal @ frame.axes
            self._plain = _cut(self._plain, a, b, limit - normal @ frame.origin)
        self._planes: list[Floats] = []  # the two slopes, and the height at 0
        self._cells: list[Corners] = []
        self._points: list[Floats] = []
        turns = np.pi * (np.arange(6) + 0.35) / 3  # off the axes, where a kink is most likely
        ring = 1.2 * np.column_stack([np.cos(turns), np.sin(turns)])
        for z in ring if start is None else frame.to_z(start):
            self._add(z)
        self._close()
        for _ in range(4 * most):
            z, chances = self._tried(200, rng)
            rejected = z[(rng.random(200) > chances)]
            if len(self._planes) >= most or not len(rejected):
                break
            if self._add(rejected[0]):
                self._slice()
        self._check()

    @property
    def points(self) -> Floats:
        """The design points."""
        return self._frame.to_x(np.array(self._points))

    @property
    def polygons(self) -> list[Floats]:
        """The corners of each polygon. An open one is closed very far out."""
        return [self._frame.to_x(np.array(cell)) for cell in self._cells if cell]

    @property
    def pieces(self) -> int:
        return sum(map(bool, self._cells))

    def _add(self, z: Floats) -> bool:
        """Add the plane at a point, drawn in towards the mode if the density is too faint there."""
        trials = z * 0.7 ** np.arange(60)[:, None]
        for some in (trials[:1], trials[1:]):
            logs, slopes = self._frame.log(some), self._frame.gradient(some)
            if (usable := np.flatnonzero((logs > _FAINT) & np.isfinite(slopes).all(axis=1))).size:
                break
        else:
            return False
        z, slope = some[usable[0]], slopes[usable[0]]
        plane = np.append(slope, logs[usable[0]] - slope @ z)
        if any(np.abs(plane - other).max() < 1e-6 for other in self._planes):
            return False
        cell = self._plain
        for place, other in enumerate(self._planes):
            a, b, c = (plane - other).tolist()
            cell, self._cells[place] = _cut(cell, a, b, -c), _cut(self._cells[place], -a, -b, c)
        self._planes.append(plane)
        self._cells.append(cell)
        self._points.append(z)
        return True

    def _close(self) -> None:
        """Add points towards where the hat is highest, until it falls in every open direction."""
        for attempt in range(80):
            if not self._planes:
                self._add(np.random.default_rng(attempt).standard_normal(2))
                continue
            corners = [
                (plane @ (*corner, 1) + (_FAR_FALL if _is_far(corner) else 0), corner)
                for plane, cell in zip(self._planes, self._cells, strict=True)
                for corner in cell
            ]
            height, corner = max(corners)
            if height < _HIGHEST_CORNER:
                return self._slice()
            self._add(np.array(corner) * min(2.0 ** (attempt % 20) / math.hypot(*corner), 0.9))
        raise DensityError(NO_HAT)

    def _slice(self) -> None:
        """Cut each polygon into slabs, at its corners and across its plane's steepest descent."""
        rows = []
        for (*slope, height), cell in zip(self._planes, self._cells, strict=True):
            steepness = math.hypot(*slope)
            down = np.array(slope) / -steepness if steepness > _LEAST_SLOPE else np.array([1.0, 0])
            turned = [(x * down[0] + y * down[1], y * down[0] - x * down[1]) for x, y in cell]
            for start, length, *sides in _slabs(turned):
                level = height - steepness * start
                rows.append([*down, max(steepness, _LEAST_SLOPE), level, start, length, *sides])
        self._slabs = np.array(rows).T
        _, _, rate, level, _, length, _, _, width, widening = self._slabs
        self._first = np.exp(level) * width * special.gammainc(1, rate * length) / rate
        second = np.exp(level) * widening * special.gammainc(2, rate * length) / rate**2
        self._volumes = np.maximum(self._first + second, 0)

    def _candidates(self, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        stops = np.cumsum(self._volumes)
        slab = np.searchsorted(stops[:-1], rng.random(size) * stops[-1], "right")
        cos, sin, rate, level, start, length, side, drift, width, widening = self._slabs[:, slab]
        depth, waiting = np.empty(size), np.arange(size)
        while waiting.size:  # where a slab narrows, a depth is kept in proportion to the width
            u, v = rng.random((2, waiting.size))
            depth[waiting] = -np.log1p(u * np.expm1(-(rate * length)[waiting])) / rate[waiting]
            waiting = waiting[(v - 1) * width[waiting] > (widening * depth)[waiting]]
        wedge = np.flatnonzero(rng.random(size) * self._volumes[slab] > self._first[slab])
        levels = rng.random(wedge.size) * special.gammainc(2, (rate * length)[wedge])
        depth[wedge] = special.gammaincinv(2, levels) / rate[wedge]
        t, u = start + depth, side + drift * depth + rng.random(size) * (width + widening * depth)
        return np.column_stack([t * cos - u * sin, t * sin + u * cos]), level - rate * depth


def _is_far(corner: tuple[float, float]) -> bool:
    return max(map(abs, corner)) > _FAR / 2


def _cut(corners: Corners, a: float, b: float, limit: float) -> Corners:
    """Return the part of a convex polygon where a·x + b·y ≤ limit."""
    kept = []
    for (x, y), (next_x, next_y) in zip(corners, corners[1:] + corners[:1], strict=True):
        here, there = a * x + b * y - limit, a * next_x + b * next_y - limit
        if here <= 0:
            kept.append((x, y))
        if here * there < 0:
            gap = here - there
            kept.append(((here * next_x - there * x) / gap, (here * next_y - there * y) / gap))
    return kept if len(kept) > 2 else []


def _slabs(corners: Corners) -> list[tuple[float, ...]]:
    """Return each slab's start and length, its lower side and its width, and their slopes."""
    sides = [sorted(pair) for pair in zip(corners, corners[1:] + corners[:1], strict=True)]
    slabs: list[tuple[float, ...]] = []
    for start, stop in itertools.pairwise(sorted({t for t, _ in corners})):
        lines = []
        for (t0, u0), (t1, u1) in sides:
            if t0 <= start and stop <= t1:
                slope = (u1 - u0) / (t1 - t0)
                at_start = u0 + slope * (start - t0)
                lines.append((at_start + slope * (stop - start) / 2, at_start, slope))
        (_, low, drift), (_, high, rise) = min(lines), max(lines)
        slabs.append((start, stop - start, low, drift, max(high - low, 0), rise - drift))
    return slabs
