"""Which values lie far from the rest."""

import math

import numpy as np
import pandas as pd

from variatelab.base.resolution import tally
from variatelab.base.validation import Floats, as_numbers, as_sample

_FENCE = 3  # interquartile ranges beyond a quartile: "far out" for Tukey (1977)
_WIDENING = 0.45  # ranges for each unit of ln n, which passes the fence at about 800 values
_FEWEST_DISTINCT = 4  # fewer have no quartiles to speak of


def outlying(values: Floats) -> np.ndarray:
    """Mark the values that lie far from the rest.

    Data that cannot be negative must also be far out on the cube-root scale, on which an
    ordinary right tail is not. The fences widen with n, as the extremes of any sample do.
    """
    distinct, counts = tally(np.sort(values))
    bulk = values
    if counts.max() > values.size / 4:  # many zeros would make every other value an outlier
        bulk = values[values != distinct[counts.argmax()]]
    far = np.full(values.size, np.unique(bulk).size >= _FEWEST_DISTINCT)
    reach = max(_FENCE, _WIDENING * math.log(values.size))
    for scale in [np.positive, np.cbrt] if distinct[0] >= 0 else [np.positive]:
        first, third = np.quantile(scale(bulk), [0.25, 0.75])
        margin = reach * (third - first) or math.inf
        far &= (scale(values) < first - margin) | (scale(values) > third + margin)
    return np.asarray(far & np.isin(values, bulk))


def far_out(column: pd.Series) -> "pd.Series[bool]":
    """Mark the outliers of a column that may have missing cells."""
    values, _ = as_sample(column)
    far = np.zeros(column.size, bool)
    # By position, since the sample's values have lost any noise in their last digits.
    far[~np.isnan(as_numbers(column))] = outlying(values)
    return pd.Series(far, column.index, dtype=bool)
