"""How far the sum of twelve uniforms is from a normal variate."""

import numpy as np
from scipy import stats

from variatelab.base.validation import Floats

_SUM = stats.irwinhall(12, loc=-6)


def densities(z: Floats) -> tuple[Floats, Floats]:
    """Return the exact density of the sum, and the standard normal's."""
    return np.asarray(_SUM.pdf(z)), np.asarray(stats.norm.pdf(z))


def beyond(z: Floats) -> tuple[Floats, Floats]:
    """Return the exact chance that the sum exceeds z, and the standard normal's."""
    return np.asarray(_SUM.cdf(-z)), np.asarray(stats.norm.sf(z))
