"""What surrounds every page: the menu, the title, plots and the display of errors."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.shared import screen, state
from pages.shared.figures.style import Chart
from pages.shared.link import in_menu, keep_place_for_notice, marked, open_page
from variatelab.base.errors import BUG, OUT_OF_MEMORY, DataWarning, Refusal

HOME = "app.py"
CHECK = "pages/check.py"
COMPARE = "pages/compare.py"
OVER_TIME = "pages/over_time.py"
SEVERAL = "pages/several.py"
WHOLE_LOG = "pages/whole_log.py"
GENERATE = "pages/generate.py"
ESTIMATES = "pages/from_estimates.py"
FORMULA = "pages/from_a_formula.py"
STEADY = "pages/steady_state.py"
NUMBERS = "pages/random_numbers.py"
TESTS = "pages/runs_and_poker.py"
INVERSE = "pages/inverse_transform.py"
NORMALS = "pages/normal_variates.py"
GOODNESS = "pages/goodness_of_fit.py"
SMOOTHING = "pages/elk_against_kde.py"
QUEUES = "pages/arrivals_and_queues.py"
STUDIES = "pages/published_studies.py"
WARNING = ":orange[:material/warning:]"
MENU = {
    "Your data": {
        HOME: ("Home", ":material/home:"),
        CHECK: ("Check the data", ":material/fact_check:"),
        COMPARE: ("Compare methods", ":material/stacked_line_chart:"),
        OVER_TIME: ("Over time", ":material/schedule:"),
        SEVERAL: ("Several variables", ":material/scatter_plot:"),
        WHOLE_LOG: ("Whole log", ":material/receipt_long:"),
        GENERATE: ("Generate and export", ":material/download:"),
    },
    "Other sources": {
        ESTIMATES: ("From estimates", ":material/record_voice_over:"),
        FORMULA: ("From a formula", ":material/function:"),
        STEADY: ("Steady-state output", ":material/monitoring:"),
    },
    "Learn": {
        NUMBERS: ("Random numbers", ":material/casino:"),
        TESTS: ("Runs and poker tests", ":material/playing_cards:"),
        INVERSE: ("Inverse transform", ":material/turn_right:"),
        NORMALS: ("Normal variates", ":material/notifications:"),
        GOODNESS: ("Goodness of fit", ":material/rule:"),
        SMOOTHING: ("ELK against KDE", ":material/ssid_chart:"),
        QUEUES: ("Arrivals and queues", ":material/groups:"),
    },
    "Evidence": {STUDIES: ("Published studies", ":material/menu_book:")},
}

_STYLE = """<style>
/* Streamlit's own margins would push the answer below the first screen of a laptop. */
[data-testid="stMainBlockContainer"] { padding: 4rem 1rem; max-width: 1400px; }
[data-testid="stMainBlockContainer"] h1 { padding: 0; }
/* A close-set menu leaves room below it for the choice of column. */
[data-testid="stSidebarHeader"] { height: 2.5rem; margin-bottom: 0; }
[data-testid="stSidebarUserContent"] hr { margin: 0.25rem 0; }
.st-key-menu { gap: 0.6rem; }
/* What is too wide for a phone scrolls, and never widens the page. */
.st-key-formula p { overflow: auto hidden; margin: 0; padding: 0.15rem 0; }
/* On a phone the buttons go below a heading's line, and do not squeeze it. */
.st-key-heading > :first-child { flex-basis: 14rem; }
/* Users' text is shown by st.text, which has no bold or small type of its own. */
[class*="st-key-strong-"] [data-testid="stText"] * { font-weight: 600; }
[class*="st-key-small-"] [data-testid="stText"] * { font-size: 0.875rem; }
/* Streamlit shows these to the mouse only. */
[data-testid="stPageLink"] a:focus-visible { outline: 2px solid currentColor; }
[data-testid="stElementToolbar"]:focus-within { opacity: 1 !important; }
@media (min-width: 768px) {
  [data-testid="stMainBlockContainer"] { padding: 2.2rem 2rem 4rem; }
  [data-testid="stHeader"] { background: transparent; pointer-events: none; }
  [data-testid="stHeader"] button { pointer-events: auto; }
}
/* A click before a typed number is applied would download the previous settings' variates.
   Streamlit marks only a box over 180 pixels wide, and _WATCH_TYPING marks the others. */
