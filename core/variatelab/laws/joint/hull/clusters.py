"""Splitting points in the plane into groups that are each about convex."""

import math
from typing import NamedTuple

import numpy as np

from variatelab.base.validation import Floats

_MOST_GROUPS = 6
_SMALLEST_GROUP = 5
_RIDGE = 0.01  # added to each standardised variance, so that no group collapses onto a line
_MOST_FITTED = 3000
_STARTS, _TRIAL_STEPS, _FINAL_STEPS = 5, 15, 200  # each start is tried briefly, the best in full


class _Mixture(NamedTuple):
    """Normal components. Each row of `moments` is the mean of 1, x, y, x², xy and y²."""

    shares: Floats
    moments: Floats

    def log_densities(self, terms: Floats) -> Floats:
        """Return a row a component: its log density, times its share, at each point."""
        _, x, y, xx, xy, yy = self.moments.T
        across, both, up = xx - x * x + _RIDGE, xy - x * y, yy - y * y + _RIDGE
        determinant = across * up - both**2
        a, b, c = up / determinant, -both / determinant, across / determinant
        constant = np.log(self.shares / np.sqrt(determinant) / (2 * math.pi))
        constant -= (a * x * x + 2 * b * x * y + c * y * y) / 2
        factors = np.column_stack([constant, a * x + b * y, b * x + c * y, -a / 2, -b, -c / 2])
        return np.asarray(np.einsum("kt,tn->kn", factors, terms))


def find_groups(points: Floats) -> np.ndarray:
    """Label each point by the normal mixture of 1 to 6 components with the best BIC.

    The result depends on neither the units nor a seed. A group of under 5 joins its neighbours.

    Examples
    --------
    >>> cloud = np.random.default_rng(1).normal(size=(100, 2))
    >>> np.bincount(find_groups(np.vstack([cloud, cloud + 20]))).tolist()
    [100, 100]
    """
    spreads = points.std(axis=0)
    x, y = ((points - points.mean(axis=0)) / np.where(spreads > 0, spreads, 1)).T
    terms = np.array([np.ones_like(x), x, y, x * x, x * y, y * y])
    rng = np.random.default_rng(0)
    fitted = terms[:, rng.permutation(x.size)[:_MOST_FITTED]]

    def criterion(fit: tuple[_Mixture, float]) -> float:  # a component has six parameters
        return (6 * fit[0].shares.size - 1) * math.log(fitted.shape[1]) - 2 * fit[1]

    fits = []
    for groups in range(1, min(_MOST_GROUPS, max(x.size // _SMALLEST_GROUP, 1)) + 1):
        trials = [
            _improve(_seeded(fitted, groups, rng), fitted, _TRIAL_STEPS) for _ in range(_STARTS)
        ]
        fits.append(_improve(min(trials, key=criterion)[0], fitted, _FINAL_STEPS))
    scores = min(fits, key=criterion)[0].log_densities(terms)
    while True:
        labels = scores.argmax(axis=0)
        sizes = np.bincount(labels, minlength=len(scores))
        if sizes.size == 1 or sizes.min() >= _SMALLEST_GROUP:
            return np.asarray(labels)
        scores = np.delete(scores, sizes.argmin(), axis=0)


def _seeded(terms: Floats, groups: int, rng: np.random.Generator) -> _Mixture:
    """Start from centres that lie far apart, as in Arthur and Vassilvitskii (2007)."""
    x, y = terms[1:3]
    chances, gaps = np.ones(x.size), []
    for _ in range(groups):
        centre = rng.choice(x.size, p=chances / chances.sum())
        gaps.append((x - x[centre]) ** 2 + (y - y[centre]) ** 2)
        chances = np.min(gaps, axis=0) + 1e-12
    return _estimated(np.equal.outer(np.arange(groups), np.argmin(gaps, axis=0)) * 1.0, terms)


def _estimated(memberships: Floats, terms: Floats) -> _Mixture:
    sums = np.einsum("kn,tn->kt", memberships, terms)
    sums = sums[sums[:, 0] > 1e-6]
    return _Mixture(sums[:, 0] / terms.shape[1], sums / sums[:, :1])


def _improve(mixture: _Mixture, terms: Floats, most_steps: int) -> tuple[_Mixture, float]:
    """Take steps of expectation and maximisation; return the result and its log-likelihood."""
    likelihood = -math.inf
    for _ in range(most_steps):
        logs = mixture.log_densities(terms)
        top = logs.max(axis=0)
        memberships = np.exp(np.maximum(logs - top, -200))  # underflow is slow
        totals = memberships.sum(axis=0)
        before, likelihood = likelihood, float(np.sum(top + np.log(totals)))
        if abs(likelihood - before) < 1e-5 * terms.shape[1]:
            break
        mixture = _estimated(memberships / totals, terms)
    return mixture, likelihood
