"""Scatter matrices, and what every scatterplot is made of."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.classes import Colouring, show_legend
from pages.shared.figures.densities import value_axis
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data.scatter import Axis, in_view, some_rows
from variatelab.base.validation import Floats
from variatelab.base.wording import count, percent
from variatelab.fitting.joint.methods import JOINT_METHODS

_MOST_IN_MATRIX, _FEWEST_IN_CELL = 4500, 120  # points: more make the page slow
MOST_POINTS = 1500  # in a plot of its own
_STRIP = 0.3  # half the height of a class's strip, where classes are 1 apart
_NOTABLE_HIDDEN = 0.002
_MOST_COLUMNS = 10
TOP, SIDE = {"xaxis": "x", "yaxis": "y2"}, {"xaxis": "x2", "yaxis": "y"}  # the margins' axes


def matrix(
    names: list[str],
    axes: list[Axis],
    method: str | None,
    points: Floats,
    rows: int,
    colouring: Colouring | None = None,
) -> Chart:
    """Draw every pair of columns, with the histograms on the diagonal. No method means data."""
    notes = hidden_share(points, axes) if method else hidden_rows(points, axes)
    if len(axes) > _MOST_COLUMNS:
        notes.append(f"The first {_MOST_COLUMNS} columns are drawn.")
    size = min(len(axes), _MOST_COLUMNS)
    most = max(2 * _MOST_IN_MATRIX // (size * (size - 1)), _FEWEST_IN_CELL)
    if rows > most and not method:
        notes.append(f"A random {most:,} rows are drawn.")
    picked = shown_rows(method, rows, most)
    shown, label = points[picked], title_of(method)
    colour = style.line(method)["color"] if method else style.DATA
    figure = blank(label, max(430, 85 * size))
    dots = dots_for(colour, len(shown)) | {"size": 4 if len(shown) < 300 else 2.5}
    for cell, (row, column) in enumerate(zip(*np.tril_indices(size), strict=True), start=1):
        x, y = (f"{letter}{cell if cell > 1 else ''}" for letter in "xy")
        across = _small(names[column], axes[column], size, labelled=row == size - 1)
        up = _small(names[row], axes[row], size, labelled=column == 0)
        if row == column:
            up = heights_axis(axes[row])
            add_bars(figure, axes[row].edges, axes[row].shares, None, xaxis=x, yaxis=y)
            if method:
                shares = axes[row].shares_of(points[:, row])
                add_bars(figure, axes[row].edges, shares, colour, xaxis=x, yaxis=y)
        elif colouring:
            pairs, first = shown[:, [column, row]], bool(row == 1)
            colouring.on(picked).draw(figure, pairs, dots, legend=first, xaxis=x, yaxis=y)
        else:
            add_points(figure, shown[:, [column, row]], label, dots, xaxis=x, yaxis=y)
        across |= {"anchor": y, "domain": [column / size, (column + 0.94) / size]}
        up |= {"anchor": x, "domain": [(size - row - 1) / size, (size - row - 0.06) / size]}
        figure.update_layout({f"xaxis{x[1:]}": across, f"yaxis{y[1:]}": up})
    if colouring:
        show_legend(figure)
    return Chart(figure, f"Scatter matrix: {label}", tuple(notes))


def strips(
    name: str, axis: Axis, method: str | None, points: Floats, rows: int, colouring: Colouring
) -> Chart:
    """Draw one column, with a strip of points for each class."""
    picked, label = shown_rows(method, rows, MOST_POINTS), title_of(method)
    shown, labels = colouring.on(picked), colouring.labels
    heights = shown.places + np.random.default_rng(0).uniform(-_STRIP, _STRIP, shown.places.size)
    ticks = {"tickvals": list(range(len(labels))), "ticktext": labels}
    figure = blank(label, 385).update_layout(
        xaxis=value_axis(name, axis.window) | {"showgrid": True},
        yaxis=style.axis("Class", range=[len(labels) - 0.5, -0.5], zeroline=False) | ticks,
    )
    dots = dots_for(style.DATA, heights.size)
    shown.draw(figure, np.column_stack([points[picked, 0], heights]), dots, legend=False)
    figure.update_traces(hovertemplate="%{x}<extra></extra>")
    notes = hidden_share(points, [axis]) if method else hidden_rows(points, [axis])
    if rows > MOST_POINTS and not method:
        notes.append(f"A random {MOST_POINTS:,} rows are drawn.")
    return Chart(figure, f"The values of each class: {label}", tuple(notes))


def shown_rows(method: str | None, rows: int, most: int) -> np.ndarray | slice:
    """Choose among the data's rows at random, and among generated points from the first."""
    return np.s_[: min(rows, most)] if method else some_rows(rows, most)


def title_of(method: str | None) -> str:
    if method is None:
        return "Observed"
    return JOINT_METHODS[method].label if method in JOINT_METHODS else "Generated"


def blank(title: str, height: int) -> go.Figure:
    figure = style.canvas({}, {}, height)
    return figure.update_layout(title=style.heading(title), showlegend=False)


def heights_axis(axis: Axis) -> dict[str, Any]:
    return {"range": [0, 1.25 * axis.shares.max()], "visible": False, "fixedrange": True}


def _small(name: str, axis: Axis, columns: int, *, labelled: bool) -> dict[str, Any]:
    title = style.shortened(name, 14) if labelled else ""
    settings = value_axis(title, axis.window, most_labels=2 if columns <= 4 else 1)
    settings["title"]["font"]["size"] = 13
    ticks = {"showticklabels": bool(labelled), "nticks": 3, "tickfont": {"size": 11}}
    return settings | ticks | {"showgrid": True, "tickangle": 0}


def dots_for(colour: str, crowd: int) -> dict[str, Any]:
    return {"color": colour, "size": 6 if crowd < 600 else 4, "opacity": 0.7}


def add_points(
    figure: go.Figure, points: Floats, name: str, marker: dict[str, Any], **place: str
) -> None:
    look = {"mode": "markers", "marker": marker, "hovertemplate": "%{x}, %{y}<extra></extra>"}
    figure.add_scatter(x=points[:, 0], y=points[:, 1], name=name, **look, **place)


def add_bars(
    figure: go.Figure, edges: Floats, shares: Floats, colour: str | None, **place: str
) -> None:
    """Draw a histogram's outline in a colour, or the data's in grey."""
    along, heights = style.outline(edges, shares)
    x, y = (heights, along) if place == SIDE else (along, heights)
    if colour:
        style.curve(figure, x, y, {"color": colour, "width": 1.5}, hoverinfo="skip", **place)
    else:
        fill = {"fill": "toself", "fillcolor": style.DATA_FILL}
        style.curve(figure, x, y, {"width": 0}, hoverinfo="skip", **fill, **place)


def hidden_rows(points: Floats, axes: Sequence[Axis]) -> list[str]:
    hidden = int((~in_view(points, axes)).sum())
    return [f"{count(hidden, 'row is', 'rows are')} {_where(axes)}."] if hidden else []


def hidden_share(points: Floats, axes: Sequence[Axis]) -> list[str]:
    hidden = 1 - float(in_view(points, axes).mean())
    return [f"{percent(hidden)} of points are {_where(axes)}."] if hidden > _NOTABLE_HIDDEN else []


def _where(axes: Sequence[Axis]) -> str:
    zeros = any(axis.window.log and axis.window.hidden for axis in axes)
    return "outside the view, since a log axis has no 0" if zeros else "outside the view"
