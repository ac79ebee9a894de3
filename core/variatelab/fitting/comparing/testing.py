"""The distances and the test of fit that suit the form of the data."""

import math

import numpy as np
from scipy import special

from variatelab.base.errors import DataError
from variatelab.fitting.comparing.parts import subsample
from variatelab.fitting.univariate.censored.smooth import recorded_step
from variatelab.fitting.univariate.classes.layout import Classes
from variatelab.fitting.univariate.fit import apply
from variatelab.fitting.univariate.parametric import fitted_values
from variatelab.fitting.univariate.problem import Problem
from variatelab.goodness import distances
from variatelab.goodness.bootstrap import bootstrap
from variatelab.goodness.edf import steps_of
from variatelab.goodness.hazards import hazard_pvalue
from variatelab.goodness.pearson import count_cells, pearson
from variatelab.laws.law import Law
from variatelab.laws.univariate.families.table import family_for
from variatelab.models.univariate import Model

MOST_TESTED = 2_000  # values in a bootstrap, which refits each replicate
REPLICATES = 199  # with the data as the 200th, p-values come in steps of 0.005
LEVEL = 0.05  # of the test that a family must pass
_LEAST_EXPECTED = 5  # in a cell of a chi-square test


def distances_from(model: Model, problem: Problem) -> dict[str, float]:
    """Return the chi-square, Kolmogorov-Smirnov and Anderson-Darling statistics that are valid."""
    if problem.lives or problem.classes:
        return {}
    _, steps = steps_of(problem.ordered, model)
    _, observed, expected = count_cells(problem.ordered, model)
    return {
        "chi_square": pearson(observed, expected) if observed.size > 1 else math.nan,
        "ks": max(float(distances.kolmogorov_smirnov(steps)), 0.0),
        "ad": max(float(distances.anderson_darling(steps)), 0.0),
    }


def family_pvalue(name: str, problem: Problem, stop_above: float = 1.0) -> float:
    """Test a family, allowing for its being fitted to the same data. NaN if that cannot be done.

    With `stop_above`, the result says only on which side of that level the p-value lies.
    """
    problem = subsample(problem, MOST_TESTED)
    try:
        if problem.lives:
            fitted = apply(name, problem, zeros=True)
            step = recorded_step(problem.lives, problem)
            return hazard_pvalue(problem.lives, fitted.law, step, fitted.estimated or 0)
        if problem.classes:
            fitted = apply(name, problem, zeros=True)
            return _pvalue_of_classes(problem.classes, fitted.law, fitted.estimated or 0)
        x = fitted_values(name, problem.ordered, zeros=True)
        family = family_for(name, x, problem.lower, problem.upper)
        rng = np.random.default_rng(0)
        return bootstrap(
            x, family, "anderson_darling", REPLICATES, rng, stop_above=stop_above
        ).pvalue
    except DataError:
        return math.nan


def _pvalue_of_classes(classes: Classes, law: Law, estimated: int) -> float:
    """Pearson's test. Classes are joined from the left until each expects enough."""
    total = float(classes.counts.sum())
    expected, observed = total * law.cdf(classes.highs[:-1]), classes.counts.cumsum()[:-1]
    cuts: list[int] = []
    for place, so_far in enumerate(expected):
        before = expected[cuts[-1]] if cuts else 0
        if min(so_far - before, total - so_far) >= _LEAST_EXPECTED:
            cuts.append(place)
    if (freedom := len(cuts) - estimated) < 1:
        return math.nan
    cells = (np.diff(each[cuts], prepend=0, append=total) for each in (observed, expected))
    return float(special.chdtrc(freedom, pearson(*cells)))
