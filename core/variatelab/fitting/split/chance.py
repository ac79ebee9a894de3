"""Whether a class differs from the rest by more than chance: weighted log-rank tests.

The values are tallied in a few groups along the line. At each group, the class has some of the
values that reach so far, and should have that share of those that end there. Each test adds up
the surplus with its own weights, and the statistic is the most extreme of them.

Its p-value comes from dealing the tallies out at random, which is exact with ties and with small
classes, and takes no longer for more rows. The statistic is standardised, so the p-value also
holds in large samples when the classes are censored differently.
"""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.univariate.life_table import LifeTable

DEALS = 1_999  # enough to reach a level of 5% that is shared among 30 classes
_GROUPS = 24  # more would take longer and find no more
_TAIL = (0.98, 0.99, 0.995, 0.999)  # further cuts, since a long tail moves the mean
_MOST_DEALT = 10**8  # values; numpy deals fewer than 1e9, and a frequency table may hold more


def pvalues(classes: list[LifeTable], pooled: LifeTable) -> Floats:
    """Return each class's p-value against the rest. `pooled` holds them all."""
    tops, middles = _groups(pooled)
    tallies = np.array([_tally(lives, tops, middles) for lives in classes])
    tallies = np.ceil(tallies * min(1, _MOST_DEALT / pooled.size)).astype(int)
    everyone, rng = tallies.sum(axis=0), np.random.default_rng(0)
    weights = _weights(everyone, middles)
    found = []
    for own in tallies:
        dealt = rng.multivariate_hypergeometric(everyone, own.sum(), DEALS)
        statistics = _statistics(np.vstack([own, dealt]), everyone, weights)
        found.append(np.mean(statistics >= statistics[0] - 1e-9))  # a tie, but for rounding
    return np.array(found)


def _groups(pooled: LifeTable) -> tuple[Floats, Floats]:
    """Return the largest and the middle finished value of each group. No tie is parted."""
    so_far = np.cumsum(pooled.ended)
    levels = np.union1d(np.arange(1, _GROUPS + 1) / _GROUPS, _TAIL)
    tops = np.unique(np.searchsorted(so_far, levels * so_far[-1]))
    halfway = (so_far[tops] + np.append(0, so_far[tops[:-1]])) / 2
    return pooled.times[tops], pooled.times[np.searchsorted(so_far, halfway)]


def _tally(lives: LifeTable, tops: Floats, middles: Floats) -> Floats:
    """Count the lives in order: cut before the first group, ended in it, cut after it, and on."""
    places = 2 * tops.size + 1
    ended = 2 * np.searchsorted(tops[:-1], lives.times) + 1
    cut = 2 * np.searchsorted(middles, lives.times, "right")
    tally = np.bincount(ended, lives.ended, places) + np.bincount(cut, lives.cut, places)
    return tally.astype(float)


def _ended_and_at_risk(tallies: np.ndarray) -> tuple[Floats, Floats]:
    at_risk = np.cumsum(tallies[..., ::-1], axis=-1, dtype=float)[..., ::-1]
    return tallies[..., 1::2].astype(float), at_risk[..., 1::2]


def _weights(everyone: np.ndarray, middles: Floats) -> Floats:
    """Return a column of weights for each kind of difference."""
    ended, at_risk = _ended_and_at_risk(everyone)
    after = np.cumprod(1 - ended / at_risk)
    before = np.append(1, after[:-1])
    area_beyond = np.append(np.cumsum((after[:-1] * np.diff(middles))[::-1])[::-1], 0)
    rate = np.ones(ended.size)  # the plain log-rank test
    place = before  # Wilcoxon's
    spread = before * (4 * before - 3)  # Mood's
    mean = area_beyond / np.where(after > 0, after, 1) / (np.ptp(middles) or 1)
    return np.column_stack([rate, place, spread, mean])


def _statistics(tallies: np.ndarray, everyone: np.ndarray, weights: Floats) -> Floats:
    """Return the largest standardised surplus for each row of tallies."""
    ended, at_risk = _ended_and_at_risk(tallies)
    all_ended, all_at_risk = _ended_and_at_risk(everyone)
    share = at_risk / all_at_risk
    untied = (all_at_risk - all_ended) / np.maximum(all_at_risk - 1, 1)
    surplus = (ended - share * all_ended) @ weights
    variances = (share * (1 - share) * all_ended * untied) @ weights**2
    return np.asarray(np.max(np.abs(surplus) / np.sqrt(np.where(variances, variances, 1)), axis=1))
