"""Files of variates, their random numbers, and models in other Python libraries."""

import io

import numpy as np
import pandas as pd
import pytest
import simpy
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from scipy.stats.sampling import NumericalInverseHermite

import variatelab as vl
from tests.exporting.cases import CASES, COUNTS, TIMES, model_for
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.samples import sample_bytes

READERS = {
    "csv": lambda file: pd.DataFrame(np.loadtxt(file, delimiter=",", skiprows=1)),
    "text": lambda file: pd.DataFrame(np.loadtxt(file)),
    "xlsx": lambda path: pd.read_excel(path, engine="openpyxl"),
    "parquet": pd.read_parquet,
}


def written(form, *arguments, **options):
    return READERS[form](io.BytesIO(sample_bytes(Drawing(*arguments, **options), form)))


@pytest.mark.parametrize("form", READERS)
def test_each_format_holds_the_librarys_values(form):
    joint = vl.fit_joint({"time": TIMES, "count": COUNTS})
    for model in (model_for("kde"), model_for("counts"), joint):
        expected = pd.DataFrame(model.sample(1500, rng=7))
        found = written(form, model, 1500, 7)
        assert_allclose(found, expected, rtol=1e-15 if form == "xlsx" else 0)
        assert form in ("csv", "text") or found.dtypes.tolist() == expected.dtypes.tolist()


def test_a_name_stays_text_and_plain_text_has_none():
    model = vl.fit(pd.Series(COUNTS, name="=1+1"))
    assert sample_bytes(Drawing(model, 2, 1), "csv").startswith(b"'=1+1\n")
    assert [list(written(form, model, 2, 1)) for form in ("xlsx", "parquet")] == [["=1+1"]] * 2
    lines = "".join(f"{value}\n" for value in model.sample(3, rng=1))
    assert sample_bytes(Drawing(model, 3, 1), "text") == lines.encode()


@pytest.mark.parametrize("case", ["auto", "kde", "gamma", "counts", "gamma_with_zeros"])
def test_inversion_uses_the_seeds_own_uniforms_and_antithetic_their_mirror(case):
    model, u = model_for(case), np.random.default_rng(7).random(20_000)
    pairs = written("parquet", model, 20_000, 7, antithetic=True)
    assert_array_equal(pairs, model.ppf(np.column_stack([u, 1 - u])))
    assert_array_equal(model.sample(20_000, rng=7, inversion=True), pairs["value"])
    assert next(model.stream(7, antithetic=True)) == pairs["value (antithetic)"][0]


def test_replications_are_numpys_spawned_streams_however_many_there_are():
    model = model_for("kde")
    expected = [model.sample(50, rng=child) for child in np.random.default_rng(7).spawn(3)]
    found = written("parquet", model, 50, 7, replications=5)
    assert list(found)[:2] == ["value [1]", "value [2]"]
    assert_array_equal(found.iloc[:, :3].T, expected)


def test_a_sheet_is_never_cut_short():
    with pytest.raises(ValueError, match="1,048,575 rows"):
        written("xlsx", model_for("elk"), 2**20, 1)


def test_scipy_takes_a_models_cdf_and_ppf():
    model = model_for("kde")
    variates = model.sample(2000, rng=1)
    assert stats.kstest(variates, model.cdf).pvalue > 1e-3
    assert stats.cramervonmises(variates, model.cdf).pvalue > 1e-3
    assert stats.probplot(variates, dist=model)[1][2] > 0.995
    inverse = NumericalInverseHermite(model_for("gamma"), domain=(0.01, 200), order=3)
    assert inverse.ppf(0.5) == pytest.approx(model_for("gamma").ppf(0.5), rel=1e-5)
    assert all(repr(model_for(case)).startswith("<Model ") for case in CASES)


def test_a_simpy_queue_has_the_wait_of_pollaczek_and_khinchine():
    model, waits = model_for("auto"), []
    rate, (first, second) = 0.5 / model.mean(), np.random.default_rng(1).spawn(2)
    service, env = model.stream(first), simpy.Environment()
    server = simpy.Resource(env)

    def customer():
        arrived = env.now
        with server.request() as turn:
            yield turn
            waits.append(env.now - arrived)
            yield env.timeout(next(service))

    def arrivals():
        for gap in second.exponential(1 / rate, 40_000):
            yield env.timeout(gap)
            env.process(customer())

    env.run(env.process(arrivals()))
    assert np.mean(waits) == pytest.approx(rate * (model.var() + model.mean() ** 2), rel=0.08)
