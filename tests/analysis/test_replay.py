"""The replay check's queue against Erlang's formulas and SimPy, and its verdicts."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
import simpy
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from tests.analysis import tables
from tests.fitting import logs
from variatelab.analysis.replay.queue import Bench, Demand, offered_waits

pytestmark = pytest.mark.filterwarnings("ignore::variatelab.DataWarning")


def markovian(rate, patience, size=150_000):
    """Poisson arrivals with services of mean 1."""
    rng = np.random.default_rng(1)
    limits = rng.exponential(patience, size) if patience < np.inf else np.full(size, np.inf)
    return Demand(rng.exponential(1 / rate, size).cumsum(), rng.exponential(1, size), limits)


def overall(demand, servers):
    return Bench(np.full(24, servers), np.ones(24, bool), False).run(demand)[:, -1]


def erlang_b(load, servers):
    return stats.poisson.pmf(servers, load) / stats.poisson.cdf(servers, load)


def test_erlang_c():
    lost = erlang_b(3.5, 5)
    delayed = lost / (1 - 0.7 * (1 - lost))
    assert_allclose(overall(markovian(3.5, np.inf), 5), [delayed / 1.5, delayed, 0, 0.7], rtol=0.05)


def test_erlang_b():
    *_, lost, busy = overall(markovian(4, 1e-12), 5)
    assert_allclose([lost, busy], [erlang_b(4, 5), 0.8 * (1 - erlang_b(4, 5))], rtol=0.02)


def test_erlang_a():
    present = np.arange(200)
    leaving = np.minimum(present[1:], 5) + np.maximum(present[1:] - 5, 0) / 2
    shares = np.append(1, np.cumprod(5.5 / leaving))
    shares /= shares.sum()
    wait = shares @ np.maximum(present - 5, 0) / 5.5
    expected = [wait, shares[5:].sum(), wait / 2, 5.5 * (1 - wait / 2) / 5]
    assert_allclose(overall(markovian(5.5, 2), 5), expected, rtol=0.03)


@pytest.mark.parametrize("shifts", [[3], [1, 4, 0, 2, 5]])
def test_every_wait_is_simpys(shifts):
    demand, env, waits = markovian(2.5, 1.5, 2000), simpy.Environment(), []
    staff = simpy.PriorityResource(env, max(shifts))

    def visit(arrival, service, patience):
        yield env.timeout(arrival)
        with staff.request() as turn:
            yield turn | env.timeout(patience)
            waits.append((arrival, env.now - arrival))
            if turn.triggered:
                yield env.timeout(service)

    def rest(hour):
        yield env.timeout(hour - 1e-9 * (hour > 0))  # before the last hour's rests end
        with staff.request(priority=-1):
            yield env.timeout(hour + 1 - env.now)

    for hour in range(int(demand.arrivals[-1]) + 50):
        for _ in range(max(shifts) - shifts[hour % len(shifts)]):
            env.process(rest(hour))
    for entity in zip(demand.arrivals, demand.services, demand.patience, strict=True):
        env.process(visit(*entity))
    env.run()
    ours = np.minimum(offered_waits(demand, np.array(shifts)), demand.patience)
    assert_allclose(ours, np.array(sorted(waits))[:, 1], atol=1e-6)


@cache
def desk():
    table = logs.table(logs.one_desk())
    return vl.fit_inputs(table), table


def test_a_log_of_this_very_queue_is_replayed_as_recorded_and_lies_within():
    check, log = vl.replay(*desk(), runs=40), logs.one_desk()
    waits = log["service start"].fillna(log["end"]) - log["arrival time"]
    assert check.holds and check.verdict == "The inputs reproduce the log."
    assert set(check.servers.to_numpy().ravel()) == {1}
    assert "inferred from the log" in " ".join(check.notes)
    recorded = [waits.dt.total_seconds().mean(), log["service start"].isna().mean()]
    for column in ("recorded", "log"):
        assert_allclose(check.figures.loc[["wait", "gave_up"], column], recorded, rtol=0.03)
    assert list(check.by_hour.loc["wait"].index) == [f"{hour:02}:00" for hour in range(9, 17)]


def test_ignored_censoring_ranks_first_and_a_flat_rate_costs_nothing_where_it_is_true():
    matters = vl.replay(*desk(), runs=40).what_matters
    assert matters.index[0] == "Unfinished taken as finished" and matters["ratio"].iloc[0] < 0.7
    assert matters["matters"].iloc[0] and not matters.loc["One arrival rate", "matters"]


def test_wrong_inputs_are_caught():
    inputs, table = desk()
    quick = inputs.replace(service=vl.fit(inputs["service"].sample(500, rng=1) * 0.7))
    check = vl.replay(quick, table, runs=20)
    assert not check.holds and "mean wait is" in check.verdict and "lower" in check.verdict
    assert "Parts of this set were replaced" in " ".join(check.notes)


def test_the_help_desks_shifts_are_recovered_and_its_rush_hours_matter():
    table = vl.example("help_desk")
    check = vl.replay(vl.fit_inputs(table), table, runs=40)
    assert check.servers.loc["08:00":"17:00", "Monday"].tolist() == [2, 3, 4, 3, 2, 3, 3, 3, 2, 2]
    assert check.what_matters.loc["One arrival rate", "matters"]


def test_staffing_is_taken_as_a_number_a_day_or_a_table():
    one, day = (vl.replay(*desk(), servers=given, runs=20) for given in (2, [2] * 24))
    pd.testing.assert_frame_equal(one.figures, day.figures)
    assert vl.replay(*desk(), servers=one.servers, runs=20).summary == one.summary
    assert one.figures.loc["wait", "log"] < 0.3 * one.figures.loc["wait", "recorded"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"servers": [1, 2]}, "24 for the hours"),
        ({"servers": 0}, "needs a server"),
        ({"servers": 1.5}, "whole numbers"),
        ({"service": "talk"}, "no value"),
        ({"unit": "weeks"}, "unit"),
    ],
)
def test_an_impossible_queue_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        vl.replay(*desk(), **arguments)


def test_phases_with_no_wait_between_them_hold_one_server():
    log = logs.one_desk().dropna().drop(columns="outcome")
    log.insert(
        2, "half", (log["service start"] + (log["end"] - log["service start"]) / 2).dt.round("s")
    )
    table = logs.table(log)
    waits = vl.replay(vl.fit_inputs(table), table, runs=20).figures.loc["wait"]
    assert waits["log"] == pytest.approx(waits["recorded"], rel=0.01)


def test_too_few_servers_and_too_many_are_not_blamed_on_the_inputs():
    crowded = vl.replay(*desk(), servers=[1, 0] * 12, runs=20).figures.loc["wait"]
    assert crowded["log"] == pytest.approx(crowded["generated"], rel=0.15)
    assert vl.replay(*desk(), servers=9, runs=20).verdict.startswith("Hardly anybody waits")


def three_desks(daily=190):
    """The minutes of four working weeks' arrivals, and their waits and services."""
    rng, free, waits = np.random.default_rng(1), [0.0] * 3, []
    days = [1440 * day + np.sort(rng.uniform(480, 1020, daily)) for day in range(28) if day % 7 < 5]
    arrivals = np.concatenate(days)
    services = rng.gamma(3, 2.3, arrivals.size)
    for arrival, service in zip(arrivals, services, strict=True):
        start = max(arrival, min(free))
        free[free.index(min(free))] = start + service
        waits.append(start - arrival)
    return arrivals, np.array(waits), services


