"""`from_joint_density`, against quantities whose laws are known."""

import math

import numpy as np
import pytest
from scipy import stats

import variatelab as vl
from variatelab.base.wording import percent
from variatelab.models.storage.model_file import to_bytes

HALF = math.sqrt(0.5)
TEN = f"exp(-({'+'.join(f'x{k}^2' for k in range(1, 11))})/2)"
# The density, its options, and the laws of some weighted sums of the variables.
CASES = [
    (
        "exp(-(x^2 - 1.9998*x*y + y^2) / 0.00039998)",
        {},
        {(1, 0): stats.norm(), (1, -1): stats.norm(0, 0.0002**0.5)},
    ),
    (
        "exp(-((x - 1e6)^2 + (1e4 * (y + 5))^2) / 2)",
        {},
        {(1, 0): stats.norm(1e6), (0, 1): stats.norm(-5, 1e-4)},
    ),
    ("x * y^2 * exp(-x - y)", {"lower": 0}, {(1, 0): stats.gamma(2), (1, 1): stats.gamma(5)}),
    ("exp(-x - y)", {"lower": 0}, {(0, 1): stats.expon(), (1, 1): stats.gamma(2)}),
    (
        "exp(-30 * abs(x - y) - abs(x + y))",
        {},
        {(30, -30): stats.laplace(), (1, 1): stats.laplace()},
    ),
    ("(x < y) * exp(-y)", {"lower": 0}, {(1, 0): stats.expon(), (0, 1): stats.gamma(2)}),
    (
        "(x + y > 5) * exp(-x^2 - y^2)",
        {},
        {(1, 1): stats.truncnorm(5, np.inf), (1, -1): stats.norm()},
    ),
    ("1", {"dimensions": 2, "lower": 0, "constraints": [1, 1, 1]}, {(1, 0): stats.beta(1, 2)}),
    ("(x^2 + y^2 < 1)", {"lower": -1, "upper": 1}, {(HALF, HALF): stats.semicircular()}),
    (
        lambda a, b: math.exp(-a * a - b * b),
        {"lower": [1, None]},
        {(1, 0): stats.truncnorm(2**0.5, np.inf, 0, HALF)},
    ),
    ("x * y^2 * exp(-x - y)", {"lower": 0, "method": "cones"}, {(1, 1): stats.gamma(5)}),
    (
        "(1000 < x < 1001) * (5 < y) * exp(-y)",
        {},
        {(1, 0): stats.uniform(1000), (0, 1): stats.expon(5)},
    ),
    ("(x + y + z < 1) * x * y * z", {"lower": 0}, {(1, 1, 1): stats.beta(6, 1)}),
    (
        "(x < y) * exp(-x^2 - y^2 - z^2)",
        {},
        {(-1, 1, 0): stats.halfnorm(), (1, 1, 0): stats.norm()},
    ),
    (
        "exp(-x - y) * (z < 1)",
        {"lower": 0},
        {(1, 1, 0): stats.gamma(2), (0, 0, 1): stats.uniform()},
    ),
    ("1", {"dimensions": 4, "lower": 0, "upper": 2}, {(1, 0, 0, 1): stats.triang(0.5, 0, 4)}),
    ("exp(-x - y - z)", {"lower": 0}, {(0, 0, 1): stats.expon(), (1, 1, 1): stats.gamma(3)}),
    (
        "exp(-x - (y - x)^2 - z^2)",
        {"lower": [0, None, None]},
        {(1, 0, 0): stats.expon(), (-1, 1, 1): stats.norm()},
    ),
    ("(x + y + z < 1) * x * y * z * (1 - x - y - z)", {"lower": 0}, {(1, 1, 0): stats.beta(4, 4)}),
    (
        "exp(-(x^2 + y^2 + z^2) / 2)",
        {"lower": -0.5, "upper": 1},
        {(0, 1, 0): stats.truncnorm(-0.5, 1)},
    ),
    (lambda *x: np.exp(-sum(map(abs, x))), {"dimensions": 4}, {(0, 0, 0, 1): stats.laplace()}),
    (TEN, {}, {(1,) * 10: stats.norm(0, 10**0.5), (0,) * 9 + (1,): stats.norm()}),
]


@pytest.mark.parametrize(("density", "options", "sums"), CASES)
def test_the_points_have_the_densitys_law(density, options, sums):
    joint = vl.from_joint_density(density, **options)
    points = joint.sample(30_000, rng=1).to_numpy()
    for weights, law in sums.items():
        assert stats.kstest(points @ weights, law.cdf).pvalue > 1e-4
    assert (points >= joint._lower).all() and (points <= joint._upper).all()
    assert f"accepts {percent(joint.envelope.acceptance)} of" in joint.description


@pytest.mark.parametrize("text", ["x * y * exp(-x - y)", "x * y * z * exp(-x - y - z)"])
def test_a_formula_is_saved(text):
    joint = vl.from_joint_density(text, lower=0)
    assert vl.load(to_bytes(joint)).sample(999, rng=1).equals(joint.sample(999, rng=1))
    # These integrate to 1, so the hat's volume is the mean number of tries.
    assert joint.envelope.acceptance == pytest.approx(1 / joint.envelope.volume, abs=0.01)


@pytest.mark.parametrize(
    ("density", "options", "message"),
    [
        ("(1 + x^2 + y^2)^-2", {}, "not log-concave near"),
        ("exp(-x^2 - y^2) + exp(-(x - 1e4)^2 - (y + 3e3)^2)", {}, "not log-concave near"),
        ("(1 < x^2 + y^2 + z^2) * exp(-x^2 - y^2 - z^2)", {}, "not log-concave near"),
        ("x * exp(-x^2 - y^2)", {}, "negative at"),
        ("exp(-y^2)", {}, "does not use x"),
        (
            "exp(-x^2 - y^2 - z^2) + 1e3 * exp(-50 * ((x - 5)^2 + (y - 5)^2 + z^2))",
            {},
            "log-concave",
        ),
        (stats.multivariate_normal([1, 2]).pdf, {"dimensions": 2}, "takes a vector"),
        ("exp(-(x - y)^2)", {}, "not be integrable"),
        ("exp(x^2 + y^2)", {}, "not integrable"),
        ("(x^2 + y^2 + z^2 < 1)", {}, "Give bounds that hold it"),
        ("0 * x * y", {}, "wherever it was tried"),
        ("exp(-x^2)", {}, "use from_density"),
        ("exp(-x^2 - y^2)", {"lower": [0, 0, 0]}, "3 values for 2 variables"),
        ("exp(-x^2 - y^2 - z^2)", {"method": "polygons"}, "Use cones"),
        ("exp(-x^2 - x2^2)", {}, "not both ways"),
    ],
)
def test_what_cannot_be_drawn_is_refused(density, options, message):
    with pytest.raises(ValueError, match=message):
        vl.from_joint_density(density, **options)
