"""How one point is made: the hull method's steps for two uniform numbers."""

import streamlit as st

import variatelab as vl
from pages.parts.several import data, step_figures
from pages.parts.several.data import Chosen
from pages.shared import frame, state
from variatelab.base.wording import count, number
from variatelab.data.examples import HULL_EXAMPLE
from variatelab.laws.joint.hull.law import Steps

PAPER, OWN = "The paper's 14 points", "The data above"
_WEIGHTS = {"local": "Local weights", "published": "Published weights"}


class _Choices:
    def __init__(self) -> None:
        self.points = state.Choice("worked on", PAPER)
        self.weights = state.Choice("worked weights", "published")
        self.u1 = state.Choice("u1", 0.9)
        self.u2 = state.Choice("u2", 0.5)


@st.fragment
def show(found: Chosen) -> None:
    st.caption("The convex-hull method of Kaczynski et al. (2012) needs two uniform numbers.")
    sources = [PAPER, OWN] if found.can_be_shaped else [PAPER]
    choices = state.of_visit(_Choices)
    if choices.points.value not in sources:
        choices.points.set(PAPER)
    which, first, second = st.columns([3, 4, 4], gap="medium", vertical_alignment="bottom")
    source = which.radio("Points", sources, label_visibility="collapsed", **choices.points.widget())
    u1 = first.slider("u₁ picks x", 0.0, 1.0, step=0.01, **choices.u1.widget())
    u2 = second.slider("u₂ picks y, given x", 0.0, 1.0, step=0.01, **choices.u2.widget())
    with frame.explain_errors():
        if source == OWN:
            model, names = data.result(found, "hull", data.shaping(found)).model, found.names
        else:
            weights = st.segmented_control(
                "Weights",
                list(_WEIGHTS),
                format_func=_WEIGHTS.__getitem__,
                required=True,
                label_visibility="collapsed",
                **choices.weights.widget(),
            )
            model, names = vl.fit_joint(HULL_EXAMPLE, "hull", weights=weights), ["x", "y"]
    steps = model._inversions("steps")[0].explain(u1, u2)
    names = names[::-1] if steps.swapped else names
    charts = step_figures.marginal, step_figures.cut, step_figures.conditional
    for place, chart, words in zip(st.columns(3), charts, _words(steps, u1), strict=True):
        with place:
            frame.plot(chart(steps, names), f"step-{chart.__name__}")
            st.markdown(words)


def _words(steps: Steps, u1: float) -> list[str]:
    spreads = steps.points.std(axis=0)
    x = number(steps.x, scale=spreads[0])
    y, low, high = (number(at, scale=spreads[1]) for at in (steps.y, *steps.knots[[0, -1], 1]))
    rescaled = ""
    if steps.u1 != u1:
        rescaled = f"u₁ first picks the hull, and becomes {steps.u1:.3f} within its share. "
    return [
        f"**1.** {rescaled}The CDF that joins the sorted x values reaches "
        f"{steps.u1:.3g} at **x = {x}**.",
        f"**2.** There the hull runs from {low} to {high}. That selects "
        f"{count(len(steps.knots) - 2, 'point')}; the nearer to x, the more one weighs.",
        f"**3.** The weights make a CDF across the slice. It reaches {steps.u2:.3g} at "
        f"**y = {y}**.",
    ]
