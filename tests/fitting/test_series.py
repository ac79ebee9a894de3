"""Series, against the closed forms of known processes."""

import itertools
import json
import pickle
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, special, stats

import variatelab as vl
from variatelab.laws.time.levels import Arma
from variatelab.models.storage.model_file import to_bytes

rng = np.random.default_rng


def filtered(ar, size, seed=1, ma=()):
    noise = rng(seed).standard_normal(size + 500)
    scores = signal.lfilter([1, *ma], [1, *np.negative(ar)], noise)[500:]
    return scores / scores.std()


def correlation(values, lag=1):
    return np.corrcoef(values[lag:], values[:-lag])[0, 1]


def regimes(size, seed=1):
    slow = np.repeat(np.arange(size) % 2, rng(seed).geometric(1 / np.resize([30, 10], size)))[:size]
    return (1 + 2 * slow) * rng(seed).gamma(3, 1, size)


STREAKS = np.exp(0.5 * filtered([0.7], 4000))


@pytest.fixture(params=["arma", "blocks"])
def model(request):
    return vl.fit_series(STREAKS[:600], request.param)


def test_an_ar1_keeps_its_autocorrelations():
    model = vl.fit_series(STREAKS)
    scores = special.ndtri(model.marginal.cdf(model.sample(200_000, rng=1)))
    assert model.method == "arma" and "streaks" in model.description
    assert_allclose([correlation(scores, lag) for lag in (1, 2, 3)], [0.7, 0.49, 0.343], atol=0.03)


def test_an_arma_filter_has_its_closed_form_and_is_recovered():
    ar, ma = 0.9, -0.5
    first = (ar + ma) * (1 + ar * ma) / (1 + 2 * ar * ma + ma**2)
    assert_allclose(Arma((ar,), (ma,)).correlations(3), first * ar ** np.arange(3))
    law = vl.fit_series(filtered([ar], 20_000, ma=[ma]), "arma")._law
    assert_allclose([*law.ar, *law.ma], [ar, ma], atol=0.03)


@pytest.mark.parametrize(
    "law", [Arma((0.98,), ()), Arma((1.2, -0.6), (0.4,))], ids=["slow", "cycle"]
)
def test_a_run_starts_in_its_steady_state(law):
    starts = np.array([next(law.scores(iter([2]), rng(seed))) for seed in range(3000)])
    assert stats.kstest(starts[:, 0], "norm").pvalue > 1e-3
    assert np.corrcoef(starts.T)[0, 1] == pytest.approx(law.correlations(1)[0], abs=0.02)


def test_every_route_gives_one_unbroken_series(model):
    whole = model.sample(40_000, rng=3)
    assert_array_equal(model.sample(70, rng=3), whole[:70])
    assert_array_equal(np.concatenate(list(model.blocks(40_000, rng=3))), whole)
    assert list(itertools.islice(model.stream(3), 20_000)) == whole[:20_000].tolist()
    for again in (pickle.loads(pickle.dumps(model)), vl.load(to_bytes(model))):
        assert_array_equal(again.sample(300, rng=3), whole[:300])
    across_blocks = np.array([model.sample(65, rng=seed)[63:] for seed in range(400)])
    assert np.corrcoef(across_blocks.T)[0, 1] > 0.5


def test_the_values_follow_the_marginal_and_are_not_replayed(model):
    values = model.sample(200_000, rng=1)
    assert stats.kstest(values, model.marginal.cdf).statistic < 0.015
    assert not np.isin(values, STREAKS).any()


def test_the_file_says_whether_it_holds_the_order(model):
    stored = json.loads(to_bytes(model))
    holds = model.method == "blocks"
    assert stored["model"]["contains_order"] == stored["contains_observations"] == holds


@pytest.mark.parametrize("method", ["arma", "blocks"])
def test_zeros_counts_and_bounds_are_kept_with_their_streaks(method):
    data = np.floor(2 * filtered([0.8], 3000)).clip(0, 4)
    values = vl.fit_series(data, method, upper=4).sample(200_000, rng=1)
    assert values.dtype.kind == "i" and (values.min(), values.max()) == (0, 4)
    assert np.mean(values == 0) == pytest.approx(np.mean(data == 0), abs=0.015)
    assert correlation(values) == pytest.approx(correlation(data), abs=0.04)


def test_independent_data_mostly_give_independent_variates():
    marginal = vl.from_estimates(minimum=0, mode=1, maximum=5)
    models = [vl.fit_series(rng(seed).random(300), marginal=marginal) for seed in range(60)]
    assert sum("does not matter" in each.description for each in models) >= 54


def test_regimes_and_cycles_are_kept_by_blocks():
    assert vl.fit_series(regimes(1500)).method == "blocks"
    fifths = np.where(np.arange(1000) % 5, 1, 4) * rng(1).gamma(8, 1, 1000)
    model = vl.fit_series(fifths)
    assert "cycle of about 5" in model.description
    assert correlation(model.sample(50_000, rng=1), 5) == pytest.approx(
        correlation(fifths, 5), 0.06
    )


def test_any_model_can_be_the_marginal():
    assert vl.fit_series(STREAKS, marginal="lognormal").marginal.method == "lognormal"
    with pytest.raises(ValueError, match="fitted already"):
        vl.fit_series(STREAKS, marginal=vl.fit(STREAKS), lower=0)


def test_sorted_short_and_drifting_data_get_a_message():
    with pytest.raises(vl.DataError, match="sorted"):
        vl.fit_series(np.sort(STREAKS))
    with pytest.raises(vl.DataError, match="needs 20 values"):
        vl.fit_series(STREAKS[:19])
    with pytest.warns(vl.DataWarning, match="rise over the record"):
        vl.fit_series(np.linspace(0, 2, 300) + rng(1).standard_normal(300))


def test_a_long_run_streams_in_little_memory_and_is_refused_as_one_array(model):
    tracemalloc.start()
    assert sum(map(len, model.blocks(3_000_000, rng=1))) == 3_000_000
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6
    with pytest.raises(ValueError, match="variatelab sample MODEL.json -n 1000000000000"):
        model.sample(10**12)
