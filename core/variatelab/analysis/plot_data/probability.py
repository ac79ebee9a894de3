"""Points for plots of the CDF, and for Q-Q and P-P plots."""

import numpy as np

from variatelab.analysis.findings.values import cdf_margin
from variatelab.analysis.plot_data.window import Window
from variatelab.base.resolution import thin
from variatelab.base.validation import Floats
from variatelab.goodness.kaplan_meier import finished_values, greenwood_terms, share_ended
from variatelab.laws.univariate.life_table import LifeTable
from variatelab.models.univariate import Model

MOST_POINTS = 400
_WHOLE_TAIL = 30  # values at each end, where a Q-Q plot shows most


def empirical_cdf(
    ordered: Floats, window: Window, lives: LifeTable | None = None
) -> tuple[Floats, Floats, Floats, Floats]:
    """Return the corners of the data's CDF, and a band that holds the true CDF at 95%."""
    if lives:
        return kaplan_meier_cdf(lives, window)
    steps = thin(ordered[window.holds(ordered)], 2 * MOST_POINTS)
    x = np.unique(np.concatenate([steps, [window.low, window.high]]))
    levels = np.searchsorted(ordered, x, side="right") / ordered.size
    margin = cdf_margin(ordered.size)
    return x, levels, np.maximum(levels - margin, 0), np.minimum(levels + margin, 1)


def kaplan_meier_cdf(lives: LifeTable, window: Window) -> tuple[Floats, Floats, Floats, Floats]:
    """Return the same for lives, as far as it is known. The band is Hall and Wellner's (1980)."""
    end = min(window.high, lives.last) if lives.beyond else window.high
    steps = lives.times[(lives.ended > 0) & window.holds(lives.times)]
    # Late steps are few but tall, so they are also picked by their heights.
    tall = lives.quantiles(np.linspace(0, 1, MOST_POINTS))
    steps = np.append(thin(steps, MOST_POINTS), tall[window.holds(tall)])
    x = np.unique(np.append(steps, [window.low, max(end, window.low)]))
    widening = np.append(1, lives.survival * (1 + lives.size * greenwood_terms(lives).cumsum()))
    widening[-1] = widening[-1] or widening[-2]  # a curve that drops to 0 is no surer for it
    margin = cdf_margin(lives.size) * widening[np.searchsorted(lives.times, x, "right")]
    levels = share_ended(lives, x)
    return x, levels, np.maximum(levels - margin, 0), np.minimum(levels + margin, 1)


def model_cdf(model: Model, window: Window) -> tuple[Floats, Floats]:
    """Return points on a model's CDF, with an upright line at each jump."""
    values, masses = model.point_masses()
    jumps = values[np.argsort(-masses, kind="stable")[: 2 * MOST_POINTS]]
    jumps = jumps[window.holds(jumps)]
    x = np.unique(np.concatenate([window.grid(MOST_POINTS), jumps, np.nextafter(jumps, -np.inf)]))
    return x, model.cdf(x)


def quantile_pairs(
    model: Model, ordered: Floats, lives: LifeTable | None = None
) -> tuple[Floats, Floats]:
    """Return the model's quantiles at (i - 0.5) / n, and the data's. Both tails stay whole.

    With `lives`, there is a point for each finished value, at the middle of its own step.
    """
    if lives:
        ordered = finished_values(lives)
    n, tail = ordered.size, np.arange(min(ordered.size, _WHOLE_TAIL))
    ranks = np.union1d(thin(np.arange(n, dtype=float), MOST_POINTS), [tail, n - 1 - tail])
    values, levels = ordered[ranks.astype(int)], (ranks + 0.5) / n
    if lives:
        counted, shares = (np.append(0, x.cumsum()) for x in (lives.ended, lives.masses))
        levels = np.interp(levels * lives.finished, counted, shares)
    return model.ppf(levels), values


def probability_pairs(
    model: Model, ordered: Floats, lives: LifeTable | None = None
) -> tuple[Floats, Floats]:
    """Return (i - 0.5) / n and the model's CDF at the data. A tie is one point, at its middle."""
    values = np.unique(thin(finished_values(lives) if lives else ordered, MOST_POINTS))
    if lives:
        levels = share_ended(lives, values) - lives.masses[np.searchsorted(lives.times, values)] / 2
    else:
        below, through = (np.searchsorted(ordered, values, side) for side in ("left", "right"))
        levels = (below + through) / (2 * ordered.size)
    return levels, model.cdf(values) - model.pmf(values) / 2
