"""How much of a series' start to drop, by the MSER-5 rule."""

import numpy as np

from variatelab.checks import Floats

_BATCH, _FEWEST_BATCHES = 5, 10


def mser5(values: Floats) -> int | None:
    """Return the cut that leaves the surest mean, or None if the series has not settled by half.

    Examples
    --------
    >>> mser5(np.append(np.full(20, 9.0), np.tile([0.0, 1], 100)))
    20
    """
    count = values.size // _BATCH
    if count < _FEWEST_BATCHES:
        return 0
    means = values[: count * _BATCH].reshape(count, _BATCH).mean(axis=1)
    backwards, left = means[::-1] - means[count // 2 :].mean(), np.arange(1, count + 1)
    scatter = np.cumsum(backwards**2) - np.cumsum(backwards) ** 2 / left
    best = int((scatter / left / left)[::-1][: count // 2 + 1].argmin())
    return _BATCH * best if best < count // 2 else None
