import numpy as np
import pandas as pd
import pytest

import variatelab as vl
from tests.analysis import tables
from variatelab.analysis.findings.arrivals import Watch
from variatelab.analysis.findings.diagnosis import independence_verdict
from variatelab.base.order import autocorrelations


def by_kind(timestamps):
    return {finding.kind: finding for finding in vl.diagnose(timestamps)}


def test_every_arrival_that_shares_a_timestamp_counts():
    rates = np.repeat([1, 4, 2], 60)
    minutes = pd.date_range("2025-03-03 11:00", periods=180, freq="min")
    found = by_kind(pd.Series(minutes.repeat(rates)))["arrival_rate"].found
    assert found.startswith("Arrivals average 240 an hour from 12:00 to 13:00, but 60 an hour")


def test_closed_days_and_nights_do_not_count():
    days = pd.bdate_range("2025-03-03", periods=40)
    times = [day + pd.timedelta_range("9h", periods=80, freq="6min") for day in days]
    found = by_kind(pd.Series(np.concatenate(times)))
    assert "32 nights and 7 weekends" in found["breaks"].found
    assert "average 10 an hour" in found["breaks"].found
    assert not found.keys() & {"outliers", "arrival_rate"}
    _, arrivals, watched = Watch.of(pd.Series(np.concatenate(times))).periods
    assert arrivals[9:17] / watched[9:17] == pytest.approx(10)


def test_a_steady_office_has_no_rush_hour_and_a_busy_one_has():
    assert not any("arrival_rate" in by_kind(tables.office(seed=s)["arrived"]) for s in range(20))
    steady, more = (tables.office(seed=seed)["arrived"] for seed in (0, 1))
    found = by_kind(pd.concat([steady, more[more.dt.hour == 12]]))["arrival_rate"].found
    assert "from 12:00 to 13:00, but" in found


def test_breaks_that_are_left_out_are_not_found_again():
    table = vl.Table(tables.office())
    gaps, stamps = table.values("arrived", skip_breaks=True), table.timestamps("arrived")
    assert "breaks" not in [finding.kind for finding in vl.diagnose(gaps, timestamps=stamps)]


def test_dates_are_checked_as_daily_counts():
    rng = np.random.default_rng(0)
    counts = rng.poisson(np.linspace(8, 20, 300) + 4 * np.sin(np.arange(300) / 5))
    dates = pd.Series(pd.date_range("2024-01-01", periods=300).repeat(counts))
    found = vl.diagnose(dates)
    assert f"correlation of {autocorrelations(counts, 1)[0]:.2f}" in found[0].found
    assert "rise" in found[0].found and independence_verdict(found, dates.size) is None
    table = vl.Table(dates.to_frame("admitted"))
    assert vl.Input().replace(**found[0].offers[0].settings).values(table).tolist() == list(counts)


@pytest.mark.parametrize("rate", [0.7, 3, 30])
def test_daily_counts_keep_quiet_days_and_leave_out_closed_ones(rate):
    days = pd.bdate_range("2024-01-01", periods=400)
    counts = np.random.default_rng(1).poisson(rate, days.size)
    counts[[0, -1]] += 1
    table = vl.Table(pd.DataFrame({"day": days.repeat(counts)}))
    assert vl.Input(per_day=True).values(table).tolist() == list(counts)
