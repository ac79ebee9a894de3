"""Homework for the chi-square test, against SciPy and tables worked by hand."""

import itertools
from contextlib import suppress

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from variatelab.base.errors import Refusal
from variatelab.teaching.lessons import chi_square, pasted, tallies, typed
from variatelab.teaching.lessons.chi_square import Cells
from variatelab.teaching.lessons.inverse_transform import LAWS

UNPOOLED = Cells(0)
POISSON, DECAY = LAWS["poisson"].build(2.0), LAWS["exponential"].build(0.1)
THREE_COINS, UNIT = LAWS["binomial"].build(3, 0.5), LAWS["uniform"].build(0, 1)


def table(cells, counts, law, estimated=0):
    return chi_square.against_stated(tallies.typed_tally(cells, counts), law, UNPOOLED, estimated)


@pytest.mark.parametrize(
    ("cells", "law", "edges"),
    [
        ("0 1 2 3+", POISSON, [0, 1, 2]),
        ("<1, 1, 2-3, > 3", POISSON, [0, 1, 3]),
        ("≤1 2 3 >=4", POISSON, [1, 2, 3]),
        ("0-5 5-10 10-20 20+", DECAY, [5, 10, 20]),
        ("0 to 5, 5 - 10, 10–20, >20", DECAY, [5, 10, 20]),
        ("0-9 10-19 20-29 30-39", DECAY, [9.5, 19.5, 29.5]),
        ("[0,5) [5, 10) [10,20) over 20", DECAY, [5, 10, 20]),
        ("1 or fewer, 2, 3, 4 or more", POISSON, [1, 2, 3]),
    ],
)
def test_a_typed_table_against_a_stated_law(cells, law, edges):
    peer = stats.poisson(2) if law is POISSON else stats.expon(scale=10)
    expected = 100 * np.diff([0, *peer.cdf(edges), 1])
    result = table(cells, "35 28 25 12", law, 1).result
    assert_allclose(
        [result.statistic, result.pvalue], stats.chisquare([35, 28, 25, 12], expected, 1)
    )


def test_values_that_a_table_skips_count_as_none():
    worked = table("0 1 4", "10 20 5", POISSON)
    assert worked.labels == ["0", "1", "2–3", "≥ 4"]
    assert worked.result.observed.tolist() == [10, 20, 0, 5]


@pytest.mark.parametrize(
    ("cells", "law", "edges", "outer"),
    [
        ("2 3 4 5", LAWS["poisson"].build(3.0), [1, 2, 3, 4, 5], ["≤ 1", "≥ 6"]),
        ("5 10 15 20", DECAY, [2.5, 7.5, 12.5, 17.5, 22.5], ["< 2.5", "≥ 22.5"]),
    ],
)
def test_a_tail_that_a_table_leaves_out_counts_as_none(cells, law, edges, outer):
    peer = stats.expon(scale=10) if law is DECAY else stats.poisson(3)
    expected = 100 * np.diff([0, *peer.cdf(edges), 1])
    worked = table(cells, "42 22 17 19", law)
    assert [worked.labels[0], worked.labels[-1]] == outer
    assert_allclose(worked.result.statistic, stats.chisquare([0, 42, 22, 17, 19, 0], expected)[0])


@pytest.mark.parametrize("counts", ["42 22 17 19 0", "6 25 38 25 6", "0 0 40 35 25", "5 7 6 4 2"])
def test_a_table_gives_the_test_of_the_values_that_it_counts(counts):
    tally = tallies.typed_tally("0 1 2 3 4", counts)
    one, other = (
        chi_square.against_stated(x, POISSON, Cells(3), 0) for x in (tally, tally.values())
    )
    assert_allclose(one.result.pvalue, other.result.pvalue)


@pytest.mark.parametrize("text", ["75% 25%", "75 %, 25 %", "3:1", "3 : 1"])
def test_probabilities_may_be_typed_with_their_signs(text):
    assert_allclose(chi_square.as_probabilities(typed.weights(text, "p"), 82)[0], [0.75, 0.25])


@pytest.mark.parametrize("equal_width", [False, True])
def test_typed_values_on_an_edge_count_in_the_cell_above(equal_width):
    cells = Cells(0, 10, equal_width, exact=True)
    result = chi_square.against_stated(np.arange(100) / 100, UNIT, cells, 0).result
    assert_allclose([result.observed, result.expected], 10)


def test_equally_likely_cells_are_those_of_the_cdfs_values():
    values = np.random.default_rng(1).exponential(10, 80)
    observed = np.bincount((8 * stats.expon.cdf(values, scale=10)).astype(int))
    result = chi_square.against_stated(values, DECAY, Cells(5, 8, exact=True), 0).result
    assert_allclose([result.statistic, result.pvalue], stats.chisquare(observed))


def test_a_face_that_never_came_up_has_a_cell_and_a_die_is_told_from_counts():
    rolls = np.array([1.0, 2, 2, 5])
    assert tallies.of_outcomes(rolls, None).counts.tolist() == [1, 2, 0, 0, 1]
    assert tallies.of_outcomes(rolls, np.arange(1.0, 7)).counts.tolist() == [1, 2, 0, 0, 1, 0]
    rng = np.random.default_rng(1)
    assert all(chi_square.looks_like_a_die(rng.integers(1, 7, 60)) for _ in range(50))
    assert not any(chi_square.looks_like_a_die(rng.poisson(3, 200)) for _ in range(50))


