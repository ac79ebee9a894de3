"""Observed rows, with or without normal noise, after Hörmann and Leydold (2000)."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.joint.law import JointLaw


def rule_bandwidth(rows: int, columns: int) -> float:
    """Return the b that suits normal data.

    Examples
    --------
    >>> round(rule_bandwidth(100, 2), 6)
    0.464159
    """
    return float((4 / ((columns + 2) * rows)) ** (1 / (columns + 4)))


def covariance_factor(points: Floats) -> Floats:
    """Return the lower Cholesky factor of the covariance, whose divisor is n - 1."""
    centred = points - points.mean(axis=0)
    spreads = np.abs(centred).max(axis=0)
    centred /= spreads
    scatter = np.einsum("ni,nj->ij", centred, centred)
    if np.linalg.cond(scatter) < 1e8:  # half of a float's digits are left
        factor = np.linalg.cholesky(scatter)
    else:  # squaring has lost too many digits
        upper = np.asarray(np.linalg.qr(centred, mode="r"))
        factor = upper.T * np.where(np.diag(upper) < 0, -1, 1)
    return np.asarray(spreads[:, None] * factor / np.sqrt(len(points) - 1))


def correlated_noise(factor: Floats, size: int, rng: np.random.Generator) -> Floats:
    """Return `factor` times standard normal vectors, with a row for each column.

    It is summed by hand, as a matrix product would wake threads that cost more than they save.
    """
    noise = rng.standard_normal((len(factor), size))
    for row in reversed(range(len(factor))):
        noise[row] *= factor[row, row]
        for earlier in range(row):
            noise[row] += factor[row, earlier] * noise[earlier]
    return noise


class NoisyRows(JointLaw):
    """A random one of `centres`, plus normal noise with the lower-triangular `factor`.

    With no noise this is resampling, and with one centre the multinormal law.
    """

    def __init__(self, centres: Floats, factor: Floats | None) -> None:
        self._columns, self.factor = centres.T.copy(), factor
        self.centres, self.holds_observations = self._columns.T, len(centres) > 1

    def draw(self, size: int, rng: np.random.Generator) -> Floats:
        picked = self._columns.take(rng.integers(self._columns.shape[1], size=size), axis=1)
        if self.factor is not None:
            picked += correlated_noise(self.factor, size, rng)
        return picked.T
