"""An animation with play, pause and single steps."""

import time
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from pages.shared import frame, link, state
from pages.shared.figures.film import Film
from pages.shared.figures.style import Chart

FOLLOWS = "follows-film"
_HIDDEN_WHILE_AHEAD = (
    f"<style>[data-film-ahead] [class*=st-key-{FOLLOWS}] {{ visibility: hidden; }}</style>"
)
_HTML = """
<div id="bar">
  <button id="play">Play</button><button id="back">Back</button><button id="next">Step</button>
  <input id="position" type="range" min="0" aria-label="Step of the animation">
</div>
<p id="caption"></p>
"""
_CSS = """
#bar { display: flex; gap: 0.5rem; align-items: center; }
button {
  font: inherit; color: inherit; background: none; cursor: pointer; min-width: 4.2rem;
  padding: 0.3rem 0.7rem; border: 1px solid var(--st-border-color); border-radius: 0.5rem;
}
#play { color: white; background: var(--st-primary-color); border-color: transparent; }
input { flex: 1; min-width: 0; accent-color: var(--st-primary-color); }
p { margin: 0.5rem 0 0; min-height: 1.6em; overflow-wrap: anywhere; }
p { font-size: calc(1.1rem * var(--growth, 1)); }
"""
_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")


def play(film: Film, *, opening: int = -1, on_rest: Callable[[int], None] | None = None) -> None:
    """Show the film at the step that the link names, or else at its opening step.

    `on_rest` is told the step at which the film comes to rest, so that the page can follow it.
    Until it has, containers whose keys begin with `FOLLOWS` are hidden.
    """
    step = link.step(len(film.captions), opening)
    frame.plot(Chart(film.at(step), film.alt), "film")

    def rest() -> None:
        if on_rest and (rested := state.reported("player", "rest")) in range(len(film.captions)):
            on_rest(int(str(rested)))

    # A new `run` makes the browser take up the step again, even if nothing else changed.
    run = time.monotonic()
    shown = {"chart": "film", "step": step, "pace": film.pace, "run": run, "reports": bool(on_rest)}
    player = st.components.v2.component("player", html=_HTML, css=_CSS, js=_SCRIPT)
    content = {"captions": film.captions, "tracks": film.tracks}
    player(key="player", data=shown | content, on_rest_change=rest)
    if on_rest:
        st.html(_HIDDEN_WHILE_AHEAD)
