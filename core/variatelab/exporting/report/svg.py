"""A plot as SVG paths, which print sharply and need no script. `figure.html` draws it."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.validation import Floats
from variatelab.base.wording import number

Span = tuple[float, float]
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
        ticks = _ticks(self.across, self.width / _X_LABEL)
        return [(f"{self.width * _share(x, self.across):.1f}", label) for x, label in ticks]

    def y_ticks(self) -> list[tuple[str, str]]:
        ticks = _ticks(self.up, self.height / _Y_LABEL)
        return [(f"{self.height * (1 - _share(y, self.up)):.1f}", label) for y, label in ticks]

    def _points(self, x: Floats, y: Floats) -> list[str]:
        known = np.isfinite(x) & np.isfinite(y)
        across = self.width * _share(x[known], self.across)
        down = self.height * (1 - _share(y[known], self.up))
        return [f"{a:.1f},{d:.1f}" for a, d in zip(across, down, strict=True)]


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
