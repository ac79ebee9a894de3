"""Candidates with a few parameters, all fitted by one routine.

A shape maps rows of unconstrained parameters, and points, to rows of CDF values.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.univariate.blend.cells import Candidate, Cells
from variatelab.laws.univariate.blend.standings import Standings

Shape = Callable[..., Floats]
Start = tuple[str, Shape, list[float]]

_STEPS = 25
_NUDGE = 1e-5  # of a parameter, for the slopes
_STEEPEST, _LONGEST = 1e4, 2  # caps on a slope and a step, which a nearly empty cell would blow up
_ENOUGH = 0.01  # a gain in score that would change a weight by only 1%
_START_GAP = 0.1  # in spreads, from the data to a free origin
_FURTHEST_END = 10  # ranges from the data; by then a beta is a gamma, which costs less
# A beta's end starts near on the side of a short tail, and far on that of a long one: these are
# skewnesses towards the end, and what each adds to the logarithm of its distance.
_END_BY_SKEW = (-1, 0, 1), (-1.5, 0, 4)
# Shares of a step. The long ones are tried at once, and the short ones only if they may do better.
_LONG_STRIDES, _SHORT_STRIDES = (
    np.array([[2], [1], [0.5]]),
    np.array([[0.5], [0.2], [0.05], [0.01]]),
)


def shape_candidates(cells: Cells, standings: Standings) -> Iterator[Candidate]:
    starts = [*(_anchored_shapes(cells) if cells.anchored else ()), *_free_shapes(cells)]
    for kind, shape, start in starts:
        if len(start) <= cells.most_parameters:
            needed = standings.score_needed(len(start))
            best = _maximise(cells, shape, np.array(start, dtype=float), needed)
            yield Candidate(kind, len(start), partial(_evaluate, shape, best))


def _evaluate(shape: Shape, parameters: Floats, x: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return shape(x.clip(-1e200, 1e200), *parameters.T[..., None])


def _maximise(cells: Cells, shape: Shape, point: Floats, needed: float) -> Floats:
    """Gauss-Newton steps, with the outer product of the cells' scores as the curvature.

    They end early if the steps that are left would not reach the `needed` score at this pace.
    """
    nudges = _NUDGE * np.eye(point.size + 1, point.size, -1)
    for steps_left in reversed(range(_STEPS)):
        logs = cells.log_probabilities(_evaluate(shape, point + nudges, cells.edges))
        slopes = ((logs[1:] - logs[0]) / _NUDGE).clip(-_STEEPEST, _STEEPEST)
        weighted = slopes * cells.counts
        curvature = weighted @ slopes.T
        curvature += np.diag(1e-9 * curvature.diagonal() + 1e-3)  # so that it is never singular
        step = np.linalg.solve(curvature, weighted.sum(axis=1))
        step /= max(1, np.abs(step).max() / _LONGEST)
        score = logs[0] @ cells.counts
        for strides in (_LONG_STRIDES, _SHORT_STRIDES):
            tried = point + strides * step
            scores = cells.score(_evaluate(shape, tried, cells.edges))
            best = scores.argmax()
            if scores[best] > max(score, scores[-1]):
                break
        gain = scores[best] - score
        if gain > 0:
            point = tried[best]
        if gain < _ENOUGH or scores[best] + steps_left * gain < needed:
            break
    return point


# Laws of a positive y, by a log-shape and a log-scale.


def _gamma(y: Floats, shape: Floats, mean: Floats) -> Floats:
    shape = np.minimum(shape, 12)  # by then it is a normal
    return special.gammainc(np.exp(shape), np.maximum(y, 0) * np.exp(shape - mean))


def _weibull(y: Floats, shape: Floats, scale: Floats) -> Floats:
    return -np.expm1(-((np.maximum(y, 0) / np.exp(scale)) ** np.exp(shape)))


def _lognormal(y: Floats, precision: Floats, median: Floats) -> Floats:
    return special.ndtr((np.log(np.maximum(y, 0)) - median) * np.exp(precision))


def _power_tail(y: Floats, a: Floats, scale: Floats, b: Floats) -> Floats:
    power = np.exp(a) * (np.log(np.maximum(y, 0)) - scale)
    return np.asarray(-np.expm1(-np.exp(b) * np.logaddexp(0, power)))


def _positive_starts(y: Floats) -> list[Start]:
    """Match the moments of ln y. A Weibull's offsets are ln(π/√6), and Euler's γ over π/√6."""
    logs = np.log(np.maximum(y, 1e-300))
    centre, precision, mean = logs.mean(), -math.log(logs.std() + 1e-12), math.log(y.mean())
    return [
        ("a gamma", _gamma, [-math.log(max(2 * (mean - centre), 1e-5)), mean]),
        ("a Weibull", _weibull, [precision + 0.25, centre + 0.45 * logs.std()]),
        ("a lognormal", _lognormal, [precision, centre]),
    ]


def _anchored_shapes(cells: Cells) -> Iterator[Start]:
    """Shapes that start at the lower bound, which is 0 on this scale."""
    y = cells.sketch
    yield "an exponential", lambda x, scale: _weibull(x, 0 * scale, scale), [math.log(y.mean())]
    starts = _positive_starts(y)
    yield from starts
    precision, centre = starts[-1][2]
    yield "a power-tailed curve", _power_tail, [precision + 0.6, centre, 0]


def _free_shapes(cells: Cells) -> Iterator[Start]:
    """Shapes that find their own place. A free end is kept beyond the outermost cut."""
    z, first, last = cells.sketch, cells.edges[1], cells.edges[-2]
    first, last = min(first, z[0]), max(last, z[-1])
    mean, deviation, span = z.mean(), z.std(), last - first

    def between(x: Floats, below: Floats, above: Floats) -> Floats:
        low, high = first - np.exp(below), last + np.exp(above)
        return np.asarray((x - low) / (high - low)).clip(0, 1)

    def triangular(x: Floats, below: Floats, above: Floats, peak: Floats) -> Floats:
        u, mode = between(x, below, above), special.expit(peak)
        return np.where(u < mode, u**2 / mode, 1 - (1 - u) ** 2 / (1 - mode))

    def beta(x: Floats, below: Floats, above: Floats, centre: Floats, scale: Floats) -> Floats:
        # By its mean and deviation, which stay put as an end moves. That takes far fewer steps.
        low = first - np.minimum(np.exp(below), _FURTHEST_END * span)
        high = last + np.minimum(np.exp(above), _FURTHEST_END * span)
        total = (centre - low) * (high - centre) / np.exp(2 * scale) - 1
        place, u = (centre - low) / (high - low), ((x - low) / (high - low)).clip(0, 1)
        return np.asarray(special.betainc(place * total, (1 - place) * total, u), dtype=float)

    def normal(x: Floats, centre: Floats, scale: Floats) -> Floats:
        return special.ndtr((x - centre) / np.exp(scale))

    yield "a normal", normal, [mean, math.log(deviation)]
    yield "a uniform", between, [math.log(span / cells.size)] * 2
    gap = math.log(span / 20)
    place = (mean - first + span / 20) / (1.1 * span)
    peak = special.logit(np.clip(3 * place - 1, 0.05, 0.95))
    yield "a triangular", triangular, [gap, gap, peak]
    skew = np.mean(((z - mean) / deviation) ** 3)
    gaps = [gap + np.interp(side * skew, *_END_BY_SKEW) for side in (-1, 1)]
    yield "a beta", beta, [*gaps, mean, math.log(deviation)]
    yield "a peak with two different sides", _two_sided, [cells.median, 0.2, 0.2, 0.4]
    yield "a shifted power tail", partial(_pareto, first), [math.log(span / cells.size), 0, -1]

    side = 1 if mean >= cells.median else -1
    end = first if side == 1 else last
    for kind, shape, start in _positive_starts(side * (z - end) + _START_GAP):
        mirrored = kind if side == 1 else kind.replace("a ", "a mirrored ", 1)
        yield mirrored, partial(_from_free_origin, shape, end, side), [*start, math.log(_START_GAP)]


def _from_free_origin(
    shape: Shape, end: float, side: int, x: Floats, first: Floats, second: Floats, gap: Floats
) -> Floats:
    levels = shape(side * (x - end) + np.exp(gap), first, second)
    return levels if side == 1 else 1 - levels


def _pareto(first: float, x: Floats, gap: Floats, scale: Floats, tail: Floats) -> Floats:
    """The generalised Pareto law, from a free origin."""
    y = np.maximum(x - first + np.exp(gap), 0)
    return np.asarray(-np.expm1(-np.log1p(y * np.exp(tail - scale)) / np.exp(tail)))


def _two_sided(x: Floats, mode: Floats, left: Floats, right: Floats, power: Floats) -> Floats:
    """The density exp(-|z|^p), with its own scale on each side of the mode."""
    p, share = np.exp(np.clip(power, -2, 3)), special.expit(left - right)
    distance = np.abs(x - mode) / np.exp(np.where(x < mode, left, right))
    beyond = 1 - special.gammainc(1 / p, distance**p)
    return np.where(x < mode, share * beyond, 1 - (1 - share) * beyond)
