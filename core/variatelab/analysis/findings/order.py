"""Whether the order of the values says anything: dependence, a trend, a change of level.

The tests use ranks, with ties broken by a seeded shuffle, so their false alarms do not depend
on the shape of the data. Their levels are shares of one budget of about 5%.
"""

import math
import zlib
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from variatelab.analysis.findings.finding import Finding
from variatelab.base.order import autocorrelations, is_sorted
from variatelab.base.resolution import stable_order
from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.randomness.runs import runs_up_and_down

FEWEST = 10
_LEVELS = {"lag 1": 0.018, "all lags": 0.006, "runs": 0.005, "trend": 0.012, "change": 0.013}
_FAINT = 0.1  # a correlation below this is a note, however certain
_SORTED_ODDS = 100  # four values can be in order by chance
_FEWEST_STEPS, _MOST_STEPS_BACK = 20, 0.1  # independent values step back half of the time
_MOST_LAGS = 24  # a day of hourly values
_STILL_DEPENDENT, _STILL_DRIFTS = 2.3, 3  # z-scores, each with the other effect allowed for


@dataclass(frozen=True)
class OrderTests:
    """The evidence on a sample's order. Correlations are of ranks, from lag 1."""

    ranks: Floats  # with mean 0 and variance 1
    correlations: Floats
    runs: int
    expected_runs: float
    trend: float  # the correlation with position
    change: int  # how many values come before the likeliest change of level
    pvalues: dict[str, float]

    def alarmed(self, *names: str) -> bool:
        return any(self.pvalues[name] < _LEVELS[name] for name in names)

    def readable(self) -> pd.DataFrame:
        """Return a row of text for each test."""
        found = {
            "lag 1": ("Neighbours", f"Rank correlation of {self.correlations[0]:.2f}"),
            "all lags": ("All lags (Ljung–Box)", f"Lags 1 to {self.correlations.size} together"),
            "runs": ("Runs up and down", f"{self.runs:,} runs; {self.expected_runs:,.0f} expected"),
            "trend": ("Trend", f"Rank correlation of {self.trend:.2f} with position"),
            "change": ("Change of level (CUSUM)", f"Likeliest after value {self.change:,}"),
        }
        rows = []
        for key, p in self.pvalues.items():
            shown = f"{p:.3f}" if p >= 0.001 else "< 0.001"
            test, what = found[key]
            rows.append((test, "Alarm" if self.alarmed(key) else "Pass", shown, what))
        return pd.DataFrame(rows, columns=["Test", "Result", "p-value", "What it found"])


