"""What every lesson has: a few sentences, a picture beside its controls, and prompts."""

import re
from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from pages.shared import frame, link
from variatelab.randomness.congruential import LinearCongruential
from variatelab.teaching.lessons.generators import PARAMETERS, PRESETS, Pcg64, generator_from

GENERATORS = {name: preset.label for name, preset in PRESETS.items()}
# A link to the same page keeps the scroll position, where the new picture would be out of sight.
_TO_THE_TOP = """export default function () {
  const main = document.querySelector('[data-testid="stMain"]');
  const follow = ({ target }) => {
    if (target.closest('[data-testid="stPageLink"]')) main.scrollTo(0, 0);
  };
  main.addEventListener("click", follow);
  return () => main.removeEventListener("click", follow);
}"""


class Prompt(NamedTuple):
    """A question, its answer, and the settings that show it."""

    question: str
    answer: str
    settings: dict[str, str]


def formula(latex: str) -> None:
    # Braces keep each equation whole, so that a narrow screen breaks the line between two.
    whole = r"\quad\allowbreak".join(f"{{{part}}}" for part in re.split(r"\\q?quad", latex))
    st.container(key="formula").markdown(f"$\\displaystyle {whole}$")


def typed_generator(preset: str) -> Callable[[], LinearCongruential | Pcg64]:
    """Offer a preset's constants for editing. They are read later, where an error can be seen."""
    defaults = zip(PARAMETERS, PRESETS[preset].typed, strict=False)
    power = "Any whole number. Powers such as 2^31-1 will do."
    typed = [
        link.text(key.replace("seed", "Seed"), key, text, help=power) for key, text in defaults
    ]
    return lambda: generator_from(tuple(typed))


def uniform_source() -> Callable[[], LinearCongruential | Pcg64]:
    label = "Uniform numbers from"
    return typed_generator(
        link.choice(label, "generator", GENERATORS, default="pcg64", resets=PARAMETERS)
    )


def level() -> float:
    return link.notch("Level of the test", "level", [0.001, 0.01, 0.05, 0.1], 0.05)


def seed() -> int:
    return int(link.number("Seed", "seed", 42, 0, 10**15))


def worked_examples(page: str, examples: dict[str, dict[str, str]]) -> None:
    """Offer worked examples, each as the settings that show it."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("Worked examples:", width="content")
        for label, settings in examples.items():
            st.page_link(page, label=label, query_params=settings)


def try_this(page: str, *prompts: Prompt) -> None:
    st.components.v2.component("to_the_top", js=_TO_THE_TOP)(height=0)
    st.header("Try this", anchor=False)
    for prompt in prompts:
        st.markdown(prompt.question)
        with st.expander("Answer"):
            st.markdown(prompt.answer)
            frame.link(page, "Show it", prompt.settings)
