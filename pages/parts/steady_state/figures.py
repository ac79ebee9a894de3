"""A steady-state density with its intervals, the series behind it, and the lags that were tried."""

from collections.abc import Callable

import numpy as np

from pages.shared.figures import style
from pages.shared.figures.style import Chart
from variatelab import SteadyState
from variatelab.analysis.plot_data.sequence import ranges
from variatelab.base.validation import Floats
from variatelab.base.wording import percent

_ESTIMATES = {
    "histogram": ("Histogram", style.THEORY, "rgba(31, 120, 209, 0.2)"),
    "kernel": ("Kernel", "#009e73", "rgba(0, 158, 115, 0.2)"),
}
_HEIGHT, _MOST_RUNS = 270, 5
_LEAST_SHARE = 0.15  # on the axis, so that a small mass looks small


def density(result: SteadyState, name: str, truth: Callable[[Floats], Floats] | None) -> Chart:
    first, last = result.ppf([0.001, 0.99])
    (lowest, highest), margin = result.ppf([0, 1]), 0.04 * (last - first) or 1.0
    x = np.linspace(max(first - 2 * margin, lowest), min(last + 2 * margin, highest), 300)
    across = style.axis(name, range=[x[0] - margin / 2, x[-1] + margin / 2])
    figure, top = style.canvas(across, {}, 370), 0.0
    for estimator, (label, colour, tint) in _ESTIMATES.items():
        heights, group = result.pdf(x, estimator), {"legendgroup": estimator, "mode": "lines"}
        if result.interval_kind:
            low, high = result.interval(x, estimator)
            band = {"fill": "toself", "fillcolor": tint, "line": {"width": 0}, "hoverinfo": "skip"}
            ring = {"x": np.append(x, x[::-1]), "y": np.append(low, high[::-1])}
            figure.add_scatter(**ring, showlegend=False, **band, **group)
            label += f", with its {percent(result.confidence)} interval"
        figure.add_scatter(
            x=x, y=heights, name=label, line={"color": colour, "width": 2.5}, **group
        )
        top = max(top, 1.3 * heights.max())
    if truth:
        line = {"color": style.EMPHASIS, "dash": "dash", "width": 2}
        figure.add_scatter(x=x, y=truth(x), mode="lines", line=line, name="True density")
    figure.update_layout(yaxis=style.axis("Density", range=[0, top or 1]))
    values, shares = result.point_masses()
    if values.size:
        figure.add_scatter(
            x=values,
            y=shares,
            yaxis="y2",
            mode="markers",
            marker={"color": style.DATA, "size": 11},
            error_y=style.stalks(shares, style.DATA),
            name=f"Point mass of {percent(shares[0])}" if values.size == 1 else "Point masses",
        )
        stems = {"overlaying": "y", "side": "right", "showgrid": False}
        stems |= {"tickformat": ".0%", "tickmode": "auto", "nticks": 4}
        reach = [0, max(1.06 * shares.max(), _LEAST_SHARE)]
        figure.update_layout(yaxis2=style.axis("Share in a point mass", range=reach) | stems)
    return Chart(figure, "The two estimates of the density, with their intervals")


def series(values: Floats, name: str, warmup: int) -> Chart:
    """Draw the range and the mean of each short stretch. `values` include the warm-up."""
    x, low, mean, high = ranges(values)
    figure = style.canvas(style.axis("Position in the run"), style.axis(name), _HEIGHT)
    ring = {"x": np.append(x, x[::-1]), "y": np.append(low, high[::-1]), "hoverinfo": "skip"}
    band = {"fill": "toself", "fillcolor": style.DATA_FILL, "line": {"width": 0}}
    grouped = x.size < values.size
    if grouped:
        figure.add_scatter(
            **ring, mode="lines", name=f"Range of each {values.size / x.size:,.0f} values", **band
        )
    line = {"color": style.DATA, "width": 1.3}
    figure.add_scatter(
        x=x, y=mean, mode="lines", line=line, name="Their mean" if grouped else "Values"
    )
    if warmup:
        shade = {"fillcolor": style.EMPHASIS_FILL, "line_width": 0}
        figure.add_vrect(
            0, warmup, annotation_text="Dropped", annotation_position="top left", **shade
        )
    return Chart(figure, "The series in order")


def lag_tests(result: SteadyState, critical: float) -> Chart:
    powers = (result.lag or 1).bit_length()
    ticks = [1 << power for power in range(0, powers, 1 + powers // 8)]
    across = style.axis(
        "Lag: places between the tested values", type="log", tickformat=",d", tickvals=ticks
    )
    figure = style.canvas(across, style.axis("Correlation, as a z-score"), _HEIGHT)
    for number, run in enumerate(result.runs[:_MOST_RUNS], start=1):
        figure.add_scatter(
            x=[trial.lag for trial in run.trials],
            y=[trial.z for trial in run.trials],
            mode="lines+markers",
            line={"color": style.DATA, "width": 1.3},
            marker={
                "color": [style.THEORY if trial.passed else style.DATA for trial in run.trials],
                "size": [12 if trial.passed else 6 for trial in run.trials],
            },
            name=f"Run {number}",
            showlegend=False,
        )
    line = {"color": style.EMPHASIS, "dash": "dash", "width": 1.5}
    label = {"annotation_text": f"Passes below {critical:.2f}", "annotation_position": "top left"}
    figure.add_hline(critical, line=line, **label)
    notes = [f"The first {_MOST_RUNS} runs are drawn."] if len(result.runs) > _MOST_RUNS else []
    return Chart(figure, "The test of independence at each lag", tuple(notes))
