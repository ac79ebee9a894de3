"""What every joint method is given, and what it gives back."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from variatelab.base.errors import ArgumentError, DataError, Refusal
from variatelab.base.noise import without_noise
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, as_numbers, as_sample
from variatelab.base.wording import count, quoted
from variatelab.fitting.joint.classes import Classes, class_places, column_name
from variatelab.fitting.univariate.posing import kept_within
from variatelab.fitting.univariate.problem import Problem, pose
from variatelab.laws.joint.law import JointLaw
from variatelab.laws.joint.limits import round_whole
from variatelab.laws.joint.relations import Linear, Order, linear_relations, orders

MOST_COLUMNS = 1000  # the work grows with their square, and takes seconds here
_MOST_LUCK = 0.01  # the chance that unrelated columns are said to keep any order
PerColumn = Any  # None, one value for all, a value for each, or a mapping from names


@dataclass(frozen=True, eq=False)
class Rows:
    """Complete, finite rows, and which rows of the caller's data they were.

    `points` and `columns` are those of the numbers alone, without any `classes`.
    """

    points: Floats
    columns: tuple[Hashable, ...] | None
    complete: np.ndarray
    places: list[int]  # of the numbers among the caller's columns
    earliest: int = 0  # rows that only lack the time since a timestamp before them
    classes: Classes | None = None

    @property
    def missing(self) -> int:
        return self.complete.size - len(self.points) - self.earliest

    def name(self, column: int) -> str:
        """Return how messages refer to a column of numbers."""
        if self.columns:
            return quoted(str(self.columns[column]))
        return column_name(None, self.places[column])

    @cached_property
    def coded(self) -> Floats:
        """All the columns, as a law draws them: with each label's code in its place."""
        if self.classes is None:
            return self.points
        coded = np.empty((len(self.points), len(self.classes.labels)))
        coded[:, self.places], coded[:, self.classes.places] = self.points, self.classes.codes
        return coded

    def numbers(self, coded: Floats) -> Floats:
        """Return the columns of numbers among coded rows."""
        return coded if self.classes is None else coded[:, self.places]


@dataclass(frozen=True, eq=False)
class JointProblem:
    """Checked rows, with the limits that each column's variates must keep."""

    rows: Rows
    each: tuple[Problem, ...]  # the columns on their own
    smooth: bool = True  # whether the recommended method may take time to smooth each column

    @property
    def points(self) -> Floats:
        return self.rows.points

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        lower, upper = np.reshape([(each.lower, each.upper) for each in self.each], (-1, 2)).T
        return lower, upper

    @property
    def limits(self) -> tuple[Floats, Floats]:
        """The bounds of the law before rounding: a whole number owns half a unit each side."""
        lower, upper = np.array([column.limits for column in self.each]).T
        return lower, upper

    @property
    def whole(self) -> np.ndarray:
        return np.array([column.integer for column in self.each], dtype=bool)

    @cached_property
    def relations(self) -> list[Linear]:
        return linear_relations(self.points) if len(self.each) > 1 else []

    @property
    def is_singular(self) -> bool:
        """Whether some column follows exactly from the others."""
        return any(rule.exact for rule in self.relations)

    @cached_property
    def orders(self) -> list[Order]:
        """The orders between columns that every row keeps, once it is rounded."""
        return orders(round_whole(self.points.copy(), self.whole, *self.bounds))

    @cached_property
    def evident_orders(self) -> list[Order]:
        """Those of the orders that unrelated columns would seldom keep by luck."""
        pairs = math.perm(len(self.each), 2)
        return [rule for rule in self.orders if luck(rule, self.each) < _MOST_LUCK / pairs]

    def on(self, kept: np.ndarray) -> "JointProblem":
        """Return the problem for some of the rows, within the same limits."""
        points, classes = self.points[kept], self.rows.classes and self.rows.classes.on(kept)
        complete = np.ones(len(points), dtype=bool)
        rows = replace(self.rows, points=points, complete=complete, earliest=0, classes=classes)
        _check_rows(rows)
        columns = zip(self.each, rows.points.T, strict=True)
        each = (replace(column, ordered=np.sort(values)) for column, values in columns)
        return _off_a_line(replace(self, rows=rows, each=tuple(each)))

    def part(self, points: Floats, columns: list[int]) -> "JointProblem":
        """Return the problem for one class's rows, in some of the columns."""
        names = self.rows.columns and tuple(self.rows.columns[column] for column in columns)
        places = [self.rows.places[column] for column in columns]
        rows = Rows(points[:, columns], names, np.ones(len(points), dtype=bool), places)
        each = (replace(self.each[at], ordered=np.sort(points[:, at])) for at in columns)
        return replace(self, rows=rows, each=tuple(each))


