"""Fit a figure that was drawn for a laptop to a projector or a phone."""

from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

_FONT = 12  # Plotly's own size
_LINE, _MARKER = 2, 6  # likewise
_HEIGHT_POWER = 1.5  # Pictures grow faster than the screen, as the words above them grow slower.
_STACKED_HEIGHT = 1.75  # of the side-by-side one
_UPPER, _LOWER = [0.56, 1], [0, 0.44]


@dataclass(frozen=True)
class Screen:
    scale: float = 1.0  # its size over a laptop's
    narrow: bool = False

    def fit(self, figure: go.Figure) -> go.Figure:
        if self == Screen():
            return figure
        fitted = go.Figure(figure)
        if self.narrow:
            _stack(fitted)
        if self.scale > 1:
            _enlarge(fitted, self.scale)
        return fitted


def _stack(figure: go.Figure) -> None:
    """Put a second panel below the first, where it lay beside it."""
    if "xaxis2" in figure.layout and figure.layout.xaxis2.domain:
        figure.update_xaxes(domain=[0, 1]).update_layout(
            yaxis={"domain": _UPPER},
            yaxis2={"domain": _LOWER, "side": "left"},
            height=round(_STACKED_HEIGHT * figure.layout.height),
        )


def _enlarge(figure: go.Figure, scale: float) -> None:
    def grow(part: Any, name: str, usual: float) -> None:
        part[name] = scale * (usual if part[name] is None else part[name])

    layout = figure.layout
    layout.height = round(layout.height * scale**_HEIGHT_POWER)
    grow(layout.margin, "t", 0)
    fonts = [layout.font, layout.legend.font, *(note.font for note in layout.annotations)]
    if layout.title.text:
        fonts.append(layout.title.font)
    for axis in (*figure.select_xaxes(), *figure.select_yaxes()):
        fonts += [axis.title.font, axis.tickfont]
    for font in fonts:
        grow(font, "size", _FONT)
    for trace in figure.data:
        grow(trace.textfont, "size", _FONT)
        if trace.type == "scatter":
            grow(trace.line, "width", _LINE)
            grow(trace.marker, "size", _MARKER)
