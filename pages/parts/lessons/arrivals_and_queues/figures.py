"""Films of thinning, of inversion and of four queues, and what small studies predict."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.film import Film
from pages.shared.figures.style import Chart
from variatelab.base.validation import Floats
from variatelab.teaching.lessons.arrivals import Inverted, Rate, Thinned
from variatelab.teaching.lessons.queues import FEEDS, Days, Forecasts

Queue = tuple[Floats, Floats]  # each moment of change, and the number present after it
_HEIGHT = 390
_CURVE = {"color": style.THEORY, "width": 3}
_TICK = {"symbol": "line-ns", "size": 12}
_NEWEST = {"color": style.SECOND, "size": 14, "line": {"color": "black", "width": 1.5}}
_COLOURS = {name: style.class_line(place)["color"] for place, name in enumerate(FEEDS)}
_SHORTEST_WAIT = 0.01  # minutes, where a logarithmic axis must end


def thinning(
    rate: Rate, drawn: Thinned, queue: Queue, counts: list[int], captions: list[str]
) -> Film:
    figure = _above_a_queue(
        rate, style.axis("Arrivals an hour", range=[0, 1.06 * rate.peak]), queue
    )
    style.curve(figure, *rate.outline(), _CURVE, name="Rate λ(t)")
    peak = {"color": style.THEORY, "width": 1.5, "dash": "dash"}
    style.curve(figure, [0, rate.hours], [rate.peak] * 2, peak, name="Peak λ*")
    film = Film(figure, "Candidates under the rate are kept, and join a queue", captions, 1300)
    looks = {
        "Kept": (drawn.kept, {"color": style.THEORY, "size": 7}),
        "Thinned out": (~drawn.kept, {"color": style.EMPHASIS, "size": 6, "symbol": "x"}),
    }
    for name, (among, marker) in looks.items():
        so_far = np.cumsum(among)[np.subtract(counts, 1)]
        x, y = drawn.times[among], drawn.heights[among]
        film.grow(x, y, so_far, mode="markers", marker=marker, name=name)
    newest = [([drawn.times[count - 1]], [drawn.heights[count - 1]]) for count in counts]
    film.replace(newest, mode="markers", marker=_NEWEST, showlegend=False, cliponaxis=False)
    _grow_queue(film, queue, drawn.times[np.subtract(counts, 1)])
    return film


def inversion(
    rate: Rate, drawn: Inverted, queue: Queue, counts: list[int], captions: list[str]
) -> Film:
    up = style.axis("Arrivals expected so far", range=[0, 1.03 * rate.total], ticklabelstandoff=8)
    figure = _above_a_queue(rate, up, queue)
    grid = np.linspace(0, rate.hours, 20 * rate.hours + 1)
    style.curve(figure, grid, rate.cumulative(grid), _CURVE, name="Cumulative rate Λ(t)")
    film = Film(figure, "Even arrivals go across to the cumulative rate, and down", captions, 1500)
    zeros, edge = np.zeros(drawn.times.size), {"mode": "markers", "cliponaxis": False}
    level = _TICK | {"symbol": "line-ew", "line": {"color": style.DATA, "width": 1}}
    film.grow(zeros, drawn.amounts, counts, marker=level, name="At a rate of 1", **edge)
    upright = _TICK | {"line": {"color": style.THEORY, "width": 1}}
    film.grow(drawn.times, zeros, counts, marker=upright, name="Arrivals", **edge)
    ends = [(drawn.times[count - 1], drawn.amounts[count - 1]) for count in counts]
    paths = [([0, time, time], [amount, amount, 0]) for time, amount in ends]
    line = {"color": style.EMPHASIS, "width": 2.5}
    film.travel(paths, mode="lines+markers", line=line, showlegend=False, cliponaxis=False)
    _grow_queue(film, queue, drawn.times[np.subtract(counts, 1)])
    return film


def four_queues(
    days: dict[str, Days], counts: list[int], captions: list[str], *, one_day: bool
) -> Film:
    courses = {name: each.course(one_day=one_day) for name, each in days.items()}
    arrivals = {name: each.course(one_day=True)[0] for name, each in days.items()}
    end = max(*(hours[-1] for hours in arrivals.values()), *(x[-1] for x, _ in courses.values()))
    top = 1.05 * max(waits.max() for _, waits in courses.values())
    title = "Wait, minutes" if one_day else "Mean wait, minutes"
    across = style.axis("Hour of the day", range=[0, end])
    figure = style.canvas(across, style.axis(title, range=[0, top], domain=[0, 0.7]), _HEIGHT)
    rows = style.axis("One day", range=[len(days) - 0.4, -0.6], domain=[0.74, 1], showgrid=False)
    figure.update_layout(yaxis2=rows | {"showticklabels": False})
    film = Film(figure, "A day's arrivals of four inputs, and their waits", captions, 700)
    for row, (name, (hours, waits)) in enumerate(courses.items()):
        line = {"color": _COLOURS[name], "width": 1.5 if one_day else 3}
        film.grow(hours, waits, counts, mode="lines", line=line, name=FEEDS[name].label)
        ticks = _TICK | {"line": {"color": _COLOURS[name], "width": 0.6}}
        look: dict[str, Any] = {"mode": "markers", "yaxis": "y2", "showlegend": False}
        film.grow(arrivals[name], np.full(hours.size, row), counts, marker=ticks, **look)
    return film


def predictions(found: dict[str, Forecasts]) -> Chart:
    shown = {name: np.maximum(each.waits, _SHORTEST_WAIT) for name, each in found.items()}
    every = np.concatenate([*shown.values(), [each.truth for each in found.values()]])
    title = "Mean wait in minutes, on a log scale"
    across = style.log_axis(title, every.min() / 1.3, every.max() * 1.3, 7)
    names = {"tickvals": list(range(len(found))), "ticktext": [FEEDS[n].label for n in found]}
    up = style.axis("", range=[len(found) - 0.5, -0.5], showgrid=False, **names)
    figure = style.canvas(across | {"showgrid": True}, up, 350)
    for row, (name, waits) in enumerate(shown.items()):
        dots = {"color": _COLOURS[name], "size": 7, "opacity": 0.65}
        heights = row + np.linspace(-0.28, 0.28, waits.size)
        look = {"name": "A study's prediction", "showlegend": not row, "hoverinfo": "x"}
        figure.add_scatter(x=waits, y=heights, mode="markers", marker=dots, **look)
        truth, line = [found[name].truth] * 2, {"color": style.EMPHASIS, "width": 4}
        style.curve(
            figure, truth, [row - 0.42, row + 0.42], line, name="The truth", showlegend=not row
        )
    notes = []
    if any(each.waits.min() < _SHORTEST_WAIT for each in found.values()):
        notes.append(f"Predictions under {_SHORTEST_WAIT} are drawn at that.")
    return Chart(figure, "The mean wait that each study predicts, and the true one", tuple(notes))


def _above_a_queue(rate: Rate, up: dict[str, Any], queue: Queue) -> go.Figure:
    across = style.axis("Hour", range=[0, rate.hours], anchor="y2")
    figure = style.canvas(across, up | {"domain": [0.33, 1]}, _HEIGHT)
    top = max(1.1 * queue[1].max(), 2)
    return figure.update_layout(
        yaxis2=style.axis("People", range=[0, top], domain=[0, 0.27], nticks=3)
    )


def _grow_queue(film: Film, queue: Queue, now: Floats) -> None:
    """The last step runs on to the end of the day."""
    moments, present = queue
    so_far = [*np.searchsorted(moments, now[:-1], "right"), moments.size]
    look = {"fill": "tozeroy", "fillcolor": style.DATA_FILL, "yaxis": "y2", "name": "The queue"}
    line = {"color": style.DATA, "width": 1.5, "shape": "hv"}
    film.grow(moments, present, so_far, mode="lines", line=line, **look)
