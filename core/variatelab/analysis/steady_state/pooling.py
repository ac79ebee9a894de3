"""One law from the runs of an estimate, to draw from."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from variatelab.analysis.steady_state.run import Run
from variatelab.base.validation import Floats
from variatelab.laws.law import Law
from variatelab.laws.univariate.discrete import Discrete
from variatelab.laws.univariate.kernel import KernelDensity
from variatelab.laws.univariate.masses import WithMasses
from variatelab.laws.univariate.tabulated import Tabulated


def point_masses(runs: Sequence[Run]) -> tuple[Floats, Floats]:
    """Return the values that are set apart, and their mean share over the runs."""
    values = np.concatenate([run._masses for run in runs])
    distinct, place = np.unique(values, return_inverse=True)
    shares = np.concatenate([run._shares() for run in runs])
    return distinct, np.bincount(place, shares, distinct.size) / len(runs)


def discrete(runs: Sequence[Run]) -> Law | None:
    """Return the mean of the runs' exact shares, if each repeats a few values."""
    shares: defaultdict[float, float] = defaultdict(float)
    for run in runs:
        if run._few_values is None:
            return None
        for value, count in run._few_values.items():
            shares[value] += count / run.size
    values, masses = np.array(sorted(shares.items())).T.copy()
    return Discrete(values, masses)


def histogram_part(runs: Sequence[Run]) -> Law:
    """Return the mean of the runs' histograms, without the point masses."""
    curves = [run._continuous_cdf() for run in runs]
    knots = np.unique(np.concatenate([each for each, _ in curves]))
    levels = np.sum([np.interp(knots, *curve) for curve in curves], axis=0)
    return Tabulated(knots, np.diff(levels).clip(0))


def kernel_part(runs: Sequence[Run]) -> Law:
    """Return the smoothed bootstrap of all the runs' values, without the point masses."""
    laws = [law for run in runs if (law := run._law(0, run.size)[0])]
    pooled = np.sort(np.concatenate([law.centres for law in laws]))
    bandwidth = float(np.mean([law.bandwidth for law in laws]))
    lower, upper = min(law.lower for law in laws), max(law.upper for law in laws)
    return KernelDensity(pooled, bandwidth, laws[0].kernel, lower, upper)


def with_masses(part: Law, runs: Sequence[Run]) -> Law:
    values, shares = point_masses(runs)
    return WithMasses(part, values, shares) if values.size else part
