"""The tests that compare the data's CDF with a model's.

Each takes the data and anything with a vectorised `cdf`, a SciPy distribution included.
All are right under ties, and for a model with point masses.
"""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import DataWarning
from variatelab.base.resolution import recording_step, tally
from variatelab.base.validation import Floats, observations
from variatelab.goodness import distances, nulls
from variatelab.goodness.models import HasCdf, fitted_to, honest, jumps, levels
from variatelab.goodness.results import KolmogorovResult, Result

_COARSE = 0.4  # a step's probability, in units of 1/√n, that adds enough to D to matter


def kolmogorov_smirnov(data: ArrayLike, model: HasCdf) -> KolmogorovResult:
    """Test by the largest gap between the two CDFs, with its exact p-value.

    Examples
    --------
    >>> from scipy import stats
    >>> result = kolmogorov_smirnov([17.5, 19, 20, 26, 34], stats.norm(25, 5))
    >>> round(result.d_plus, 3), round(result.d_minus, 3), round(result.pvalue, 3)
    (0.441, 0.164, 0.211)
    """
    from scipy import stats  # slow to import

    ordered = np.sort(observations(data, constant=True))
    values, steps = _checked_steps(ordered, model)
    plus, minus = (max(float(side), 0.0) for side in distances.kolmogorov_sides(steps))
    distance, (starts, stops) = max(plus, minus), jumps(model, values)
    if starts.size:
        pvalue = nulls.kolmogorov_with_jumps(distance, steps.size, starts, stops)
    else:
        pvalue = float(stats.kstwo.sf(distance, steps.size))
    return KolmogorovResult(distance, honest(pvalue, fitted_to(model, ordered)), plus, minus)


def anderson_darling(data: ArrayLike, model: HasCdf) -> Result:
    """Test by the squared gap between the CDFs, weighted towards the tails.

    It stays finite: a value that the model calls impossible counts as 1 in 10¹⁵.
    """
    ordered = np.sort(observations(data, constant=True))
    values, steps = _checked_steps(ordered, model)
    (starts, stops), log_tails = jumps(model, values), None
    if not starts.size and hasattr(model, "logcdf") and hasattr(model, "logsf"):
        with np.errstate(divide="ignore"):
            log_tails = model.logcdf(values), model.logsf(values)
    distance = float(distances.anderson_darling(steps, log_tails))
    if starts.size:
        pvalue = nulls.simulated(distances.anderson_darling, distance, steps.size, starts, stops)
    else:
        pvalue = nulls.anderson_darling(distance, steps.size)
    return Result(distance, honest(pvalue, fitted_to(model, ordered)))


def cramer_von_mises(data: ArrayLike, model: HasCdf) -> Result:
    """Test by the squared gap between the CDFs."""
    from scipy import stats  # slow to import

    ordered = np.sort(observations(data, constant=True))
    values, steps = _checked_steps(ordered, model)
    distance, (starts, stops) = float(distances.cramer_von_mises(steps)), jumps(model, values)
    if starts.size:
        pvalue = nulls.simulated(distances.cramer_von_mises, distance, steps.size, starts, stops)
    elif distance > 4:  # SciPy's series loses its way in the far tail
        pvalue = 0.0
    else:
        pvalue = float(stats.cramervonmises(ordered, model.cdf).pvalue)
    return Result(distance, honest(pvalue, fitted_to(model, ordered)))


def _checked_steps(ordered: Floats, model: HasCdf) -> tuple[Floats, distances.Steps]:
    """Return `steps_of`, with a warning if the rounding alone could reject the model."""
    values, steps = steps_of(ordered, model)
    step = recording_step(ordered) if values.size > 1 else 0.0
    if step and np.array_equal(steps.low, steps.high):
        cells = model.cdf(values + step / 2) - model.cdf(values - step / 2)
        if np.max(cells) * math.sqrt(ordered.size) > _COARSE:
            message = (
                f"The data are rounded to steps of about {step:.3g} and the model is not, so this "
                "p-value is too low. chi_square and family_test allow for rounding."
            )
            warnings.warn(message, DataWarning, stacklevel=3)
    return values, steps


def steps_of(ordered: Floats, model: HasCdf) -> tuple[Floats, distances.Steps]:
    """Return the distinct values of sorted data, and their steps against the model."""
    values, counts = tally(ordered)
    return values, distances.tallied(counts, *levels(model, values))
