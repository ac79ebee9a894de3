"""Figures of the Kaplan-Meier curve, which stands for the data when some values are unfinished."""

import math

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.univariate.life_table import LifeTable

# Once neither this share nor this number of lives is left, the curve's steps are too rough.
_LEAST_AT_RISK, _ENOUGH_AT_RISK = 0.1, 200
_MOST_LISTED = 100_000  # finished values, which show their shape as well as more would


def share_ended(lives: LifeTable, x: Floats) -> Floats:
    """Return the probability of a life of at most `x`. Beyond the data, it stays level."""
    return np.asarray(1 - np.append(1, lives.survival)[np.searchsorted(lives.times, x, "right")])


def finished_values(lives: LifeTable) -> Floats:
    """Return the finished values in order, or if they are very many, evenly ranked ones."""
    ranks = np.linspace(1, lives.finished, min(lives.finished, _MOST_LISTED)).round()
    return np.asarray(lives.times[np.searchsorted(lives.ended.cumsum(), ranks)])


def greenwood_terms(lives: LifeTable) -> Floats:
    """Return what each time adds to the variance of the curve's logarithm, until the curve is 0."""
    left = lives.at_risk - lives.ended
    return np.asarray(lives.ended / lives.at_risk / np.where(left > 0, left, np.inf))


def reach(lives: LifeTable) -> float:
    """Return the time up to which the curve is well known: for ever, if no life was cut short."""
    if not lives.cut.any():
        return math.inf
    least = min(_LEAST_AT_RISK * lives.size, _ENOUGH_AT_RISK)
    return float(lives.times[lives.at_risk >= least][-1])


def capped_moments(lives: LifeTable, cap: float) -> tuple[float, float]:
    """Return the mean and standard deviation of the lives, each counted only up to `cap`.

    They are NaN if the data end before the cap while some lives still go on.

    Examples
    --------
    >>> capped_moments(LifeTable.of(np.array([1.0, 5]), np.array([False, True])), 3)
    (2.0, 1.0)
    """
    if lives.beyond and cap > lives.last:
        return math.nan, math.nan
    values = np.minimum(np.append(lives.times, lives.last), cap)
    shares = np.append(lives.masses, lives.beyond)
    mean = float(shares @ values)
    return mean, math.sqrt(shares @ (values - mean) ** 2)


def capped_mean_error(lives: LifeTable, cap: float) -> float:
    """Return the standard error of the capped mean, by Greenwood's formula."""
    areas = lives.survival * np.diff(np.minimum(np.append(lives.times, lives.last), cap))
    return math.sqrt(np.cumsum(areas[::-1])[::-1] ** 2 @ greenwood_terms(lives))
