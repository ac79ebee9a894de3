"""The numbers of a steady state: estimates, intervals, and whether the runs were long enough."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from variatelab.analysis.steady_state import pooling
from variatelab.analysis.steady_state.run import ESTIMATORS, Run
from variatelab.analysis.steady_state.run_length import Trial, lags
from variatelab.base.errors import ArgumentError
from variatelab.base.notes import Note
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats, as_floats, as_real, check_choice
from variatelab.base.wording import count
from variatelab.models.univariate import Model, elementwise

_WORST_FIRST = ("no steady state", "too short", "not met", "met")
_USUAL_LEVELS = np.array([0.1, 0.25, 0.5, 0.75, 0.9])


@dataclass(frozen=True, eq=False)
class Target:
    """A largest half-width at some points: absolute, or as a share of the estimate."""

    size: float
    relative: bool
    at: Floats | None

    @classmethod
    def of(cls, absolute: Any, relative: Any, at: ArrayLike | None) -> "Target | None":
        if absolute is not None and relative is not None:
            raise ArgumentError("Give precision or relative_precision, not both.")
        if (size := relative if absolute is None else absolute) is None:
            return None
        size = as_real("The precision", size, 0)
        points = None if at is None else as_floats("at", at).ravel()
        if points is not None and not (points.size and np.isfinite(points).all()):
            raise ArgumentError("at must be one or more finite numbers.")
        return cls(size, absolute is None, points)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Estimate:
    """The mean of the runs' densities, with intervals from their spread."""

    runs: tuple[Run, ...]
    confidence: float
    estimator: str
    warmup: int
    name: str | None
    suggested_warmup: int | None = None
    _tested: int
    _level: float
    _published: bool
    _target: Target | None
    _finished: bool = False
    _reading: tuple[Note, ...] = ()  # how the source was understood

    @property
    def status(self) -> str:
        """The worst of the runs': "met", "not met", "too short" or "no steady state"."""
        return min((run.status for run in self.runs), key=_WORST_FIRST.index)

    @property
    def steady(self) -> bool:
        """Whether the rule is met, and no finished series drifts after the part that passed."""
        return self.status == "met" and not any(run._signs.drifts for run in self.runs)

    @property
    def lag(self) -> int | None:
        """The longest lag that was tried. It is the one that passed if the rule was met."""
        return max((run.trials[-1].lag for run in self.runs if run.trials), default=None)

    @property
    def size(self) -> int:
        """How many values the estimate rests on, in all the runs."""
        return sum(run.size for run in self.runs)

    @property
    def trace(self) -> pd.DataFrame:
        """A row for each test: the run, the lag, the size, the z-score and whether it passed."""
        rows = [(k, *trial) for k, run in enumerate(self.runs, start=1) for trial in run.trials]
        return pd.DataFrame(rows, columns=["run", *Trial._fields])

    @property
    def interval_kind(self) -> str | None:
        """Either "runs", or "batches" for the thirds of one series. None if that is too short."""
        if not all(run.trials for run in self.runs):
            return None
        return "runs" if len(self.runs) > 1 else "batches"

    @property
    def precise(self) -> bool | None:
        """Whether the target was reached, which needs steady runs. None without a target."""
        return None if self._target is None else self.steady and self._shortfall <= 1

    @property
    def needed(self) -> int | None:
        """The length for each run: a lower bound for the rule, or an estimate for a target."""
        if self.status == "no steady state":
            return None
        return max(self._next_test, self._length_for_target) or None

    def point_masses(self) -> tuple[Floats, Floats]:
        """Return the values that are set apart from the density, and their probabilities."""
        return pooling.point_masses(self.runs)

    def pdf(self, x: ArrayLike, estimator: str | None = None, *, clip: bool = True) -> Any:
        """Return the density of the continuous part. Without `clip`, it can dip below 0."""
        return elementwise(lambda at: self._shown(at, self._estimate(at, estimator), clip), x)

    def half_width(
        self, x: ArrayLike, estimator: str | None = None, *, within_run: bool = False
    ) -> Any:
        """Return half the width of the interval at x, or NaN if the series is too short.

        `within_run` gives the histogram's binomial interval, which needs independent values.
        """
        half = self._binomial if within_run else self._across
        return elementwise(lambda at: half(at, estimator), x)

    def interval(
        self, x: ArrayLike, estimator: str | None = None, *, within_run: bool = False
    ) -> tuple[Any, Any]:
        """Return the two ends of the interval at x."""
        centre = self.pdf(x, estimator, clip=False)
        half = self.half_width(x, estimator, within_run=within_run)
        points = np.asarray(x, dtype=float)
        low, high = (self._shown(points, centre + side * half, True)[()] for side in (-1, 1))
        return low, high

    def cdf(self, x: ArrayLike) -> Any:
        return self._model.cdf(x)

    def ppf(self, u: ArrayLike) -> Any:
        return self._model.ppf(u)

    def model(self, estimator: str | None = None) -> Model:
        """Return a model of independent variates with this law, point masses included."""
        check_choice("estimator", chosen := estimator or self.estimator, ESTIMATORS)
        part = pooling.histogram_part if chosen == "histogram" else pooling.kernel_part
        exact = pooling.discrete(self.runs) if chosen == "histogram" else None
        basis = "histogram" if chosen == "histogram" else "kernel estimate"
        law = (
            "pooled distribution"
            if self.status == "no steady state"
            else "steady-state distribution"
        )
        notes = [Note("independent", "Its variates are independent, unlike the series.")]
        if not self.steady:
            text = "The series was not shown to be steady, so it is provisional."
            notes.append(Note("provisional", text, warning=True))
        return Model(
            _law=exact or pooling.with_masses(part(self.runs), self.runs),
            method="steady_state",
            name=self.name,
            integer=exact is not None and is_whole(exact.landmarks()),
            description=f"The {law} of {self.size:,} values, from their "
            f"{'exact shares' if exact else basis}.",
            notes=tuple(notes),
        )

    def __repr__(self) -> str:
        runs = count(len(self.runs), "run")
        return f"<SteadyState {self.status}: lag {self.lag}, {self.size:,} values in {runs}>"

    @property
    def _next_test(self) -> int:
        sizes = [run.size for run in self.runs if run.status != "met"]
        return next(n for lag in lags() if (n := self._tested * lag) > max(sizes)) if sizes else 0

    @property
    def _length_for_target(self) -> int:
        short = self.interval_kind and 1 < self._shortfall < math.inf
        return math.ceil(max(run.size for run in self.runs) * self._shortfall**2) if short else 0

    @cached_property
    def _model(self) -> Model:
        return self.model()

    @cached_property
    def _points(self) -> Floats:
        if self._target and self._target.at is not None:
            return self._target.at
        return pooling.histogram_part(self.runs).ppf(_USUAL_LEVELS)

    @cached_property
    def _shortfall(self) -> float:
        """The largest ratio of a half-width to its target. It is 0 with no target."""
        if self._target is None:
            return 0.0
        half = self._across(self._points, None)
        heights = np.abs(self._estimate(self._points, None))
        scale = heights if self._target.relative else 1
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios = np.where(heights == 0, math.inf, half / (self._target.size * scale))
        return float(np.nan_to_num(ratios, nan=math.inf, posinf=math.inf).max())

    def _with_fixed_points(self) -> Self:
        """Keep the target's points where they are, as runs are added."""
        return replace(self, _target=self._target and replace(self._target, at=self._points))

    def _estimate(self, x: Floats, estimator: str | None) -> Floats:
        heights = [run._density(estimator or self.estimator)(x) for run in self.runs]
        return np.asarray(np.mean(heights, axis=0))

    def _shown(self, x: Floats, heights: Floats, clip: bool) -> Floats:
        """No density is negative, and none lies below 0 if no value does."""
        if not clip:
            return heights
        impossible = (x < 0) & (min(run._ends[0] for run in self.runs) >= 0 and not self._published)
        return np.asarray(np.maximum(heights, 0) * ~impossible)

    def _across(self, x: Floats, estimator: str | None) -> Floats:
        if self.interval_kind is None:
            return np.full(x.size, np.nan)
        chosen = estimator or self.estimator
        parts = [run._density(chosen) for run in self.runs]
        parts = parts if len(parts) > 1 else self.runs[0]._batches(chosen)
        t = special.stdtrit(len(parts) - 1, (1 + self.confidence) / 2)
        spread = np.std([part(x) for part in parts], 0, ddof=1)
        return np.asarray(t * spread / math.sqrt(len(parts)))

    def _binomial(self, x: Floats, estimator: str | None) -> Floats:
        if (self.status, self.lag) != ("met", 1) or (estimator or self.estimator) != "histogram":
            raise ArgumentError(
                "An interval within a run ignores correlation, so it is only for the histogram of "
                "values that passed as independent at lag 1."
            )
        variance = np.zeros(x.size)
        for run in self.runs:
            width = 2 * run.bandwidth()
            share = (width * run._density("histogram")(x)).clip(0, 1)
            variance += share * (1 - share) / (run.size * width**2)
        z = special.ndtri((1 + self.confidence) / 2)
        return np.asarray(z * np.sqrt(variance) / len(self.runs))
