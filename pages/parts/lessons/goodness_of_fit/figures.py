"""The KS picture, probability plots, and the KS statistic's law with and without fitting."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data import densities
from variatelab.base.resolution import thin
from variatelab.base.validation import Floats

_MOST = 600


def gaps(table: pd.DataFrame, law: Any, name: str, height: int) -> Chart:
    """Draw the data's CDF and the model's, with D⁺ and D⁻, from a `worked_table`."""
    x, n = table["x"].to_numpy(), len(table)
    margin = 0.1 * float(np.ptp(x)) or 0.1
    low, high = x[0] - margin, x[-1] + margin
    shares = style.axis("Share at or below", range=[-0.03, 1.05])
    figure = style.canvas(style.axis(name, range=[low, high]), shares, height)
    ranks = thin(np.arange(n, dtype=float), _MOST).astype(int)
    figure.add_scatter(
        x=[low, *x[ranks], high],
        y=[0, *(ranks + 1) / n, 1],
        mode="lines",
        line={"color": style.DATA, "shape": "hv", "width": 2.5},
        name="Data",
    )
    grid = np.union1d(np.linspace(low, high, 200), x[ranks])
    line = {"color": style.THEORY, "width": 3}
    figure.add_scatter(x=grid, y=law.cdf(grid), mode="lines", line=line, name="Model")
    sides = ("above", "D⁺", 1, style.SECOND), ("below", "D⁻", -1, style.EMPHASIS)
    for column, symbol, sign, colour in sides:
        row = table.iloc[int(table[column].argmax())]
        figure.add_scatter(
            x=[row["x"]] * 2,
            y=[row["cdf"], row["cdf"] + sign * row[column]],
            mode="lines+markers",
            line={"color": colour, "width": 5},
            name=f"{symbol} = {row[column]:.3f}",
        )
    return Chart(figure, "The data's CDF and the model's, with the largest gap each way")


def probability_plots(table: pd.DataFrame) -> tuple[Chart, Chart]:
    rows = table.iloc[thin(np.arange(len(table), dtype=float), _MOST).astype(int)]
    quantiles = _against_diagonal(rows["quantile"], rows["x"], "Model's quantile", "Observed value")
    shares = _against_diagonal(
        rows["level"], rows["cdf"], "(i − 0.5) / n", "Model's CDF at the value"
    )
    return (
        Chart(quantiles.update_layout(title=style.heading("Q–Q plot")), "Q-Q plot"),
        Chart(shares.update_layout(title=style.heading("P–P plot")), "P-P plot"),
    )


def two_nulls(table_law: Any, replicates: Floats, statistic: float) -> Chart:
    high = 1.05 * max(float(table_law.isf(0.002)), min(statistic, 2 * float(table_law.isf(0.002))))
    edges = np.linspace(0, high, 46)
    up = {"visible": False, "rangemode": "tozero"}
    figure = style.canvas(style.axis("D, if the family is right", range=[0, high]), up, 340)
    fitted = densities.shares(replicates, edges, replicates.size)
    x, y = style.outline(edges, fitted)
    fill = {"fill": "tozeroy", "line": {"color": style.SECOND}}
    figure.add_scatter(x=x, y=y, mode="lines", name="Parameters fitted to each sample", **fill)
    figure.add_scatter(
        x=(edges[1:] + edges[:-1]) / 2,
        y=np.diff(table_law.cdf(edges)),
        mode="lines",
        line={"color": style.THEORY, "width": 3, "shape": "spline"},
        name="Parameters known: the table",
    )
    label = f"This sample: {statistic:.3f}"
    if statistic > high:
        label += ", off the scale"
    side = "top left" if statistic > 0.7 * high else "top right"
    line = {"color": style.DATA, "width": 3}
    figure.add_vline(
        min(statistic, high), line=line, annotation_text=label, annotation_position=side
    )
    return Chart(
        figure.update_traces(hoverinfo="skip"), "The distribution of D with and without fitting"
    )


def _against_diagonal(x: pd.Series, y: pd.Series, across: str, up: str) -> go.Figure:
    figure = style.canvas(style.axis(across), style.axis(up), 360)
    ends = [min(x.min(), y.min()), max(x.max(), y.max())]
    figure.add_scatter(x=ends, y=ends, mode="lines", line={"color": style.THEORY}, hoverinfo="skip")
    dots = {"color": style.DATA, "size": 10 if len(x) < 50 else 5}
    figure.add_scatter(x=x, y=y, mode="markers", marker=dots, name="")
    return figure.update_layout(showlegend=False)
