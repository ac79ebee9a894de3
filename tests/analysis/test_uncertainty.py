"""Intervals and shares against the standard errors that theory gives."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from distributed import LocalCluster
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import variatelab as vl
from tests.fitting.logs import theatre_inputs
from variatelab.analysis.uncertainty import ranges

RNG = np.random.default_rng(1)
FEW, MANY = RNG.gamma(9, 2, 40), RNG.gamma(9, 2, 160)
MODELS = {"few": vl.fit(FEW), "many": vl.fit(MANY)}
VARIANCES = np.array([FEW.var() / FEW.size, MANY.var() / MANY.size])


def total(inputs, rng):
    return sum(model.sample(300, rng=rng).mean() for model in inputs.values())


def test_the_interval_and_the_shares_of_a_sum_of_means():
    result = vl.uncertainty(total, MODELS, draws=300)
    assert result.estimate == pytest.approx(FEW.mean() + MANY.mean(), rel=0.005)
    assert result.high - result.low == pytest.approx(3.29 * VARIANCES.sum() ** 0.5, rel=0.15)
    assert_allclose(result.shares["share"], VARIANCES / VARIANCES.sum(), atol=0.08)
    assert result.shares["observations"].to_dict() == {"few": 40, "many": 160}
    assert result.advice.startswith('"few" causes') and result.advice in str(result)


def test_the_runs_own_noise_does_not_widen_the_interval():
    def noisy(model, rng):
        return model.mean() + rng.normal(0, VARIANCES[0] ** 0.5)

    result = vl.uncertainty(noisy, MODELS["few"], draws=300)
    assert result.high - result.low == pytest.approx(3.29 * VARIANCES[0] ** 0.5, rel=0.15)
    assert result.noise == pytest.approx(VARIANCES[0] ** 0.5, rel=0.1)


def test_the_result_is_the_same_on_any_executor():
    here = vl.uncertainty(total, MODELS, draws=20)
    cluster = LocalCluster(n_workers=2, processes=False, dashboard_address=None)
    with cluster, cluster.get_client() as client, ThreadPoolExecutor(3) as threads:
        for executor in (threads, client.get_executor()):
            there = vl.uncertainty(total, MODELS, draws=20, executor=executor)
            assert str(there) == str(here) and (there.low, there.high) == (here.low, here.high)
            assert_frame_equal(there.shares, here.shares)


def test_a_set_of_inputs_has_a_share_for_each_part():
    def preparing(inputs, rng):
        return inputs.sample(200, rng=rng)["prepare"].mean()

    shares = vl.uncertainty(preparing, theatre_inputs(), draws=20).shares["share"]
    assert set(shares.index) == {"arrivals", "shares", "prepare", "operate"}
    assert shares["prepare"] > 0.9


def test_a_model_without_observations_is_taken_as_known():
    inputs = {"few": MODELS["few"], "known": vl.from_density("exp(-x)", lower=0)}
    result = vl.uncertainty(total, inputs, draws=20)
    assert list(result.shares.index) == ["few"] and "taken as known" in str(result)


@pytest.mark.parametrize(
    ("simulate", "inputs", "message"),
    [
        (MODELS, total, "simulation first"),
        (total, {"raw": FEW}, "ndarray"),
        (lambda *_: np.inf, MODELS, "one finite number"),
        (lambda _, rng: total(MODELS, rng), MODELS, "same whatever the inputs"),
        (lambda *_: [1, 2], MODELS, "one finite number"),
    ],
)
def test_wrong_arguments_are_refused(simulate, inputs, message):
    with pytest.raises(ValueError, match=message):
        vl.uncertainty(simulate, inputs)


def test_the_ranges_of_one_model_and_the_data_that_halve_them():
    model = MODELS["many"]
    table = ranges.ranges(model)
    mean, wait = table.loc["Mean"], table.loc["Mean wait in a queue"]
    assert mean["high"] - mean["low"] == pytest.approx(3.29 * VARIANCES[1] ** 0.5, rel=0.15)
    assert mean["needed"] == 640 and 320 < wait["needed"] <= 640
    assert (table["low"] < table["value"]).all() and (table["value"] < table["high"]).all()
