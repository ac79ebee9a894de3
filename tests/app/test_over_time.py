"""The page Over time, and the findings and flags that lead to its models."""

import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import variatelab as vl
from pages.shared.frame import OVER_TIME
from tests.app.driving import HOSTILE, downloaded, figure, opened, upload, variates, visit, words
from tests.app.test_logs import uploaded
from tests.fitting.test_arrivals import DAY, MONDAY, PARTIES, PLAIN
from tests.fitting.test_series import STREAKS
from variatelab.cli import main
from variatelab.models.storage.model_file import to_bytes


def times_in(content):
    return pd.DatetimeIndex(pd.to_datetime(pd.read_csv(io.BytesIO(content)).iloc[:, 0]))


def test_it_opens_on_a_simulated_example_of_each_kind():
    app = visit(opened(), OVER_TIME)
    assert "(simulated)" in words(app) and "in groups of 1.5" in words(app)
    assert len(app.get("plotly_chart")) == 4
    app.segmented_control(key="time example").set_value("cycle_times").run()
    assert "(simulated)" in words(app) and "would give only" in words(app)


def test_a_rush_hour_leads_here_and_the_download_is_the_librarys():
    app = visit(uploaded(pd.DataFrame({"at": PARTIES})), OVER_TIME, "Model the arrivals over time")
    assert "The arrivals at “at”" in words(app) and "independent gaps would" in words(app)
    app.number_input(key="volume").set_value(120).run()
    expected = vl.fit_arrivals(PARTIES).scaled(1.2).between(MONDAY, MONDAY + 28 * DAY, rng=42)
    assert_array_equal(times_in(downloaded(app)), expected)
    schedule = pd.read_csv(io.BytesIO(downloaded(app, "Download the schedule")), index_col=0)
    assert_allclose(schedule, 1.2 * vl.fit_arrivals(PARTIES).schedule(), rtol=1e-5)


def test_streaks_lead_here_and_keep_the_generator_of_home():
    app = uploaded(pd.DataFrame({HOSTILE: STREAKS[:500]}))
    visit(app.selectbox(key="method").select("kde").run(), OVER_TIME, "Model it as a series")
    expected = vl.fit_series(STREAKS[:500], marginal="kde").sample(10_000, rng=42)
    assert_allclose(variates(app).iloc[:, 0], expected)
    assert "<b>" not in str(figure(app)) and not any("<b>" in each.value for each in app.markdown)


def test_counts_by_period_and_a_numeric_clock_can_be_taken_as_arrivals():
    counts = PLAIN.floor("h").value_counts().sort_index()
    app = visit(uploaded(counts.rename_axis("hour").reset_index(name="calls")), OVER_TIME)
    app.segmented_control(key="are counts").set_value(True).run()
    model = vl.fit_arrivals(counts.index, counts=counts)
    assert_array_equal(times_in(downloaded(app))[:50], model.sample(50, rng=42))

    clock = ((PLAIN - MONDAY).total_seconds()[:900] / 60).round(3)
    app = visit(uploaded(pd.DataFrame({"arrival_time": clock})), OVER_TIME)
    app.number_input(key="cycle").set_value(1440.0).run()
    expected = vl.fit_arrivals(clock, cycle=1440).between(0, 28 * 1440, rng=42)
    assert_allclose(variates(app).iloc[:, 0], expected)


def test_a_saved_model_of_arrivals_opens_and_gives_its_arrivals():
    model = vl.fit_arrivals(PLAIN)
    app = upload(opened(), to_bytes(model), "arrivals.json")
    assert "About" in words(app)
    assert_array_equal(times_in(downloaded(app))[:50], model.sample(50, rng=42))


@pytest.mark.parametrize("form", ["csv", "parquet", "xlsx"])
def test_the_command_writes_the_arrivals_of_a_period(form, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"id": np.arange(PLAIN.size), "at": PLAIN}).to_csv("log.csv", index=False)
    assert main(["describe", "log.csv"]) == 0 and "--arrivals" in capsys.readouterr().out
    assert main(["export", "log.csv", "--arrivals", "--to", "model", "-o", "model.json"]) == 0
    flags = f"--from 2026-06-01 --until 2026-06-04 --volume 2 --seed 1 -o out.{form}"
    assert main(f"sample model.json {flags}".split()) == 0
    expected = vl.fit_arrivals(PLAIN).scaled(2).between("2026-06-01", "2026-06-04", rng=1)
    off = pd.DatetimeIndex(vl.read_table(f"out.{form}").frame["at"]) - expected
    assert abs(off).max() <= pd.Timedelta(milliseconds=1)


def test_the_command_gives_a_series_and_refuses_flags_of_another_kind(tmp_path, capsys):
    pd.Series(STREAKS[:300], name="x").to_csv(path := tmp_path / "x.csv", index=False)
    assert main(["sample", str(path), "--series", "--method", "blocks", "--seed", "1"]) == 0
    expected = vl.fit_series(STREAKS[:300], "blocks").sample(1000, rng=1)
    assert_allclose(pd.read_csv(io.StringIO(capsys.readouterr().out))["x"], expected)
    for flags in (["--volume", "2"], ["--series", "--inversion"], ["--series", "--arrivals"]):
        assert main(["sample", str(path), *flags]) == 1


def test_a_log_of_measurements_offers_its_arrivals_and_warns_if_it_is_shuffled():
    log = pd.DataFrame({"arrived": PLAIN[:600], "wait": STREAKS[:600]})
    app = visit(uploaded(log), OVER_TIME)
    assert "not in the order" not in words(app)
    assert "The arrivals at “arrived”" in words(app.button(key="to arrivals").click().run())
    app = visit(uploaded(log.sample(frac=1, random_state=1)), OVER_TIME)
    assert "not in the order of" in words(app)
