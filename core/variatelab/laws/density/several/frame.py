"""A density of several variables, seen from its mode and in its own units.

Both kinds of hat work best on a density that peaks at 0 and is about as wide as a standard normal
in every direction. The frame is the change of coordinates that makes it so.
"""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from variatelab.base.errors import DensityError
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.laws.density.density import EXTREME, ROUNDING, Function
from variatelab.laws.density.searching import climb
from variatelab.laws.density.survey import too_extreme
from variatelab.laws.joint.limits import in_bounds

_DISTANCES = np.geomspace(1e-15, 1e15, 400)  # along an axis, whose scale is not known at first
_SWEEPS, _MOST_TERMS = 12, 8
_STEP = 1e-6  # of a numerical gradient, unless rounding calls for more
_FURTHEST = 1e100  # for the mode, so that products of coordinates stay finite
_TRIALS, _CHORDS = 20_000, 15_000  # random points for a search; chords both near and far
_LEAST_TRUSTED = -650  # in the log: a function's smaller values are losing their digits
_HIGH, _FEWEST_HIGH = 3, 50  # a point is high within this of the best log, or among so many best


@dataclass(frozen=True, eq=False)
class Domain:
    """A box, cut by a half-space for each row of `constraints`: a·x ≤ b, with b last."""

    lower: Floats
    upper: Floats
    constraints: Floats

    def holds(self, x: Floats) -> np.ndarray:
        inside = in_bounds(x, self.lower, self.upper)
        for *normal, limit in self.constraints.tolist():
            inside &= (x * normal).sum(axis=1) <= limit
        return inside

    def middle(self) -> Floats:
        """Return a point that is well inside, or the origin if there is none."""
        sides, size = self.half_spaces(), self.lower.size
        rows = np.column_stack([sides[:, :-1], np.linalg.norm(sides[:, :-1], axis=1)])
        limits = [(None, None)] * size + [(0, 1)]
        best = scipy.optimize.linprog(
            np.append(np.zeros(size), -1), rows, sides[:, -1], bounds=limits
        )
        return np.zeros(size) if best.x is None else np.asarray(best.x[:-1], dtype=float)

    def half_spaces(self) -> Floats:
        unit = np.eye(self.lower.size)
        sides = np.column_stack([np.vstack([-unit, unit]), np.append(-self.lower, self.upper)])
        return np.vstack([sides[np.isfinite(sides[:, -1])], self.constraints])


@dataclass(frozen=True, eq=False)
class Frame:
    """The point z stands for x = origin + axes·z, and logs are less `top`, the log at the origin.

    `walls` is 1 or -1 for an axis that can be followed only that way, as the mode is on a bound.
    """

    density: Function
    domain: Domain
    origin: Floats
    axes: Floats
    top: float
    walls: Floats

    def to_x(self, z: Floats) -> Floats:
        return np.asarray(self.origin + np.einsum("ij,nj->ni", self.axes, z))

    def to_z(self, x: Floats) -> Floats:
        return np.asarray(np.linalg.solve(self.axes, (x - self.origin).T).T, dtype=float)

    def log(self, z: Floats) -> Floats:
        x = self.to_x(z)
        inside, logs = self.domain.holds(x), np.full(len(x), -np.inf)
        if inside.any():
            sign, log = self.density.signed_log(*x[inside].T)
            if (negative := (sign < 0) & (log > self.top + ROUNDING)).any():
                raise DensityError(
                    f"The density is negative at {self.place(z[inside][negative][0])}. Give bounds "
                    "that leave that part out."
                )
            logs[inside] = np.where((sign > 0) & (log < np.inf), log - self.top, -np.inf)
        return logs

    def gradient(self, z: Floats) -> Floats:
        """Return the gradient of the log, which is NaN at the rim of the support."""
        grain = np.abs(np.linalg.solve(self.axes, np.diag(np.spacing(self.origin)))).max()
        steps = max(_STEP, 1e5 * abs(grain), 1e-10 * abs(self.top)) * np.eye(z.shape[1])
        with np.errstate(invalid="ignore"):
            slopes = np.column_stack([self.log(z + h) - self.log(z - h) for h in steps])
        return np.where(np.isfinite(slopes), slopes / (2 * steps[0, 0]), np.nan)

    def place(self, z: Floats) -> str:
        pairs = zip(self.to_x(z[None])[0], np.abs(self.axes).max(axis=1), strict=True)
        parts = (number(x if abs(x) > 1e-6 * s else 0.0, 3, scale=s) for x, s in pairs)
        return f"({'; '.join(parts)})"

    def not_concave(self, z: Floats) -> DensityError:
        return DensityError(
            f"The density is not log-concave near {self.place(z)}, and several variables need that."
        )

    def check_concave(self) -> None:
        """Test many midpoints, at every scale, against their chords."""
        rng, size = np.random.default_rng(0), self.origin.size
        reach = 10 ** np.append(rng.uniform(-1, 1, _CHORDS), rng.uniform(1, 6, _CHORDS))[:, None]
        first, second = reach * rng.standard_normal((2, reach.size, size))
        second[::3] = 0
        first, second = (np.where(self.walls, self.walls * abs(z), z) for z in (first, second))
        ends, middle = np.array([self.log(first), self.log(second)]), (first + second) / 2
        chord = ends.mean(axis=0)
        # A function underflows where a formula does not, and loses digits on the way.
        usable = ends.min(axis=0) + self.top > (-1e200 if self.density.formula else _LEAST_TRUSTED)
        if len(dips := self.dips(middle[usable], chord[usable])):
            raise self.not_concave(dips[(dips**2).sum(axis=1).argmin()])

    def dips(self, z: Floats, chord: Floats) -> Floats:
        """Return the points at which the log is below a chord by more than rounding explains."""
        return z[self.log(z) < chord - 1e-6 - 1e-9 * (np.abs(chord) + abs(self.top))]


