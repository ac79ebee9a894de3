"""Building an envelope: tangents and chords, points that are added adaptively, and its checks.

Where a transformation T makes the density concave, its tangents lie above it and its chords below.
Turned back by the inverse of T, the tangents are a hat that can be drawn from by inversion, and the
chords a squeeze that accepts most candidates with no call of the density.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from variatelab.base.errors import ArgumentError, DensityError
from variatelab.base.validation import Floats
from variatelab.laws.density.density import Function
from variatelab.laws.density.envelope import Envelope
from variatelab.laws.density.lines import Lines
from variatelab.laws.density.survey import Survey
from variatelab.laws.density.transforms import Transform

_FAINT = -28.0  # in the log of the density: a tangent further down would lose its digits
_STEP = 1e-5  # of the scale
_ROUNDING = 1e-9  # in the log of the density
_NEGLIGIBLE = 1e-10  # of the area
_LOOSEST = 1000  # times the area; a larger hat is mended before any candidate is drawn from it
_MOST_REMEDIES = 60
_SAME, _CLOSE = 1e-7, 1e-3  # of the scale: too near for a chord, and for a start or a message
_FAR_OUT = 30  # times the scale
_FAN = np.tan(np.pi * np.arange(1, 18) / 36)  # at even angles, which suits even a Cauchy tail
_PROBES = (np.arange(2048) + 0.5) / 2048


class NotConcave(DensityError):
    """The hat and the squeeze would not hold the density."""


@dataclass(frozen=True, eq=False)
class Builder:
    """Makes envelopes for one density. Without a `derivative`, tangents are shifted secants."""

    found: Survey
    transform: Transform
    derivative: Function | None = None
    step: float | None = None
    inflections: tuple[float, ...] = ()

    def starting_points(self, *, few: bool = False) -> Floats:
        """Return the mode, and points that fan out from it."""
        found, fan = self.found, np.ones(1) if few else _FAN
        reaches = (
            min(found.scale, room / (fan[-1] * 0.2 + 1))
            for room in (found.mode - found.lower, found.upper - found.mode)
        )
        left, right = (reach * fan for reach in reaches)
        points = np.concatenate([found.mode - left, found.mode + right])
        points = points[np.abs(points - found.mode) > _CLOSE * found.scale]
        points = points[(points > found.lower) & (points < found.upper)]
        return np.union1d(points[found.relative(points) > _FAINT / 2], found.mode)

    def envelopes(
        self, start: Floats, ratio: float, most: int, rng: np.random.Generator
    ) -> Iterator[Envelope]:
        """Yield ever tighter envelopes: each candidate that fails the squeeze becomes a point.

        The method is that of Gilks and Wild (1992).
        """
        self._check_shape()
        knots = self._knots(np.union1d(start, self.inflections))
        envelope = self._envelope(knots)
        for _ in range(_MOST_REMEDIES):
            if envelope._hat.area < _LOOSEST * self.found.area:
                break
            envelope = self._envelope(knots := self._with(knots, self._remedy(envelope)))
        else:
            raise self._failure(self._remedy(envelope))
        yield envelope
        for _ in range(3 * most):
            if envelope.ratio <= ratio or envelope.points.size >= most:
                break
            more = self._with(knots, self._above_squeeze(envelope, rng))
            if more is not knots:
                envelope = self._envelope(knots := more)
                if math.isinf(envelope._hat.area):  # a new point only lowers a true hat
                    raise self._failure(self._remedy(envelope))
                yield envelope

    def verify(self, envelope: Envelope) -> Envelope:
        """Refuse an envelope that the density leaves, on the survey's grid or a finer one."""
        fine = envelope._hat.quantiles(_PROBES)
        for x, log in ((self.found.x, self.found.log), (fine, self.found.relative(fine))):
            self._check_below(x, log, envelope._hat.log(x))
            self._check_below(x, envelope._squeeze.log(x), log)
        return envelope

    def _knots(self, points: Floats) -> Floats:
        """Return rows for the points, the heights, and the tangents' heights and slopes."""
        found = self.found
        inside = (points >= found.lower) & (points <= found.upper)
        if (unfit := points[~inside | (found.relative(points) < 2 * _FAINT)]).size:
            raise ArgumentError(f"The density is 0, or nearly, at the point {unfit[0]:g}.")
        return np.array([points, *self._tangents(points, lift=1)])

    def _tangents(self, points: Floats, lift: int) -> tuple[Floats, Floats, Floats]:
        found, transform = self.found, self.transform
        if self.derivative:
            log = found.relative(points)
            sign, size = self.derivative.signed_log(points)
            y = transform.of_log(log)
            return y, y, transform.slope(y, sign * np.exp(size - log - found.top))
        left_room, right_room = points - found.lower, found.upper - points
        step = self.step or np.maximum(_STEP * found.scale, 8 * np.spacing(np.abs(points)))
        before = points - np.minimum(step, left_room / 10)
        after = points + np.minimum(step, right_room / 10)
        logs = found.relative(np.concatenate([before, points, after]))
        low, y, high = transform.of_log(logs).reshape(3, -1)
        # The second point lies downhill, away from the mode, unless an end leaves it no room.
        rightwards = ((high <= y) | (left_room * 1e3 < step)) & (right_room * 1e3 >= step)
        rise = np.where(rightwards, high, low) - y
        return y, y + lift * np.abs(rise), rise / (np.where(rightwards, after, before) - points)

    def _with(self, knots: Floats, point: float) -> Floats:
        """Add a point, drawn in towards the others if the density is too faint there."""
        nearest = knots[0][np.abs(knots[0] - point).argmin()]
        trials = nearest + (point - nearest) * 0.5 ** np.arange(40)
        trials = trials[(trials > self.found.lower) & (trials < self.found.upper)]
        trials = trials[np.abs(trials - nearest) > _SAME * self.found.scale]
        for some in (trials[:1], trials[1:]):
            if (usable := some[self.found.relative(some) > _FAINT][:1]).size:
                column = np.concatenate([usable, *self._tangents(usable, lift=1)])
                place = np.searchsorted(knots[0], usable[0])
                return np.column_stack([knots[:, :place], column, knots[:, place:]])
        return knots

    def _envelope(self, knots: Floats) -> Envelope:
        p, y, lifted, b = knots
        widths = np.diff(p)
        with np.errstate(divide="ignore", invalid="ignore"):
            cross = (np.diff(lifted) - b[1:] * widths) / (b[:-1] - b[1:])
            parallel = ~(b[:-1] - b[1:] > 1e-7 * (np.abs(b[:-1]) + np.abs(b[1:])))
        z = np.minimum(p[:-1] + np.where(parallel, widths / 2, cross.clip(0, widths)), p[1:])
        # Two pieces to a point, so that each lies under one chord.
        edges = np.empty(2 * p.size + 1)
        edges[0], edges[1::2], edges[2:-1:2], edges[-1] = self.found.lower, p, z, self.found.upper
        hat = np.array([p, lifted, b]).repeat(2, axis=1)
        squeeze = np.array([p[:-1], y[:-1], np.diff(y) / widths])
        if self.inflections:  # where it is convex, chords and tangents change places
            middles = p[:-1] + widths / 2
            _, lowered, slopes = self._tangents(middles, lift=-1)
            for place in np.flatnonzero(self._convex(middles)):
                hat[:, 2 * place + 1 : 2 * place + 3] = squeeze[:, place, None]
                squeeze[:, place] = middles[place], lowered[place], slopes[place]
        lines = Lines(self.transform, edges, *hat), Lines(self.transform, p, *squeeze)
        return Envelope(p, *lines, self.found)

    def _convex(self, x: Floats) -> np.ndarray:
        """Tell which points lie in a stretch between inflections that bends upwards."""
        found = self.found
        seen = found.x[found.log > _FAINT]
        cuts = np.concatenate([seen[:1], self.inflections, seen[-1:]])
        middles = cuts[:-1] + np.diff(cuts) / 2
        at_cuts, between = (self.transform.of_log(found.relative(each)) for each in (cuts, middles))
        bends_up = 2 * between < at_cuts[:-1] + at_cuts[1:]
        return np.asarray(bends_up[np.searchsorted(self.inflections, x)])

    def _remedy(self, envelope: Envelope) -> float:
        """Return a point for the piece of the hat that is too large."""
        hat, points, found = envelope._hat, envelope.points, self.found
        piece, reach = int(hat.areas.argmax()), max(float(np.ptp(points)), found.scale)
        if piece == 0:
            return float(max(points[0] - reach, (points[0] + found.lower) / 2))
        if piece == hat.at.size - 1:
            return float(min(points[-1] + reach, (points[-1] + found.upper) / 2))
        return float(points[(piece - 1) // 2 :][:2].mean())

    def _above_squeeze(self, envelope: Envelope, rng: np.random.Generator) -> float:
        """Return the first candidate that fails the squeeze."""
        hat, squeeze = envelope._hat, envelope._squeeze
        # Enough candidates for about three to fail.
        u, v = rng.random((2, int(3 / max(1 - 1 / envelope.ratio, 1e-4))))
        x = hat.quantiles(u)
        with np.errstate(invalid="ignore", over="ignore"):
            failed = x[v > np.exp(squeeze.log(x) - hat.log(x))]
        return float(failed[0] if failed.size else envelope.points[0])

    def _check_shape(self) -> None:
        """Refuse a density that dips below its own chords, unless its inflections are given."""
        if self.inflections:
            return
        x, y = self.found.x, self.transform.of_log(self.found.log)
        first, last = np.flatnonzero(self.found.log > _FAINT)[[0, -1]]
        empty = np.isinf(self.found.log[first:last])
        gaps = x[first + 1 : last][
            empty[1:] & empty[:-1] & (np.diff(x[first:last]) > 1e-6 * self.found.scale)
        ]
        if gaps.size:
            raise self._failure(gaps[gaps.size // 2])
        for stride in (1, 12):  # a gentle dip shows only over a longer chord
            left, middle, right = np.s_[: -2 * stride], np.s_[stride:-stride], np.s_[2 * stride :]
            share = ((x[middle] - x[left]) / (x[right] - x[left])).clip(1e-300, 1 - 1e-16)
            chord = self.transform.to_log(y[left] * (1 - share) + y[right] * share)
            self._check_below(x[middle], chord, self.found.log[middle])

    def _check_below(self, x: Floats, low: Floats, high: Floats) -> None:
        slack = _ROUNDING + 1e-14 * abs(self.found.top)
        # The cap only keeps the heights, and their sum, finite.
        excess = np.maximum(np.exp(np.minimum(low, 300) - slack) - np.exp(np.minimum(high, 300)), 0)
        excess[[0, -1]] *= np.isfinite(high[[0, -1]])  # a formula may be undefined at an end
        widths = np.diff(x, prepend=x[0], append=x[-1])
        widths = (widths[1:] + widths[:-1]) / 2
        if not excess @ widths <= _NEGLIGIBLE * self.found.area:
            telling = excess * np.minimum(widths, self.found.scale)
            raise self._failure(x[np.nan_to_num(telling, nan=math.inf).argmax()])

    def _failure(self, x: float) -> NotConcave:
        wanted = "does not bend as the inflections say" if self.inflections else "is not concave"
        doubt = ", or the derivative is wrong" if self.derivative else ""
        found = self.found
        mark = found.marks[np.abs(found.marks - x).argmin()]
        where = f"near x = {found.place(mark if abs(mark - x) < _CLOSE * found.scale else x)}"
        if abs(x - found.mode) > _FAR_OUT * found.scale:
            where += ", far out in a tail"
        return NotConcave(f"{self.transform.label} {wanted} {where}{doubt}.")
