"""Many runs of the EM algorithm for mixtures of normals at once (Dempster et al. 1977).

Parameters are an array of weights, means and variances, by run and by part. A run with fewer parts
than the array has room for gives the rest no weight.
"""

from typing import NamedTuple

import numpy as np

from variatelab.base.validation import Floats

_PRIOR_VARIANCE = 0.2  # of a part's share of the spread, squared; it keeps a part from collapsing
_PRIOR_COUNT = 0.5  # observations that are lent to each part, so that none dies out
_LEAST_LOG_ODDS = -200  # much less would underflow, which is slow


class Runs(NamedTuple):
    """What stays fixed, with a row for each run. The values are taken in groups of neighbours."""

    parts: np.ndarray
    shared: np.ndarray  # whether the parts have one variance
    spread: Floats
    centres: Floats  # the mean of each group, on the run's scale
    within: Floats  # the variance in each group

    def only(self, rows: np.ndarray) -> "Runs":
        return Runs(*(column[rows] for column in self))


def improve(parameters: Floats, runs: Runs, counts: Floats, steps: int) -> Floats:
    """Return the parameters after so many steps, given how many values each group holds."""
    weights, means, variances = parameters
    parts, shared, spread, centres, within = (column[:, None] for column in runs)
    used, total = weights > 0, counts.sum()
    prior, lent_total = _PRIOR_VARIANCE * (spread / parts) ** 2, total + _PRIOR_COUNT * parts
    squares = (centres - means[..., None]) ** 2 + within
    # All three are worked on in place, which halves the time. Unused parts keep the least odds.
    shares, odds = np.empty_like(squares), np.full_like(squares, np.exp(_LEAST_LOG_ODDS))
    for _ in range(steps):
        # Share each group among the parts.
        heights = np.where(used, np.log(weights + 1e-300) - np.log(variances) / 2, -np.inf)
        np.multiply(squares, (-0.5 / variances)[..., None], out=shares)
        shares += heights[..., None]
        shares -= shares.max(axis=1, keepdims=True)
        np.exp(np.maximum(shares, _LEAST_LOG_ODDS, out=shares), out=odds, where=used[..., None])
        np.multiply(odds, counts / odds.sum(axis=1, keepdims=True), out=shares)

        # Fit each part to its shares.
        sizes = shares @ np.ones(counts.size)
        means = np.vecdot(shares, centres) / sizes
        np.square(np.subtract(centres, means[..., None], out=squares), out=squares)
        squares += within
        sums = np.vecdot(shares, squares) + prior
        pooled = np.vecdot(sums, used)[:, None] / total
        variances = np.where(shared, pooled, sums / np.maximum(sizes, _PRIOR_COUNT))
        weights = used * (sizes + _PRIOR_COUNT) / lent_total
    return np.array([weights, means, variances])
