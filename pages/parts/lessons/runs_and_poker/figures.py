"""What each test of randomness looks at, and a statistic on its null distribution."""

from typing import Any

import numpy as np

from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data import densities
from variatelab.base.validation import Floats
from variatelab.base.wording import number, percent

HEIGHT = 310
_MOST_RUNS_DRAWN = 40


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


def counts(
    labels: list[str], observed: Floats, expected: Floats, title: str, *, height: int = HEIGHT
) -> Chart:
    across = style.axis(title, type="category")
    if len(labels) > 10 and max(map(len, labels)) > 9:  # upright labels would crush the bars
        across |= {"dtick": len(labels) // 4, "tickangle": 0}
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
    up = style.axis("Share rejected", tickformat=".0%", range=[0, 1.2 * max(*shares, level)])
    figure = style.canvas(style.axis(""), up, 260)
    text = {"text": list(map(percent, shares)), "textposition": "outside"}
    figure.add_bar(x=labels, y=shares, marker={"color": style.DATA}, hoverinfo="skip", **text)
    figure.add_hline(level, line={"color": style.EMPHASIS, "dash": "dash"})
    return Chart(figure, "How often each test rejects a good generator")
