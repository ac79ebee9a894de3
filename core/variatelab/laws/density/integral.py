"""The CDF and the moments of a surveyed density, from a polynomial on each of many pieces.

Each piece gets the polynomial through its Gauss-Legendre nodes, and is halved while that has not
converged. Two things cannot be integrated so, and are taken for power laws: a sliver beside a pole,
and a tail beyond the last piece.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from variatelab.base.errors import DensityError
from variatelab.base.notes import Note
from variatelab.base.validation import LARGEST, Floats
from variatelab.base.wording import percent
from variatelab.laws.density.density import OVERFLOW, ROUNDING, UNDERFLOW
from variatelab.laws.density.survey import Survey
from variatelab.laws.law import FAR_TAIL

_ORDER = 12
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
_TO_SERIES = np.linalg.inv(legendre.legvander(_NODES, _ORDER - 1))
_TOLERANCE, _WORST = 1e-13, 1e-7  # of the whole area: for one piece, and for all together
_DOUBT = 0.02  # in the power of a tail: a moment that so nearly diverges counts as infinite
_TAIL_START = 1e3  # times the scale; from there on the body no longer hides a tail's power
_FAINTEST = -690  # in the log: 1e-300 of the peak
_NOTABLE = 1e-3  # of the area
_POLE_PROBES = 2.0 ** np.arange(9)  # in widths of a sliver
_WEAKEST_POLE, _STRONGEST_POLE = 0.01, 0.995  # powers; from 1 on, there is no integral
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
    def notes(self) -> list[Note]:
        text = (
            "{} of it lies so near the pole at {} that the computer's numbers cannot follow its "
            "shape there."
        )
        return [
            Note("pole", text.format(percent(area / self.area), self._found.place(mark)))
            for mark, area in self._slivers
            if area > _NOTABLE * self.area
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

    def sf(self, x: Floats) -> Floats:
        """Far out, add up the pieces from the right, and integrate the density up to the first."""
        tail = 1 - self.cdf(x)
        far = np.flatnonzero((tail < FAR_TAIL) & (x < self.edges[-1]))
        following = np.searchsorted(self.edges, x[far], "right")
        left, right = x[far], self.edges[following]
        after = np.append(np.cumsum(self._masses.sum(axis=1)[::-1])[::-1], 0)
        part = self._heights(self._inside(left, right)) @ _WEIGHTS * (right - left) / 2
        tail[far] = after[following] + part / self.area
        return tail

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
        shift = float((self._masses * apart).sum()) + self._beyond(1, right, 1)
        shift -= self._beyond(-1, left, 1)
        mean = float(centre + shift * scale)
        if abs(mean) <= 1e-9 * scale:  # 0, and not its rounding
            mean = 0.0
        if min(powers) < 3 + _DOUBT:
            return mean, math.inf
        deviations = np.sqrt(self._masses) * (apart - shift)
        variance = float((deviations**2).sum()) + self._beyond(1, right, 2)
        variance += self._beyond(-1, left, 2)
        return mean, variance * scale**2

    def _tail_power(self, side: int) -> float:
        """Return b for a tail like |x|^-b, as far out as the density can be evaluated."""
        found = self._found
        apart = side * (found.x - found.quartiles[1])
        seen = (apart > _TAIL_START * found.scale) & (found.log > -1e4)
        seen &= (found.log + found.top > UNDERFLOW) | bool(found.density.formula)
        if math.isfinite(found.upper if side > 0 else found.lower) or not seen.any():
            return math.inf
        logs, heights = np.log(apart[seen])[::side], found.log[seen][::side]
        if logs[-1] - logs[0] < 5:  # gone within a factor of 150, which no power tail is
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
            # Halving cannot mend the rounding of x, or that of a large logarithm.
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
                "integrated, as when it oscillates without end. Narrow the bounds."
            )
        order = np.argsort(left)
        return left[order], right[order], heights[order]

    def _starting_edges(self) -> tuple[Floats, tuple[Floats, Floats, Floats]]:
        """Return edges from the survey's grid, and the finished pieces beside any poles."""
        found = self._found
        faintest = _FAINTEST if found.density.formula else UNDERFLOW - min(found.top, 0)
        seen = np.flatnonzero(found.log > faintest)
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
        found, x = self._found, mark + width * _POLE_PROBES
        if not (found.lower <= x.min() and x.max() <= found.upper):
            return 0.0
        logs = found.relative(x)
        # A power falls at every step. An oscillation, as of sin(1/x), may do so at a few.
        if not np.isfinite(logs).all() or (np.diff(logs) >= 0).any():
            return 0.0
        near, far = -np.diff(logs[::4]) / math.log(_POLE_PROBES[4])
        if not (near > _WEAKEST_POLE and near > far / 2):
            return 0.0
        if near > _STRONGEST_POLE or logs[0] > OVERFLOW:
            raise DensityError(
                f"The density is not integrable, or barely: as computed, it grows too fast at "
                f"x = {found.place(mark)}. Give bounds that leave that out."
            )
        return float(np.exp(logs[0]) / (1 - near))

    def _heights(self, points: Floats) -> Floats:
        sign, log = self._found.density.signed_log(points.ravel())
        log -= self._found.top
        if (negative := points.ravel()[(sign < 0) & (log > ROUNDING)]).size:
            raise DensityError(f"The density is negative at x = {self._found.place(negative[0])}.")
        usable = (sign > 0) & (log < np.inf)
        return np.exp(np.where(usable, np.minimum(log, OVERFLOW), -np.inf)).reshape(points.shape)

    @staticmethod
    def _inside(left: Floats, right: Floats) -> Floats:
        return np.asarray(left[:, None] + (right - left)[:, None] * (_NODES + 1) / 2)

    @staticmethod
    def _just_inside(left: Floats, right: Floats) -> Floats:
        ends = left[:, None] + (right - left)[:, None] * _ENDS
        first, last = np.nextafter(left, right), np.nextafter(right, left)
        return np.asarray(ends.clip(first[:, None], last[:, None]))
