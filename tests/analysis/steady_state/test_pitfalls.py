"""Sources and series that would give a sure and wrong answer if taken at face value."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import variatelab as vl
from tests.analysis.steady_state.test_procedure import AR, QUEUE
from tests.analysis.steady_state.test_published import simulated
from tests.models.test_contract import check_one_law

NORMAL = np.random.default_rng(2).standard_normal(30_000)


def said(result):
    return " ".join([result.verdict, *result.notes])


@pytest.mark.parametrize("form", [np.asarray, iter], ids=["finished", "live"])
def test_queue_lengths_keep_their_exact_shares(form):
    lengths = np.random.default_rng(1).geometric(0.4, 30_000) - 1
    result = vl.steady_state(form(lengths))
    used, model = lengths[: result.size], result.model()
    assert_allclose(result.cdf([0, 0.5, 3]), [np.mean(used <= x) for x in (0, 0.5, 3)])
    assert model.integer and model.mean() == pytest.approx(used.mean())
    assert set(model.sample(999, rng=1)) <= set(used) and "exact shares" in said(result)
    check_one_law(model, 0, np.inf)
    for tool in ("python", "r", "excel", "arena", "simio", "anylogic"):
        assert vl.to_code(model, tool).mean == pytest.approx(used.mean(), rel=0.01)


def test_a_seed_fixed_inside_the_simulation_is_refused():
    with pytest.raises(vl.DataError, match="Runs 1 and 2 are the same"):
        vl.steady_state(lambda: iter(AR))
    with pytest.raises(vl.DataError, match="Runs 1 and 3 are the same"):
        vl.steady_state([AR, AR[::-1], AR])


def test_a_function_gets_a_stream_only_where_it_asks_for_one():
    def draws(rng, mean):
        while True:
            yield rng.normal(mean, 1, 1000)

    own = np.random.default_rng(1)
    for source in (
        lambda mean=5, rng=None: draws(rng, mean),
        lambda mean=5, seed=42: draws(np.random.default_rng(int(seed)), mean),
        lambda mean=5: draws(own, mean),
        lambda stream: draws(stream, 5),
    ):
        assert vl.steady_state(source, rng=1).ppf(0.5) == pytest.approx(5, abs=0.1)


def test_a_change_after_the_part_that_passed_is_no_steady_state():
    result = vl.steady_state(NORMAL + 2 * (np.arange(30_000) > 20_000), precision=1)
    assert (result.status, result.steady, result.precise) == ("met", False, False)
    assert "drifts or changes later" in result.verdict
    assert all(vl.steady_state(simulated("ar1", 150_000, seed)).steady for seed in range(10))


def test_a_far_first_value_asks_for_a_warmup_and_not_for_more_values():
    def started_far():
        return itertools.chain([500.0], itertools.cycle(NORMAL))

    result = vl.steady_state(started_far())
    assert result.status == "not met" and result.size < 20_000
    assert "Drop a warm-up" in result.verdict
    assert vl.steady_state(started_far(), warmup=1).steady


def test_a_random_walk_may_have_no_steady_state():
    wandering = np.cumsum(np.random.default_rng(1).normal(0, 1.4, 1_300_000))
    assert "may be no steady state" in vl.steady_state(wandering).verdict
    assert "no steady state" not in vl.steady_state(QUEUE[:20_000]).verdict


def test_bins_that_a_wild_start_gave_are_laid_out_again():
    series, x = np.append(300 * NORMAL[:1800], np.tile(NORMAL, 10)), [-1, 0, 2]
    result = vl.steady_state(series)
    assert_allclose(result.pdf(x), stats.norm.pdf(x), rtol=0.12)
    assert "laid out from the whole run" in said(result)
    assert "the histogram is coarse" in said(vl.steady_state(series, published=True))


def test_a_timeout_measured_on_a_clock_is_one_point_mass():
    rng = np.random.default_rng(1)
    arrived, waits = np.cumsum(rng.exponential(1, 50_000)), rng.exponential(3, 50_000).clip(0, 4.3)
    measured = (arrived + waits) - arrived
    result = vl.steady_state(measured)
    assert np.unique(measured[waits == 4.3]).size > 5
    assert_allclose(result.point_masses(), [[4.3], [np.mean(waits == 4.3)]])
    for estimator in ("histogram", "kernel"):
        assert result.pdf(4.2, estimator) == pytest.approx(stats.expon(0, 3).pdf(4.2), rel=0.15)


def test_values_that_crowd_towards_zero_are_no_point_mass():
    assert not vl.steady_state(np.random.default_rng(1).gamma(0.05, 1, 9000)).point_masses()[0].size


def test_no_precision_is_claimed_where_there_are_no_values():
    result = vl.steady_state("exponential", relative_precision=0.1, at=[1, 500], rng=1)
    assert result.precise is False and len(result.runs) == 3 and "estimate is 0" in result.verdict


def test_replications_come_in_many_shapes():
    runs = list(NORMAL[:6000].reshape(3, -1))
    long = pd.DataFrame({"run": np.repeat([1, 2, 3], 2000), "wait": NORMAL[:6000]})
    expected = vl.steady_state(runs).interval(0)
    for source in (long.groupby("run")["wait"], pd.Series(runs), dict(enumerate(runs))):
        assert_array_equal(vl.steady_state(source).interval(0), expected)
    assert len(vl.steady_state(list(map(iter, runs))).runs) == 3
    assert vl.steady_state(dict(enumerate(NORMAL))).size == NORMAL.size


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (pd.DataFrame(NORMAL.reshape(3, -1)), "10,000 replications of at most 3 values"),
        (list(enumerate(NORMAL)), "30,000 replications of at most 2 values"),
        (enumerate(NORMAL), "yields tuples"),
    ],
)
def test_pairs_and_tables_on_their_side_are_refused(source, message):
    with pytest.raises(vl.DataError, match=message):
        vl.steady_state(source)


def test_how_a_source_was_understood_is_said():
    table = pd.DataFrame({"wait": NORMAL[:5000], "service": 3 + NORMAL[5000:10_000]})
    assert "taken as replications" in said(vl.steady_state(table))
    assert "means lie far apart" in said(vl.steady_state(table))
    assert "far apart" not in said(vl.steady_state("mm1", rng=1))
    assert "joined into one run" in said(vl.steady_state(iter(NORMAL.reshape(3, -1))))


def test_independent_values_need_no_warmup():
    results = [vl.steady_state(simulated("exponential", 2000, seed)) for seed in range(20)]
    assert {result.suggested_warmup for result in results if result.lag == 1} == {0}


def test_quantiles_of_a_few_values_stop_at_their_step():
    series = np.random.default_rng(1).permutation(np.tile(np.arange(10.0), 100))
    assert vl.steady_state(series).ppf([0.1, 0.8, 0.9]).tolist() == [0, 7, 8]


def test_a_busy_or_idle_series_lies_within_its_bins():
    result = vl.steady_state(np.random.default_rng(1).integers(0, 2, 5000).astype(float))
    assert result.runs[0].outside == 0


def test_a_result_can_return_from_a_worker_after_a_kernel_estimate():
    result = vl.steady_state(np.random.default_rng(1).normal(size=2000))
    assert result.pdf(0, "kernel") == pickle.loads(pickle.dumps(result)).pdf(0, "kernel")


def test_too_few_values_for_a_warmup_are_not_called_unsettled():
    result = vl.steady_state(np.random.default_rng(1).normal(size=40), tested=20, warmup=1)
    assert result.suggested_warmup == 0


def test_the_recording_step_counts_the_heaps_too():
    servings = vl.example("groundbeef_serving").values()
    assert "The values come in steps of 5," in " ".join(vl.steady_state(servings).notes)
