"""The builder of the standard families, for censored values."""

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.validation import check_flag
from variatelab.fitting.univariate.censored.likelihood import Best, Likelihood
from variatelab.fitting.univariate.frequencies import stand_in_for
from variatelab.fitting.univariate.parametric import bounded_family
from variatelab.fitting.univariate.problem import Fitted, Problem
from variatelab.laws.univariate.families.ends import EVIDENCE, FURTHEST, NEAR_ZERO
from variatelab.laws.univariate.families.family import Family
from variatelab.laws.univariate.families.table import FAMILIES, family_for
from variatelab.laws.univariate.life_table import LifeTable

# Each of these families has a simpler one at its edge, where the likelihood has no peak.
_EDGES = {
    "lomax": ("exponential", "The tail is no heavier than an exponential's, so the best Lomax is"),
    "binomial": ("poisson", "The data vary no less than a Poisson's, so the best binomial is"),
    "negative_binomial": (
        "poisson",
        "The data vary no more than a Poisson's, so the best negative binomial is",
    ),
}
_NO_GAIN = 1e-3  # in log-likelihood


def censored_family(
    name: str, problem: Problem, lives: LifeTable, *, zeros: bool = False
) -> Fitted:
    """Fit by censored likelihood, then truncate to the bounds.

    With `zeros`, a continuous family is fitted to the lives that outlast 0, and 0 keeps its share.
    """
    check_flag("zeros", zeros)
    domain, zero_share = FAMILIES[name].domain, 0.0
    idle = domain == "positive" and not lives.ended[0]  # that such a life outlasts 0 says nothing
    if lives.times[0] == 0 and domain != "counts" and (zeros or idle):
        zero_share, lives = float(lives.masses[0]), lives.rows(lives.times > 0)
        if np.count_nonzero(lives.ended) < 2:
            raise DataError("Apart from the zeros, all the finished values are equal.")
    recorded = stand_in_for(lives.times, lives.ended + lives.cut)
    recorded[[0, -1]] = lives.times[[0, -1]]  # which settle the family's domain
    family = family_for(name, recorded, problem.lower, problem.upper)
    likelihood = Likelihood(lives)
    best = likelihood.maximise(family)
    return bounded_family(
        family,
        best.estimates,
        problem,
        recorded,
        zero_share=zero_share,
        objection=objection_to(name, family, likelihood, best, lives),
    )


def objection_to(
    name: str, family: Family, likelihood: Likelihood, best: Best, lives: LifeTable
) -> str | None:
    """Say why the result should not be offered, as the family does for finished values."""
    ends = lives.times[lives.ended > 0]
    if name in _EDGES:
        simpler, reason = _EDGES[name]
        gain = best.likelihood - likelihood.maximise(FAMILIES[simpler]).likelihood
        label = "Poisson" if simpler == "poisson" else simpler
        return f"{reason} the {label}." if gain < _NO_GAIN else None
    if "shift" in family.parameters:
        if ends[0] - best.estimates[-1] > 0.9 * FURTHEST * likelihood.span:
            return "The data do not support a shift: they show no lower end."
        if 0 < ends[0] < NEAR_ZERO * likelihood.span:
            unshifted = likelihood.maximise(FAMILIES[name.removeprefix("shifted_")]).estimates
            if best.likelihood - likelihood.height(family, (*unshifted, 0.0)) < EVIDENCE:
                return "The data do not support a shift: it fits no better than chance allows."
        return None
    return family.objection(likelihood.rough if name == "student_t" else ends, best.estimates)
