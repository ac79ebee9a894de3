"""What each test of randomness looks at, and a statistic on its null distribution."""

import html
import math
from typing import Any

import numpy as np

from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data import densities
from variatelab.base.validation import Floats
from variatelab.base.wording import number, percent

HEIGHT = 310
_MOST_RUNS_DRAWN, _MOST_PAIRS = 40, 2000


def runs(values: Floats, signs: str) -> Chart:
    shown, signs = values[:_MOST_RUNS_DRAWN], signs[: _MOST_RUNS_DRAWN - 1]
    figure = style.canvas(style.axis("Position"), style.axis("Value"), HEIGHT)
    turns = [0, *(i for i in range(1, len(signs)) if signs[i] != signs[i - 1]), len(signs)]
    for run, (start, stop) in enumerate(zip(turns[:-1], turns[1:], strict=True)):
        rising = signs[start] == "+"
        look = {"color": style.THEORY if rising else style.SECOND, "width": 3}
        figure.add_scatter(
            x=np.arange(start, stop + 1) + 1,
            y=shown[start : stop + 1],
            mode="lines+markers",
            line=look,
            marker={"color": style.DATA, "size": 7},
            name="A run up" if rising else "A run down",
            showlegend=run < 2,
        )
    notes = [f"The first {shown.size} values are drawn."] if shown.size < values.size else []
    return Chart(figure, "The values in order, with their runs up and down", tuple(notes))


def sides(values: Floats, signs: str, cut: float) -> Chart:
    shown, marks = values[:_MOST_RUNS_DRAWN], np.array(list(signs[:_MOST_RUNS_DRAWN]))
    figure = style.canvas(style.axis("Position"), style.axis("Value"), HEIGHT)
    figure.add_hline(cut, line={"color": style.DATA, "dash": "dash"})
    places, counted = np.arange(shown.size) + 1, marks != "0"
    looks = {"+": ("A run above", style.THEORY), "-": ("A run below", style.SECOND)}
    for sign, (name, colour) in looks.items():
        figure.add_scatter(
            x=places[counted],
            y=np.where(marks == sign, shown, np.nan)[counted],
            mode="lines+markers",
            line={"color": colour, "width": 3},
            marker={"size": 8},
            name=name,
        )
    if not counted.all():
        ring = {"color": style.DATA, "symbol": "circle-open", "size": 8}
        x, y = places[~counted], shown[~counted]
        figure.add_scatter(x=x, y=y, mode="markers", marker=ring, name="Left out")
    notes = [f"The first {shown.size} values are drawn."] if shown.size < values.size else []
    return Chart(figure, "The values in order, with their runs above and below", tuple(notes))


def lagged(taken: Floats) -> Chart:
    shown, unit = taken[: _MOST_PAIRS + 1], [-0.03, 1.03]
    across, up = style.axis("A number", range=unit), style.axis("The one m later", range=unit)
    figure = style.canvas(across, up, HEIGHT)
    dots = {"color": style.DATA, "size": 8 if shown.size < 300 else 4}
    figure.add_scatter(x=shown[:-1], y=shown[1:], mode="markers", marker=dots, name="")
    notes = [f"The first {_MOST_PAIRS:,} pairs are drawn."] if shown.size < taken.size else []
    return Chart(figure, "Each number against the one a lag later", tuple(notes))


def gap_shares(ends: Floats, observed: Floats, expected: Floats) -> Chart:
    up = style.axis("Share of the gaps", range=[0, 1.05])
    figure = style.canvas(style.axis("Length, at most"), up, HEIGHT)
    for name, shares, colour in (
        ("Observed", observed, style.DATA),
        ("Expected", expected, style.THEORY),
    ):
        figure.add_scatter(
            x=ends, y=shares, mode="lines+markers", line={"color": colour}, name=name
        )
    worst = int(np.abs(observed - expected).argmax())
    ys, line = [observed[worst], expected[worst]], {"color": style.EMPHASIS, "width": 5}
    style.curve(figure, [ends[worst]] * 2, ys, line, name="D")
    return Chart(figure, "The observed and expected shares of gaps, and where they differ most")


def counts(
    labels: list[str], observed: Floats, expected: Floats, title: str, *, height: int = HEIGHT
) -> Chart:
    labels = [html.escape(label, quote=False) for label in labels]  # they may be typed
    across = style.axis(title, type="category")
    if len(labels) > 10 and max(map(len, labels)) > 9:  # upright labels would crush the bars
        some = labels[:: math.ceil(len(labels) / 4)]
        broken = [label.replace(" to ", " to<br>") for label in some]
        across |= {"tickvals": some, "ticktext": broken, "tickangle": 0}
    figure = style.canvas(across, style.axis("Count", rangemode="tozero"), height)
    figure.add_bar(x=labels, y=observed, name="Observed", marker={"color": style.DATA})
    mark = {"color": style.THEORY, "size": 12, "symbol": "diamond"}
    figure.add_scatter(
        x=labels, y=expected, name="Expected", mode="markers", marker=mark, cliponaxis=False
    )
    return Chart(figure, "Observed against expected counts")


def null_distribution(
    law: Any, symbol: str, statistic: float, critical: float, level: float, *, two_sided: bool
) -> Chart:
    reach = 1.5 * critical
    high = max(reach, min(1.1 * abs(statistic), 2 * reach))
    low = -high if two_sided else 0.0
    across = style.axis(f"{symbol}, if the hypothesis is true", range=[low, high])
    x = np.linspace(low + (high - low) / 300, high, 120)
    density = densities.slopes(law.cdf, x)
    top = 1.25 * density.max()
    figure = style.canvas(across, {"visible": False, "range": [0, top]}, HEIGHT)
    figure.add_scatter(x=x, y=density, mode="lines", line={"color": style.THEORY}, showlegend=False)
    sides, sign = ((1, -1), "±") if two_sided else ((1,), "")
    for side in sides:
        tail = side * np.linspace(critical, high, 30)
        figure.add_vrect(tail[0], tail[-1], fillcolor=style.EMPHASIS, opacity=0.07, line_width=0)
        figure.add_scatter(
            x=tail,
            y=densities.slopes(law.cdf, tail),
            mode="none",
            fill="tozeroy",
            fillcolor=style.EMPHASIS_FILL,
            name=f"Reject beyond {sign}{number(critical)}: {percent(level)} of the area",
            showlegend=side == 1,
        )
    at = float(np.clip(statistic, 0.98 * low, 0.98 * high))
    text = f"{symbol} = {number(statistic)}"
    if at != statistic:
        text += ", off the scale"
    figure.add_scatter(
        x=[at, at],
        y=[0, 0.88 * top],
        mode="lines+text",
        line={"color": style.DATA, "width": 3},
        text=["", f"<b>{text}</b>"],
        textposition="top left" if at > (low + high) / 2 else "top right",
        textfont={"size": 15},
        showlegend=False,
    )
    return Chart(figure.update_traces(hoverinfo="skip"), "The statistic on its null distribution")


def rates(labels: list[str], shares: list[float], level: float) -> Chart:
    across = style.axis("Share rejected", tickformat=".0%", range=[0, 1.25 * max(*shares, level)])
    figure = style.canvas(across, style.axis("", autorange="reversed"), 90 + 26 * len(labels))
    text = {"text": list(map(percent, shares)), "textposition": "outside", "hoverinfo": "skip"}
    figure.add_bar(y=labels, x=shares, orientation="h", marker={"color": style.DATA}, **text)
    figure.add_vline(level, line={"color": style.EMPHASIS, "dash": "dash"}, layer="below")
    return Chart(figure, "How often each test rejects a good generator")
