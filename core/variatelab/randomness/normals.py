"""Classroom ways to make normal variates. Each takes its random numbers as an argument."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats, as_floats, as_probabilities

_ROUNDING = 1e-14  # of a variance: no more than this is left of a variable that the others fix


class Pairs(NamedTuple):
    """The working of a method that turns two uniforms into two normals, with a row a pair."""

    uniforms: Floats
    columns: dict[str, Floats]  # what is worked out on the way, by its symbol
    accepted: np.ndarray
    normals: Floats  # NaN where a pair is rejected

    def variates(self, *, both: bool) -> Floats:
        kept = self.normals[self.accepted]
        return np.asarray(kept if both else kept[:, 0]).flatten()


def sum_of_twelve(uniforms: ArrayLike) -> Floats:
    """Return the sum of each twelve uniforms, less 6. It is nearly normal, with thin tails."""
    return np.asarray(_in_groups(uniforms, 12).sum(axis=1) - 6)


def box_muller(uniforms: ArrayLike, *, both: bool = True) -> Floats:
    """Return two normals for each pair of uniforms, after Box and Muller (1958).

    The first sets the angle and the second the radius; a pair whose second is 0 is skipped.
    With `both=False` only the cosine's value is kept.

    Examples
    --------
    >>> box_muller([0.25, np.exp(-2)]).round(9).tolist()
    [0.0, 2.0]
    """
    return box_muller_pairs(uniforms).variates(both=both)


def polar(uniforms: ArrayLike, *, both: bool = True) -> Floats:
    """Return two normals for each pair that falls in the unit disc (Marsaglia and Bray 1964).

    A share π/4 of pairs does. With `both=False` only the first value of each is kept.
    """
    return polar_pairs(uniforms).variates(both=both)


def correlated_normals(z: ArrayLike, covariance: ArrayLike, mean: ArrayLike = 0) -> Floats:
    """Return mean + L·z for each row of standard normals, with L the lower Cholesky factor.

    Examples
    --------
    >>> correlated_normals([1, -1], [[4, 2], [2, 3]], mean=[1, 2]).round(6).tolist()
    [3.0, 1.585786]
    """
    factor, normals, centre = cholesky(covariance), as_floats("z", z), as_floats("mean", mean)
    width = (len(factor),)
    if normals.shape[-1:] != width or centre.shape not in ((), width):
        raise ArgumentError(
            f"The covariance has {len(factor)} rows, so z and the mean need {len(factor)} values."
        )
    return np.asarray(centre + normals @ factor.T)


def cholesky(covariance: ArrayLike) -> Floats:
    try:
        matrix = np.asarray(covariance, dtype=float)
    except (TypeError, ValueError, OverflowError):
        matrix = np.empty(0)
    if matrix.ndim != 2 or len(matrix) != matrix.shape[1] or not np.isfinite(matrix).all():
        raise ArgumentError("A covariance matrix has as many rows as columns, all finite numbers.")
    if (uneven := np.argwhere(~np.isclose(matrix, matrix.T, rtol=1e-9, atol=0))).size:
        i, j = uneven[0]
        raise ArgumentError(
            f"A covariance matrix is symmetric, but row {i + 1}, column {j + 1} is "
            f"{matrix[i, j]:g} and its mirror image is {matrix[j, i]:g}."
        )
    with suppress(np.linalg.LinAlgError):
        factor = np.linalg.cholesky(matrix)
        if (np.diag(factor) ** 2 > _ROUNDING * np.diag(matrix)).all():
            return np.asarray(factor, dtype=float)
    raise ArgumentError(
        "The covariance matrix is not positive definite: some mix of the variables would have a "
        "variance of 0 or less. Raise the diagonal, or bring the other entries nearer to 0."
    )


def box_muller_pairs(uniforms: ArrayLike) -> Pairs:
    pairs = _in_groups(uniforms, 2)
    accepted, angle = pairs[:, 1] > 0, 2 * np.pi * pairs[:, 0]
    radius = np.sqrt(-2 * np.log(np.where(accepted, pairs[:, 1], np.nan)))
    normals = np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
    return Pairs(pairs, {"θ": angle, "W": radius}, accepted, normals)


def polar_pairs(uniforms: ArrayLike) -> Pairs:
    pairs = _in_groups(uniforms, 2)
    v = 2 * pairs - 1
    w = (v**2).sum(axis=1)
    accepted = (w > 0) & (w < 1)
    usable = np.where(accepted, w, np.nan)
    c = np.sqrt(-2 * np.log(usable) / usable)
    return Pairs(pairs, {"V₁": v[:, 0], "V₂": v[:, 1], "W": w, "C": c}, accepted, c[:, None] * v)


def _in_groups(uniforms: ArrayLike, size: int) -> Floats:
    values = as_probabilities(uniforms).ravel()
    if values.size % size:
        raise ArgumentError(f"The uniforms are used {size} at a time, and there are {values.size}.")
    if np.isnan(values).any():
        raise ArgumentError("The uniforms must lie from 0 to 1, but one is NaN.")
    return values.reshape(-1, size)
