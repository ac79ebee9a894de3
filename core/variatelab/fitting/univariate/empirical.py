"""Builders for the five methods that follow the data without assuming a family."""

import math
import numbers

from variatelab.base.errors import ArgumentError
from variatelab.base.notes import Note
from variatelab.base.validation import LARGEST, as_whole, check_choice
from variatelab.base.wording import number, percent
from variatelab.fitting.univariate.problem import Fitted, Problem
from variatelab.laws.law import Law
from variatelab.laws.univariate import bandwidth as rules
from variatelab.laws.univariate.kernel import WIDEST_BANDWIDTH, KernelDensity, variance_corrected
from variatelab.laws.univariate.kernels import KERNELS
from variatelab.laws.univariate.piecewise_linear import ExponentialTail, PiecewiseLinear
from variatelab.laws.univariate.resample import Resampled
from variatelab.laws.univariate.truncated import truncate

_NOTABLE_TIES = 0.05  # the share of tied values from which a note mentions them
_TAIL = 5  # values that the exponential tail replaces, unless the caller says


def resample(problem: Problem) -> Fitted:
    return Fitted(Resampled(problem.ordered))


def elk(problem: Problem) -> Fitted:
    return _noting_ties(PiecewiseLinear(problem.ordered), problem)


def ebfs(problem: Problem, *, tail: int | None = None) -> Fitted:
    x, n = problem.ordered, problem.ordered.size
    tail = min(_TAIL, n - 1) if tail is None else as_whole("tail", tail, 1, n - 1)
    # An inferred 0 far below the data would stretch the first segment and the tail alike.
    near = x[0] - problem.lower <= x[-1] - x[0]
    if math.isfinite(problem.lower) and (problem.lower_given or near):
        start = problem.lower
    else:
        start = max(x[0] - (x[1] - x[0]), problem.lower)
    law = truncate(ExponentialTail(x, start=start, tail=tail), *problem.limits)
    return _noting_ties(law, problem)


def kde(
    problem: Problem, *, bandwidth: float | str = "silverman", kernel: str = "gaussian"
) -> Fitted:
    return _kernel_method(problem, bandwidth, kernel, corrected=False)


def kdevc(
    problem: Problem, *, bandwidth: float | str = "silverman", kernel: str = "gaussian"
) -> Fitted:
    return _kernel_method(problem, bandwidth, kernel, corrected=True)


def _kernel_method(
    problem: Problem, bandwidth: float | str, name: str, *, corrected: bool
) -> Fitted:
    check_choice("kernel", name, KERNELS)
    kernel, notes = KERNELS[name], []
    if isinstance(bandwidth, str):
        check_choice("bandwidth rule", bandwidth, rules.RULES)
        b, step = rules.choose(problem.ordered, bandwidth, kernel, grid=problem.grid)
        notes += _dominant_tie(problem)
        if step:
            text = (
                f"The data are rounded to steps of about {number(step)}, so the bandwidth was "
                f"raised to {number(b)}. A smaller one would put a peak on each recorded value."
            )
            notes.append(Note("rounded", text))
    elif isinstance(bandwidth, numbers.Real) and (
        bandwidth == 0 or 1 / LARGEST < bandwidth < LARGEST
    ):
        b = float(bandwidth)
    else:
        raise ArgumentError(
            f"The bandwidth must be a number, 0 or more (from 1e-140 to 1e140), or one of "
            f"{', '.join(rules.RULES)}; not {bandwidth!r}."
        )
    if b == 0:
        return Fitted(Resampled(problem.ordered), bandwidth=0.0)
    centres, width = problem.ordered, b
    if corrected:
        centres, width = variance_corrected(centres, b, kernel.variance)
    lower, upper = problem.limits
    if width > WIDEST_BANDWIDTH * (upper - lower):
        raise ArgumentError(
            f"A bandwidth of {number(b)} is over {WIDEST_BANDWIDTH} times the distance between "
            "the bounds, so nothing of the data would be left. Use a smaller one."
        )
    return Fitted(KernelDensity(centres, width, kernel, lower, upper), tuple(notes), bandwidth=b)


def _dominant_tie(problem: Problem) -> list[Note]:
    x = problem.ordered
    if problem.grid:
        return []
    for value, least in ((0.0, _NOTABLE_TIES), (float(x[x.size // 2]), 0.5)):
        ties = int(x.searchsorted(value, "right") - x.searchsorted(value))
        if ties > max(least * x.size, 1):
            text = (
                f"{ties:,} of the {x.size:,} values are {number(value, 10)}. A kernel spreads "
                "such ties out, so its variates never equal that value."
            )
            return [Note("ties", text)]
    return []


def _noting_ties(law: Law, problem: Problem) -> Fitted:
    share = float(law.point_masses()[1].sum())
    if share < _NOTABLE_TIES or problem.grid:
        return Fitted(law)
    note = f"Tied values are point masses: {percent(share)} of variates repeat one of them exactly."
    return Fitted(law, (Note("ties", note),))
