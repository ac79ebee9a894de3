"""What a simulation would notice about a model, beside the same figures of the data."""

import math

import numpy as np

from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.goodness import distances
from variatelab.goodness.edf import steps_of
from variatelab.goodness.pearson import count_cells, pearson
from variatelab.models.univariate import Model

LOAD = 0.8  # of the queue: busy enough to feel the tail, and still stable
_SPREADS = (0.75, 1.33)  # times the data's deviation, within which a model keeps it
_LEVELS = {"median": 0.5, "q90": 0.9, "q99": 0.99}


def of_data(ordered: Floats) -> dict[str, float]:
    """Return the mean, the standard deviation and the upper quantiles of sorted data."""
    quantiles = np.quantile(ordered, list(_LEVELS.values())).tolist()
    figures = {"mean": float(ordered.mean()), "sd": float(ordered.std(ddof=1))}
    return figures | dict(zip(_LEVELS, quantiles, strict=True))


def of_model(model: Model) -> dict[str, float]:
    """Return the same figures of a model."""
    quantiles = model.ppf(list(_LEVELS.values())).tolist()
    return {"mean": model.mean(), "sd": model.std()} | dict(zip(_LEVELS, quantiles, strict=True))


def keeps_moments(means: Floats, deviations: Floats, ordered: Floats) -> np.ndarray:
    """Mark the models within two standard errors of the data's mean, and near their spread."""
    spread, (least, most) = ordered.std(ddof=1), _SPREADS
    near = np.abs(means - ordered.mean()) <= 2 * spread / math.sqrt(ordered.size)
    return np.asarray(near & (deviations >= least * spread) & (deviations <= most * spread))


def moments_sentence(model: Model, ordered: Floats) -> tuple[str, bool]:
    """Set the model's mean and spread beside the data's, and say whether it keeps them."""
    spread = float(ordered.std(ddof=1))
    mean, observed = (number(x, scale=spread) for x in (model.mean(), float(ordered.mean())))
    sentence = (
        f"Its mean is {mean} and its standard deviation {number(model.std())}; "
        f"the data's are {observed} and {number(spread)}."
    )
    return sentence, bool(keeps_moments(np.array(model.mean()), np.array(model.std()), ordered))


def relative_wait(model: Model, ordered: Floats) -> float:
    """Return the mean wait in an M/G/1 queue with the model's service times, over the data's.

    Arrivals keep the server 80% busy with the data's. The formula is Pollaczek and Khinchine's.
    """
    if ordered[0] < 0:
        return math.nan
    load = LOAD * model.mean() / float(ordered.mean())
    if not load < 1:
        return math.inf
    squares = (model.var() + model.mean() ** 2) / float(np.mean(ordered**2))
    return squares * (1 - LOAD) / (1 - load)


def distances_from(model: Model, ordered: Floats) -> dict[str, float]:
    """Return the chi-square, Kolmogorov-Smirnov and Anderson-Darling statistics."""
    _, steps = steps_of(ordered, model)
    _, observed, expected = count_cells(ordered, model)
    return {
        "chi_square": pearson(observed, expected) if observed.size > 1 else math.nan,
        "ks": max(float(distances.kolmogorov_smirnov(steps)), 0.0),
        "ad": max(float(distances.anderson_darling(steps)), 0.0),
    }
