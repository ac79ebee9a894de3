"""The rate of arrivals, and observed counts beside generated ones."""

from typing import Any

import numpy as np

from pages.parts.over_time.series_figures import GENERATED, stacked
from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab.analysis.time.counts import Counts
from variatelab.base.validation import Floats
from variatelab.models.arrivals import ArrivalModel
from variatelab.models.clock import MONDAY, WEEKDAYS, Clock
from variatelab.models.pictures.plots import rate_unit

_BAND = style.faded(style.THEORY, 0.18)
_MOST_PERIODS = 14 * 24  # on the axis of days: a fortnight of hours
_SHORT_NAMES = [day[:3] for day in WEEKDAYS]
_MOST_TOTALS = 400  # points for each source


def rate(counts: Counts, clock: Clock) -> Chart:
    """Draw the week, or one day if no other was watched."""
    observed, (low, high) = counts.means(counts.observed), counts.band()
    watched = np.flatnonzero(~np.isnan(observed).all(axis=1))
    shown = watched if watched.size == 1 else np.s_[:]
    scale, title = rate_unit(counts.periods, clock.cycle)
    observed, low, high, expected = (
        scale * each[shown].ravel() for each in (observed, low, high, counts.expected)
    )
    edges = np.arange(expected.size + 1) / counts.periods
    if expected.size > counts.periods:
        across = _week_axis()
    else:
        edges, is_open = edges * (clock.cycle or 24), np.flatnonzero(expected)
        span = edges[[max(is_open[0] - 1, 0), min(is_open[-1] + 2, expected.size)]]
        across = style.axis("Time in the cycle" if clock.cycle else "Hour of the day", range=span)
    figure = style.canvas(across, style.axis(title, rangemode="tozero"), 235)
    x, edge = edges.repeat(2)[1:-1], {"width": 0}
    style.curve(figure, x, low.repeat(2), edge, hoverinfo="skip", showlegend=False)
    fill = {"fill": "tonexty", "fillcolor": _BAND, "hoverinfo": "skip"}
    style.curve(figure, x, high.repeat(2), edge, name="9 generated days in 10", **fill)
    style.curve(figure, x, expected.repeat(2), {"color": GENERATED, "width": 2}, name="Rate")
    is_drawn = (observed > 0) | (expected > 0)
    figure.add_scatter(
        x=(edges[:-1] + np.diff(edges) / 2)[is_drawn],
        y=observed[is_drawn],
        mode="markers",
        marker={"color": style.DATA, "size": 5},
        name="Observed mean",
    )
    return Chart(figure, "The rate of arrivals with its band, and the observed means")


def schedule(model: ArrivalModel) -> Chart:
    """Draw the rate of a model that comes without its data."""
    rates, cycle = model.schedule().to_numpy().T.ravel(), model.clock.cycle
    edges, across = np.linspace(0, 7, rates.size + 1), _week_axis()
    if cycle:
        edges, across = edges * cycle / 7, style.axis("Time in the cycle")
    up = style.axis("Arrivals a unit of time" if cycle else "Arrivals an hour", rangemode="tozero")
    figure = style.canvas(across, up, 340)
    style.curve(figure, edges.repeat(2)[1:-1], rates.repeat(2), {"color": GENERATED}, name="")
    return Chart(figure, "The rate of arrivals")


def _week_axis() -> dict[str, Any]:
    return style.axis("", range=[0, 7], tickvals=np.arange(7) + 0.5, ticktext=_SHORT_NAMES)


def days(counts: Counts, clock: Clock, origin: int) -> Chart:
    """Draw the record's first days, and generated ones on the same weekdays."""
    seen = np.flatnonzero(counts.observed.ravel() > 0)
    first = int(seen[0]) if seen.size else 0
    stop = min(int(seen[-1]) + 1 if seen.size else 1, first + _MOST_PERIODS, counts.generated.size)
    times: Any = origin + np.arange(first, stop + 1) / counts.periods
    across = style.axis("")
    if clock.cycle:
        times = times * clock.cycle
    else:
        times, across = (
            MONDAY + (times * 86_400).round().astype("timedelta64[s]"),
            style.axis("", type="date"),
        )
    scale, _ = rate_unit(counts.periods, clock.cycle)
    figure = stacked(across, style.axis("", rangemode="tozero", nticks=3), 235)
    panels = [
        ("Observed", counts.observed, style.DATA, "y"),
        ("Generated", counts.generated, GENERATED, "y2"),
    ]
    for name, values, colour, panel in panels:
        heights = np.nan_to_num(scale * values.ravel()[first:stop]).repeat(2)
        look = {"fill": "tozeroy", "fillcolor": colour, "name": name, "yaxis": panel}
        style.curve(figure, times.repeat(2)[1:-1], heights, {"color": colour, "width": 0}, **look)
    return Chart(figure, "Observed days above generated ones")


def week_maps(counts: Counts) -> Chart:
    scale, title = rate_unit(counts.periods, None)
    means = [scale * counts.means(each) for each in (counts.observed, counts.generated)]
    up = style.axis("", autorange="reversed", showgrid=False, dtick=1)
    figure = stacked(style.axis("Hour of the day", range=[0, 24], dtick=3), up, 380)
    figure.update_layout(yaxis_title_text="Observed", yaxis2_title_text="Generated")
    hours = 24 * (np.arange(counts.periods) + 0.5) / counts.periods
    for values, panel in zip(means, ("y", "y2"), strict=True):
        figure.add_heatmap(
            x=hours,
            y=_SHORT_NAMES,
            z=np.where((values > 0) | (counts.expected > 0), values, np.nan),
            yaxis=panel,
            coloraxis="coloraxis",
            hovertemplate="%{y}: %{z:.3~g}<extra></extra>",
            hoverongaps=False,
        )
    bar = {"title": {"text": title, "side": "right"}, "thickness": 12}
    figure.update_layout(coloraxis={"colorscale": "Viridis", "cmin": 0, "colorbar": bar})
    return Chart(figure, "The mean arrivals by weekday and hour, observed above generated")


def daily_totals(counts: Counts, clock: Clock) -> Chart:
    names = ["All cycles"] if clock.cycle else _SHORT_NAMES
    across = style.axis("", tickvals=list(range(len(names))), ticktext=names)
    up = style.axis(f"Arrivals in a {'cycle' if clock.cycle else 'day'}", rangemode="tozero")
    figure = style.canvas(across | {"range": [-0.6, len(names) - 0.4]}, up, 380)
    sources = [
        ("Observed", counts.observed, style.DATA),
        ("Generated", counts.generated, GENERATED),
    ]
    for side, (name, values, colour) in zip((-1, 1), sources, strict=True):
        weekdays, totals = counts.daily_totals(values)
        picked = np.random.default_rng(0).permutation(totals.size)[:_MOST_TOTALS]
        weekdays, totals = weekdays[picked], totals[picked]
        jitter: Floats = np.random.default_rng(0).uniform(0.08, 0.3, totals.size)
        few = totals.size < _MOST_TOTALS / 4
        dots = {"color": colour, "size": 7 if few else 4, "opacity": 0.9 if few else 0.5}
        figure.add_scatter(
            x=weekdays + side * jitter, y=totals, mode="markers", marker=dots, name=name
        )
    figure.update_traces(hovertemplate="%{y}<extra></extra>")
    return Chart(figure, "The total of each observed day beside generated ones")
