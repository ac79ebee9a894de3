"""Successive pairs, successive triples, and a short cycle."""

import itertools

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.film import Film, counts_up_to
from pages.shared.figures.style import Chart
from variatelab.base.validation import Floats
from variatelab.teaching.lessons.generators import projected

_HEIGHT = 370
_UNIT = {"range": [-0.02, 1.02], "constrain": "domain", "showgrid": True}


def pairs(u: Floats, steps: list[str]) -> Film:
    """`steps` has the arithmetic of each number."""
    counts = [count for count in counts_up_to(u.size) if count > 1]
    up = style.axis("The next number", scaleanchor="x", **_UNIT)
    figure = style.canvas(style.axis("A number", **_UNIT), up, _HEIGHT)
    figure.update_layout(showlegend=False, title=style.heading("Successive pairs"))
    film = Film(figure, "Each number against the next", [steps[count - 1] for count in counts])
    film.grow(u[:-1], u[1:], np.subtract(counts, 1), mode="markers", marker=_dots(u))
    newest = [([u[count - 2]], [u[count - 1]]) for count in counts]
    film.replace(newest, mode="markers", marker={"color": style.EMPHASIS, "size": 11})
    return film


def triples(u: Floats, normal: tuple[int, int, int], degrees: float) -> Chart:
    figure = _bare("Successive triples, in a cube", 0.85)
    corners = np.array(list(itertools.product((0.0, 1.0), repeat=3)))
    for one, other in itertools.combinations(corners, 2):
        if np.abs(one - other).sum() == 1:
            x, y = projected(np.array([one, other]), normal, degrees).T
            figure.add_scatter(x=x, y=y, mode="lines", line={"color": style.DATA, "width": 1})
    x, y = projected(np.lib.stride_tricks.sliding_window_view(u, 3), normal, degrees).T
    figure.add_scatter(x=x, y=y, mode="markers", marker=_dots(u))
    return Chart(figure.update_traces(hoverinfo="skip"), "Successive triples in the unit cube")


def cycle(values: list[int]) -> Chart:
    figure = _bare("The cycle, clockwise from the top", 1.3)
    angles = np.linspace(0, 2 * np.pi, len(values) + 1)
    x, y = np.sin(angles), np.cos(angles)
    arrows = {"symbol": "arrow", "angleref": "previous", "size": 12, "color": style.THEORY}
    figure.add_scatter(x=x, y=y, mode="lines+markers", marker=arrows, line={"color": style.DATA})
    labels = {"text": list(map(str, values)), "textfont": {"size": 15 if len(values) < 33 else 11}}
    figure.add_scatter(x=1.16 * x[:-1], y=1.16 * y[:-1], mode="text", **labels)
    return Chart(figure.update_traces(hoverinfo="skip"), f"A cycle of {len(values)} values")


def _bare(title: str, reach: float) -> go.Figure:
    hidden = {"visible": False, "range": [-reach, reach], "constrain": "domain"}
    figure = style.canvas(hidden, hidden | {"scaleanchor": "x"}, _HEIGHT)
    return figure.update_layout(showlegend=False, title=style.heading(title))


def _dots(u: Floats) -> dict[str, object]:
    return {"color": style.THEORY, "size": 8 if np.unique(u).size < 300 else 3}
