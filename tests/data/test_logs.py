"""Elapsed times, conditions, cases and closures, against the same sums done literally."""

import io
import warnings
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest

import variatelab as vl

MONDAY = datetime(2025, 3, 3)


def table(text, **options):
    return vl.read_table(io.StringIO(text), **options)


def kinds(values):
    return {note.kind for note in values.attrs["notes"]}


@pytest.fixture(scope="module")
def visits():
    """Three weeks of a counter that is open from 9 to 17 on weekdays, in no order."""
    rng = np.random.default_rng(5)
    rows = []
    for day in (MONDAY + timedelta(days=n) for n in range(19) if n % 7 < 5):
        for second in rng.choice(8 * 3600, 60, replace=False).tolist():
            came = day + timedelta(hours=9, seconds=second)
            left = came + timedelta(seconds=int(rng.integers(1, 900)))
            rows.append((came, left, "ABC"[rng.integers(3)], int(rng.integers(5))))
    return [rows[at] for at in rng.permutation(len(rows))]


@pytest.fixture(scope="module")
def log(visits):
    return table(pd.DataFrame(visits, columns=["came", "left", "desk", "n"]).to_csv(index=False))


@pytest.mark.parametrize(
    ("where", "holds"),
    [
        ("desk=A", lambda came, desk, n: desk == "A"),
        ("desk!=A", lambda came, desk, n: desk != "A"),
        (["desk=A", "desk=C"], lambda came, desk, n: desk in "AC"),
        (["n>1", "n<=3", "desk!=B"], lambda came, desk, n: 1 < n <= 3 and desk != "B"),
        ("weekday(came)=Tue-Thu", lambda came, desk, n: 1 <= came.weekday() <= 3),
        ("hour(came)>=12", lambda came, desk, n: came.hour >= 12),
        ("date(came)<=2025-03-10", lambda came, desk, n: came.day <= 10),
    ],
)
def test_conditions_choose_the_rows_that_a_loop_does(log, visits, where, holds):
    wanted = [(left - came).seconds for came, left, *rest in visits if holds(came, *rest)]
    assert log.elapsed("came", "left", where).tolist() == wanted


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("dsk=A", '"desk"'),
        ("n=>2", ">="),
        ("n>many", "many"),
        ("n>1 and desk=A", "condition"),
        ("weekday(came)=Someday", "Mon, Tue"),
        ("hour(desk)=3", "desk"),
        ("n>__import__('os').getpid()", "number"),
    ],
)
def test_a_mistaken_condition_is_pointed_at(log, where, message):
    with pytest.raises(vl.DataError, match=message):
        log.values("n", where=where)


def test_closures_are_named_and_only_their_gaps_are_left_out(log, visits):
    times = sorted(came for came, *_ in visits)
    same_day = [(b - a).seconds for a, b in zip(times, times[1:], strict=False) if a.day == b.day]
    gaps = log.values("came", skip_breaks=True)

    assert gaps.tolist() == same_day
    assert "12 nights and 2 weekends" in " ".join(gaps.attrs["notes"])


@pytest.mark.parametrize("seed", range(5))
def test_long_gaps_of_a_heavy_tail_are_no_closures(seed):
    seconds = np.cumsum(np.random.default_rng(seed).lognormal(5, 1.5, 600)).round()
    stamps = pd.Timestamp(MONDAY) + pd.to_timedelta(seconds, "s")
    log = table(pd.DataFrame({"came": stamps}).to_csv(index=False))
    assert len(log.values("came", skip_breaks=True)) == 599


@pytest.mark.parametrize(
    "columns",
    [
        {"date": "%Y-%m-%d"},
        {"date": "%y%m%d"},
        {"year": "%Y", "month": "%m", "day": "%d"},
    ],
)
def test_times_of_day_take_the_date_of_their_row_in_any_order(visits, columns):
    came = pd.Series([came for came, *_ in visits])
    parts = {name: came.dt.strftime(form) for name, form in columns.items()}
    frame = pd.DataFrame({**parts, "desk": "A", "arrival": came.dt.strftime("%H:%M:%S")})
    assert table(frame.to_csv(index=False)).timestamps("arrival").tolist() == sorted(came)


def test_an_end_may_lie_past_midnight():
    log = table("start,end\n22:10:00,22:15:00\n23:58:00,0:03:30\n1:00:00,1:20:00\n")
    minutes = log.elapsed("start", "end", unit="minutes")
    assert minutes.tolist() == [5, 5.5, 20] and "midnight" in kinds(minutes)


def test_placeholders_and_backward_rows_are_counted_and_not_modelled():
    rows = ["9:00:00,9:04:00", "0:00:00,0:00:00", "9:10:00,9:11:00", "9:30:00,9:20:00"]
    log = table("\n".join(["start,end", *rows, "9:40:00,9:42:00", "9:50:00,9:53:00"]))
    with pytest.warns(vl.DataWarning) as caught:
        seconds = log.elapsed("start", "end")

    assert seconds.to_dict() == {0: 240, 2: 60, 4: 120, 5: 180}
    assert {"placeholder", "end_before_start"} <= kinds(seconds)
    assert any("9:30:00 to 9:20:00" in str(each.message) for each in caught)


def test_a_simulators_clock_is_subtracted_without_noise_and_within_each_run():
    clock = [480.1, 480.3, 481.0, 482.2, 483.9, 0.4, 1.1, 1.5, 3.0]
    log = table("t,done\n" + "".join(f"{t},{t + 0.3:.1f}\n" for t in clock))

    assert set(log.elapsed("t", "done")) == {0.3}
    assert log.values("t", differences=True).tolist() == [0.2, 0.7, 1.2, 1.7, 0.7, 0.4, 1.5]


def test_swapped_columns_are_pointed_out(log):
    with pytest.raises(vl.DataError, match='Is "came" the start'):
        log.elapsed("left", "came")


def test_a_change_of_clocks_does_not_lengthen_a_stay():
    log = table(
        "in,out\n2025-03-30T01:30:00+01:00,2025-03-30T03:30:00+02:00\n"
        "2025-03-31T08:00:00+02:00,2025-03-31T10:00:00+02:00\n"
    )
    assert log.elapsed("in", "out", unit="hours").tolist() == [1, 2]


EVENTS = """ticket,event,at
b,closed,2025-03-03 11:00:00
a,opened,2025-03-03 09:00:00
b,opened,2025-03-03 09:20:00
a,noted,2025-03-03 09:25:00
c,opened,2025-03-03 09:50:00
a,closed,2025-03-03 09:45:00
a,closed,2025-03-03 12:00:00
"""


def test_a_case_arrives_with_its_first_row():
    assert table(EVENTS).values("at", case="ticket", unit="minutes").tolist() == [20, 30]


def test_a_case_runs_to_its_first_end_and_one_without_an_end_is_counted():
    with pytest.warns(vl.DataWarning, match="1 case with no event"):
        minutes = table(EVENTS).elapsed(
            "event=opened", "event=closed", unit="minutes", case="ticket"
        )
    assert minutes.tolist() == [45, 100]


def test_a_period_gives_no_gap_across_the_time_outside_it(log, visits):
    times = sorted(came for came, *_ in visits if came.hour == 10)
    wanted = [(b - a).seconds for a, b in zip(times, times[1:], strict=False) if a.day == b.day]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", vl.DataWarning)
        assert log.values("came", where="hour(came)=10").tolist() == wanted


def test_an_input_takes_the_same_conditions(log, visits):
    wanted = [n for _, _, desk, n in visits if n > 1 and desk != "A"]
    assert vl.Input("n", where=["n>1", "desk!=A"]).values(log).tolist() == wanted
