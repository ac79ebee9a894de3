"""A set of inputs gives back what its log was made with."""

import pickle
from itertools import islice

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

import variatelab as vl
from tests.fitting import logs
from tests.fitting.logs import MONDAY, theatre_inputs
from variatelab.models.storage.model_file import to_bytes

pytestmark = pytest.mark.filterwarnings("ignore::variatelab.DataWarning")


def made(inputs, weeks=20, seed=1):
    return inputs.between(MONDAY, MONDAY + pd.Timedelta(weeks=weeks), rng=seed)


def test_the_rate_the_mix_and_each_class_come_back():
    log = made(theatre_inputs())
    hours, is_major = log["arrival"].dt.hour, log["kind"] == "major"
    assert list(log) == ["arrival", "kind", "prepare", "operate"]
    assert (hours.min(), hours.max()) == (8, 15) and len(log) == pytest.approx(5600, rel=0.08)
    assert_allclose(
        [is_major[hours < 12].mean(), is_major[hours >= 12].mean()], [0.7, 0.1], atol=0.06
    )
    medians = [log["operate"][rows].median() for rows in (is_major, ~is_major)]
    assert_allclose(medians, [60, 20], rtol=0.07)


def test_only_classes_that_differ_get_models_of_their_own():
    inputs = theatre_inputs()
    assert inputs["prepare", "major"] is inputs["prepare", "minor"] is inputs["prepare"]
    assert inputs["operate", "major"].mean() == pytest.approx(60 * np.exp(0.08), rel=0.06)


def test_the_phases_of_one_entity_stay_dependent():
    for _, own in made(theatre_inputs()).groupby("kind", observed=True):
        assert np.corrcoef(np.log(own[["prepare", "operate"]]).T)[0, 1] == pytest.approx(
            0.7, abs=0.06
        )


@pytest.mark.parametrize("name", ["prepare", "operate"])
def test_replacing_a_value_leaves_every_other_column_as_it_was(name):
    inputs = theatre_inputs()
    before, after = made(inputs, 1), made(inputs.replace(**{name: vl.fit([500, 600, 700.5])}), 1)
    assert_frame_equal(after.drop(columns=name), before.drop(columns=name))
    assert after[name].min() > before[name].max()


def test_one_class_the_shares_and_the_arrivals_can_be_replaced():
    inputs, usual = theatre_inputs(), made(theatre_inputs(), 4)
    slow = made(inputs.replace(operate={"minor": vl.fit([500, 600, 700.5])}), 4)
    assert_array_equal(slow["operate"] == usual["operate"], usual["kind"] == "major")
    majors = made(inputs.replace(shares={"major": 1}), 4)
    assert set(majors["kind"]) == {"major"}
    assert_frame_equal(majors[["arrival", "prepare"]], usual[["arrival", "prepare"]])
    busy = made(inputs.replace(arrivals=inputs.arrivals.scaled(2)), 4)
    assert len(busy) / len(usual) == pytest.approx(2, rel=0.1)


def test_the_stream_the_sample_and_the_period_are_one_run():
    inputs = theatre_inputs()
    log = made(inputs, 2)
    assert_frame_equal(inputs.sample(len(log), rng=1, start=MONDAY), log)
    assert_array_equal(inputs.arrivals.sample(len(log), rng=1, start=MONDAY), log["arrival"])
    records = pd.DataFrame(islice(inputs.stream(1, MONDAY, "minutes"), len(log)))
    assert_allclose(
        records["gap"].cumsum(), (log["arrival"] - MONDAY) / pd.Timedelta("1min"), atol=1e-5
    )
    assert_array_equal(records[["kind", "operate"]], log[["kind", "operate"]])


def test_a_set_comes_back_whole_from_its_file_and_from_a_pickle():
    inputs = theatre_inputs()
    for copy in (vl.load(to_bytes(inputs)), pickle.loads(pickle.dumps(inputs))):
        assert_frame_equal(made(copy, 1), made(inputs, 1))
        assert to_bytes(copy) == to_bytes(inputs)


def test_a_saved_set_is_refitted_to_the_next_log_with_its_roles():
    later = logs.theatre(seed=2).assign(operate_minutes=lambda log: 2 * log["operate_minutes"])
    refitted = vl.fit_inputs(logs.table(later), like=vl.load(to_bytes(theatre_inputs())))
    assert (refitted.by, refitted.names) == ("kind", ("prepare", "operate"))
    assert refitted["operate", "minor"].ppf(0.5) == pytest.approx(40, rel=0.08)


def test_a_queues_log_gives_service_and_patience_with_no_arguments():
    log = logs.one_desk()
    inputs = vl.fit_inputs(logs.table(log))
    assert inputs.names == ("service", "patience") and inputs.by is None
    assert inputs.units == {"service": "seconds", "patience": "seconds"}
    assert inputs["service"].mean() == pytest.approx(180, rel=0.05)
    assert inputs["patience"].cdf(240) == pytest.approx(1 - np.exp(-0.5), abs=0.05)
    assert {note.kind for note in inputs.notes} >= {"role_arrival", "role_value"}


def test_a_correction_is_kept_and_the_rest_is_still_proposed():
    table = logs.table(logs.theatre())
    proposed, corrected = vl.fit_inputs(table), vl.fit_inputs(table, by=False, where="kind=minor")
    assert proposed.by == "kind" and corrected.by is None
    assert proposed.names == corrected.names and len(proposed.names) == 2
    assert corrected["operate_minutes"].ppf(0.5) == pytest.approx(20, rel=0.06)


