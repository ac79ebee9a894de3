"""Models from estimates, against SciPy and closed forms."""

import json
import math
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

import variatelab as vl
from tests.exporting import manuals
from tests.exporting.cases import check_variates
from tests.exporting.test_code import WEIGHTS, U, run_python
from tests.models import test_contract as contract
from tests.models.test_contract import LEVELS, check_one_law
from variatelab.base.errors import ArgumentError
from variatelab.exporting.code import TOOLS
from variatelab.models.storage.model_file import to_bytes

KEPT = Path(__file__).parents[1] / "models/version_2/estimates.json"
POINTS = {"minimum": 2, "mode": 5, "maximum": 14}
SKEWED = {0.1: 4, 0.5: 7, 0.9: 30}
ONE_PEAK = {
    "floor": {"quantiles": SKEWED, "minimum": 0},
    "free": {"quantiles": SKEWED},
    "both_bounds": {"quantiles": SKEWED, "minimum": 0, "maximum": 40},
    "ceiling": {"quantiles": {0.2: 70, 0.8: 95}, "maximum": 100},
    "falling": {"quantiles": {0.5: 0.1, 0.9: 0.7}, "minimum": 0, "maximum": 1},
    "sharp": {"quantiles": {0.05: 1, 0.25: 3, 0.5: 4, 0.75: 5, 0.95: 20}, "minimum": 0},
    "far": {"quantiles": {0.1: 1e9 + 4, 0.5: 1e9 + 7, 0.9: 1e9 + 30}},
    "tiny": {"quantiles": {0.1: 4e-12, 0.5: 7e-12, 0.9: 3e-11}, "minimum": 0},
    "lognormal": {"quantiles": {0.1: 4, 0.9: 30}, "minimum": 1},
}
QUANTILES = ONE_PEAK | {"two_peaks": {"quantiles": {0.1: 1, 0.4: 2, 0.6: 8, 0.9: 9}}}
CASES = QUANTILES | {
    "pert": POINTS,
    "pert_at_an_end": POINTS | {"mode": 2},
    "triangular": POINTS | {"shape": "triangular"},
    "triangular_at_an_end": POINTS | {"mode": 14, "shape": "triangular"},
}


@cache
def model_for(case):
    return vl.from_estimates(**CASES[case])


def test_pert_is_the_beta_with_its_textbook_moments():
    model = model_for("pert")
    assert_allclose(model.ppf(LEVELS), stats.beta(2, 4, 2, 12).ppf(LEVELS))
    assert_allclose([model.mean(), model.var()], [(2 + 4 * 5 + 14) / 6, (6 - 2) * (14 - 6) / 7])
    assert model.description == (
        "PERT from 2 to 14, most likely 5. Half of the values are below 5.77. One in twenty is "
        "below 2.92, and one in twenty above 9.89."
    )


def test_the_triangle_has_its_peak_at_the_mode():
    model = model_for("triangular")
    assert_allclose(model.pdf([2, 3.5, 5, 14]), [0, 1 / 12, 1 / 6, 0], atol=1e-15)


@pytest.mark.parametrize(
    ("law", "bounds", "levels"),
    [
        (stats.norm(-3, 2), {}, [0.05, 0.3, 0.5, 0.99]),
        (stats.lognorm(0.8, 0, 5), {"minimum": 0}, [0.5, 0.9]),
        (stats.lognorm(0.8, -2, 5), {"minimum": -2, "maximum": math.inf}, [0.9, 0.1, 0.5]),
        (stats.uniform(3, 4), {"minimum": 3, "maximum": 7}, [0.25, 0.5, 0.9]),
    ],
)
def test_the_quantiles_of_a_familiar_law_give_that_law(law, bounds, levels):
    model = vl.from_estimates(quantiles={p: law.ppf(p) for p in levels}, **bounds)
    assert_allclose(model.ppf(LEVELS), law.ppf(LEVELS), atol=1e-8)
    assert_allclose([model.mean(), model.var()], law.stats())
    assert model.notes == ()