@dataclass(frozen=True)
class JointFitted:
    """What a method makes of a problem: a law within the limits, not yet rounded."""

    law: JointLaw
    notes: Sequence[Note] = ()
    _: KW_ONLY
    description: str = ""
    bandwidth: float | None = None


def as_rows(data: Any, *, usable: np.ndarray | None = None) -> Rows:
    """Return the complete rows of a table. `usable` marks further rows as incomplete."""
    frame, named = _as_frame(data)
    if frame.shape[1] < 2:
        raise DataError(
            f"The data have {count(frame.shape[1], 'column')}, and at least two are needed. "
            "Use fit for one variable."
        )
    if frame.shape[1] > MOST_COLUMNS:
        raise DataError(
            f"The data have {frame.shape[1]:,} columns, and a joint model takes at most "
            f"{MOST_COLUMNS:,}. Each observation is a row, not a column."
        )
    columns = tuple(frame.columns) if named else None
    labelled = class_places(frame)
    places = [place for place in range(frame.shape[1]) if place not in labelled]
    points = _numbers(frame, places, columns)
    complete = np.asarray(~np.isnan(points).any(axis=1))
    complete &= frame.iloc[:, labelled].notna().to_numpy(bool).all(axis=1)
    if usable is not None:
        if usable.size != complete.size:
            raise ArgumentError(
                f"There are {count(usable.size, 'label')} for {count(complete.size, 'row')}. "
                "groups needs a label for each row."
            )
        complete &= usable
    earliest = frame.index[~complete].isin(frame.attrs.get("earliest", []))
    names = columns and tuple(columns[place] for place in places)
    _check_rows(rows := Rows(points[complete], names, complete, places, int(earliest.sum())))
    if not labelled:
        return rows
    cells = {place: frame.iloc[complete, place] for place in labelled}
    return replace(rows, classes=Classes.of(columns, frame.shape[1], cells))


def pose_joint(rows: Rows, lower: PerColumn, upper: PerColumn, integer: PerColumn) -> JointProblem:
    """Settle each column's bounds, and refuse data that lie outside them or on one line."""
    given = {"lower": lower, "upper": upper, "integer": integer}
    limits = zip(*(per_column(name, value, rows) for name, value in given.items()), strict=True)
    each, points = [], np.empty_like(rows.points)
    for place, (low, high, whole) in enumerate(limits):
        try:
            recorded = rows.points[:, place]
            points[:, place] = kept_within(without_noise(recorded), recorded, low, high)
            each.append(pose(points[:, place], low, high, whole))
        except Refusal as error:
            raise type(error)(f"In {rows.name(place)}: {error}") from None
    return _off_a_line(JointProblem(replace(rows, points=points), tuple(each)))


