"""Plain measures of the order in which values came."""

import math

import numpy as np
from scipy import special

from variatelab.base.resolution import tally
from variatelab.base.validation import Floats

_FEW_LAGS = 30  # with more, one Fourier transform is quicker than a sum for each


def autocorrelations(values: Floats, lags: int) -> Floats:
    """Return the correlation of the values with those 1 to `lags` places later."""
    centred = values - values.mean()
    if lags <= _FEW_LAGS:
        products = np.array([np.sum(centred[lag:] * centred[:-lag]) for lag in range(1, lags + 1)])
    else:
        padded = 1 << (values.size + lags).bit_length()
        products = np.fft.irfft(np.abs(np.fft.rfft(centred, padded)) ** 2)[1 : lags + 1]
    return np.asarray(products / max(float(np.sum(centred**2)), 1e-300))


def mid_levels(values: Floats) -> Floats:
    """Return each value's place from 0 to 1. Tied values share the middle of their places.

    Examples
    --------
    >>> mid_levels(np.array([7.0, 3, 7, 9])).tolist()
    [0.5, 0.125, 0.5, 0.875]
    """
    _, place, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((counts.cumsum() - counts / 2)[place] / values.size)


def is_sorted(values: Floats, odds: float) -> bool:
    """Whether the values go one way only, and can be put in at least `odds` different orders."""
    if not ((values[1:] >= values[:-1]).all() or (values[1:] <= values[:-1]).all()):
        return False
    log_orders = special.gammaln(values.size + 1) - special.gammaln(tally(values)[1] + 1).sum()
    return bool(log_orders >= math.log(odds))
