"""The numbers to test, every test's verdict at a glance, and how often each errs."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.lessons import lesson, verdicts
from pages.parts.lessons.runs_and_poker import figures
from pages.shared import findings, frame, link, loading, state
from variatelab.base.validation import Floats
from variatelab.base.wording import percent
from variatelab.randomness.battery import CHECKS, Options, Outcome, rates_of
from variatelab.teaching.lessons import pasted
from variatelab.teaching.lessons.generators import OWN, PRESETS, creeping

SOURCES = lesson.GENERATORS | {
    "creeping": "Uniform, yet not random",
    "pasted": "Numbers that I paste",
    loading.OWN: "My data",
}
_PASTED = "0.512 0.950 0.144 0.949 0.312 0.423 0.828 0.409 0.550 0.028 0.754 0.538"
_STREAMS, _LONGEST_STREAM = 1000, 2000  # which take about a second


def numbers(source: str, controls: DeltaGenerator, more: DeltaGenerator) -> Floats:
    """Offer what the source needs, and return its numbers."""
    if source in ("pasted", loading.OWN):
        with controls:
            label = "Divide by, to bring them from 0 to 1"
            divisor = float(link.number(label, "divisor", 1.0, 1e-9, 1e30))
            return (_own() if source == loading.OWN else _pasted()) / divisor
    with controls:
        size = link.number("How many numbers", "n", 20, 3, 10_000, 10)
    with controls if source == OWN else more:
        typed = lesson.typed_generator(source if source in PRESETS else "pcg64", "source")
    return typed().uniforms(size) if source in PRESETS else creeping(size, typed().seed)


def summary(outcomes: dict[str, Outcome]) -> None:
    badges = []
    for name, check in CHECKS.items():
        colour, said = "gray", "cannot be run"
        if name in outcomes:
            colour, said = _in_brief(outcomes[name])
        badges.append(f":{colour}-badge[{check.label}: {said}]")
    st.markdown(" ".join(badges))


def false_alarms(names: tuple[str, ...], size: int, options: Options, level: float) -> None:
    size = min(max(size, 3), _LONGEST_STREAM)
    if not isinstance(options.about, str) and not 0 < options.about < 1:
        options = replace(options, about="median")  # that cut was meant for other data
    arguments = names, size, options, level, _STREAMS, 1
    rates = state.remember("rejections", arguments, lambda: rates_of(*arguments))
    st.markdown(
        f"Here are these tests on {_STREAMS:,} streams of {size:,} numbers from PCG64. Each is "
        f"built to reject at most {percent(level)} of good streams, though with few numbers only "
        f"roughly. At least one of them rejected **{percent(rates['any'])}**, so one failure does "
        "not condemn a generator."
    )
    labels = [*(CHECKS[name].label for name in names), "Any of them"]
    frame.plot(figures.rates(labels, list(rates.values()), level), "rates")


def _in_brief(outcome: Outcome) -> tuple[str, str]:
    if outcome.withheld:
        return "gray", f"no verdict, {outcome.withheld}"
    chance = verdicts.p_equals(outcome.result.pvalue, 2)
    if outcome.is_rough:
        chance = chance.replace("=", "≈")
    return ("red", f"failed, {chance}") if outcome.rejected else ("green", f"passed, {chance}")


def _own() -> Floats:
    sample = loading.own_sample(in_order=True)
    findings.about_order(sample)
    return sample.values


def _pasted() -> Floats:
    symbols = "They are read row by row. Two symbols, such as H and T, will do too."
    text = link.long_text("Numbers, in their order", "numbers", _PASTED, help=symbols)
    values, notes = pasted.sequence(text)
    for note in notes:
        st.text(note)
    return values
