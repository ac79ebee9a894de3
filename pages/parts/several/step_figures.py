"""The three pictures of how the hull method makes one point."""

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data.scatter import ring, some_rows
from variatelab.base.resolution import thin
from variatelab.base.validation import Floats
from variatelab.laws.joint.hull.law import Steps

_HEIGHT = 320
_MOST = 600
_COLOUR = style.line("hull")["color"]
_LEVELS = {"range": [-0.02, 1.02]}


def marginal(steps: Steps, names: list[str]) -> Chart:
    figure = style.canvas(style.axis(names[0]), style.axis("CDF of x", **_LEVELS), _HEIGHT)
    knots = thin(steps.marginal, _MOST)
    _add_inversion(figure, knots, np.linspace(0, 1, knots.size), steps.u1, steps.x)
    return Chart(figure, "The marginal CDF, with u1 leading to x")


def cut(steps: Steps, names: list[str]) -> Chart:
    figure = style.canvas(style.axis(names[0]), style.axis(names[1]), _HEIGHT)
    (_, low), (_, high) = steps.knots[[0, -1]]
    figure.add_hrect(
        low, high, fillcolor=_COLOUR, opacity=0.1, line_width=0, exclude_empty_subplots=False
    )
    x, y = ring(steps.corners, curved=False).T
    figure.add_scatter(
        x=x, y=y, mode="lines", line={"color": style.DATA, "width": 1.5}, name="Hull"
    )
    x, y = steps.points[some_rows(len(steps.points), _MOST)].T
    figure.add_scatter(
        x=x, y=y, mode="markers", marker={"color": style.DATA, "size": 4}, name="Data"
    )
    heaviest = np.argsort(-steps.weights, kind="stable")[: _MOST // 2]
    weights, (x, y) = steps.weights[heaviest], steps.knots[heaviest].T
    largest = 22 if len(steps.knots) < 40 else 11
    sizes = 3 + largest * np.sqrt(weights / weights.max())
    figure.add_scatter(
        x=x,
        y=y,
        mode="markers",
        marker={"color": _COLOUR, "size": sizes, "opacity": 0.65},
        customdata=weights,
        hovertemplate="weight %{customdata:.3f}<extra></extra>",
    )
    line = {"color": style.EMPHASIS, "width": 2}
    figure.add_scatter(x=[steps.x] * 2, y=[low, high], mode="lines", line=line, name="Slice")
    _add_result(figure, steps.x, steps.y)
    return Chart(figure, "The slice through the hull, and the selected points sized by weight")


def conditional(steps: Steps, names: list[str]) -> Chart:
    figure = style.canvas(style.axis(names[1]), style.axis("CDF of y given x", **_LEVELS), _HEIGHT)
    knots, levels = thin(steps.knots[:, 1], _MOST), thin(steps.levels, _MOST)
    _add_inversion(figure, knots, levels, steps.u2, steps.y)
    return Chart(figure, "The conditional CDF, with u2 leading to y")


def _add_inversion(figure: go.Figure, knots: Floats, levels: Floats, u: float, at: float) -> None:
    mode, line = "lines+markers" if knots.size < 40 else "lines", {"color": _COLOUR, "width": 2.5}
    figure.add_scatter(x=knots, y=levels, mode=mode, line=line, name="CDF")
    start = knots[0] - 0.05 * np.ptp(knots)
    path = {"color": style.EMPHASIS, "width": 2, "dash": "dot"}
    figure.add_scatter(x=[start, at, at], y=[u, u, 0], mode="lines", line=path, hoverinfo="skip")
    _add_result(figure, at, 0)


def _add_result(figure: go.Figure, x: float, y: float) -> None:
    star = {"color": style.EMPHASIS, "size": 13, "symbol": "diamond"}
    figure.add_scatter(x=[x], y=[y], mode="markers", marker=star, name="Result", cliponaxis=False)
    figure.update_layout(showlegend=False, margin={"t": 8})
