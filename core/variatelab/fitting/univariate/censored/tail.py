"""What is assumed of lives that outlast the data.

A few families are fitted twice: to all the lives, and to their later part alone, which matters
when the early lives are of another kind. The fits are averaged by how well they explain that part.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from variatelab.base.validation import Floats
from variatelab.fitting.univariate.censored.likelihood import Likelihood
from variatelab.laws.univariate.families.family import FamilyLaw
from variatelab.laws.univariate.families.table import FAMILIES
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.laws.univariate.tabulated import Tabulated

_KINDS = {
    "exponential": "an exponential",
    "weibull": "a Weibull",
    "gamma": "a gamma",
    "lognormal": "a lognormal",
}
_FEWEST_LATER = 10  # finished lives, for a fit of their own
_LATER_SHARE = 0.5
_CHARGE_ALL, _CHARGE_LATER = 0.5, 1.5  # in log-likelihood, for each parameter
_FAR_BOUND = 10  # ranges of the data; a bound further off is not where lives start
_NEGLIGIBLE = 0.003  # of the best weight
_RAREST = 1e-4  # the share of the tail beyond which it is cut, so that its moments stay sound
_KNOTS = 400
_LONGEST = 1e4  # ranges of the data


class Tail(NamedTuple):
    law: Tabulated
    kind: str  # the leading family, as in "like a Weibull"

    def beyond(self, start: float) -> Tabulated:
        """Return the law of a life that is longer than this later time too."""
        knots = np.append(start, self.law.knots[self.law.knots > start])
        return Tabulated(knots, np.maximum(np.diff(self.law.cdf(knots)), 1e-300))


def fit_tail(lives: LifeTable, lower: float, start: float, upper: float) -> Tail:
    """Return the law of a life that is longer than `start`, and at most `upper`."""
    span = lives.last - lives.times[0]
    near = lives.times[0] - lower < _FAR_BOUND * span
    origin = lower if near else lives.times[0] - span
    # On this scale lives start at 0, and the record ends at 1.
    unit = lives.last - origin
    scaled = LifeTable((lives.times - origin) / unit, lives.ended, lives.cut)
    weighted = _weighted_fits(scaled.rows(scaled.times > 0))

    first, most = (start - origin) / unit, min((upper - start) / unit, _LONGEST)
    excess = np.append(0, np.geomspace(1e-6 * min(most, 1), most, 10 * _KNOTS))
    survival = sum(weight * _survival_from(law, first + excess) for weight, _, law in weighted)
    hazard = -np.log(np.maximum(survival, _RAREST**2))
    levels = np.linspace(0, math.sqrt(min(hazard[-1], -math.log(_RAREST))), _KNOTS) ** 2
    knots = np.unique(np.minimum(start + unit * np.interp(levels, hazard, excess), upper))
    if knots.size < 2:  # lives so regular that the tail is within one float
        knots = np.array([start, np.nextafter(start, np.inf)])
    masses = -np.diff(np.exp(-np.interp((knots - start) / unit, excess, hazard)))

    shares: dict[str, float] = defaultdict(float)
    for weight, kind, _ in weighted:
        shares[kind] += weight
    return Tail(Tabulated(knots, np.maximum(masses, 1e-300)), max(shares, key=shares.__getitem__))


def _survival_from(law: FamilyLaw, x: Floats) -> Floats:
    """Return the probability of outlasting each x, for a life that has reached the first."""
    logs = law.call("logsf", x)
    with np.errstate(invalid="ignore"):
        return np.append(1, np.nan_to_num(np.exp(logs[1:] - logs[0])))


def _weighted_fits(lives: LifeTable) -> list[tuple[float, str, FamilyLaw]]:
    if np.count_nonzero(lives.ended) < 2:  # too little for a shape: keep the average hazard
        mean = float((lives.ended + lives.cut) @ lives.times) / max(lives.finished, 1)
        return [(1.0, _KINDS["exponential"], FAMILIES["exponential"].law((mean,)))]
    whole = later = Likelihood(lives)
    sources = [(whole, _CHARGE_ALL)]
    middle = np.searchsorted(lives.ended.cumsum(), (1 - _LATER_SHARE) * lives.finished)
    after = lives.ended[middle + 1 :]
    if after.sum() >= _FEWEST_LATER and np.count_nonzero(after) > 2:
        later = Likelihood(lives, since=float(lives.times[middle]))
        sources.append((later, _CHARGE_LATER))

    fits, merits = [], []
    for name, kind in _KINDS.items():
        family = FAMILIES[name]
        for likelihood, charge in sources:
            estimates = likelihood.maximise(family).estimates
            fits.append((kind, family.law(estimates)))
            merits.append(later.height(family, estimates) - charge * family.estimated)
    weights = np.exp(np.array(merits) - max(merits))
    weights[weights < _NEGLIGIBLE] = 0
    weights /= weights.sum()
    return [(weight, *each) for weight, each in zip(weights, fits, strict=True) if weight]
