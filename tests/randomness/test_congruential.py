import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from variatelab.randomness import LinearCongruential, lcg
from variatelab.randomness.primes import prime_factors
from variatelab.teaching.lessons import typed
from variatelab.teaching.lessons.generators import PRESETS, generator_from, projected

TEXTBOOK = {"seed": 27, "a": 17, "c": 43, "m": 87653}
small = st.integers(2, 400).flatmap(
    lambda m: st.builds(
        LinearCongruential, m=st.just(m), **dict.fromkeys(["seed", "a", "c"], st.integers(0, m - 1))
    )
)


def walk(generator):
    seen, x = [], generator.seed
    while x not in seen:
        seen.append(x)
        x = (generator.a * x + generator.c) % generator.m
    return seen.index(x), seen[seen.index(x) :]


def test_the_textbooks_twenty_numbers():
    x = [502, 8577, 58199, 25243, 78562, 20802, 3065, 52148, 10029, 82883]
    x += [6606, 24692, 69195, 36869, 13245, 49902, 59500, 47360, 16286, 13946]
    r = [6, 98, 664, 288, 896, 237, 35, 595, 114, 946]
    r += [75, 282, 789, 421, 151, 569, 679, 540, 186, 159]
    assert LinearCongruential(**TEXTBOOK).integers(20) == x
    assert_allclose(lcg(20, **TEXTBOOK), np.divide(r, 1000), atol=5e-4)


def test_the_minimal_standard_reaches_park_and_millers_check_value():
    assert generator_from(PRESETS["minstd"].typed).integers(10_000)[-1] == 1043618065


@pytest.mark.parametrize(
    ("preset", "period"),
    [("textbook", 6732), ("tiny", 16), ("randu", 2**29), ("minstd", 2**31 - 2)],
)
def test_the_presets_periods(preset, period):
    assert generator_from(PRESETS[preset].typed).period == period


def test_large_constants_stay_exact_even_from_numpy():
    a, c = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
    knuth = LinearCongruential(seed=np.int64(1), a=a, c=c, m=2**64)
    assert knuth.integers(2)[1] == (int(a) * (int(a) + int(c)) + int(c)) % 2**64
    assert knuth.period == 2**64 and all(knuth.conditions().values())
    assert lcg(1, seed=0, a=1, c=2**64 - 1, m=2**64)[0] < 1


@given(small)
def test_the_period_and_the_conditions_agree_with_running_it(generator):
    lead_in, cycle = walk(generator)
    assert (generator.lead_in, generator.cycle(), generator.period) == (lead_in, cycle, len(cycle))
    assert all(generator.conditions().values()) == (len(cycle) == generator.m)


@given(small)
def test_the_planes_are_the_widest_and_hold_every_triple(generator):
    normal, planes = generator.planes()
    grid = np.array(list(itertools.product(range(-9, 10), repeat=3)))
    dual = grid[(grid @ [1, generator.a, generator.a**2] % generator.m == 0) & grid.any(axis=1)]
    assert np.dot(normal, normal) == (dual**2).sum(axis=1).min()
    sums = np.lib.stride_tricks.sliding_window_view(generator.integers(400), 3) @ normal
    assert len(set(sums % generator.m)) == 1 and len(set(sums)) <= planes


def test_randus_triples_are_drawn_on_15_lines():
    randu = generator_from(PRESETS["randu"].typed)
    triples = np.lib.stride_tricks.sliding_window_view(randu.uniforms(20_000), 3)
    assert np.unique(projected(triples, randu.planes()[0], 0)[:, 0].round(9)).size == 15


@pytest.mark.parametrize(
    "primes", [[4294967279, 4294967291], [211, 211, 211], [2**61 - 1], [3, 331, 661]]
)
def test_factors(primes):
    assert sorted(prime_factors(math.prod(primes)).elements()) == primes


def test_a_modulus_too_hard_to_factor_still_gives_numbers():
    generator = LinearCongruential(seed=1, a=3, c=0, m=(2**61 - 1) * (2**64 - 59))
    assert generator.integers(2) == [3, 9]
    with pytest.raises(ValueError, match="too hard"):
        _ = generator.period


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"m": 1}, "at least 2"),
        ({"a": -1}, "a must be at least 0"),
        ({"seed": 1.5}, "whole number"),
    ],
)
def test_bad_constants_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        lcg(5, **TEXTBOOK | change)


@given(st.text("0123456789^*+-,./ e;xn", max_size=12))
def test_typed_text_gives_numbers_or_a_message(text):
    for read in (typed.whole_number, typed.numbers, typed.matrix):
        try:
            assert np.isfinite(np.array(read(text, "Box"), dtype=float)).all()
        except ValueError as error:
            assert str(error).startswith("Box")


def test_a_decimal_comma_is_refused_and_never_read_as_two_numbers():
    for read in (typed.whole_number, typed.numbers):
        with pytest.raises(ValueError, match='"0,5"'):
            read("0,5", "Box")


@pytest.mark.parametrize("m", [2, 16, 97, 100])
def test_constants_above_the_modulus_act_as_their_remainders(m):
    large = LinearCongruential(seed=117, a=65539, c=143, m=m)
    small = LinearCongruential(seed=117 % m, a=65539 % m, c=143 % m, m=m)
    assert large.integers(1) == [(65539 * 117 + 143) % m]
    assert large.integers(2 * m) == small.integers(2 * m)
    assert (large.period, large.planes()) == (small.period, small.planes())
    assert sorted(large.cycle()) == sorted(set(small.integers(2 * m)[m:]))
