"""The columns that name a row's class, and the combinations of their labels that occur."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

from variatelab.base.errors import DataError
from variatelab.base.resolution import is_whole
from variatelab.base.wording import listing, quoted
from variatelab.data.logs.columns import label
from variatelab.laws.joint.classes import MOST_CLASSES
from variatelab.laws.univariate.rounded import LARGEST_WHOLE
from variatelab.models.joint import Labels

_ID_ROWS, _ID_SHARE = 20, 0.9  # in so many rows, labels that are nearly all different are ids
_JUDGED = 1000  # different cells, which show whether a column of text is really one of numbers
_MOST_CODES = 50  # more whole numbers than this, written as text, are measurements


@dataclass(frozen=True, eq=False)
class Classes:
    """The labels of some rows. A class is a combination of them, one from each such column."""

    columns: tuple[Hashable, ...] | None  # all of the data's, with the numeric ones
    labels: Labels
    codes: np.ndarray  # for each row and column of labels: the place of its label

    @classmethod
    def of(
        cls, columns: tuple[Hashable, ...] | None, width: int, cells: Mapping[int, "pd.Series[str]"]
    ) -> Self:
        """Code the complete `cells`, given by their column's place, or refuse too many classes."""
        names = {place: column_name(columns, place) for place in cells}
        coded = {place: _coded(column, names[place]) for place, column in cells.items()}
        labels = tuple(coded[place][0] if place in coded else () for place in range(width))
        found = cls(columns, labels, np.column_stack([codes for _, codes in coded.values()]))
        if (number := len(found.sizes)) > MOST_CLASSES:
            raise DataError(
                f"{listing(list(names.values()), 5)} occur in {number:,} "
                f"combinations, and a model takes at most {MOST_CLASSES} classes. Leave out one of "
                "these columns, or merge rare labels."
            )
        return found

    @property
    def places(self) -> list[int]:
        return [place for place, labels in enumerate(self.labels) if labels]

    @cached_property
    def of_row(self) -> np.ndarray:
        """Each row's class, numbered in the order of the labels."""
        numbers = np.zeros(len(self.codes), dtype=np.intp)
        for codes in self.codes.T:
            numbers = pd.factorize(numbers * MOST_CLASSES + codes, sort=True)[0]
        return numbers

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.of_row)

    @cached_property
    def members(self) -> list[np.ndarray]:
        """The rows of each class."""
        return np.split(np.argsort(self.of_row, kind="stable"), self.sizes.cumsum()[:-1])

    @cached_property
    def combinations(self) -> np.ndarray:
        """The codes of each class."""
        return np.asarray(self.codes[[rows[0] for rows in self.members]])

    @cached_property
    def names(self) -> list[str]:
        """What each class is called, such as "A, 7"."""
        labels = [self.labels[place] for place in self.places]
        return [
            ", ".join(str(each[code]) for each, code in zip(labels, codes, strict=True))
            for codes in self.combinations
        ]

    def on(self, kept: np.ndarray) -> Self:
        return replace(self, codes=self.codes[kept])


def column_name(columns: tuple[Hashable, ...] | None, place: int) -> str:
    """Return how messages refer to a column."""
    return quoted(str(columns[place])) if columns else f"column {place + 1}"


def class_places(frame: pd.DataFrame) -> list[int]:
    """Return the places of the columns that are categorical, or hold text.

    Text that spells measurements, such as "12.5", is numbers. Where a table has such a column,
    it was read as text throughout, so its columns of text such as "3" are numbers too.
    """
    found: list[int] = []
    codes: list[int] = []
    read_as_text = False
    for place in range(frame.shape[1]):
        column = frame.iloc[:, place]
        if isinstance(column.dtype, pd.CategoricalDtype):
            found.append(place)
        elif column.dtype.kind in "OU" and _holds_text(column := column.dropna()):
            distinct = pd.Series(column.unique()[:_JUDGED]).astype(str)
            numbers = pd.to_numeric(distinct, errors="coerce").dropna().to_numpy(float)
            padded = distinct.str.match(r"0\d").any()  # as no measurement is: "007"
            if padded or 2 * numbers.size <= distinct.size:
                found.append(place)
            elif not is_whole(numbers) or distinct.size > min(column.size / 2, _MOST_CODES):
                read_as_text = True
            else:
                (codes if numbers.size == distinct.size else found).append(place)
    return found if read_as_text else sorted(found + codes)


def _holds_text(cells: "pd.Series[str]") -> bool:
    kind = infer_dtype(cells)
    mixed = kind.startswith("mixed") and any(isinstance(cell, str) for cell in cells)
    return len(cells) > 0 and (kind == "string" or mixed)


def _coded(column: "pd.Series[str]", name: str) -> tuple[tuple[str | float, ...], np.ndarray]:
    """Return a column's labels in order, all of one plain type, and each row's code."""
    if not isinstance(column.dtype, pd.CategoricalDtype) and infer_dtype(column) != "string":
        column = column.map(label)
    codes, distinct = pd.factorize(column, sort=True)
    _check_count(len(distinct), len(column), name)
    labels = pd.Index(distinct.tolist(), tupleize_cols=False)
    if labels.dtype.kind in "iuf" and np.abs(labels.to_numpy(float)).max() <= LARGEST_WHOLE:
        labels = labels.astype(int) if is_whole(labels.to_numpy(float)) else labels
    elif labels.dtype.kind != "b":
        merged, labels = pd.factorize(labels.map(label))  # 1 and "1" are now alike
        codes = merged[codes]
    return tuple(labels.tolist()), codes


def _check_count(labels: int, rows: int, name: str) -> None:
    found = f"{name} has {labels:,} different labels in {rows:,} rows"
    if rows >= _ID_ROWS and labels >= _ID_SHARE * rows:
        raise DataError(f"{found}, so it looks like an id, and not a class. Leave it out.")
    if labels > MOST_CLASSES:
        raise DataError(
            f"{found}, and a model takes at most {MOST_CLASSES} classes. If it is an id, leave it "
            "out; otherwise merge its rare labels."
        )
