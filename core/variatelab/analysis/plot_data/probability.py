"""Points for plots of the CDF, and for Q-Q and P-P plots."""

import numpy as np

from variatelab.analysis.findings.values import cdf_margin
from variatelab.analysis.plot_data.window import Window
from variatelab.base.resolution import tally, thin
from variatelab.base.validation import Floats
from variatelab.models.univariate import Model

MOST_POINTS = 400
_WHOLE_TAIL = 30  # values at each end, where a Q-Q plot shows most


def empirical_cdf(ordered: Floats, window: Window) -> tuple[Floats, Floats, Floats, Floats]:
    """Return the corners of the data's CDF, and a band that holds the true CDF at 95%."""
    steps = thin(ordered[window.holds(ordered)], 2 * MOST_POINTS)
    x = np.unique(np.concatenate([steps, [window.low, window.high]]))
    levels = np.searchsorted(ordered, x, side="right") / ordered.size
    margin = cdf_margin(ordered.size)
    return x, levels, np.maximum(levels - margin, 0), np.minimum(levels + margin, 1)


def model_cdf(model: Model, window: Window) -> tuple[Floats, Floats]:
    """Return points on a model's CDF, with an upright line at each jump."""
    values, masses = model.point_masses()
    jumps = values[np.argsort(-masses, kind="stable")[: 2 * MOST_POINTS]]
    jumps = jumps[window.holds(jumps)]
    x = np.unique(np.concatenate([window.grid(MOST_POINTS), jumps, np.nextafter(jumps, -np.inf)]))
    return x, model.cdf(x)


def quantile_pairs(model: Model, ordered: Floats) -> tuple[Floats, Floats]:
    """Return the model's quantiles at (i - 0.5) / n, and the data's. Both tails stay whole."""
    n, tail = ordered.size, np.arange(min(ordered.size, _WHOLE_TAIL))
    ranks = np.union1d(thin(np.arange(n, dtype=float), MOST_POINTS), [tail, n - 1 - tail])
    return model.ppf((ranks + 0.5) / n), ordered[ranks.astype(int)]


def probability_pairs(model: Model, ordered: Floats) -> tuple[Floats, Floats]:
    """Return (i - 0.5) / n and the model's CDF at the data. A tie is one point, at its middle."""
    values, _ = tally(thin(ordered, MOST_POINTS))
    below, through = (np.searchsorted(ordered, values, side) for side in ("left", "right"))
    return (below + through) / (2 * ordered.size), model.cdf(values) - model.pmf(values) / 2
