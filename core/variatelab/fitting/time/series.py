"""From values in their order to a model of the series."""

import math
import warnings
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError, DataError, DataWarning
from variatelab.base.notes import Note
from variatelab.base.order import is_sorted, mid_levels
from variatelab.base.validation import Floats, as_sample, check_choice
from variatelab.base.wording import count, number
from variatelab.fitting.time.patterns import in_words
from variatelab.fitting.univariate.fit import fit
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.time.dependence import block_length, fit_arma, mean_variance
from variatelab.laws.time.levels import Arma, Blocks
from variatelab.models.series import SeriesModel
from variatelab.models.univariate import Model

SERIES_METHODS = {
    "auto": "Recommended",
    "arma": "Correlated noise (ARMA)",
    "blocks": "Resampled stretches",
}
FEWEST = 20  # values; fewer say next to nothing about their order
_SORTED_ODDS = 1e4
_TRIALS, _MOST_TRIED = 60, 5_000  # series from the filter, and the most values in each
_UNLIKE, _UNLIKE_INDEPENDENT = 2.8, 3.5  # standard deviations, in any of the features
_NEAR_LAGS, _FAR_LAGS = 5, 20
_WINDOWS = (3, 12)  # values, whose sums show a lopsided spell
_SURE_TREND, _LEAST_TREND = 3.3, 0.15  # in standard errors, and as a correlation with position


def fit_series(
    data: ArrayLike, method: str = "auto", *, marginal: str | Model = "auto", **options: Any
) -> SeriesModel:
    """Fit a model of values that follow one another as those of `data` do.

    Parameters
    ----------
    data
        At least 20 values, in the order in which they came. Missing ones are closed up.
    method
        "arma" filters normal scores, and holds no data. "blocks" reuses stretches of the observed
        ranks, and so also follows regimes and odd patterns. "auto" takes the first unless the data
        are unlike it.
    marginal
        The distribution of one value: a method of `fit`, or any `Model`.
    **options
        As in `fit`, such as `lower`, `upper`, `integer` and `step`.

    Raises
    ------
    DataError
        If the values are too few or sorted. A trend gives a `DataWarning`.

    Examples
    --------
    >>> from variatelab import example
    >>> fit_series(example("service_times").values()).description
    'The order of the values does not matter, so the variates are independent.'
    """
    check_choice("method for a series", method, SERIES_METHODS)
    if taken := options.keys() & {"censored", "counts"}:
        raise ArgumentError(f"A series needs each value itself, so it takes no {taken.pop()}.")
    if isinstance(marginal, Model) and options:
        raise ArgumentError(f"The marginal is fitted already, so {[*options][0]} has no use.")
    values, missing = as_sample(data)
    _check(values)
    one = marginal if isinstance(marginal, Model) else fit(data, marginal, **options)
    levels = mid_levels(values)
    arma = fit_arma(levels)
    law: Arma | Blocks = arma
    if method == "blocks" or (method == "auto" and _is_unlike(arma, levels)):
        ranks = np.searchsorted(np.sort(values), values).astype(float)
        law = Blocks(ranks, block_length(levels, np.abs(levels - 0.5)))

    notes = [*_trend(levels), *one.notes]
    if notes and notes[0].kind == "trend":
        warnings.warn(notes[0], DataWarning, stacklevel=2)
    if missing:
        text = f"The values on either side of {count(missing, 'missing one')} count as neighbours."
        notes.append(Note("closed_up", text))
    if isinstance(law, Blocks):
        text = (
            f"It reuses the observed order in stretches of about {number(law.length, 2)}, with "
            "fresh values."
        )
        notes.insert(0, Note("order", text))
    name = "blocks" if isinstance(law, Blocks) else "arma"
    is_independent = law is arma and arma.is_independent
    return SeriesModel(
        _law=law,
        _evidence=Evidence(values.size),
        marginal=one,
        method=name,
        label="" if is_independent else SERIES_METHODS[name],
        description=in_words(levels, is_independent=is_independent, is_linear=law is arma),
        notes=tuple(notes),
    )


def _check(values: Floats) -> None:
    if values.size < FEWEST:
        raise DataError(
            f"A series needs {FEWEST} values to show how they follow one another, and there are "
            f"{values.size}. Model them as independent values."
        )
    if is_sorted(values, _SORTED_ODDS):
        raise DataError(
            "The values are sorted, so their order is not the one in which they came. Use the "
            "recorded order, or model them as independent values. If they are a running total "
            "or a clock, take their differences."
        )


def _is_unlike(law: Arma, levels: Floats) -> bool:
    """Tell whether the data differ from series of their length that the filter gives."""
    levels = levels[:_MOST_TRIED]
    ordered, run = np.sort(levels), law.run(repeat(levels.size), np.random.default_rng(0))
    trials = np.array([next(run) for _ in range(_TRIALS)])
    ranks = np.argsort(np.argsort(trials, axis=1), axis=1)
    features = _features(np.vstack([levels, ordered[ranks]]))  # each with the data's own ties
    off = np.abs(features[0] - features[1:].mean(axis=0))
    limit = _UNLIKE_INDEPENDENT if law.is_independent else _UNLIKE
    return bool((off > limit * features[1:].std(axis=0, ddof=1) + 1e-9).any())


def _features(levels: Floats) -> Floats:
    """For each row: correlations near and far, the clustering of extremes, sawteeth and regimes."""

    def correlations(rows: Floats, lags: int) -> Floats:
        centred = rows - rows.mean(axis=1, keepdims=True)
        sums = [np.einsum("ij,ij->i", centred[:, k:], centred[:, :-k]) for k in range(1, lags + 1)]
        return np.asarray(np.transpose(sums) / (np.sum(centred**2, axis=1, keepdims=True) + 1e-300))

    plain = correlations(levels, min(_FAR_LAGS, levels.shape[1] // 4))
    extremes = correlations(np.abs(levels - 0.5), _NEAR_LAGS).sum(axis=1)
    steps, far = np.diff(levels), plain[:, _NEAR_LAGS:]
    found = [plain[:, :_NEAR_LAGS], plain.sum(axis=1), np.linalg.norm(far, axis=1), extremes]
    found += [np.abs(steps).mean(axis=1), np.mean(steps**2 * steps, axis=1)]
    so_far = np.cumsum(levels - 0.5, axis=1)
    for window in _WINDOWS:  # a filter's high spells and low ones are alike, and a regime's are not
        sums = so_far[:, window:] - so_far[:, :-window]
        squares = sums**2
        found.append(np.mean(squares * sums, axis=1) / (squares.mean(axis=1) ** 1.5 + 1e-300))
    return np.column_stack(found)


def _trend(levels: Floats) -> list[Note]:
    """Warn of a drift that the dependence around it could not have made."""
    places = np.arange(levels.size) - (levels.size - 1) / 2
    places /= places.std()
    slope = float(places @ levels) / levels.size
    if abs(slope) < _LEAST_TREND * levels.std():
        return []
    left = levels - slope * places
    error = left.std() * math.sqrt(max(mean_variance(fit_arma(mid_levels(left))), 1) / levels.size)
    if abs(slope) < _SURE_TREND * error:
        return []
    text = (
        f"The values {'rise' if slope > 0 else 'fall'} over the record, and a series has no trend: "
        "it will wander up and down over their whole range. Model only a steady period, or take "
        "the trend out first."
    )
    return [Note("trend", text, warning=True)]
