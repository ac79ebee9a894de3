"""Series that have no steady state, and those that only look so."""

import numpy as np
import pytest
from scipy import signal

import variatelab as vl
from tests.analysis.steady_state.test_published import simulated

NOISE = np.random.default_rng(1).normal(size=20_000)


def waits(load, size, seed=1):
    rng, found = np.random.default_rng(seed), [0.0]
    for step in rng.exponential(1, size) - rng.exponential(1 / load, size):
        found.append(max(found[-1] + step, 0))
    return np.array(found)


@pytest.mark.parametrize(
    ("series", "said"),
    [
        (waits(1.1, 20_000), "still climbing"),
        (waits(2, 400), "still climbing"),
        (np.cumsum(NOISE[:3000] - 0.2), "still falling"),
        (np.exp(np.linspace(0, 10, 2000) + NOISE[:2000] / 10), "still climbing"),
        (np.sort(NOISE[:100])[::-1], "sorted"),
        (np.sort(waits(0.5, 20_000)), "sorted"),
        (np.sort(NOISE.round()), "sorted"),
    ],
    ids=["overload", "short", "drift", "growth", "descending", "many zeros", "few values"],
)
def test_a_series_that_goes_one_way_has_no_steady_state(series, said):
    result = vl.steady_state(series, relative_precision=0.5)
    assert (result.status, result.steady, result.precise) == ("no steady state", False, False)
    assert "steady" not in result.model().description
    assert result.verdict.startswith("No steady state") and said in result.verdict
    assert result.needed is None and result.suggested_warmup is None
    x = result.ppf([0.6, 0.9])
    assert all(np.isfinite(result.pdf(x, each)).all() for each in ("histogram", "kernel"))
    assert np.isnan(result.half_width(x)).all() == (series.size < 600)


def test_a_live_run_and_one_replication_among_several_can_climb():
    assert vl.steady_state(iter(waits(1.2, 20_000))).status == "no steady state"
    result = vl.steady_state([waits(0.5, 5000), waits(1.5, 5000)], warmup=10)
    assert result.verdict.startswith("No steady state. In replication 2 after the warm-up, the")


@pytest.mark.parametrize("size", [30, 200, 3000])
def test_strong_correlation_and_a_warmup_that_settles_are_no_climb(size):
    for seed in range(25):
        noise = np.random.default_rng(seed).normal(size=size)
        for series in (
            simulated("mm1", size, seed),
            signal.lfilter([1], [1, -0.95], noise),
            noise + 30 * np.minimum(np.linspace(0, 3, size), 1),
        ):
            assert vl.steady_state(series).status != "no steady state"


def test_many_short_replications_do_not_add_up_to_a_false_alarm():
    runs = np.concatenate([waits(0.99, 299, seed) for seed in range(300)])
    assert vl.steady_state(runs, replications=np.arange(90_000) // 300).status == "too short"
