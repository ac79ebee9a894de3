"""The table of a model that has a density, with or without point masses.

It starts from the ends and the point masses, and keeps adding the point of the CDF that its lines
miss most. The points then move a little, to give the model's mean and variance, and are rounded.
"""

import math
from dataclasses import replace

import numpy as np

from variatelab.base.resolution import thin
from variatelab.base.validation import Floats
from variatelab.exporting.digits import room, shortened
from variatelab.exporting.tables import refining
from variatelab.exporting.tables.table import QuantileTable, short_levels
from variatelab.laws.univariate.piecewise_linear import PiecewiseLinear
from variatelab.models.univariate import Model

_ENOUGH = 1e-4  # an error on the stretched scale that only some 1e7 variates would show
_GENTLE = 0.01  # on that scale: how far mending the moments may move the CDF
_NEAR = 0.02  # of the range; an end further from all the probability would only waste a point
_MOST_LANDMARKS = 8000
_FOR_THE_CURVE = 12  # points that must be left over if every point mass is kept
_MISPLACED = 0.05  # the weight of an error in the value, against one in the probability
_FINE, _COARSE = 1e-4, 1e-2  # rounding: of a mass or the spread, and of the room to a neighbour


class Curve:
    """The model's CDF at some thousands of points. A point mass is there twice."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._atoms, self._masses = model.point_masses()
        quantiles = model.ppf(refining.LEVELS)
        (low, high), near = model.support(), _NEAR * (quantiles[-1] - quantiles[0])
        low = low if quantiles[0] - low <= near else quantiles[0]
        high = high if high - quantiles[-1] <= near else quantiles[-1]
        marks = thin(model._law.landmarks(), _MOST_LANDMARKS)
        x = np.unique(np.concatenate([[low, high], quantiles, marks, self._atoms]).clip(low, high))
        self._x = np.sort(np.append(x, x[np.isin(x, self._atoms)]))
        self._rising = np.diff(self._x, append=np.inf) == 0  # the foot of a point mass
        self._exact = model.cdf(self._x) - np.where(self._rising, model.pmf(self._x), 0)
        self._u = np.maximum.accumulate(self._exact.clip(0, 1))
        self._u[0], self._u[-1] = 0, 1

    @property
    def atoms(self) -> int:
        return self._atoms.size

    def distance(self, table: QuantileTable) -> float:
        """Return the largest gap between the table's CDF and the model's."""
        traced = table.cdf(np.where(self._rising, np.nextafter(self._x, -np.inf), self._x))
        at_knots = table.cdf(table.values) - self._model.cdf(table.values)
        return float(max(np.abs(traced - self._exact).max(), np.abs(at_knots).max()))

    def table(self, most: int) -> QuantileTable:
        law = self._model._law
        if isinstance(law, PiecewiseLinear) and law.landmarks().size + self.atoms <= most:
            return _through_each(law.observations)
        largest = self._atoms[np.argsort(-self._masses, kind="stable")]
        held = largest[: self.atoms if 2 * self.atoms + _FOR_THE_CURVE <= most else most // 4]
        cuts = [0, *np.flatnonzero(np.isin(self._x, held)).tolist(), self._x.size - 1]
        knots = refining.refine(cuts, self._worst, most, _ENOUGH)
        values = self._x[knots]
        tied = room(values) == 0
        levels = short_levels(self._u[knots], np.where(tied, _FINE, _COARSE))
        table = QuantileTable(values, levels, discrete=False)
        fixed = tied | np.isin(values, self._model.support())
        table = refining.mended(
            table, self._model, lambda moments: self._moved(table, fixed, moments), self.distance
        )
        return self._rounded(table)

    def _worst(self, first: int, last: int) -> tuple[float, int]:
        x, u = self._x[first : last + 1], self._u[first : last + 1]
        chord = u[0] + (x[1:-1] - x[0]) / (x[-1] - x[0]) * (u[-1] - u[0])
        errors = np.abs(refining.stretched(chord) - refining.stretched(u[1:-1]))
        if u[-1] > u[0]:  # little probability can still be badly placed, as across a gap
            across = x[0] + (u[1:-1] - u[0]) / (u[-1] - u[0]) * (x[-1] - x[0]) - x[1:-1]
            misplaced = np.abs(across) * math.sqrt(u[-1] - u[0]) / self._model.std()
            errors = np.maximum(errors, _MISPLACED * misplaced)
        return float(errors.max()), first + 1 + int(errors.argmax())

    def _moved(self, table: QuantileTable, fixed: np.ndarray, moments: int) -> QuantileTable:
        """Move the free values, each by a small share of its room, to the model's moments."""
        mean, masses = self._model.mean(), table.masses
        wanted = np.array([0.0, self._model.var()])[:moments]
        # How far each can go before the CDF changes by much, for its place on the stretched scale.
        slack = _GENTLE * np.diff(table.values) / np.diff(refining.stretched(table.levels))
        gentle = np.minimum(np.append(slack, np.inf), np.append(np.inf, slack))
        for _ in range(refining.ROUNDS):
            z = table.values - mean
            before, after = np.append(0, masses), np.append(masses, 0)
            neighbours = before * np.append(0, z[:-1]) + after * np.append(z[1:], 0)
            slopes = np.array([(before + after) / 2, (2 * z * (before + after) + neighbours) / 3])
            own_mean, own_variance = table.moments()
            found = np.array([own_mean - mean, own_variance + (own_mean - mean) ** 2])[:moments]
            reach = np.where(fixed, 0, np.minimum(room(table.values), gentle))
            steps = refining.least_change(slopes[:moments] * reach, wanted - found)
            moved = (table.values + steps * reach).clip(*self._model.support())
            table = replace(table, values=moved)
            if np.abs(steps).max() < refining.SETTLED:
                break
        return table

    def _rounded(self, table: QuantileTable) -> QuantileTable:
        values, (low, high) = table.values, self._model.support()
        weights = np.append(0, table.masses) + np.append(table.masses, 0)
        # A value with little probability beside it needs fewer digits.
        allowed = _FINE * math.sqrt(table.moments()[1]) / np.sqrt(weights)
        tolerances = np.minimum(allowed, _COARSE * room(values))
        short = shortened(values, tolerances)
        inwards = values + tolerances * ((short < low) * 1.0 - (short > high))
        return replace(table, values=shortened(inwards, tolerances).clip(low, high))


def _through_each(ordered: Floats) -> QuantileTable:
    """ELK's own table: every observation, and only the two ends of a run of equal ones."""
    inner = (ordered[:-2] != ordered[1:-1]) | (ordered[1:-1] != ordered[2:])
    ranks = np.flatnonzero(np.concatenate([[True], inner, [True]]))
    return QuantileTable(ordered[ranks], short_levels(ranks / ranks[-1], _FINE), discrete=False)
