"""How much of a series' start to drop, by the MSER-5 rule."""

from collections.abc import Sequence

import numpy as np

from variatelab.analysis.steady_state.run import Run
from variatelab.base.validation import Floats

_BATCH = 5  # the 5 of MSER-5
_FEWEST_BATCHES = 10  # with fewer, the cut would follow noise


def suggested_warmup(runs: Sequence[Run], series: Sequence[Floats]) -> int | None:
    """Return one cut that will do for each run, whose whole `series` include any warm-up."""
    cuts = []
    for run, values in zip(runs, series, strict=True):
        cut = 0 if run._independent and not run.dropped.size else mser5(values)
        if cut is None or run._signs.climb:
            return None
        cuts.append(cut)
    leaves_enough = all(values.size - max(cuts) >= 2 for values in series)
    return max(cuts) if leaves_enough else None


def mser5(values: Floats) -> int | None:
    """Return the cut that leaves the surest mean, or None if the series has not settled by half.

    The series is averaged in batches of five. Each cut up to the middle is scored by the squared
    standard error of the batches after it, and sums from the far end give all the scores at once.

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
