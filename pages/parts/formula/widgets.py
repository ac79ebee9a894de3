"""From a typed formula and its bounds to a model."""

from functools import partial

import streamlit as st

import variatelab as vl
from pages.shared import frame, link, state
from variatelab.analysis.cutting import share_beyond
from variatelab.base.errors import ArgumentError, Refusal
from variatelab.base.wording import percent
from variatelab.fitting.univariate.parametric import NOTABLE_LOSS
from variatelab.laws.density.formulas.formula import Formula, constant
from variatelab.laws.density.formulas.operations import FUNCTIONS
from variatelab.laws.density.formulas.parsing import DEEPEST, LONGEST
from variatelab.laws.density.presets import PRESETS, Preset

_TRANSFORMS = {"root": "−1/√f (c = −1/2)", "log": "ln f (c = 0)"}
_HELP = (
    "It need not integrate to 1. Use x; or x, y and z; or x1 to x10. Write powers with ^, and "
    f"conditions like `(x < 2)`, which are 1 or 0. You have pi, e, {', '.join(FUNCTIONS)}. Up to "
    f"{LONGEST} characters, nested up to {DEEPEST} deep."
)
_SIDES = {"lower": "From", "upper": "To"}
_BOUND_HELP = "Empty for none. For several variables, give one for all, or one each: 0; none."
_SETTINGS = ("preset", "f", "lower", "upper")


class _Typed:
    """The address of the last formula that was typed, which a preset would otherwise wipe."""

    def __init__(self) -> None:
        self.settings: dict[str, str | None] = {}

    def restore(self) -> None:
        for name, text in self.settings.items():
            link.put(name, text)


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
    typed = state.of_visit(_Typed)
    if text != preset.formula:
        typed.settings = {name: st.query_params.get(name) for name in _SETTINGS}
    elif typed.settings:
        st.button("Back to your formula", type="tertiary", on_click=typed.restore)
    try:
        several = len(Formula(text).variables) > 1
    except vl.FormulaError as error:
        box = frame.problem(error.problem, "The formula cannot be read")
        if error.pointer:
            box.code(error.pointer, language=None)
        st.stop()
    with places[4]:
        log = not several and link.choice("Transformation", "t", _TRANSFORMS) == "log"
    c = 0.0 if log else -0.5
    if text != preset.formula:
        _inherited_bounds(preset, text, {"lower": lower, "upper": upper})
    return state.remember("formula", (text, lower, upper, c), lambda: _model(text, lower, upper, c))


def _model(text: str, lower: str, upper: str, c: float = -0.5) -> vl.Model | vl.JointModel:
    low, high = _bounds(lower, "From"), _bounds(upper, "To")
    if len(Formula(text).variables) > 1:
        low_each, high_each = (each[0] if len(each) == 1 else each for each in (low, high))
        with st.spinner("Building the hat…"):
            return vl.from_joint_density(text, lower=low_each, upper=high_each)
    if len(low) + len(high) > 2:
        raise ArgumentError("With one variable, From and To are one number each.")
    return vl.from_density(text, lower=low[0], upper=high[0], c=c)


def _inherited_bounds(preset: Preset, text: str, bounds: dict[str, str]) -> None:
    """Warn where a bound that came with the preset cuts the density that was typed over it."""
    inherited = [side for side in bounds if bounds[side] and not link.has(side)]
    for side in inherited:
        label, measure = _SIDES[side], partial(_share_cut, text, bounds, side, inherited)
        cut = state.remember(f"cut {side}", (text, bounds, inherited), measure)
        if cut < NOTABLE_LOSS:
            continue
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"{frame.WARNING} **“{label} {bounds[side]}” cuts {percent(cut)} off your "
                f"density.** It came with the preset “{preset.label}”.",
                width="stretch",
            )
            st.button("Remove the bound", f"remove {side}", on_click=link.put, args=(side, ""))
            st.button("Keep it", f"keep {side}", on_click=link.put, args=(side, bounds[side]))


def _without(
    text: str, bounds: dict[str, str], sides: list[str]
) -> vl.Model | vl.JointModel | None:
    """Return the model with some bounds lifted, or None if the formula is no density then."""
    lower, upper = (bounds | dict.fromkeys(sides, "")).values()
    try:
        return _model(text, lower, upper)
    except Refusal:
        return None


def _share_cut(text: str, bounds: dict[str, str], side: str, inherited: list[str]) -> float:
    """Return how much of the density lies beyond a bound; 0 if it is no density without it."""
    free = _without(text, bounds, inherited) or _without(text, bounds, [side])
    return 0.0 if free is None else share_beyond(free, side, constant(bounds[side]))


def _bounds(text: str, label: str) -> list[float | None]:
    endless = ("", "none", "inf", "infinity", "∞")
    try:
        return [
            None if part.strip().lstrip("+-−").lower() in endless else constant(part)
            for part in text.split(";")
        ]
    except vl.FormulaError as error:
        raise ArgumentError(
            f"{label} must be a number, such as 0 or 2*pi; or for several variables, one each with "
            f"semicolons between. {error.problem}"
        ) from None
