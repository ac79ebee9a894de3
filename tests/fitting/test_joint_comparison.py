"""The held-out scores, the table of measures, and edits to the support."""

import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy import stats

import variatelab as vl
from variatelab.fitting.comparing import joint as comparison
from variatelab.fitting.joint.problem import as_rows, luck, pose_joint
from variatelab.fitting.joint.shaping import Shaping
from variatelab.laws.joint.hull.geometry import enclosed, within
from variatelab.laws.joint.relations import Order

GEYSER = vl.example("geyser").frame.to_numpy(float)
SHORT = GEYSER[:, 1] < 3


def posed(data):
    return pose_joint(as_rows(data), None, None, None)


def test_the_energy_distance_is_scipys_in_one_dimension():
    one, other = np.random.default_rng(1).normal([[0], [1]], 1, (2, 1500))
    ours = comparison.energy_distance(one[:, None], other[:, None])
    assert ours == pytest.approx(stats.energy_distance(one, other) ** 2, abs=0.003)


def test_the_classifier_guesses_for_one_law_even_with_ties_and_never_errs_for_two_apart():
    rng = np.random.default_rng(1)
    one, other = rng.integers(0, 3, (2, 3000, 2)).astype(float)
    assert comparison.told_apart(one, other, rng) == pytest.approx(0.5, abs=0.03)
    assert comparison.told_apart(one, other + 9, rng) == 1


def test_held_out_rows_rank_the_methods_as_an_independent_implementation_did():
    scores = {name: comparison.held_out(name, posed(GEYSER)) for name in ("auto", "kde", "normal")}
    assert scores["auto"].accuracy.mean() == pytest.approx(0.54, abs=0.025)
    assert scores["kde"].accuracy.mean() == pytest.approx(0.62, abs=0.025)
    verdict = comparison.verdict(scores)
    assert "Recommended looks most real" in verdict and "Multinormal" not in verdict
    copying = scores | {"resample": scores["auto"]}
    assert "Kernel (KDE) looks most real" in comparison.verdict(copying, disorderly=["auto"])
    assert "too few" in comparison.verdict({"auto": comparison.held_out("auto", posed(GEYSER[:9]))})


def test_the_measures_of_four_points():
    corners = pd.DataFrame({"a": [0, 0, 4] * 20, "b": [0, 4, 4] * 20})  # too many for luck
    yardstick = comparison.Yardstick(posed(corners))
    measures = yardstick.read(np.array([[0.0, 0], [1, 2], [3, 1], [-1, 5]]))
    assert measures.iloc[2:8].tolist() == ["50%", "25%", "25%", "25%", "0.75", "2"]


def test_edits_return_new_states_and_become_the_hulls_options():
    start = Shaping.untouched(GEYSER)
    edited = start.with_group(SHORT, "drawn").without(GEYSER[:, 0] > 100)
    assert start.groups == [1] and start.used.all()
    assert edited.groups == [1, 2] and edited.used.sum() == 298
    model = vl.fit_joint(GEYSER[edited.used], "hull", **edited.hull_options())
    for ours, theirs in zip(edited.polygons().values(), model.hulls, strict=True):
        assert_array_equal(ours, theirs)
    with pytest.raises(vl.DataError, match="holds no points"):
        edited.without(GEYSER[:, 0] > 100)


def test_a_loop_becomes_a_short_outline_of_its_own_group_that_keeps_its_points():
    angles = np.linspace(0, 2 * np.pi, 300)
    loop = np.column_stack([82 + 14 * np.cos(angles), 2 + 0.6 * np.sin(angles)])
    edited = Shaping.untouched(GEYSER).with_group(SHORT, "drawn").with_loop(loop)
    assert list(edited.outlines) == [2] and len(edited.outlines[2]) < 30
    assert within(edited.outlines[2], GEYSER[enclosed(loop, GEYSER)]).all()
    assert_array_equal(edited.used, ~SHORT | enclosed(loop, GEYSER))


def test_unrelated_columns_that_happen_to_keep_an_order_make_no_rule():
    rows = np.random.default_rng(1).normal([10, 15], 1, (40, 2))
    rows[:2] = [12.9, 16], [9, 12.8]  # so that the ranges just overlap
    assert (rows[:, 0] < rows[:, 1]).all()
    assert "never exceeds" not in " ".join(vl.fit_joint(rows).notes)
    yardstick = comparison.Yardstick(pose_joint(as_rows(rows), None, None, None))
    assert not yardstick.disorderly(rows[:, ::-1]).any()


@pytest.mark.parametrize("strict", [False, True])
def test_the_luck_of_an_order_is_the_share_of_pairings_that_keep_it(strict):
    rows = np.array([[1, 2], [2, 4], [2, 3], [4, 6], [5, 7], [3, 4.0]])
    rule, problem = Order(0, 1, strict), pose_joint(as_rows(rows), None, None, None)
    pairings = (np.c_[rows[:, 0], other] for other in itertools.permutations(rows[:, 1]))
    kept = np.mean([rule.holds(pairing).all() for pairing in pairings])
    assert luck(rule, problem.each) == pytest.approx(kept)


def test_too_many_columns_are_refused_at_once():
    with pytest.raises(vl.DataError, match="at most 1,000"):
        vl.fit_joint(np.zeros((3, 1001)))
