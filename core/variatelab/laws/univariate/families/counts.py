"""Maximum-likelihood estimates for the families of counts."""

import math

import numpy as np
import scipy
from scipy import special

from variatelab.base.resolution import tally
from variatelab.base.validation import Floats
from variatelab.laws.univariate.families.family import Estimates

_POISSON_LIMIT = 1e4  # trials or size, over the mean, at which the law is a Poisson
_LEAST_LOG_SIZE = -30  # where the likelihood still rises, whatever the counts


def poisson(x: Floats) -> Estimates:
    return (float(x.mean()),)


def geometric(x: Floats) -> Estimates:
    return (float(1 / (1 + x.mean())),)


def negative_binomial(x: Floats) -> Estimates:
    mean, (values, counts) = float(x.mean()), tally(x)

    def slope(log_size: float) -> float:
        size = math.exp(log_size)
        gain = counts @ (special.digamma(values + size) - special.digamma(size)) / x.size
        return float(gain - math.log1p(mean / size))

    largest = math.log(_POISSON_LIMIT * max(mean, 1))
    if x.var() <= mean or slope(largest) >= 0:
        return math.exp(largest), mean
    return math.exp(scipy.optimize.brentq(slope, _LEAST_LOG_SIZE, largest, xtol=1e-10)), mean


def binomial(x: Floats) -> Estimates:
    mean, (values, counts) = float(x.mean()), tally(x)

    def slope(trials: float) -> float:
        """The gain in log-likelihood, for each observation, from one more trial."""
        ways = -counts @ np.log1p(-values / (trials + 1)) / x.size
        after, before = (
            special.xlog1py(m - mean, -mean / m) + special.xlogy(mean, mean / m)
            for m in (trials + 1, trials)
        )
        return float(ways + after - before)

    low = max(int(x[-1]), 1)
    high = max(int(_POISSON_LIMIT * mean), low)
    while low < high:  # the likelihood has one peak (DeRiggi 1983)
        # Geometric steps stay clear of very many trials, where the slope is rounding noise.
        middle = min(math.isqrt(low * high), 2 * low)
        low, high = (middle + 1, high) if slope(middle) > 0 else (low, middle)
    return float(low), mean / low
