"""A small picture of each input, and the replayed queue beside the generated ones."""

import html
from typing import Any

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data.parts import Bars
from variatelab.analysis.replay.result import LABELS, Replay
from variatelab.base.validation import Floats
from variatelab.models.clock import WEEKDAYS, Clock

_MODEL = style.line("auto", 2)
_BAND = style.faded(_MODEL["color"], 0.18)
_SMALL = 96  # pixels
_LONGEST_LABEL = 14
_HOURS = 24


def _small(**across: Any) -> go.Figure:
    x = style.axis("", showgrid=False, fixedrange=True, tickangle=0, **across)
    figure = style.canvas(
        x, style.axis("", visible=False, fixedrange=True, rangemode="tozero"), _SMALL
    )
    margin = {"l": 6, "r": 6, "t": 2, "b": 20}
    return figure.update_layout(margin=margin, showlegend=False, xaxis_tickfont_size=11)


def _over_the_log(figure: go.Figure, edges: Floats, bars: Bars, width: float) -> None:
    fill = {"fill": "tozeroy", "fillcolor": style.DATA_FILL, "name": "Log"}
    style.curve(figure, *style.outline(edges, bars.observed), {"width": 0}, **fill)
    line = _MODEL | {"width": width}
    style.curve(figure, edges.repeat(2)[1:-1], bars.modelled.repeat(2), line, name="Model")


def _weekdays() -> dict[str, Any]:
    return {"tickvals": np.arange(7) + 0.5, "ticktext": [day[:2] for day in WEEKDAYS]}


def arrivals(bars: Bars, clock: Clock) -> Chart:
    figure = _small(nticks=4) if clock.cycle else _small(**_weekdays())
    _over_the_log(figure, bars.edges * (clock.cycle or 1), bars, 1)
    return Chart(figure, "The rate of arrivals, over the log's means")


def value(bars: Bars) -> Chart:
    _over_the_log(figure := _small(nticks=5), bars.edges, bars, 1.5)
    return Chart(figure, "The model's share of each range of values, over the log's")


def classes(edges: Floats, shares: Floats, labels: tuple[Any, ...], clock: Clock) -> Chart:
    is_hours, used = len(shares) == _HOURS, np.flatnonzero(~np.isnan(shares[:, 0]))
    edges = edges * (clock.cycle / _HOURS if clock.cycle else 1)
    figure = _small(
        range=edges[[used[0], used[-1] + 1]], **({"nticks": 4} if is_hours else _weekdays())
    )
    for place, (label, own) in enumerate(zip(labels, np.nan_to_num(shares).T, strict=True)):
        colour = style.class_line(place)["color"]
        look = {"stackgroup": "mix", "fillcolor": colour, "hoveron": "fills", "hoverinfo": "name"}
        name = html.escape(style.shortened(str(label), _LONGEST_LABEL), quote=False)
        style.curve(figure, edges.repeat(2)[1:-1], own.repeat(2), {"width": 0}, name=name, **look)
    if is_hours and not clock.cycle:
        figure.update_xaxes(ticksuffix=":00")
    key = {"orientation": "v", "x": 1, "y": 0.5, "yanchor": "middle", "font": {"size": 10}}
    figure.update_layout(
        showlegend=len(labels) <= 3, legend=key | {"traceorder": "reversed", "maxheight": _SMALL}
    )
    return Chart(figure, "The share of each class over time")


def by_hour(check: Replay, measure: str, height: int) -> Chart:
    table, title = check.over_the_day(measure)
    x = [str(label)[:3] if label in WEEKDAYS else str(label) for label in table.index]
    across = style.axis("", type="category", nticks=8, tickangle=0)
    figure = style.canvas(across, style.axis(title, rangemode="tozero"), height)
    style.curve(figure, x, table["low"], {"width": 0}, hoverinfo="skip", showlegend=False)
    fill = {"fill": "tonexty", "fillcolor": _BAND, "hoverinfo": "skip", "showlegend": False}
    style.curve(figure, x, table["high"], {"width": 0}, **fill)
    style.curve(figure, x, table["generated"], _MODEL, name="Generated (95%)")
    dots = {"color": style.DATA, "size": 8}
    figure.add_scatter(x=x, y=table["log"], mode="markers", marker=dots, name="Log replayed")
    if table["recorded"].notna().any():
        rings = dots | {"symbol": "x-thin", "line": {"color": style.DATA, "width": 1.5}}
        figure.add_scatter(x=x, y=table["recorded"], mode="markers", marker=rings, name="Recorded")
    figure.update_layout(legend_font_size=12)
    return Chart(figure, f"{LABELS[measure]} over time, in the log and in generated logs")
