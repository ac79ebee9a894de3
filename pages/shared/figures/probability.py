"""CDF, Q-Q and P-P plots of models against the data."""

import html

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.densities import shade_beyond, value_axis, window_notes
from pages.shared.figures.style import Chart
from variatelab import Model
from variatelab.analysis.plot_data import probability, unfinished
from variatelab.analysis.plot_data.window import Window, window_for
from variatelab.base.validation import Floats
from variatelab.fitting.split.classes import Split
from variatelab.laws.univariate.life_table import LifeTable

_MOST_CLASSES = 8  # more curves could not be told apart


def cdfs(
    name: str,
    ordered: Floats,
    models: list[Model],
    window: Window,
    height: int,
    lives: LifeTable | None = None,
) -> Chart:
    figure = _shares_canvas(name, window, height)
    x, levels, low, high = probability.empirical_cdf(ordered, window, lives)
    edge, fill = {"width": 0, "shape": "hv"}, {"fill": "tonexty", "fillcolor": style.BAND_FILL}
    style.curve(figure, x, low, edge, hoverinfo="skip", showlegend=False)
    style.curve(figure, x, high, edge, hoverinfo="skip", name="95% band", **fill)
    steps = {"color": style.DATA, "width": 2, "shape": "hv"}
    style.curve(figure, x, levels, steps, name="Data (Kaplan–Meier)" if lives else "Data")
    for model in models:
        x, levels = probability.model_cdf(model, window)
        style.curve(figure, x, levels, style.line(model.method, 2.5), **style.legend(model.method))
    size = lives.size if lives else ordered.size
    notes = [f"With {size:,} independent values, the true CDF could be anywhere in the band."]
    if lives:
        style.ticks(figure, *unfinished.marks(lives, window))
        shade_beyond(figure, lives, window)
        notes += unfinished.notes(lives, window)
    return Chart(figure, "The models' CDFs over the data's", (*notes, *window_notes(window)))


def class_cdfs(name: str, split: Split, window: Window, height: int) -> Chart:
    """Overlay the classes. Unlike a histogram, a CDF stays readable for a small class."""
    figure = _shares_canvas(name, window, height)
    drawn = sorted(split.classes, key=lambda each: not each.stands_apart)[:_MOST_CLASSES]
    for place, each in enumerate(each for each in split.classes if each in drawn):
        x, levels, *_ = probability.kaplan_meier_cdf(each.lives, window)
        line, group = style.class_line(place) | {"shape": "hv"}, str(place)
        label = html.escape(style.shortened(each.name, 20), quote=False)
        style.curve(figure, x, levels, line, name=label, legendgroup=group)
        if split.is_censored:
            marks = unfinished.marks(each.lives, window, unfinished.MOST_MARKS // len(drawn))
            style.ticks(figure, *marks, colour=line["color"], showlegend=False, legendgroup=group)
    notes = list(window_notes(window))
    if split.is_censored:
        notes.insert(0, "These are Kaplan–Meier curves, and ticks mark unfinished values.")
    if len(drawn) < len(split.classes):
        notes.append(f"{len(drawn)} of the {len(split.classes)} classes are drawn.")
    return Chart(figure, "The CDF of each class", tuple(notes))


def quantiles(
    name: str,
    ordered: Floats,
    models: list[Model],
    window: Window,
    height: int,
    lives: LifeTable | None = None,
) -> Chart:
    across = value_axis(f"Model's quantile of {name}", window)
    figure = style.canvas(across, value_axis("Observed value", window), height)
    _add_diagonal(figure, window.low, window.high)
    beyond = False
    for model in models:
        x, y = probability.quantile_pairs(model, ordered, lives)
        beyond |= bool(np.any(window.holds(y) & ~window.holds(x)))
        _add_points(figure, model, x, y)
    notes = ["A model fits where its points follow the diagonal.", *window_notes(window)]
    if beyond:
        notes.append("Some of the models' quantiles lie beyond the view.")
    if lives:
        cut, _ = unfinished.marks(lives, window)
        style.ticks(figure, np.full(cut.size, window.low), cut, "line-ew")
        shade_beyond(figure, lives, window)
        notes += [unfinished.FINISHED_POINTS, *unfinished.notes(lives, window)]
    notes += _thinned(ordered, lives)
    return Chart(figure, "Q-Q plot of the models against the data", tuple(notes))


def probabilities(
    name: str, ordered: Floats, models: list[Model], height: int, lives: LifeTable | None = None
) -> Chart:
    shares = {"range": [-0.01, 1.01], "tickformat": ".0%"}
    across = style.axis(f"Observed share of {name}", **shares)
    figure = style.canvas(across, style.axis("Model's share", **shares), height)
    _add_diagonal(figure, 0, 1)
    for model in models:
        _add_points(figure, model, *probability.probability_pairs(model, ordered, lives))
    notes = [
        "Gaps from the diagonal show misfit in the middle; the Q–Q plot shows the tails better."
    ]
    if lives:
        whole = window_for(lives.times, whole=True)
        _, levels = unfinished.marks(lives, whole)
        style.ticks(figure, levels, 0 * levels)
        if lives.beyond:
            style.shade(figure, 1 - lives.beyond, 1)
        notes += [unfinished.FINISHED_POINTS, *unfinished.notes(lives, whole)]
    notes += _thinned(ordered, lives)
    return Chart(figure, "P-P plot of the models against the data", tuple(notes))


def _shares_canvas(name: str, window: Window, height: int) -> go.Figure:
    shares = style.axis("Share at or below", range=[0, 1.02], tickformat=".0%")
    return style.canvas(value_axis(name, window), shares, height)


def _add_diagonal(figure: go.Figure, low: float, high: float) -> None:
    line = {"color": style.DATA, "width": 1.5}
    style.curve(figure, [low, high], [low, high], line, name="Perfect fit")


def _add_points(figure: go.Figure, model: Model, x: Floats, y: Floats) -> None:
    marker = style.marker(model.method, 6) | {"opacity": 0.8}
    figure.add_scatter(x=x, y=y, mode="markers", marker=marker, **style.legend(model.method))


def _thinned(ordered: Floats, lives: LifeTable | None) -> list[str]:
    most, size = probability.MOST_POINTS, lives.finished if lives else ordered.size
    return [f"About {most} evenly ranked values are drawn."] if size > most else []
