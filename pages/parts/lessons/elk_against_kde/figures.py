"""ELK and the kernel estimate over a known density, as the sample grows."""

from typing import Any

import numpy as np

from pages.shared.figures import style
from pages.shared.figures.film import Film
from pages.shared.figures.style import Chart
from variatelab.base.validation import Floats
from variatelab.teaching.lessons.smoothing import ELK_LIMIT, SIZES, Estimate

_MOST_RUG = 500
_TRUTH = {"mode": "lines", "fill": "tozeroy", "fillcolor": style.DATA_FILL, "line": {"width": 0}}
_RIGHT = {"xaxis": "x2", "yaxis": "y2"}


def film(truth: Any, sample: Floats, elks: list[Estimate], kernels: list[Estimate]) -> Film:
    grid, heights = _truth(truth)
    top, method = 2.6 * heights.max(), kernels[0].model.method
    across = style.axis("x", range=[grid[0], grid[-1]], domain=[0, 0.66])
    figure = style.canvas(across, style.axis("Density", range=[-0.04 * top, top]), 390)
    sizes = style.axis("n", type="log", range=[0.9, 3.8], domain=[0.72, 1], anchor="y2", dtick=1)
    figure.update_layout(
        xaxis2=sizes, yaxis2=style.axis("Error", range=[0, 1.2], anchor="x2", side="right")
    )
    figure.add_scatter(x=grid, y=heights, showlegend=False, hoverinfo="skip", **_TRUTH)
    line = {"color": style.DATA, "dash": "dot", "width": 1}
    figure.add_scatter(
        x=[8, 6000], y=[ELK_LIMIT] * 2, mode="lines", line=line, showlegend=False, **_RIGHT
    )

    captions = [
        f"n = {n:,}: ELK's error is {elk.error:.2f}, and the kernel's {kernel.error:.2f}"
        for n, elk, kernel in zip(SIZES, elks, kernels, strict=True)
    ]
    result = Film(figure, "Both estimates over the true density, and their errors", captions, 1300)
    steps = [_staircase(sample[:n], each, 1.1 * top) for n, each in zip(SIZES, elks, strict=True)]
    result.replace(steps, mode="lines", line=style.line("elk", 1.2), **style.legend("elk"))
    outline = {"color": style.THEORY, "width": 2.5, "dash": "dash"}  # above the spikes
    figure.add_scatter(x=grid, y=heights, mode="lines", line=outline, name="True density")
    curves = [(grid, each.model.pdf(grid)) for each in kernels]
    result.replace(curves, mode="lines", line=style.line(method, 3.5), **style.legend(method))
    rug = sample[:_MOST_RUG]
    ticks = {"symbol": "line-ns", "size": 8, "line": {"color": style.DATA, "width": 1}}
    result.grow(
        rug, np.full(rug.size, -0.02 * top), SIZES, mode="markers", marker=ticks, name="Sample"
    )
    for name, estimates in (("elk", elks), (method, kernels)):
        errors, look = [each.error for each in estimates], style.legend(name, shown=False) | _RIGHT
        figure.add_scatter(x=SIZES, y=errors, mode="lines", line=style.line(name, 2), **look)
        now = [([n], [error]) for n, error in zip(SIZES, errors, strict=True)]
        result.replace(now, mode="markers", marker=style.marker(name, 12), **look)
    return result


def variants(title: str, truth: Any, estimates: dict[str, Estimate]) -> Chart:
    grid, heights = _truth(truth)
    up = {"visible": False, "range": [0, 1.9 * heights.max()]}
    figure = style.canvas(style.axis("x"), up, 270)
    figure.update_layout(title=style.heading(title), legend={"yanchor": "top", "y": 1})
    figure.add_scatter(x=grid, y=heights, showlegend=False, hoverinfo="skip", **_TRUTH)
    colours = style.line("kde")["color"], style.line("kdevc")["color"], style.THEORY
    looks = zip(estimates.items(), colours, ("solid", "dash", "dot"), strict=False)
    for (label, estimate), colour, dash in looks:
        line = {"color": colour, "dash": dash, "width": 2.5}
        figure.add_scatter(x=grid, y=estimate.model.pdf(grid), mode="lines", line=line, name=label)
    return Chart(figure, f"What this changes: {title}")


def _truth(truth: Any) -> tuple[Floats, Floats]:
    low, first, third, high = truth.ppf([0.001, 0.25, 0.75, 0.995])
    high = min(high, third + 8 * (third - first))  # a long tail would squeeze the rest
    grid = np.linspace(low - 0.2 * (high - low), high + 0.15 * (high - low), 400)
    return grid, np.asarray(truth.pdf(grid))


def _staircase(sample: Floats, elk: Estimate, ceiling: float) -> tuple[Floats, Floats]:
    knots = np.unique(sample)
    return style.outline(knots, np.minimum(elk.model.pdf((knots[1:] + knots[:-1]) / 2), ceiling))
