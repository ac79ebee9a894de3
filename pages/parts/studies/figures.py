"""Our estimates beside the published ones, and the points that a study generates."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd

from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab.base.validation import Floats
from variatelab.teaching.papers import readable
from variatelab.teaching.papers.study import Study

_MOST_POINTS = 800
_GROUP = 0.72  # of the distance between two cases
_RING = {"symbol": "circle-open", "size": 16, "color": style.DATA, "line": {"width": 1.5}}
# A variant has its method's colour and a symbol of its own.
_LOOKS = {
    "data": (style.DATA, "square"),
    "truth": (style.DATA, "star"),
    "family": (style.line("exponential")["color"], "pentagon"),
    "histogram": (style.SECOND, "square"),
    "kernel": (style.line("kde")["color"], "circle"),
    "faulty_kde": (style.EMPHASIS, "x"),
    "half_kde": (style.line("kdevc")["color"], "triangle-down"),
    "mirrored_kde": (style.line("kdevc")["color"], "hourglass"),
    "matched": (style.line("hull")["color"], "circle"),
    "unmatched": (style.line("hull")["color"], "square"),
    "two_hulls": (style.line("hull")["color"], "bowtie"),
    "alternating": (style.line("resample")["color"], "x"),
    "fixed": (style.line("gamma")["color"], "square"),
    "alternating_fixed": (style.line("kde")["color"], "cross"),
    "local": (style.line("ebfs")["color"], "diamond"),
    "clusters": (style.line("ebfs")["color"], "bowtie"),
}


def estimates(study: Study, rows: pd.DataFrame, measure: str) -> Chart:
    """Draw a mark for each of our figures, in a ring if it meets the published one."""
    rows = rows[rows["n"].notna()]
    rows = rows.assign(place=readable.places(rows))
    cases = list(rows["place"].unique())
    methods = [method for method in study.methods if method in set(rows["method"])]
    offsets = _GROUP * ((np.arange(len(methods)) + 0.5) / len(methods) - 0.5)
    rows["x"] = rows["place"].map(cases.index) + offsets[rows["method"].map(methods.index)]

    single = len(cases) == 1
    ticks = [study.methods[method] for method in methods] if single else cases
    across = style.axis(
        cases[0] if single else "",
        tickvals=offsets if single else list(range(len(cases))),
        ticktext=[
            "<br>".join(textwrap.wrap(tick.replace(" = ", "\xa0=\xa0"), 16)) for tick in ticks
        ],
        range=[-_GROUP / 2, _GROUP / 2] if single else [-0.5, len(cases) - 0.5],
        showgrid=False,
    )
    log = study.logarithmic and bool(
        (rows["ours"] > 0).all() and not (rows["published"] <= 0).any()
    )
    scale = {"type": "log", "dtick": "D2", "tickformat": ",~r"} if log else {}
    figure = style.canvas(across, style.axis(measure, **scale), 430)
    for case in range(1, len(cases), 2):
        band = {"fillcolor": style.BAND_FILL, "opacity": 0.5, "line_width": 0, "layer": "below"}
        figure.add_shape(x0=case - 0.5, x1=case + 0.5, y0=0, y1=1, yref="paper", **band)
    if len(printed := rows[rows["published"].notna()]):
        figure.add_scatter(**_marks(printed, "published", "Published"), marker=_RING)
    for method in methods:
        ours, marker = rows[rows["method"] == method], _marker(method, 9)
        figure.add_scatter(
            **_marks(ours, "ours", study.methods[method]),
            marker=marker,
            error_y={"array": 2 * ours["se"], "width": 0, "color": marker["color"]},
            showlegend=not single,
        )
    notes = ["Filled marks are ours, with bars of two standard errors."]
    if log:
        notes.append("The axis is logarithmic.")
    if measure in study.ideals:
        figure.add_hline(study.ideals[measure], line={"color": style.DATA, "dash": "dot"})
        notes.append("The dotted line is the ideal.")
    return Chart(figure, f"{measure}: our figures beside the published ones", tuple(notes))


def scatterplots(study: Study, points: dict[str, Floats]) -> dict[str, Chart]:
    """Draw each method's points on the same axes."""
    shown = {method: each[:_MOST_POINTS] for method, each in points.items()}
    every = np.vstack(list(shown.values()))
    margins = 0.04 * np.ptp(every, axis=0)
    ranges = np.column_stack([every.min(axis=0) - margins, every.max(axis=0) + margins])
    across, up = (style.axis(name, range=r) for name, r in zip(study.axes, ranges, strict=True))
    charts = {}
    for method, each in shown.items():
        label = study.methods.get(method, "The data")
        figure = style.canvas(across, up, 270).update_layout(
            title=style.heading(label), title_font_size=13
        )
        dots = _marker(method, 4) | {"symbol": "circle", "opacity": 0.7}
        figure.add_scatter(x=each[:, 0], y=each[:, 1], mode="markers", marker=dots, name=label)
        charts[method] = Chart(figure, f"Scatterplot: {label}")
    return charts


def _marks(rows: pd.DataFrame, column: str, name: str) -> dict[str, Any]:
    hover = {"text": rows["place"], "hovertemplate": "%{text}: %{y}"}
    return {"x": rows["x"], "y": rows[column], "mode": "markers", "name": name, **hover}


def _marker(method: str, size: float) -> dict[str, Any]:
    if method not in _LOOKS:
        return style.marker(method, size)
    colour, symbol = _LOOKS[method]
    return {"color": colour, "symbol": symbol, "size": size}
