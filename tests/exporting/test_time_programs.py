"""Series and arrivals in Python and R, against the models' own runs."""

import itertools
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import variatelab as vl
from tests.exporting.cases import COUNTS, TIMES, WAITS
from tests.exporting.over_time import CAFE, RUNS, SHIFT, SPELLS
from tests.exporting.running import NASTY, in_python, in_r
from variatelab.laws.time.levels import Arma

SIZE, DAYS = 40_000, 700
MONDAY = np.datetime64("2026-06-01")
ARRIVALS = {"cafe": CAFE, "spells": SPELLS, "runs": RUNS, "shift": SHIFT}
SERIES = ["swings", "blocks", "counts_in_blocks", "arma_with_zeros", "independent"]


@cache
def series(case):
    if case == "counts_in_blocks":
        return vl.fit_series(np.sort(COUNTS.reshape(-1, 6)).ravel(), "blocks")
    if case == "arma_with_zeros":
        law, marginal = Arma((1.1, -0.3), (0.4,)), vl.fit(pd.Series(WAITS, name=NASTY))
        return replace(series("swings"), _law=law, marginal=marginal)
    if case == "independent":
        return replace(series("swings"), _law=Arma((), ()))
    values = vl.example("geyser").values("duration")
    return vl.fit_series(values, "blocks" if case == "blocks" else "arma")


def correlations(values, lags):
    ranks = stats.rankdata(values)
    return [np.corrcoef(ranks[lag:], ranks[:-lag])[0, 1] for lag in lags]


def check_series(values, model):
    own = model.sample(4 * SIZE, rng=0)
    assert_allclose(*(correlations(each, (1, 2, 3, 6)) for each in (values, own)), atol=0.03)
    points = model.marginal.ppf(np.linspace(0.02, 0.98, 25))
    assert_allclose(
        (values[:, None] <= points).mean(axis=0), model.marginal.cdf(points), atol=0.025
    )


def check_arrivals(days, model):
    """`days` are the times from a Monday's midnight, or in cycles."""
    own = in_days(model.between(*period(model, 4 * DAYS), rng=0), model)
    weekdays, slots = model._law.rates.shape
    assert (np.diff(days) >= 0).all()
    counts = np.histogram(days % weekdays, weekdays * slots, (0, weekdays))[0]
    shares = model._law.rates.ravel() / model._law.rates.sum()
    assert not counts[shares == 0].any()
    assert_allclose(counts.cumsum() / days.size, shares.cumsum(), atol=0.02)
    assert days.size == pytest.approx(DAYS * model._law.a_day, rel=0.1)
    assert stats.ks_2samp(np.diff(days), np.diff(own), method="asymp").statistic < 0.03

    def busyness(times):
        totals = np.bincount(times.astype(int))
        expected = np.resize(model._law.rates.sum(axis=1), totals.size)
        return totals[expected > 0] / expected[expected > 0]

    found, right = busyness(days), busyness(own)
    assert found.std() == pytest.approx(right.std(), rel=0.15)
    assert correlations(found, [1]) == pytest.approx(correlations(right, [1]), abs=0.15)


def period(model, days):
    return (0, days * model.clock.cycle) if model.clock.cycle else (MONDAY, MONDAY + days)


def in_days(times, model):
    if model.clock.cycle:
        return times / model.clock.cycle
    return (np.asarray(times) - MONDAY) / np.timedelta64(1, "D")


@pytest.mark.parametrize("case", SERIES)
def test_a_series_in_python_keeps_its_values_and_their_dependence(case):
    model = series(case)
    code = vl.to_code(model, "python")
    names = in_python(code)
    values = names["sample"](SIZE, 1)
    check_series(values, model)
    assert values.dtype == model.sample(1).dtype
    assert_array_equal(list(itertools.islice(names["stream"](1), 1500)), values[:1500])
    assert code.contains_observations == ("blocks" in case)


def test_a_series_starts_in_its_steady_state():
    model = replace(series("swings"), _law=Arma((0.99,), (0.5,)), marginal=vl.fit(TIMES))
    sample = in_python(vl.to_code(model, "python"))["sample"]
    firsts = [sample(1, seed)[0] for seed in range(500)]
    assert stats.kstest(firsts, model.marginal.cdf).pvalue > 1e-4


@pytest.mark.parametrize("case", ARRIVALS)
def test_arrivals_in_python_keep_the_rate_the_days_and_the_gaps(case):
    model = ARRIVALS[case]
    code = vl.to_code(model, "python")
    check_arrivals(in_days(in_python(code)["between"](*period(model, DAYS), 1), model), model)
    assert code.contains_observations == model.contains_observations


def test_gaps_samples_and_periods_are_the_same_arrivals_from_any_start():
    names, start = in_python(vl.to_code(CAFE, "python")), pd.Timestamp("2026-06-03 12:07")
    times = names["sample"](300, 4, start)
    assert_array_equal(names["between"](str(start), "2026-06-05", 4), times[times < MONDAY + 4])
    gaps = list(itertools.islice(names["stream"](4, start, "minutes"), 300))
    assert_allclose(np.cumsum(gaps), (times - start.to_numpy()) / np.timedelta64(1, "m"), atol=1e-6)
    assert min(gaps) >= 0
    assert names["sample"](1, 4)[0].astype("M8[D]") == CAFE.sample(1)[0].normalize()
    with pytest.raises(ValueError, match="before the start"):
        names["between"](start, "2026-06-01")
    with pytest.raises(ValueError, match="no time zone"):
        names["sample"](1, 4, start.tz_localize("UTC"))


def test_both_kinds_run_in_r(tmp_path):
    scripts = [
        f"{vl.to_code(series(case), 'r')}stopifnot(length(stream()()) == 1)\n"
        f'writeBin(as.double(variates({SIZE})), "{case}")'
        for case in SERIES
    ]
    for case, model in ARRIVALS.items():
        start, end = (each if model.clock.cycle else f'"{each}"' for each in period(model, DAYS))
        scripts.append(
            f'{vl.to_code(model, "r")}writeBin(as.double(between({start}, {end})), "{case}")\n'
            f"set.seed(3); times <- as.double(variates(50, {start}))\n"
            f"set.seed(3); next_gap <- stream({start}); gaps <- replicate(50, next_gap())\n"
            "stopifnot(abs(diff(times) - gaps[-1]) < 1e-4)"
        )
    in_r(tmp_path, scripts)
    for case in SERIES:
        check_series(np.fromfile(tmp_path / case), series(case))
    for case, model in ARRIVALS.items():
        times = np.fromfile(tmp_path / case)
        times = times if model.clock.cycle else (times * 1e6).astype("M8[us]")
        check_arrivals(in_days(times, model), model)


@pytest.mark.parametrize(
    ("model", "tool", "options", "message"),
    [
        (CAFE, "matlab", {}, "no schedule for MATLAB. Use a synthetic log"),
        (CAFE, "python", {"points": 50}, "arrivals have none"),
        (CAFE, "arena", {"step": "7h"}, "must divide a day"),
        (CAFE, "ciw", {"unit": "weeks"}, "seconds, minutes, hours, days"),
        (SHIFT, "anylogic", {}, "repeats every 480 minutes"),
        ("swings", "arena", {}, "Arena cannot keep how values follow .* a table of variates"),
    ],
)
def test_a_tool_that_cannot_express_a_model_names_what_to_use(model, tool, options, message):
    with pytest.raises(ValueError, match=message):
        vl.to_code(series(model) if isinstance(model, str) else model, tool, **options)
