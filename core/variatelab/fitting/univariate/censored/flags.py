"""Checking the flags that say which values are unfinished."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from variatelab.base.errors import DataError
from variatelab.base.validation import as_column, as_numbers
from variatelab.base.wording import count, number
from variatelab.laws.univariate.life_table import LifeTable

FEWEST_FINISHED = 3  # two values fit any family of two parameters exactly
_MEANING = "True where the real value is larger than the recorded one, and False where it is not"


def as_flags(censored: ArrayLike, data: ArrayLike) -> np.ndarray:
    """Return a flag for each value of `data`. A missing value needs none, and gets False."""
    values = as_column(data)
    if isinstance(censored, str) or not np.iterable(censored):
        raise DataError(f"censored must hold a flag for each value: {_MEANING}.")
    flags = as_column(censored)
    if flags.size != values.size:
        raise DataError(
            f"There are {count(values.size, 'value')} and {count(flags.size, 'flag')} in censored. "
            "Each value needs one flag."
        )
    if isinstance(censored, pd.Series) and isinstance(data, pd.Series):
        reordered = flags.index.is_unique and values.index.isin(flags.index).all()
        flags = flags.loc[values.index] if reordered else flags
    needed = ~np.isnan(as_numbers(values))
    if (wrong := np.flatnonzero(needed & ~flags.isin([True, False, 0, 1]).to_numpy())).size:
        cell = flags.iloc[wrong[:1]]
        found = "missing" if cell.isna().all() else repr(cell.tolist()[0])[:40]
        raise DataError(f"Flag {wrong[0] + 1:,} in censored is {found}. It must be {_MEANING}.")
    return np.asarray(needed & flags.isin([True, 1]).to_numpy())


def shortfall(lives: LifeTable) -> str | None:
    """Say why no model can be made of these lives, if none can."""
    ends = lives.times[lives.ended > 0]
    if not ends.size:
        return (
            f"All {lives.size:,} values are unfinished, so the data say only that the real values "
            "are larger. If that is not so, the flag is the wrong way round."
        )
    if lives.finished < FEWEST_FINISHED:
        verb = "is" if lives.finished == 1 else "are"
        return (
            f"Only {lives.finished} of the {lives.size:,} values {verb} finished, and a model "
            f"needs {FEWEST_FINISHED}. Observe for longer, or check which way round the flag is."
        )
    if ends.size == 1:
        return (
            f"All {lives.finished:,} finished values are {number(ends[0], 15)}, and a model needs "
            "two different ones. If that is a time limit, the flag is the wrong way round."
        )
    return None


def check_lives(lives: LifeTable, upper: float) -> None:
    """Refuse lives of which too few ended, or that must go on past the upper bound."""
    if reason := shortfall(lives):
        raise DataError(reason)
    if lives.cut[-1] and lives.last >= upper:
        raise DataError(
            f"A value is unfinished at {number(lives.last, 15)}, so the real one is larger, but "
            f"the upper bound is {number(upper, 15)}. Raise or remove the bound."
        )
