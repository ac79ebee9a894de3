"""Fitting the three layers in turn, on the time that was really watched."""

import math
from dataclasses import dataclass, replace

import numpy as np

from variatelab.base.resolution import tally
from variatelab.base.validation import Floats
from variatelab.fitting.time.arrivals.days import Days, day_ratios, fit_days
from variatelab.fitting.time.arrivals.gaps import Leftover, fit_gaps
from variatelab.fitting.time.arrivals.rates import Week, fit_week
from variatelab.fitting.time.arrivals.record import FEWEST, Record
from variatelab.fitting.time.arrivals.sittings import in_sittings

_QUIET = 0.2  # of its weekday's arrivals: a day with fewer is a holiday, if that is beyond chance
_FAR_OUT = 4.0  # robust standard deviations of the days' square roots
_MISSED = 9.0  # arrivals that were due in an empty day or gap, at least, before it is left out
_LONGEST_GAP = 20.0  # mean gaps; a Poisson process passes it once in 500 million
_BEYOND_TAIL = 2.5  # times the gap that only one in a hundred passes
_SHORTEST_OUTAGE = 1 / 48  # days
_CHANCE_TIES = (0.6, 1.5)  # times the tied pairs that the rate explains


@dataclass(frozen=True, eq=False)
class Layers:
    record: Record  # less what was left out
    week: Week
    days: Days
    leftover: Leftover
    holidays: np.ndarray  # the days that were left out, from the record's origin
    outages: int
    is_spread: bool  # whether the ties came from rounding
    times: Floats  # of the arrivals, with such ties spread
    ratios: Floats  # each watched day's arrivals, over those of its weekday

    @property
    def is_coarse(self) -> bool:
        return self.record.is_coarse

    @property
    def poisson_pvalue(self) -> float:
        """Of the two tests together: that of the gaps, and that of the days' totals."""
        return min(2 * min(self.leftover.pvalue, self.days.pvalue), 1.0)


def fit_layers(record: Record) -> Layers:
    record = record if record.is_coarse else in_sittings(record.before_closing())
    slots = record.slots
    if spread_early := record.step * slots > 1 + 1e-6:  # a period that lies across slots
        record = record.spread()
    week = _week(record, slots)

    holidays = _holidays(*_expected(record, week))
    less = record.without(np.column_stack([holidays, holidays + 1]).astype(float))
    outages = _outages(less, week)
    less = less.without(outages)
    if less.times.size < FEWEST:
        holidays, outages = holidays[:0], outages[:0]
    elif holidays.size or outages.size:
        record, week = less, _week(less, slots)

    counts, expected = _expected(record, week)
    days = fit_days(counts, expected, record.clock.weekdays)
    ratios = day_ratios(counts, expected)
    expected = expected * days.factors[:, None]
    untied = record.spread() if record.step and not spread_early else record
    is_spread = record.is_coarse or _ties_are_rounding(record, expected)
    used = untied if is_spread else record
    gaps = _rescaled_gaps(used, expected)
    a_day = counts.sum() / np.count_nonzero(counts.sum(axis=1))
    leftover = fit_gaps(gaps, a_day, gaps if is_spread else _rescaled_gaps(untied, expected))
    if slots == 1 and days.law:  # dates show nothing finer than the days, which are modelled
        leftover = replace(leftover, law=None)
    return Layers(
        record, week, days, leftover, holidays, len(outages), is_spread, used.times, ratios
    )


def _week(record: Record, slots: int) -> Week:
    return fit_week(*record.tallied(slots), record.clock.weekdays)


def _expected(record: Record, week: Week) -> tuple[Floats, Floats]:
    """Return the arrivals in each slot of each day, and those that the rate gives it."""
    counts, watched = record.tallied(week.rates.shape[1])
    return counts, watched * np.resize(week.rates, watched.shape)


def _rescaled_gaps(record: Record, expected: Floats) -> Floats:
    """Measure each gap by the arrivals that were due in it."""
    edges = np.arange(expected.size + 1) / expected.shape[1]
    # On a clock that stops while nobody watches, the rate is even within each slot.
    watch = edges - record.unseen_before(edges), record.times - record.unseen_before(record.times)
    due = np.interp(watch[1], np.maximum.accumulate(watch[0]), np.append(0, expected.cumsum()))
    return np.asarray(np.diff(due).clip(0))


def _holidays(counts: Floats, expected: Floats) -> np.ndarray:
    """Return the days that are nearly empty, and far emptier than days otherwise get."""
    totals, due = counts.sum(axis=1), expected.sum(axis=1)
    is_due = due >= _MISSED
    is_quiet = is_due & (totals <= _QUIET * due)
    if not is_quiet.any() or not (is_due & ~is_quiet).any():
        return np.zeros(0, int)
    roots = np.sqrt(totals / np.maximum(due, _MISSED))
    others = roots[is_due & ~is_quiet]
    spread = np.maximum(
        1.48 * np.median(np.abs(others - np.median(others))), 0.5 / np.sqrt(due + 1)
    )
    return np.flatnonzero(is_quiet & (roots < np.median(others) - _FAR_OUT * spread))


def _outages(record: Record, week: Week) -> Floats:
    """Return the stretches in which far more were due than the other gaps could hide."""
    is_one_cycle = record.days == 1  # in which a gap cannot be told from closing time
    if record.times.size < FEWEST or is_one_cycle:
        return np.zeros((0, 2))
    gaps = _rescaled_gaps(record, _expected(record, week)[1])
    if not gaps.any():
        return np.zeros((0, 2))
    apart = gaps[gaps > 0]
    long = float(np.quantile(apart, 0.99 if apart.size > 500 else 0.95, method="lower"))
    is_out = gaps > max(_LONGEST_GAP * np.median(apart) / math.log(2), _BEYOND_TAIL * long, _MISSED)
    is_out &= np.diff(record.times) >= _SHORTEST_OUTAGE + record.step
    starts, ends = record.times[:-1][is_out], record.times[1:][is_out]
    return np.column_stack([starts + max(record.step, 1e-8), ends - 1e-8])


def _ties_are_rounding(record: Record, expected: Floats) -> bool:
    """Tell ties that the rate explains from those of groups, and from a timetable's lack."""
    if not record.step:
        return False
    sizes = tally(record.times)[1]
    in_step = expected * (record.step * expected.shape[1])
    ratio = np.sum(sizes * (sizes - 1)) / np.sum(expected * in_step)
    is_crowded = np.average(in_step, weights=expected) >= 1  # groups could then not be told
    return bool(_CHANCE_TIES[0] < ratio and (ratio < _CHANCE_TIES[1] or is_crowded))
