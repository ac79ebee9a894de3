"""How the mix of classes changes over the day and the week.

Each hour's shares are drawn towards the overall ones, and each weekday then tilts them. Either
change is kept only if it is beyond chance.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from variatelab.base.validation import Floats

HOURS = 24
_LEVEL = 0.01  # of each of the two tests
_MISSED = 7.0  # entities that were due in an empty cell; chance hides so many 1 time in 1,000
_FEWEST_DUE = 1.0  # in a cell that is to count in a test


@dataclass(frozen=True, eq=False)
class Mix:
    """The `shares` have a row for each of the `periods` of a day, on each weekday or on all."""

    shares: Floats
    periods: int
    by_weekday: bool


def fit_mix(days: Floats, codes: np.ndarray, weekdays: int) -> Mix:
    """Fit the classes of the entities that came at these times."""
    classes = int(codes.max()) + 1
    hours = np.floor(days * HOURS + 1e-7).astype(int) % (weekdays * HOURS)  # 9:00 is not 8:59
    counts = np.bincount(hours * classes + codes, minlength=weekdays * HOURS * classes)
    table = counts.reshape(weekdays, HOURS, classes).astype(float)
    shares = table.sum(axis=(0, 1)).reshape(1, 1, classes) / codes.size
    sizes = table.sum(axis=2, keepdims=True)
    for together in (0, 1):  # all weekdays together, and then all hours
        seen, due = (each.sum(axis=together, keepdims=True) for each in (table, sizes * shares))
        if (tilts := _tilts(seen.reshape(-1, classes), due.reshape(-1, classes))) is not None:
            tilted = shares * tilts.reshape(seen.shape)
            # An hour and a weekday may rule out every class between them, where nobody came.
            tilted = np.where(tilted.any(axis=2, keepdims=True), tilted, shares)
            shares = tilted / tilted.sum(axis=2, keepdims=True)
    return Mix(shares.reshape(-1, classes), shares.shape[1], len(shares) > 1)


def _tilts(seen: Floats, due: Floats) -> Floats | None:
    """Return each cell's count over what was due, less its noise; or None if all is noise."""
    counted = due >= _FEWEST_DUE
    freedom = int(counted.sum() - counted.any(axis=0).sum() - counted.any(axis=1).sum() + 1)
    squares = np.where(counted, (seen - due) ** 2 / np.maximum(due, _FEWEST_DUE), 0)
    if freedom < 1 or special.chdtrc(freedom, squares.sum()) > _LEVEL:
        return None
    # The variance of each class's real tilts: what is left of the scatter beyond counting noise.
    noise = counted * (1 - due / np.maximum(due.sum(axis=1, keepdims=True), _FEWEST_DUE))
    variances = (squares - noise).sum(axis=0).clip(0) / due.sum(axis=0)
    tilts = (1 + variances * seen) / (1 + variances * due)
    return np.where((seen == 0) & (due >= _MISSED), 0.0, tilts)
