"""Finding a value's place in a sorted table, mostly without a search."""

from typing import Literal

import numpy as np

from variatelab.base.validation import Floats


class Guide:
    """The guide table of Chen and Asau (1974), for sorted `stops` of at least `origin`.

    Examples
    --------
    >>> Guide(np.array([0.2, 0.5, 1.0]))(np.array([0.0, 0.3, 0.5])).tolist()
    [0, 1, 1]
    """

    def __init__(self, stops: Floats, origin: float = 0.0) -> None:
        self._stops, self._origin = stops, origin
        # Few values should need a search, while a small table should stay in the cache.
        cells = max(min(128 * stops.size, 2**16), min(16 * stops.size, 2**20))
        self._scale = cells / max(float(stops[-1]) - origin, 1e-300)
        held = np.bincount(self._cell_of(stops), minlength=cells + 1)
        # For each of many equal cells: how many stops lie before it, or -1 if it holds one.
        self._places = np.where(held > 0, -1, held.cumsum())

    def __call__(self, values: Floats, side: Literal["left", "right"] = "left") -> np.ndarray:
        """Return what `np.searchsorted` would."""
        return self._find(values, self._cell_of(values), side)

    def of_uniforms(self, u: Floats) -> np.ndarray:
        """Return the same, sooner, where the stops and the values are all probabilities."""
        return self._find(u, (u * self._scale).astype(np.intp), "left")

    def _find(
        self, values: Floats, cells: np.ndarray, side: Literal["left", "right"]
    ) -> np.ndarray:
        places = self._places.take(cells, mode="clip")
        searched = np.flatnonzero(places < 0)
        places[searched] = self._stops.searchsorted(values.take(searched), side)
        return np.asarray(places)

    def _cell_of(self, values: Floats) -> np.ndarray:
        cells = values.clip(self._origin, self._stops[-1])
        cells -= self._origin
        cells *= self._scale
        return cells.astype(np.intp)
