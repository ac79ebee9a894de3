"""How an entity's values depend on each other, and on those of the entities before it.

Each value is ranked among those that share its model, and the ranks become normal scores.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import special

from variatelab.base.order import mid_levels
from variatelab.base.validation import Floats
from variatelab.fitting.inputs.rows import Column
from variatelab.laws.time.dependence import fit_arma, mean_variance
from variatelab.laws.time.process import Levels

_MOST_CENSORED = 0.1  # with more, the finished values' ranks no longer stand for the real ones'
_FEWEST_PAIRS, _FEWEST_IN_CLASS = 10, 100  # rows with both values; and for a class's own figure
_BEYOND_CHANCE = 2.8  # standard errors, which chance passes 1 time in 200
_LEAST_CORRELATION, _MOST_CORRELATION = 0.05, 0.9995
_FEWEST_IN_ORDER = 50
# A fainter correlation that lasts is mostly the time of day, which a filter would put at random.
_LEAST_STREAK, _NEAR_LAGS = 0.1, 5
_STREAKY = 1.5  # times the variance of a long run's sum, from which a queue feels the order


@dataclass(frozen=True, eq=False)
class Dependence:
    overall: Floats
    by_class: list[Floats]
    orders: list[Levels | None]
    scores: Floats  # a row for each value, with NaN where it has none


def fit_dependence(
    columns: list[Column], groups: list[np.ndarray], codes: np.ndarray, classes: int
) -> Dependence:
    """Each of the `groups` says which of a value's models every entity has."""
    scores = np.array([_scores(*pair) for pair in zip(columns, groups, strict=True)])
    scores = scores.reshape(len(columns), codes.size)
    unrelated = np.eye(len(columns))
    overall = _correlations(scores, unrelated, _FEWEST_PAIRS)
    by_class = [overall]
    if classes > 1:
        parts = (scores[:, codes == code] for code in range(classes))
        by_class = [_correlations(part, overall, _FEWEST_IN_CLASS) for part in parts]
    # What is left of each value once the earlier columns have had their say.
    left = np.nan_to_num(scores)
    for code, correlations in enumerate(by_class):
        rows = codes == code
        left[:, rows] = np.linalg.solve(np.linalg.cholesky(correlations), left[:, rows])
    orders = [_order(own[~np.isnan(known)]) for own, known in zip(left, scores, strict=True)]
    return Dependence(overall, by_class, orders, scores)


def _scores(column: Column, groups: np.ndarray) -> Floats:
    scores = np.full(groups.size, np.nan)
    if column.censored[column.known].mean() > _MOST_CENSORED:
        return scores
    for group in np.unique(groups[column.known]):
        rows = column.known & (groups == group)
        if np.ptp(column.values[rows]):
            scores[rows] = _mean_scores(column.values[rows])
    return scores


def _mean_scores(values: Floats) -> Floats:
    """Return the mean normal score of each value's share of the ranks."""
    _, place, counts = np.unique(values, return_inverse=True, return_counts=True)
    edges = special.ndtri(np.append(0, counts.cumsum()) / values.size)
    heights = np.exp(-(edges**2) / 2) / np.sqrt(2 * np.pi)
    return np.asarray((-np.diff(heights) * values.size / counts)[place])


def _correlations(scores: Floats, usual: Floats, fewest: int) -> Floats:
    """Keep the `usual` figure for each pair, unless these scores clearly show another."""
    found = usual.copy()
    for one, other in combinations(range(len(scores)), 2):
        pair = scores[[one, other]]
        pair = pair[:, ~np.isnan(pair).any(axis=0)]
        if pair.shape[1] < fewest or not pair.std(axis=1).all():
            continue
        # Ties flatten the scores, and with them the correlation, by their standard deviations.
        flattening = np.sqrt(np.nanmean(scores[[one, other]] ** 2, axis=1)).clip(max=1).prod()
        shown = np.cov(pair, ddof=0)[0, 1] / pair.std(axis=1).prod()
        own = np.clip(shown / flattening, -_MOST_CORRELATION, _MOST_CORRELATION)
        gap = abs(np.arctanh(own) - np.arctanh(usual[one, other]))
        noise = 1 / (np.sqrt(pair.shape[1] - 3) * flattening)
        if gap > max(_BEYOND_CHANCE * noise, _LEAST_CORRELATION):
            found[one, other] = found[other, one] = own
    return _possible(found)


def _possible(correlations: Floats) -> Floats:
    """Pairs that were measured on different rows need not fit together, so ease them if need be."""
    least = 1 - _MOST_CORRELATION
    smallest = np.linalg.eigvalsh(correlations).min(initial=1)
    if smallest >= least / 2:
        return correlations
    kept = (1 - least) / (1 - smallest)
    return np.asarray(kept * correlations + (1 - kept) * np.eye(len(correlations)))


def _order(scores: Floats) -> Levels | None:
    if scores.size < _FEWEST_IN_ORDER or not np.ptp(scores):
        return None
    law = fit_arma(mid_levels(scores))
    is_felt = not 1 / _STREAKY < mean_variance(law) < _STREAKY
    return law if is_felt and np.abs(law.correlations(_NEAR_LAGS)).max() >= _LEAST_STREAK else None
