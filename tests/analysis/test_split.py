import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import variatelab as vl
from variatelab.fitting.split import chance
from variatelab.fitting.split.classes import Split
from variatelab.laws.univariate.life_table import LifeTable


def labelled(**sizes):
    return pd.Series(np.repeat(list(sizes), list(sizes.values())))


def standings(split):
    return {each.name: each.standing for each in split.classes}


def stopped(rng, real, mean_limit):
    limit = rng.exponential(mean_limit, real.size)
    return np.minimum(real, limit), real > limit


def test_the_plain_weights_give_the_log_rank_statistic_of_scipy():
    rng = np.random.default_rng(0)
    values, flags, first = rng.integers(1, 9, 90).astype(float), rng.random(90) < 0.3, np.s_[:30]
    pooled = LifeTable.of(values, flags)
    groups = chance._groups(pooled)
    own = chance._tally(LifeTable.of(values[first], flags[first]), *groups)
    ours = chance._statistics(own[None], chance._tally(pooled, *groups), np.ones((8, 1)))
    parts = (stats.CensoredData.right_censored(values[x], flags[x]) for x in (first, np.s_[30:]))
    assert_allclose(ours, abs(stats.logrank(*parts).statistic))


def test_with_two_values_the_pvalue_is_that_of_all_possible_deals():
    values = np.array([0.0, 0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 1])
    ones = np.array([sum(deal) for deal in itertools.combinations(values, 5)])
    exact = np.mean(np.abs(ones - ones.mean()) >= abs(1 - ones.mean()))
    assert_allclose(Split.of(values, labelled(a=5, b=7)).classes[0].pvalue, exact, atol=0.02)


def test_false_alarms_stay_near_their_level_with_ties_rare_classes_and_censoring():
    rng, labels, alarms = np.random.default_rng(1), labelled(a=150, b=20, c=6, d=1), 0
    for _ in range(60):
        values, flags = stopped(rng, rng.exponential(3, labels.size), 3)
        alarms += bool(Split.of(values.round(), labels, flags).apart)
    assert stats.binomtest(alarms, 60, 0.05, alternative="greater").pvalue > 1e-3


def test_a_trivial_difference_in_a_large_log_is_real_and_does_not_matter():
    labels = labelled(a=15_000, b=15_000, rare=3)
    values = np.random.default_rng(2).gamma(4, size=labels.size) * np.where(labels == "b", 1.04, 1)
    split = Split.of(values, labels)
    assert split.headline == "One model will do." and "too little to matter" in split.reason
    assert standings(split) == {"a": "alike", "b": "alike", "rare": "unsure"}


@pytest.mark.parametrize(
    ("other", "reason"),
    [(stats.norm(150, 5), "times that of"), (stats.norm(100, 15), "are at most")],
    ids=["mean", "spread"],
)
def test_a_difference_that_matters_is_named(other, reason):
    values = np.append(stats.norm(100, 5).rvs(80, 3), other.rvs(60, 4))
    split = Split.of(values, labelled(a=80, b=60))
    assert split.headline == "Model the classes apart." and reason in split.reason
    row = split.table().set_index("Class").loc["b"]
    figures = float(row["Mean"]), float(row["SD"])
    assert_allclose(figures, [values[80:].mean(), values[80:].std(ddof=1)], rtol=5e-3)
    assert row["Share"] == "43%"


def test_few_values_are_not_taken_for_proof_of_no_difference():
    split = Split.of(np.random.default_rng(0).exponential(size=16), labelled(a=8, b=8))
    assert "too few values" in split.headline


def test_a_class_that_is_only_watched_for_less_time_does_not_differ():
    rng, labels = np.random.default_rng(5), labelled(a=3000, b=3000)
    values, flags = stopped(rng, rng.weibull(2, 6000), np.where(labels == "a", 9, 0.6))
    assert Split.of(values, labels).apart
    assert Split.of(values, labels, flags).headline == "One model will do."


def test_rare_failures_are_compared_by_their_rates():
    labels = labelled(a=9000, b=8000)
    real = np.random.default_rng(6).exponential(np.where(labels == "a", 17, 51))
    split = Split.of(np.minimum(real, 1), labels, real > 1)
    assert split.apart and "times the rate" in split.reason
    assert_allclose(split.classes[0].difference.ratio, 1 / 3, rtol=0.2)


def test_a_frequency_table_splits_as_its_expansion_does():
    values, labels, counts = np.array([1.0, 2, 3] * 2), labelled(a=3, b=3), [30, 9, 2, 8, 20, 11]
    split = Split.of(values, labels, counts=np.array(counts, float))
    expanded = Split.of(values.repeat(counts), labels.repeat(counts))
    assert split.table().equals(expanded.table()) and split.reason == expanded.reason
    assert Split.of(values, labels, counts=1e10 * np.array(counts)).apart


@pytest.mark.parametrize(
    ("labels", "message"), [(["a"] * 62, "one class"), (list(range(31)) * 2, "at most 30")]
)
def test_one_class_and_too_many_are_refused(labels, message):
    with pytest.raises(vl.DataError, match=message):
        Split.of(np.arange(62.0), pd.Series(labels).astype(str))


def test_a_class_of_zeros_and_one_that_never_ends_get_a_verdict():
    labels, values = labelled(a=30, b=20), np.append(np.arange(30.0), np.zeros(20))
    assert "100% of" in Split.of(values, labels).reason
    assert Split.of(values + 40 * (labels == "b").to_numpy(), labels, np.arange(50) >= 30).apart
