"""Logs as people keep them: bare clock times, repeated cases, and rare kinds of row."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import variatelab as vl
from variatelab.analysis.subjects import subjects

RNG = np.random.default_rng(1)
ARRIVED = pd.Timestamp("2025-03-03") + pd.to_timedelta(RNG.integers(1, 60, 200).cumsum(), "min")
WAIT, STAY = RNG.integers(1, 60, 200), RNG.integers(60, 600, 200)
SEEN, LEFT = (ARRIVED + pd.to_timedelta(minutes, "min") for minutes in (WAIT, STAY))


def read(**columns):
    return vl.read_table(pd.DataFrame(columns).to_csv(index=False).encode())


def ward(spelling="%H:%M"):
    times = {"Arrival": ARRIVED, "Seen": SEEN, "Discharge": LEFT}
    return read(
        Date=ARRIVED.date, **{name: each.strftime(spelling) for name, each in times.items()}
    )


@pytest.mark.parametrize("spelling", ["%H:%M", "%Hh%M", "%H.%M"])
def test_an_end_many_hours_later_is_a_time_of_day_like_its_start(spelling):
    assert_allclose(ward(spelling).elapsed("Arrival", "Discharge", unit="minutes"), STAY)


def test_pairs_are_offered_the_right_way_round_and_a_swap_is_named():
    pairs = {title for title in subjects(ward()) if " to " in title}
    assert pairs == {"Arrival to Seen", "Seen to Discharge", "Arrival to Discharge"}
    with pytest.warns(vl.DataWarning) as said:
        ward().elapsed("Seen", "Arrival")
    assert any("Most ends come before their starts" in str(each.message) for each in said)


def test_counters_and_temperatures_are_no_clocks():
    clock = RNG.exponential(2, 60).cumsum()
    trace = read(entity=np.tile(np.arange(30), 2), t_in=clock, t_out=clock + RNG.random(60))
    assert [title for title in subjects(trace) if " to " in title] == ["t_in to t_out"]
    oven = read(start_temp=RNG.normal(20, 2, 60), end_temp=RNG.normal(35, 3, 60))
    assert not any(" to " in title for title in subjects(oven))


def test_a_date_on_the_first_row_of_its_day_holds_for_the_rows_below():
    dates = pd.Series(ARRIVED.date)
    table = read(Date=dates.mask(dates.duplicated()), Arrival=ARRIVED.time)
    assert table.timestamps("Arrival").tolist() == ARRIVED.tolist()


def test_a_machine_that_fails_again_gives_another_repair():
    down = pd.Timestamp("2025-03-03") + pd.to_timedelta(12 * np.arange(200), "h")
    table = read(
        machine=np.tile(np.resize(["A", "B"], 200), 2),
        state=np.repeat(["down", "up"], 200),
        at=down.append(down + pd.to_timedelta(STAY, "min")),
    )
    assert_allclose(table.elapsed("state=down", "state=up", unit="minutes", case="machine"), STAY)
    with pytest.warns(vl.DataWarning, match="may be used more than once"):
        table.values("at", case="machine")


def test_each_replication_has_its_own_cases():
    arrive = np.tile(10.0 * np.arange(100), 2) + RNG.random(200)
    table = read(
        run=np.repeat([1, 2], 200),
        entity=np.tile(np.arange(100), 2).repeat(2),
        event=["arrive", "depart"] * 200,
        time=np.column_stack([arrive, arrive + WAIT]).ravel(),
    )
    assert_allclose(table.elapsed("event=arrive", "event=depart", case="entity", time="time"), WAIT)


def test_a_rare_kind_of_row_has_the_closures_of_the_whole_log():
    times = pd.date_range("2025-03-03", "2025-04-12", freq="5min")
    times = times[(times.hour // 8 == 1) & (times.day_of_week < 5)]
    rare = np.arange(times.size) % 150 == 0
    table = read(arrived=times, kind=np.where(rare, "return", "sale"))
    gaps = table.values("arrived", where="kind=return", skip_breaks=True, unit="minutes")
    assert gaps.mean() == pytest.approx(150 * 5, rel=0.02)
    days = vl.Input("arrived", where="kind=return", per_day=True).values(table)
    assert days.index.day_of_week.max() == 4
