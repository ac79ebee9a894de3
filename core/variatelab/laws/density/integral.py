"""The CDF and the moments of a surveyed density, from a polynomial on each of many pieces."""

import math

import numpy as np
from numpy.polynomial import legendre

from variatelab.checks import LARGEST, Floats
from variatelab.errors import DensityError
from variatelab.rejection.survey import Survey
from variatelab.wording import percent

_ORDER = 12
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
_TO_SERIES = np.linalg.inv(legendre.legvander(_NODES, _ORDER - 1))
_TOLERANCE, _WORST = 1e-13, 1e-7  # of the whole area: for one piece, and for all together
_DOUBT = 0.02  # in the power of a tail
_ENDS = np.array([1e-9, 1 - 1e-9])
_AT_ENDS = legendre.legvander(2 * _ENDS - 1, _ORDER - 1) @ _TO_SERIES
_MOST_PIECES, _MOST_ROUNDS = 30_000, 60
_SLIVER = 2.0**-32  # beside a pole, times its distance from 0: floats are too coarse there


class Integral:
    def __init__(self, found: Survey) -> None:
        self._found = found
        self._slivers: list[tuple[float, float]] = []  # each pole, with the area beside it
        left, right, heights = self._refined()
        self.edges, halves = np.append(left, right[-1]), (right - left) / 2
        masses = heights * _WEIGHTS * halves[:, None]
        self.area = float(masses.sum())
        self._points, self._masses = self._inside(left, right), masses / self.area
        self._levels = np.append(0, np.cumsum(self._masses.sum(axis=1)))
        series = _TO_SERIES @ (heights * (halves / self.area)[:, None]).T
        self._series = legendre.legint(series, lbnd=-1)

    @property
    def notes(self) -> list[str]:
        return [
            f"{percent(area / self.area)} of it lies so near the pole at {self._found.place(mark)} "
            "that the computer's numbers cannot follow its shape there."
            for mark, area in self._slivers
            if area > 1e-3 * self.area
        ]

    def cdf(self, x: Floats) -> Floats:
        piece = (np.searchsorted(self.edges, x, "right") - 1).clip(0, self.edges.size - 2)
        left, right = self.edges[piece], self.edges[piece + 1]
        place = 2 * (x.clip(left, right) - left) / (right - left) - 1
        within = legendre.legval(place, self._series[:, piece], tensor=False)
        levels = (self._levels[piece] + within).clip(self._levels[piece], self._levels[piece + 1])
        return np.where(
            x >= self.edges[-1], 1.0, np.where(x <= self.edges[0], 0, levels.clip(0, 1))
        )

    def landmarks(self) -> Floats:
        """Return the edges between which the probability lies."""
        first, last = np.searchsorted(self._levels / self._levels[-1], [1e-17, 1 - 1e-15])
        return self.edges[max(first - 1, 0) : last + 1]

    def moments(self) -> tuple[float, float]:
        centre, scale = self._found.quartiles[1], self._found.scale
        left, right = powers = [self._tail_power(side) for side in (-1, 1)]
        if min(powers) < 2 + _DOUBT:
            one_sided = math.copysign(math.inf, left - right)
            return (math.nan if max(powers) < 2 + _DOUBT else one_sided), math.inf
        apart = (self._points - centre) / scale
        shift = (
            float((self._masses * apart).sum())
            + self._beyond(1, right, 1)
            - self._beyond(-1, left, 1)
        )
        mean = float(centre + shift * scale)
        mean *= abs(mean) > 1e-9 * scale  # 0, and not its rounding
        if min(powers) < 3 + _DOUBT:
            return mean + 0.0, math.inf
        deviations = np.sqrt(self._masses) * (apart - shift)
        variance = (
            float((deviations**2).sum()) + self._beyond(1, right, 2) + self._beyond(-1, left, 2)
        )
        return mean + 0.0, variance * scale**2

    def _tail_power(self, side: int) -> float:
        """Return b for a tail like |x|^-b, as far out as the density can be evaluated."""
        found = self._found
        apart = side * (found.x - found.quartiles[1])
        seen = (apart > 1e3 * found.scale) & (found.log > -1e4)
        seen &= (found.log + found.top > -680) | bool(found.density.formula)
        if math.isfinite(found.upper if side > 0 else found.lower) or not seen.any():
            return math.inf
        logs, heights = np.log(apart[seen])[::side], found.log[seen][::side]
        if logs[-1] - logs[0] < 5:
            return math.inf
        # The very end may be spoilt by rounding, and the start by the body.
        places = logs[0] + (logs[-1] - logs[0]) * np.linspace(0.3, 0.9, 8)
        return float(-np.median(np.diff(np.interp(places, logs, heights)) / np.diff(places)))

    def _beyond(self, side: int, power: float, order: int) -> float:
        """Return what a power tail adds to a moment beyond the last edge, in units of the scale."""
        found, end = self._found, self.edges[[-1 if side > 0 else 0]]
        if math.isinf(power):
            return 0.0
        reach = math.log(abs(end[0] - found.quartiles[1]))
        log = found.relative(end)[0] + reach + order * (reach - math.log(found.scale))
        return math.exp(log) / self.area / (power - order - 1)

    def _refined(self) -> tuple[Floats, Floats, Floats]:
        """Halve pieces until each polynomial fits. Return their ends, and heights at the nodes."""
        found = self._found
        edges, slivers = self._starting_edges()
        left, right, done = edges[:-1], edges[1:], [slivers]
        plain = ~np.isin(left, slivers[0])
        left, right = left[plain], right[plain]
        area, pieces, doubt, worst = found.area, left.size, 0.0, found.mode
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            inside = np.column_stack([self._inside(left, right), self._just_inside(left, right)])
            heights, at_ends = np.split(self._heights(inside), [_ORDER], axis=1)
            masses = heights @ _WEIGHTS * (right - left) / 2
            errors = np.abs(heights @ _TO_SERIES[-2:].T).sum(axis=1) * (right - left) / 2
            # A jump can hide between an end and the first node, a hundredth of the way in.
            errors += np.abs(heights @ _AT_ENDS.T - at_ends).sum(axis=1) * (right - left) / 100
            coarseness = np.spacing(np.abs(left) + np.abs(right)) / (right - left)
            noise = 8 * coarseness + 1e-15 * abs(found.top)
            rough = (errors > _TOLERANCE * area + noise * masses) & (coarseness < 1e-3)
            pieces += int(rough.sum())
            if rough.any() and (pieces > _MOST_PIECES or not rounds_left):
                doubt, worst = errors[rough].sum(), left[rough][errors[rough].argmax()]
                rough[:] = False
            done.append((left[~rough], right[~rough], heights[~rough]))
            if not rough.any():
                break
            middle = left[rough] + (right - left)[rough] / 2
            left, right = np.append(left[rough], middle), np.append(middle, right[rough])
        left, right, heights = (np.concatenate(part) for part in zip(*done, strict=True))
        area = float(heights @ _WEIGHTS @ (right - left)) / 2
        if not doubt <= _WORST * area < math.inf or not area:
            raise DensityError(
                f"The density changes too quickly around x = {found.place(worst)} to be "
                "integrated. Narrow the bounds."
            )
        order = np.argsort(left)
        return left[order], right[order], heights[order]

    def _starting_edges(self) -> tuple[Floats, tuple[Floats, Floats, Floats]]:
        """Return edges from the survey's grid, and the finished pieces beside any poles."""
        found = self._found
        seen = np.flatnonzero(
            found.log > (-690 if found.density.formula else -680 - min(found.top, 0))
        )
        x = found.x[max(seen[0] - 1, 0) : seen[-1] + 2]
        sparse = x[1:][np.diff(x) > np.abs(x[1:] + x[:-1]) / 4]
        body = found.quartiles[1] + found.scale * np.linspace(-8, 8, 401)
        edges = np.concatenate([x[::4], x[-1:], sparse, body, found.marks])
        edges = edges.clip(max(x[0], -LARGEST), min(x[-1], LARGEST))
        lefts: list[float] = []
        rights: list[float] = []
        heights = []
        # A pole itself comes before the peak that was found right beside it.
        order = np.argsort(np.isfinite(found.relative(found.marks)), kind="stable")
        for mark in found.marks[order].tolist():
            for width in np.array([-1, 1]) * max(_SLIVER * abs(mark), 1e-280):
                ends = sorted([mark, mark + width])
                taken = any(a < ends[1] and ends[0] < b for a, b in zip(lefts, rights, strict=True))
                if not taken and (height := self._beside_pole(mark, width)):
                    self._slivers.append((mark, height * abs(width)))
                    lefts.append(ends[0])
                    rights.append(ends[1])
                    heights.append(np.full(_ORDER, height))
        for first, last in zip(lefts, rights, strict=True):
            edges = np.append(edges[(edges <= first) | (edges >= last)], [first, last])
        slivers = np.array(lefts), np.array(rights), np.array(heights).reshape(-1, _ORDER)
        return np.unique(edges), slivers

    def _beside_pole(self, mark: float, width: float) -> float:
        """Return the mean height of a sliver in which the density grows like a power, or 0."""
        found, x = self._found, mark + width * np.array([1.0, 16, 256])
        if not (found.lower <= x.min() and x.max() <= found.upper):
            return 0.0
        logs = found.relative(x)
        if not np.isfinite(logs).all():
            return 0.0
        near, far = -np.diff(logs) / math.log(16)
        if not (near > 0.01 and near > far / 2):
            return 0.0
        if near > 0.995 or logs[0] > 700:
            raise DensityError(
                f"The density is not integrable, or barely: as computed, it grows too fast at "
                f"x = {found.place(mark)}. Give bounds that leave that out."
            )
        return float(np.exp(logs[0]) / (1 - near))

    def _heights(self, points: Floats) -> Floats:
        sign, log = self._found.density.signed_log(points.ravel())
        log -= self._found.top
        if (negative := points.ravel()[(sign < 0) & (log > -27)]).size:
            raise DensityError(f"The density is negative at x = {self._found.place(negative[0])}.")
        usable = (sign > 0) & (log < np.inf)
        return np.exp(np.where(usable, np.minimum(log, 700), -np.inf)).reshape(points.shape)

    @staticmethod
    def _inside(left: Floats, right: Floats) -> Floats:
        return np.asarray(left[:, None] + (right - left)[:, None] * (_NODES + 1) / 2)

    @staticmethod
    def _just_inside(left: Floats, right: Floats) -> Floats:
        ends = left[:, None] + (right - left)[:, None] * _ENDS
        first, last = np.nextafter(left, right), np.nextafter(right, left)
        return np.asarray(ends.clip(first[:, None], last[:, None]))
