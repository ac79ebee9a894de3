"""An observed series and a generated one, and their autocorrelations."""

import numpy as np
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.densities import value_axis, window_notes
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data.sequence import chance_correlation
from variatelab.analysis.plot_data.window import window_for
from variatelab.base.order import autocorrelations, mid_levels
from variatelab.base.validation import Floats

GENERATED = style.line("auto")["color"]
_MOST_SHOWN, _MOST_LAGS = 600, 40  # more values would merge into a band


def stacked(across: dict[str, object], up: dict[str, object], height: int) -> go.Figure:
    """Return two panels on the same axes, the second below the first."""
    figure = style.canvas(across | {"anchor": "y2"}, up | {"domain": [0.53, 1]}, height)
    return figure.update_layout(yaxis2=up | {"domain": [0, 0.47], "matches": "y"})


def in_order(name: str, values: Floats, drawn: Floats) -> Chart:
    size, window = min(values.size, _MOST_SHOWN), window_for(np.sort(values))
    up = value_axis(style.shortened(name, 20), window)
    figure = stacked(style.axis("Position", range=[0, size + 1]), up, 400)
    places = np.arange(1, size + 1)
    style.curve(figure, places, values[:size], {"color": style.DATA, "width": 1.3}, name="Observed")
    line = {"color": GENERATED, "width": 1.3}
    style.curve(figure, places, drawn[:size], line, name="Generated", yaxis="y2")
    notes = [f"The first {size} values are drawn."] if size < values.size else []
    return Chart(
        figure, "The observed series above a generated one", (*notes, *window_notes(window))
    )


def alone(name: str, drawn: Floats) -> Chart:
    """Draw a series that comes without its data."""
    shown = drawn[:_MOST_SHOWN]
    figure = style.canvas(style.axis("Position"), style.axis(name), 340)
    style.curve(
        figure, np.arange(1, shown.size + 1), shown, {"color": GENERATED, "width": 1.3}, name=""
    )
    return Chart(figure, "The first values of the series")


def correlations(values: Floats, drawn: Floats) -> Chart:
    most, chance = min(values.size // 4, _MOST_LAGS), chance_correlation(values.size)
    observed, generated = (autocorrelations(mid_levels(each), most) for each in (values, drawn))
    figure = style.canvas(style.axis("Lag: places apart"), style.axis("Rank correlation"), 300)
    figure.add_hrect(y0=-chance, y1=chance, fillcolor=style.BAND_FILL, line_width=0, layer="below")
    lags = np.arange(1, most + 1)
    figure.add_bar(x=lags, y=observed, marker={"color": style.DATA}, width=0.6, name="Observed")
    style.curve(figure, lags, generated, {"color": GENERATED, "width": 2.5}, name="Generated")
    note = "Independent values would stay within the band at 19 lags in 20."
    return Chart(figure, "The autocorrelations of the observed and the generated series", (note,))
