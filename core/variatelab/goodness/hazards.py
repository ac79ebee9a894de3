"""A chi-square test that allows for unfinished values, after Akritas (1988) and Hjort (1990).

The line is cut into cells with equal numbers of finished values. While a life passes through a
cell it gathers the model's hazard, and the hazard that all lives gather there is the number of
them that the model expects to end there. That holds however the lives were cut short.
"""

import math

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.law import Law
from variatelab.laws.univariate.life_table import LifeTable

_LEAST_IN_CELL = 4  # finished values
_TINY = 1e-300  # stands in for a probability of 0, which has no logarithm
_NO_JUMP = 1e-6  # of the survival


def hazard_pvalue(lives: LifeTable, law: Law, step: float, estimated: int) -> float:
    """Test a law with `estimated` parameters from these lives, or return NaN if too few ended.

    `step` is that to which the times are rounded, or 0.
    """
    cells = min(round(2 * lives.finished**0.4), lives.finished // _LEAST_IN_CELL)
    so_far = lives.ended.cumsum()
    tops = np.unique(np.searchsorted(so_far, lives.finished * np.arange(1, cells) / max(cells, 1)))
    tops = tops[so_far[tops] < lives.finished]
    if (freedom := tops.size + 1 - estimated) < 1:
        return math.nan

    after = np.maximum(law.sf(lives.times + step / 2), _TINY)
    before = law.sf(lives.times - step / 2) if step else after + law.pmf(lives.times)
    passed = -np.log(after)
    gathered = lives.cut * passed + lives.ended * _at_ending(np.maximum(before, after), after)
    going_on = lives.at_risk - lives.ended - lives.cut
    running = (gathered.cumsum() + going_on * passed)[np.append(tops, -1)]
    expected = np.maximum(np.diff(running, prepend=0), _TINY)
    observed = np.diff(so_far[np.append(tops, -1)], prepend=0)
    return float(special.chdtrc(freedom, 2 * special.kl_div(observed, expected).sum()))


def _at_ending(before: Floats, after: Floats) -> Floats:
    """Return the mean hazard gathered by a life that ends as the survival falls between these."""
    kept = np.minimum(after / before, 1 - _NO_JUMP)
    return np.asarray(1 - np.log(before) + kept * np.log(kept) / (1 - kept))
