"""The paper's four processes. Each starts in its steady state, and yields endless blocks."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from variatelab.base.blocks import block_sizes
from variatelab.base.validation import Floats

_ARRIVALS, _PHI = 0.9, 0.9
_PEAKS, _WIDTHS = np.array([0.0, 5, 10]), np.array([1.0, 2, 1])
_AR_SD = 1 / math.sqrt(1 - _PHI**2)


@dataclass(frozen=True)
class Process:
    """`density` is that of the continuous part, which begins at `lower`."""

    label: str
    quantity: str
    blocks: Callable[[np.random.Generator], Iterator[Floats]]
    density: Callable[[Floats], Floats]
    lower: float = -math.inf


def _queue(rng: np.random.Generator) -> Iterator[Floats]:
    """Lindley's recursion, as a random walk less its lowest point so far."""
    wait = rng.exponential(1 / (1 - _ARRIVALS)) * (rng.random() < _ARRIVALS)
    for size in block_sizes():
        walk = np.cumsum(rng.exponential(1, size) - rng.exponential(1 / _ARRIVALS, size))
        waits = walk - np.minimum(np.minimum.accumulate(walk), -wait)
        wait = waits[-1]
        yield waits


def _autoregression(rng: np.random.Generator) -> Iterator[Floats]:
    state = np.array([_PHI * _AR_SD * rng.standard_normal()])
    for size in block_sizes():
        values, state = scipy.signal.lfilter([1.0], [1, -_PHI], rng.standard_normal(size), zi=state)
        yield np.asarray(values, dtype=float)


def _trimodal(rng: np.random.Generator) -> Iterator[Floats]:
    for size in block_sizes():
        peak = rng.integers(3, size=size)
        yield rng.normal(_PEAKS[peak], _WIDTHS[peak])


def _bell(x: Floats, mean: Floats | float, sd: Floats | float) -> Floats:
    return np.asarray(np.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi)))


def _decay(x: Floats, rate: float) -> Floats:
    return np.where(x < 0, 0.0, rate * np.exp(-rate * np.abs(x)))


PROCESSES = {
    "mm1": Process(
        "M/M/1 queue at 90% load",
        "wait in the queue",
        _queue,
        lambda x: _ARRIVALS * _decay(x, 1 - _ARRIVALS),
        0,
    ),
    "ar1": Process("AR(1) with φ = 0.9", "value", _autoregression, lambda x: _bell(x, 0, _AR_SD)),
    "trimodal": Process(
        "Independent, three peaks",
        "value",
        _trimodal,
        lambda x: _bell(x[..., None], _PEAKS, _WIDTHS).mean(axis=-1),
    ),
    "exponential": Process(
        "Independent, exponential",
        "value",
        lambda rng: (rng.exponential(1, size) for size in block_sizes()),
        lambda x: _decay(x, 1),
        0,
    ),
}
