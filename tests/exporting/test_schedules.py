"""Rate schedules, run in Ciw and sim-tools, and read back for the tools that we cannot run."""

import io
import re

import ciw
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from tests.exporting import jaamsim
from tests.exporting.over_time import CAFE, SHIFT, SHOP, STEADY, stated
from tests.exporting.running import in_python
from variatelab.laws.time.arrivals import Stretches

DAY, HOUR = 86_400, 3600
DAYS = ["MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY"]
MODELS = {"shop": SHOP, "steady": STEADY, "shift": SHIFT}
SECONDS = np.arange(0, 15 * DAY, 600.0)


def truth(model, seconds):
    """Return the expected arrivals by each time. The numeric clock counts minutes."""
    rates = model._law.rates
    period = 60 * model.clock.cycle if model.clock.cycle else 7 * DAY
    periods, rest = np.divmod(seconds, period)
    edges = np.linspace(0, period, rates.size + 1)
    return periods * rates.sum() + np.interp(rest, edges, np.append(0, rates.cumsum()))


def repeating(durations, hourly):
    edges, so_far = (np.append(0, np.cumsum(x)) for x in (durations, durations * hourly / HOUR))
    periods, rest = np.divmod(SECONDS, edges[-1])
    return periods * so_far[-1] + np.interp(rest, edges, so_far)


def from_arena(code):
    table = pd.read_csv(io.StringIO(code), sep="\t")
    unit = re.search(r"Time Units of (\w+)", code.steps[0])[1]
    seconds = {"Hours": HOUR, "Minutes": 60, "Seconds": 1}[unit]
    return repeating(table.iloc[:, 1] * seconds, table.iloc[:, 0])


def from_simio(code):
    rates = pd.read_csv(io.StringIO(code), sep="\t").iloc[:, 1]
    size, width = re.search(r"with (\d+) intervals? of (.*) each", code.steps[0]).groups()
    return repeating(np.full(int(size), pd.Timedelta(width).total_seconds()), rates)


def from_anylogic(code):
    lines = [line for line in code.splitlines() if line and not line.startswith("//")]
    assert all(re.fullmatch(r"schedule[. ].*\);", line) for line in lines) and "\\u" not in code
    assert "(PER_HOUR)" in lines[0] and lines[-1] == "schedule.initialize();"
    hourly = np.zeros((7, DAY))
    for numbers, rate, days in re.findall(r"Interval\((.*), (\S+), new int\[\] \{(.*)\}", code):
        start, end = np.array(numbers.split(","), int).reshape(2, 3) @ [HOUR, 60, 1]
        rows = list(map(DAYS.index, days.split(", ")))
        assert "." in rate and end < DAY and not hourly[rows, start:end].any()
        hourly[rows, start:end] = float(rate)
    return repeating(np.ones(hourly.size), hourly.ravel())


READERS = {
    "arena": from_arena,
    "simio": from_simio,
    "anylogic": from_anylogic,
    "jaamsim": lambda code: jaamsim.expected_arrivals(code, SECONDS),
}


@pytest.mark.parametrize("tool", READERS)
@pytest.mark.parametrize("case", MODELS)
def test_a_schedule_read_by_its_manual_has_the_models_rate(case, tool):
    model = MODELS[case]
    if (case, tool) == ("shift", "anylogic"):  # which takes only a day or a week
        model = stated(SHIFT._law.rates, cycle=1440)
    code = vl.to_code(model, tool)
    assert_allclose(READERS[tool](code), truth(model, SECONDS), rtol=1e-4)
    assert "loses nothing of this model" in code.notes[1] and not code.contains_observations
    assert "We have not run" in code.steps[-1]


def test_steps_are_hours_unless_those_would_bring_many_arrivals_while_it_is_closed():
    def first_step(at_night):
        day = np.repeat([at_night, 0, 10, 0], [1, 17, 16, 14])  # half hours, open from 09:00
        return vl.to_code(stated(np.tile(day, (7, 1))), "simio").steps[0]

    assert "24 intervals of 1 hour" in first_step(0.01)
    assert "48 intervals of 30 minutes" in first_step(5)


def test_a_step_and_the_unit_of_a_numeric_clock_can_be_chosen():
    hourly = from_simio(vl.to_code(SHOP, "simio", step="1h"))
    assert_allclose(hourly[::6], truth(SHOP, SECONDS[::6]), rtol=1e-5)
    assert hourly[51] > truth(SHOP, SECONDS[51]) + 0.9  # at 08:30, when it has only just opened
    code = vl.to_code(SHIFT, "arena", unit="seconds")
    assert_allclose(from_arena(code), truth(SHIFT, 60 * SECONDS), rtol=1e-5)
    assert "a cycle is 480 seconds" in code.notes[-1]


def check_poisson(seconds, model, until):
    """On the clock of the true cumulative rate, the gaps are standard exponential."""
    assert (truth(model, seconds + 0.01) > truth(model, seconds - 0.01)).all()  # none while closed
    assert abs(seconds.size - truth(model, until)) < 4 * np.sqrt(seconds.size)
    assert stats.kstest(np.diff(truth(model, seconds)), "expon").pvalue > 1e-4


@pytest.mark.parametrize(("case", "unit"), [("shop", "hours"), ("steady", None), ("shift", None)])
def test_ciw_and_sim_tools_give_a_poisson_process_at_the_models_rate(case, unit):
    model, scale = MODELS[case], HOUR if unit else 60
    until = 45 * DAY / scale
    ciw.seed(1)
    arrivals = in_python(vl.to_code(model, "ciw", unit=unit), "ciw")["arrivals"](until)
    network = ciw.create_network(
        arrival_distributions=[arrivals],
        service_distributions=[ciw.dists.Deterministic(0)],
        number_of_servers=[1],
    )
    (run := ciw.Simulation(network)).simulate_until_max_time(until)
    times = np.sort([record.arrival_date for record in run.get_all_records()])
    check_poisson(scale * times, model, 45 * DAY)

    code = vl.to_code(model, "sim-tools", unit=unit)
    gaps, times = in_python(code, "numpy", "pandas", "sim_tools")["arrivals"](1), [0]
    while times[-1] < until:
        times.append(times[-1] + gaps.sample(times[-1]))
    check_poisson(scale * np.array(times[1:-1]), model, 45 * DAY)


def test_the_loss_that_is_stated_is_that_of_queueing_theory():
    """At a load ρ, the mean wait for a fixed service is ρ / 2(1 − ρ) services if arrivals are
    Poisson. If they come in groups of geometric size with a mean of 2, it is (ρ + 2) / 2(1 − ρ).
    """
    exponential = stats.expon.ppf((np.arange(2000) + 0.5) / 2000)
    groups = stated(STEADY._law.rates, gaps=Stretches(np.append(exponential, np.zeros(2000)), 1))
    loss = re.search(r"mean wait (\d+)% too short", vl.to_code(groups, "arena").notes[1])
    assert int(loss[1]) == pytest.approx(100 * (1 - 0.85 / 2.85), abs=4)
    assert "how days differ" in vl.to_code(CAFE, "jaamsim").notes[1]
