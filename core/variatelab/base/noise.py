"""Removing the noise that floating-point arithmetic leaves on recorded values."""

import math

import numpy as np
from numpy.typing import NDArray

_FIRST_LOOK = 16  # values, which settle most samples without a pass over them all
_MOST_DIGITS = 12  # of a recorded value; a float has 16, and noise fills the last ones
_MOST_DECIMALS = 9
_DIVISORS = (1, 86_400)  # the second covers seconds, minutes and hours written in a larger unit
_MOST_NOISE = 1e-3  # of the grid's step, as in the difference of two timestamps in milliseconds
_SLIGHT_NOISE = 1e-9  # of the step: so little needs no further proof
_LAST_BITS = 1024  # times a value's last bit, which leaves room for a change of unit


def without_noise(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return finite values as they were meant, if all lie within noise of one decimal grid.

    The difference of two large floats ends in zero bits, and is wrong by about its last bit. That
    tells its noise from a real difference, however small.

    Examples
    --------
    >>> without_noise(np.array([9000.3 - 9000.1, 0.2, 0.5, 0.1 + 0.2])).tolist()
    [0.2, 0.2, 0.5, 0.3]
    >>> without_noise(np.array([1.000001, 2.000002])).tolist()
    [1.000001, 2.000002]
    """
    some = values[:: max(values.size // _FIRST_LOOK, 1)]
    size = float(np.abs(some).max())
    if size >= 10**_MOST_DIGITS:
        return values
    for divisor in _DIVISORS:
        room = _MOST_DIGITS - math.ceil(math.log10(max(size, 1) * divisor))
        scales = divisor * 10.0 ** np.arange(min(room, _MOST_DECIMALS) + 1)
        for scale in scales[_is_noise(some, scales[:, None]).all(axis=1)]:
            meant = np.round(values * scale) / scale + 0.0  # adding 0 takes the sign off −0
            moved = values[meant != values]
            if not moved.size:
                return values
            if _is_noise(moved, scale).all() and not any(map(_is_written, moved[:_FIRST_LOOK])):
                return np.asarray(meant)
    return values


def _is_noise(values: NDArray[np.float64], scale: NDArray[np.float64]) -> NDArray[np.bool_]:
    nearest = np.round(values * scale)
    off = np.abs(values * scale - nearest)  # in steps of the grid
    fraction, exponent = np.frexp(values)
    digits = np.ldexp(fraction, 53).astype(np.int64)
    last_bit = np.ldexp((digits & -digits).astype(float), exponent - 53)
    # A tiny value with all its bits in use is a real one, not a noisy 0.
    slight = (off <= _SLIGHT_NOISE) & (nearest != 0)
    return np.asarray(slight | (off <= np.minimum(_MOST_NOISE, _LAST_BITS * last_bit * scale)))


def _is_written(value: float) -> bool:
    """Tell whether a value has so few digits that somebody wrote it so."""
    return bool(float(f"{value:.{_MOST_DIGITS - 2}g}") == value)
