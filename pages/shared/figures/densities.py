"""Models drawn over the data's histogram."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab import Model
from variatelab.analysis.plot_data import densities, unfinished
from variatelab.analysis.plot_data.densities import Picture
from variatelab.analysis.plot_data.window import Window, window_for
from variatelab.base.validation import Floats
from variatelab.base.wording import count, listing, percent
from variatelab.fitting.univariate.methods import METHODS
from variatelab.laws.univariate.life_table import LifeTable

_SPIKY = [name for name, method in METHODS.items() if method.copies]
_MOST_GROUPED_BARS = 100  # more are too thin to see, and become curves
_LABELLED_STEM, _MOST_LABELS, _LABEL_WIDTH = 0.05, 6, 0.06  # a mass, and a share of the plot
_LEAST_STEM_AXIS = 0.15  # so that a small mass looks small
_POINTS_FOR_FAINTEST = 3000  # on a spiky curve, which then fills the plot
_ALMOST_ZERO = 1e-200  # which a log axis can draw down to


def value_axis(name: str, window: Window, most_labels: int = 5) -> dict[str, Any]:
    if window.log:
        return style.log_axis(name, window.low, window.high, most_labels)
    return style.axis(name, range=[window.low, window.high])


def window_notes(window: Window) -> tuple[str, ...]:
    if not window.hidden:
        return ()
    if window.log:
        return (f"A log axis cannot show the {count(window.hidden, 'zero')}.",)
    return (f"{count(window.hidden, 'far value is', 'far values are')} outside the view.",)


def shade_beyond(figure: go.Figure, lives: LifeTable, window: Window) -> None:
    if span := unfinished.beyond(lives, window):
        style.shade(figure, *span)


def overlay(
    name: str,
    ordered: Floats,
    models: list[Model],
    window: Window,
    *,
    integer: bool = False,
    log_height: bool = False,
    height: int = 380,
    lives: LifeTable | None = None,
    classes: Floats | None = None,
) -> Chart:
    """Draw densities and point masses, or for whole numbers, probabilities."""
    bars = densities.histogram(ordered, window, integer=integer, lives=lives, classes=classes)
    pictures = {
        model.method: densities.probabilities(model, bars.x, window)
        if integer
        else densities.density(model, ordered, window)
        for model in models
    }
    top = densities.ceiling(bars, list(pictures.values()))
    peaks = {method: np.nanmax(each.heights, initial=0) for method, each in pictures.items()}
    title = _height_title(window, integer)
    if log_height:
        lowest = bars.heights[bars.heights > 0].min(initial=top) / 30
        heights = style.log_axis(title, lowest, 1.3 * max([top, *peaks.values()]), 8)
    else:
        heights = style.axis(title, range=[0, top])
    across = value_axis(name, window)
    if integer and not window.log:
        across["range"] = [min(window.low, bars.x[0]), max(window.high, bars.x[-1])]
    figure = style.canvas(across, heights, height)

    _add_histogram(figure, bars)
    are_even = integer and not window.log and classes is None
    grouped = are_even and bars.heights.size * len(models) <= _MOST_GROUPED_BARS
    # Spiky curves go underneath the smooth ones.
    for place, method in enumerate(sorted(pictures, key=lambda method: method not in _SPIKY)):
        picture, thin = pictures[method], method in _SPIKY and not integer
        if grouped:
            _add_bars(figure, method, picture, bars, place, len(models))
        elif picture.x.size:
            _add_curve(figure, method, picture, spiky=thin)
    notes = [*window_notes(window), *_add_stems(figure, bars, pictures, window)]
    if lives:
        notes += _add_unfinished(figure, lives, window, lowest if log_height else 0)
    cut = [METHODS[method].label for method, peak in peaks.items() if peak > top]
    if cut and not log_height:
        notes.insert(0, f"The peaks of {listing(cut)} run off the top; Log y shows them.")
    if any(pictures[method].averaged for method in _SPIKY if method in pictures):
        notes.append("With so many values, curves are averaged over narrow cells.")
    return Chart(figure, "The models' densities over the data's histogram", tuple(notes))


def variates_over_data(
    name: str,
    ordered: Floats,
    model: Model,
    variates: Floats,
    window: Window,
    lives: LifeTable | None = None,
    classes: Floats | None = None,
) -> Chart:
    """Draw the histogram of some variates over the data's, on the same bars."""
    integer = densities.by_value(ordered, model.integer)
    bars = densities.histogram(ordered, window, integer=integer, lives=lives, classes=classes)
    drawn = densities.beside(bars, variates, window)
    top = 1.08 * max(bars.heights.max(), drawn.heights.max())
    title = _height_title(window, integer)
    figure = style.canvas(value_axis(name, window), style.axis(title, range=[0, top]), 340)
    _add_histogram(figure, bars)
    x, y = style.outline(drawn.x, drawn.heights)
    style.curve(figure, x, y, style.line(model.method, 2.5), name=count(variates.size, "variate"))
    notes = [*window_notes(window), *_add_stems(figure, bars, {model.method: drawn}, window)]
    if lives:
        notes += _add_unfinished(figure, lives, window, 0)
        if share := float(np.mean(variates > window.high)):
            notes.append(f"{percent(share)} of the variates are outside the view.")
    return Chart(figure, "The variates' histogram over the data's", tuple(notes))


