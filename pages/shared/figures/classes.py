"""Points in the colours of their classes."""

import html
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from pages.shared.figures import style
from variatelab.base.validation import Floats

_MOST_COLOURED = 12  # more could not be told apart
_SYMBOLS = ("circle", "diamond", "square", "triangle-up")  # so that colour is not the only cue
_OTHERS = "The others"


@dataclass(frozen=True, eq=False)
class Colouring:
    """The classes that have a look of their own, and the class of each point."""

    coloured: list[str]
    of_point: np.ndarray

    @classmethod
    def of(cls, of_point: np.ndarray) -> Self:
        """Give the commonest classes a look."""
        commonest = pd.Series(of_point).value_counts().index[:_MOST_COLOURED]
        return cls(sorted(commonest), of_point)

    def on(self, rows: np.ndarray | slice) -> Self:
        return type(self)(self.coloured, self.of_point[rows])

    def for_points(self, of_point: np.ndarray) -> Self:
        """Return the same looks for other points."""
        return type(self)(self.coloured, of_point)

    @property
    def labels(self) -> list[str]:
        """A name for each look that is in use, safe for a plot."""
        names = [html.escape(style.shortened(name, 20), quote=False) for name in self.coloured]
        return [*names, _OTHERS] if (self.places == len(names)).any() else names

    @property
    def places(self) -> np.ndarray:
        """Each point's place among the labels."""
        places = pd.Index(self.coloured).get_indexer(pd.Index(self.of_point))
        return np.where(places < 0, len(self.coloured), places)

    def draw(
        self, figure: go.Figure, points: Floats, dots: dict[str, Any], *, legend: bool, **axes: str
    ) -> None:
        places = self.places
        for place, label in enumerate(self.labels):
            look = {"color": style.class_line(place)["color"]}
            look["symbol"] = _SYMBOLS[place % len(_SYMBOLS)]
            if place == len(self.coloured):
                look = {"color": style.DATA, "symbol": "x"}
            x, y = points[places == place].T
            figure.add_scatter(
                x=x,
                y=y,
                mode="markers",
                marker=dots | look,
                name=label,
                legendgroup=str(place),
                showlegend=legend,
                **axes,
            )


def show_legend(figure: go.Figure) -> None:
    """List the classes, and nothing else, at the side."""
    figure.update_traces(showlegend=False, selector=lambda trace: not trace.legendgroup)
    side = {"orientation": "v", "x": 1.0, "xanchor": "left", "y": 1, "yanchor": "top"}
    figure.update_layout(showlegend=True, legend=side | {"tracegroupgap": 0})
