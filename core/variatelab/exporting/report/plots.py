"""The report's figures, each with its caption."""

import numpy as np

from variatelab.analysis.findings.observed import Observed
from variatelab.analysis.plot_data import densities, probability, sequence, unfinished
from variatelab.analysis.plot_data.window import Window, window_for
from variatelab.base.validation import Floats
from variatelab.base.wording import count, percent
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.models.pictures.svg import HALF, WIDE, Plot
from variatelab.models.univariate import Model

_MOST_MARKS, _MARK = 60, 0.02  # across a small plot, and half the height of each
_TALLEST_STEM = 0.9  # of the frame. Stems are probabilities, so the density's axis is not theirs.


def density(observed: Observed, model: Model) -> Plot:
    name, ordered, lives = observed.name, observed.ordered, observed.lives
    window, integer = window_for(ordered, lives=lives), densities.by_value(ordered, model.integer)
    bars = densities.histogram(
        ordered, window, integer=integer, lives=lives, classes=observed.class_edges
    )
    if integer:
        own, title = densities.probabilities(model, bars.x, window), "Probability of each value"
    else:
        own, title = densities.density(model, ordered, window), "Density"
    top = densities.ceiling(bars, [own])
    span = min(window.low, bars.x[0]), max(window.high, bars.x[-1])
    plot = Plot(
        span, (0, top), *WIDE, name, title, "The model, in blue, over the data's histogram."
    )
    heights = np.column_stack([bars.heights, bars.heights, 0 * bars.heights]).ravel()
    plot.line(np.repeat(bars.x, 3)[1:-1], np.append(0, heights), "bars")
    (plot.dots if integer else plot.line)(own.x, own.heights, "model")
    if np.nanmax(own.heights, initial=0) > top:
        plot.caption += " Its peaks run off the top."
    if most := max(bars.masses.max(initial=0), own.masses.max(initial=0)):
        plot.stems(bars.stems, bars.masses * _TALLEST_STEM * top / most, "data")
        plot.stems(own.stems, own.masses * _TALLEST_STEM * top / most, "model")
        plot.caption += f" Stems are values that repeat exactly; the tallest holds {percent(most)}."
    if lives:
        plot.caption += f" {unfinished.WEIGHTED_BARS}"
        _shade_beyond(plot, lives, window)
    plot.caption += _hidden(window)
    return plot


def cdf(observed: Observed, model: Model) -> Plot:
    name, ordered, lives = observed.name, observed.ordered, observed.lives
    window = window_for(ordered, lives=lives)
    x, levels, low, high = probability.empirical_cdf(ordered, window, lives)
    theirs = "the Kaplan–Meier curve" if lives else "the data's"
    caption = f"The model's CDF and {theirs}, with a 95% band for independent values."
    caption += _hidden(window)
    plot = Plot(_span(window), (0, 1.02), *HALF, name, "Share at or below", caption)
    steps, edge = x.repeat(2)[1:], np.append(low.repeat(2)[:-1], high.repeat(2)[-2::-1])
    plot.line(np.append(steps, steps[::-1]), edge, "band")
    plot.line(steps, levels.repeat(2)[:-1], "data")
    plot.line(*probability.model_cdf(model, window), "model")
    if lives:
        for time, level in zip(*unfinished.marks(lives, window, _MOST_MARKS), strict=True):
            plot.line(np.array([time, time]), level + np.array([-_MARK, _MARK]), "marks")
        plot.caption += " Ticks mark unfinished values."
        _shade_beyond(plot, lives, window)
    return plot


def quantiles(observed: Observed, model: Model) -> Plot:
    window = window_for(observed.ordered, whole=True)
    x, y = probability.quantile_pairs(model, observed.ordered, observed.lives)
    span, caption = (
        _span(window),
        "A Q–Q plot. The model fits where the points follow the diagonal.",
    )
    if observed.lives:
        caption += f" {unfinished.FINISHED_POINTS}"
    if not window.holds(x).all():
        caption += " Some of its quantiles lie beyond the view."
    plot = Plot(span, span, *HALF, "Model's quantile", "Observed value", caption + _hidden(window))
    plot.line(np.array(span), np.array(span), "data")
    plot.dots(x, y, "model")
    return plot


def in_order(observed: Observed) -> Plot:
    values, window = observed.values, window_for(observed.ordered)
    caption = f"The values in order, with their running median.{_thinned(values)}{_hidden(window)}"
    positions, shown = (0, 1.01 * values.size + 1), sequence.shown_positions(values.size)
    plot = Plot(positions, _span(window), *HALF, "Position in the data", observed.name, caption)
    plot.dots(shown + 1.0, values[shown], "data")
    plot.line(*sequence.running_median(values), "trend")
    return plot


def against_next(observed: Observed) -> Plot:
    values, window = observed.values, window_for(observed.ordered)
    caption = f"Each value against the next.{_thinned(values)}{_hidden(window)}"
    plot = Plot(_span(window), _span(window), *HALF, observed.name, "The next value", caption)
    shown = sequence.shown_positions(values.size - 1)
    plot.dots(values[shown], values[shown + 1], "data")
    return plot


def _shade_beyond(plot: Plot, lives: LifeTable, window: Window) -> None:
    if span := unfinished.beyond(lives, window):
        plot.line(np.repeat(span, 2), np.array([*plot.up, *plot.up[::-1]]), "beyond")
    plot.caption = " ".join([plot.caption, *unfinished.notes(lives, window)])


def _span(window: Window) -> tuple[float, float]:
    return window.low, window.high


def _thinned(values: Floats) -> str:
    most = sequence.MOST_POINTS
    return f" A random {most:,} are drawn." if values.size > most else ""


def _hidden(window: Window) -> str:
    far = count(window.hidden, "far value is", "far values are")
    return f" {far} outside the view." if window.hidden else ""
