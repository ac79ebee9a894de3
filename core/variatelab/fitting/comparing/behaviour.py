"""What a simulation would notice about a model, beside the same figures of the data."""

import math

import numpy as np

from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.goodness.kaplan_meier import capped_mean_error, capped_moments, reach
from variatelab.goodness.nulls import KS_95
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.models.univariate import Model

LOAD = 0.8  # of the queue: busy enough to feel the tail, and still stable
_SPREADS = (0.75, 1.33)  # times the data's deviation, within which a model keeps it
_SLIGHT_GAP = 0.01  # in the CDF, which matters little however large the table
_QUANTILES = 2_000  # which give the mean of a capped law to 1 part in 2,000 of the cap
_LEVELS = {"median": 0.5, "q90": 0.9, "q99": 0.99}


def of_data(ordered: Floats, lives: LifeTable | None = None) -> dict[str, float]:
    """Return the mean, the standard deviation and the upper quantiles of sorted data.

    With `lives` they are those of the Kaplan-Meier curve, and NaN where it ends too early.
    """
    if lives:
        figures = *capped_moments(lives, math.inf), *lives.quantiles(np.array([*_LEVELS.values()]))
        return dict(zip(["mean", "sd", *_LEVELS], map(float, figures), strict=True))
    quantiles = np.quantile(ordered, list(_LEVELS.values())).tolist()
    moments = {"mean": float(ordered.mean()), "sd": float(ordered.std(ddof=1))}
    return moments | dict(zip(_LEVELS, quantiles, strict=True))


def of_model(model: Model) -> dict[str, float]:
    """Return the same figures of a model."""
    quantiles = model.ppf(list(_LEVELS.values())).tolist()
    return {"mean": model.mean(), "sd": model.std()} | dict(zip(_LEVELS, quantiles, strict=True))


def keeps_moments(means: Floats, deviations: Floats, ordered: Floats) -> np.ndarray:
    """Mark the models within two standard errors of the data's mean, and near their spread."""
    spread, (least, most) = ordered.std(ddof=1), _SPREADS
    near = np.abs(means - ordered.mean()) <= 2 * spread / math.sqrt(ordered.size)
    return np.asarray(near & (deviations >= least * spread) & (deviations <= most * spread))


def are_not_too_wide(deviations: Floats, ordered: Floats) -> np.ndarray:
    """Classes do not show the real moments, but values spread evenly over them vary enough."""
    return np.asarray(deviations <= _SPREADS[1] * ordered.std(ddof=1))


def keeps_classes(model: Model, ordered: Floats, edges: Floats) -> bool:
    """Tell whether a model is near a table of classes, whose stand-in is `ordered`."""
    shares = np.searchsorted(ordered, edges, "right") / ordered.size
    allowed = max(KS_95 / math.sqrt(ordered.size), _SLIGHT_GAP)
    is_near = np.abs(model.cdf(edges) - shares).max() <= allowed
    return bool(is_near and are_not_too_wide(np.array(model.std()), ordered))


def moments_sentence(
    model: Model, ordered: Floats, lives: LifeTable | None = None, *, is_rough: bool = False
) -> tuple[str, bool]:
    """Set the model's mean and spread beside the data's, and say whether it keeps them."""
    if lives:
        return _beside_the_curve(model, lives)
    spread = float(ordered.std(ddof=1))
    mean, observed = (number(x, scale=spread) for x in (model.mean(), float(ordered.mean())))
    sentence = (
        f"Its mean is {mean} and its standard deviation {number(model.std())}; "
        f"the data's are {'about ' if is_rough else ''}{observed} and {number(spread)}."
    )
    return sentence, bool(keeps_moments(np.array(model.mean()), np.array(model.std()), ordered))


def _beside_the_curve(model: Model, lives: LifeTable) -> tuple[str, bool]:
    """The data's mean is known only up to a time, so both count each life up to that time."""
    cap = reach(lives)
    observed, spread = capped_moments(lives, cap)
    levels = (np.arange(_QUANTILES) + 0.5) / _QUANTILES
    mean = float(np.minimum(model.ppf(levels), cap).mean())
    sentence = (
        f"Its mean is {number(model.mean())} and its standard deviation {number(model.std())}. "
        f"Counting each value only up to {number(cap)}, its mean is {number(mean, scale=spread)} "
        f"and the data's is {number(observed, scale=spread)}."
    )
    return sentence, abs(mean - observed) <= 2 * capped_mean_error(lives, cap) + cap / _QUANTILES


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
