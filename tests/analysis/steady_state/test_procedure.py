"""Sources, statuses, point masses, precision and the model."""

import itertools
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import simpy
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

import variatelab as vl
from tests.analysis.steady_state.test_published import simulated
from tests.models.test_contract import check_one_law
from variatelab.models.storage.model_file import to_bytes

AR, QUEUE = simulated("ar1", 60_000, 3), simulated("mm1", 1_300_000, 1)
X = np.linspace(-3, 12, 31)


@pytest.mark.parametrize("series", [AR, QUEUE], ids=["ar1", "mm1"])
@pytest.mark.parametrize("pieces", [None, 7], ids=["numbers", "arrays"])
def test_live_and_finished_forms_of_one_series_agree(series, pieces):
    source = iter(series.tolist() if pieces is None else np.array_split(series, pieces))
    live = vl.steady_state(source, warmup=123, keep_values=True)
    finished = vl.steady_state(series, warmup=123, first_only=True)
    assert live.status == "met" and live.trace.equals(finished.trace)
    for estimator in ("histogram", "kernel"):
        assert_allclose(live.interval(X, estimator), finished.interval(X, estimator), atol=1e-12)
    assert_allclose(live.cdf(X), finished.cdf(X))
    assert pieces or next(source) == series[123 + live.size]  # no more was taken than was needed


def test_a_live_run_keeps_constant_memory_stops_at_its_cap_and_tells_its_progress():
    def walk():
        rng, last = np.random.default_rng(1), 0.0
        while True:
            yield (block := last + np.cumsum(rng.standard_normal(10_000)))
            last = block[-1]

    told = []
    tracemalloc.start()
    result = vl.steady_state(walk(), most_values=5_000_000, progress=lambda *now: told.append(now))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4e6 and told[-1] == (1, 5_000_000)  # the values would take 40 MB
    assert (result.status, result.needed) == ("not met", 600 * 12_288)
    assert "beyond the bins" in " ".join(result.notes)
    with pytest.raises(ValueError, match="keep_values=True"):
        result.pdf(0, "kernel")


def test_a_simpy_model_is_a_live_source():
    def waits(rng):
        env, done = simpy.Environment(), []
        server = simpy.Resource(env)

        def customer():
            arrived = env.now
            with server.request() as turn:
                yield turn
                done.append(env.now - arrived)
                yield env.timeout(rng.exponential(1))

        while True:
            env.run(env.now + rng.exponential(2))
            env.process(customer())
            while done:
                yield done.pop(0)

    result = vl.steady_state(waits, warmup=100, rng=1)
    assert (result.status, len(result.runs), result.interval_kind) == ("met", 3, "runs")
    assert result.point_masses()[1] == pytest.approx([0.5], abs=0.03)
    assert result.pdf(1.0) == pytest.approx(0.25 * np.exp(-0.5), rel=0.15)


@pytest.mark.parametrize(
    ("size", "status", "lag", "needed", "said"),
    [
        (599, "too short", None, 600, "there are 599"),
        (5000, "not met", 8, 7200, "At least 7,200 values"),
        (60_000, "met", 32, None, "values 32 apart look independent"),
    ],
)
def test_a_finished_series_gets_a_status_and_what_more_it_needs(size, status, lag, needed, said):
    for source in (AR[:size], iter(AR[:size])):
        result = vl.steady_state(source)
        assert (result.status, result.lag, result.needed) == (status, lag, needed)
        assert said in result.verdict and result.pdf(0) > 0
        assert np.isnan(result.half_width(0)) == (status == "too short")
        assert ("not bias" in " ".join(result.notes)) == (status != "too short")


def test_replications_are_runs_and_the_worst_status_counts():
    runs = [simulated("ar1", size, seed) for seed, size in enumerate((60_000, 60_000, 3000))]
    result = vl.steady_state(runs)
    singly = [vl.steady_state(run).pdf(0.5) for run in runs]
    assert result.interval(0.5) == pytest.approx(
        stats.t.interval(0.9, 2, np.mean(singly), stats.sem(singly))
    )
    assert (result.status, result.needed) == ("not met", 3600)
    table = pd.DataFrame(dict(enumerate(map(pd.Series, runs))))
    assert vl.steady_state(table).pdf(0.5) == result.pdf(0.5)
    assert vl.steady_state(np.array(runs[:2])).pdf(0.5) == vl.steady_state(
        np.array(runs[:2]).T
    ).pdf(0.5)


def test_a_point_mass_is_reported_and_is_density_only_as_published():
    result, x = vl.steady_state(QUEUE), np.array([0.01, 0.5, 2.5, 10])
    assert [each.tolist() for each in result.point_masses()] == [[0], [np.mean(QUEUE == 0)]]
    for estimator in ("histogram", "kernel"):
        assert_allclose(result.pdf(x, estimator), 0.09 * np.exp(-0.1 * x), rtol=0.06)
        assert result.pdf(-0.01, estimator) == 0
    grid = np.linspace(0, 200, 20_001)
    assert integrate.trapezoid(result.pdf(grid, "kernel"), grid) == pytest.approx(0.9, abs=0.006)
    published = vl.steady_state(QUEUE, published=True)
    assert not published.point_masses()[0].size and published.pdf(0.1, "kernel") > 0.15


def test_the_tail_beyond_the_bins_is_zero_only_as_published():
    calm_start = np.append(QUEUE[QUEUE < 10][:1800], QUEUE)
    assert vl.steady_state(calm_start).pdf(25.0) == pytest.approx(0.09 * np.exp(-2.5), rel=0.15)
    assert vl.steady_state(calm_start, published=True).pdf(25.0) == 0


