"""Films of the ways to make normal variates."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.film import Film
from variatelab.analysis.plot_data import densities
from variatelab.base.validation import Floats
from variatelab.randomness.normals import Pairs
from variatelab.teaching.lessons import tails

_HEIGHT = 370
_CIRCLE = np.column_stack(
    [np.cos(np.linspace(0, 2 * np.pi, 121)), np.sin(np.linspace(0, 2 * np.pi, 121))]
)
_RIGHT = {"xaxis": "x2", "yaxis": "y2"}
_NEWEST = {"color": style.SECOND, "size": 14, "line": {"color": "black", "width": 1.5}}


def pairs(worked: Pairs, counts: list[int], captions: list[str], *, polar: bool) -> Film:
    start = (
        np.column_stack([worked.columns["V₁"], worked.columns["V₂"]]) if polar else worked.uniforms
    )
    names = ("V₁", "V₂") if polar else ("R₁: the angle", "R₂: the radius")
    square = [-1.03, 1.03] if polar else [-0.02, 1.02]
    figure = _two_squares([_side(name, square) for name in names], _normal_sides())
    if polar:
        _add_curve(figure, _CIRCLE)
    film = Film(figure, "Pairs of uniform numbers, and the normal pairs that they give", captions)
    kept = worked.accepted
    accepted = np.cumsum(kept)[np.subtract(counts, 1)]
    film.grow(start[kept, 0], start[kept, 1], accepted, mode="markers", marker=_dots(style.THEORY))
    crosses = _dots(style.EMPHASIS) | {"symbol": "x"}
    film.grow(
        start[~kept, 0],
        start[~kept, 1],
        np.subtract(counts, accepted),
        mode="markers",
        marker=crosses,
    )
    film.grow(
        worked.normals[kept, 0],
        worked.normals[kept, 1],
        accepted,
        mode="markers",
        marker=_dots(style.THEORY),
        **_RIGHT,
    )
    _add_newest(film, start, worked.normals, counts)
    return film


def correlated(
    z: Floats, x: Floats, ellipse: Floats, counts: list[int], captions: list[str]
) -> Film:
    """`ellipse` is where the circle of radius 2 goes."""
    centre, reach = (ellipse.max(0) + ellipse.min(0)) / 2, np.ptp(ellipse, axis=0).max()
    sides = [_side(n, [at - reach, at + reach]) for n, at in zip(("X₁", "X₂"), centre, strict=True)]
    figure = _two_squares(_normal_sides(), sides)
    film = Film(
        figure, "Independent normal pairs, and the correlated ones that they give", captions
    )
    film.grow(z[:, 0], z[:, 1], counts, mode="markers", marker=_dots(style.THEORY))
    film.grow(x[:, 0], x[:, 1], counts, mode="markers", marker=_dots(style.THEORY), **_RIGHT)
    _add_curve(figure, circle())
    _add_curve(figure, ellipse, **_RIGHT)
    _add_newest(film, z, x, counts)
    return film


def circle() -> Floats:
    return np.asarray(2 * _CIRCLE)


def twelve(z: Floats, counts: list[int], captions: list[str]) -> Film:
    grid, edges = np.linspace(-4.5, 4.5, 181), np.linspace(-4.5, 4.5, 37)
    left = style.axis("Z", domain=[0, 0.44])
    figure = style.canvas(left, style.axis("Density", range=[0, 0.5]), _HEIGHT)
    chances = style.axis("Chance of exceeding z", type="log", range=[-10, 0], dtick=2)
    chances |= {"anchor": "x2", "side": "right"}
    figure.update_layout(xaxis2=style.axis("z", domain=[0.58, 1], anchor="y2"), yaxis2=chances)
    film = Film(figure, "The sum of twelve beside the normal, in the middle and the tail", captions)
    heights = [densities.shares(z[:count], edges, z.size) / np.diff(edges) for count in counts]
    grey = {"fill": "tozeroy", "fillcolor": style.DATA_FILL, "line": {"width": 0}}
    film.replace([style.outline(edges, each) for each in heights], name="Drawn", **grey)
    far = np.linspace(0, 5.9, 119)
    looks = {
        "Sum of twelve": {"color": style.SECOND},
        "Normal": {"color": style.THEORY, "dash": "dash"},
    }
    for (name, look), middle, tail in zip(
        looks.items(), tails.densities(grid), tails.beyond(far), strict=True
    ):
        shown = {"mode": "lines", "line": look | {"width": 3}, "name": name, "legendgroup": name}
        figure.add_scatter(x=grid, y=middle, **shown)
        figure.add_scatter(x=far, y=tail, showlegend=False, **shown, **_RIGHT)
    newest = [([z[count - 1]], [0.015]) for count in counts]
    film.replace(newest, mode="markers", marker=_NEWEST, showlegend=False)
    return film


def _side(name: str, reach: list[float]) -> dict[str, Any]:
    return style.axis(name, range=reach, constrain="domain", showgrid=True, nticks=6)


def _normal_sides() -> list[dict[str, Any]]:
    return [_side(name, [-4, 4]) for name in ("Z₁", "Z₂")]


def _two_squares(left: list[dict[str, Any]], right: list[dict[str, Any]]) -> go.Figure:
    figure = style.canvas(left[0] | {"domain": [0, 0.44]}, left[1] | {"scaleanchor": "x"}, _HEIGHT)
    return figure.update_layout(
        xaxis2=right[0] | {"domain": [0.56, 1], "anchor": "y2"},
        yaxis2=right[1] | {"anchor": "x2", "scaleanchor": "x2", "side": "right"},
        showlegend=False,
        margin={"t": 8},
    )


def _add_curve(figure: go.Figure, path: Floats, **place: str) -> None:
    line = {"color": style.DATA, "width": 2}
    figure.add_scatter(
        x=path[:, 0], y=path[:, 1], mode="lines", line=line, hoverinfo="skip", **place
    )


def _add_newest(film: Film, left: Floats, right: Floats, counts: list[int]) -> None:
    sides: list[tuple[Floats, dict[str, Any]]] = [(left, {}), (right, _RIGHT)]
    for points, place in sides:
        frames = [([points[count - 1, 0]], [points[count - 1, 1]]) for count in counts]
        film.replace(frames, mode="markers", marker=_NEWEST, **place)


def _dots(colour: str) -> dict[str, Any]:
    return {"color": colour, "size": 5, "opacity": 0.7}