@pytest.mark.parametrize(
    ("law", "bounds"),
    [
        (stats.gamma(3), {"minimum": 0}),
        (stats.expon(), {"minimum": 0}),
        (stats.norm(10, 2), {"minimum": 0}),
        (stats.gumbel_r(), {}),
        (stats.beta(2, 5), {"minimum": 0, "maximum": 1}),
    ],
)
def test_five_quantiles_of_another_law_come_close_to_it(law, bounds):
    stated = {p: law.ppf(p) for p in (0.05, 0.25, 0.5, 0.75, 0.95)}
    model = vl.from_estimates(quantiles=stated, **bounds)
    assert_allclose(model.cdf(law.ppf(LEVELS)), LEVELS, atol=0.004)
    assert_allclose([model.mean(), model.std()], [law.mean(), law.std()], rtol=0.08)


@pytest.mark.parametrize("case", CASES)
def test_sampler_density_cdf_quantiles_and_moments_are_one_law(case):
    given = CASES[case]
    check_one_law(model_for(case), given.get("minimum", -math.inf), given.get("maximum", math.inf))


@pytest.mark.parametrize("case", ["pert", "triangular", "floor", "free", "both_bounds"])
def test_the_rest_of_the_contract_holds(case):
    contract.test_one_seed_gives_one_sequence_however_it_is_taken(model_for(case))
    contract.test_functions_are_vectorised_as_in_scipy(model_for(case))
    contract.test_a_model_can_be_sent_to_another_process(model_for(case))


@pytest.mark.parametrize("case", QUANTILES)
def test_the_quantiles_are_met_by_a_continuous_density(case):
    model, stated = model_for(case), CASES[case]["quantiles"]
    values = np.array(list(stated.values()))
    assert_allclose(model.ppf(list(stated)), values, rtol=1e-12)
    step = 1e-7 * np.ptp(values)
    assert_allclose(model.pdf(values - step), model.pdf(values + step), rtol=1e-4)


@pytest.mark.parametrize("case", QUANTILES)
def test_there_is_a_second_peak_only_where_the_quantiles_need_one(case):
    model = model_for(case)
    rising = np.diff(model.pdf(model.ppf(LEVELS))) > 0
    valleys = np.sum(~rising[:-1] & rising[1:])
    assert valleys == (case == "two_peaks")
    assert valleys == [note.kind for note in model.notes].count("peaks")


def test_the_moments_are_the_integrals_of_the_density():
    model, x = model_for("both_bounds"), np.linspace(0, 40, 200_001)
    found = [integrate.simpson(x**power * model.pdf(x), x=x) for power in (0, 1, 2)]
    assert_allclose(found, [1, model.mean(), model.var() + model.mean() ** 2], rtol=1e-5)


def test_surprises_are_named():
    assert [note.kind for note in model_for("floor").notes] == []
    (note,) = vl.from_estimates(quantiles={0.1: 1, 0.9: 9}).notes
    assert f"One value in {1 / stats.norm.cdf(-1.25 * stats.norm.ppf(0.9)):.0f} is negative" in note
    (note,) = vl.from_estimates(quantiles={0.5: 1, 0.9: 100}, minimum=0).notes
    assert note.kind == "heavy_tail" and note.warning


@pytest.mark.parametrize("case", CASES)
def test_a_model_comes_back_whole(case):
    model = model_for(case)
    loaded = vl.load(to_bytes(model))
    assert_array_equal(loaded.sample(1000, rng=1), model.sample(1000, rng=1))
    assert (loaded.introduction(), loaded.notes) == (model.introduction(), model.notes)
    assert not loaded.contains_observations


def test_the_kept_file_has_the_law_that_it_had_when_saved():
    model = vl.load(KEPT)
    assert_allclose(model.ppf([0.1, 0.5, 0.9, 0.99]), [4, 7, 30, 132.8], rtol=1e-3)


@pytest.mark.parametrize("change", [{"log_slopes": [0, 1]}, {"upper": -1}, {"start": 1e5}])
def test_a_badly_edited_file_is_refused(change):
    document = json.loads(KEPT.read_text()) | {"checksum": None}
    document["model"]["law"] |= change
    with pytest.raises(vl.DataError, match="damaged"):
        vl.load(json.dumps(document).encode())