def variates_alone(name: str, model: Model, variates: Floats) -> Chart:
    """Draw the histogram of some variates, for a model that comes without its data."""
    ordered = np.sort(variates)
    window = window_for(ordered if np.ptp(ordered) else ordered[0] + np.arange(3.0))
    bars = densities.histogram(ordered, window, integer=model.integer)
    if model.integer:
        own = densities.probabilities(model, bars.x, window)
    else:
        own = densities.density(model, ordered[:0], window)
        if own.x.size:
            bars = densities.with_stems(bars, ordered, own.stems)
    title, top = _height_title(window, model.integer), densities.ceiling(bars, [own])
    figure = style.canvas(value_axis(name, window), style.axis(title, range=[0, top]), 340)
    _add_histogram(figure, bars)
    figure.update_traces(name=count(variates.size, "variate"))
    style.curve(figure, own.x, own.heights, {"color": style.THEORY, "width": 2.5}, name="The model")
    notes = _add_stems(figure, bars, {}, window)
    if share := window.hidden / variates.size:
        notes.insert(0, f"{percent(share)} of the variates are outside the view.")
    return Chart(figure, "The variates' histogram under the model's density", tuple(notes))


def _height_title(window: Window, integer: bool) -> str:
    if window.log:
        return "Probability per factor of ten"
    return "Probability of each value" if integer else "Density"


def _add_histogram(figure: go.Figure, bars: Picture) -> None:
    # An outline, since Plotly's bars cannot have their own widths on a log axis.
    x = np.repeat(bars.x, 3)[1:-1]
    y = np.column_stack([bars.heights, bars.heights, 0 * bars.heights]).ravel()
    y, line = np.maximum(np.append(0, y), _ALMOST_ZERO), {"color": style.DATA_FILL, "width": 1}
    fill = {"fill": "tozeroy", "fillcolor": style.DATA_FILL, "hoverinfo": "skip"}
    style.curve(figure, x, y, line, name="Data", legendgroup="data", **fill)


def _add_curve(figure: go.Figure, method: str, picture: Picture, *, spiky: bool) -> None:
    look = style.legend(method, shown=not spiky)
    if spiky:
        # The legend gets a solid line, since the area's own colour is too pale to read there.
        style.curve(figure, [np.nan], [np.nan], style.line(method, 3), **style.legend(method))
        # As a pale area each spike gets the ink of its probability, and a hairline keeps the
        # narrowest in sight. The more spikes there are, the fainter that line must be.
        colour, share = style.line(method)["color"], picture.x.size / _POINTS_FOR_FAINTEST
        line = {"color": style.faded(colour, max(0.8 - share, 0.25)), "width": 0.8}
        look |= {"fill": "tozeroy", "fillcolor": style.faded(colour, 0.12)}
    else:
        line = style.line(method, 3)
    style.curve(figure, picture.x, picture.heights, line, **look)


def _add_unfinished(figure: go.Figure, lives: LifeTable, window: Window, foot: float) -> list[str]:
    x, _ = unfinished.marks(lives, window)
    style.ticks(figure, x, np.full(x.size, foot))
    shade_beyond(figure, lives, window)
    return [unfinished.WEIGHTED_BARS, *unfinished.notes(lives, window)]


def _add_bars(
    figure: go.Figure, method: str, picture: Picture, bars: Picture, place: int, among: int
) -> None:
    width = 0.8 * (bars.x[1] - bars.x[0]) / max(among, 2)
    figure.add_bar(
        x=picture.x,
        y=picture.heights,
        width=0.85 * width,
        offset=(place - among / 2) * width,
        marker={"color": style.line(method)["color"]},
        **style.legend(method),
    )


def _add_stems(
    figure: go.Figure, bars: Picture, pictures: dict[str, Picture], window: Window
) -> list[str]:
    """Draw point masses against an axis of their own, and return what to say of them."""
    stemmed = {key: each for key, each in {"data": bars, **pictures}.items() if each.stems.size}
    if not stemmed:
        return []
    labelled: set[float] = set()
    for method, picture in stemmed.items():
        dot: dict[str, Any] = {"color": style.DATA, "size": 12}
        legend: dict[str, Any] = {"name": "Data", "legendgroup": "data", "showlegend": False}
        if method != "data":
            dot, legend = style.marker(method, 6), style.legend(method, shown=not picture.x.size)
        labels = [""] * picture.stems.size
        for stem in np.argsort(-picture.masses)[:_MOST_LABELS]:
            place, mass = window.place(picture.stems[stem]), picture.masses[stem]
            if mass >= _LABELLED_STEM and all(abs(place - at) > _LABEL_WIDTH for at in labelled):
                labels[stem] = percent(mass)
                labelled.add(place)
        figure.add_scatter(
            x=picture.stems,
            y=picture.masses,
            yaxis="y2",
            mode="markers+text",
            marker=dot,
            text=labels,
            textposition="top center",
            textfont={"size": 13, "weight": "bold", "shadow": "auto"},
            cliponaxis=False,
            error_y=style.stalks(picture.masses, dot["color"]),
            hovertemplate="exactly %{x}: %{y:.2%}",
            **legend,
        )
    top = max(_LEAST_STEM_AXIS, 1.25 * max(each.masses.max() for each in stemmed.values()))
    right = {"overlaying": "y", "side": "right", "showgrid": False}
    ticks = {"tickformat": ".0%", "tickmode": "auto", "nticks": 5}
    figure.update_layout(yaxis2=style.axis("Probability (stems)", range=[0, top]) | right | ticks)
    note = "Stems are values that repeat exactly"
    if "elk" in stemmed and stemmed["elk"].held:
        note += f", as {percent(stemmed['elk'].held)} of ELK's variates do"
    if any(each.omitted for each in stemmed.values()):
        note += "; the smallest are not drawn"
    return [f"{note}."]
