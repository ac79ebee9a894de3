"""Arrivals, against the closed forms of known processes."""

import itertools
import json
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import variatelab as vl
from variatelab.analysis.time.queue import mean_wait
from variatelab.fitting.time.arrivals.cycles import likeliest_day
from variatelab.models.storage.model_file import to_bytes

rng = np.random.default_rng
MONDAY, DAY, HOUR = pd.Timestamp("2025-03-03"), pd.Timedelta(days=1), pd.Timedelta(hours=1)
HOURS = (np.arange(96) + 0.5) / 4
SHOP = (HOURS > 8) * (HOURS < 18) * (15 + 30 * np.exp(-((HOURS - 12.5) ** 2)))
WEEKDAYS = np.array([1, 1, 1, 1, 1, 0, 0])


def poisson(profile=SHOP, volumes=WEEKDAYS, days=28, seed=1):
    r = rng(seed)
    counts = r.poisson(np.resize(volumes, days)[:, None] * profile / 4).ravel()
    quarters = np.repeat(np.arange(counts.size), counts) + r.random(counts.sum())
    return MONDAY + pd.to_timedelta(np.sort(900 * quarters).astype(int), "s")


def daily(times, start=MONDAY):
    counts = np.bincount((times - start) // DAY)
    return counts[counts > 0]


def made(model, days=700):
    return model.between(MONDAY, MONDAY + days * DAY, rng=1)


def kinds(model):
    return [note.kind for note in model.notes]


PLAIN = poisson()
PARTIES = poisson(SHOP / 2).repeat(1 + rng(2).poisson(1, poisson(SHOP / 2).size))


def test_a_poisson_process_gives_poisson_counts_at_its_rate():
    model = vl.fit_arrivals(PLAIN)
    times, rates = made(model), model.schedule()
    assert "schedule is enough" in model.verdict and not model.contains_observations
    assert_allclose(rates["Tuesday"], SHOP.reshape(24, 4).mean(axis=1), rtol=0.12)
    assert not rates[["Saturday", "Sunday"]].any(axis=None)
    assert (times.hour.min(), times.hour.max(), times.day_of_week.max()) == (8, 17, 4)
    noon = times[(times.hour == 12) & (times.day_of_week == 1)]
    counts = np.bincount((noon - MONDAY) // (7 * DAY))
    levels = stats.poisson.cdf(counts - rng(1).integers(2, size=100), rates.loc["12:00", "Tuesday"])
    assert stats.kstest(levels, "uniform").pvalue > 1e-3
    assert daily(times).mean() == pytest.approx(PLAIN.size / 20, rel=0.015)


@pytest.mark.parametrize("step", ["s", "min"])
def test_an_arrival_on_the_stroke_of_closing_opens_no_later_hour(step):
    stroke = MONDAY + 18 * HOUR
    times = PLAIN.floor(step).insert(0, stroke).sort_values()
    assert not vl.fit_arrivals(times).schedule().loc["18:00"].any()
    later = times.insert(0, stroke + HOUR / 12).sort_values()
    assert vl.fit_arrivals(later).schedule().loc["18:00"].any()


def test_a_steady_stream_gives_the_wait_of_an_md1_queue():
    model = vl.fit_arrivals(poisson(np.full(96, 10), [1], days=140))
    gaps = np.fromiter(model.stream(1, unit="hours"), float, 400_000)
    service = 0.7 * gaps.mean()
    assert "steady" in model.description
    assert mean_wait(service - gaps) == pytest.approx(0.7 * service / (2 * 0.3), rel=0.04)


def test_the_test_of_a_plain_schedule_holds_its_level():
    pvalues = np.array([vl.fit_arrivals(poisson(seed=seed)).poisson_pvalue for seed in range(40)])
    assert np.sum(pvalues < 0.05) <= 6


def test_groups_keep_their_size_and_rounding_makes_none():
    times = made(model := vl.fit_arrivals(PARTIES))
    assert (
        times.size / times.nunique() == pytest.approx(2, rel=0.04) and "groups" in model.description
    )
    assert made(vl.fit_arrivals(PLAIN.floor("min")), 70).is_unique
    with pytest.warns(vl.DataWarning, match="not enough"):
        assert made(vl.fit_arrivals(PARTIES, "poisson"), 70).is_unique


def test_appointments_stay_even():
    booked = pd.date_range(MONDAY, periods=28 * 144, freq="10min")
    booked = booked[(booked.hour // 8 == 1) & (booked.day_of_week < 5)]
    times = booked + pd.to_timedelta(rng(1).integers(0, 120, booked.size), "s")
    assert daily(made(vl.fit_arrivals(times))).std() < 1.5


def test_busy_days_keep_their_spread():
    observed = poisson(volumes=np.exp(0.3 * rng(3).standard_normal(56)), days=56)
    assert daily(made(vl.fit_arrivals(observed))).std() == pytest.approx(daily(observed).std(), 0.2)


def test_weekdays_with_other_hours_keep_them():
    times = poisson().append(poisson(np.roll(SHOP, 20), 1 - WEEKDAYS))
    drawn = made(vl.fit_arrivals(times), 140)
    weekend = drawn.day_of_week >= 5
    assert (drawn[weekend].hour.min(), drawn[~weekend].hour.max()) == (13, 17)


def test_holidays_and_gaps_in_the_record_are_not_quiet_days():
    is_lost = (PLAIN.day == 12) | ((PLAIN.day == 18) & (PLAIN.hour // 4 == 3))
    model = vl.fit_arrivals(PLAIN[~is_lost][90:-70])
    assert {"holidays", "outages"} <= set(kinds(model)) and "is enough" in model.verdict
    assert_allclose(model.schedule().sum()[:5], SHOP.sum() / 4, rtol=0.06)


def test_dates_alone_and_counts_by_period_give_their_rates():
    dates = vl.fit_arrivals(poisson(days=140).normalize().date)
    assert_allclose(dates.schedule("24h").iloc[0], SHOP.sum() / 96 * WEEKDAYS, rtol=0.04)
    counts = PLAIN.floor("h").value_counts()
    hourly = vl.fit_arrivals(counts.index, counts=counts).schedule()
    assert_allclose(hourly["Monday"], SHOP.reshape(24, 4).mean(axis=1), rtol=0.15)


def test_one_sitting_keeps_its_hours_and_its_number():
    sitting = PLAIN[(PLAIN < MONDAY + DAY) & (PLAIN.hour // 2 == 6)]
    times = made(model := vl.fit_arrivals(sitting), 200)
    assert set(times.hour) == {12, 13} and {"short", "unseen"} <= set(kinds(model))
    assert times.size / 200 == pytest.approx(sitting.size, rel=0.05)


MORNINGS = 20.0 * ((HOURS > 9) & (HOURS < 11))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("volumes", [[1] * 7, WEEKDAYS, [0, 0, 0, 0, 0, 1, 0]])
def test_short_opening_hours_are_no_sittings(volumes, seed):
    times = poisson(MORNINGS, volumes, 70, seed)
    rates = vl.fit_arrivals(times).schedule()
    assert_array_equal(rates.any(), np.array(volumes, bool))
    assert list(rates.index[rates.any(axis=1)]) == ["09:00", "10:00"]
    assert rates.sum(axis=None) == pytest.approx(times.size / 10, rel=0.015)


def test_the_days_between_an_observers_sittings_are_not_closed():
    times = poisson(MORNINGS, [1, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0], 14)
    rates = vl.fit_arrivals(times).schedule()
    assert rates.any().all() and list(rates.index[rates.any(axis=1)]) == ["09:00", "10:00"]
    assert_allclose(rates.sum().mean(), times.size / 4, rtol=0.05)


def test_a_holiday_among_daily_counts_takes_no_other_day_with_it():
    counts = rng(1).poisson(100, 42) * (np.arange(42) != 16)
    model = vl.fit_arrivals(pd.date_range(MONDAY, periods=42), counts=counts)
    assert "holidays" in kinds(model) and "schedule is enough" in model.verdict
    assert model.schedule().sum().mean() == pytest.approx(counts.sum() / 41, rel=0.005)


def test_each_month_keeps_its_own_length():
    months = pd.period_range("2024-03", periods=24, freq="M")
    model = vl.fit_arrivals(months, counts=rng(1).poisson(100 * months.days_in_month))
    assert daily(made(model)).std() == pytest.approx(10, rel=0.1)


@pytest.mark.parametrize("stray", ["1970-01-01", "2062-03-04 10:00", "1800-01-01"])
def test_a_stray_date_is_named_and_changes_nothing(stray):
    with pytest.warns(vl.DataWarning, match=stray[:10]):
        model = vl.fit_arrivals(PLAIN.insert(9, pd.Timestamp(stray)))
    assert_allclose(model.schedule(), vl.fit_arrivals(PLAIN).schedule())


def test_rows_that_may_be_no_arrivals_get_a_warning():
    with pytest.warns(vl.DataWarning, match="exactly midnight"):
        vl.fit_arrivals(PLAIN.where(np.arange(PLAIN.size) % 20 > 0, PLAIN.normalize()))
    with pytest.warns(vl.DataWarning, match="as the counts"):
        assert "slots" in kinds(vl.fit_arrivals(PLAIN.floor("h").unique()))


def test_a_start_whose_day_could_be_its_month_is_refused():
    with pytest.raises(ValueError, match="year first"):
        vl.fit_arrivals(PLAIN).between("01/06/2026", "2026-06-08")


def test_a_numeric_clock_repeats_with_its_cycle():
    minutes = (poisson(volumes=[1]) - MONDAY) / pd.Timedelta(minutes=1)
    model = vl.fit_arrivals(minutes, cycle=1440)
    times = model.between(14_400, 158_400, rng=1)
    assert (times % 1440).min() >= 480 and times.size == pytest.approx(25 * SHOP.sum(), 0.04)
    assert model.schedule(60).loc[720, "rate"] == pytest.approx(SHOP[48:52].mean() / 60, 0.1)
    gaps = np.fromiter(model.stream(1, 14_400), float, times.size)
    assert_allclose(14_400 + gaps.cumsum(), times)
    with pytest.raises(vl.DataError, match="give the cycle"):
        vl.fit_arrivals(minutes)


def test_the_local_clock_holds_through_summer_time():
    zone = "Europe/Berlin"  # whose clocks went forward on 30 March 2025
    model = vl.load(to_bytes(vl.fit_arrivals(poisson(days=56).tz_localize(zone))))
    year = pd.to_datetime(["2026-01-01", "2027-01-01"], utc=True)
    local = model.between(*year, rng=1).tz_convert(zone)
    assert (local.hour.min(), local.hour.max()) == (8, 17)
    busy = vl.fit_arrivals(poisson(np.full(96, 50), [1], days=7)).scaled(400)
    for day, hours in (("2026-03-29", 23), ("2026-10-25", 25)):
        ends = pd.date_range(day, periods=2, tz=zone)
        assert busy.between(*ends, rng=1).size / busy.schedule().mean(axis=None) == pytest.approx(
            hours, abs=0.6
        )


@pytest.mark.parametrize("times", [PLAIN, PARTIES], ids=["plain", "groups"])
def test_every_route_gives_the_same_arrivals(times):
    model, start = vl.fit_arrivals(times), pd.Timestamp("2026-05-06 11:30")
    whole = model.between(start, start + 200 * DAY, rng=3)
    assert whole.is_monotonic_increasing and whole[0] >= start
    assert_array_equal(
        model.between(start, start + 30 * DAY, rng=3), whole[whole < start + 30 * DAY]
    )
    gaps = list(itertools.islice(model.stream(3, start, "minutes"), whole.size))
    assert_allclose(np.cumsum(gaps), (whole - start) / pd.Timedelta(minutes=1), atol=1e-5)
    for again in (model, pickle.loads(pickle.dumps(model)), vl.load(to_bytes(model))):
        assert_array_equal(again.sample(500, rng=3, start=start), whole[:500])
    assert 8 * 3600 <= next(model.stream(1)) < 10 * 3600
    assert json.loads(to_bytes(model))["model"]["contains_order"] == model.contains_order


def test_more_volume_gives_more_groups_of_the_same_size():
    model = vl.fit_arrivals(PARTIES)
    usual, more = made(model), made(model.scaled(1.2))
    assert more.size / usual.size == pytest.approx(1.2, rel=0.02)
    assert more.size / more.nunique() == pytest.approx(usual.size / usual.nunique(), rel=0.02)


def test_a_long_run_streams_in_little_memory_and_is_refused_as_one_array():
    model = vl.fit_arrivals(PARTIES).scaled(500)
    tracemalloc.start()
    assert sum(map(len, model.blocks(3_000_000, rng=1))) == 3_000_000
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6
    with pytest.raises(ValueError, match="variatelab sample MODEL.json --from"):
        model.between("2026-01-01", "2126-01-01")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: vl.fit_arrivals(PLAIN[:9]), "needs 10 arrivals"),
        (lambda: vl.fit_arrivals([MONDAY] * 12), "same time"),
        (lambda: vl.fit_arrivals(PLAIN.astype(str)), "are text"),
        (lambda: vl.fit_arrivals(PLAIN.append(PLAIN - pd.DateOffset(years=200))), "mistyped"),
        (lambda: vl.fit_arrivals(PLAIN[:20], counts=[0.5] * 20), "whole numbers"),
        (lambda: vl.fit_arrivals(PLAIN).between(MONDAY, MONDAY - DAY), "before the start"),
        (lambda: vl.fit_arrivals(PLAIN).between(0, 100), "must be a timestamp"),
        (lambda: vl.fit_arrivals(PLAIN).schedule("7min"), "must divide a day"),
    ],
)
def test_what_cannot_be_used_is_refused_with_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.filterwarnings("ignore::variatelab.DataWarning")
@pytest.mark.parametrize("seed", range(60))
def test_any_odd_record_gives_a_model_that_draws(seed):
    r = rng(seed)
    size, span = r.choice([10, 14, 40, 400]), r.choice([0.02, 0.6, 3, 20, 900]) * 86_400
    seconds = np.sort(span * r.beta(*r.choice([0.2, 1, 8], 2), size))
    times = (MONDAY + pd.to_timedelta(seconds + r.integers(10**6), "s")).floor(
        r.choice(["s", "min", "h", "D"])
    )
    if times.nunique() > 1:
        drawn = vl.load(to_bytes(vl.fit_arrivals(times))).sample(200, rng=1)
        assert drawn.size == 200 and drawn.is_monotonic_increasing


def test_a_simulators_week_keeps_its_opening_hours():
    rng = np.random.default_rng(1)
    days = [
        1440 * day + rng.uniform(480, 1020, rng.poisson(190)) for day in range(28) if day % 7 < 5
    ]
    model = vl.fit_arrivals(np.concatenate(days).round(2), cycle=10_080)
    times = model.between(0, 100_800, rng=1)
    assert (times % 1440).min() >= 480 and (times % 1440).max() <= 1020
    assert (times // 1440 % 7).max() == 4 and model.poisson_pvalue > 0.05


def test_a_steady_clock_is_given_no_days():
    for seed in range(20):
        assert likeliest_day(np.random.default_rng(seed).lognormal(3, 1.5, 5000).cumsum()) is None


def test_the_observations_behind_arrivals_are_those_of_the_record():
    times = vl.example("help_desk").timestamps("arrived")
    model = vl.load(to_bytes(vl.fit_arrivals(times).scaled(2)))
    found = vl.uncertainty(lambda inputs, rng: float(inputs.schedule().sum().sum()), model, rng=1)
    assert found.shares["observations"].tolist() == [times.size]
