"""A plot as SVG paths, which print sharply and need no script. `figure.html` draws it."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.validation import Floats
from variatelab.base.wording import number

Span = tuple[float, float]
WIDE, HALF = (642, 198), (282, 188)  # frames in pixels, for one plot in a row and for two
_MARGIN = 0.04  # of the range, on each side
_X_LABEL, _Y_LABEL = 90, 45  # the room that a tick's label needs, in pixels
_SQUEEZE = 0.85  # of that room is enough, rather than a step that is twice as long
_FARTHEST = 5  # frames away: huge coordinates would lengthen the file and upset browsers


@dataclass
class Plot:
    """Linear axes. Each mark is a class of the stylesheet and a path."""

    across: Span
    up: Span
    width: int
    height: int
    x_title: str
    y_title: str
    caption: str
    marks: list[tuple[str, str]] = field(default_factory=list)
    x_labels: list[tuple[float, str]] | None = None  # in place of round numbers
    row_labels: list[str] = field(default_factory=list)  # in place of the vertical axis

    @property
    def is_wide(self) -> bool:
        return self.width > HALF[0]

    def steps(self, edges: Floats, heights: Floats, look: str) -> None:
        self.line(edges.repeat(2)[1:-1], heights.repeat(2), look)

    def band(self, edges: Floats, low: Floats, high: Floats, look: str) -> None:
        x = edges.repeat(2)[1:-1]
        self.line(np.append(x, x[::-1]), np.append(low.repeat(2), high.repeat(2)[::-1]), look)

    def bars(self, edges: Floats, heights: Floats) -> None:
        self.band(edges, 0 * heights, heights, "bars")

    def line(self, x: Floats, y: Floats, look: str) -> None:
        if points := self._points(x, y):
            self.marks.append((look, "M" + "L".join(points)))

    def dots(self, x: Floats, y: Floats, look: str) -> None:
        self.marks.append((f"dots {look}", "".join(f"M{point}h0" for point in self._points(x, y))))

    def stems(self, x: Floats, y: Floats, look: str) -> None:
        path = "".join(f"M{point}V{self.height}" for point in self._points(x, y))
        self.marks.append((f"stems {look}", path))
        self.dots(x, y, look)

    def x_ticks(self) -> list[tuple[str, str]]:
        ticks = self.x_labels or _ticks(self.across, self.width / _X_LABEL)
        return [(f"{_share(x, self.across):.2%}", label) for x, label in ticks]

    def y_ticks(self) -> list[tuple[str, str]]:
        ticks = [] if self.row_labels else _ticks(self.up, self.height / _Y_LABEL)
        return [(f"{self.height * (1 - _share(y, self.up)):.1f}", label) for y, label in ticks]

    def _points(self, x: Floats, y: Floats) -> list[str]:
        known = np.isfinite(x) & np.isfinite(y)
        across = self.width * _share(x[known], self.across)
        down = self.height * (1 - _share(y[known], self.up))
        return [f"{a:.1f},{d:.1f}" for a, d in zip(across, down, strict=True)]


def span_of(values: Floats) -> Span:
    """Return a range that holds the values, with a margin."""
    low, high = float(values.min()), float(values.max())
    margin = _MARGIN * (high - low or abs(high) or 1)
    return low - margin, high + margin


def _share(values: ArrayLike, span: Span) -> Floats:
    shares: Floats = (np.asarray(values) - span[0]) / (span[1] - span[0])
    return shares.clip(-_FARTHEST, _FARTHEST)


def _ticks(span: Span, most: float) -> list[tuple[float, str]]:
    """Return round values, with their labels.

    Examples
    --------
    >>> [label for _, label in _ticks((-0.1, 1.3), 4)]
    ['0', '0.5', '1']
    """
    least = (span[1] - span[0]) / most
    unit = 10.0 ** math.floor(math.log10(least))
    step = next(unit * times for times in (1, 2, 5, 10) if unit * times >= _SQUEEZE * least)
    places = range(math.ceil(span[0] / step), math.floor(span[1] / step) + 1)
    return [(place * step, number(place * step, scale=step)) for place in places]
