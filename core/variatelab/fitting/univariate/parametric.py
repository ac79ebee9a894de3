"""The builder of the standard families."""

import math

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.resolution import recording_step
from variatelab.base.validation import Floats, check_flag
from variatelab.base.wording import number, percent
from variatelab.fitting.univariate.problem import Fitted, Problem
from variatelab.goodness.grouped import Grouped
from variatelab.laws.law import Law
from variatelab.laws.univariate.families.family import PLACES, Estimates, Family
from variatelab.laws.univariate.families.table import FAMILIES, family_for
from variatelab.laws.univariate.masses import WithMasses
from variatelab.laws.univariate.truncated import truncate

NOTABLE_LOSS = 0.001  # the share of a law beyond a bound from which the user is told


def build_family(name: str, problem: Problem, *, zeros: bool = False) -> Fitted:
    """Fit by maximum likelihood, then truncate to the bounds.

    With `zeros`, a continuous family is fitted to the other values, and 0 keeps its share.
    """
    check_flag("zeros", zeros)
    x = fitted_values(name, problem.ordered, zeros=zeros)
    zero_share = 1 - x.size / problem.ordered.size
    family = family_for(name, x, problem.lower, problem.upper)
    estimates = family.estimate(x)
    objection, floor = family.objection(x, estimates), -math.inf
    if zero_share and family.domain == "positive" and (step := recording_step(x)):
        # The smallest values were rounded to 0, and a plain fit to the rest would not know it.
        grouped = Grouped(x, family, step)
        unseen = family.law(grouped.estimates).cdf(np.array([grouped.floor]))[0]
        if unseen <= min(1.5 * zero_share, 0.5):  # more would be a guess about unseen values
            estimates, floor = grouped.estimates, grouped.floor
    return bounded_family(
        family, estimates, problem, x, zero_share=zero_share, objection=objection, floor=floor
    )


def bounded_family(
    family: Family,
    estimates: Estimates,
    problem: Problem,
    x: Floats,
    *,
    zero_share: float,
    objection: str | None,
    floor: float = -math.inf,
) -> Fitted:
    """Keep the member that was fitted to `x` within the bounds, add any zeros, and describe it."""
    whole = family.domain == "counts"
    lower, upper = max(problem.limits[0], floor), problem.limits[1]
    if whole:
        lower, upper = float(np.ceil(problem.lower)), float(np.floor(problem.upper))
    if zero_share and problem.grid:  # or rounding would add to the zeros
        lower = max(lower, min(problem.grid / 2, x[0]))
    plain = family.law(estimates)
    law: Law = truncate(plain, lower, upper)
    parameters = dict(zip(family.parameters, map(float, estimates), strict=True))
    spread = float(x.std())
    named = (
        f"{key.replace('_', ' ')} {number(value, scale=spread if key in PLACES else None)}"
        for key, value in parameters.items()
    )
    description = f"{family.label} with {', '.join(named)}"
    if (lost := share_outside(plain, *problem.limits)) > NOTABLE_LOSS:
        description += f", less the {percent(lost)} outside the bounds"
    if zero_share and lower > 0:
        description += f", kept above {number(lower)}"
    if problem.grid and not whole:
        description += ", rounded"
    if zero_share:
        law = WithMasses(law, np.zeros(1), np.array([zero_share]))
        parameters["zero_share"] = zero_share
        description += f"; {percent(zero_share)} are exactly 0"
    return Fitted(
        law,
        description=description + ".",
        parameters=parameters,
        estimated=family.estimated + bool(zero_share),
        whole=whole,
        objection=objection,
    )


def fitted_values(name: str, ordered: Floats, *, zeros: bool) -> Floats:
    """Return the values that a family is fitted to: all, or those that are not 0."""
    if not zeros or FAMILIES[name].domain == "counts" or ordered[0] != 0:
        return ordered
    positive = ordered[ordered > 0]
    if positive[0] == positive[-1]:
        raise DataError("Apart from the zeros, all the values are equal.")
    return positive


def share_outside(law: Law, lower: float, upper: float) -> float:
    """Return the probability of a value outside the bounds."""
    low, high = law.support()
    if lower <= low and high <= upper:
        return 0.0
    ends = np.array([lower, upper])
    levels = law.cdf(ends)
    below = levels[0] - law.pmf(ends)[0] if math.isfinite(lower) else 0.0
    above = 1 - levels[1] if math.isfinite(upper) else 0.0
    return max(float(below + above), 0.0)
