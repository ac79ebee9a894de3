"""The standard family that a distribution fitter would pick for some lengths of time."""

from contextlib import suppress

import numpy as np

from variatelab.base.errors import DataError
from variatelab.base.resolution import recording_step
from variatelab.base.validation import Floats
from variatelab.fitting.univariate.fit import build
from variatelab.fitting.univariate.posing import problem_of
from variatelab.models.univariate import Model

_USUAL = ("exponential", "gamma", "weibull", "lognormal")  # which every simulator has
_TINY = 1e-300  # stands in for a likelihood of 0


def best_family(values: Floats, censored: np.ndarray) -> Model:
    """Return the usual family with the best AIC. Zeros keep their share."""
    problem = problem_of(values, censored=censored, integer=False, step=0)
    ended = values[~censored & (values > 0)]
    half, found = (recording_step(np.sort(ended)) / 2 if ended.size else 0.0), []
    for name in _USUAL:
        with suppress(DataError):
            model = build(name, problem, zeros=True)
            exact = model.cdf(ended + half) - model.cdf(ended - half) if half else model.pdf(ended)
            chances = np.append(exact, model.sf(values[censored]))
            found.append((len(model.parameters) - np.log(chances.clip(_TINY)).sum(), model))
    if not found:
        raise DataError("No standard family suits these values.")
    return min(found, key=lambda pair: pair[0])[1]
