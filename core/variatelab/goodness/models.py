"""Asking things of a model of which only a `cdf` is certain."""

import warnings
from typing import Any, Protocol

import numpy as np

from variatelab.base.errors import ArgumentError, DataWarning
from variatelab.base.validation import Floats
from variatelab.laws.law import LISTING_LEVELS
from variatelab.models.univariate import Model, Origin, fingerprint

_LEAST_JUMP = 1e-9  # a smaller one may be the rounding of a cdf
_HALVINGS = 80  # which bring a bracket of a thousand ranges down to one float


class HasCdf(Protocol):
    def cdf(self, x: Any, /) -> Any: ...


def levels(model: HasCdf, x: Floats) -> tuple[Floats, Floats]:
    """Return P(X < x) and P(X ≤ x)."""
    if not hasattr(model, "cdf"):
        raise ArgumentError(
            f"The model needs a cdf method, as a SciPy distribution has; not {model!r}."
        )
    through = np.asarray(model.cdf(x), dtype=float)
    if through.shape != x.shape or not ((through > -1e-9) & (through < 1 + 1e-9)).all():
        raise ArgumentError("The model's cdf must give a probability for each value of an array.")
    if hasattr(model, "pmf"):
        jumps = np.asarray(model.pmf(x), dtype=float)
    else:
        jumps = through - model.cdf(np.nextafter(x, -np.inf))
        # Far from zero, the step between two floats holds some of a continuous law too.
        slope = model.cdf(np.nextafter(x, np.inf)) - through
        jumps = np.where(jumps > _LEAST_JUMP + 100 * np.abs(slope), jumps, 0.0)
    return np.clip(through - jumps, 0, 1), np.clip(through, 0, 1)


def jumps(model: HasCdf, observed: Floats) -> tuple[Floats, Floats]:
    """Return the levels at which each jump of the CDF starts and stops."""
    if isinstance(model, Model):
        values = model.point_masses()[0]
    elif np.array_equal(*levels(model, observed)):
        return np.empty(0), np.empty(0)
    else:
        values = quantiles(model, LISTING_LEVELS, observed)
    starts, stops = levels(model, np.union1d(values, observed))
    rising = stops - starts > _LEAST_JUMP
    return starts[rising], stops[rising]


def quantiles(model: HasCdf, u: Floats, observed: Floats) -> Floats:
    """Return the model's quantiles, by bisection if it has no function for them."""
    for name in ("ppf", "icdf"):
        if hasattr(model, name):
            return np.asarray(getattr(model, name)(u), dtype=float)
    reach = 1e3 * (observed[-1] - observed[0] + 1)
    low, high = np.full_like(u, observed[0] - reach), np.full_like(u, observed[-1] + reach)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        reached = model.cdf(middle) >= u
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return np.where(np.floor(high) > low, np.floor(high), high)  # a jump at a whole number


def fitted_to(model: HasCdf, ordered: Floats) -> Origin | None:
    """Return the model's origin, if it is one of ours and was made from these very data."""
    origin = model._origin if isinstance(model, Model) else None
    return origin if origin and origin.fingerprint == fingerprint(ordered) else None


def honest(pvalue: float, origin: Origin | None) -> float:
    """Warn of a table p-value for a model of the same data, and withhold a meaningless one."""
    if origin is None:
        return float(np.clip(pvalue, 0, 1))
    if origin.estimated is None:
        message = "The model was made to follow these very data, so there is no p-value."
        pvalue = np.nan
    else:
        message = (
            "The model was fitted to these very data, so this p-value is too high. "
            "family_test gives one that accounts for the fitting."
        )
    warnings.warn(message, DataWarning, stacklevel=3)
    return float(pvalue)
