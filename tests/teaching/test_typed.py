"""Whatever a student types into a lesson gives an answer or a refusal of ours."""

import itertools
from contextlib import suppress

import numpy as np
import pytest

from variatelab.base.errors import Refusal
from variatelab.base.validation import as_sample
from variatelab.randomness import DiscreteTable, correlated_normals
from variatelab.teaching.lessons import generators, goodness_of_fit, inverse_transform, typed

WORDS = ["", "0", "1", "-1", "2", "0.5", "1/0", "nan", "inf", "1e100", "1e-320", "x", "²", "٣", ";"]
WHOLE = ["", "0", "1", "2", "7", "0^0", "2^128", "2^3-9", "9" * 40 + "^999", "٣", "²", "1,0"]
PAIRS = [" ".join(pair) for pair in itertools.product(WORDS, repeat=2)]
FAR = ["1e100 -1e100 0", "1e-100 2e-100 1e100", "1 1.0000000000000002", "1 1 1 1 1 2", "1e-300 1"]


def test_a_generator():
    for seed, a, m in itertools.product(WHOLE, repeat=3):
        with suppress(Refusal):
            made = generators.generator_from((seed, a, "1", m))
            generators.planes_used(made, normal := made.planes()[0], 20)
            generators.projected(made.uniforms(9).reshape(3, 3), normal, 0)
            assert made.period and made.conditions()
    for seed in WHOLE:
        with suppress(Refusal):
            generators.generator_from((seed,)).uniforms(3)


def test_a_power_may_be_raised():
    assert typed.whole_number("2³¹ − 1", "m") == 2**31 - 1


def test_a_table_and_a_covariance():
    for text, other in itertools.product(WORDS + PAIRS, ["1", "0.5 0.5", "1e-320 1"]):
        with suppress(Refusal):
            table = DiscreteTable(typed.numbers(text, "x"), typed.numbers(other, "p"))
            assert all(map(inverse_transform.Taught(table).step, (0, 1e-300, 0.5, 1)))
        with suppress(Refusal):
            covariance = typed.matrix(f"{text}; {other}", "covariance")
            correlated_normals(typed.vector(text, "z", len(covariance)), covariance)


@pytest.mark.parametrize("name", inverse_transform.LAWS)
def test_a_law_at_the_ends_of_its_parameters(name):
    entry = inverse_transform.LAWS[name]
    ends = [
        (each.low, each.default, 5e-324 if each.low < 0 else each.high, each.high)
        for each in entry.parameters.values()
    ]
    for values in set(itertools.product(*ends)):
        with suppress(Refusal):
            taught = entry.build(*values)
            assert all(map(taught.step, (0, 5e-324, 1e-11, 0.5, 1 - 2**-53, 1)))


@pytest.mark.parametrize("family", ["normal", "exponential", "uniform", "weibull"])
def test_values_to_test_a_law_against(family):
    entry = inverse_transform.LAWS[family]
    law = entry.build(*(each.default for each in entry.parameters.values())).law
    for text in ["0 1", "-1 2", *FAR]:
        with suppress(Refusal), np.errstate(all="ignore"):
            case = goodness_of_fit.Case(as_sample(typed.numbers(text, "x"))[0], family, law, "", 1)
            goodness_of_fit.kolmogorov(case)
            goodness_of_fit.refitted(case)
            goodness_of_fit.fitted(case.values, family)
