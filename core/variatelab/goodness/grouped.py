"""Fitting a continuous family to rounded data, as counts in the cells of their grid.

Treating rounded values as exact biases the fit, and makes every distance mostly a measure of
the rounding. Counts have neither fault, and many replicates of them can be fitted at once.
"""

import numpy as np
from scipy import special

from variatelab.base.resolution import between_recorded, spread_ties, tally, thin
from variatelab.base.validation import Floats
from variatelab.goodness.distances import TINY, Steps, tallied
from variatelab.laws.univariate.families.family import PLACES, Estimates, Family

_MOST_CELLS, _SKETCH = 200, 5000  # cells for the counts, and values for a first estimate
_ROUNDS, _LEAST_GAIN = 40, 1e-3  # a smaller gain in log-likelihood moves no statistic
_NUDGE = 1e-6  # of a parameter's size, for its slope
_STRIDES = (1.0, 0.3, 0.05)  # shares of a full step, which can overshoot
_EMPTY, _RIDGE = 1e-12, 1e-7  # a share that is only rounding, and what keeps the matrix invertible


class Grouped:
    """Sorted data that were rounded to `step`, with the family's fit to their counts."""

    def __init__(self, ordered: Floats, family: Family, step: float) -> None:
        self._family = family
        values, positive = tally(ordered)[0], family.domain == "positive"
        sketch = thin(ordered, _SKETCH)
        widths = np.minimum(step, 2 * sketch) if positive else step  # so that none reaches 0
        start = family.estimate(spread_ties(sketch, widths))

        reach = np.log(20 * ordered.size)  # in log-odds: a twentieth of a value lies beyond
        marks = family.law(start).ppf(special.expit(np.linspace(-reach, reach, _MOST_CELLS)))
        edges = between_recorded(marks[np.isfinite(marks)], values, step)
        self.floor = -np.inf
        if positive:  # what rounded to 0 or less is not among the data, nor in a replicate
            lowest = values[0] - step * max(np.floor(values[0] / step - 0.25), 0)
            self.floor = max(lowest - step / 2, lowest / 2)
        self._edges = np.concatenate([[self.floor], edges[edges > self.floor + step / 4], [np.inf]])
        self.counts = np.diff(np.searchsorted(ordered, self._edges)).astype(float)

        names = family.parameters
        self._whole = [names.index(name) for name in family.whole]
        free = [i for i, name in enumerate(names) if name not in family.fixed]
        sizes = [
            sketch.std() if name in PLACES else 1.0 if name == "log_mean" else abs(value)
            for name, value in zip(names, start, strict=True)
        ]
        self._units = np.diag(sizes)[free]
        self._estimates = self._fit(self.counts[None], np.array([start]))

    @property
    def estimates(self) -> Estimates:
        """The parameters of the law before rounding."""
        return tuple(self._estimates[0].tolist())

    def replicates(self, amount: int, rng: np.random.Generator) -> Floats:
        """Return rows of counts of as many values, drawn from the fit and rounded alike."""
        shares = np.maximum(np.diff(self._levels(self._estimates)[0]), 0)
        return rng.multinomial(int(self.counts.sum()), shares / shares.sum(), amount).astype(float)

    def steps(self, counts: Floats) -> Steps:
        """Fit each row of counts anew, and return its steps against that fit."""
        levels = self._levels(self._fit(counts, self._estimates.repeat(len(counts), axis=0)))
        return tallied(counts, levels[:, :-1], levels[:, 1:])

    def _levels(self, estimates: Floats) -> Floats:
        """The CDF at the edges, for each row of parameters. It is NaN for impossible ones."""
        with np.errstate(all="ignore"):
            levels = self._family.law(tuple(estimates.T[..., None])).cdf(self._edges)
            return np.asarray((levels - levels[:, :1]) / (1 - levels[:, :1]))

    def _fit(self, counts: Floats, start: Floats) -> Floats:
        """Fit each row. A whole parameter takes the better of its free estimate's neighbours."""
        estimates, _ = self._climb(counts, start, self._units)
        if not self._whole:
            return estimates
        others = self._units[~self._units[:, self._whole].any(axis=1)]
        fits = []
        for side in (np.floor, np.ceil):
            rounded = estimates.copy()
            rounded[:, self._whole] = np.maximum(side(rounded[:, self._whole]), 1)
            fits.append(self._climb(counts, rounded, others))
        (below, below_fit), (above, above_fit) = fits
        return np.where((below_fit >= above_fit)[:, None], below, above)

    def _climb(self, counts: Floats, estimates: Floats, units: Floats) -> tuple[Floats, Floats]:
        """Maximise each row's likelihood by Fisher scoring along `units`, and return it too."""

        def likelihood(rows: np.ndarray, tried: Floats) -> Floats:
            shares = np.maximum(np.diff(self._levels(tried)), TINY)
            logs = (counts[rows] * np.log(shares)).sum(axis=1)
            return np.asarray(np.nan_to_num(logs, nan=-np.inf))

        estimates, active = estimates.copy(), np.arange(len(counts))
        best = likelihood(active, estimates)
        for _ in range(_ROUNDS):
            point, before = estimates[active], best[active]
            shares = np.diff(self._levels(point))
            nudged = np.array([np.diff(self._levels(point + _NUDGE * u)) for u in units])
            slopes = np.nan_to_num((nudged - shares) / _NUDGE)
            scores = np.where(shares > _EMPTY, slopes / np.maximum(shares, _EMPTY), 0)
            gradient = np.einsum("prc,rc->rp", scores, counts[active]) / counts[0].sum()
            information = np.einsum("prc,qrc->rpq", scores, slopes) + _RIDGE * np.eye(len(slopes))
            move = (np.linalg.pinv(information) @ gradient[..., None])[..., 0]
            move /= np.maximum(np.abs(move).max(axis=1, keepdims=True), 1)
            for stride in _STRIDES:
                tried = point + stride * move @ units
                reached = likelihood(active, tried)
                better = reached > best[active]
                estimates[active[better]], best[active[better]] = tried[better], reached[better]
            active = active[best[active] > before + _LEAST_GAIN]
            if not active.size:
                break
        return estimates, best
