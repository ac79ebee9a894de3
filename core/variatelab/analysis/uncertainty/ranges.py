"""How sure a model of one variable is of the figures that a simulation feels."""

import math

import numpy as np
import pandas as pd

from variatelab.base.validation import Floats
from variatelab.base.wording import number
from variatelab.fitting.comparing.behaviour import LOAD
from variatelab.models.univariate import Model

EXPLANATION = (
    "Each range holds nine in ten of the models that these data could as well have come from. "
    f"The wait is at one server that random arrivals keep {LOAD:.0%} busy, with these values as "
    "its service times."
)
_DRAWS = 400
_RANGE = 0.05, 0.95
_HALVING = 4  # times the data halve the range of any figure that moves in proportion
_LABELS = ("Mean", "95th percentile", "Mean wait in a queue")


def ranges(model: Model) -> pd.DataFrame | None:
    """Return each figure with its range, and the observations that would halve that range.

    The result is None for a model that rests on no count of observations.
    """
    if model._evidence is None:
        return None
    size, own = model._evidence.size, _figures(model, model)
    low, high = _ends(model, size)
    widths = np.subtract(high, low, out=np.full(3, math.nan), where=np.isfinite(low))
    needed = np.where(widths > 0, _HALVING * size, math.nan)
    if widths[-1] > 0:
        needed[-1] = _halving_the_wait(model, size, widths[-1])
    table = pd.DataFrame({"value": own, "low": low, "high": high, "needed": needed}, [*_LABELS])
    return table[np.isfinite(own)]


def readable(table: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for label, row in table.iterrows():
        value, low, high, needed = row.tolist()
        scale = high - low if math.isfinite(high) else None
        top = number(high, 3, scale=scale) if math.isfinite(high) else "an overloaded queue"
        more = "" if math.isnan(needed) else f"about {float(f'{needed:.2g}'):,.0f}"
        if more and not math.isfinite(high):
            more += " to bound it"
        rows.append(
            [label, number(value, 3, scale=scale), f"{number(low, 3, scale=scale)} to {top}", more]
        )
    return pd.DataFrame(
        rows, columns=["Figure", "This model", "Range", "Total observations to halve it"]
    )


def _figures(model: Model, fitted: Model) -> Floats:
    """The wait is Pollaczek and Khinchine's, with arrivals that suit the fitted model."""
    wait = math.nan
    if fitted.support()[0] >= 0 and 0 < fitted.mean() < math.inf:
        rate, wait = LOAD / fitted.mean(), math.inf
        if (load := rate * model.mean()) < 1:
            wait = rate * (model.var() + model.mean() ** 2) / (2 * (1 - load))
    return np.array([model.mean(), model.ppf(0.95), wait])


def _ends(model: Model, size: int) -> Floats:
    figures = [_figures(each, model) for each in model.plausible(_DRAWS, rng=0, size=max(size, 2))]
    return np.quantile(figures, _RANGE, axis=0, method="nearest")


def _halving_the_wait(model: Model, size: int, width: float) -> float:
    """A wait grows without limit near overload, so its range shrinks faster than the others'."""
    times = 2
    while not math.isfinite(narrower := float(np.diff(_ends(model, times * size)[:, -1])[0])):
        if (times := 2 * times) > _HALVING**4:
            return math.nan
    if not math.isfinite(width):
        return times * size
    # The power is between the square root's, which holds for large samples, and a steep one.
    power = np.clip(math.log(width / (narrower or width)) / math.log(times), 0.5, 4)
    return float(size * 2 ** (1 / power))
