import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import signal, stats

import variatelab as vl
from variatelab.analysis.findings.order import examine_order
from variatelab.randomness.runs import runs_up_and_down

ORDER = {"autocorrelation", "trend", "sorted"}


def noise(size, seed=1):
    return np.random.default_rng(seed).normal(size=size)


def found(data, **options):
    return {finding.kind: finding for finding in vl.diagnose(data, **options)}


@pytest.mark.parametrize(
    "draw",
    [
        lambda r: r.normal(size=40),
        lambda r: r.pareto(1.2, 300),
        lambda r: r.poisson(0.3, 100),
    ],
    ids=["normal", "heavy tail", "mostly zeros"],
)
def test_independent_data_raise_an_alarm_about_one_time_in_twenty(draw):
    rng = np.random.default_rng(1)
    alarms = sum(bool(ORDER & set(found(draw(rng)))) for _ in range(600))
    assert stats.binomtest(alarms, 600, 0.05).pvalue > 1e-4


def test_clean_data_have_no_findings():
    assert vl.diagnose(vl.example("service_times").values()) == []


def test_geyser_durations_say_what_independent_variates_will_lose():
    first = vl.diagnose(vl.example("geyser").values("duration"))[0]
    assert (first.kind, first.level) == ("autocorrelation", "warning")
    assert "−0.66" in first.message and "lose this alternation" in first.message


@pytest.mark.parametrize(
    "arrange",
    [np.sort, lambda x: np.sort(x)[::-1], lambda x: np.sort(x.reshape(3, -1)).ravel()],
    ids=["up", "down", "within groups"],
)
def test_sorted_data_are_sorted_not_correlated(arrange):
    findings = found(arrange(noise(90)))
    assert ORDER & set(findings) == {"sorted"}
    assert "order says nothing" in findings["sorted"].message


def test_three_values_may_be_in_order_by_chance():
    assert "sorted" not in found([1.5, 2.5, 4])


@pytest.mark.parametrize(
    ("spoil", "kind", "words"),
    [
        (lambda x: x + np.linspace(0, 3, 400), "trend", "in the first third"),
        (lambda x: x + 3 * (np.arange(400) >= 100), "trend", "in about the first"),
        (lambda x: signal.lfilter([1], [1, -0.8], x), "autocorrelation", "another high one"),
        (lambda x: x + 3 * (np.arange(400) % 7 == 0), "autocorrelation", "places apart"),
    ],
    ids=["drift", "step", "streaks", "cycle"],
)
def test_drift_and_dependence_are_told_apart(spoil, kind, words):
    results = [found(spoil(noise(400, seed))) for seed in range(50)]
    assert all(kind in findings for findings in results)
    assert (
        sum(ORDER & set(each) == {kind} and words in each[kind].message for each in results) >= 42
    )


def test_the_busy_spells_of_a_long_stable_queue_are_seldom_called_a_trend():
    rng, size = np.random.default_rng(1), 5000
    walks = np.cumsum(rng.exponential(0.7, (60, size)) - rng.exponential(1, (60, size)), axis=1)
    waits = walks - np.minimum(np.minimum.accumulate(walks, axis=1), 0)  # Lindley's recursion
    trends = [each["trend"] for each in map(found, waits) if "trend" in each]
    assert len(trends) <= 9
    assert all("by chance" in trend.found for trend in trends)


def test_the_runs_test_gives_the_textbook_values():
    signs = "++-+--+-+-++--++---"
    values = np.cumsum([0] + [1.0 if sign == "+" else -1.0 for sign in signs])
    assert_allclose(runs_up_and_down(values), [12, 13, -0.556128], atol=1e-6)


def test_the_trend_is_spearmans_correlation():
    data = noise(80)
    assert_allclose(examine_order(data).trend, stats.spearmanr(data, np.arange(80)).statistic)


def test_an_outlier_is_shown_and_an_ordinary_tail_is_not():
    times = np.random.default_rng(1).exponential(5, 500)
    assert "outliers" not in found(times)
    assert "outliers" not in found(np.r_[np.zeros(2000), times])
    finding = found(np.r_[times, 9999])["outliers"]
    assert finding.values == (9999,) and finding.level == "warning"


