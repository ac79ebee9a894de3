"""The entities of a log, in the order of their arrival, each with its class and its values."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from variatelab.base.errors import ArgumentError, DataError, Refusal
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, as_numbers
from variatelab.base.wording import quoted
from variatelab.data.arrivals import arrivals_in
from variatelab.data.conditions import label
from variatelab.data.selection import Selection
from variatelab.data.table import Table
from variatelab.fitting.input import Input
from variatelab.fitting.inputs.roles import Roles
from variatelab.fitting.split.classes import EMPTY, MOST_CLASSES
from variatelab.fitting.time.arrivals.record import on_the_clock


@dataclass(frozen=True, eq=False)
class Column:
    """One value of each entity, or NaN, and whether it is unfinished."""

    values: Floats
    censored: np.ndarray
    title: str
    notes: tuple[Note, ...]

    @property
    def known(self) -> np.ndarray:
        return np.asarray(~np.isnan(self.values))


@dataclass(frozen=True, eq=False)
class Rows:
    table: Table
    roles: Roles
    arrived: pd.Series  # timestamps or readings, with the index of their rows
    days: Floats  # the same, from the clock's zero
    classes: tuple[Any, ...]  # the largest first
    codes: np.ndarray
    columns: dict[str, Column]

    @classmethod
    def of(cls, table: Table, roles: Roles) -> Self:
        if not table.frame.index.is_unique:  # each value must find its own row again
            table = replace(table, frame=table.frame.reset_index(drop=True))
        chosen = Selection(roles.arrival, where=roles.where, case=roles.case)
        arrived = arrivals_in(table, chosen)["timestamps"].sort_values(kind="stable")
        if arrived.empty:
            raise DataError(f"No row that is kept has a time in {quoted(roles.arrival)}.")
        classes, codes = (), np.zeros(arrived.size, int)
        if roles.by:
            classes, codes = classes_of(table.column(roles.by).loc[arrived.index])
        days = on_the_clock(arrived, roles.cycle)[1]
        rows = cls(table, roles, arrived, days, classes, codes, {})
        return replace(rows, columns={name: rows.named(name, own) for name, own in roles.values})

    def named(self, name: str, chosen: Input) -> Column:
        """Take a value, and say in any refusal which one it was."""
        try:
            return self.take(chosen)
        except Refusal as error:
            raise type(error)(f"In the value {quoted(name)}: {error}") from None

    def take(self, chosen: Selection) -> Column:
        """Put each of the values beside the arrival that it belongs to."""
        chosen, table = chosen.named(self.table), self.table
        if chosen.counts or chosen.per_day or chosen.differences or chosen.takes_gaps(table):
            raise ArgumentError(
                "A set needs one value for each arrival, and this gives gaps or counts. For a "
                "length of time, name a start and an end."
            )
        taken = chosen.take(table, warn=False)
        values = as_numbers(taken.values)
        flags = np.zeros(values.size, bool) if taken.censored is None else taken.censored
        places = self._places(taken.values.index)
        # Backwards, so that a case with several values keeps its first.
        used = np.flatnonzero((places >= 0) & ~np.isnan(values))[::-1]
        own, censored = np.full(self.days.size, np.nan), np.zeros(self.days.size, bool)
        own[places[used]], censored[places[used]] = values[used], flags[used]
        if not used.size:
            raise DataError("None of the arrivals that are kept has this value.")
        return Column(own, censored, str(taken.values.name), taken.notes)

    def _places(self, labels: pd.Index) -> np.ndarray:
        """Return the entity of each of these rows, or −1."""
        if self.roles.case is None:
            return self.arrived.index.get_indexer(labels)
        cases = self.table.column(self.roles.case).astype(object)
        firsts = cases.loc[self.arrived.index]
        places = pd.Series(np.arange(firsts.size), pd.Index(firsts))
        places = places[~places.index.duplicated() & places.index.notna()]
        return np.asarray(places.reindex(cases.loc[labels]).fillna(-1).to_numpy(int))


def classes_of(cells: pd.Series) -> tuple[tuple[Any, ...], np.ndarray]:
    """Return the labels, the most frequent first, and each cell's place among them."""
    codes, found = cells.factorize(sort=cells.dtype.kind != "O")
    if len(found) > MOST_CLASSES:
        raise DataError(
            f"Column {quoted(str(cells.name))} has {len(found):,} different values, and a set "
            f"takes {MOST_CLASSES} classes at most. Choose another column, or keep only some rows."
        )
    labels: list[Any] = [label(each) for each in found]
    if (codes < 0).any():
        labels.append(EMPTY)
    elif cells.dtype.kind in "iufb":  # so that a synthetic log compares as the real one does
        is_whole = cells.dtype.kind == "f" and all(each.is_integer() for each in found)
        labels = (found.astype(int) if is_whole else found).tolist()
    # Two cells may be written alike, as 1 and "1" are.
    distinct = list(dict.fromkeys(labels))
    codes = np.array([distinct.index(each) for each in labels])[codes]
    order = np.argsort(-np.bincount(codes), kind="stable")
    return tuple(distinct[place] for place in order), np.argsort(order)[codes]
