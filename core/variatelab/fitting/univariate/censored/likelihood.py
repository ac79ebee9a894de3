"""A standard family by censored likelihood: Σ ln f(finished) + Σ ln S(unfinished)."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from variatelab.base.resolution import thin
from variatelab.base.validation import Floats
from variatelab.fitting.univariate.censored.climbing import best_along, climb
from variatelab.laws.univariate.families.continuous import MOST_DEGREES
from variatelab.laws.univariate.families.ends import FURTHEST
from variatelab.laws.univariate.families.family import Estimates, Family
from variatelab.laws.univariate.life_table import LifeTable

_MOST_GROUPS = 1000  # of times; a million values then lose under 0.01 of log-likelihood
_IMPOSSIBLE = -1e6  # stands in for the logarithm of 0, so that the other values still guide
_VANISHED = -30  # the logarithm of a probability that has too few digits left to divide by
_ROUGH = 100  # values that stand for the data in a first estimate
_MOST_MODES = 300
_MOST_TRIALS, _TRIALS_TRIED = 1e4, 20_000  # times the largest count, where the law is a Poisson
_WIDEST = 25.0  # the logarithm of the factor by which a parameter may leave its first estimate

Decoder = Callable[[Floats], Any]


class Best(NamedTuple):
    estimates: Estimates
    likelihood: float  # its logarithm


class Likelihood:
    """The censored likelihood of some lives, whose cost does not grow with their number.

    With `since`, only the lives that outlast that time count, and only for what came after it.
    """

    def __init__(self, lives: LifeTable, since: float | None = None) -> None:
        self.rough = _rough_sample(lives)
        later = lives if since is None else lives.rows(lives.times > since)
        self._ends, self._ended = _grouped(later.times, later.ended)
        self._cuts, self._cut = _grouped(later.times, later.cut)
        if since is not None:  # divide by the probability of getting that far
            self._cuts, self._cut = np.append(self._cuts, since), np.append(self._cut, -later.size)
        self._first, self._last = float(self._ends[0]), lives.last
        self.span = float(np.ptp(self.rough))

    def maximise(self, family: Family) -> Best:
        """Return the family's most likely member. The lives must be within its domain."""
        rough = np.ceil(self.rough) if family.domain == "counts" else self.rough
        start = dict(zip(family.parameters, family.estimate(rough), strict=True))
        if "mode" in start:  # the likelihood has a corner at each value, and peaks at one
            modes = np.union1d(thin(self._ends, _MOST_MODES), self._last)
            return Best(*best_along(modes, lambda mode: self._climb(family, start, mode=mode)))
        if "trials" in start:
            least = math.ceil(max(self._ends[-1], self._cuts.max(initial=0) + 1))
            trials = np.unique(np.geomspace(least, _MOST_TRIALS * least, _TRIALS_TRIED).round())
            mean = min(rough.mean(), 0.9 * least)
            return Best(
                *best_along(trials, lambda n: self._climb(family, {"p": mean / n}, trials=n))
            )
        best = self._climb(family, start, **{name: start[name] for name in family.fixed})
        if family.whole:  # an Erlang's shape is one of the two beside the gamma's
            shape, scale = best.estimates
            shapes = np.unique(np.maximum([np.floor(shape), np.ceil(shape)], 1))
            mean = shape * scale
            return Best(
                *best_along(shapes, lambda k: self._climb(family, {"scale": mean / k}, shape=k))
            )
        return best

    def height(self, family: Family, estimates: Estimates) -> float:
        """Return the log-likelihood of one member of the family."""
        return float(self._heights(family, [np.array([[each]]) for each in estimates])[0])

    def _climb(self, family: Family, start: dict[str, float], **held: float) -> Best:
        free = [name for name in family.parameters if name not in held]
        decoders = [self._decoder(family, name, start) for name in free]

        def estimates(points: Floats) -> list[Any]:
            columns = points.clip(-_WIDEST, _WIDEST).T[..., None]
            named = held | {n: f(z) for n, f, z in zip(free, decoders, columns, strict=True)}
            return [named[name] for name in family.parameters]

        point, height = climb(lambda points: self._heights(family, estimates(points)), len(free))
        return Best(tuple(float(np.squeeze(each)) for each in estimates(point)), height)

    def _heights(self, family: Family, estimates: list[Any]) -> Floats:
        """Return the log-likelihood for each row of the estimates."""
        law, ends, cuts = family.law(tuple(estimates)), self._ends, self._cuts
        if family.domain == "counts":
            densities, cuts = law.call("logpmf", ends.round()), cuts.round()
        else:
            densities = law.call("logpdf", ends)
        # A density can be infinite at a free end, so the outermost value counts by the
        # probability beyond it, as it does when no value is censored.
        free_beta = law.family == "beta" and not family.fixed
        if free_beta or "shift" in family.parameters:
            densities[:, :1] = law.call("logcdf", self._around(0))
        if free_beta and ends[-1] == self._last:
            densities[:, -1:] = law.call("logsf", self._around(-1))
        terms = np.hstack([densities, law.call("logsf", cuts)])
        weights = np.append(self._ended, self._cut)
        reached = (terms[:, weights < 0] > _VANISHED).all(axis=1)  # only `since` has such a weight
        terms = np.nan_to_num(terms, nan=_IMPOSSIBLE, posinf=_IMPOSSIBLE).clip(_IMPOSSIBLE)
        return np.asarray(np.where(reached, terms @ weights, _IMPOSSIBLE * self._ended.sum()))

    def _around(self, end: int) -> float:
        """Return the outermost finished value, or if it is a tie, the middle of the next gap."""
        inner = self._ends[1 if end == 0 else -2]
        return float((self._ends[end] + inner) / 2 if self._ended[end] > 1 else self._ends[end])

    def _decoder(self, family: Family, name: str, start: dict[str, float]) -> Decoder:
        """Return the map from any real number to a parameter, which takes 0 to a good start."""
        first, furthest = start[name], FURTHEST * self.span
        if name == "max":
            return _beyond(self._last, first, furthest)
        if name == "shift" and self._first > 0:  # positive data get no negative shift
            return _beyond(self._first, first, -min(furthest, self._first))
        if name in ("min", "shift"):
            return _beyond(self._first, first, -furthest)
        if name == "p":
            return lambda z: special.expit(special.logit(first) + z)
        if name == "df":
            return lambda z: np.clip(min(first, 10) * np.exp(z), 0.5, MOST_DEGREES)
        if name == "log_mean":
            return lambda z: first + start["log_sd"] * z
        if name in ("mean", "location") and family.domain == "real" and "shift" not in start:
            return lambda z: first + self.span * z
        return lambda z: first * np.exp(z)


