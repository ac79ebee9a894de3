"""Moments of a law that has none in closed form."""

from collections.abc import Callable

import numpy as np

from variatelab.base.validation import Floats

_FRACTIONS = np.linspace(0, 1, 5)[:, None]
# Simpson's weights on one panel and on two. Their difference is the estimate of the error.
_COARSE = np.array([2, 0, 8, 0, 2])[:, None] / 12
_FINE = np.array([1, 4, 2, 4, 1])[:, None] / 12
_TOLERANCE = 1e-10
_MOST_ROUNDS = 80
_MOST_PIECES = 2**17
_MOST_WHOLES = 2**13  # up to so many whole numbers are simply summed


def integrate(
    function: Callable[[Floats], Floats], edges: Floats, *, whole: bool = False
) -> Floats:
    """Integrate between the first and last of `edges`, by Simpson's rule on ever finer pieces.

    `function` may return a row for each of several integrands, and may jump at an edge.
    With `whole`, it may jump at any whole number, and pieces are split only there.
    SciPy's routines take neither many starting pieces at once nor such jumps.
    """
    if whole and edges[-1] - edges[0] <= _MOST_WHOLES:  # on even steps, both rules can err alike
        edges = np.arange(edges[0], edges[-1] + 1)
    left, right = edges[:-1], edges[1:]
    total, scale = np.zeros(1), None
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        points = np.minimum(left + _FRACTIONS * (right - left), np.nextafter(right, left))
        values = function(points.ravel()).reshape(-1, *points.shape) * (right - left)
        fine, coarse = (values * _FINE).sum(axis=1), (values * _COARSE).sum(axis=1)
        if scale is None:
            scale = np.abs(fine).sum(axis=1, keepdims=True)
        middle = np.floor(points[2]) if whole else points[2]
        rough = (np.abs(fine - coarse) > _TOLERANCE * scale).any(axis=0) & (middle > left)
        if not rounds_left or rough.sum() > _MOST_PIECES:
            rough[:] = False
        total = total + fine[:, ~rough].sum(axis=1)
        if not rough.any():
            break
        left = np.concatenate([left[rough], middle[rough]])
        right = np.concatenate([middle[rough], right[rough]])
    return total


def moments_from_cdf(
    cdf: Callable[[Floats], Floats], landmarks: Floats, *, whole: bool = False
) -> tuple[float, float]:
    """Return the mean and variance of the law whose probability lies within `landmarks`.

    Examples
    --------
    >>> np.round(moments_from_cdf(lambda x: x**2, np.array([0.0, 1.0])), 6).tolist()
    [0.666667, 0.055556]
    """
    if landmarks.size == 1:
        return landmarks[0], 0.0
    # Moments about a point near the median lose no digits, wherever the data lie.
    centre = landmarks[np.argmax(cdf(landmarks) >= 0.5)]

    def tails(x: Floats) -> Floats:
        tail = (x >= centre) - cdf(x)
        return np.stack([tail, 2 * (x - centre) * tail])

    first, second = integrate(tails, landmarks, whole=whole)
    return centre + first, max(second - first**2, 0.0)
