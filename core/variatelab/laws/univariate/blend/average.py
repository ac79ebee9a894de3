"""Fitting the candidates, and tabulating their weighted average."""

import math
from collections import defaultdict

import numpy as np

from variatelab.base.resolution import thin
from variatelab.base.validation import Floats
from variatelab.laws.univariate.blend.cells import Candidate, Cells
from variatelab.laws.univariate.blend.mixtures import mixture_candidates
from variatelab.laws.univariate.blend.shapes import shape_candidates
from variatelab.laws.univariate.blend.splines import histogram_candidates, spline_candidates
from variatelab.laws.univariate.blend.standings import Standings

_FEW_PARTS, _MANY_PARTS = range(2, 6), range(6, 9)  # in a mixture
_AT_QUANTILES, _EVENLY, _AT_EACH_END = 900, 500, 40  # knots
_SLIVER = 1e-9  # of a knot's size
_DATA_SHARE = 1e-4  # for the data's own CDF, so that every observation stays possible


def weigh(cells: Cells) -> list[tuple[float, Candidate]]:
    """Return the candidates that matter, with weights that add up to 1."""
    standings = Standings(cells)
    # The splines suit any data, so they set a pace at which the rest can give up early.
    standings.enter(spline_candidates(cells))
    standings.enter(shape_candidates(cells, standings))
    standings.enter(mixture_candidates(cells, standings, _FEW_PARTS))
    # Histograms would copy every heap, and large mixtures are slow. So they enter only if the
    # blend of the others does not follow the data.
    levels = np.cumsum(standings.probabilities())
    gap = np.abs(levels - np.cumsum(cells.counts) / (cells.size + 1)).max()
    # Allow for sampling noise, and for the step that the largest tie makes.
    if gap > 1 / math.sqrt(cells.size) + min(cells.largest_tie, 0.2) / 3:
        standings.enter(histogram_candidates(cells))
        standings.enter(mixture_candidates(cells, standings, _MANY_PARTS))
    return standings.weighted()


def shares_by_kind(weighted: list[tuple[float, Candidate]]) -> list[tuple[str, float]]:
    """Return each kind of candidate with its total weight, the heaviest first."""
    shares: dict[str, float] = defaultdict(float)
    for weight, candidate in weighted:
        shares[candidate.kind] += weight
    return sorted(shares.items(), key=lambda share: -share[1])


def place_knots(cells: Cells) -> Floats:
    """Return about 1,600 knots in the data's unit: at quantiles, evenly, and beyond each extreme.

    They reach as far beyond each extreme as that is from the median, so that a power tail
    cannot rule the variance.
    """
    z = cells.values
    low = max(z[0] - max(cells.median - z[0], 1), cells.lower)
    high = min(z[-1] + max(z[-1] - cells.median, 1), cells.upper)
    marks = np.unique(np.concatenate([[low, high], thin(z, 100), cells.edges[1:-1]]))
    marks = marks[(marks >= low) & (marks <= high)]
    between = np.interp(np.linspace(0, marks.size - 1, _AT_QUANTILES), np.arange(marks.size), marks)
    # A hard end may lie just beyond the outermost value.
    closing = np.geomspace(1e-3, 1, _AT_EACH_END, endpoint=False)
    ends = [marks[1] - (marks[1] - low) * closing, marks[-2] + (high - marks[-2]) * closing]
    # Even steps on this scale also follow a tail across the gap before a far outlier.
    first, last = np.arcsinh([low - cells.median, high - cells.median])
    even = cells.median + np.sinh(np.linspace(first, last, _EVENLY))
    inner = np.unique(np.concatenate([between[1:-1], even[1:-1], *ends]))
    # Within a tie that touches a bound the data show no shape, so it stays one flat piece.
    tied_low, tied_high = cells.counts[[0, -1]] > 1.5  # a single value counts at most 1
    start, stop = (cells.edges[1] if tied_low else low), (cells.edges[-2] if tied_high else high)
    inner = np.union1d(inner[(inner > start) & (inner < stop)], [start, stop])
    inner = inner[(inner > low) & (inner < high)]
    # A sliver between two knots that differ only by rounding would get a wild density.
    apart = np.diff(inner, append=high) > _SLIVER * np.abs(inner)
    knots = np.concatenate([[low], inner[apart & (inner - low > _SLIVER * abs(low))], [high]])
    return np.asarray(cells.origin + cells.unit * knots)


def average_masses(cells: Cells, weighted: list[tuple[float, Candidate]], knots: Floats) -> Floats:
    """Return the average probability between each pair of neighbouring knots."""
    z = (knots - cells.origin) / cells.unit
    marks = thin(cells.values, 20)
    masses = _DATA_SHARE * np.diff(np.interp(z, marks, np.linspace(0, 1, marks.size)))
    with_bounds = np.concatenate([[cells.lower], z, [cells.upper]])
    for weight, candidate in weighted:
        levels = candidate.cdf(with_bounds)
        masses += weight / (levels[-1] - levels[0]) * np.fmax(levels[2:-1] - levels[1:-2], 0)
    return np.asarray(masses / masses.sum())
