"""The working behind a comparison of data with a model, row by row."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import observations
from variatelab.goodness.models import HasCdf, levels, quantiles
from variatelab.models.univariate import Model

_CELLS = 4000


def worked_table(data: ArrayLike, model: HasCdf) -> pd.DataFrame:
    """Return a row for each sorted value, with i from 1 as the index.

    The columns are `x` and the model's `cdf` there; `above`, i/n − F, and `below`,
    F − (i − 1)/n, whose maxima are D⁺ and D⁻; and `level`, (i − 0.5)/n, with the model's
    `quantile` at it. A Q–Q plot is `quantile` against `x`, and a P–P plot `level` against `cdf`.

    Examples
    --------
    >>> from scipy import stats
    >>> table = worked_table([17.5, 19, 20, 26, 34], stats.norm(25, 5))
    >>> table["above"].round(3).tolist()
    [0.133, 0.285, 0.441, 0.221, 0.036]
    """
    ordered = np.sort(observations(data, constant=True))
    n, rank = ordered.size, np.arange(1, ordered.size + 1)
    before, through = levels(model, ordered)
    columns = {
        "x": ordered,
        "cdf": through,
        "above": rank / n - through,
        "below": before - (rank - 1) / n,
        "level": (rank - 0.5) / n,
        "quantile": quantiles(model, (rank - 0.5) / n, ordered),
    }
    return pd.DataFrame(columns, pd.Index(rank, name="i"))


def density_error(model: Model, truth: Any) -> float:
    """Return the area between a model's density and a known one, from 0 to 2.

    `truth` has a `cdf` and a `ppf`. The area is summed over 4,000 cells of equal probability,
    split wherever the model's density jumps.

    Examples
    --------
    >>> from scipy import stats
    >>> from variatelab import fit
    >>> round(density_error(fit([0, 1], "elk"), stats.uniform(0, 2)), 6)
    1.0
    """
    if not (isinstance(model, Model) and hasattr(truth, "cdf") and hasattr(truth, "ppf")):
        raise ArgumentError("density_error needs a Model, and a truth with a cdf and a ppf.")
    edges = np.union1d(truth.ppf(np.arange(_CELLS + 1) / _CELLS), model._law.landmarks())
    edges = edges[np.isfinite(edges)]
    gaps = model.cdf(edges) - truth.cdf(edges)
    return float(np.abs(np.diff(gaps, prepend=0, append=0)).sum())