@pytest.mark.parametrize("weights", [[0.75, 0.25], [75, 25], [3, 1], [61.5, 20.5], [0.753, 0.251]])
def test_probabilities_may_be_percentages_a_ratio_or_expected_counts(weights):
    assert_allclose(chi_square.as_probabilities(np.array(weights, float), 82)[0], [0.75, 0.25])


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: table("0 1 2", "5 5", POISSON), "3 cells and 2 counts"),
        (lambda: table("0 1", "5 2.5", POISSON), "cannot be 2.5"),
        (lambda: table("0 1", "0 0", POISSON), "Every count is 0"),
        (lambda: chi_square.values_to_fit(tallies.typed_tally("1 2", "0 4")), "Every value is 2"),
        (lambda: table("1 1", "5 5", POISSON), "named twice"),
        (lambda: table("0-2 2-4", "5 5", POISSON), "not overlap"),
        (lambda: table("0.5 2", "5 5", POISSON), "whole numbers"),
        (lambda: table("red blue", "5 5", POISSON), "needs cells of numbers"),
        (lambda: table("0-5 5-10 20-30", "5 5 5", DECAY), "uneven gaps"),
        (lambda: table("0 1 2 4", "5 5 5 1", THREE_COINS), '"4" alone refutes'),
        (lambda: table("0-0.5 0.5-1 1-2", "5 5 1", UNIT), '"1-2" alone refutes'),
        (lambda: chi_square.against_stated(np.array([0.5, 7]), UNIT, UNPOOLED, 0), "7 alone"),
        (lambda: tallies.typed_tally("0 1+", "5 5").values(), "needs the values themselves"),
        (lambda: tallies.of_outcomes(np.array([1.0, 7]), np.arange(6.0)), "such as 7"),
        (lambda: chi_square.as_probabilities(np.array([0.5, 0.6]), 20), "sum to 1.1"),
        (lambda: chi_square.as_probabilities(typed.weights("20% 70%", "p"), 20), "sum to 0.9"),
        (lambda: pasted.sequence("value\tcount\n0\t35\n1\t40\n2\t13\n3\t6"), "two columns"),
        (lambda: pasted.sequence("0,9\n1,7\n2,5\n4,3\n7,1\n9,1".replace(",", ";")), "two columns"),
        (lambda: typed.observations("1 0.44 2 0.81 3 0.14 4 0.05", "x"), "row numbers"),
        (lambda: typed.numbers("0,44 0,81", "x"), "decimal mark is a point"),
    ],
)
def test_what_would_be_misread_is_refused(call, said):
    with pytest.raises(Refusal, match=said):
        call()


def test_any_table_gives_an_answer_or_a_refusal():
    cells = ["", "0", "-1", "5+", "<0", "3-1", "-2--1", "9" * 30, "x", "٣", ">=", "1.", ".5-.7"]
    for one, other, law in itertools.product(cells, cells, [POISSON, DECAY, UNIT]):
        for counts in ("0 0", "1e100 1", "4 5"):
            with suppress(Refusal), np.errstate(over="ignore"):
                assert 0 <= table(f"{one} {other}", counts, law).result.pvalue <= 1


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("594 028\n351 262", [594, 28, 351, 262]),
        ("94,928,515\n51,262,797", [94, 928, 515, 51, 262, 797]),
        ("0,5 0,25\n0,75", [0.5, 0.25, 0.75]),
        ("1 2 3\n4 5 6\n7", [1, 2, 3, 4, 5, 6, 7]),
        ("3,6,1\n5,5,2", [3, 6, 1, 5, 5, 2]),
        ("+ − − +", [1, 0, 0, 1]),
        ("good, bad, bad", [0, 1, 1]),
        ("01101001", [0, 1, 1, 0, 1, 0, 0, 1]),
        ("0110 1001", [0, 1, 1, 0, 1, 0, 0, 1]),
        ("100 101 110", [100, 101, 110]),
        ("Toss\nH\nT\nT", [1, 0, 0]),
        ("HTH\nTTH", [1, 0, 1, 0, 0, 1]),
        ("good\nbad\nbad", [0, 1, 1]),
        ("0,59, 0,92, 0,51,\n0,05, 1", [0.59, 0.92, 0.51, 0.05, 1]),
        ("0.5, 0.929, and 0.852.", [0.5, 0.929, 0.852]),
        ("Table 7.3\n594 928\n351 262", [594, 928, 351, 262]),
        ("Data: 594 928\n351 262", [594, 928, 351, 262]),
        ("Data: 0.5\n0.3\n0.2", [0.5, 0.3, 0.2]),
        ("594,928\n351,262", [594, 928, 351, 262]),
        ("i\tu\n1\t0.5\n2\t0.9\n3\t0.1\n4\t0.3", [0.5, 0.9, 0.1, 0.3]),
        ("1 59 92\n2 51 05\n3 50 35\n4 26 79", [59, 92, 51, 5, 50, 35, 26, 79]),
    ],
)
def test_a_pasted_sequence_keeps_every_value_in_its_order(text, values):
    assert pasted.sequence(text)[0].tolist() == values
