"""The log's own entities as demand for the queue, and the waits that it recorded.

What the log lacks is filled in from the log itself. A fitted model has a say only beyond the last
recorded value, where both sides of the check must make the same assumption.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from variatelab.analysis.replay.queue import HOURS, Demand
from variatelab.analysis.replay.roles import Queueing
from variatelab.base.errors import Refusal
from variatelab.base.validation import Floats
from variatelab.data.reading.options import SECONDS_IN
from variatelab.data.selection import Selection
from variatelab.fitting.inputs.layout import Layout
from variatelab.fitting.inputs.rows import Column, Rows
from variatelab.fitting.inputs.units import unit_if_same, unit_of
from variatelab.fitting.time.arrivals.record import Record
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.models.inputs import InputSet
from variatelab.models.univariate import Model

_MOST_REPLAYED = 100_000  # entities; a hundred runs of more would take minutes
_FEWEST_IN_CLASS = 20  # finished values, with which a class fills its own gaps
_WEEK = 7


@dataclass(frozen=True, eq=False)
class Logged:
    """The rows that are replayed, and the `step` in days over which each arrival is spread."""

    rows: Rows
    inputs: InputSet
    queueing: Queueing
    kept: np.ndarray
    step: float

    @classmethod
    def of(cls, rows: Rows, inputs: InputSet, queueing: Queueing) -> Self:
        record = Record.of(rows.arrived, None, rows.roles.cycle)
        kept = np.flatnonzero(~np.isin(rows.days, record.strays))
        if kept.size > _MOST_REPLAYED:
            days = rows.days[kept] - rows.days[kept[0]]
            weeks = days[_MOST_REPLAYED] // _WEEK * _WEEK
            kept = kept[days < weeks] if weeks else kept[:_MOST_REPLAYED]
        gaps = inputs.arrivals._law.gaps
        has_groups = gaps is not None and not gaps.values.all()
        are_ties_rounding = not has_groups and not np.diff(record.times).all()
        return cls(
            rows, inputs, queueing, kept, record.step * (record.is_coarse or are_ties_rounding)
        )

    @property
    def span(self) -> tuple[float, float]:
        """The first and the last moment, in days from the clock's zero."""
        first, last = self.rows.days[self.kept[[0, -1]]]
        return float(first), float(last) + self.step

    def demand(self, rng: np.random.Generator, source: np.ndarray | None = None) -> Demand:
        """Each entity has the values of the row that `source` gives it, by default its own."""
        arrivals = HOURS * (self.rows.days[self.kept] + self.step * rng.random(self.kept.size))
        order = np.argsort(arrivals, kind="stable")
        values = {}
        for name in self.queueing.hours_in:
            inputs, labels = self.inputs, self.rows.classes or [None]
            models = [inputs[name, x] if x in inputs.classes else inputs[name] for x in labels]
            filled = _filled(self.rows.columns[name], self.rows.codes, models, rng)
            values[name] = filled[self.kept if source is None else source][order]
        return self.queueing.demand(arrivals[order], values)

    def shuffled(self, rng: np.random.Generator) -> Demand:
        """Deal the entities' values out anew within each class."""
        codes, source = self.rows.codes[self.kept], self.kept.copy()
        for code in np.unique(codes):
            source[codes == code] = rng.permutation(source[codes == code])
        return self.demand(rng, source)


def _filled(
    column: Column, codes: np.ndarray, models: list[Model], rng: np.random.Generator
) -> Floats:
    """Draw each missing or unfinished value from the Kaplan-Meier curve, beyond what is known.

    Past the curve's end, it comes from the tail of its class's model.
    """
    values, known = column.values.copy(), column.known
    for code in np.unique(codes[~known | column.censored]):
        among = known & (codes == code)
        if np.count_nonzero(among & ~column.censored) < _FEWEST_IN_CLASS:
            among = known
        lives = LifeTable.of(column.values[among], column.censored[among])
        open_rows = np.flatnonzero((codes == code) & (~known | column.censored))
        least = np.nan_to_num(values[open_rows], nan=-np.inf)
        left = np.append(1, lives.survival)[np.searchsorted(lives.times, least, "right")]
        drawn = lives.quantiles(1 - left * rng.random(open_rows.size))
        if (beyond := np.flatnonzero(np.isnan(drawn))).size:
            levels = rng.uniform(models[code].cdf(lives.last), 1, beyond.size)
            drawn[beyond] = np.maximum(models[code].ppf(levels), lives.last)
        values[open_rows] = np.maximum(drawn, least)
    return values


@dataclass(frozen=True, eq=False)
class Recorded:
    """In hours, or NaN: the time from each arrival to its service, and the wait within that.

    They differ if another stage comes first.
    """

    until_service: Floats
    waits: Floats
    is_first_stage: bool

    @classmethod
    def of(cls, rows: Rows, queueing: Queueing) -> Self | None:
        """Return None unless the log shows when the services began."""
        layout = Layout.of(rows.table, rows.roles.arrival, rows.roles.case)
        assert layout
        chosen = dict(rows.roles.values)[queueing.service[0]]
        hour = rows.roles.cycle / HOURS if rows.roles.cycle else SECONDS_IN["hours"]
        if layout.wait and not (layout.events or chosen.start):
            unit = unit_of(Selection(layout.wait), rows.table, layout.pairs) or queueing.unit
            waits = rows.take(Selection(layout.wait)).values * SECONDS_IN[unit or "seconds"] / hour
            return cls(waits, waits, is_first_stage=True)
        steps, start = layout.clocks, chosen.start
        if layout.events:
            steps = list(layout.events.steps)
        elif chosen.column:
            twins = (pair for pair in layout.pairs if unit_if_same(rows.table, chosen.column, pair))
            start = next(twins, [None])[0]
        if start not in steps[1:]:
            return None
        before, case = steps[steps.index(start) - 1], rows.roles.case
        spans = (
            Selection(chosen.column if case else None, start=x, end=start, case=case)
            for x in (steps[0], before)
        )
        try:
            until, waits = (rows.take(span).values / hour for span in spans)
        except Refusal:
            return None
        return cls(until, waits, before == steps[0])