def check_terms(frame: Frame) -> None:
    """Refuse a formula in which one term of a sum makes a second peak, however narrow."""
    formula = frame.density.formula
    for term in formula.terms()[:_MOST_TERMS] if formula else []:
        try:
            peak = frame_for(Function(term), frame.domain, None).origin
        except DensityError:  # a term need not be a density by itself
            continue
        z = np.linspace(0, 1, 41)[:, None] * frame.to_z(peak[None])
        first, last = frame.log(z[[0, -1]])
        if np.isfinite(last) and len(dips := frame.dips(z, np.linspace(first, last, len(z)))):
            raise frame.not_concave(dips[len(dips) // 2])


def frame_for(density: Function, domain: Domain, mode: Floats | None) -> Frame:
    """Climb along each axis in turn, and turn the axes to suit the curvature."""
    size = domain.lower.size
    plain = Frame(density, domain, np.zeros(size), np.eye(size), 0, np.zeros(size))
    frame = _moved(plain, _start(density, domain, mode))
    for _ in range(_SWEEPS):
        before = frame.top
        for axis in np.eye(size):
            frame = _climbed(frame, axis)
        frame = _rounded(frame)
        if frame.top - before < 1e-9:
            break
    return frame


def centred(frame: Frame) -> Frame:
    """Return a frame that fits the region where the density is high, whatever its shape.

    Climbing along the axes can end in a corner, or on a slanted edge. This does not.
    """
    rng, size = np.random.default_rng(0), frame.origin.size
    frame = replace(frame, axes=np.eye(size), walls=np.zeros(size))
    z = 10 ** rng.uniform(-9, 9, (_TRIALS, 1)) * rng.standard_normal((_TRIALS, size))
    for _ in range(40):
        logs = frame.log(z)
        high = z[logs >= min(logs.max() - _HIGH, np.sort(logs)[-_FEWEST_HIGH])]
        if not np.isfinite(frame.log(high)).all():
            break
        spread = np.cov(high.T)
        shape = np.linalg.cholesky(spread + 1e-12 * np.trace(spread) * np.eye(size))
        origin = frame.to_x(high.mean(axis=0, keepdims=True))[0]
        frame = replace(_moved(frame, origin), axes=frame.axes @ shape)
        z = 3 * rng.standard_normal((2000, size))
    return frame


def _start(density: Function, domain: Domain, mode: Floats | None) -> Floats:
    """Return the best of many points, tried at all scales about the middle and the bounds."""
    lower, upper, rng = domain.lower, domain.upper, np.random.default_rng(0)
    shape, centre = (_TRIALS, lower.size), np.zeros(lower.size).clip(lower, upper)
    sizes = 10 ** rng.uniform(-8, 8, (_TRIALS, 1))
    sizes = sizes * 10 ** rng.normal(0, rng.random((_TRIALS, 1)), shape)  # the axes may differ
    apart = sizes * rng.standard_normal(shape)
    x = centre + np.where(np.isfinite(lower) & (centre == lower), abs(apart), apart)
    x = np.where(np.isfinite(upper) & (centre == upper), centre - abs(apart), x)
    boxed = np.isfinite(upper - lower)
    x[::2, boxed] = rng.uniform(lower[boxed], upper[boxed], (shape[0] // 2, boxed.sum()))
    if len(domain.constraints):
        x[1::4] = domain.middle() + apart[1::4]
    x = np.vstack([centre, x]) if mode is None else mode[None]
    x = x[domain.holds(x)]
    logs = density.log(*x.T) if len(x) else np.empty(0)
    if not np.isfinite(logs).any():
        raise DensityError(
            "The density is 0, negative or undefined wherever it was tried. Check the bounds, or "
            "narrow them to where it is positive."
        )
    return np.asarray(x[logs.argmax()])


def _moved(frame: Frame, origin: Floats) -> Frame:
    top = float(frame.density.log(*origin[:, None])[0])
    if not (abs(origin) < _FURTHEST).all():
        raise DensityError(
            f"The density is highest beyond the limit of {_FURTHEST:g}. Move it near 0."
        )
    if top > EXTREME:
        raise DensityError(f"{too_extreme('large')} If it is not integrable, give bounds.")
    return replace(frame, origin=origin, top=top)


def _climbed(frame: Frame, axis: Floats) -> Frame:
    def along(t: Floats) -> Floats:
        return frame.log(np.outer(t, axis))

    t = np.concatenate([-_DISTANCES[::-1], [0], _DISTANCES])
    heights = along(t)
    if (best := int(heights.argmax())) in (0, t.size - 1):
        raise _endless()
    if not heights[best] > 1e-12:
        return frame
    peak = climb(along, t[[best - 1]], t[[best]], t[[best + 1]])
    return _moved(frame, frame.to_x(np.outer(peak, axis))[0])


def _rounded(frame: Frame) -> Frame:
    """Scale the axes by how soon the density falls, then shear those that are free of a bound."""
    size, domain = frame.origin.size, frame.domain
    frame = replace(frame, axes=np.diag(np.sqrt((frame.axes**2).sum(axis=1))))
    frame = replace(frame, axes=frame.axes * _reaches(frame))
    near = 1e-4 * np.diag(frame.axes)
    walls = (frame.origin - domain.lower < near) * 1.0 - (domain.upper - frame.origin < near)
    frame, free = replace(frame, walls=walls), np.flatnonzero(walls == 0)
    for _ in range(2 if free.size else 0):  # the second pass mends what the first step size missed
        for step in (1, 0.1, 0.01):
            unit = step * np.eye(size)[free]
            sums, gaps = ((unit[:, None] + s * unit).reshape(-1, size) for s in (1, -1))
            with np.errstate(invalid="ignore"):
                bend = frame.log(gaps) + frame.log(-gaps) - frame.log(sums) - frame.log(-sums)
            bend = bend.reshape(free.size, -1) / (4 * step**2)
            if np.isfinite(bend).all() and np.linalg.eigvalsh(bend)[0] > 1e-9 * bend.max() > 1e-11:
                shear = np.eye(size)
                shear[np.ix_(free, free)] = np.linalg.inv(np.linalg.cholesky(bend).T)
                frame = replace(frame, axes=frame.axes @ shear)
                break
    return frame


def _reaches(frame: Frame) -> Floats:
    """Return how far along each axis the log stays within a half of its top, on the longer side."""
    reaches = []
    for axis in np.eye(frame.origin.size):
        heights = np.maximum(*(frame.log(np.outer(side * _DISTANCES, axis)) for side in (1, -1)))
        if heights[-1] > -0.5:
            raise _endless()
        reaches.append(_DISTANCES[np.argmax(heights < -0.5)])
    return np.array(reaches)


def _endless() -> DensityError:
    return DensityError(
        "The density is not integrable, or too wide: in some direction it does not fall within "
        f"{_DISTANCES[-1]:g}. Give bounds."
    )
