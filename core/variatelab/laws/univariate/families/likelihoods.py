"""The log-likelihood of each family that can be shifted, with the least value counted by its CDF.

A search for the shift asks for it dozens of times, and SciPy's checks would take most of that time.
Each takes sorted positive values, and then the family's estimates.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from variatelab.base.validation import Floats


def exponential(x: Floats, mean: float) -> float:
    z = x / mean
    return float(np.log(-np.expm1(-z[0])) - z[1:].sum() - (z.size - 1) * np.log(mean))


def gamma(x: Floats, shape: float, scale: float) -> float:
    z = x / scale
    densities = (shape - 1) * np.log(z[1:]) - z[1:] - special.gammaln(shape) - np.log(scale)
    return float(np.log(special.gammainc(shape, z[0])) + densities.sum())


def weibull(x: Floats, shape: float, scale: float) -> float:
    logs = np.log(x / scale)
    powers = np.exp(shape * logs)
    densities = np.log(shape / scale) + (shape - 1) * logs[1:] - powers[1:]
    return float(np.log(-np.expm1(-powers[0])) + densities.sum())


def lognormal(x: Floats, log_mean: float, log_sd: float) -> float:
    logs = np.log(x)
    z = (logs - log_mean) / log_sd
    densities = -(z[1:] ** 2) / 2 - logs[1:] - np.log(log_sd * math.sqrt(2 * math.pi))
    return float(special.log_ndtr(z[0]) + densities.sum())


BY_FAMILY: dict[str, Callable[..., float]] = {
    "exponential": exponential,
    "gamma": gamma,
    "weibull": weibull,
    "lognormal": lognormal,
}
