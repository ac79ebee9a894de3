"""A standard family with its parameters, ready to be written in any tool's terms."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

import numpy as np

from variatelab.exporting.digits import literal
from variatelab.fitting.univariate.parametric import NOTABLE_LOSS, share_outside
from variatelab.laws.law import Law
from variatelab.laws.univariate.families.family import FamilyLaw
from variatelab.laws.univariate.truncated import Truncated
from variatelab.models.univariate import Model

_NEVER = 1e-12  # a bound that is crossed more rarely needs no clamp
_INWARDS = {"shift": ROUND_CEILING, "min": ROUND_CEILING, "max": ROUND_FLOOR}  # keeps any bounds


@dataclass(frozen=True)
class FamilyForm:
    """`numbers` holds each parameter in every form that a tool may want.

    `clamps` holds the "lower" or "upper" bound if the plain family can cross it, which it does
    with probability `lost` in all.
    """

    family: str
    numbers: dict[str, float]
    clamps: dict[str, float]
    lost: float
    mean: float
    std: float

    @property
    def literals(self) -> dict[str, str]:
        return {name: literal(x) for name, x in (self.numbers | self.clamps).items()}


def formula_of(model: Model) -> FamilyForm | None:
    """Return the model as a family, if it is one that loses at most 0.1% to its bounds."""
    law: Law = model._law
    lower, upper = -math.inf, math.inf
    if isinstance(law, Truncated):
        lower, upper, law = law.lower, law.upper, law.law
    if not isinstance(law, FamilyLaw):
        return None
    shares = np.array([share_outside(law, lower, math.inf), share_outside(law, -math.inf, upper)])
    if (lost := float(shares.sum())) > NOTABLE_LOSS:
        return None
    clamps = {
        side: bound
        for side, bound, share in zip(("lower", "upper"), (lower, upper), shares, strict=True)
        if share > _NEVER
    }
    mean, variance = model.mean(), model.var()
    if clamps and math.isfinite(variance):  # what crosses a bound lands on it
        apart, held = np.array(list(clamps.values())) - mean, shares[shares > _NEVER]
        mean += float(held @ apart)
        variance = (1 - lost) * variance + float(held @ apart**2 - (held @ apart) ** 2)
    numbers = _all_forms(law.family, law.parameters)
    digits = _digits(model, numbers)
    short = {name: _rounded(x, digits, _INWARDS.get(name)) for name, x in numbers.items()}
    if "width" in short:
        short["width"] = float(Decimal(repr(short["max"])) - Decimal(repr(short["min"])))
    if "mode" in short:
        short["mode"] = min(max(short["mode"], short["min"]), short["max"])
    return FamilyForm(law.family, short, clamps, lost, mean, math.sqrt(variance))


def _all_forms(family: str, given: dict[str, float]) -> dict[str, float]:
    numbers = {"shift": 0.0} | given
    if family == "exponential":
        numbers |= {"mean": given["scale"], "rate": 1 / given["scale"]}
    if family == "gamma":
        numbers["mean"] = given["shape"] * given["scale"]
    if family == "lognormal":
        with np.errstate(over="ignore"):
            mean = float(given["scale"] * np.exp(given["log_sd"] ** 2 / 2))
            sd = float(mean * np.sqrt(np.expm1(given["log_sd"] ** 2)))
        numbers |= {"log_mean": math.log(given["scale"]), "mean": mean, "sd": sd}
    if "width" in given:
        numbers["max"] = given["min"] + given["width"]
    if "peak" in given:
        numbers["mode"] = given["min"] + given["peak"] * given["width"]
    return numbers


def _rounded(value: float, digits: int, way: str | None) -> float:
    return float(Context(digits, way).create_decimal(f"{value:.{max(digits, 15)}g}"))


def _digits(model: Model, numbers: dict[str, float]) -> int:
    """Six significant digits, and more for a law that is narrow for its distance from zero."""
    first, median, third = model.ppf([0.25, 0.5, 0.75])
    size = abs(median) + sum(abs(numbers.get(name, 0)) for name in ("shift", "min"))
    if 0.5 < numbers.get("p", 0) < 1:  # the digits that matter are those of 1 - p
        size += model.mean() / (1 - numbers["p"])
    spread = third - first or 1.0
    return min(6 + math.floor(math.log10(max(size / spread, 1))), 16)
