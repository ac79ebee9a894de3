"""How often a sample generated from the Old Faithful data loses one of their three peaks."""

import numpy as np

from variatelab.base.validation import Floats
from variatelab.teaching.papers import summaries
from variatelab.teaching.papers.expectations import unchecked
from variatelab.teaching.papers.kaczynski import generators, geyser
from variatelab.teaching.papers.study import Outcome, Replication

_MEASURE = "Samples that lose a peak, %"
_NODES = 100
_LOWEST = 0.1  # of the highest peak


def peaks(points: Floats) -> int:
    """Count the local maxima of a Gaussian product-kernel estimate."""
    from scipy.ndimage import maximum_filter  # slow to import

    bells = []
    for values in points.T:
        width = values.std(ddof=1) * values.size ** (-1 / 6)
        nodes = np.linspace(values.min() - width, values.max() + width, _NODES)
        bells.append(np.exp(-((np.subtract.outer(nodes, values) / width) ** 2) / 2))
    density = bells[0] @ bells[1].T
    highest_nearby = density == maximum_filter(density, size=3)
    return int(np.sum(highest_nearby & (density > _LOWEST * density.max())))


def _replicate(trial: Replication) -> Outcome:
    return trial.outcome(geyser.samples(trial), lambda each: {_MEASURE: 100.0 * (peaks(each) < 3)})


_BY_EYE = unchecked("The paper counted peaks by eye, so only the order of the methods can agree.")

STUDY = generators.study(
    title="The geyser's peaks",
    place="the text",
    setup="The geyser's density has three peaks. Generate 299 eruptions, estimate their density, "
    "and count the peaks above a tenth of the highest. Lower is better.",
    finding="As published, the hull keeps the peaks and KDE blurs them, less so with half the "
    "bandwidth.",
    methods=generators.labelled("matched", "unmatched", "kdevc", "half_kde", "local", "auto"),
    settings=(geyser.CASE,),
    sizes=(geyser.ERUPTIONS,),
    size_range=None,
    replications=1000,
    quick_replications=300,
    replicate=_replicate,
    expect=lambda cell, published: _BY_EYE,
    summaries={_MEASURE: summaries.Events(100)},
    points=geyser.samples,
    axes=geyser.AXES,
)
