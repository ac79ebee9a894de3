"""A set of inputs as Python, as a SimPy model and as a synthetic log."""

import io
import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import variatelab as vl
from tests.exporting.logs import CLASS, LABELS, MONDAY, SERVICE, desk, desk_check, line
from tests.exporting.running import in_python
from variatelab.analysis.replay.queue import Demand, offered_waits
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.inputs.program import simpy_model
from variatelab.exporting.samples import FORMATS, sample_bytes, sample_note

LEVEL = 1e-4
WIDEST = 100  # characters in a line of a program


def test_the_program_gives_each_class_its_hours_and_its_values():
    _, inputs = desk()
    code, period = vl.to_code(inputs, "python"), ("2026-06-01", "2026-10-19")
    got = pd.DataFrame(in_python(code)["between"](*period, rng=1))
    want = inputs.between(*period, rng=2)
    assert list(got) == list(want) and len(got) == pytest.approx(len(want), rel=0.05)
    both = pd.concat([got.assign(own=True), want.assign(own=False)], ignore_index=True)
    both = both[both["arrival"].dt.hour.between(9, 16)]
    cells = pd.crosstab([both["arrival"].dt.hour, both[CLASS].astype(str)], both["own"])
    assert len(cells) == 8 * 3 and stats.chi2_contingency(cells).pvalue > LEVEL
    for name, label in itertools.product(inputs.names, LABELS):
        assert stats.kstest(got[name][got[CLASS] == label], inputs[name, label].cdf).pvalue > LEVEL
    assert not code.contains_observations and "The code contains no observations." in code.notes


def test_the_program_keeps_streaks_and_correlation_on_a_numeric_clock():
    _, inputs = line()
    code = vl.to_code(inputs, "python")
    got, want = pd.DataFrame(in_python(code)["sample"](15_000, 1)), inputs.sample(15_000, rng=2)

    def figures(log):
        ranks = log.rank()
        ties = ranks["service"].autocorr(), ranks["service"].corr(ranks["items"])
        return [*ties, log["items"].mean(), (log["arrival"] % 480).std(), log["arrival"].max()]

    assert min(figures(want)[:2]) > 0.5 and got["items"].dtype.kind == "i"
    assert figures(got) == pytest.approx(figures(want), rel=0.05)
    assert code.contains_observations and 'observed values of "service"' in " ".join(code.notes)


@pytest.mark.parametrize(
    ("made", "start", "unit"), [(desk, "2026-06-03 11:30", "minutes"), (line, 700, "seconds")]
)
def test_the_programs_stream_is_its_log(made, start, unit):
    _, inputs = made()
    names = in_python(vl.to_code(inputs, "python"))
    records = pd.DataFrame(itertools.islice(names["stream"](5, start, unit), 200))
    log = pd.DataFrame(names["sample"](200, 5, start))
    if isinstance(start, str):
        since = (log["arrival"] - pd.Timestamp(start)).dt.total_seconds() / 60
    else:
        since = log["arrival"] - start
        with pytest.raises(ValueError, match="own unit"):
            next(names["stream"](unit="hours"))
    assert tuple(records) == tuple(inputs._fields)
    assert records["gap"].cumsum().tolist() == pytest.approx(since.tolist())
    assert records.iloc[:, 1:].to_numpy().tolist() == log.iloc[:, 1:].to_numpy().tolist()
    assert pd.DataFrame(names["between"](start, start)).shape == (0, len(inputs.columns))
    with pytest.raises(ValueError, match="before the start"):
        names["between"](log["arrival"].iloc[-1], start)