def test_tools_get_their_own_families():
    assert vl.to_code(model_for("pert"), "arena") == "2 + 12*BETA(2, 4)"
    assert vl.to_code(model_for("pert"), "anylogic") == "beta(2, 4, 2, 14)"
    assert vl.to_code(model_for("triangular"), "simio") == "Random.Triangular(2, 5, 14)"
    assert vl.to_code(model_for("lognormal"), "arena").startswith("1 + LOGN(")


@pytest.mark.parametrize("case", ["pert", "triangular", "floor", "both_bounds"])
def test_every_export_follows_the_model(case):
    model = model_for(case)
    codes = {tool: vl.to_code(model, tool) for tool in TOOLS}
    check_variates(run_python(codes["python"])(50_000, 1), model, codes["python"])
    for tool in ("arena", "simio", "anylogic"):
        mean = np.average(manuals.quantiles(codes[tool], tool, U), weights=WEIGHTS)
        assert mean == pytest.approx(model.mean(), rel=0.005)
    assert max(code.distance for code in codes.values()) < 0.01


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({}, "or else two or more quantiles"),
        ({"minimum": 2, "maximum": 14}, r"most likely value \(mode\) is missing"),
        (POINTS | {"mode": 15}, "15, must lie from the minimum, 2, to the maximum, 14"),
        (POINTS | {"minimum": 20}, "The maximum, 14, must be above the minimum, 20"),
        ({"minimum": 3, "mode": 3, "maximum": 3}, "are both 3"),
        (POINTS | {"mode": math.nan}, "must be a finite number, not nan"),
        (POINTS | {"maximum": math.inf}, "The maximum must be a finite number"),
        (POINTS | {"minimum": "few"}, "not 'few'"),
        (POINTS | {"maximum": 1e200}, "the limit is"),
        ({"quantiles": SKEWED, "mode": 5}, "not both"),
        ({"quantiles": SKEWED, "shape": "triangular"}, "and no quantiles"),
        ({"quantiles": [4, 7, 30]}, "must be a dict"),
        ({"quantiles": {0.5: 7}}, "from 2 to 25 quantiles, not 1"),
        ({"quantiles": {k / 100: k for k in range(1, 100)}}, "not 99"),
        ({"quantiles": {10: 4, 90: 30}}, "For 10%, write 0.1"),
        ({"quantiles": {0: 4, 0.9: 30}}, "as the minimum or the maximum"),
        ({"quantiles": {math.nan: 4, 0.9: 30}}, "probability must be a finite number"),
        ({"quantiles": {0.1: 4, 0.9: math.nan}}, "The 90% quantile must be a finite number"),
        ({"quantiles": {0.1: 9, 0.9: 3}}, "The 90% quantile, 3, must be above the 10% quantile, 9"),
        ({"quantiles": {0.1: 4, 0.9: 4}}, "are both 4"),
        ({"quantiles": SKEWED, "minimum": 5}, "must be above the minimum, 5"),
        ({"quantiles": SKEWED, "maximum": 30}, "and the maximum are both 30"),
        ({"quantiles": SKEWED, "minimum": math.nan}, "The minimum must be a finite number"),
        ({"quantiles": SKEWED, "minimum": -1e30}, "Leave it out"),
        ({"quantiles": {1e-9: 1, 0.5: 2}}, "from each other, and from 0 and 1"),
        ({"quantiles": {0.1: 1e15, 0.9: 1e15 + 1}}, "too close together"),
        ({"quantiles": {0.49: 1, 0.51: 1000}, "minimum": 0}, "too extreme"),
    ],
)
def test_bad_estimates_get_a_plain_message(given, said):
    with pytest.raises(vl.DataError, match=said):
        vl.from_estimates(**given)


def test_an_unknown_shape_lists_the_choices():
    with pytest.raises(ArgumentError, match="pert, triangular"):
        vl.from_estimates(**POINTS, shape="beta")
