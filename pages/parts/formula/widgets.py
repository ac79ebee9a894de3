"""From a typed formula and its bounds to a model."""

import streamlit as st

import variatelab as vl
from pages.shared import frame, link, state
from variatelab.formulas.formula import Formula, constant
from variatelab.formulas.operations import FUNCTIONS
from variatelab.formulas.parsing import DEEPEST, LONGEST
from variatelab.rejection.presets import PRESETS

_TRANSFORMS = {"root": "−1/√f (c = −1/2)", "log": "ln f (c = 0)"}
_HELP = (
    "It need not integrate to 1. Use x; or x, y and z; or x1 to x10. Write powers with ^, and "
    f"conditions like `(x < 2)`, which are 1 or 0. You have pi, e, {', '.join(FUNCTIONS)}. Up to "
    f"{LONGEST} characters, nested up to {DEEPEST} deep."
)
_BOUND_HELP = "Empty for none. For several variables, give one for all, or one each: 0; none."


def typed_model() -> vl.Model | vl.JointModel:
    """Offer the formula, and return its model. A mistake in it ends the page."""
    places = st.columns([5, 9, 3, 3, 5], gap="xsmall")
    with places[0]:
        labels = {name: each.label for name, each in PRESETS.items()}
        preset = PRESETS[
            link.choice("Start from", "preset", labels, resets=("f", "lower", "upper"))
        ]
    with places[1]:
        text = link.text("Density", "f", preset.formula, help=_HELP)
    with places[2]:
        lower = link.text("From", "lower", preset.lower, help=_BOUND_HELP)
    with places[3]:
        upper = link.text("To", "upper", preset.upper)
    try:
        several = len(Formula(text).variables) > 1
    except vl.FormulaError as error:
        box = frame.problem(error.problem, "The formula cannot be read")
        if error.pointer:
            box.code(error.pointer, language=None)
        st.stop()
    with places[4]:
        c = (
            0.0
            if not several and link.choice("Transformation", "t", _TRANSFORMS) == "log"
            else -0.5
        )

    def build() -> vl.Model | vl.JointModel:
        low, high = _bounds(lower, "From"), _bounds(upper, "To")
        if several:
            low_each, high_each = (each[0] if len(each) == 1 else each for each in (low, high))
            with st.spinner("Building the hat…"):
                return vl.from_joint_density(text, lower=low_each, upper=high_each)
        if len(low) + len(high) > 2:
            raise ValueError("With one variable, From and To are one number each.")
        return vl.from_density(text, lower=low[0], upper=high[0], c=c)

    return state.remember("formula", (text, lower, upper, c), build)


def _bounds(text: str, label: str) -> list[float | None]:
    endless = ("", "none", "inf", "infinity", "∞")
    try:
        return [
            None if part.strip().lstrip("+-−").lower() in endless else constant(part)
            for part in text.split(";")
        ]
    except vl.FormulaError as error:
        raise ValueError(
            f"{label} must be a number, such as 0 or 2*pi; or for several variables, one each with "
            f"semicolons between. {error.problem}"
        ) from None
