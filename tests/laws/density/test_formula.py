"""The parser, against Python's own arithmetic, and on any text."""

import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

import variatelab as vl
from variatelab.laws.density.formulas.formula import Formula, constant
from variatelab.laws.density.formulas.operations import FUNCTIONS

PLAIN = {name: getattr(math, name, None) for name in FUNCTIONS}
PLAIN |= {"ln": math.log, "abs": abs, "min": min, "max": max, "pi": math.pi}
UNARY = [name for name, operation in FUNCTIONS.items() if operation.arity == 1]
WORDS = [*"x()+-*/^,.<>1 20e|²", "**", "<=", "exp(", "max(", "y", "x11", "pi", "1e999", "9^9", "π"]

formulas = st.recursive(
    st.sampled_from(["x", "x", "2", "0.5", "3.", "pi", "1e-1"]),
    lambda parts: st.one_of(
        st.builds("{}{}{}".format, parts, st.sampled_from("+-*/^"), parts),
        st.builds("({}{}{})".format, parts, st.sampled_from("+-<"), parts),
        st.builds("-{}".format, parts),
        st.builds("{}({})".format, st.sampled_from(UNARY), parts),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), parts, parts),
    ),
    max_leaves=6,
)


def value(text, *points):
    sign, log = Formula(text).signed_log([np.array(points, dtype=float)])
    return sign[0], log[0]


@settings(max_examples=500)
@given(formulas, st.sampled_from([0.3, 1.7, -0.6]))
def test_a_formula_has_pythons_value_on_both_routes(text, x):
    try:
        expected = float(eval(text.replace("^", "**"), PLAIN | {"x": x}))
    except (ArithmeticError, ValueError, TypeError):
        return
    # The second point overflows, which sends the whole array down the route of logarithms.
    for sign, log in (value(text, x), value(f"({text}) + 0 * exp(x)", x, 1e9)):
        assert sign * math.exp(log) == pytest.approx(expected, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "x", "log"),
    [
        ("exp(-x^2 / 2)", 1e6, -5e11),
        ("x^500 * exp(-x) / gamma(501)", 500, 500 * math.log(500) - 500 - math.lgamma(501)),
        ("1 / (exp(x) + exp(-x) + 1)", -2000, -2000),
        ("cosh(x) / sinh(x)", 3000, 0),
        ("x / (exp(x) - 1)", 1e-30, 0),
        ("erfc(x)", 100, math.log(special.erfcx(100)) - 1e4),
        ("max(exp(-x), exp(-2 * x))", 1000, -1000),
        ("(x > 0) * log(x) + 1", -1, 0),
        ("(0 < x ≤ 2 − 1)", 1, 0),
        ("2 × x² · π", 3, math.log(18 * math.pi)),
    ],
)
def test_values_beyond_the_range_of_a_float_keep_their_logs(text, x, log):
    assert value(text, x) == pytest.approx((1, log), rel=1e-12, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "character", "problem"),
    [
        ("exp(-x^^2)", 8, "should come here"),
        ("2x", 2, "A product needs *"),
        ("exp(-(x-1)^2", 4, "never closed"),
        ("x)", 2, "closes nothing"),
        ("Exp(-x)", 1, "Did you mean exp?"),
        ("np.exp(x)", 1, "no prefix"),
        ("a * x", 1, "Write a parameter as its number"),
        ("exp(-0,5 * x)", 4, "the decimal mark is a point"),
        ("exp -x", 1, "needs brackets"),
        ("exp(-|x|)", 6, "abs(x)"),
        ("__import__('os')", 1, "The functions are"),
        ("(1 < x + 1 < 3)", 6, "only a variable"),
        ("exp(-x) * x < 3", 13, "its own brackets"),
        ("(x > 0 and x < 1)", 8, "its own brackets"),
        ("(" * 31 + "x" + ")" * 31, 32, "nested over 30"),
        ("-" * 400 + "x", 32, "nested over 30"),
    ],
)
def test_a_mistake_is_pointed_at(text, character, problem):
    with pytest.raises(vl.FormulaError, match=re.escape(problem)) as caught:
        Formula(text)
    shown, mark = caught.value.pointer.split("\n")
    assert caught.value.problem.startswith(f"At character {character}:")
    assert shown[mark.index("^")] == text[character - 1]


def test_the_longest_formula_works_and_a_longer_one_is_refused():
    assert vl.from_density("x+" * 249 + "x", lower=0, upper=1).mean() == pytest.approx(2 / 3)
    with pytest.raises(vl.FormulaError, match="the most is 500"):
        Formula("x+" * 10**6)


@settings(max_examples=1500)
@given(st.one_of(st.text(max_size=600), st.lists(st.sampled_from(WORDS), max_size=14).map("".join)))
def test_any_text_gives_values_or_a_formula_error(text):
    try:
        formula = Formula(text)
    except vl.FormulaError as error:
        assert error.problem
        return
    columns = [np.array([-1.0, 0, 1e200])] * max(len(formula.variables), 1)
    assert formula.signed_log(columns)[1].shape == (3,)


@settings(max_examples=150)
@given(formulas, st.sampled_from(["{}", "({})^2 * exp(-x^2)", "exp(-abs({}))"]), st.booleans())
def test_any_formula_gives_a_density_error_or_variates_that_follow_its_cdf(text, frame, bounded):
    try:
        model = vl.from_density(frame.format(text), **{"lower": 0, "upper": 3} if bounded else {})
    except vl.DensityError:
        return
    quartiles = np.quantile(model.sample(4000, rng=1), [0.25, 0.5, 0.75])
    assert model.cdf(quartiles) == pytest.approx([0.25, 0.5, 0.75], abs=0.04)


def test_constants_and_straight_edges():
    assert constant("2*pi") == 2 * math.pi
    edges = Formula("(x + 2*y < 3) * (x*y < 1) * (y/2 >= -x) * exp(-x) / (x < 9)").half_spaces(2)
    assert sorted(row.tolist() for row in edges) == [[-1, -0.5, 0], [1, 2, 3]]
