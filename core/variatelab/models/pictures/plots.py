"""A plot for each kind of model."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.law import Law
from variatelab.models.clock import WEEKDAYS
from variatelab.models.pictures.svg import HALF, WIDE, Plot, span_of

SHOWN = 600  # points of a series or a cloud
_IN_VIEW = np.array([0.001, 0.995])  # the levels between which a law is drawn
_CELLS, _MOST_STEMS = 120, 200


def of_law(law: Law, name: str) -> Plot:
    """Draw the mean density in narrow cells, which is true to spikes, and any point masses."""
    across = span_of(law.ppf(_IN_VIEW))
    edges, (values, masses) = np.linspace(*across, _CELLS + 1), law.point_masses()
    held = np.append(0, masses.cumsum())[np.searchsorted(values, edges, "right")]
    tallest = np.argsort(masses)[-_MOST_STEMS:]
    if masses.sum() > _IN_VIEW[1]:
        up, caption = (0, 1.05 * masses.max()), "The probability of each value."
        plot = Plot(across, up, *WIDE, name, "Probability", caption)
        plot.stems(values[tallest], masses[tallest], "model")
        return plot
    heights = np.diff(law.cdf(edges) - held).clip(0) / np.diff(edges)
    plot = Plot(across, (0, 1.05 * heights.max() or 1), *WIDE, name, "Density", "The density.")
    plot.line((edges[1:] + edges[:-1]) / 2, heights, "model")
    if masses.size:
        plot.stems(values[tallest], masses[tallest] * heights.max() / masses.max(), "model")
        plot.caption += " Stems are values with a probability of their own."
    return plot


def of_series(values: Floats, name: str, caption: str, look: str, within: Floats) -> Plot:
    """`within` holds the values that the vertical axis must span."""
    plot = Plot((0, values.size + 1), span_of(within), *WIDE, "Position", name, caption)
    plot.line(np.arange(1.0, values.size + 1), values, f"{look} thin")
    return plot


def of_points(points: Floats, names: list[str], caption: str, look: str, within: Floats) -> Plot:
    plot = Plot(span_of(within[:, 0]), span_of(within[:, 1]), *HALF, names[0], names[1], caption)
    plot.dots(points[:, 0], points[:, 1], f"{look} thin")
    return plot


def of_shares(labels: list[str], shares: Floats, name: str) -> Plot:
    across, up = (-0.5, len(labels) - 0.5), (0, 1.05 * shares.max())
    plot = Plot(across, up, *WIDE, name, "Share", "The share of each class.")
    plot.x_labels = list(enumerate(labels))
    plot.stems(np.arange(len(labels), dtype=float), shares, "model")
    return plot


def of_rates(rates: Floats, cycle: float | None, top: float = 0) -> Plot:
    """Draw the mean arrivals in each slot of each day as a rate. The axis reaches `top` of them."""
    scale, title = rate_unit(rates.shape[1], cycle)
    length, up = cycle or len(rates), (0, 1.05 * scale * max(rates.max(), top))
    plot = Plot((0, length), up, *WIDE, "Time in the cycle" if cycle else "", title, "The rate.")
    if not cycle:
        plot.x_labels = [(day + 0.5, name[:3]) for day, name in enumerate(WEEKDAYS)]
    plot.steps(np.linspace(0, length, rates.size + 1), scale * rates.ravel(), "model")
    return plot


def rate_unit(periods: int, cycle: float | None) -> tuple[float, str]:
    """Return what turns the count in one of a day's periods into a rate, and that rate's name."""
    if periods == 1:
        return 1.0, f"Arrivals a {'cycle' if cycle else 'day'}"
    if cycle:
        return periods / cycle, "Arrivals a unit of time"
    return periods / 24, "Arrivals an hour"