@pytest.mark.parametrize(("tick", "digits"), [("s", 0), ("s", 1), ("s", 4), ("min", 1)])
def test_rounded_waits_and_services_add_no_server(tick, digits):
    arrivals, waits, services = three_desks()
    frame = pd.DataFrame({"wait_min": waits, "service_min": services}).round(digits)
    frame["arrived"] = pd.Timestamp("2026-03-02") + pd.to_timedelta(arrivals, "min").round(tick)
    table = logs.table(frame)
    check = vl.replay(vl.fit_inputs(table), table, runs=20)
    assert set(check.servers.loc["09:00":"16:00", "Monday":"Friday"].stack()) == {3}
    assert check.figures.loc["wait", "log"] == pytest.approx(waits.mean(), rel=0.05)


@pytest.mark.parametrize(("tick", "is_coarse"), [(1, False), (5, True)])
def test_a_coarse_clock_loses_no_server_and_is_named(tick, is_coarse):
    arrivals, waits, services = three_desks(daily=100)  # so few that a queue soon clears
    minutes = {"arrival": arrivals, "start": arrivals + waits, "end": arrivals + waits + services}
    frame = pd.DataFrame(minutes) // tick * tick * pd.Timedelta("1min") + pd.Timestamp("2026-03-02")
    table = logs.table(frame)
    inputs = vl.fit_inputs(table)
    servers = vl.replay(inputs, table, runs=20).servers
    assert set(servers.loc["09:00":"16:00", "Monday":"Friday"].stack()) == {3}
    said = f"so {(frame['start'] == frame['end']).mean():.0%} of the services read 0"
    assert any(said in note for note in inputs.notes) == is_coarse


@pytest.mark.parametrize(("unit", "cycle"), [(1, 1440), (60, 86_400), (1 / 60, 24), (0.37, None)])
def test_a_simulators_clock_keeps_its_volume_and_its_day_if_it_has_one(unit, cycle):
    arrivals, waits, services = (unit * each for each in three_desks())
    starts = arrivals + waits
    table = logs.table(
        pd.DataFrame({"arrival": arrivals, "start": starts, "end": starts + services})
    )
    model = vl.fit_inputs(table).arrivals
    assert model.clock.cycle == (cycle or np.ceil(arrivals[-1]))
    made = model.between(0, 20 * model.clock.cycle, rng=1).size
    assert made == pytest.approx(20 * (190 if cycle else arrivals.size), rel=0.05)


def test_the_verdict_says_when_the_queue_is_not_the_recorded_one():
    assert "unlike the recorded" in vl.replay(*desk(), servers=2, runs=20).verdict
    table = logs.table(tables.open_tickets()[0])
    assert "staffing is assumed" in vl.replay(vl.fit_inputs(table), table, runs=20).verdict
