"""The second layer: how much busier than its weekday each day is, beyond counting noise."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.time.arrivals import BusyDays, Stretches
from variatelab.laws.time.dependence import block_length

_FEWEST_DAYS = 4
_LEAST_WATCHED = 0.02  # of the busiest day; a sliver of a day says nothing of how busy it was
_MANY_DAYS, _SLOW = 120, 15  # days that show their own distribution, and those in a slow swing
_PARTS, _LEAST_IN_PART = 4, 3  # of a day, and the arrivals that each must expect
_POISSON = 1.0, 1e9  # the scatter where none can be measured, taken as surely known
_LEAST_SCATTER = 1e-3  # or a timetable would have no noise to divide by
_LEVEL = 0.05  # of the test that the days differ
_LASTING_SHARES = np.array([0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 1])[:, None]
_MEMORIES = 12  # values that are tried
_SPELLS = 6  # the record must be so many times as long as a busy spell
_WORTH_MEMORY = 1.5  # in log-likelihood


@dataclass(frozen=True, eq=False)
class Days:
    """The law of the factors, if the days differ, and the part of each day's own that it owns."""

    law: BusyDays | Stretches | None
    factors: Floats
    pvalue: float  # of the days' totals being Poisson counts
    spread: float = 0.0  # the factors' standard deviation
    memory: float = 0.0  # their correlation from one day to the next


def day_ratios(counts: Floats, expected: Floats) -> Floats:
    """Return each watched day's arrivals over those that were due."""
    due = expected.sum(axis=1)
    is_seen = due > _LEAST_WATCHED * due.max()
    return np.asarray(counts.sum(axis=1)[is_seen] / due[is_seen])


def fit_days(counts: Floats, expected: Floats, weekdays: int) -> Days:
    """Fit arrays with a row a day, from a Monday, and a column a slot."""
    totals, due = counts.sum(axis=1), expected.sum(axis=1)
    is_seen, factors = due > _LEAST_WATCHED * due.max(), np.ones(len(counts))
    totals, due, size = totals[is_seen], due[is_seen], int(is_seen.sum())
    pvalue = _poisson_pvalue(totals, due, np.flatnonzero(is_seen) % weekdays)
    if size < _FEWEST_DAYS:
        return Days(None, factors, pvalue)
    pearson = float(np.sum((totals - due) ** 2 / due))
    scatter, freedom = _scatter_within(counts[is_seen], expected[is_seen])
    if special.fdtrc(size - 1, freedom, pearson / (size - 1) / scatter) > _LEVEL:
        return Days(None, factors, pvalue)
    variance = (pearson - (size - 1) * scatter) / (due.sum() * (size - 1) / size)
    noise = scatter / due
    # The gaps keep as much of a day's surplus as noise alone would give it.
    factors[is_seen] = 1 + (totals / due - 1) * (1 - np.sqrt(noise / (noise + variance)))
    share, memory = _memory(totals / due - 1, noise, np.flatnonzero(is_seen), variance)
    logs = math.log1p(variance)
    law: BusyDays | Stretches
    law = BusyDays(math.sqrt(logs * (1 - share)), math.sqrt(logs * share), memory)
    if size >= _MANY_DAYS and variance > noise.mean() / 2:
        law = _observed_factors(totals / due, variance)
    return Days(law, factors, pvalue, math.sqrt(variance), share * memory)


def _observed_factors(ratios: Floats, variance: float) -> Stretches:
    """Use the days themselves, whose seasons and limits no lognormal has, less their noise.

    Noise hardly touches the slow part, so only what lies around that is shrunk.
    """
    padded = np.pad(ratios, _SLOW // 2, mode="reflect")
    slow = np.convolve(padded, np.ones(_SLOW) / _SLOW, "valid")
    kept = max(1 - (ratios.var() - variance) / (ratios - slow).var(), 0)
    factors = slow + min(math.sqrt(kept), 1) * (ratios - slow)
    return Stretches(factors, block_length(ratios))


def _poisson_pvalue(totals: Floats, due: Floats, weekday: np.ndarray) -> float:
    """Pearson's test that the days of each weekday are Poisson counts with one mean."""
    weekday = np.unique(weekday, return_inverse=True)[1]
    if (freedom := totals.size - weekday.max() - 1) < 1:
        return 1.0
    fitted = due * (np.bincount(weekday, totals) / np.bincount(weekday, due))[weekday]
    return float(special.chdtrc(freedom, np.sum((totals - fitted) ** 2 / np.maximum(fitted, 1e-9))))


def _scatter_within(counts: Floats, expected: Floats) -> tuple[float, float]:
    """Return the variance over the mean of the counts in large parts of a day, given its total.

    Groups and surges raise it, and appointments lower it. A whole day's noise is taken to be alike.
    """
    due = expected.sum(axis=1, keepdims=True)
    parts = int(np.clip(np.median(due) // _LEAST_IN_PART, 1, min(_PARTS, counts.shape[1])))
    if parts == 1:
        return _POISSON
    place = ((expected.cumsum(axis=1) - expected / 2) / due * parts).astype(int).clip(0, parts - 1)
    cells = (place + parts * np.arange(len(counts))[:, None]).ravel()
    seen, shares = (
        np.bincount(cells, each.ravel(), parts * len(counts)).reshape(-1, parts)
        for each in (counts, expected / due)
    )
    fitted = shares * seen.sum(axis=1, keepdims=True)
    freedom = np.count_nonzero(fitted) - np.count_nonzero(fitted.sum(axis=1)) - (parts - 1)
    if freedom < parts:
        return _POISSON
    pearson = float(np.sum((seen - fitted) ** 2 / np.maximum(fitted, 1e-9)))
    return max(pearson / int(freedom), _LEAST_SCATTER), int(freedom)


def _memory(
    surplus: Floats, noise: Floats, days: np.ndarray, variance: float
) -> tuple[float, float]:
    """Return the share of the variance that lasts, and how much of that part outlasts a day.

    A Kalman filter gives the likelihood of every pair on a grid at once.
    """
    longest = max((days[-1] - days[0]) / _SPELLS, 2)
    memories = np.exp(-1 / np.geomspace(1, longest, _MEMORIES))
    lasting, fresh = variance * _LASTING_SHARES, variance * (1 - _LASTING_SHARES)
    level, doubt = np.zeros((lasting.size, _MEMORIES)), lasting + 0 * memories
    likelihood = np.zeros_like(level)
    for seen, error, passed in zip(surplus, noise, np.diff(days, prepend=days[0]), strict=True):
        kept = memories**passed
        level, doubt = kept * level, kept**2 * doubt + (1 - kept**2) * lasting
        spread = doubt + fresh + error
        likelihood -= (np.log(spread) + (seen - level) ** 2 / spread) / 2
        level, doubt = level + doubt / spread * (seen - level), doubt * (1 - doubt / spread)
    likelihood[0] += _WORTH_MEMORY
    row, column = np.unravel_index(likelihood.argmax(), likelihood.shape)
    return float(_LASTING_SHARES[row, 0]), float(memories[column]) if row else 0.0
