"""What a series can come from: finished values, an iterator, or a function that starts one."""

import inspect
import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.typing import SeriesGroupBy

from variatelab.blocks import BLOCK
from variatelab.checks import LARGEST, Floats
from variatelab.errors import DataError
from variatelab.wording import count


def replications(source: Any) -> list[Any]:
    """Return one series, or each of several."""
    found = _split(source)
    if not found:
        raise DataError("There is no series to estimate from.")
    longest = max(len(each) if isinstance(each, Sized) else len(found) for each in found)
    if len(found) > longest > 0:
        raise DataError(
            f"This reads as {len(found):,} replications of at most {count(longest, 'value')}. Pass "
            "one quantity in time order, or a table with a column for each replication."
        )
    return found


def _split(source: Any) -> list[Any]:
    if isinstance(source, pd.DataFrame):
        # Replications of unequal length leave empty cells at the foot of their columns.
        columns = (column.reset_index(drop=True) for _, column in source.items())
        return [column.loc[: column.last_valid_index()] for column in columns]
    if isinstance(source, SeriesGroupBy):
        return [group for _, group in source]
    if isinstance(source, np.ndarray) and source.ndim == 2:
        return list(source if source.shape[0] <= source.shape[1] else source.T)
    items = list(source.values()) if isinstance(source, Mapping) else source
    first = next(iter(items), 0) if isinstance(items, Sequence | pd.Series) else 0
    return list(items) if isinstance(first, Iterator) or np.ndim(first) else [items]


def starter(function: Callable[..., Any]) -> Callable[[np.random.Generator], Any]:
    """Give each run its own stream, as `rng`, as a whole `seed`, or as the one needed argument."""
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        return lambda _: function()
    if "rng" in parameters:
        return lambda rng: function(rng=rng)
    if "seed" in parameters:
        return lambda rng: function(seed=int(rng.integers(2**32)))
    try:
        inspect.signature(function).bind()
    except TypeError:
        return function
    return lambda _: function()


class Feed:
    """Takes from a live source no more than is asked, whether it yields numbers or arrays."""

    def __init__(self, source: Iterable[Any]) -> None:
        if not isinstance(source, Iterable):
            raise DataError(
                f"A live source must yield numbers, but this gave {type(source).__name__}. To call "
                "a function for each value, pass iter(function, None)."
            )
        self._items, self._spare, self._taken = iter(source), np.empty(0), 0
        self.yields_arrays: bool | None = None

    def take(self, most: int) -> Floats:
        """Return up to `most` values, and none only when the source has ended."""
        while not self._spare.size:
            items = list(
                itertools.islice(
                    self._items, 1 if self.yields_arrays in (None, True) else min(most, BLOCK)
                )
            )
            if not items:
                break
            if isinstance(items[0], tuple):
                raise DataError(
                    "The live source yields tuples. Yield one quantity alone, such as the wait "
                    "without its time."
                )
            if self.yields_arrays is None:
                self.yields_arrays = np.ndim(items[0]) > 0
            self._spare = self._checked(items[0] if self.yields_arrays else items)
        now, self._spare = np.split(self._spare, [most])
        return now

    def _checked(self, items: Any) -> Floats:
        try:
            values = np.array(items, dtype=float, ndmin=1)
        except (TypeError, ValueError):
            values = np.empty((0, 0))
        if values.ndim > 1:
            raise DataError("A live source must yield numbers, or flat arrays of them.")
        if (bad := np.flatnonzero(~(np.abs(values) < LARGEST))).size:
            raise DataError(
                f"Value {self._taken + bad[0] + 1:,} of the live source is "
                f"{np.ravel(items)[bad[0]]}. Each must be a finite number."
            )
        self._taken += values.size
        return values
