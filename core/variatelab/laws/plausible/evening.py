"""Even out random weights between neighbouring cells, as a smooth fit evens out its sample.

Independent weights scatter a quantile as much as a raw sample does. A smooth fit's quantile
scatters about a fifth less, so its intervals would be too wide.
"""

import numpy as np
from scipy import special

from variatelab.base.validation import Floats
from variatelab.laws.plausible.reweighted import Cells

_REACH = 0.3  # in normal scores; benchmarks/intervals.py shows the coverage that it gives
_FEW_BEYOND = 3  # observations; a tail with so few is a guess, so the reach is halved there
_SPARSE = 3  # standard deviations to a normal score, beyond which values are too thin to share


class Evening:
    """One step of diffusion along a law's cells. No weight passes a gap or a point mass."""

    def __init__(self, cells: Cells, size: int) -> None:
        self._widths, self._means = np.diff(cells.edges), cells.moments[2]
        levels = cells.edges[:-1] + self._widths / 2
        by_value = np.diff(self._means) / (_SPARSE * self._variance(self._means) ** 0.5)
        steps = np.maximum(np.diff(special.ndtri(levels)), by_value)
        beyond = size * np.minimum(cells.edges, 1 - cells.edges)[1:-1]
        reach = _REACH * beyond / (beyond + _FEW_BEYOND)
        is_mass = cells.law.pmf(cells.law.ppf(levels)) > 0
        flows = np.where(is_mass[1:] | is_mass[:-1], 0, np.diff(levels) * (reach / steps) ** 2)
        before, after = np.append(0, flows), np.append(flows, 0)
        self._bands = np.array([-before, self._widths + before + after])

    @property
    def kept(self) -> float:
        """The share of the mean's variance that is left after evening."""
        evened = self.of(self._widths * self._means) / self._widths
        return self._variance(evened) / self._variance(self._means)

    def of(self, weights: Floats) -> Floats:
        from scipy import linalg

        return np.asarray(self._widths * linalg.solveh_banded(self._bands, weights))

    def _variance(self, values: Floats) -> float:
        return float(self._widths @ (values - self._widths @ values) ** 2)
