"""The stretch of the line that a plot shows."""

from dataclasses import dataclass

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.univariate.life_table import LifeTable

_FENCE = 6  # interquartile ranges
_WORTH_HIDING = 1.5  # times the range of the rest: nearer values hardly flatten it
_MARGIN, _LOG_MARGIN = 0.1, 0.08  # of the range, on each side
_BEYOND_MARGIN = 0.3  # of the range, which leaves room to show what a model assumes past the data


@dataclass(frozen=True)
class Window:
    """From `low` to `high`, on a plain or logarithmic axis, leaving `hidden` values out."""

    low: float
    high: float
    log: bool
    hidden: int

    def grid(self, points: int) -> Floats:
        """Return points that look evenly spaced."""
        return (np.geomspace if self.log else np.linspace)(self.low, self.high, points)

    def widths(self, edges: Floats) -> Floats:
        """Return the widths of cells as they look: in factors of ten, on a log axis."""
        return np.diff(np.log10(edges) if self.log else edges)

    def place(self, x: float) -> float:
        """Return how far across the plot a value lies, from 0 to 1."""
        before, after = self.widths(np.array([self.low, x, self.high]))
        return float(before / (before + after))

    def holds(self, x: Floats) -> np.ndarray:
        return (x >= self.low) & (x <= self.high)


def window_for(
    ordered: Floats, *, whole: bool = False, log: bool = False, lives: LifeTable | None = None
) -> Window:
    """Frame sorted data with a margin. Unless `whole`, leave out what would flatten the rest."""
    goes_on = bool(lives and lives.beyond)
    if log:
        low, high = ordered[ordered > 0][0], ordered[-1]
        margin = max((high / low) ** _LOG_MARGIN, 1 + 1e-9) if high > low else 2.0
        return Window(low / margin, high * margin ** (1 + goes_on), True, int(np.sum(ordered <= 0)))
    shown = ordered
    if not whole:
        first, third = np.quantile(ordered[ordered != 0], [0.25, 0.75])
        if lives and lives.finished:  # the real values are larger than the recorded ones
            third = max(third, lives.quantiles(np.array([0.75 * (1 - lives.beyond)]))[0])
        if first == third:  # most values are equal, so the others set the scale
            first, third = np.quantile(np.unique(ordered), [0.25, 0.75])
        reach = _FENCE * (third - first)
        near = ordered[(ordered >= first - reach) & (ordered <= third + reach) | (ordered == 0)]
        if 0 < _WORTH_HIDING * np.ptp(near) < np.ptp(ordered):
            shown = near
    margin = _MARGIN * float(np.ptp(shown))
    low, high = shown[0] - margin, shown[-1] + margin
    if goes_on and shown[-1] == ordered[-1]:
        high = shown[-1] + _BEYOND_MARGIN * float(np.ptp(shown))
    if ordered[0] >= 0:  # a little past 0, so that a stem there can be seen
        low = max(low, -margin / 8)
    return Window(low, high, False, int(np.sum((ordered < low) | (ordered > high))))
