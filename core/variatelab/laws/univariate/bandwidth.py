"""Rules that choose a kernel's bandwidth from sorted data.

Each rule gives a bandwidth for the Gaussian kernel; `choose` converts it for the others.
"""

import math
from collections.abc import Callable

import numpy as np
import scipy
from numpy.polynomial import hermite_e

from variatelab.base.resolution import recording_step
from variatelab.base.validation import Floats
from variatelab.laws.univariate.kernels import KERNELS, Kernel

_GAUSSIAN_ALPHA = KERNELS["gaussian"].alpha
_MOST_BINS = 2**20
_REACH = 12  # bandwidths beyond which a pair of observations adds nothing
_OVERSMOOTHED = 1.144  # times sd · n^(-1/5): the most that any density calls for
_FINEST = 100  # that over this is the least bandwidth that is tried
_NORMAL_IQR = 1.349  # in standard deviations
_SJ_STEP, _CV_STEP = 1.2, 1.05  # factors by which the searches go down from the widest


def silverman(ordered: Floats) -> float:
    """The rule that Hörmann and Bayar (2000) publish, after Silverman (1986)."""
    return float(_GAUSSIAN_ALPHA * 1.364 * _spread(ordered, 1.34) * ordered.size**-0.2)


def sheather_jones(ordered: Floats) -> float:
    """The solve-the-equation plug-in rule of Sheather and Jones (1991).

    The best bandwidth depends on the density's curvature, which is estimated with a pilot bandwidth
    that in turn depends on the best one. The factors 1.24, 1.23 and 1.357 are those of R's bw.SJ.
    """
    n, spread = ordered.size, _spread(ordered, _NORMAL_IQR)
    smooth = _OVERSMOOTHED * n**-0.2
    pairs = _PairDistances(ordered, spread, finest=smooth / _FINEST, widest=4 * n ** (-1 / 9))

    def roughness(order: int, pilot: float) -> float:
        """Estimate the integrated square of the density's derivative of half this order."""
        hermite = [0] * order + [(-1) ** (order // 2)]
        total = pairs.sum(lambda d: hermite_e.hermeval(d, hermite) * np.exp(-(d**2) / 2), pilot)
        return total / (n * (n - 1) * pilot ** (order + 1) * math.sqrt(2 * math.pi))

    ratio = roughness(4, 1.24 * n ** (-1 / 7)) / roughness(6, 1.23 * n ** (-1 / 9))

    def excess(h: float) -> float:
        curvature = roughness(4, 1.357 * ratio ** (1 / 7) * h ** (5 / 7))
        return float(h - (2 * math.sqrt(math.pi) * n * curvature) ** -0.2)

    # The equation may have several roots; the largest is the one that heaps do not cause.
    high = 2 * smooth
    while excess(high / _SJ_STEP) > 0:
        high /= _SJ_STEP
        if high < pairs.finest:
            return spread * pairs.finest
    if excess(high) <= 0:
        return float(spread * high)
    return spread * float(scipy.optimize.brentq(excess, high / _SJ_STEP, high, xtol=1e-9 * high))


def cross_validation(ordered: Floats) -> float:
    """Least-squares cross-validation (Rudemo 1982; Bowman 1984), at its largest local minimum.

    Ties drive the criterion down without limit as the bandwidth shrinks, so with any tie the
    result is never below `sheather_jones`.
    """
    n, spread = ordered.size, _spread(ordered, _NORMAL_IQR)
    smooth = _OVERSMOOTHED * n**-0.2
    widest = smooth * min(float(ordered.std(ddof=1)) / spread, 4)
    pairs = _PairDistances(ordered, spread, finest=smooth / _FINEST, widest=1.5 * widest)

    def risk(h: float) -> float:
        total = pairs.sum(lambda d: np.exp(-(d**2) / 4) - math.sqrt(8) * np.exp(-(d**2) / 2), h)
        return (total + math.sqrt(8) * n) / h  # an observation does not predict itself

    h, least = widest, risk(widest)
    while (smaller := risk(h / _CV_STEP)) < least:
        h, least = h / _CV_STEP, smaller
        if h < pairs.finest:
            return sheather_jones(ordered)
    bracket = (h / _CV_STEP, min(h * _CV_STEP, widest))
    found = scipy.optimize.minimize_scalar(risk, bounds=bracket, options={"xatol": 1e-6 * h})
    best = spread * float(found.x)
    return max(best, sheather_jones(ordered)) if (np.diff(ordered) == 0).any() else best


RULES: dict[str, Callable[[Floats], float]] = {
    "silverman": silverman,
    "sj": sheather_jones,
    "cv": cross_validation,
}


def choose(ordered: Floats, rule: str, kernel: Kernel, *, grid: float) -> tuple[float, float]:
    """Return a rule's bandwidth for this kernel, and the recording step if that raised it, or 0.

    Below half the step, a kernel estimate is a comb with a tooth at each recorded value. That
    does no harm if the variates are rounded as coarsely anyway.
    """
    gaussian, step = RULES[rule](ordered), recording_step(ordered)
    floored = gaussian < step / 2 and step >= 1.5 * grid
    factor = kernel.alpha / _GAUSSIAN_ALPHA
    return (factor * step / 2, step) if floored else (factor * gaussian, 0.0)


def _spread(ordered: Floats, normal_range: float) -> float:
    """The smaller of the standard deviation and a scaled interquartile range that is not 0."""
    index, part = np.divmod(np.array([0.25, 0.75]) * (ordered.size - 1), 1)
    left, right = ordered[index.astype(int)], ordered[index.astype(int) + 1]
    between = left[1] - left[0] + float(np.diff(part * (right - left))[0])
    deviation = float(ordered.std(ddof=1))
    # A range that is only rounding noise, as between 0.1 + 0.2 and 0.3, counts as 0.
    noise = 4 * np.spacing(np.abs(left).max())
    return float(min(deviation, between / normal_range)) if between > noise else deviation


class _PairDistances:
    """How many ordered pairs of observations lie each distance apart, in units of `spread`.

    It serves bandwidths from `finest` to `widest`. Longer gaps than those can bridge are
    shrunk before binning, so a far outlier costs nothing.
    """

    def __init__(self, ordered: Floats, spread: float, *, finest: float, widest: float) -> None:
        gaps = np.minimum(np.diff(ordered) / spread, _REACH * widest)
        positions = np.concatenate([[0.0], np.cumsum(gaps)])
        self._step = max(finest / 3, positions[-1] / _MOST_BINS)
        self.finest = 3 * self._step
        index, part = np.divmod(positions / self._step, 1)
        bins = int(index[-1]) + 2
        weights = np.bincount(index.astype(int), 1 - part, bins)
        weights += np.bincount(index.astype(int) + 1, part, bins)
        lags = min(int(_REACH * widest / self._step), bins)
        padded = 1 << (bins + lags).bit_length()
        self._pairs = np.fft.irfft(np.abs(np.fft.rfft(weights, padded)) ** 2)[:lags]
        self._pairs[1:] *= 2

    def sum(self, function: Callable[[Floats], Floats], bandwidth: float) -> float:
        """Add `function(distance / bandwidth)` over all pairs, each point with itself too."""
        pairs = self._pairs[: int(_REACH * bandwidth / self._step) + 1]
        return float(np.sum(pairs * function(np.arange(pairs.size) * (self._step / bandwidth))))
