"""CDF, Q-Q and P-P plots of models against the data."""

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.densities import value_axis, window_notes
from pages.shared.figures.style import Chart
from variatelab import Model
from variatelab.checks import Floats
from variatelab.pictures import probability
from variatelab.pictures.window import Window


def cdfs(name: str, ordered: Floats, models: list[Model], window: Window, height: int) -> Chart:
    shares = style.axis("Share at or below", range=[0, 1.02], tickformat=".0%")
    figure = style.canvas(value_axis(name, window), shares, height)
    x, levels, low, high = probability.empirical_cdf(ordered, window)
    edge = {"mode": "lines", "line": {"width": 0, "shape": "hv"}, "hoverinfo": "skip"}
    figure.add_scatter(x=x, y=low, showlegend=False, **edge)
    figure.add_scatter(
        x=x, y=high, name="95% band", fill="tonexty", fillcolor=style.BAND_FILL, **edge
    )
    steps = {"color": style.DATA, "width": 2, "shape": "hv"}
    figure.add_scatter(x=x, y=levels, name="Data", mode="lines", line=steps)
    for model in models:
        x, levels = probability.model_cdf(model, window)
        line = style.line(model.method, 2.5)
        figure.add_scatter(x=x, y=levels, mode="lines", line=line, **style.legend(model.method))
    note = f"With {ordered.size:,} independent values, the true CDF could be anywhere in the band."
    return Chart(figure, "The models' CDFs over the data's", (note, *window_notes(window)))


def quantiles(
    name: str, ordered: Floats, models: list[Model], window: Window, height: int
) -> Chart:
    across = value_axis(f"Model's quantile of {name}", window)
    figure = style.canvas(across, value_axis("Observed value", window), height)
    _add_diagonal(figure, window.low, window.high)
    beyond = False
    for model in models:
        x, y = probability.quantile_pairs(model, ordered)
        beyond |= bool(np.any(window.holds(y) & ~window.holds(x)))
        _add_points(figure, model, x, y)
    notes = ["A model fits where its points follow the diagonal.", *window_notes(window)]
    notes += ["Some of the models' quantiles lie beyond the view."] * beyond
    return Chart(figure, "Q-Q plot of the models against the data", (*notes, *_thinned(ordered)))


def probabilities(name: str, ordered: Floats, models: list[Model], height: int) -> Chart:
    shares = {"range": [-0.01, 1.01], "tickformat": ".0%"}
    across = style.axis(f"Observed share of {name}", **shares)
    figure = style.canvas(across, style.axis("Model's share", **shares), height)
    _add_diagonal(figure, 0, 1)
    for model in models:
        _add_points(figure, model, *probability.probability_pairs(model, ordered))
    note = "Gaps from the diagonal show misfit in the middle; the Q–Q plot shows the tails better."
    return Chart(figure, "P-P plot of the models against the data", (note, *_thinned(ordered)))


def _add_diagonal(figure: go.Figure, low: float, high: float) -> None:
    line = {"color": style.DATA, "width": 1.5}
    figure.add_scatter(x=[low, high], y=[low, high], mode="lines", line=line, name="Perfect fit")


def _add_points(figure: go.Figure, model: Model, x: Floats, y: Floats) -> None:
    marker = style.marker(model.method, 6) | {"opacity": 0.8}
    figure.add_scatter(x=x, y=y, mode="markers", marker=marker, **style.legend(model.method))


def _thinned(ordered: Floats) -> list[str]:
    many = ordered.size > probability.MOST_POINTS
    return [f"About {probability.MOST_POINTS} evenly ranked values are drawn."] * many
