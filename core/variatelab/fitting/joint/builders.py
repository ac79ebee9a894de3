"""Builders for the published methods that take any number of columns."""

import math
import numbers

import numpy as np

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, as_whole, check_flag
from variatelab.base.wording import listing, percent
from variatelab.fitting.joint.problem import JointFitted, JointProblem
from variatelab.laws.joint.kernel import NoisyRows, covariance_factor, rule_bandwidth
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.joint.limits import Reflected, Truncated, in_bounds
from variatelab.laws.joint.neighbours import TaylorThompson
from variatelab.laws.joint.relations import Linear

MOST_NEIGHBOURS = 100
_PILOT = 4000  # points that estimate the share within the bounds, to about 1%
_LEAST_KEPT = 0.005  # with fewer within the bounds, drawing again would take too long
_NOTABLE_LOSS = 0.01  # the share beyond the bounds from which the user is told


def kde(problem: JointProblem, *, bandwidth_factor: float = 1.0) -> JointFitted:
    return _kernel(problem, bandwidth_factor, corrected=False)


def kdevc(problem: JointProblem, *, bandwidth_factor: float = 1.0) -> JointFitted:
    return _kernel(problem, bandwidth_factor, corrected=True)


def normal(problem: JointProblem) -> JointFitted:
    law = NoisyRows(problem.points.mean(axis=0, keepdims=True), _full_factor(problem))
    return _truncated(law, problem)


def taylor_thompson(
    problem: JointProblem, *, neighbours: int | None = None, standardise: bool = True
) -> JointFitted:
    points = problem.points
    most = min(len(points), MOST_NEIGHBOURS)
    neighbours = as_whole("neighbours", min(5, most) if neighbours is None else neighbours, 1, most)
    check_flag("standardise", standardise)
    scales = points.std(axis=0) if standardise else np.ones(points.shape[1])
    return _truncated(TaylorThompson(points, neighbours, scales), problem)


def resample(problem: JointProblem) -> JointFitted:
    return JointFitted(NoisyRows(problem.points, None))


def _kernel(problem: JointProblem, factor: float, *, corrected: bool) -> JointFitted:
    if not isinstance(factor, numbers.Real) or not 0 <= float(factor) <= 1e6:
        raise ArgumentError(f"bandwidth_factor must be a number from 0 to 1e6, not {factor!r}.")
    points, b = problem.points, factor * rule_bandwidth(*problem.points.shape)
    noise = b * _full_factor(problem)
    if corrected and b:
        mean, shrink = points.mean(axis=0), 1 / math.sqrt(1 + b**2)
        points, noise = mean + (points - mean) * shrink, noise * shrink
    law = NoisyRows(points, noise)
    crossing = 1 - _share_kept(law, problem)
    note = f"About {percent(crossing)} of points are mirrored at a bound, which moves the means."
    notes = [Note("mirrored", note)] if crossing > _NOTABLE_LOSS else []
    return JointFitted(Reflected(law, *problem.limits), notes, bandwidth=b)


def _truncated(law: JointLaw, problem: JointProblem) -> JointFitted:
    if np.isinf(problem.limits).all():
        return JointFitted(law)
    kept = _share_kept(law, problem)
    if kept < _LEAST_KEPT:
        raise DataError(
            f"Over {percent(1 - _LEAST_KEPT)} of this method's points would lie beyond a bound, "
            "so it does not suit these data. The recommended method keeps any bounds."
        )
    note = (
        f"About {percent(1 - kept)} of points fall beyond a bound and are drawn again, which "
        "moves the means."
    )
    notes = [Note("truncated", note)] if kept < 1 - _NOTABLE_LOSS else []
    return JointFitted(Truncated(law, *problem.limits, kept), notes)


def _share_kept(law: JointLaw, problem: JointProblem) -> float:
    """Estimate how much of a law is within the limits, the same way every time."""
    return float(in_bounds(law.draw(_PILOT, np.random.default_rng(0)), *problem.limits).mean())


def _full_factor(problem: JointProblem) -> Floats:
    for rule in problem.relations:
        if rule.exact:
            raise DataError(
                f"{problem.rows.name(rule.column)} follows exactly from "
                f"{sources_of(rule, problem)}, so the covariance is singular. Leave it out and "
                "work it out afterwards, or use the recommended method, which does that."
            )
    return covariance_factor(problem.points)


def sources_of(rule: Linear, problem: JointProblem) -> str:
    return listing([problem.rows.name(at) for at in np.flatnonzero(rule.slopes).tolist()], 5)
