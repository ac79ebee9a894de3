"""Placing most points without working out where their slice begins and ends."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.joint.hull.geometry import Boundary


class Interior:
    """For each span of x, limits on where a slice can start and stop among the sorted `y`.

    A point goes from its knot to the gap below with a probability that depends on both ends of
    its slice. The limits bracket that probability so closely that they nearly always decide.
    """

    def __init__(self, y: Floats, boundary: Boundary, spans: Floats, slack: float) -> None:
        self._y, self._gaps = y, np.diff(y, append=y[-1])
        (lowest, highest), (inner_low, inner_high) = boundary.over(*spans)
        self._least_start = y.searchsorted(lowest - slack, "left").astype(float)
        self._most_start = y.searchsorted(inner_low + slack, "right").astype(float)
        self._least_stop = y.searchsorted(inner_high - slack, "left").astype(float)
        most_stop = y.searchsorted(highest + slack, "right")
        # A slice has one gap more than it has points.
        self._fewest_gaps = self._least_stop - self._most_start + 1
        self._most_gaps = most_stop - self._least_start + 1

    def place(
        self, spans: np.ndarray, ranks: np.ndarray, sides: Floats, along: Floats
    ) -> tuple[Floats, np.ndarray]:
        """Return a y beside the observation of each rank, and whether the limits decide it.

        The uniforms `sides` choose the gap, and `along` the place within it. A rank of -1 is
        never decided.
        """
        above = ranks + 1.0
        least_knot = above - self._most_start.take(spans)
        downwards = sides * self._most_gaps.take(spans) < least_knot
        upwards = sides * self._fewest_gaps.take(spans) >= above - self._least_start.take(spans)
        # Both neighbours must be in the slice too, or the gap would end at the boundary.
        decided = (downwards | upwards) & (least_knot > 1) & (above < self._least_stop.take(spans))
        gaps = ranks - downwards
        y = along * self._gaps.take(gaps, mode="clip")
        y += self._y.take(gaps, mode="clip")
        return y, decided
