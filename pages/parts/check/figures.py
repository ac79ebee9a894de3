"""The plots that go with findings about a sample."""

import numpy as np
import pandas as pd

from pages.shared.figures import style
from pages.shared.figures.densities import overlay, value_axis, window_notes
from pages.shared.figures.probability import cdfs
from pages.shared.figures.style import Chart
from variatelab import Finding
from variatelab.analysis.findings.arrivals import Watch
from variatelab.analysis.findings.observed import Observed
from variatelab.analysis.plot_data import sequence
from variatelab.analysis.plot_data.densities import commonest_values
from variatelab.analysis.plot_data.window import window_for
from variatelab.base.validation import Floats
from variatelab.data.logs.days import daily_counts

HEIGHT = 270
_DOTS = {"color": style.DATA, "size": 5, "opacity": 0.7}


def for_finding(finding: Finding, data: Observed) -> Chart | None:
    name, values, ordered, arrivals = data.name, data.values, data.ordered, data.arrivals
    match finding.kind:
        case "arrival_rate" if arrivals is not None:
            return arrival_rates(arrivals)
        case "breaks" if arrivals is not None:
            return opening_hours(arrivals)
        case "daily_counts" if arrivals is not None:
            return rows_a_day(arrivals)
        case "trend" | "sorted" | "outliers":
            return run_chart(name, values, ordered, marked=finding.values)
        case "autocorrelation":
            return lag_plot(name, values, ordered)
        case "small" | "censored":
            window = window_for(ordered, lives=data.lives)
            return cdfs(name, ordered, [], window, HEIGHT, data.lives)
        case "zeros" | "placeholder" | "proportions" if not data.lives:
            return overlay(name, ordered, [], window_for(ordered), height=HEIGHT)
        case "heaps" | "rounded" | "ceiling" | "floor" | "step":
            return ties(name, ordered)
    return None


def run_chart(name: str, values: Floats, ordered: Floats, marked: tuple[float, ...] = ()) -> Chart:
    window = window_for(ordered, whole=bool(marked))
    figure = style.canvas(style.axis("Position in the data"), value_axis(name, window), HEIGHT)
    far = np.isin(values, marked)
    shown = sequence.shown_positions(values.size, np.flatnonzero(far))
    usual, outlying = shown[~far[shown]], shown[far[shown]]
    figure.add_scatter(x=usual + 1, y=values[usual], mode="markers", marker=_DOTS, name="Data")
    if marked:
        cross = {"color": style.EMPHASIS, "size": 8, "symbol": "x"}
        figure.add_scatter(
            x=outlying + 1,
            y=values[outlying],
            mode="markers",
            marker=cross,
            name="Far from the rest",
        )
    elif values.size >= 20:
        x, medians = sequence.running_median(values)
        line = {"color": style.EMPHASIS, "width": 2.5}
        figure.add_scatter(x=x, y=medians, mode="lines", line=line, name="Running median")
    return Chart(figure, "The values in order", (*window_notes(window), *_thinned(values.size)))


def lag_plot(name: str, values: Floats, ordered: Floats) -> Chart:
    window = window_for(ordered)
    figure = style.canvas(value_axis(name, window), value_axis("The next value", window), HEIGHT)
    shown = sequence.shown_positions(values.size - 1)
    figure.add_scatter(x=values[shown], y=values[shown + 1], mode="markers", marker=_DOTS, name="")
    notes = (*window_notes(window), *_thinned(values.size - 1))
    return Chart(figure, "Each value against the next", notes)


def correlogram(correlations: Floats, size: int) -> Chart:
    chance = sequence.chance_correlation(size)
    reach = 1.15 * max(2 * chance, float(np.abs(correlations).max()))
    heights = style.axis("Rank correlation", range=[-reach, reach])
    figure = style.canvas(style.axis("Lag: places apart"), heights, HEIGHT)
    figure.add_hrect(y0=-chance, y1=chance, fillcolor=style.BAND_FILL, line_width=0, layer="below")
    lags = np.arange(1, correlations.size + 1)
    figure.add_bar(x=lags, y=correlations, marker={"color": style.DATA}, width=0.6, name="")
    return Chart(figure, "Autocorrelations by lag", ("By chance, 1 bar in 20 leaves the band.",))


def ties(name: str, ordered: Floats) -> Chart:
    window = window_for(ordered)
    values, counts, omitted = commonest_values(ordered, window)
    heights = style.axis("Times seen", range=[0, 1.1 * counts.max()])
    figure = style.canvas(value_axis(name, window), heights, HEIGHT)
    stalks = style.stalks(counts, style.DATA)
    figure.add_scatter(x=values, y=counts, mode="markers", marker=_DOTS, error_y=stalks, name="")
    notes = list(window_notes(window))
    if omitted:
        notes.append(f"The {values.size} commonest are drawn.")
    return Chart(figure, "How often each value occurs", tuple(notes))


def arrival_rates(arrivals: pd.Series) -> Chart | None:
    if (periods := Watch.of(arrivals).periods) is None:
        return None
    edges, counts, hours = periods
    seen = hours > 0
    across = style.axis("Hour of the day", range=[0, 24], dtick=3)
    figure = style.canvas(across, style.axis("Arrivals an hour"), HEIGHT)
    figure.add_bar(
        x=edges[:-1][seen],
        y=counts[seen] / hours[seen],
        offset=0,
        width=0.92 * edges[1],
        marker={"color": style.DATA},
        name="",
    )
    return Chart(figure, "The arrival rate by hour of the day")


def opening_hours(arrivals: pd.Series) -> Chart:
    known = arrivals.dropna().dt.tz_localize(None)
    shown = known.iloc[sequence.shown_positions(known.size)]
    days = shown.dt.normalize()
    hours = style.axis("Hour of the day", range=[0, 24], dtick=6)
    figure = style.canvas(style.axis("Day", type="date"), hours, HEIGHT)
    clock = (shown - days) / pd.Timedelta(hours=1)
    figure.add_scatter(x=days, y=clock, mode="markers", marker=_DOTS, name="")
    return Chart(figure, "Each arrival by its day and hour", tuple(_thinned(known.size)))


def rows_a_day(arrivals: pd.Series) -> Chart:
    counts = daily_counts(arrivals.dt.tz_localize(None))[0]
    shown = counts.iloc[sequence.shown_positions(counts.size)]
    heights = style.axis("Rows a day", rangemode="tozero")
    figure = style.canvas(style.axis("Day", type="date"), heights, HEIGHT)
    figure.add_scatter(x=shown.index, y=shown, mode="markers", marker=_DOTS, name="")
    return Chart(figure, "The rows of each open day", tuple(_thinned(counts.size)))


def _thinned(size: int) -> list[str]:
    return [f"A random {sequence.MOST_POINTS:,} are drawn."] if size > sequence.MOST_POINTS else []
