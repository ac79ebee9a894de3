"""The reports on a series and on arrivals."""

import numpy as np
import pandas as pd

from variatelab.analysis.findings.observed import Observed
from variatelab.analysis.time import queue
from variatelab.analysis.time.counts import Counts
from variatelab.base.order import autocorrelations, mid_levels
from variatelab.base.wording import count
from variatelab.exporting.drawing import Drawing
from variatelab.exporting.report import plots, tables
from variatelab.exporting.report.recipe import Source, fitting
from variatelab.exporting.report.sections import (
    Report,
    Section,
    document,
    own_words,
    reproduction,
    titled,
)
from variatelab.fitting.input import Input
from variatelab.fitting.time.arrivals.layers import Layers
from variatelab.models.pictures import plots as alone
from variatelab.models.pictures.svg import WIDE, Plot
from variatelab.models.series import SeriesModel

_CORRELATED = 50_000  # generated values, whose correlations are then within about 0.01
_MOST_LAGS = 40
_COUNTS_ONLY = "The report shows mean counts of the arrivals, and none of their times."


def series_report(source: Source, observed: Observed, drawing: Drawing, reason: str = "") -> Report:
    """Return the report on the drawing's series, which `observed.input` gave."""
    model = drawing.model
    assert isinstance(model, SeriesModel)
    name, values, marginal = observed.name, observed.values, model.marginal
    drawn = model.sample(_CORRELATED, rng=drawing.seeds[0]).astype(float)
    shown = min(values.size, alone.SHOWN)
    both = np.append(values[:shown], drawn[:shown])
    which = f"The first {shown:,}" if shown < values.size else "The"
    in_order = [
        alone.of_series(values[:shown], name, f"{which} observed values.", "data", both),
        alone.of_series(drawn[:shown], name, "As many generated values.", "model", both),
    ]
    texts = [f"It is fitted to {count(values.size, 'value')} of {source.file}."]
    texts += [*filter(None, [queue.series_sentence(model)]), *own_words(reason)]
    one = [marginal.introduction(), observed.moments_of(marginal)[0]]
    line = f"model = vl.{observed.input!r}.fit_series(table, {model.method!r})"
    sections = [
        Section("The series", model.introduction(), texts, in_order, notes=model.notes),
        Section("How far the dependence reaches", plots=[_correlations(values, drawn)]),
        Section("Each value", texts=one, plots=[plots.density(observed, marginal)]),
        reproduction(fitting(source, [line], drawing), source),
    ]
    return document(titled("Series model", [name]), sections)


def _correlations(values: np.ndarray, drawn: np.ndarray) -> Plot:
    lags = min(_MOST_LAGS, values.size // 4)
    found = np.array([autocorrelations(mid_levels(each), lags) for each in (values, drawn)])
    caption = "The correlation of ranks at each distance: observed in grey, generated in blue."
    up = min(found.min(), 0) - 0.05, max(found.max(), 0) + 0.05
    plot = Plot((0, lags + 1), up, *WIDE, "Values apart", "Correlation", caption)
    plot.line(np.arange(1.0, lags + 1), found[1], "model")
    plot.dots(np.arange(1.0, lags + 1), found[0], "data")
    return plot


def arrivals_report(
    source: Source, chosen: Input, layers: Layers, drawing: Drawing, reason: str = ""
) -> Report:
    """Return the report on the drawing's arrivals, which `chosen` gave at the observed volume."""
    model = drawing._arrivals
    waits, cycle = queue.arrival_waits(layers, model), model.clock.cycle
    texts = [f"It is fitted to {count(layers.times.size, 'arrival')} of {source.file}."]
    texts += own_words(reason)
    bench = (
        "These are the mean waits at one server whose fixed service time keeps it "
        f"{queue.PEAK_LOAD:.0%} busy in the busiest hour. It is a test bench, and not your system."
    )
    arguments = repr(model.method) + (f", cycle={cycle!r}" if cycle else "")
    line = f"model = vl.{chosen!r}.fit_arrivals(table, {arguments})"
    picture = _rate(Counts.of(layers, model._law, drawing.seed), cycle)
    sections = [
        Section("The arrivals", model.introduction(), texts, [picture], notes=model.notes),
        Section(
            "What a queue makes of it",
            texts=[bench],
            table=pd.DataFrame([queue.in_a_unit(waits, cycle)]),
        ),
        tables.schedule(model),
        reproduction(fitting(source, [line], drawing), source),
    ]
    return document(titled("Arrival model", [model.name]), sections, _COUNTS_ONLY)


def _rate(counts: Counts, cycle: float | None) -> Plot:
    observed, (low, high) = counts.means(counts.observed), counts.band()
    plot = alone.of_rates(counts.expected, cycle, max(high.max(), np.nan_to_num(observed).max()))
    plot.caption = (
        "The model's rate in blue, with a band for nine in ten generated "
        f"{'cycles' if cycle else 'days'}. The dots are the observed means."
    )
    scale, edges = (
        alone.rate_unit(counts.periods, cycle)[0],
        np.linspace(*plot.across, low.size + 1),
    )
    plot.band(edges, scale * low.ravel(), scale * high.ravel(), "spread")
    is_open = (counts.expected + observed).ravel() > 0
    middles = (edges[1:] + edges[:-1]) / 2
    plot.dots(middles[is_open], scale * observed.ravel()[is_open], "data" if cycle else "data thin")
    return plot
