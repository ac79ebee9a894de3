"""Each part of a set of inputs beside the log, as numbers for a small picture."""

from dataclasses import dataclass

import numpy as np

from variatelab.analysis.plot_data.densities import histogram
from variatelab.analysis.plot_data.window import window_for
from variatelab.base.resolution import recording_step
from variatelab.base.validation import Floats
from variatelab.fitting.inputs.rows import Rows
from variatelab.goodness.kaplan_meier import share_ended
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.models.inputs import InputSet
from variatelab.models.parts import Part

_MOST_BARS = 40
_IN_VIEW = 0.99  # of the finished values
_HOURS = 24


@dataclass(frozen=True, eq=False)
class Bars:
    """The log's and the model's figure between each two `edges`."""

    edges: Floats
    observed: Floats
    modelled: Floats


def of_value(part: Part, rows: Rows) -> Bars:
    """Give the share in each bar, with each class's model weighted by that class's rows."""
    column = rows.columns[part.name]
    ordered = np.sort(column.values[column.known & ~column.censored])
    ordered = ordered[ordered <= np.quantile(ordered, _IN_VIEW, method="higher")]
    edges = ordered[0] + np.array([-1.5, -0.5, 0.5, 1.5])
    if ordered[0] < ordered[-1]:
        edges = histogram(ordered, window_for(ordered), integer=part.integer).x
        if edges[0] >= ordered[0]:  # zeros that a larger picture would draw apart
            first = ordered[0] - recording_step(ordered) / 2 - 1e-9 * np.ptp(edges)
            edges = np.append(first, edges[edges > ordered[0]])
        edges = edges[:: -(-edges.size // _MOST_BARS)]
    places, shares = np.array(part.of_class)[rows.codes], np.zeros((2, edges.size - 1))
    for place in np.unique(places[column.known]):
        own = column.known & (places == place)
        lives = LifeTable.of(column.values[own], column.censored[own])
        levels = [share_ended(lives, edges), part.models[place].cdf(edges)]
        shares += np.diff(levels) * own.sum() / column.known.sum()
    return Bars(edges, *shares)


def of_arrivals(inputs: InputSet, rows: Rows) -> Bars:
    """Give the mean arrivals in each hour of a week, or in each day where the log has no hours."""
    rates = inputs.arrivals._law.rates
    periods = np.gcd(rates.shape[1], _HOURS)
    modelled = rates.reshape(len(rates) * periods, -1).sum(axis=1)
    places = np.floor(rows.days * periods + 1e-7).astype(int) % modelled.size
    days = np.unique(np.floor(rows.days + 1e-9)).astype(int)
    if periods == 1:  # a day with no arrival is then a count like any other
        days = np.arange(days[0], days[-1] + 1)
    watched = np.bincount(days % len(rates), minlength=len(rates)).clip(1).repeat(periods)
    observed = np.bincount(places, minlength=modelled.size) / watched
    return Bars(np.arange(modelled.size + 1) / periods, observed, modelled)


def of_classes(inputs: InputSet) -> tuple[Floats, Floats]:
    """Return the edges of the hours, or else the weekdays, and each class's share in each."""
    law, weekdays = inputs._law, inputs.arrivals.clock.weekdays
    if law.periods == 1 and len(law.mix) > 1:
        return np.arange(weekdays + 1.0), np.where(
            inputs._arrivals_by_period()[:, None], law.mix, np.nan
        )
    rates = inputs.arrivals._law.rates
    hourly = rates.repeat(_HOURS, axis=1).reshape(weekdays, _HOURS, -1).sum(axis=2)
    mix = np.resize(law.mix, (weekdays, _HOURS, len(inputs.classes)))
    counts = np.sum(hourly[..., None] * mix, axis=0)
    totals = counts.sum(axis=1, keepdims=True)
    return np.arange(_HOURS + 1.0), counts / np.where(totals > 0, totals, np.nan)
