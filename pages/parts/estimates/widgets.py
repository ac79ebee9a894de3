"""From typed estimates to a model."""

import re
from dataclasses import dataclass
from decimal import Decimal

import streamlit as st

import variatelab as vl
from pages.shared import link, state
from variatelab.base.wording import quoted
from variatelab.fitting.estimates.model import SHAPES
from variatelab.fitting.estimates.stated import as_percent
from variatelab.laws.density.formulas.formula import constant

_FORMS = {"points": "Three points", "quantiles": "Quantiles"}
_QUANTILES = "10% below 4\n50% below 7\n90% below 30"
_LINE = re.compile(
    r"(?P<percent>\d+\.?\d*|\.\d+) *%\s*(?:below|[:=,;<]|(?P<above>above|>))?\s*(?P<value>.+)",
    re.ASCII | re.IGNORECASE,
)
_BOUND_HELP = "A value that is never passed. Leave it empty for none."


@dataclass(frozen=True)
class Typed:
    """The text in the boxes of the form that is open."""

    minimum: str
    maximum: str
    mode: str = ""
    shape: str = "pert"
    quantiles: str | None = None


def estimates() -> Typed:
    """Each form has its own settings, so neither inherits a bound from the other."""
    if link.tabs("Kind of estimates", "form", _FORMS) == "points":
        return Typed(
            minimum=link.text("Minimum", "min", "2"),
            mode=link.text("Most likely", "mode", "5"),
            maximum=link.text("Maximum", "max", "14"),
            shape=link.choice("Shape", "shape", SHAPES),
        )
    return Typed(
        quantiles=link.long_text("Two or more, one on each line", "quantiles", _QUANTILES),
        minimum=link.text("Minimum (optional)", "least", "0", help=_BOUND_HELP),
        maximum=link.text("Maximum (optional)", "most", "", help=_BOUND_HELP),
    )


def model_of(typed: Typed) -> vl.Model:
    def build() -> vl.Model:
        with st.spinner("Finding the curve…"):
            return vl.from_estimates(
                minimum=_number("The minimum", typed.minimum),
                mode=_number("The most likely value", typed.mode),
                maximum=_number("The maximum", typed.maximum),
                shape=typed.shape,
                quantiles=None if typed.quantiles is None else _quantiles(typed.quantiles),
            )

    return state.remember("estimates", typed, build)


def _quantiles(text: str) -> dict[float, float]:
    quantiles: dict[float, float] = {}
    for line in filter(None, map(str.strip, text.splitlines())):
        parts = _LINE.fullmatch(line)
        if not parts or not 0 < float(parts["percent"]) < 100:
            raise vl.DataError(
                f"{quoted(line)} is not a quantile. Write a percentage between 0 and 100, and then "
                'its value, as in "90% below 30".'
            )
        share = Decimal(parts["percent"]) / 100
        level = float(1 - share if parts["above"] else share)
        value = _value(f"The {as_percent(level)} quantile", parts["value"])
        if level in quantiles:
            raise vl.DataError(f"The {as_percent(level)} quantile is given twice.")
        quantiles[level] = value
    return quantiles


def _number(name: str, text: str) -> float | None:
    return _value(name, text) if text.strip() else None


def _value(name: str, text: str) -> float:
    try:
        return constant(text)
    except vl.FormulaError:
        raise vl.DataError(
            f"{name} must be a number, such as 1500 or 2.5, not {quoted(text)}."
        ) from None