def per_column(option: str, value: PerColumn, rows: Rows) -> list[Any]:
    """Return an option's value for each column of numbers. A list may skip the classes."""
    width, classes = rows.points.shape[1], rows.classes
    if isinstance(value, Mapping) or isinstance(value, pd.Series) and rows.columns:
        keys, by_key = list(rows.columns or rows.places), dict(value)
        if unknown := [key for key in by_key if key not in keys]:
            among = "the columns of numbers" if classes else "the columns"
            raise ArgumentError(f"{option} names {unknown[0]!r}, which is not among {among}.")
        return [by_key.get(key) for key in keys]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [value] * width
    values = list(value)
    if classes and len(values) == len(classes.labels):
        for place in classes.places:
            if values[place] is not None and option != "integer":
                name = column_name(classes.columns, place)
                raise ArgumentError(f"{name} holds classes, so its {option} must be None.")
        return [values[place] for place in rows.places]
    if len(values) != width:
        raise ArgumentError(
            f"{option} has {count(len(values), 'value')} for {width} columns. Give one for each, "
            "or a dictionary from a column's name to its value."
        )
    return values


def luck(rule: Order, columns: Sequence[Problem]) -> float:
    """Return the chance that the rule would hold if its two columns were paired at random.

    Pair the small column's values from the largest down. Each must draw one of the partners that
    are large enough, and all those drawn before it were among them.
    """
    small, large = columns[rule.small].ordered[::-1], columns[rule.large].ordered
    fitting = large.size - np.searchsorted(large, small, "right" if rule.strict else "left")
    drawn = np.arange(large.size)
    return float(np.prod(np.maximum(fitting - drawn, 0) / (large.size - drawn)))


def _as_frame(data: Any) -> tuple[pd.DataFrame, bool]:
    if isinstance(data, pd.DataFrame):
        return data, True
    if isinstance(data, str | bytes) or not isinstance(data, Iterable):
        raise DataError(
            f"The data must be a DataFrame or an array of rows, not {type(data).__name__}. "
            "To model a file, read it with read_table and pass columns of its frame."
        )
    try:
        if isinstance(data, Mapping) or hasattr(data, "columns"):
            names = data if isinstance(data, Mapping) else data.columns
            return pd.DataFrame({name: data[name] for name in names}), True  # type: ignore[index]
        if isinstance(data, np.ndarray):
            return pd.DataFrame(data), bool(data.dtype.names)
        listed = list(data)
        if len({len(row) for row in listed if hasattr(row, "__len__")}) > 1:
            raise ValueError("the rows differ in length")
        return pd.DataFrame(listed), False
    except (TypeError, ValueError) as error:
        raise DataError(f"The data are not a table with a row an observation: {error}.") from None


def _numbers(frame: pd.DataFrame, places: list[int], names: tuple[Hashable, ...] | None) -> Floats:
    points = np.empty((len(frame), len(places)))
    for column, place in zip(points.T, places, strict=True):
        try:
            column[:] = as_numbers(frame.iloc[:, place])
        except DataError as error:
            raise DataError(f"In {column_name(names, place)}: {error}") from None
    if np.isinf(points).any():
        row, at = np.argwhere(np.isinf(points))[0]
        raise DataError(
            f"Row {row + 1:,} has an infinite value in {column_name(names, places[at])}. Every "
            "value must be finite: remove or correct it."
        )
    return points


def _check_rows(rows: Rows) -> None:
    size, width = rows.points.shape
    if size <= width:
        aside = f" ({rows.missing:,} more with a missing value)" if rows.missing else ""
        transposed = 1 < size < width / 2 and not aside
        hint = " Each observation is a row, not a column." if transposed else ""
        need = f"{width} columns need" if width > 1 else "a model needs"
        raise DataError(
            f"The data hold {count(size, 'complete row')}{aside}, and {need} at least "
            f"{width + 1}.{hint}"
        )
    for place, column in enumerate(rows.points.T):
        try:
            as_sample(column)
        except DataError as error:
            raise DataError(f"In {rows.name(place)}: {error}") from None


def _off_a_line(problem: JointProblem) -> JointProblem:
    if problem.rows.classes:  # which are a variable of their own
        return problem
    if sum(relation.exact for relation in problem.relations) == len(problem.each) - 1:
        other = "other" if len(problem.each) == 2 else "others"
        raise DataError(
            f"The points lie on one line. Model {problem.rows.name(0)} alone, and work out the "
            f"{other} from it."
        )
    return problem