def test_small_heaps_in_rounded_data_are_no_point_masses():
    values = np.round(np.random.default_rng(1).gamma(3, 4, 4000), 1)
    values[::8] = 5 * np.ceil(values[::8] / 5)
    assert not vl.steady_state(values).point_masses()[0].size


def test_a_mass_that_the_pilot_never_saw_and_a_timeout_are_found():
    late = np.minimum(np.append(QUEUE[QUEUE > 0][:2000], QUEUE[:200_000]), 25)
    values, shares = vl.steady_state(iter(late)).point_masses()
    assert values.tolist() == [0, 25] and shares == pytest.approx([0.1, 0.074], abs=0.03)


def test_whole_numbers_do_not_comb_and_are_no_point_masses():
    lengths = np.random.default_rng(1).geometric(0.1, 100_000) - 1.0
    result, x = vl.steady_state(lengths), np.arange(2.0, 20)
    assert not result.point_masses()[0].size and "steps of 1" in " ".join(result.notes)
    assert_allclose(result.pdf(x), 0.1 * 0.9**x, rtol=0.07)


def test_runs_are_added_until_the_precision_is_reached_or_their_cap():
    result = vl.steady_state("trimodal", relative_precision=0.05, at=[0.5, 10], rng=1)
    assert result.precise and len(result.runs) > 3
    assert (result.half_width([0.5, 10]) <= 0.05 * result.pdf([0.5, 10])).all()
    capped = vl.steady_state("trimodal", precision=1e-4, most_runs=6, rng=1)
    assert capped.precise is False and len(capped.runs) == 6 and "do not reach" in capped.verdict
    assert capped.trace.equals(result.trace[result.trace["run"] <= 6])  # earlier runs are kept


def test_a_finished_series_claims_a_precision_only_if_the_rule_is_met():
    assert vl.steady_state(AR[:5000], precision=10).precise is False
    result = vl.steady_state(AR, precision=0.0005, at=[0])
    assert result.needed == pytest.approx(60_000 * (result.half_width(0) / 0.0005) ** 2, abs=1)


def test_an_interval_within_a_run_is_only_for_independent_values():
    result = vl.steady_state(simulated("exponential", 5000, 1))
    p = result.pdf(1) * (width := 2 * result.runs[0].bandwidth())
    half = stats.norm.isf(0.05) * np.sqrt(p * (1 - p) / 5000) / width
    assert result.lag == 1 and result.half_width(1, within_run=True) == pytest.approx(half)
    with pytest.raises(ValueError, match="lag 1"):
        vl.steady_state(AR).interval(0, within_run=True)


@pytest.mark.parametrize("estimator", ["histogram", "kernel"])
def test_the_cdf_the_quantiles_and_the_model_follow_the_values(estimator):
    values = QUEUE[:300_000]
    result, levels = vl.steady_state(values, estimator=estimator), [0.05, 0.5, 0.9, 0.999]
    assert_allclose(result.ppf(levels), np.quantile(values, levels), rtol=0.01)
    assert_allclose(result.cdf(X), [np.mean(values <= x) for x in X], atol=0.003)
    model = result.model()
    assert (model.mean(), model.std()) == pytest.approx((values.mean(), values.std()), rel=0.005)
    check_one_law(model, 0, np.inf)
    assert_array_equal(vl.load(to_bytes(model)).sample(99, rng=1), model.sample(99, rng=1))


@pytest.mark.parametrize(
    "values",
    [
        [1.0, 2.0],
        np.tile([0.0, 1], 1000),
        np.append(1e12, AR[:3000]),
        1e9 + AR[:3000] / 1e4,
        np.append(np.zeros(1500), AR[:600]),
        np.append(np.zeros(3000), 5)[::-1],
        np.append(AR[:2000], 1e30),
    ],
    ids=[
        "two",
        "binary",
        "early outlier",
        "far from zero",
        "zeros first",
        "one event",
        "late outlier",
    ],
)
def test_awkward_series_give_finite_estimates(values):
    result = vl.steady_state(values)
    x = result.ppf(np.linspace(0, 1, 9))
    assert x[0] >= np.min(values) and x[-1] <= np.max(values) and result.verdict
    assert all(np.isfinite(result.pdf(x, each)).all() for each in ("histogram", "kernel"))
    assert all(isinstance(note, str) for note in result.notes)


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (np.ones(700), {}, "constant"),
        (itertools.repeat(1.0), {}, "first 1,800 values are all 1"),
        (iter([1, 2, None, 3]), {}, "Value 3 of the live source is None"),
        (iter(["a"]), {}, "must yield numbers"),
        (lambda: 1.0, {}, "iter\\(function, None\\)"),
        (AR[:100], {"warmup": 100}, "0 values after a warm-up of 100"),
        ("mm2", {}, "Choose from: mm1"),
        (AR, {"precision": 0.1, "relative_precision": 0.1}, "not both"),
        (AR, {"confidence": 90}, "between 0 and 1"),
    ],
)
def test_what_cannot_be_used_gets_a_message(source, options, message):
    with pytest.raises(ValueError, match=message):
        vl.steady_state(source, **options)


def test_missing_values_are_counted():
    with pytest.warns(vl.DataWarning, match="1 missing value"):
        assert vl.steady_state(np.append(AR[:700], np.nan)).size == 700
