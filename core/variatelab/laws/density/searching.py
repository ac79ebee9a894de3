"""Finding peaks and edges of a function, many at once, to the last digit."""

from collections.abc import Callable

import numpy as np

from variatelab.base.validation import Floats

Curve = Callable[[Floats], Floats]
_SHARES = np.linspace(0, 1, 65)
_ROUNDS = 11  # each gains five or six binary digits, and a float has 53
_FLAT, _NOISE = 1e-13, 1e-7  # differences in height: none at a top, and too small for a peak


def peaks(curve: Curve, x: Floats, heights: Floats, most: int) -> Floats:
    """Return the places of the highest peak on a grid, and of those that stand out most."""
    if x.size < 2 or not np.isfinite(heights).any():
        return x[:0]
    padded = np.concatenate([heights[:1], heights, heights[-1:]]).clip(-1e300, 1e300)
    rise, fall = padded[1:-1] - padded[:-2], padded[1:-1] - padded[2:]
    prominence = np.where((rise > 0) & (fall >= 0), np.maximum(rise, fall), 0)
    found = np.flatnonzero(prominence > _NOISE)
    found = np.union1d(
        found[np.argsort(-prominence[found], kind="stable")[:most]], heights.argmax()
    )
    return climb(curve, x[np.maximum(found - 1, 0)], x[found], x[np.minimum(found + 1, x.size - 1)])


def climb(curve: Curve, left: Floats, best: Floats, right: Floats) -> Floats:
    """Close in on the top between each left and right. `best` is the highest point known."""
    rows = np.arange(best.size)
    for _ in range(_ROUNDS):
        grid = np.sort(np.column_stack([_between(left, right), best]))
        heights = curve(grid.ravel()).reshape(grid.shape)
        top = heights.argmax(axis=1)
        best, step = grid[rows, top], (right - left) / (_SHARES.size - 1)
        left, right = np.maximum(best - step, left), np.minimum(best + step, right)
        if (heights.min(axis=1) >= heights[rows, top] - _FLAT).all():
            break
    return best


def edge(
    holds: Callable[[Floats], np.ndarray], inside: float, outside: float
) -> tuple[float, float]:
    """Return two neighbouring points, where a condition holds and where it has ceased to."""
    for _ in range(_ROUNDS):
        grid = _between(np.array([inside]), np.array([outside]))[0]
        held = np.append(True, holds(grid[1:-1]))
        last = int(np.flatnonzero(held)[-1])
        inside, outside = float(grid[last]), float(grid[last + 1])
    return inside, outside


def _between(first: Floats, last: Floats) -> Floats:
    grid = first[:, None] + (last - first)[:, None] * _SHARES
    grid[:, -1] = last
    return np.asarray(grid)
