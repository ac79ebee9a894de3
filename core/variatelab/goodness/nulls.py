"""The chance of a distance, when the model is true and fixed in advance."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from variatelab.base.validation import Floats
from variatelab.goodness.distances import SLACK, Steps, kolmogorov_smirnov, tallied

KS_95 = 1.36  # times 1/√n: the gap between two CDFs that chance passes one time in twenty
_BATCHES, _BATCH = 9, 1111  # 9,999 replicates, so that p-values are in ten-thousandths
_CELLS = 400  # thin enough to stand for a continuous stretch
_MOST_CHECKPOINTS = 20_000  # beyond which simulating is quicker than the exact sum


def anderson_darling(distance: float, n: int) -> float:
    """For a continuous model, by the approximation of Marsaglia and Marsaglia (2004)."""
    z = max(distance, 1e-3)
    if z > 6.5:  # theirs never falls below 0.0006 / n; this is the limit law's leading term
        return math.sqrt(3) * math.erfc(math.sqrt(z)) * (1 + 11 / (36 * z))
    if z < 2:
        terms = [2.00012, 0.247105, -0.0649821, 0.0347962, -0.011672, 0.00168691]
        limit = math.exp(-1.2337141 / z) / math.sqrt(z) * polyval(z, terms)
    else:
        terms = [1.0776, -2.30695, 0.43424, -0.082433, 0.008056, -0.0003146]
        limit = math.exp(-math.exp(polyval(z, terms)))
    knee = 0.01265 + 0.1757 / n
    if limit < knee:
        t = limit / knee
        shape = math.sqrt(t) * (1 - t) * (49 * t - 102)
        error = shape * (0.0037 / n**2 + 0.00078 / n + 0.00006)
    elif limit < 0.8:
        terms = [-0.00022633, 6.54034, -14.6538, 14.458, -8.259, 1.91864]
        error = polyval((limit - knee) / (0.8 - knee), terms) * (0.04213 + 0.01365 / n)
    else:
        error = polyval(limit, [-130.2137, 745.2337, -1705.091, 1950.646, -1116.360, 255.7844])
    return float(1 - limit - error / n)


def simulated(
    measure: Callable[[Steps], Floats], distance: float, n: int, starts: Floats, stops: Floats
) -> float:
    """For a model with these jumps, from seeded counts in each jump and in thin cells between."""
    grid = _out_of_jumps(np.linspace(0, 1, _CELLS + 1), starts, stops, upwards=True)
    edges = np.unique(np.concatenate([grid, starts, stops, [0, 1]]).round(12))
    edges = np.append(edges[:: 1 + edges.size // (4 * _CELLS)], 1.0)
    rng, reached = np.random.default_rng(0), 1
    for _ in range(_BATCHES):
        counts = rng.multinomial(n, np.diff(edges), size=_BATCH).astype(float)
        distances = measure(tallied(counts, edges[:-1], edges[1:]))
        reached += int(np.sum(distances >= distance - SLACK))
    return reached / (_BATCHES * _BATCH + 1)


def kolmogorov_with_jumps(distance: float, n: int, starts: Floats, stops: Floats) -> float:
    """The exact chance for a model with these jumps, as in Dimitrova, Kaishev and Tan (2020).

    D stays below `distance` while the count of n uniforms keeps within a band at each level
    that the CDF takes. A Poisson process, given its total of n, is followed along that band.
    """
    d, rank = distance - SLACK, np.arange(1, n + 1)
    too_many = _out_of_jumps(rank / n - d, starts, stops, upwards=False)
    too_few = _out_of_jumps((rank - 1) / n + d, starts, stops, upwards=True)
    checkpoints = np.unique(np.clip(np.concatenate([too_many, too_few, [1.0]]), 0, 1))
    if n * d**2 > 12:  # below what the sum resolves; the bound of Massart (1990) holds
        return 2 * math.exp(-2 * n * d**2)
    if checkpoints.size > _MOST_CHECKPOINTS:
        return simulated(kolmogorov_smirnov, distance, n, starts, stops)

    def poisson(counts: np.ndarray, mean: float) -> Floats:
        return np.asarray(np.exp(special.xlogy(counts, mean) - mean - special.gammaln(counts + 1)))

    most = np.searchsorted(too_many, checkpoints, side="left")
    least = np.searchsorted(too_few, checkpoints, side="right")
    chances, first = np.ones(1), 0  # of each count so far, from `first` up
    for mean, low, high in zip(n * np.diff(checkpoints, prepend=0), least, most, strict=True):
        fewest = max(low - first - chances.size + 1, 0)
        possible = int(mean + 10 * mean**0.5 + 20)  # more arrivals have no chance worth adding
        arrivals = np.arange(fewest, min(high - first, possible) + 1)
        if not arrivals.size or low > high:
            return 1.0
        chances, first = np.convolve(chances, poisson(arrivals, mean)), first + fewest
        chances, first = chances[max(low - first, 0) : high - first + 1], max(low, first)
    inside = chances[n - first] if 0 <= n - first < chances.size else 0.0
    return float(1 - inside / poisson(np.array(n), n))


def _out_of_jumps(levels: Floats, starts: Floats, stops: Floats, *, upwards: bool) -> Floats:
    """Move each level that lies inside a jump to that jump's stop, or else to its start."""
    jump = np.minimum(np.searchsorted(stops, levels), stops.size - 1)
    inside = (levels > starts[jump]) & (levels < stops[jump])
    moved = np.where(inside, (stops if upwards else starts)[jump], levels)
    return np.maximum.accumulate(moved.round(13))
