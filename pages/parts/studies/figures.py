"""Our estimates beside the published ones, and the points that a study generates."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab.base.validation import Floats
from variatelab.teaching.papers import readable
from variatelab.teaching.papers.study import Study

_MOST_POINTS = 800
_HEIGHT = 430
_ROW, _LABEL, _LEGEND_ROW, _AXIS = 16, 56, 22, 130  # pixels that each needs, on a narrow screen
_GROUP = 0.72  # of the distance between two cases
_RING = {"symbol": "circle-open", "size": 16, "color": style.DATA, "line": {"width": 1.5}}
_MISSED = {"symbol": "x-thin", "size": 14, "line": {"width": 2.5, "color": style.EMPHASIS}}
# A variant has its method's colour and a symbol of its own.
_LOOKS = {
    "data": (style.DATA, "square"),
    "truth": (style.DATA, "star"),
    "family": (style.line("exponential")["color"], "pentagon"),
    "histogram": (style.SECOND, "square"),
    "kernel": (style.line("kde")["color"], "circle"),
    "faulty_kde": (style.EMPHASIS, "triangle-left"),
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


def estimates(study: Study, rows: pd.DataFrame, measure: str, *, narrow: bool = False) -> Chart:
    """Draw a mark for each of our figures, and a ring for each published one that it meets.

    A mismatch may be too small to see, so it gets no ring. On a narrow screen the cases run down.
    """
    rows = rows[rows["n"].notna()]
    rows = rows.assign(place=readable.places(rows))
    cases = list(rows["place"].unique())
    methods = [method for method in study.methods if method in set(rows["method"])]
    offsets = _GROUP * ((np.arange(len(methods)) + 0.5) / len(methods) - 0.5)
    rows["at"] = rows["place"].map(cases.index) + offsets[rows["method"].map(methods.index)]

    single = len(cases) == 1
    ticks = [study.methods[method] for method in methods] if single else cases
    reach = [-_GROUP / 2, _GROUP / 2] if single else [-0.5, len(cases) - 0.5]
    of_cases = style.axis(
        cases[0] if single else "",
        tickvals=offsets if single else list(range(len(cases))),
        ticktext=[_wrapped(tick, 12 if narrow else 16) for tick in ticks],
        range=reach[::-1] if narrow else reach,
        showgrid=False,
    )
    log = study.logarithmic and bool(
        (rows["ours"] > 0).all() and not (rows["published"] <= 0).any()
    )
    scale = {"type": "log", "dtick": "D2", "tickformat": ",~r"} if log else {}
    if narrow:
        figure = _downwards(rows, of_cases, measure, len(ticks), len(methods), log=log)
    else:
        figure = style.canvas(of_cases, style.axis(measure, **scale), _HEIGHT)
    along, across = ("y", "x") if narrow else ("x", "y")

    def add(some: pd.DataFrame, column: str, name: str, **look: Any) -> None:
        if len(some):
            hover = {"text": some["place"], "hovertemplate": f"%{{text}}: %{{{across}}}"}
            points = {along: some["at"], across: some[column]}
            figure.add_scatter(mode="markers", name=name, **points, **hover, **look)

    for case in range(1, len(cases), 2):
        band = {"fillcolor": style.BAND_FILL, "opacity": 0.5, "line_width": 0, "layer": "below"}
        sides = {f"{along}0": case - 0.5, f"{along}1": case + 0.5, f"{across}0": 0, f"{across}1": 1}
        figure.add_shape(**sides, **{f"{across}ref": "paper"}, **band)
    missed = readable.mismatches(rows)
    add(rows.drop(missed.index).dropna(subset="published"), "published", "Published", marker=_RING)
    for method in methods:
        ours, marker = rows[rows["method"] == method], _marker(method, 9)
        bars = {f"error_{across}": {"array": 2 * ours["se"], "width": 0, "color": marker["color"]}}
        add(ours, "ours", study.methods[method], marker=marker, showlegend=not single, **bars)
    add(missed, "published", "Published, not matched", marker=_MISSED)
    notes = ["Filled marks are ours, with bars of two standard errors."]
    if log:
        notes.append("The axis is logarithmic.")
    if measure in study.ideals:
        add_line = figure.add_vline if narrow else figure.add_hline
        add_line(study.ideals[measure], line={"color": style.DATA, "dash": "dot"})
        notes.append("The dotted line is the ideal.")
    return Chart(figure, f"{measure}: our figures beside the published ones", tuple(notes))


def _downwards(
    rows: pd.DataFrame,
    of_cases: dict[str, Any],
    measure: str,
    ticks: int,
    methods: int,
    *,
    log: bool,
) -> go.Figure:
    figures = rows[["ours", "published"]]
    low, high = figures.min().min(), figures.max().max()
    axis = style.log_axis("", low / 1.3, high * 1.3, 4) if log else style.axis("", nticks=4)
    axis["title"]["text"] = _wrapped(measure, 28)
    height = max(_ROW * len(rows), _LABEL * ticks) + _LEGEND_ROW * methods + _AXIS
    return style.canvas(axis | {"showgrid": True}, of_cases, height).update_layout(
        legend={"xref": "container", "yref": "container", "yanchor": "top", "y": 1}
    )


def _wrapped(text: str, width: int) -> str:
    return "<br>".join(
        textwrap.wrap(text.replace(" = ", "\xa0=\xa0"), width, break_long_words=False)
    )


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


def _marker(method: str, size: float) -> dict[str, Any]:
    if method not in _LOOKS:
        return style.marker(method, size)
    colour, symbol = _LOOKS[method]
    return {"color": colour, "symbol": symbol, "size": size}