def test_rounding_heaps_zeros_and_gaps_are_named():
    servings = found(vl.example("groundbeef_serving").values())
    assert "steps of about 5" in servings["rounded"].message
    assert "80 (54 times)" in servings["heaps"].message
    assert "5 (8 times)" in found([5] * 8 + [2, 9])["heaps"].message
    assert "heaps" not in found((10 + 2 * noise(5000)).round())

    sparse = found([0, 0, 1.5, np.nan, 4, 2, 7])
    assert "2 values (33%) are exactly 0" in sparse["zeros"].message
    assert "1 value (14%) is missing" in sparse["missing"].message
    assert "only 6 values" in sparse["small"].message


def arrivals(keep, seed=1):
    hours = np.sort(np.random.default_rng(seed).uniform(5, 24 * 9.3, 1500))
    kept = hours[np.random.default_rng(seed + 1).random(1500) < keep(hours % 24)]
    return pd.Series(pd.Timestamp("2026-03-02") + pd.to_timedelta(kept, unit="h"))


def test_a_rush_hour_is_found_and_a_steady_rate_is_not():
    rush = arrivals(lambda hour: np.where((hour >= 8) & (hour < 9), 1, 0.25))
    first = vl.diagnose(rush)[0]
    assert first.kind == "arrival_rate" and "from 08:00 to 09:00" in first.found
    gaps = rush.diff().dt.total_seconds().iloc[1:] / 60
    assert found(gaps, timestamps=rush)["arrival_rate"] == first
    assert "arrival_rate" not in found(arrivals(lambda hour: 0.5))


def test_bursts_at_a_steady_rate_are_no_rush_hour():
    def bursts(seed):
        seconds = np.cumsum(np.random.default_rng(seed).gamma(0.25, 1200, 500))
        return pd.Timestamp("2026-03-02") + pd.to_timedelta(seconds, unit="s")

    assert sum("arrival_rate" in found(bursts(seed)) for seed in range(60)) <= 2


def test_a_shop_that_closes_at_night_has_breaks_and_no_rush_hour():
    kinds = found(arrivals(lambda hour: (hour >= 9) & (hour < 17)))
    assert "breaks" in kinds and "arrival_rate" not in kinds


def test_a_negative_code_among_waits_is_pointed_out():
    waits = np.r_[np.random.default_rng(1).exponential(20, 100), -1, -1]
    assert "2 values are -1" in found(waits)["placeholder"].message
    assert "negative too" in " ".join(vl.fit(waits, "kde").notes)
    assert "placeholder" not in found(noise(100))


def test_a_column_pasted_twice_is_not_rounded():
    assert "rounded" not in found(np.tile(np.random.default_rng(0).gamma(2, size=100), 2))


def test_a_constant_column_is_refused():
    with pytest.raises(vl.DataError, match="constant"):
        vl.diagnose([5] * 10)


def test_timestamps_that_are_all_missing_are_only_counted():
    findings = vl.diagnose([1.0, 2.5, 4.0], timestamps=pd.to_datetime([None] * 4))
    assert any("4" in finding.found and finding.kind == "missing" for finding in findings)


@pytest.mark.parametrize(
    "series",
    [
        np.tile([0.1, 1.5], 200),
        np.tile([0.1, 0.3, 2.0], 200),
        np.tile([0.2, 0.2, 0.2, 0.2, 1.4, 1.4, 1.4, 1.4], 100),
    ],
    ids=["alternation", "cycle", "streaks"],
)
def test_no_direction_is_claimed_for_the_error_in_waits(series):
    """Independent values give longer waits than these cycles, whatever their correlations."""
    services = series + noise(series.size) / 100

    def mean_wait(times):
        walk = np.cumsum(times - 0.9)
        return np.mean(walk - np.minimum.accumulate(np.minimum(walk, 0)))

    assert mean_wait(np.random.default_rng(1).permutation(services)) > mean_wait(services)
    why = found(services)["autocorrelation"].why
    assert "may differ" in why and "shorter" not in why and "will" not in why
