"""Fits to censored values, against SciPy, closed forms and known truths."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import variatelab as vl
from variatelab.laws.univariate.life_table import LifeTable

SHAPE_FREE = ["auto", "resample", "elk", "ebfs", "kde", "kdevc"]
GAMMA = stats.gamma(2, scale=5)


def cut_short(lives, limits):
    return np.minimum(lives, limits), lives > limits


def random_case(size=300, seed=0, law=GAMMA, longest=25):
    rng = np.random.default_rng(seed)
    return cut_short(law.rvs(size, random_state=rng), rng.uniform(0, longest, size))


def kaplan_meier(times, cut):
    return stats.ecdf(stats.CensoredData.right_censored(times, cut))


def likelihood(law, times, cut):
    return np.log(law.pdf(times[~cut])).sum() + np.log(law.sf(times[cut])).sum()


def notes_of(model):
    return {note.kind: note for note in model.notes}


def test_the_life_table_has_scipys_curve_with_ties_of_both_kinds():
    times, cut = random_case()
    times = times.round()
    lives = LifeTable.of(times, cut)
    assert_allclose(lives.survival, kaplan_meier(times, cut).sf.evaluate(lives.times))
    assert lives.masses.sum() + lives.beyond == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "peer", "held"),
    [
        ("gamma", stats.gamma, {"floc": 0}),
        ("weibull", stats.weibull_min, {"floc": 0}),
        ("lognormal", stats.lognorm, {"floc": 0}),
        ("loglogistic", stats.fisk, {"floc": 0}),
        ("pearson5", stats.invgamma, {"floc": 0}),
        ("normal", stats.norm, {}),
        ("logistic", stats.logistic, {}),
    ],
)
@pytest.mark.parametrize("longest", [25, 4])
def test_a_family_is_scipys_censored_fit(name, peer, held, longest):
    times, cut = random_case(longest=longest)
    theirs = peer(*peer.fit(stats.CensoredData.right_censored(times, cut), **held))
    ours = vl.fit(times, name, censored=cut, lower=-np.inf)
    assert likelihood(ours, times, cut) > likelihood(theirs, times, cut) - 1e-4
    assert_allclose(ours.cdf(times), theirs.cdf(times), atol=1e-3)


def test_the_exponential_and_the_geometric_have_their_closed_forms():
    times, cut = random_case(20_000)
    mean = vl.fit(times, "exponential", censored=cut).mean()
    assert mean == pytest.approx(times.sum() / np.sum(~cut), rel=1e-5)
    whole = np.floor(times)  # a value that is unfinished at k has failed k + 1 times
    p = vl.fit(whole, "geometric", censored=cut).parameters["p"]
    assert p == pytest.approx(np.sum(~cut) / np.sum(whole + 1), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "law", "limit"),
    [
        ("erlang", stats.gamma(3, scale=2), 7),
        ("lomax", stats.lomax(2, scale=3), 4),
        ("beta", stats.beta(2, 3), 0.5),
        ("triangular", stats.triang(0.2, 2, 10), 7),
        ("uniform", stats.uniform(2, 10), 8),
        ("student_t", stats.t(3), 1),
        ("shifted_exponential", stats.expon(10, 2), 12),
        ("shifted_gamma", stats.gamma(2, 10), 13),
        ("shifted_weibull", stats.weibull_min(1.5, 10), 11),
        ("shifted_lognormal", stats.lognorm(0.7, 10), 11.5),
        ("poisson", stats.poisson(6), 6),
        ("binomial", stats.binom(10, 0.6), 7),
        ("negative_binomial", stats.nbinom(2, 0.3), 6),
    ],
)
def test_the_other_families_recover_their_own_member_beyond_the_limit(name, law, limit):
    times, cut = cut_short(law.ppf((np.arange(600) + 0.5) / 600), limit)
    points = law.ppf([0.1, 0.5, 0.8, 0.95])
    assert_allclose(vl.fit(times, name, censored=cut).cdf(points), law.cdf(points), atol=0.01)


@pytest.mark.parametrize(
    ("name", "law", "message"),
    [
        ("lomax", GAMMA, "no heavier than an exponential"),
        ("shifted_gamma", GAMMA, "do not support a shift"),
        ("binomial", stats.nbinom(2, 0.3), "no less than a Poisson"),
        ("negative_binomial", stats.binom(10, 0.6), "no more than a Poisson"),
    ],
)
def test_a_family_at_its_edge_is_refused(name, law, message):
    times, cut = cut_short(law.ppf((np.arange(200) + 0.5) / 200), 7)
    with pytest.raises(vl.DataError, match=message):
        vl.fit(times, name, censored=cut)


@pytest.mark.parametrize("method", SHAPE_FREE)
@pytest.mark.parametrize("longest", [60, 25, 4])
def test_the_other_methods_follow_the_kaplan_meier_curve(method, longest):
    times, cut = random_case(1000, longest=longest)
    points = np.quantile(times, np.linspace(0.05, 0.9, 18))
    curve = kaplan_meier(times, cut).cdf.evaluate(points)
    assert_allclose(vl.fit(times, method, censored=cut).cdf(points), curve, atol=0.03)


@pytest.mark.parametrize("method", SHAPE_FREE)
def test_the_tail_restores_what_a_fixed_limit_hides(method):
    times, cut = cut_short(GAMMA.ppf((np.arange(500) + 0.5) / 500), 10)
    model = vl.fit(times, method, censored=cut)
    assert model.sf(10) == pytest.approx(GAMMA.sf(10), abs=0.01)
    assert model.mean() == pytest.approx(10, rel=0.05)  # the recorded values have 7.3
    assert model.pmf(10) == 0
    assert notes_of(model)["beyond"].warning


@pytest.mark.parametrize("method", [*SHAPE_FREE, "weibull"])
def test_flags_that_are_all_false_change_nothing(method):
    times, _ = random_case(50)
    model = vl.fit(times, method, censored=[False] * 50)
    assert_array_equal(model.sample(20, rng=1), vl.fit(times, method).sample(20, rng=1))


@pytest.mark.parametrize("method", [*SHAPE_FREE, "weibull"])
@pytest.mark.parametrize("limit", [4, 14])
def test_bounds_and_whole_numbers_are_kept(method, limit):
    times, cut = cut_short(np.ceil(GAMMA.ppf((np.arange(200) + 0.5) / 200)), limit)
    model = vl.fit(times, method, censored=cut, integer=True, lower=1, upper=20)
    variates = model.sample(5000, rng=1)
    assert variates.dtype == np.int64
    assert 1 <= variates.min() <= limit < variates.max() <= 20


@pytest.mark.parametrize(("method", "options"), [("auto", {}), ("gamma", {"zeros": True})])
def test_zeros_keep_their_share(method, options):
    times, cut = random_case()
    times, cut = np.append(times, np.zeros(120)), np.append(cut, [False] * 100 + [True] * 20)
    model = vl.fit(times, method, censored=cut, **options)
    assert model.pmf(0) == pytest.approx(100 / 420, abs=0.005)


def test_flags_follow_their_values_past_missing_ones_and_by_label():
    times, cut = random_case(40)
    expected = vl.fit(times, "weibull", censored=cut).parameters
    with pytest.warns(vl.DataWarning, match="1 missing"):
        model = vl.fit([None, *times], "weibull", censored=[None, *cut.astype(int)])
    assert model.parameters == expected
    backwards = pd.Series(cut)[::-1]
    assert vl.fit(pd.Series(times), "weibull", censored=backwards).parameters == expected


@pytest.mark.parametrize(
    ("flags", "options", "message"),
    [
        ([1, 1, 1, 1, 1], {}, "All 5 values are unfinished"),
        ([1, 1, 0, 1, 0], {}, "Only 2 of the 5 values are finished"),
        ([0, 0, 0, 1, 1], {}, "All 3 finished values are 2,"),
        ([0, 0, 1], {}, "5 values and 3 flags"),
        ([0, 0, 2, 0, 1], {}, "Flag 3 in censored is 2"),
        (["no", "no", "no", "no", "yes"], {}, "Flag 1 in censored is 'no'"),
        ([0, None, 0, 0, 1], {}, "Flag 2 in censored is missing"),
        ("status=0", {}, "a flag for each value"),
        ([0, 0, 0, 0, 1], {"upper": 9}, "unfinished at 9, so the real one is larger"),
    ],
)
def test_unusable_flags_get_a_clear_message(flags, options, message):
    with pytest.raises(vl.DataError, match=message):
        vl.fit([2, 2, 2, 5, 9], censored=flags, **options)


def test_one_last_life_that_outlasts_many_unfinished_ones_is_no_ceiling():
    lives, limits = np.random.default_rng(1).exponential([[400], [100]], (2, 3000))
    seen, is_cut = np.minimum(lives, limits).round(), lives > limits
    is_cut[seen.argmax()] = False
    model = vl.fit(seen, censored=is_cut)
    assert not (model.point_masses()[0] == seen.max()).any()
    assert model.sf(seen.max()) > 0.02 and model.mean() == pytest.approx(400, rel=0.2)
