"""Saying in a sentence what a series keeps."""

import math

import numpy as np

from variatelab.base.order import autocorrelations
from variatelab.base.validation import Floats

_MOST_LAGS = 200
_FADED = 0.1  # a correlation that no longer shows
_SURE = 3.5  # standard errors
_LEAST_SWING = 0.2  # from the trough of the correlations up to their next peak


def in_words(levels: Floats, *, is_independent: bool, is_linear: bool) -> str:
    """Name the plainest pattern in the values' places. A filter keeps only the linear ones."""
    if is_independent:
        return "The order of the values does not matter, so the variates are independent."
    found = autocorrelations(levels, min(levels.size // 4, _MOST_LAGS))
    noise = _SURE / math.sqrt(levels.size)
    neighbours = f"neighbours have a rank correlation of {found[0]:.2f}".replace("-", "−")
    if period := _period(found, noise):
        return f"It keeps a cycle of about {period} values, in which {neighbours}."
    if is_linear and np.abs(found).max() < noise:
        return f"It keeps a slight dependence, which may be chance: {neighbours}."
    if found[0] < -noise / 2:
        return f"It keeps the swings from high to low and back: {neighbours}."
    if found[0] > noise / 2:
        faded = np.flatnonzero(found < min(_FADED, found[0] / 2))
        reach = f"fades within {faded[0] + 1}" if faded.size else f"lasts for over {found.size}"
        return f"It keeps the streaks: {neighbours}, which {reach} values."
    if not is_linear and autocorrelations(np.abs(levels - 0.5), 1)[0] > noise / 2:
        return "It keeps the calm spells and the wild ones: extreme values come together."
    return "It keeps what dependence there is, though neighbours are hardly correlated."


def _period(found: Floats, noise: float) -> int:
    """Return the lag at which the correlations come back after a trough, or 0."""
    if not (below := np.flatnonzero(found < 0)).size:
        return 0
    later = found[below[0] :]
    noise *= math.sqrt(1 + 2 * np.sum(found[: below[0]] ** 2))  # as streaks widen it (Bartlett)
    if later.max() < max(noise, _FADED) or later.max() - later.min() < _LEAST_SWING:
        return 0
    # Multiples of the period come back nearly as high, so the first such peak counts.
    peak = int(np.argmax(later >= 0.7 * later.max()))
    while peak + 1 < later.size and later[peak + 1] > later[peak]:
        peak += 1
    period = int(below[0]) + peak + 1
    return period if period > 2 else 0
