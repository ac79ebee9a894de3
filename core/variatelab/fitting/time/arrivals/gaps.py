"""The third layer: the gaps that are left once time runs at the fitted rate.

For a Poisson process they are independent exponentials with a mean of 1. Otherwise they hold the
groups, the regularity of appointments, and the surges.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from variatelab.base.order import mid_levels
from variatelab.base.resolution import thin
from variatelab.base.validation import Floats
from variatelab.laws.time.arrivals import Stretches

MOST_KEPT = 100_000  # gaps in a model; more would add size, and nothing else
_LEVEL = 0.01  # of each of the two tests
_LOOSE_LEVEL = 0.1  # for the order of gaps that are no exponentials, as stretches then cost little
_EVEN = 1e-6  # a spread of gaps that is only rounding
_RUNS = (3, 10, 30, 100)  # numbers of neighbouring gaps, whose sums show dependence
_FEWEST_RUNS = 8
_STRETCHES = 100  # into which a longer record is cut, to keep some of each
_BLOCKS_A_DAY = 1
_FEWEST_BLOCKS = 8


@dataclass(frozen=True, eq=False)
class Leftover:
    """The law of the gaps, or None for exponentials, with what the tests found."""

    law: Stretches | None
    pvalue: float  # of the gaps being those of a Poisson process
    in_groups: float  # the share of arrivals that come at the same time as the one before
    variation: float  # the squared coefficient of variation of the other gaps
    clustering: float  # the variance of a long run's sum, over that of independent gaps


def fit_gaps(gaps: Floats, a_day: float, tied: Floats) -> Leftover:
    """Choose exponentials, independent gaps, or stretches of them, by what the gaps show.

    `tied` holds each gap with ties spread over their step, as a test of a continuous law needs.
    """
    gaps = gaps / gaps.mean()
    shape, (order, clustering) = _exponential_pvalue(tied), _order_pvalue(gaps)
    law = None
    is_ordered = order < (_LOOSE_LEVEL if shape < _LEVEL else _LEVEL)
    if is_ordered:
        length = float(np.clip(a_day / _BLOCKS_A_DAY, _RUNS[1], max(gaps.size / _FEWEST_BLOCKS, 2)))
        law = Stretches(_some_stretches(gaps), min(length, MOST_KEPT / _STRETCHES * 10))
    elif shape < _LEVEL:
        law = Stretches(thin(np.sort(gaps), MOST_KEPT), 1)
    apart = gaps[gaps > 0]
    return Leftover(
        law,
        min(2 * min(shape, order), 1),
        1 - apart.size / gaps.size,
        float(apart.var() / apart.mean() ** 2),
        clustering if is_ordered else 1.0,
    )


def _exponential_pvalue(gaps: Floats) -> float:
    """The conditional-uniform KS test after Durbin's transformation (Kim and Whitt 2014)."""
    ordered = np.sort(gaps)
    spacings = np.arange(gaps.size, 0, -1) * np.diff(ordered, prepend=0)
    levels = spacings.cumsum()[:-1] / spacings.sum()
    size = levels.size
    distance = np.abs(levels - (np.arange(size) + 0.5) / size).max() + 0.5 / size
    root = math.sqrt(size)
    return float(special.kolmogorov(distance * (root + 0.12 + 0.11 / root)))  # Stephens (1970)


def _order_pvalue(gaps: Floats) -> tuple[float, float]:
    """Test whether sums of neighbouring gaps vary as those of independent ones would."""
    found, ranks = [(1.0, 1.0)], mid_levels(gaps)
    for run in (run for run in _RUNS if gaps.size >= _FEWEST_RUNS * run and gaps.std() > _EVEN):
        # Ranks show surges best, and the gaps themselves show a timetable.
        ratios = [_sums(each, run).var() / (run * each.var()) for each in (gaps, ranks)]
        # Of the logarithm of such a ratio, as in Lo and MacKinlay (1988).
        error = math.sqrt(2 * (2 * run - 1) * (run - 1) / (3 * run * gaps.size))
        furthest = np.abs(np.log(np.maximum(ratios, _EVEN))).max()
        found.append((math.erfc(furthest / error / math.sqrt(2)), float(ratios[0])))
    pvalue, clustering = min(found)
    return min(pvalue * len(found), 1), clustering


def _sums(values: Floats, run: int) -> Floats:
    so_far = np.append(0, values.cumsum())
    return np.asarray(so_far[run:] - so_far[:-run])


def _some_stretches(gaps: Floats) -> Floats:
    if gaps.size <= MOST_KEPT:
        return gaps
    kept = MOST_KEPT // _STRETCHES
    return np.concatenate([part[:kept] for part in np.array_split(gaps, _STRETCHES)])
