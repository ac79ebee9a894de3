"""The inverse transform as a film, and runs on common and antithetic numbers."""

from typing import Any

import numpy as np

from pages.shared.figures import style
from pages.shared.figures.film import Film, counts_up_to
from pages.shared.figures.style import Chart
from variatelab.analysis.plot_data.inverse_transform import scene_for
from variatelab.base.validation import Floats
from variatelab.teaching.lessons.inverse_transform import Pairing, Taught

_MOST_PAIRS = 300
_FILLED_AT = 60  # draws, by which the histogram has grown to the law's height


def film(taught: Taught, u: Floats, own: float, name: str) -> Film:
    """Draw u after u; the last step adds the student's own."""
    scene, x = scene_for(taught.law, own), np.asarray(taught.law.ppf(u))
    counts = counts_up_to(u.size)
    filled = min(u.size, _FILLED_AT)
    bars = [scene.bars(x[:count], max(count, filled)) for count in [*counts, u.size]]
    top = 1.1 * max(bars[-1][1].max(), min(scene.heights.max(), 2 * bars[-1][1].max()))
    across = style.axis(name, range=[scene.low, scene.high], anchor="y2")
    if scene.discrete and scene.places.size <= 15:
        across["tickvals"] = scene.places
    figure = style.canvas(across, style.axis("u, and the CDF", range=[0, 1.02]), 410)
    below = style.axis("Probability" if scene.discrete else "Density", range=[0, top], nticks=3)
    figure.update_layout(
        yaxis={"domain": [0.4, 1]},
        yaxis2=below | {"domain": [0, 0.36]},
        showlegend=False,
        margin={"t": 8},
    )
    line = {"color": style.THEORY, "width": 3}
    figure.add_scatter(x=scene.x, y=scene.levels, mode="lines", line=line, name="CDF")

    captions = [f"Draw {count:,}: {taught.step(u[count - 1])}" for count in counts]
    result = Film(figure, "u goes across to the CDF and down to x", captions, pace=1500)
    captions.append(f"Your {taught.step(own)}")
    grey = {
        "fill": "tozeroy",
        "fillcolor": style.DATA_FILL,
        "line": {"color": style.DATA, "width": 1},
    }
    result.replace(bars, mode="lines", yaxis="y2", **grey)
    shape: dict[str, Any] = {"mode": "lines", "line": line}
    if scene.discrete:
        shape = {
            "mode": "markers",
            "marker": {"color": style.THEORY, "size": 9, "symbol": "diamond"},
        }
    figure.add_scatter(x=scene.places, y=scene.heights, yaxis="y2", name="Law", **shape)

    drawn = [*((u[count - 1], x[count - 1]) for count in counts), (own, float(taught.law.ppf(own)))]
    ends = [(level, float(np.clip(value, scene.low, scene.high))) for level, value in drawn]
    result.travel(
        [([scene.low, value, value], [level, level, 0]) for level, value in ends],
        mode="lines+markers",
        line={"color": style.EMPHASIS, "width": 2.5},
        marker={"size": 9},
        cliponaxis=False,
    )
    landing = {"color": style.EMPHASIS, "size": 13, "symbol": "triangle-down"}
    marks = [([value], [0.93 * top]) for _, value in ends]
    result.replace(marks, mode="markers", marker=landing, yaxis="y2")
    return result


def paired(title: str, pairing: Pairing) -> Chart:
    figure = style.canvas(style.axis("Run A"), style.axis("Run B"), 270)
    dots = {"color": style.THEORY, "size": 6, "opacity": 0.5}
    x, y = pairing.first[:_MOST_PAIRS], pairing.second[:_MOST_PAIRS]
    figure.add_scatter(x=x, y=y, mode="markers", marker=dots, name="")
    return Chart(figure.update_layout(title=style.heading(title)), f"Two runs: {title}")
