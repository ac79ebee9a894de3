"""Estimating how a series depends on its past: an ARMA filter, and the length of blocks."""

import math

import numpy as np
from numpy.polynomial import hermite_e
from scipy import special

from variatelab.base.order import autocorrelations
from variatelab.base.resolution import tally
from variatelab.base.validation import Floats
from variatelab.laws.time.levels import Arma

_MOST_AR, _MOST_AR_WITH_MA = 6, 2
_MOST_LAGS = 400  # a moving-average weight of 0.98 has faded by then
_WEIGHTS = np.tanh(np.linspace(-2.3, 2.3, 92))  # of the moving average, from −0.98 to 0.98
_MOST_PERSISTENT = 0.9995
_HERMITE_TERMS = 40
_LEAST_FLATTENING = 0.99  # the variance of tied scores, below which they are corrected
# The published length suits the variance of a mean. A queue feels longer stretches than that.
_LONGER = 3
_FEWEST_BLOCKS = 5  # in the length of the data, so that a run is no replay


def fit_arma(levels: Floats) -> Arma:
    """Choose among AR(0) to AR(6), ARMA(1, 1) and ARMA(2, 1) for the normal scores, by BIC."""
    size = levels.size
    found = np.append(1, autocorrelations(special.ndtri(levels), min(size - 1, _MOST_LAGS)))
    shapes = [(order, False) for order in range(min(_MOST_AR, size // 10) + 1)]
    shapes += [(order, True) for order in range(1, _MOST_AR_WITH_MA + 1)]
    fits = {shape: _least_error(found, *shape) for shape in shapes}
    costs = {
        (order, has_average): size * math.log(error) + (order + has_average) * math.log(size)
        for (order, has_average), (_, error) in fits.items()
    }
    best = min(costs, key=costs.__getitem__)
    corrected = _without_ties(found, levels)
    # Corrected correlations need not be those of any series, so they are eased back if need be.
    for share in (1, 0.9, 0.7, 0.4) if corrected is not found and any(best) else ():
        law, error = _least_error(found + share * (corrected - found), *best)
        if error > 0 and law.persistence < _MOST_PERSISTENT:
            return law
    return fits[best][0]


def _least_error(found: Floats, order: int, has_average: bool) -> tuple[Arma, float]:
    """Return the filter that best predicts a series with these correlations, and its error.

    Undoing a moving average leaves an autoregression, which the Yule-Walker equations give.
    """
    weights = _WEIGHTS if has_average else np.zeros(1)
    lags, both_ways = np.arange(1 - found.size, found.size), np.append(found[:0:-1], found)
    distances = np.abs(lags - np.arange(order + 1)[:, None])
    powers = (-weights[:, None]) ** np.arange(distances.max() + 1)
    left = powers[:, distances] @ both_ways / (1 - weights[:, None] ** 2)
    among = left[:, np.abs(np.subtract.outer(np.arange(order), np.arange(order)))]
    ar = np.linalg.solve(among + 1e-12 * np.eye(order), left[:, 1:, None])[..., 0]
    errors = left[:, 0] - np.sum(ar * left[:, 1:], axis=1)
    # Cutting off the far lags can make an extreme weight look better than any series allows.
    for best in np.argsort(np.where(errors > 0, errors, np.inf)):
        law = Arma(tuple(ar[best].tolist()), (float(weights[best]),) if has_average else ())
        if errors[best] > 0 and law.persistence < 1:
            return law, float(errors[best])
    return Arma((), ()), 1.0


def _without_ties(found: Floats, levels: Floats) -> Floats:
    """Return the correlations that normal scores need, to show these once they are tied alike.

    Tying is a step function of the score, and Mehler's formula gives what it does to a correlation.
    """
    distinct, counts = tally(np.sort(levels))
    scores, shares = special.ndtri(distinct), counts / levels.size
    if counts.max() < 2 or shares.max() < 1 - _LEAST_FLATTENING:
        return found
    steps = special.ndtri(shares.cumsum()[:-1])
    heights = np.diff(scores) * np.exp(-(steps**2) / 2) / math.sqrt(2 * math.pi)
    powers = np.arange(1, _HERMITE_TERMS + 1)
    terms = (heights @ hermite_e.hermevander(steps, _HERMITE_TERMS - 1)) ** 2
    terms /= special.factorial(powers) * (shares @ scores**2 - (shares @ scores) ** 2)
    needed = np.linspace(-0.995, 0.995, 399)
    shown = np.maximum.accumulate(needed[:, None] ** powers @ terms)
    return np.append(1, np.interp(found[1:], shown, needed))


def block_length(*series: Floats) -> float:
    """Return the mean length of blocks that keeps the dependence of each of these series."""
    size = series[0].size
    longest = max(map(_published_length, series))
    return float(np.clip(_LONGER * longest, 1, max(size / _FEWEST_BLOCKS, 1)))


def _published_length(values: Floats) -> float:
    """The rule of Politis and White (2004), as corrected by Patton, Politis and White (2009)."""
    size = values.size
    quiet = max(5, math.ceil(math.sqrt(math.log10(size))))
    most = min(math.ceil(math.sqrt(size)) + quiet, size - 1)
    found = autocorrelations(values, most)
    is_small = np.abs(found) < 2 * math.sqrt(math.log10(size) / size)
    calm = np.flatnonzero(np.convolve(is_small, np.ones(quiet), "valid") == quiet)
    if not calm.size:  # the correlations never die away, as those of a strict cycle do not
        return 3 * math.sqrt(size)
    lags = np.arange(1, min(2 * max(calm[0], 1), most) + 1)
    weighted = np.minimum(2 * (1 - lags / lags[-1]), 1) * found[: lags.size]
    ratio = 2 * (weighted @ lags) / max(1 + 2 * weighted.sum(), 1 / size)
    return min((ratio**2 * size) ** (1 / 3), 3 * math.sqrt(size))


def mean_variance(law: Arma) -> float:
    """Return how many times the dependence multiplies the variance of a long run's mean."""
    return float(1 + 2 * law.correlations(_MOST_LAGS).sum())
