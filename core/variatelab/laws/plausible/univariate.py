"""Plausible laws of one variable: a family is refitted, and any other law is reweighted."""

import math

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law
from variatelab.laws.plausible.evening import Evening
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.plausible.reweighted import Cells
from variatelab.laws.univariate.families.family import Estimates, Family

# A refit misleads where an end is fitted, since it never lies beyond the model's own. The other
# families that are missing here have a parameter that can run off to infinity.
REFITTED = {
    *("exponential", "gamma", "weibull", "lognormal", "loglogistic", "pearson5"),
    *("normal", "logistic", "poisson", "geometric"),
}
_CELLS_EACH = 4  # for each observation
_MOST_EVEN_CELLS = 1024  # beyond which only the tails are cut finer
_MOST_REFITTED = 500  # values; the scatter of a larger sample's estimates follows from theirs
_FEWEST_AT_RISK = 2.0  # where nobody was watched any longer, the law's own tail counts for so many
_LEAST_WEIGHT = 1e-12  # of a cell's own share, so that no value becomes impossible


def cell_edges(cells: int) -> Floats:
    """Return the levels that cut a law into so many equal cells, or fewer with as fine ends."""
    if cells <= _MOST_EVEN_CELLS:
        return np.linspace(0, 1, cells + 1)
    halvings = math.ceil(math.log2(min(cells, 2**40) / _MOST_EVEN_CELLS))
    tail = 0.5 ** np.arange(1, halvings + 1) / _MOST_EVEN_CELLS
    return np.unique(np.concatenate([np.linspace(0, 1, _MOST_EVEN_CELLS + 1), tail, 1 - tail]))


def reweighted(
    law: Law, evidence: Evidence, count: int, rng: np.random.Generator, *, is_smooth: bool
) -> list[Law]:
    """Give the cells Dirichlet weights, whose parameters add up to the number of observations.

    Each cell takes a random part of what the earlier ones left. With unfinished values, that
    part is only as sure as the number still at risk makes it (Hjort 1990). The weights of a
    smooth fit are evened out, and drawn so much wider that the mean is as unsure as before.
    """
    cells = Cells(law, cell_edges(_CELLS_EACH * evidence.size))
    starts, widths = cells.edges[:-1], np.diff(cells.edges)
    sizes = evidence.behind(starts + widths / 2)
    if evidence.watched:
        sizes = np.maximum(sizes, np.minimum(_FEWEST_AT_RISK / (1 - starts), evidence.size))
    evening = Evening(cells, evidence.size) if is_smooth and not evidence.watched else None
    if evening:
        sizes = sizes * evening.kept
    own, later = (sizes * widths)[:-1], (sizes * (1 - cells.edges[1:]))[:-1]
    found: list[Law] = []
    for _ in range(count):
        parts = rng.beta(own, later)
        weights = np.append(parts, 1) * np.append(1, np.cumprod(1 - parts))
        if evening:
            weights = evening.of(weights)
        found.append(cells.weighted(weights + _LEAST_WEIGHT * widths))
    return found


def refitted(
    family: Family, estimates: Estimates, size: int, count: int, rng: np.random.Generator
) -> list[Estimates]:
    """Estimate the parameters anew from samples of this size that the law itself gives."""
    drawn, own = min(size, _MOST_REFITTED), np.array(estimates)
    law, found = family.law(estimates), []
    for _ in range(count):
        again = np.array(family.estimate(np.sort(law.draw(drawn, rng))))
        found.append(tuple((own + (again - own) * math.sqrt(drawn / size)).tolist()))
    return found
