"""What every plot adds for unfinished values: their marks, the shade past the data, and words."""

import numpy as np

from variatelab.analysis.plot_data.window import Window
from variatelab.base.validation import Floats
from variatelab.base.wording import number, percent
from variatelab.goodness.kaplan_meier import share_ended
from variatelab.laws.univariate.life_table import LifeTable

MOST_MARKS = 120  # across a plot; more would merge, and hide the curve
WEIGHTED_BARS = "The bars have Kaplan–Meier weights, which allow for the unfinished values."
FINISHED_POINTS = "The points are the finished values, at their Kaplan–Meier shares."


def marks(lives: LifeTable, window: Window, most: int = MOST_MARKS) -> tuple[Floats, Floats]:
    """Return times at which lives were cut short, far enough apart to see, and the curve there."""
    x = lives.times[(lives.cut > 0) & window.holds(lives.times)]
    x = x[np.unique(np.searchsorted(window.grid(most), x), return_index=True)[1]]
    return x, share_ended(lives, x)


def beyond(lives: LifeTable, window: Window) -> tuple[float, float] | None:
    """Return the stretch of the view of which the data say nothing, though lives go on."""
    return (lives.last, window.high) if lives.beyond and lives.last < window.high else None


def notes(lives: LifeTable, window: Window) -> list[str]:
    """Say how much probability is in the shade, or else out of sight."""
    if beyond(lives, window):
        where = f"beyond {number(lives.last)}, in the shade, where any model is an assumption"
        return [f"About {percent(lives.beyond)} of the real values lie {where}."]
    if unseen := 1 - float(share_ended(lives, np.array(window.high))):
        return [f"About {percent(unseen)} of the real values lie beyond the view."]
    return []