def test_the_simpy_model_waits_as_the_replay_check_does():
    check = desk_check()
    names = in_python(simpy_model(desk()[1], check, 14, 3), "numpy", "simpy")
    long = names["simulate"](days=140)
    wait, lost = check.figures["generated"][["wait", "gave_up"]]
    assert long["mean wait in minutes"] == pytest.approx(wait, rel=0.08)
    assert long["share that gives up"] == pytest.approx(lost, rel=0.08)
    busier = names["simulate"](days=140, volume=1.2)
    assert busier["entities"] == pytest.approx(1.2 * long["entities"], rel=0.02)

    # With the same entities, SimPy's events and the check's recursion must agree exactly.
    log = names["between"](MONDAY, MONDAY + pd.Timedelta(days=14), 3)
    hours = (log["arrival"] - MONDAY.to_datetime64()) / np.timedelta64(1, "h")
    demand = Demand(hours, log[SERVICE] / 60, log["patience"] / 3600)
    for servers, given in [(check.servers.to_numpy().T.ravel(), None), (np.array([2]), 2)]:
        offered, got = offered_waits(demand, servers), names["simulate"](servers=given)
        assert got["entities"] == hours.size
        assert got["share that gives up"] == np.mean(offered > demand.patience)
        waits = 60 * np.minimum(offered, demand.patience)
        assert got["mean wait in minutes"] == pytest.approx(waits.mean())


def test_the_simpy_model_of_a_numeric_clock_runs_as_a_script_and_has_short_lines(capsys):
    table, inputs = line()
    check = vl.replay(inputs, table, servers=2, runs=20)
    code = simpy_model(inputs, check, 150, 1)
    exec(code, {"__name__": "__main__"})
    printed = dict(each.split(": ") for each in capsys.readouterr().out.splitlines())
    wait = check.figures.loc["wait"]
    assert wait["low"] < float(printed["mean wait in the log's own unit"]) < wait["high"]
    assert max(map(len, code.splitlines())) <= WIDEST
    calendar = vl.to_code(desk()[1], "python").partition("# The model's data.")[0]
    assert max(map(len, calendar.splitlines())) <= WIDEST


READERS = {
    "csv": pd.read_csv,
    "text": lambda file: pd.read_csv(file, sep="\t", header=None),
    "xlsx": lambda file: pd.read_excel(file, engine="openpyxl"),
    "parquet": pd.read_parquet,
}


@pytest.mark.parametrize("form", FORMATS)
def test_a_synthetic_log_holds_each_replication_with_times_from_0(form):
    _, inputs = desk()
    start, end = pd.Timestamp("2026-06-02 12:00"), "2026-06-04"
    drawing = Drawing(inputs, 1, 5, replications=3, start=start, times_in="hours").until(end)
    got = READERS[form](io.BytesIO(sample_bytes(drawing, form)))
    seeds = np.random.SeedSequence(5).spawn(3)
    logs = {run: inputs.between(start, end, rng=seed) for run, seed in enumerate(seeds, start=1)}
    want = pd.concat(logs).reset_index(level=0)
    want["arrival"] = (want["arrival"] - start).dt.total_seconds() / 3600
    want[list(inputs.names)] /= [60, 3600]  # from minutes and from seconds
    numbers = [0, 1, 3, 4]
    assert got.iloc[:, numbers].to_numpy() == pytest.approx(want.iloc[:, numbers].to_numpy())
    guard = "'" if form in ("csv", "text") else ""  # in a workbook the cell's type is the guard
    assert got.iloc[:, 2].tolist() == [guard + x if x[0] == "=" else x for x in want[CLASS]]
    if form != "text":
        assert list(got)[:3] == ["replication", "arrival (hours)", CLASS]


@pytest.mark.parametrize("replications", [1, 2])
def test_a_synthetic_log_may_have_a_number_of_rows_or_none(replications):
    _, inputs = desk()
    drawing = Drawing(inputs, 300, 5, replications=replications)
    got = pd.read_parquet(io.BytesIO(sample_bytes(drawing, "parquet")))
    want = inputs.sample(300, rng=drawing.seeds[-1])
    assert len(got) == 300 * replications
    assert got[list(want)].tail(300).to_numpy().tolist() == want.to_numpy().tolist()
    night = replace(drawing, start="2026-06-02").until("2026-06-02 03:00")
    for form in ("csv", "xlsx", "parquet"):
        assert READERS[form](io.BytesIO(sample_bytes(night, form))).shape == (0, got.shape[1])


def test_a_sample_says_whether_its_model_holds_observations():
    assert "no copy of any observation" in sample_note(desk()[1])
    assert "can repeat them" in sample_note(line()[1])
