"""Distances between the data's CDF and a model's, along the last axis of any array.

The data come as cells in increasing order. A cell holds the share of the data from `before`
to `through`, at a value where the model's CDF rises from `low` to `high`. Where it does jump,
the cell's share is spread evenly over the jump, as in Czado, Gneiting and Held (2009). With no
jumps these are the classical statistics, ties or not.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from variatelab.base.validation import Floats

SLACK = 1e-9  # so that rounding cannot tell two equal distances apart
TINY = 1e-300  # stands for 0 in a logarithm or a divisor
_IMPOSSIBLE = np.log(1e-15)  # stands for the logarithm of a tail of 0


class Steps(NamedTuple):
    before: Floats
    through: Floats
    low: Floats
    high: Floats
    size: int


def tallied(counts: Floats, low: Floats, high: Floats) -> Steps:
    """Return the steps of data with these counts in each cell."""
    running = np.cumsum(counts, axis=-1)
    size = int(running.flat[-1])
    return Steps((running - counts) / size, running / size, low, high, size)


def kolmogorov_sides(steps: Steps) -> tuple[Floats, Floats]:
    """Return D⁺ and D⁻."""
    return (steps.through - steps.high).max(axis=-1), (steps.low - steps.before).max(axis=-1)


def kolmogorov_smirnov(steps: Steps) -> Floats:
    return np.maximum(*kolmogorov_sides(steps))


def cramer_von_mises(steps: Steps) -> Floats:
    start, stop = steps.before - steps.low, steps.through - steps.high
    squares = (steps.through - steps.before) * (start**2 + start * stop + stop**2) / 3
    return np.asarray(steps.size * squares.sum(axis=-1))


def anderson_darling(steps: Steps, log_tails: tuple[Floats, Floats] | None = None) -> Floats:
    """`log_tails` are the logarithms of `high` and `1 - low`, where they are known more finely."""
    before, through, low, high, size = steps
    with np.errstate(divide="ignore"):
        log_below, log_above = log_tails or (np.log(high), np.log1p(-low))
    share, jump = through - before, high - low
    left = _mean_weighted_log(before, share, log_below, jump, high)
    right = _mean_weighted_log(1 - through, share, log_above, jump, 1 - low)
    return np.asarray(-size * (1 + 2 * (share * (left + right)).sum(axis=-1)))


def chi_square(steps: Steps) -> Floats:
    """Pearson's statistic, on cells of equal probability under the model."""
    cells = usual_cells(steps.size)
    before, through, low, high = np.broadcast_arrays(*steps[:4])
    corners = (
        np.stack(pair, axis=-1).reshape(-1, 2 * low.shape[-1])
        for pair in [(low, high), (before, through)]
    )
    levels = np.arange(1, cells) / cells
    shares = [np.interp(levels, u, share) for u, share in zip(*corners, strict=True)]
    gaps = np.diff(shares, prepend=0, append=1) - 1 / cells
    return np.asarray(steps.size * cells * (gaps**2).sum(axis=-1)).reshape(low.shape[:-1])


def usual_cells(size: int, minimum: float = 5) -> int:
    """The number of cells that Moore (1986) advises, as far as the least expected count allows."""
    return max(min(math.ceil(2 * size**0.4), int(size / max(minimum, 1))), 2)


def _mean_weighted_log(
    start: Floats, share: Floats, log_top: Floats, jump: Floats, top: Floats
) -> Floats:
    """The mean, for s from 0 to 1, of (start + s·share) · ln(top - (1 - s)·jump)."""
    plain = (start + share / 2) * np.where(np.isfinite(log_top), log_top, _IMPOSSIBLE)
    if not jump.any():
        return plain
    q = np.clip(jump / np.maximum(top, TINY), 1e-100, 1)
    r = 1 - q
    log_r = np.log(np.maximum(r, TINY))
    small = q < 1e-3  # where the closed forms cancel
    level = np.where(small, -q / 2 - q**2 / 6 - q**3 / 12, -1 - r * log_r / q)
    slope = np.where(small, -q / 6 - q**2 / 24, (r - 0.25 + r**2 * (log_r / 2 - 0.75)) / q**2)
    return np.asarray(plain + start * level + share * slope)


DISTANCES: dict[str, Callable[[Steps], Floats]] = {
    "anderson_darling": anderson_darling,
    "kolmogorov_smirnov": kolmogorov_smirnov,
    "cramer_von_mises": cramer_von_mises,
    "chi_square": chi_square,
}
