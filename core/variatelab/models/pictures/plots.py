"""A plot for each kind of model."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.base.wording import percent
from variatelab.laws.law import Law
from variatelab.models.clock import WEEKDAYS
from variatelab.models.pictures.svg import HALF, WIDE, Plot, span_of

SHOWN = 600  # points of a series or a cloud
_IN_VIEW = np.array([0.001, 0.995])  # the levels between which a law is drawn
_CELLS, _MOST_STEMS = 120, 200
_NOTABLE_MASS = 0.01  # smaller ones, as of whole numbers over a wide range, count as density
_MOST_CLASSES, _ROW = 20, 24  # in a plot of shares, and the pixels that each gets


def of_law(law: Law, name: str) -> Plot:
    """Draw the mean density in narrow cells, which is true to spikes, and any point masses."""
    low, high = law.ppf(_IN_VIEW)
    across, (values, masses) = span_of(np.array([low, high])), law.point_masses()
    in_view = (low <= values) & (values <= high)
    if in_view.sum() <= _MOST_STEMS and masses[in_view].sum() >= np.ptp(_IN_VIEW):
        up, caption = (0, 1.05 * masses.max()), "The probability of each value."
        plot = Plot(across, up, *WIDE, name, "Probability", caption)
        plot.stems(values[in_view], masses[in_view], "model")
        return plot
    edges, tall = np.linspace(*across, _CELLS + 1), masses >= _NOTABLE_MASS
    below = law.cdf(edges) - np.append(0, masses.cumsum())[np.searchsorted(values, edges, "right")]
    if (small := masses[~tall]).size:
        # Spread evenly, or a cell would stand out whenever it held one more whole number.
        below += np.interp(edges, values[~tall], small.cumsum() - small / 2, 0, small.sum())
    heights = np.diff(below).clip(0) / np.diff(edges)
    top = float(heights.max()) or 1
    plot = Plot(across, (0, 1.05 * top), *WIDE, name, "Density", "The density.")
    plot.line((edges[1:] + edges[:-1]) / 2, heights, "model")
    if tall.any():
        plot.stems(values[tall], masses[tall] * top / masses.max(), "model")
        plot.caption += (
            f" Stems are values that repeat exactly; the tallest holds {percent(masses.max())}."
        )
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
    """Draw a row for each class, which leaves room for a long label."""
    shown = np.argsort(-shares, kind="stable")[:_MOST_CLASSES]
    caption = "The share of each class."
    if shown.size < shares.size:
        caption = f"The shares of the {shown.size} commonest of the {shares.size} classes."
    across, up = (0, 1.05 * shares.max()), (shown.size, 0)
    plot = Plot(across, up, WIDE[0], _ROW * shown.size, f"Share of {name}", "", caption)
    plot.row_labels = [labels[place] for place in shown]
    for row, share in enumerate(shares[shown]):
        plot.band(np.array([0, share]), np.array([row + 0.1]), np.array([row + 0.9]), "spread")
    return plot


def of_rates(rates: Floats, cycle: float | None, top: float = 0) -> Plot:
    """Draw the mean arrivals in each slot of each day as a rate. The axis reaches `top` of them."""
    scale, title = rate_unit(rates.shape[1], cycle)
    length, up = cycle or len(rates), (0, 1.05 * scale * max(rates.max(), top))
    caption = f"The mean rate of arrivals over {'a cycle' if cycle else 'the week'}."
    plot = Plot((0, length), up, *WIDE, "Time in the cycle" if cycle else "", title, caption)
    if not cycle:
        plot.x_labels = [(day + 0.5, name[:3]) for day, name in enumerate(WEEKDAYS)]
    plot.steps(np.linspace(0, length, rates.size + 1), scale * rates.ravel(), "model")
    return plot


def rate_unit(periods: int, cycle: float | None) -> tuple[float, str]:
    """Return what turns the count in one of a day's periods into a rate, and that rate's name."""
    if periods == 1:
        return 1.0, f"Arrivals a {'cycle' if cycle else 'day'}"
    if cycle:
        return periods / cycle, "Arrivals per unit of time"
    return periods / 24, "Arrivals an hour"