def test_a_log_with_a_row_for_each_event_has_one_arrival_for_each_case():
    served = logs.one_desk().dropna().drop(columns="outcome").rename_axis("ticket")
    served.columns = ["opened", "started", "closed"]
    events = served.reset_index().melt("ticket", var_name="event", value_name="time")
    inputs = vl.fit_inputs(logs.table(events.sort_values("time", kind="stable")))
    assert inputs["service"].mean() == pytest.approx(180, rel=0.05)
    assert len(made(inputs, 10)) / 70 == pytest.approx(len(served) / 10, rel=0.1)


def test_a_simulators_clock_keeps_its_own_unit():
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(
        {"arrival": rng.exponential(5, 900).cumsum(), "service": rng.gamma(2, 2, 900)}
    )
    log = vl.fit_inputs(logs.table(frame.round(3)), cycle=480).between(0, 48_000, rng=1)
    assert len(log) == pytest.approx(9600, rel=0.08)
    assert log["service"].mean() == pytest.approx(4, rel=0.06)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"arrival": "when"}, '"when"'),
        ({"by": "ward"}, '"ward"'),
        ({"values": ["operate_minutes"]}, "map names to inputs"),
        ({"values": {"arrival": "operate_minutes"}}, "is taken"),
        ({"values": {"x": "kind"}}, '"kind"'),
        ({"where": "kind=none"}, "kind"),
        ({"like": "model.json"}, "set of inputs"),
    ],
)
def test_a_wrong_role_is_refused_by_name(arguments, message):
    with pytest.raises(ValueError, match=message):
        vl.fit_inputs(logs.table(logs.theatre(days=7)), **arguments)


def test_a_file_without_a_clock_is_no_log():
    with pytest.raises(vl.DataError, match="No column says when"):
        vl.fit_inputs(vl.example("geyser"))


def tickets():
    """Each takes 100 hours on average, and the log ends after 600."""
    rng = np.random.default_rng(1)
    opened = np.sort(rng.uniform(0, 36_000, 900))
    closed = opened + rng.exponential(6000, 900)
    ends = logs.stamps(np.where(closed < 36_000, closed, np.nan))
    return pd.DataFrame(
        {"opened": logs.stamps(opened), "closed": ends, "notes": rng.poisson(30, 900)}
    )


@pytest.mark.parametrize("has_status", [False, True])
def test_tickets_that_are_still_open_count_as_unfinished(has_status):
    log = tickets()
    if has_status:
        log["status"] = np.where(log["closed"].isna(), "Open", "Closed")
        log["closed"] = log["closed"].fillna(log["closed"].max())
    inputs = vl.fit_inputs(logs.table(log))
    assert inputs.units["service"] == "hours"
    assert inputs["service"].cdf(100) == pytest.approx(1 - np.exp(-1), abs=0.035)
    assert inputs["notes"].mean() == pytest.approx(30, rel=0.02) and inputs["notes"].integer


def test_ends_that_were_merely_lost_are_left_out():
    log = logs.one_desk().dropna().drop(columns="outcome")
    log.loc[log.index[::20], "end"] = pd.NaT
    assert vl.fit_inputs(logs.table(log))["service"].mean() == pytest.approx(180, rel=0.05)


def test_steps_with_their_own_starts_and_ends_are_the_values_of_one_arrival():
    log = logs.theatre().rename_axis("case").reset_index()
    prepared = log["arrived"] + pd.to_timedelta(log["prepare_minutes"], "min").dt.round("s")
    ended = prepared + pd.to_timedelta(log["operate_minutes"], "min").dt.round("s")
    steps = [("Prepare", log["arrived"], prepared), ("Operate", prepared, ended)]
    rows = [
        pd.DataFrame({"case": log["case"], "step": x, "start": y, "end": z}) for x, y, z in steps
    ]
    inputs = vl.fit_inputs(logs.table(pd.concat(rows).sort_values("start")))
    assert f"{len(log):,} arrivals" in inputs.description
    means = [inputs[name].mean() for name in ("Prepare", "service")]
    assert_allclose(means, log[["prepare_minutes", "operate_minutes"]].mean(), rtol=0.02)


def test_a_patients_number_is_no_value():
    log = logs.theatre(days=7)
    log["unit"] = np.random.default_rng(1).integers(10**6, 10**7, len(log))
    assert "unit" not in vl.fit_inputs(logs.table(log)).names


@pytest.mark.parametrize(
    ("clock", "reason"),
    [
        ({"weight": np.geomspace(1, 90, 200).round(2)}, "its name does not say so"),
        ({"at": pd.date_range("2026-03-02", periods=200, freq="h")}, "even steps"),
    ],
)
def test_sorted_values_and_hourly_readings_are_arrivals_only_if_you_say_so(clock, reason):
    table = logs.table(pd.DataFrame(clock | {"price": np.random.default_rng(1).gamma(3, 2, 200)}))
    with pytest.raises(vl.DataError, match=reason):
        vl.fit_inputs(table)
    assert vl.fit_inputs(table, arrival=next(iter(clock))).names == ("price",)


def test_a_stream_warns_if_its_gaps_and_its_values_differ_in_unit():
    with pytest.warns(vl.DataWarning, match='gaps are in seconds, but "prepare" in minutes'):
        theatre_inputs().stream(1)


def test_a_code_is_left_out_and_mistyped_lengths_are_named():
    log = logs.theatre(days=14)
    log.loc[::15, "prepare_minutes"], log.loc[::300, "operate_minutes"] = -1, 1200
    inputs = vl.fit_inputs(logs.table(log))
    assert made(inputs, 2).iloc[:, 2:].min().min() > 0
    assert ["2 values lie far" in x for x in inputs.notes if x.kind == "outliers"] == [True]
