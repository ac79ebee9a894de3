"""What every lesson has: a few sentences, a picture beside its controls, and prompts."""

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import streamlit as st

from pages.shared import frame, link
from variatelab.randomness.congruential import LinearCongruential
from variatelab.teaching.lessons.generators import OWN, PARAMETERS, PRESETS, Pcg64, generator_from

GENERATORS = {name: preset.label for name, preset in PRESETS.items()}
_TWO_TO_A_ROW = "<style>.st-key-constants > * { flex: 1 1 45%; min-width: 6rem; }</style>"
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


def generator_choice(
    label: str, name: str, options: dict[str, str], default: str, resets: Iterable[str] = ()
) -> str:
    """Offer generators. A link may change a preset's constants, which then loses its name."""
    chosen = next((key for key in options if link.value(name, key)), default)
    if chosen in PRESETS and is_altered(chosen):
        options = options | {chosen: f"{options[chosen]}, altered"}
    return link.choice(label, name, options, default=default, resets=[*PARAMETERS, *resets])


def is_altered(preset: str) -> bool:
    constants = list(zip(PARAMETERS, PRESETS[preset].typed, strict=False))[1:]
    return preset != OWN and any(link.has(key) and not link.value(key, x) for key, x in constants)


def typed_generator(
    preset: str, name: str = "generator"
) -> Callable[[], LinearCongruential | Pcg64]:
    """Offer a preset's constants for editing. They are read later, where an error can be seen.

    Another a, c or m makes it the visitor's own generator, in the choice with this name.
    """
    defaults, typed = dict(zip(PARAMETERS, PRESETS[preset].typed, strict=False)), []
    power = "Any whole number. Powers such as 2^31-1 will do."
    with st.container(horizontal=True, gap="xsmall", key="constants"):
        for key, text in defaults.items():
            forks: dict[str, Any] = {"sets": {name: OWN}, "keeps": defaults}
            if key == "seed" or preset == OWN:
                forks = {}
            typed.append(link.text(key.replace("seed", "Seed"), key, text, help=power, **forks))
    st.html(_TWO_TO_A_ROW)
    return lambda: generator_from(tuple(typed))


def uniform_source() -> Callable[[], LinearCongruential | Pcg64]:
    return typed_generator(
        generator_choice("Uniform numbers from", "generator", GENERATORS, "pcg64")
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
            st.page_link(page, label=label, query_params=link.marked(settings))


def try_this(page: str, *prompts: Prompt) -> None:
    st.components.v2.component("to_the_top", js=_TO_THE_TOP)(height=0)
    st.header("Try this", anchor=False)
    for prompt in prompts:
        st.markdown(prompt.question)
        with st.expander("Answer"):
            st.markdown(prompt.answer)
            frame.link(page, "Show it", prompt.settings)
