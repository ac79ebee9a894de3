"""A density with its hat and squeeze, and points in the plane over their polygons."""

from typing import Any

import numpy as np

from pages.shared.figures import style
from pages.shared.figures.film import Film
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data.rejection import Stage, Tightening, polygons_within
from variatelab.base.validation import Floats
from variatelab.base.wording import count, percent
from variatelab.laws.density.several.polygons import Polygons
from variatelab.laws.density.transforms import TRANSFORMS

_RIGHT = {"xaxis": "x2", "yaxis": "y2", "showlegend": False}
_BOUNDS = (
    {"name": "Hat", "line": {"color": style.SECOND, "width": 2.5}},
    {"name": "Squeeze", "line": {"color": "#009e73", "width": 2, "dash": "dash"}},
)


def film(shown: Tightening) -> Film:
    transform, span = TRANSFORMS[shown.stages[0].envelope.c], [shown.x[0], shown.x[-1]]
    depth = [-6.0, 0.0] if transform.c else [-6.0, 1.0]

    def transformed(log: Floats) -> Floats:
        return np.where(np.isfinite(log), transform.of_log(log).clip(-1e3, 1e3), np.nan)

    up = style.axis("Density f, with its peak at 1", range=[0, 1.45])
    figure = style.canvas(style.axis("x", range=span, domain=[0, 0.54]), up, 330)
    figure.update_layout(
        xaxis2=style.axis("x", range=span, domain=[0.64, 1], anchor="y2"),
        yaxis2=style.axis(
            f"Transformed: {transform.label}", range=depth, anchor="x2", side="right"
        ),
    )
    own: dict[str, Any] = {"mode": "lines", "line": {"color": style.THEORY, "width": 3}}
    figure.add_scatter(x=shown.x, y=np.exp(shown.log), name="Density", **own)
    figure.add_scatter(x=shown.x, y=transformed(shown.log), name="", **own, **_RIGHT)

    stages = shown.stages
    captions = [_caption(each, final=each is stages[-1]) for each in stages]
    result = Film(
        figure, "The density between its hat and squeeze, plain and transformed", captions
    )
    for place, look in enumerate(_BOUNDS):
        curves = [(each.x, each.curves[place]) for each in stages]
        result.replace([(x, np.exp(log.clip(max=5))) for x, log in curves], mode="lines", **look)
        result.replace([(x, transformed(log)) for x, log in curves], mode="lines", **look, **_RIGHT)
    dots = {"color": style.THEORY, "size": 4, "opacity": 0.5}
    crosses = {"symbol": "x-thin", "size": 6, "line": {"color": style.EMPHASIS, "width": 1.5}}
    result.replace(
        [tuple(s.accepted.T) for s in stages], mode="markers", marker=dots, name="Accepted"
    )
    result.replace(
        [tuple(s.rejected.T) for s in stages], mode="markers", marker=crosses, name="Rejected"
    )
    rings = {"color": style.SECOND, "size": 8, "line": {"color": style.DATA, "width": 1}}
    touching = [(each.envelope.points, transformed(each.at_points)) for each in stages]
    result.replace(touching, mode="markers", marker=rings, **_RIGHT)
    return result


def over_polygons(hat: Polygons, names: list[str], points: Floats) -> Chart:
    margin = 0.08 * np.ptp(points, axis=0)
    low, high = points.min(axis=0) - margin, points.max(axis=0) + margin
    across, up = (
        style.axis(name, range=list(ends), showgrid=False)
        for name, *ends in zip(names, low, high, strict=True)
    )
    figure = style.canvas(across, up, 410)
    gap = np.full((1, 2), np.nan)
    rings = [part for each in polygons_within(hat, low, high) for part in (each, each[:1], gap)]
    x, y = np.vstack([gap, *rings]).T
    line = {"color": style.SECOND, "width": 1.5}
    figure.add_scatter(x=x, y=y, mode="lines", line=line, name="Polygons", hoverinfo="skip")
    dots = {"color": style.THEORY, "size": 4, "opacity": 0.55}
    figure.add_scatter(
        x=points[:, 0], y=points[:, 1], mode="markers", marker=dots, name="Generated"
    )
    x, y = hat.points.T
    touching = {"color": style.SECOND, "size": 8, "line": {"color": style.DATA, "width": 1}}
    figure.add_scatter(x=x, y=y, mode="markers", marker=touching, name="Where a plane touches")
    note = "Over each polygon, the hat is one plane that touches the log of the density."
    return Chart(figure, "Generated points over the polygons of the hat", (note,))


def _caption(stage: Stage, *, final: bool) -> str:
    size = count(stage.envelope.points.size, "point")
    lead = f"The model's own hat has {size}" if final else f"With {size}"
    return (
        f"{lead}: {percent(stage.acceptance)} of candidates are accepted, and "
        f"{percent(1 / stage.envelope.ratio)} fall under the squeeze, so need no value of f."
    )
