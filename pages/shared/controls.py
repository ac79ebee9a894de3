"""Widgets that shape a model and its plots."""

import streamlit as st

import variatelab as vl
from pages.shared import frame, models, state
from pages.shared.choices import ColumnChoices
from pages.shared.data import Sample
from pages.shared.figures.densities import overlay
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data.window import Window, window_for
from variatelab.base.wording import number
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.problem import COUNT_MEDIAN
from variatelab.laws.univariate.kernels import KERNELS

RULES = {
    "silverman": "Silverman's rule",
    "sj": "Sheather–Jones",
    "cv": "Cross-validation",
    models.OWN_NUMBER: "A number of mine",
}
_BANDWIDTH_HELP = "How much noise the kernel methods add: less follows the data, more is smoother."
WHOLE_HELP = (
    "Round every variate. This starts on for whole, non-negative data with a median of at most "
    f"{COUNT_MEDIAN}, which are taken for counts."
)
_SAID_ON_HOME = ("ends", "censored")  # by the picture, and by the line above it
WHOLE_RANGE, LOG_VALUES = "Whole range", "Log x"


def label_of(method: str) -> str:
    return METHODS[method].label


def bandwidth_slider(sample: Sample) -> None:
    rule, choices = models.rule_bandwidth(sample), sample.of_rows
    if choices.rule.value == models.OWN_NUMBER:
        own = choices.own_bandwidth.widget()
        st.number_input("Kernel bandwidth", 0.0, format="%g", help=_BANDWIDTH_HELP, **own)
        return
    st.select_slider(
        f"Kernel bandwidth (the rule gives {number(models.at_notch(rule, 0), 3)})",
        models.NOTCHES,
        format_func=lambda notch: number(models.at_notch(rule, notch), 3),
        help=_BANDWIDTH_HELP,
        **choices.notch.widget(),
    )


def kernel_choices(sample: Sample) -> None:
    choices = sample.of_rows
    in_view = models.at_notch(models.rule_bandwidth(sample), choices.notch.value)

    def follow(rule: str) -> None:
        choices.rule.set(rule)
        choices.notch.set(0)
        choices.own_bandwidth.set(in_view)

    left, right = st.columns(2, gap="xsmall")
    left.selectbox(
        "Rule",
        list(RULES),
        format_func=RULES.__getitem__,
        help="How the bandwidth is worked out from the data. Silverman's rule of thumb suits "
        "one peak, and the next two follow several peaks better.",
        **state.bind(choices.rule.key, choices.rule.value, follow),
    )
    right.selectbox(
        "Kernel",
        list(KERNELS),
        format_func=lambda name: KERNELS[name].label,
        help="The shape of the noise. It matters far less than the bandwidth.",
        **sample.of_column.kernel.widget(),
    )


def bounds(choices: ColumnChoices, *, side_by_side: bool = True, of: str = "") -> None:
    """`of` tells the widgets apart where a page has several columns' bounds."""
    places = st.columns(2, gap="xsmall") if side_by_side else [st.container(), st.container()]
    for place, bound in zip(places, (choices.lower, choices.upper), strict=True):
        place.number_input(
            f"{bound.key.capitalize()} bound",
            value=None,
            step=1.0,
            format="%g",
            placeholder="None",
            help="No variate falls beyond it, and no observation may. Leave it empty for no bound.",
            **state.bind(f"{bound.key} of {of}" if of else bound.key, bound.value, bound.set),
        )


def whole_numbers(sample: Sample) -> None:
    st.toggle("Whole numbers", help=WHOLE_HELP, **sample.of_column.integer.widget())


def axes(sample: Sample, *, heights: bool = True) -> None:
    with st.container(horizontal=True, gap="xxsmall", width="content"):
        pills(sample.of_column.axes, _axes_offered(sample))
        if heights:
            pills(sample.of_column.heights, ["Log y"])


def pills(choice: state.Choice[list[str]], offered: list[str]) -> list[str]:
    """Offer some switches in a row, and return those that are on."""
    on = [each for each in choice.value if each in offered]
    if offered:
        shown = state.bind(choice.key, on, choice.set)
        st.pills(choice.key, offered, selection_mode="multi", label_visibility="collapsed", **shown)
    return on


def window(sample: Sample) -> Window:
    on = set(sample.of_column.axes.value) & set(_axes_offered(sample))
    whole, log = WHOLE_RANGE in on, LOG_VALUES in on
    key = sample.key, whole, log
    return state.remember(
        "window", key, lambda: window_for(sample.ordered, whole=whole, log=log, lives=sample.lives)
    )


def densities(sample: Sample, fitted: list[vl.Model], height: int) -> Chart:
    """Return the models over the data's histogram, on the chosen axes."""
    choices = sample.of_column
    return overlay(
        sample.name,
        sample.ordered,
        fitted,
        window(sample),
        integer=choices.integer.value and not (sample.input.step or sample.pack),
        log_height=bool(choices.heights.value),
        height=height,
        lives=sample.lives,
        classes=sample.class_edges,
    )


def method_picker(sample: Sample, *, labelled: bool = True) -> None:
    st.selectbox(
        "Method",
        list(METHODS),
        format_func=label_of,
        label_visibility="visible" if labelled else "collapsed",
        **sample.of_column.method.widget(),
    )


def introduce(model: vl.Model, sample: Sample, *, brief: bool) -> None:
    """Say what the model is, and warn if its mean or spread is far from the data's."""
    st.markdown(model.introduction("**"))
    moments, kept = sample.moments_of(model)
    brief = brief and model.method == "auto"
    notes: list[str] = [note for note in model.notes if not (brief and note.kind in _SAID_ON_HOME)]
    if not kept:
        st.markdown(f"{frame.WARNING} **It is far from the data.** {moments}")
    elif not brief:
        notes.insert(0, moments)
    if notes:
        st.caption(" ".join(notes))


def _axes_offered(sample: Sample) -> list[str]:
    clipped = state.remember(
        "clipped", sample.key, lambda: window_for(sample.ordered, lives=sample.lives).hidden > 0
    )
    possible = {WHOLE_RANGE: clipped, LOG_VALUES: sample.ordered[0] >= 0}
    return [choice for choice in possible if possible[choice]]