def _beyond(outermost: float, first: float, furthest: float) -> Decoder:
    """A free end lies from a few floats beyond the outermost value to `furthest` beyond it."""
    share = np.clip((first - outermost) / furthest, 1e-3, 0.5)
    edge = outermost + math.copysign(4 * math.ulp(outermost), furthest)
    return lambda z: edge + (outermost + furthest - edge) * np.minimum(share * np.exp(z), 1)


def _rough_sample(lives: LifeTable) -> Floats:
    """Return quantiles of the Kaplan-Meier curve, which goes on at the data's average hazard."""
    levels = (np.arange(_ROUGH) + 0.5) / _ROUGH
    values, finished = lives.quantiles(levels), lives.times[lives.ended > 0]
    far = np.isnan(values)
    exposure = (lives.ended + lives.cut) @ np.maximum(lives.times - finished[0], 0)
    mean = min(exposure / lives.finished, FURTHEST * (lives.last - finished[0]))
    values[far] = lives.last + mean * np.log(lives.beyond / (1 - levels[far]))
    return np.sort(np.append(values, finished[[0, -1]]))


def _grouped(times: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Merge neighbouring times at their mean. Groups shrink to single times in both tails."""
    times, counts = times[counts > 0], counts[counts > 0]
    if times.size <= _MOST_GROUPS:
        return times, counts
    half = np.linspace(0, 1, _MOST_GROUPS // 2) ** 3 * (times.size // 2)
    starts = np.unique(np.append(half, times.size - 1 - half).round()).astype(int)
    sizes = np.add.reduceat(counts, starts)
    offsets = times - np.repeat(times[starts], np.diff(starts, append=times.size))
    return times[starts] + np.add.reduceat(offsets * counts, starts) / sizes, sizes
