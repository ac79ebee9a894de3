"""The methods that use a frequency table itself, where its stand-in would be less exact."""

from dataclasses import replace
from typing import Any

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats, check_flag
from variatelab.fitting.univariate.censored.families import objection_to
from variatelab.fitting.univariate.censored.likelihood import Likelihood
from variatelab.fitting.univariate.classes.layout import Classes
from variatelab.fitting.univariate.frequencies import Frequencies
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.parametric import bounded_family, fitted_values
from variatelab.fitting.univariate.problem import Fitted, Problem
from variatelab.fitting.univariate.recommended import recommended
from variatelab.laws.law import Law
from variatelab.laws.univariate.discrete import Discrete
from variatelab.laws.univariate.families.family import Family
from variatelab.laws.univariate.families.table import FAMILIES, family_for
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.laws.univariate.tabulated import Tabulated
from variatelab.laws.univariate.truncated import truncate

_TINY = 1e-300  # stands in for a probability of 0, which has no logarithm
_FLAT_SHARE = 1e-3
_FEWEST_SPREAD, _SPREAD_PER_CLASS = 100, 12  # values; a fit to more would copy the classes' steps
_ROUNDS = 3  # each spreads the values by the last shape; further ones change little
_FREE_ENDS = {"min", "shift"}  # such a family is placed by its outermost values, not by weights


def build_tabled(method: str, problem: Problem, table: Frequencies, **options: Any) -> Fitted:
    """Apply a method to a frequency table, whose stand-in is `problem.ordered`."""
    if table.classes and table.histogram:
        has_single_values = bool(table.histogram.point_masses()[0].size)
        if method == "auto" and not has_single_values:
            return _smoothed_classes(problem, table.classes, table.histogram)
        if method in ("auto", "resample", "elk"):
            description = "Each class at its share, spread evenly over the class."
            return Fitted(truncate(table.histogram, *problem.limits), description=description)
        if method in FAMILIES:
            return _family_of_classes(method, problem, table.classes, **options)
    elif table.is_thinned:
        if method == "resample":
            description = "Each of the table's values at its share."
            return Fitted(Discrete(table.values, table.counts), description=description)
        if method in FAMILIES and _FREE_ENDS.isdisjoint(FAMILIES[method].parameters):
            return _weighted_family(method, problem, table, **options)
    fitted = METHODS[method].build(problem, **options)
    return replace(fitted, notes=(*fitted.notes, *table.thinning_notes))


def _smoothed_classes(problem: Problem, classes: Classes, histogram: Law) -> Fitted:
    """Take the shape within each class from the recommended law, and its share from the table."""
    (lower, upper), law = problem.limits, histogram
    size = min(problem.ordered.size, max(_FEWEST_SPREAD, _SPREAD_PER_CLASS * classes.counts.size))
    for _ in range(_ROUNDS):
        spread = truncate(law, lower, upper).ppf((np.arange(size) + 0.5) / size)
        smooth = recommended(Problem(spread, lower, upper, True, False, upper_given=True)).law
        law = _at_the_shares(smooth, classes, histogram, lower, upper)
    description = "Each class at its share, sloping as the classes beside it suggest."
    return Fitted(law, description=description)


def _at_the_shares(
    smooth: Law, classes: Classes, histogram: Law, lower: float, upper: float
) -> Law:
    knots = np.union1d(smooth.landmarks(), histogram.landmarks()).clip(lower, upper)
    knots = np.unique(knots.clip(*histogram.support()))
    # A little of the histogram gives a shape to any class that the smooth law does not reach.
    masses = np.diff(smooth.cdf(knots) + _FLAT_SHARE * histogram.cdf(knots)).clip(0)
    middles = (knots[1:] + knots[:-1]) / 2
    place = np.searchsorted(classes.highs[:-1], middles)
    masses[middles < classes.lows[place]] = 0  # between two classes that do not meet
    masses *= classes.counts[place] / np.maximum(np.bincount(place, masses)[place], _TINY)
    return Tabulated(knots, masses / masses.sum())


def _weighted_family(
    name: str, problem: Problem, table: Frequencies, *, zeros: bool = False
) -> Fitted:
    check_flag("zeros", zeros)
    values = fitted_values(name, table.values, zeros=zeros)
    counts = table.counts[-values.size :]
    family = family_for(name, values, problem.lower, problem.upper)
    # The search stops at a fixed gain, so the weights add up to the stand-in's size.
    weights = counts * (problem.ordered.size / counts.sum())
    lives = LifeTable(values, weights, np.zeros(values.size))
    likelihood = Likelihood(lives)
    best = likelihood.maximise(family)
    estimates = best.estimates
    if family.parameters == ("mean",):  # which has a closed form
        estimates = (float(np.average(values, weights=counts)),)
    return bounded_family(
        family,
        estimates,
        problem,
        problem.ordered,
        zero_share=1 - counts.sum() / table.counts.sum(),
        objection=objection_to(name, family, likelihood, best, lives),
    )


def _family_of_classes(
    name: str, problem: Problem, classes: Classes, *, zeros: bool = False
) -> Fitted:
    check_flag("zeros", zeros)
    if FAMILIES[name].domain == "counts" and not is_whole(problem.ordered):
        raise DataError(
            f"{FAMILIES[name].label} needs classes of whole numbers, such as 0-4 and 5-9."
        )
    x, used, zero_share = problem.ordered, classes.counts > 0, 0.0
    if x[0] == 0 and FAMILIES[name].domain != "counts":
        first = int(np.argmax(used))
        if classes.highs[first] > classes.unit / 2:  # these zeros only stand for a wider class
            x = np.maximum(x, classes.unit / 4)
        elif zeros:
            x, zero_share = x[x > 0], float(classes.counts[first] / classes.counts.sum())
            used[first] = False
    family = family_for(name, x, problem.lower, problem.upper)
    lives = LifeTable.of(x, np.zeros(x.size, bool))
    weights = classes.counts[used] * (x.size / classes.counts[used].sum())
    likelihood = _ClassLikelihood(lives, classes.lows[used], classes.highs[used], weights)
    best = likelihood.maximise(family)
    objection = objection_to(name, family, likelihood, best, lives)
    if family.estimated >= classes.counts.size:
        objection = (
            f"{family.label} has too many parameters for {classes.counts.size} classes to settle."
        )
    return bounded_family(
        family, best.estimates, problem, x, zero_share=zero_share, objection=objection
    )


class _ClassLikelihood(Likelihood):
    """Each class counts by its probability, or if it is a single value, by the density there."""

    def __init__(self, stand_in: LifeTable, lows: Floats, highs: Floats, weights: Floats) -> None:
        super().__init__(stand_in)
        self._lows, self._highs, self._weights = lows, highs, weights

    def _heights(self, family: Family, estimates: list[Any]) -> Floats:
        law, lows, highs = family.law(tuple(estimates)), self._lows, self._highs
        # Each difference keeps its digits in one of the tails.
        shares = np.fmax(
            law.call("cdf", highs) - law.call("cdf", lows),
            law.call("sf", lows) - law.call("sf", highs),
        )
        if (lows == highs).any():
            density = "pmf" if family.domain == "counts" else "pdf"
            shares = np.where(lows == highs, law.call(density, lows), shares)
        return np.asarray(np.log(np.nan_to_num(shares, posinf=0).clip(_TINY)) @ self._weights)
