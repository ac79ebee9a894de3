"""What a series can come from: finished values, an iterator, or a function that starts one."""

import inspect
import itertools
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Sized
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pandas.api.typing import SeriesGroupBy

from variatelab.base.blocks import BLOCK
from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.validation import LARGEST, Floats, as_column, as_numbers, as_sample
from variatelab.base.wording import count, quoted

MOST_REPLICATIONS = 1000  # more labels than this are the sign of a wrong column, and slow


def label_text(label: Hashable) -> str:
    """Write a replication's label. Whole numbers are floats in a column with an empty cell."""
    return quoted(label) if isinstance(label, str) else str(label).removesuffix(".0")


def by_label(source: Any, replications: ArrayLike) -> dict[Hashable, Floats]:
    """Return each replication's values in their own order, with NaN for any that are missing."""
    if isinstance(source, str | Iterator) or callable(source):
        raise ArgumentError("replications labels finished values. A live source takes runs.")
    if isinstance(replications, str) or not isinstance(replications, Iterable):
        raise ArgumentError(f"replications must hold a label for each value, not {replications!r}.")
    values, labels = as_numbers(source), as_column(replications)
    if values.size != labels.size:
        raise DataError(
            f"Each value needs a replication, but there are {count(values.size, 'value')} and "
            f"{count(labels.size, 'label')}."
        )
    as_sample(values)  # refused here, a bad value is named by its place in the whole column
    try:
        places, names = pd.factorize(labels.mask(labels.isin([""])))
    except TypeError:
        raise DataError("Each label of a replication must be one number or one text.") from None
    if (unlabelled := np.flatnonzero((places < 0) & ~np.isnan(values))).size:
        raise DataError(
            f"{count(unlabelled.size, 'value has', 'values have')} no replication, the first at "
            f"position {unlabelled[0] + 1:,}. Fill in the labels, or remove those rows."
        )
    if len(names) > min(MOST_REPLICATIONS, values.size / 2):
        raise DataError(
            f"The labels name {len(names):,} replications for {values.size:,} values. There can "
            f"be at most {MOST_REPLICATIONS:,}, each of many values. Is this the right column?"
        )
    # A row with neither a value nor a label is only a missing value, wherever it is counted.
    groups = pd.Series(values).groupby(places.clip(0))
    return {name: np.asarray(groups.get_group(k)) for k, name in enumerate(names.tolist())}


def by_shape(source: Any) -> dict[Hashable, Any]:
    """Return one series, or each of several, as the source's own shape divides them."""
    found = _split(source)
    if not found:
        raise DataError("There is no series to estimate from.")
    longest = max(len(each) if isinstance(each, Sized) else len(found) for each in found)
    if len(found) > longest > 0:
        raise DataError(
            f"This reads as {len(found):,} replications of at most {count(longest, 'value')}. Pass "
            "one quantity in time order, or a table with a column for each replication."
        )
    return dict(enumerate(found, start=1))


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
    return list(items) if np.iterable(first) and not isinstance(first, str | bytes) else [items]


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
            wanted = min(most, BLOCK) if self.yields_arrays is False else 1
            items = list(itertools.islice(self._items, wanted))
            if not items:
                break
            if isinstance(items[0], tuple):
                raise DataError(
                    "The live source yields tuples. Yield one quantity alone, such as the wait "
                    "without its time."
                )
            if self.yields_arrays is None:
                self.yields_arrays = np.iterable(items[0]) and not isinstance(items[0], str | bytes)
            self._spare = self._checked(items[0] if self.yields_arrays else items)
        now, self._spare = np.split(self._spare, [most])
        return now

    def _checked(self, items: Any) -> Floats:
        try:
            values = np.array(items, dtype=float, ndmin=1)
        except (TypeError, ValueError, OverflowError):
            values = np.empty((0, 0))
        if values.ndim > 1:
            raise DataError("A live source must yield numbers, or flat arrays of them.")
        if (bad := np.flatnonzero(~(np.abs(values) < LARGEST))).size:
            raise DataError(
                f"Value {self._taken + bad[0] + 1:,} of the live source is "
                f"{np.ravel(items)[bad[0]]}. Each must be a number within ±{LARGEST:g}."
            )
        self._taken += values.size
        return values
