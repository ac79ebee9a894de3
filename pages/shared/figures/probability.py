"""CDF, Q-Q and P-P plots of models against the data."""

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.densities import value_axis, window_notes
from pages.shared.figures.style import Chart
from variatelab import Model
from variatelab.analysis.plot_data import probability
from variatelab.analysis.plot_data.window import Window
from variatelab.base.validation import Floats


def cdfs(name: str, ordered: Floats, models: list[Model], window: Window, height: int) -> Chart:
    shares = style.axis("Share at or below", range=[0, 1.02], tickformat=".0%")
    figure = style.canvas(value_axis(name, window), shares, height)
    x, levels, low, high = probability.empirical_cdf(ordered, window)
    edge, fill = {"width": 0, "shape": "hv"}, {"fill": "tonexty", "fillcolor": style.BAND_FILL}
    style.curve(figure, x, low, edge, hoverinfo="skip", showlegend=False)
    style.curve(figure, x, high, edge, hoverinfo="skip", name="95% band", **fill)
    style.curve(figure, x, levels, {"color": style.DATA, "width": 2, "shape": "hv"}, name="Data")
    for model in models:
        x, levels = probability.model_cdf(model, window)
        style.curve(figure, x, levels, style.line(model.method, 2.5), **style.legend(model.method))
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
    if beyond:
        notes.append("Some of the models' quantiles lie beyond the view.")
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
    style.curve(figure, [low, high], [low, high], line, name="Perfect fit")


def _add_points(figure: go.Figure, model: Model, x: Floats, y: Floats) -> None:
    marker = style.marker(model.method, 6) | {"opacity": 0.8}
    figure.add_scatter(x=x, y=y, mode="markers", marker=marker, **style.legend(model.method))


def _thinned(ordered: Floats) -> list[str]:
    most = probability.MOST_POINTS
    return [f"About {most} evenly ranked values are drawn."] if ordered.size > most else []
