"""Every function takes whole numbers, switches and files in the same way."""

import io

import numpy as np
import pytest
from scipy import stats

import variatelab as vl
from variatelab.base.errors import ArgumentError
from variatelab.base.files import replacing

X = np.random.default_rng(1).random(700)
PAIRS = X.reshape(-1, 2)
TAKING_A_WHOLE_NUMBER = [
    lambda k: vl.fit(X, "ebfs", tail=k).mean(),
    lambda k: vl.to_code(vl.fit(X, "elk"), "arena", points=k),
    lambda k: vl.goodness.chi_square(X, stats.uniform, cells=k, spacing="equal_width").statistic,
    lambda k: vl.randomness.uniformity_test(X, cells=k).statistic,
    lambda k: vl.fit_joint(PAIRS, "taylor_thompson", neighbours=k).sample(1, rng=1).sum(),
    lambda k: vl.from_density("exp(-x^2)", most_points=k).description,
    lambda k: vl.steady_state(X, warmup=k).size,
    lambda k: vl.run_study("gaps", replications=k, methods="elk")["ours"].sum(),
]


@pytest.mark.parametrize("call", TAKING_A_WHOLE_NUMBER)
def test_a_whole_float_will_do_and_a_fraction_will_not(call):
    assert call(9.0) == call(9)
    with pytest.raises(ValueError, match="must be a whole number.*not 9.5"):
        call(9.5)


def test_a_word_is_no_switch():
    with pytest.raises(ValueError, match="zeros must be True, False"):
        vl.fit(X, "gamma", zeros="no")
    with pytest.raises(ValueError, match="standardise must be True, False"):
        vl.fit_joint(PAIRS, "taylor_thompson", standardise="no")


def test_an_open_model_file_is_read_from_its_start(tmp_path):
    vl.fit(X, "elk").save(tmp_path / "model.json")
    opened = io.BytesIO((tmp_path / "model.json").read_bytes())
    assert vl.load(opened).mean() == vl.load(opened).mean() == vl.fit(X, "elk").mean()
    with pytest.raises(vl.DataError, match="a saved model"):
        vl.read_table(b'{"version": 1, "format": "variatelab-model"}')


def test_a_fault_elsewhere_is_not_blamed_on_the_file_being_written(tmp_path):
    with pytest.raises(OSError, match="^the worker left$"), replacing(tmp_path / "out.csv"):
        raise OSError("the worker left")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda: vl.fit([1, 2, 1e141]), r"limit is ±1e\+140"),
        (lambda: vl.fit([0, 1e-150]), "at least 1e-140"),
        (lambda: vl.steady_state(iter([1, 1e141])), r"within ±1e\+140"),
    ],
)
def test_a_refusal_of_extreme_values_names_the_limit(call, limit):
    with pytest.raises(vl.DataError, match=limit):
        call()


@pytest.mark.parametrize("bad", [-1, "x", [[1, 2], [3]]])
@pytest.mark.parametrize(
    "call",
    [
        lambda bad: vl.steady_state(X, confidence=bad),
        lambda bad: vl.goodness.family_test(X, "normal", replicates=bad),
        lambda bad: vl.goodness.chi_square(X, stats.uniform, minimum=bad),
        lambda bad: vl.goodness.chi_square(X, stats.uniform, estimated=bad),
        lambda bad: vl.goodness.Sichel(bad, 1),
        lambda bad: vl.goodness.density_error(bad, stats.uniform),
        lambda bad: vl.randomness.rejection_rates(30, level=bad),
        lambda bad: vl.randomness.correlated_normals(bad, np.eye(2)),
        lambda bad: vl.randomness.box_muller(bad),
        lambda bad: vl.run_study("gaps", methods=bad),
    ],
)
def test_a_bad_argument_is_refused_by_us(call, bad):
    with pytest.raises(ArgumentError):
        call(bad)


@pytest.mark.parametrize("rng", [-1, "x", 1.5])
def test_a_bad_seed_is_refused_by_us(rng):
    for call in (
        lambda: vl.steady_state("ar1", rng=rng),
        lambda: vl.goodness.family_test(X, "normal", rng=rng),
        lambda: vl.randomness.rejection_rates(30, rng=rng),
    ):
        with pytest.raises(ArgumentError, match="rng must be"):
            call()
