"""Plausible series and arrivals. Each is estimated anew from a record that the law itself gives."""

import math

import numpy as np

from variatelab.base.order import mid_levels
from variatelab.base.validation import Floats
from variatelab.laws.law import Law
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.plausible.reweighted import Cells
from variatelab.laws.plausible.univariate import cell_edges
from variatelab.laws.time.arrivals import ArrivalLaw, BusyDays, Stretches
from variatelab.laws.time.dependence import fit_arma
from variatelab.laws.time.levels import Arma, Blocks
from variatelab.laws.time.process import Levels

_LONGEST = 20_000  # values or gaps; an order that rests on more is as good as known
_IN_A_CELL = 4  # values of a record, so that hardly any cell is left empty
_UNSEEN = 0.01  # of its own share, which a cell keeps if the record missed it
_PARTS = 8  # of the day, about as many as a smoothed rate has that can move by themselves
_MOST_DAYS = 40_000  # as many as a record may have


def series(
    order: Levels, marginal: Law, size: int, count: int, rng: np.random.Generator
) -> list[tuple[Levels, Law]]:
    """Return new orders, each with the law of one value as its record would have shown it."""
    length = min(size, _LONGEST)
    cells = Cells(marginal, cell_edges(max(length // _IN_A_CELL, 2)))
    widths, found = np.diff(cells.edges), []
    for _ in range(count):
        record = next(order.run(iter([length]), rng))
        shares = np.histogram(record, cells.edges)[0] / length
        shares = widths + (shares - widths) * math.sqrt(length / size)
        law: Law = cells.weighted(shares.clip(0) + _UNSEEN * widths)
        found.append((_order_of(record, order) if length == size else order, law))
    return found


def _order_of(record: Floats, order: Levels) -> Levels:
    if isinstance(order, Blocks):
        return Blocks(np.argsort(np.argsort(record)).astype(float), order.length)
    if isinstance(order, Arma) and not order.is_independent:
        return fit_arma(mid_levels(record))
    return order


def arrivals(law: ArrivalLaw, evidence: Evidence, rng: np.random.Generator) -> ArrivalLaw:
    """Draw the counts of a record's days, and move the rates, the days and the gaps to suit."""
    days, weekdays = min(evidence.size, _MOST_DAYS), len(law.rates)
    factors = next(law.days.run(iter([days]), rng)) if law.days else np.ones(days)
    # Parts of the day with about as many arrivals each.
    so_far = law.rates.sum(axis=0).cumsum()
    part = np.minimum((_PARTS * so_far / so_far[-1]).astype(int), _PARTS - 1)
    in_week = np.array([np.bincount(part, row, _PARTS) for row in law.rates])
    # The record begins on an open day, however short it is.
    weekday = (int(in_week.sum(axis=1).argmax()) + np.arange(days)) % weekdays
    due, scatter = in_week[weekday], _scatter(law.gaps)
    counts = scatter * rng.standard_gamma(due * factors[:, None] / scatter)

    overall = counts.sum() / due.sum()
    by_part = _ratios(counts.sum(axis=0), overall * due.sum(axis=0))
    seen, expected = (np.eye(weekdays)[weekday].T @ each.sum(axis=1) for each in (counts, due))
    by_weekday = _weekday_ratios(seen, overall * expected, in_week.sum(axis=1))
    rates = law.rates * overall * by_weekday[:, None] * by_part[part]
    return ArrivalLaw(rates, _days_of(factors, law.days), _gaps_like(law.gaps, rng))


def _ratios(seen: Floats, due: Floats) -> Floats:
    return np.asarray(np.divide(seen, due, out=np.ones(due.size), where=due > 0))


def _weekday_ratios(seen: Floats, due: Floats, volumes: Floats) -> Floats:
    """Weekdays move apart only as far as the model tells them apart, as a fit pools the others."""
    ratios, is_open = _ratios(seen, due), due > 0
    noise = float(np.mean((ratios[is_open] - 1) ** 2))
    real = float(volumes[is_open].var() / volumes[is_open].mean() ** 2)
    return 1 + (ratios - 1) * (real / (real + noise) if real else 0.0)


def _scatter(gaps: Stretches | None) -> float:
    """Return the variance of a long period's count over its mean."""
    if gaps is None:
        return 1.0
    run = max(min(int(gaps.length), gaps.values.size // _PARTS), 1)
    so_far = np.append(0, np.cumsum(gaps.values / gaps.values.mean()))
    return max(float(np.var(so_far[run:] - so_far[:-run])) / run, 1e-9)


def _days_of(factors: Floats, days: BusyDays | Stretches | None) -> BusyDays | Stretches | None:
    if isinstance(days, Stretches):
        return Stretches(factors, days.length)
    if days is None or factors.size < 2:
        return days
    change = float(np.log(factors).std(ddof=1)) / (math.hypot(days.fresh, days.lasting) or 1)
    return BusyDays(change * days.fresh, change * days.lasting, days.memory)


def _gaps_like(gaps: Stretches | None, rng: np.random.Generator) -> Stretches | None:
    if gaps is None or gaps.values.size > _LONGEST:
        return gaps
    record = next(gaps.run(iter([gaps.values.size]), rng))
    return Stretches(record, gaps.length) if record.any() else gaps
