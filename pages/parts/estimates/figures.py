"""The curve that estimates imply, marked where its description reads it back."""

import numpy as np

from pages.shared.figures import style
from pages.shared.figures.densities import value_axis
from pages.shared.figures.style import Chart
from variatelab import Model
from variatelab.analysis.plot_data.densities import density
from variatelab.analysis.plot_data.window import Window
from variatelab.base.wording import percent
from variatelab.fitting.estimates.model import READ_BACK, read_back_values

_REACH, _REACH_FOR_A_BOUND = 0.4, 1.5  # beyond the marks, in distances between the outer two
_BULK = np.linspace(0.15, 0.85, 71)
_HIGHEST_PEAK = 3  # times the height of the bulk: a pole at a bound would flatten the rest
_HEADROOM = 1.25  # for the labels
_NOTABLE_SHARE = 0.001
_LABELS = (("1 in 20 below", 1.0), ("Half below", 0.92), ("1 in 20 above", 0.84))  # and heights


def implied(model: Model) -> Chart:
    marks = model.ppf(READ_BACK)
    window = _window(model, marks[0], marks[-1])
    curve = density(model, marks, window)
    peak = np.nanmax(curve.heights)
    top = _HEADROOM * min(peak, _HIGHEST_PEAK * model.pdf(model.ppf(_BULK)).max())
    figure = style.canvas(value_axis("Value", window), style.axis("Density", range=[0, top]), 340)
    figure.update_layout(showlegend=False, margin={"t": 8})
    shade = {"fill": "tozeroy", "fillcolor": style.DATA_FILL, "hoverinfo": "skip"}
    for tail in curve.x <= marks[0], curve.x >= marks[-1]:
        style.curve(figure, curve.x[tail], curve.heights[tail], {"width": 0}, **shade)
    style.curve(figure, curve.x, curve.heights, {"color": style.THEORY, "width": 3}, name="Density")

    dotted = {"color": style.DATA, "width": 1.5, "dash": "dot"}
    for mark, value, (words, height) in zip(marks, read_back_values(marks), _LABELS, strict=True):
        style.curve(figure, [mark, mark], [0, height * top], dotted, hoverinfo="skip")
        figure.add_annotation(
            x=mark,
            y=height * top,
            text=f"{words} <b>{value}</b>",
            showarrow=False,
            xanchor="left" if window.place(mark) < 0.6 else "right",
            yanchor="top",
            borderpad=3,
            font={"size": 13},
        )
    notes = []
    if (hidden := model.cdf(window.low) + model.sf(window.high)) > _NOTABLE_SHARE:
        notes.append(f"{percent(hidden)} of the values are outside the view.")
    if peak > top:
        notes.append("The peak runs off the top.")
    return Chart(figure, "The density that the estimates imply", tuple(notes))


def _window(model: Model, first: float, last: float) -> Window:
    """Show each bound, unless it is so far away that the curve would be a sliver."""
    span, (low, high) = last - first, model.support()
    if first - low > _REACH_FOR_A_BOUND * span:
        low = first - _REACH * span
    if high - last > _REACH_FOR_A_BOUND * span:
        high = last + _REACH * span
    return Window(low, high, log=False, hidden=0)
