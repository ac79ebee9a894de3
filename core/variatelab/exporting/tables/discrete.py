"""The table of a model that has only point masses."""

import itertools

import numpy as np

from variatelab.base.validation import Floats
from variatelab.exporting.tables import refining
from variatelab.exporting.tables.table import QuantileTable, short_levels
from variatelab.models.univariate import Model

_MOST_LISTED = 20_000  # whole numbers; a wider law is looked at only around its quantiles


class Steps:
    """The model's values and their probabilities, but for those in the far tails."""

    def __init__(self, model: Model) -> None:
        self._model = model
        x = model.point_masses()[0]
        if model.integer:
            x = np.union1d(x, model.ppf(refining.LEVELS))
            x = np.arange(x[0], x[-1] + 1) if x[-1] - x[0] < _MOST_LISTED else np.union1d(x, x - 1)
        cdf = model.cdf(x)
        seen = np.diff(cdf, prepend=0) > refining.FAR / 10
        self._x, self._exact = x[seen], cdf[seen]
        self._u = np.concatenate([[0], self._exact[:-1], [1]])

    def distance(self, table: QuantileTable) -> float:
        """Return the largest gap between the table's CDF and the model's."""
        return float(np.abs(table.cdf(self._x) - self._exact).max())

    def table(self, most: int) -> QuantileTable:
        """List every value, or else let one stand for each run of neighbours."""
        cuts = np.arange(self._u.size)
        if self._x.size > most:
            cuts = refining.refine([0, self._x.size], self._worst, most + 1, 0)
        masses, merged = np.diff(self._u[cuts]), np.diff(cuts) > 1
        values = np.array([self._nearest_mean(*ends) for ends in itertools.pairwise(cuts.tolist())])
        table = _table(values, masses)
        if not merged.any():
            return table
        return refining.mended(
            table,
            self._model,
            lambda moments: _table(values, self._reweighted(values, masses, merged, moments)),
            self.distance,
        )

    def _worst(self, first: int, last: int) -> tuple[float, int]:
        levels = refining.stretched(self._u[first : last + 1])
        middle = np.abs(levels[1:-1] - (levels[0] + levels[-1]) / 2).argmin()
        return float(levels[-1] - levels[0]), first + 1 + int(middle)

    def _nearest_mean(self, first: int, last: int) -> float:
        x = self._x[first:last]
        mean = np.average(x, weights=np.diff(self._u[first : last + 1]))
        return float(x[np.abs(x - mean).argmin()])

    def _reweighted(self, values: Floats, masses: Floats, free: np.ndarray, moments: int) -> Floats:
        powers = (values - self._model.mean()) ** np.arange(moments + 1)[:, None]
        wanted = np.array([1.0, 0.0, self._model.var()])[: moments + 1]
        for _ in range(refining.ROUNDS):
            steps = refining.least_change(powers * masses * free, wanted - powers @ masses)
            masses = masses * (1 + steps)
            if np.abs(steps).max() < refining.SETTLED:
                break
        return np.asarray(masses / masses.sum())


def _table(values: Floats, masses: Floats) -> QuantileTable:
    levels = short_levels(np.append(0, np.cumsum(masses)), 1e-4)  # each mass keeps four digits
    return QuantileTable(values, levels[1:], discrete=True)