.stApp:has(input[data-typed]) .stDownloadButton,
.stApp:has(.stNumberInput [data-testid="InputInstructions"]:not(:empty)) .stDownloadButton,
.stApp:has(.stTextInput [data-testid="InputInstructions"]:not(:empty)) .stDownloadButton,
.stApp:has(.stTextArea [data-testid="InputInstructions"]:not(:empty)) .stDownloadButton,
.stApp:not([data-test-script-state="notRunning"]) .stDownloadButton {
  pointer-events: none; opacity: 0.5;
}
.stElementContainer:has(#watch-typing) { display: none; }
</style>"""
_WATCH_TYPING = """<script id="watch-typing">
window.markTyped ??= ({ type, key, target }) => {
  if (!target.matches(".stTextInput input, .stNumberInput input")) return;
  if (type === "input") target.dataset.typed = "";
  if (type === "focusout" || key === "Enter") delete target.dataset.typed;
};
for (const type of ["input", "keyup", "focusout"]) document.addEventListener(type, markTyped);
</script>"""
# On a phone the menu covers the page. Streamlit closes only its own menu after a choice.
_CLOSE_MENU = """<script>
window.closeMenu ??= ({ target }) => {
  if (innerWidth >= 768 || !target.closest(".st-key-menu a")) return;
  document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
};
document.addEventListener("click", closeMenu);
</script>"""
_PLOT_BUTTONS = {"displaylogo": False, "modeBarButtons": [["toImage", "resetScale2d"]]}


def start(title: str, *, projected: bool = False) -> None:
    """Begin a page. `st.navigation` would break deep links, so the menu is our own.

    The pictures and words of a `projected` page grow with the screen.
    """
    name = title if title == "Variate Lab" else f"{title} · Variate Lab"
    # A Material icon here would be fetched from the web.
    st.set_page_config(name, page_icon="🎲", layout="wide", initial_sidebar_state=240)
    # The pages show these as notes and findings. A filter for one call would not be thread-safe.
    warnings.filterwarnings("ignore", category=DataWarning)
    open_page(title)
    st.html(_STYLE)
    st.html(_WATCH_TYPING + _CLOSE_MENU, unsafe_allow_javascript=True)
    with st.sidebar.container(key="menu"):
        for group, pages in MENU.items():
            st.caption(group)
            for path, (label, icon) in pages.items():
                st.page_link(path, label=label, icon=icon, query_params=in_menu(label))
    screen.follow(projected)
    st.title(title, anchor=False)
    keep_place_for_notice()


def heading() -> tuple[DeltaGenerator, DeltaGenerator]:
    """Return a row for a page's buttons, and the place at its left that names the data."""
    row = st.container(horizontal=True, vertical_alignment="center", key="heading")
    return row, row.container(width="stretch")


def stage() -> tuple[DeltaGenerator, DeltaGenerator, DeltaGenerator]:
    """Return places for the picture, the controls in view, and those that fold away."""
    picture, side = st.columns([9, 3], gap="medium")
    return picture, side.container(gap="xsmall"), side.expander("More settings")


@contextmanager
def menu(label: str, inside: int | None = None, **look: Any) -> Iterator[None]:
    """Fold some widgets away behind a button. `inside` is their width in pixels."""
    with st.popover(label, **look), st.container(width=inside or "stretch"), state.out_of_sight():
        yield


def link(path: str, label: str, settings: dict[str, str] | None = None) -> None:
    arrow = ":material/arrow_forward:"
    settings = marked(settings or {})
    st.page_link(path, label=label, icon=arrow, icon_position="right", query_params=settings)


def plot(chart: Chart, key: str, *, buttons: bool = True) -> None:
    config = _PLOT_BUTTONS | {"toImageButtonOptions": {"filename": key, "scale": 3}}
    config |= {} if buttons else {"displayModeBar": False}
    st.plotly_chart(screen.current().fit(chart.figure), key=key, config=config, alt=chart.alt)
    _annotate(chart)


def grid(rows: pd.DataFrame, key: str, **settings: Any) -> None:
    """Draw a table. Streamlit keeps a grid's widths, so longer cells get a new one."""
    cells = rows.head(200).astype(str).fillna("")
    longest = [max(map(len, column), default=0) for _, column in cells.items()]
    st.container(key=f"{key} {hash((*rows, *longest))}").dataframe(rows, **settings)


def plot_for_selection(chart: Chart, key: str) -> Any:
    """Draw a plot with a lasso and a box, and return what they hold."""
    buttons = [["lasso2d", "select2d", "zoom2d", "resetScale2d", "toImage"]]
    event = st.plotly_chart(
        chart.figure,
        key=key,
        config=_PLOT_BUTTONS | {"modeBarButtons": buttons},
        alt=chart.alt,
        on_select="rerun",
        selection_mode=("lasso", "box"),
    )
    _annotate(chart)
    return event["selection"]


def _annotate(chart: Chart) -> None:
    if chart.notes:
        st.caption(" ".join(chart.notes))


@contextmanager
def explain_errors() -> Iterator[None]:
    """Show what was wrong with the data or a choice, and end the page there.

    Any other error is a bug. It is named as one and raised again, so that Streamlit logs it.
    """
    try:
        yield
    except (Refusal, MemoryError) as error:
        problem(OUT_OF_MEMORY if isinstance(error, MemoryError) else str(error))
        st.stop()
    except Exception:
        problem(f"{BUG} The server's log has the details.", "Something went wrong")
        raise


@contextmanager
def progress(label: str) -> Iterator[Callable[[float], object]]:
    """Yield a function that takes the share that is done."""
    bar = st.progress(0.0, label)
    try:
        yield lambda share: bar.progress(share, label)
    finally:
        bar.empty()


def caution(text: str) -> None:
    """Show a warning that may hold the visitor's text."""
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.markdown(WARNING, width="content")
        st.text(text, width="stretch")


def problem(text: str, title: str = "This cannot be used as it is") -> DeltaGenerator:
    box = st.container(border=True)
    box.markdown(f":red[:material/error:] **{title}**")
    box.text(text)  # it may quote the file, and Markdown would fetch its images
    return box
