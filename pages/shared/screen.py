"""The size of the visitor's screen, for pages that are projected in class or read on a phone."""

import streamlit as st

from pages.shared import state
from pages.shared.figures.sizing import Screen

_LAPTOP = 1366, 768  # pixels, for which the figures are drawn
_NARROW = 700  # pixels beside the menu, below which nothing fits side by side
_LARGEST_SCALE = 3.0  # enough for 4K
_TEXT_GROWTH = 0.6  # of the pictures' scale, so that they keep most of the screen
_MEASURE = """export default function ({ data, setStateValue }) {
  const main = document.querySelector('[data-testid="stMain"]');
  let timer;
  const report = () => {
    const share = Math.min(innerWidth / data.laptop[0], innerHeight / data.laptop[1]);
    const scale = Math.min(Math.max(Math.round(10 * share) / 10, 1), data.largest);
    const narrow = main.clientWidth < data.narrowest;
    if (scale !== data.scale || narrow !== data.narrow) setStateValue("size", { scale, narrow });
  };
  const observer = new ResizeObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(report, timer ? 200 : 0);
  });
  observer.observe(main);
  return () => (clearTimeout(timer), observer.disconnect());
}"""
_STYLE = """<style>
.stApp {{ --growth: {growth}; }}
.st-key-screen {{ display: none; }}
.stApp [data-testid="stMainBlockContainer"] {{ max-width: {width}px; }}
.stMain :is(.stMarkdown, .stAlert, .stButtonGroup) [data-testid="stMarkdownContainer"] {{
  font-size: calc(1rem * {growth});
}}
.stMain :is([data-testid="stCaptionContainer"], .stMarkdownBadge) {{
  font-size: calc(0.875rem * {growth}) !important;
}}
.stMain h1 {{ font-size: calc(1.75rem * {growth}); }}
.stMain h2 {{ font-size: calc(1.3rem * {growth}); }}
{stacking}
</style>"""
_STACKING = '.stMain [data-testid="stColumn"] { min-width: 100%; }'
_WIDEST = 1400  # pixels, as on the other pages


class _Seen:
    def __init__(self) -> None:
        self.screen = Screen()
        self.is_followed = False  # by the page that is open


def follow(wanted: bool) -> None:
    """Ask the browser for its size. A page is drawn again if that is not what was assumed."""
    seen = state.of_visit(_Seen)
    seen.is_followed = wanted
    if not wanted:
        return
    if isinstance(size := state.reported("screen", "size"), dict):
        scale = min(max(float(size["scale"]), 1), _LARGEST_SCALE)
        seen.screen = Screen(scale, bool(size["narrow"]))
    limits = {"laptop": _LAPTOP, "narrowest": _NARROW, "largest": _LARGEST_SCALE}
    measure = st.components.v2.component("screen", js=_MEASURE)
    measure(key="screen", data=limits | vars(seen.screen), on_size_change=lambda: None)
    growth = 1 + _TEXT_GROWTH * (seen.screen.scale - 1)
    stacking = _STACKING if seen.screen.narrow else ""
    st.html(_STYLE.format(growth=growth, width=_WIDEST * seen.screen.scale, stacking=stacking))


def current() -> Screen:
    seen = state.of_visit(_Seen)
    return seen.screen if seen.is_followed else Screen()
