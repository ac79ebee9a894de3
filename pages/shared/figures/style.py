"""One look for every plot, and one colour a method."""

import html
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike
from plotly.colors import hex_to_rgb

from variatelab.base.validation import Floats
from variatelab.fitting.univariate.methods import METHODS

# Greys and colours that read on both the light and the dark theme.
DATA = "#868e96"
DATA_FILL = "rgba(134, 142, 150, 0.33)"
BAND_FILL = "rgba(134, 142, 150, 0.16)"
_BEYOND_FILL = "rgba(222, 184, 92, 0.17)"  # not grey, which is for the data
EMPHASIS = "#e03131"
EMPHASIS_FILL = "rgba(224, 49, 49, 0.25)"
THEORY = "#1f78d1"  # in the lessons: what the mathematics predicts
SECOND = "#e69f00"

# After Okabe and Ito (2008), which colour-blind readers can tell apart.
_COLOURS = {
    "auto": "#1f78d1",
    "elk": "#e69f00",
    "kde": "#009e73",
    "kdevc": "#cc79a7",
    "ebfs": "#d55e00",
    "resample": "#56b4e9",
    "hull": "#e69f00",  # ELK's, which it extends to two columns
    "taylor_thompson": "#d55e00",
}
# There are more families than distinct colours, so each also has a pattern of dashes.
_FAMILY_COLOURS = ("#9467e8", "#b5495b", "#999933", "#2aa7b8", "#a9713c", "#e8599b")
_DASHES = ("dash", "dot", "dashdot", "longdash")
_SYMBOLS = ("circle", "diamond", "square", "triangle-up", "x", "cross")


@dataclass(frozen=True)
class Chart:
    """A figure, its description for screen readers, and what it leaves out."""

    figure: go.Figure
    alt: str
    notes: tuple[str, ...] = ()


def line(method: str, width: float = 3) -> dict[str, Any]:
    if method in _COLOURS:
        return {"color": _COLOURS[method], "width": width}
    if method not in METHODS:  # a saved model may name any
        return {"color": THEORY, "width": width}
    place = [name for name in METHODS if name not in _COLOURS].index(method)
    row, column = divmod(place, len(_FAMILY_COLOURS))
    return {"color": _FAMILY_COLOURS[column], "width": width, "dash": _DASHES[row % len(_DASHES)]}


def class_line(place: int) -> dict[str, Any]:
    """The line of a class, in a picture that shows no method."""
    colours = list(dict.fromkeys(_COLOURS.values()))
    row, column = divmod(place, len(colours))
    return {"color": colours[column], "width": 2.5, "dash": _DASHES[row - 1] if row else "solid"}


def marker(method: str, size: float = 7) -> dict[str, Any]:
    place = list(METHODS).index(method)
    symbol = _SYMBOLS[place % len(_SYMBOLS)]
    return {"color": line(method)["color"], "size": size, "symbol": symbol}


def stalks(heights: Floats, colour: str) -> dict[str, Any]:
    """Error bars that reach down to the axis, which make markers into stems."""
    down = {"symmetric": False, "array": 0 * heights, "arrayminus": heights}
    return down | {"width": 0, "thickness": 1.3, "color": colour}


def faded(colour: str, opacity: float) -> str:
    return "rgba({}, {}, {}, {:.2f})".format(*hex_to_rgb(colour), opacity)


def legend(method: str, *, shown: bool = True) -> dict[str, Any]:
    """Name a trace, and tie it to the method's others, so that one click hides them all."""
    return {"name": METHODS[method].label, "legendgroup": method, "showlegend": shown}


def axis(title: str, **settings: Any) -> dict[str, Any]:
    """An axis whose title may be a column's name, which must stay text."""
    text = html.escape(shortened(title, 70), quote=False)
    return {
        "title": {"text": text, "font": {"size": 15}, "standoff": 8},
        "tickfont": {"size": 13},
        "exponentformat": "power",
        "minexponent": 5,
        "separatethousands": True,
        "hoverformat": ".5~g",
        "zeroline": False,
        **settings,
    }


def log_axis(title: str, low: float, high: float, most: int = 5) -> dict[str, Any]:
    """An axis with at most `most` labels. Left to itself, Plotly may label every digit."""
    ends = [math.log10(low), math.log10(high)]
    powers = range(math.floor(ends[0]), math.ceil(ends[1]) + 1)
    ladders = [[d * 10.0**p for p in powers for d in digits] for digits in ((1, 2, 5), (1, 3))]
    ladders += [[10.0**p for p in powers if p % k == 0] for k in range(1, len(powers) + 1)]
    in_view = ([tick for tick in ladder if low <= tick <= high] for ladder in ladders)
    ticks = next((ticks for ticks in in_view if len(ticks) <= most), [])
    if high < 10 * low:  # too narrow for a ladder: round the middles of equal parts
        marks = np.geomspace(low, high, 2 * min(most, 3) + 1)
        ticks = marks[1::2].round(-math.floor(math.log10(marks[1] - low))).tolist()
    labels = [f"{tick:,.12g}" if high < 10 * low else f"{tick:,g}" for tick in ticks]
    return axis(title, type="log", range=ends, tickvals=ticks, ticktext=labels)


def curve(figure: go.Figure, x: ArrayLike, y: ArrayLike, line: dict[str, Any], **look: Any) -> None:
    figure.add_scatter(x=x, y=y, mode="lines", line=line, **look)


def shortened(name: str, most: int) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def heading(text: str) -> dict[str, Any]:
    return {"text": text, "font": {"size": 15}, "x": 0, "xref": "paper", "y": 0.985}


def ticks(figure: go.Figure, x: Floats, y: Floats, symbol: str = "line-ns", **look: Any) -> None:
    """Mark unfinished values."""
    marker = {
        "symbol": symbol,
        "size": 9,
        "line": {"color": look.pop("colour", DATA), "width": 1.3},
    }
    look = {"name": "Unfinished", "hoverinfo": "skip", "cliponaxis": False} | look
    figure.add_scatter(x=x, y=y, mode="markers", marker=marker, **look)


def shade(figure: go.Figure, start: float, end: float) -> None:
    """Shade the stretch of the horizontal axis of which the data say nothing."""
    key = {"name": "Beyond the data", "showlegend": True}
    figure.add_vrect(start, end, fillcolor=_BEYOND_FILL, line_width=0, layer="below", **key)


def outline(edges: Floats, heights: Floats) -> tuple[Floats, Floats]:
    """Return the path around a histogram."""
    return np.repeat(edges, 2), np.concatenate([[0], np.repeat(heights, 2), [0]])


def canvas(x: dict[str, Any], y: dict[str, Any], height: int) -> go.Figure:
    above = {"orientation": "h", "yanchor": "bottom", "y": 1.01, "x": 0}
    key = above | {"font": {"size": 13}, "traceorder": "normal"}
    margin = {"l": 8, "r": 8, "t": 28, "b": 8}
    return go.Figure(layout=go.Layout(xaxis=x, yaxis=y, height=height, margin=margin, legend=key))