def examine_order(values: Floats) -> OrderTests:
    """Run the five tests."""
    n = values.size
    # Seeded by the order itself: one shuffle for all data would lean the same way every time.
    seed = zlib.crc32(stable_order(values).astype("<i8").tobytes())
    shuffled = np.random.default_rng(seed).permutation(n)
    ranks = np.empty(n)
    ranks[shuffled[stable_order(values[shuffled])]] = _standard_positions(n)
    correlations = autocorrelations(ranks, min(max(n // 5, 1), _MOST_LAGS))
    lags = np.arange(1, correlations.size + 1)
    ljung_box = n * (n + 2) * float(np.sum(correlations**2 / (n - lags)))
    runs, expected, runs_z = runs_up_and_down(ranks)
    trend = float(np.mean(ranks * _standard_positions(n)))
    drift = np.abs(np.cumsum(ranks)[:-1]) / math.sqrt(n)
    pvalues = {
        "lag 1": _two_sided((correlations[0] + 1 / n) * math.sqrt(n + 3)),
        "all lags": float(special.chdtrc(lags.size, ljung_box)),
        "runs": _two_sided(runs_z),
        "trend": _two_sided(trend * math.sqrt(n - 1)),
        # The correction is for a maximum that is taken at n points only (Siegmund 1985).
        "change": float(special.kolmogorov(drift.max() + 0.5 / math.sqrt(n))),
    }
    return OrderTests(ranks, correlations, runs, expected, trend, int(drift.argmax()) + 1, pvalues)


def order_findings(values: Floats) -> list[Finding]:
    if sorting := _sorted(values):
        return [sorting]
    if values.size < FEWEST:
        return []
    tests = examine_order(values)
    dependent = tests.alarmed("lag 1", "all lags", "runs")
    if not tests.alarmed("trend", "change"):
        return [_dependence(values, tests)] if dependent else []
    # A drift looks like dependence, and dependence like a drift. Each is reported only if it
    # stands once the other is allowed for.
    n = values.size
    line = tests.trend * _standard_positions(n)
    parts = np.split(tests.ranks, [tests.change])
    step = np.repeat([part.mean() for part in parts], [part.size for part in parts])
    stepped = bool(step.var() > line.var() + 1 / n)
    level = step if stepped else line
    left = autocorrelations(tests.ranks - level, n // 2)
    drift = _drift(values, tests.change if stepped else None, float(level.std()))
    if not dependent or abs(left[0]) * math.sqrt(n) <= _STILL_DEPENDENT:
        return [drift]
    worth = n / _values_for_one(left)  # in independent values
    if level.var() * worth > _STILL_DRIFTS**2 * (1 - level.var()):
        doubt = "The values also depend on each other, and such values can wander so by chance."
        return [replace(drift, found=f"{drift.found} {doubt}"), _dependence(values, tests)]
    return [_dependence(values, tests)]


def _values_for_one(correlations: Floats) -> float:
    """Return how many dependent values say as much about a level as one independent value.

    A queue remembers for longer than its neighbours' correlation suggests, so the correlations
    are also summed, until the first that is not positive.
    """
    first = float(correlations[0])
    by_neighbours = (1 + first) / (1 - first)
    if first <= 0:
        return by_neighbours
    lasting = correlations[np.logical_and.accumulate(correlations > 0)]
    return max(by_neighbours, 1 + 2 * float(lasting.sum()))


def _standard_positions(n: int) -> Floats:
    return (np.arange(n) - (n - 1) / 2) / math.sqrt((n**2 - 1) / 12)


def _two_sided(z: float) -> float:
    return math.erfc(abs(z) / math.sqrt(2))


def _sorted(values: Floats) -> Finding | None:
    steps = np.diff(values)
    fewer, more = sorted([int(np.sum(steps > 0)), int(np.sum(steps < 0))])
    if is_sorted(values, _SORTED_ODDS):
        found = "The values are sorted, so their order says nothing."
    elif more >= _FEWEST_STEPS and fewer <= more * _MOST_STEPS_BACK:
        found = (
            "Nearly every change goes the same way. If the values are sorted within groups, or "
            "nearly sorted, their order says nothing."
        )
    else:
        return None
    return Finding(
        "sorted",
        "note",
        "Independence cannot be checked",
        found,
        "If each value depends on the last, or they drift over time, the sorting hides it.",
        "If you can, check the data in the order they were recorded. If the column is a clock "
        "or a running total, model its differences instead.",
    )


def _dependence(values: Floats, tests: OrderTests) -> Finding:
    sizes = np.abs(tests.correlations)
    lag = 1 if tests.alarmed("lag 1") and sizes[0] > sizes.max() / 2 else int(sizes.argmax()) + 1
    by_rank, plain = tests.correlations[lag - 1], autocorrelations(values, lag)[-1]
    name, strength = "correlation", plain
    if not plain / by_rank > 0.5:  # an outlier can hide the plain correlation
        name, strength = "rank correlation", by_rank
    figure = f"a {name} of {strength:.2f}".replace("-", "−")
    lost = "this pattern"
    if not tests.alarmed("lag 1", "all lags"):
        strength = tests.expected_runs / tests.runs - 1
        found = (
            f"The values rise and fall in {tests.runs:,} runs, where independent ones would make "
            f"about {tests.expected_runs:,.0f}."
        )
    elif lag == 1:
        follower = "another high one" if strength > 0 else "a low one"
        lost = "these streaks" if strength > 0 else "this alternation"
        found = f"A high value tends to be followed by {follower}: neighbours have {figure}."
    else:
        found = f"Values {lag} places apart have {figure}, which may mean a cycle."
    return Finding(
        "autocorrelation",
        "warning" if abs(strength) >= _FAINT else "note",
        "The values are not independent",
        found,
        f"Independent variates keep the shape of the data but lose {lost}, so simulated queues, "
        "waits and totals may differ from the real ones, in either direction.",
        "Look for a cause, such as a shift, a batch or a job type, and model each separately. "
        "Otherwise, model the values as a series, which keeps their order.",
    )


def _drift(values: Floats, change: int | None, strength: float) -> Finding:
    size = values.size // 3
    before, after = (
        (values[:change], values[change:]) if change else (values[:size], values[-size:])
    )
    average = np.median if np.median(before) != np.median(after) else np.mean
    first, last = float(average(before)), float(average(after))
    old, new = (number(level, 3, scale=abs(last - first)) for level in (first, last))
    if change:
        title = "The level changes part of the way through"
        found = f"The {average.__name__} is {old} in about the first {change:,} values, then {new}."
    else:
        title = f"The values drift {'upwards' if last > first else 'downwards'}"
        found = f"The {average.__name__} moves from {old} in the first third to {new} in the last."
    return Finding(
        "trend",
        "warning" if strength >= _FAINT else "note",
        title,
        found,
        "One model blends the early and late values, and so may match neither period.",
        "Model only the period that your simulation is about, or fit each period separately.",
        _later=values.size - after.size,
    )
