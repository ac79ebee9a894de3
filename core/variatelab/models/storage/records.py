"""The kinds of value in a model file: how each is written, and checked when it is read."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from variatelab.wording import quoted

_LARGEST = 1e200


class Damage(ValueError):
    """What is wrong with a file, as the end of a sentence."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Damage(fault)


@dataclass(frozen=True)
class Field:
    """`read` takes a value from JSON and its name, and raises `Damage` if it will not do."""

    read: Callable[[Any, str], Any]
    write: Callable[[Any], Any] = lambda value: value


def read_record(stored: Any, fields: Mapping[str, Field], name: str) -> dict[str, Any]:
    """Read an object that has exactly these fields."""
    require(isinstance(stored, dict), f"{name} is not an object")
    for key in [*fields, *stored]:
        require(key in stored, f"{name} lacks {quoted(key)}")
        require(key in fields, f"{name} has the unknown entry {quoted(key)}")
    return {key: field.read(stored[key], quoted(key)) for key, field in fields.items()}


def write_record(values: Sequence[Any], fields: Mapping[str, Field]) -> dict[str, Any]:
    return {key: field.write(x) for (key, field), x in zip(fields.items(), values, strict=True)}


def record(kind: type, **fields: Field) -> Field:
    """A dataclass with these fields."""
    return Field(
        lambda stored, name: kind(**read_record(stored, fields, name)),
        lambda value: write_record([getattr(value, key) for key in fields], fields),
    )


def checked(field: Field, test: Callable[[Any], object], wanted: str) -> Field:
    def read(stored: Any, name: str) -> Any:
        value = field.read(stored, name)
        require(test(value), f"{name} is not {wanted}")
        return value

    return Field(read, field.write)


def converted(field: Field, convert: Callable[[Any], Any]) -> Field:
    return Field(lambda stored, name: convert(field.read(stored, name)), field.write)


def optional(field: Field, absent: float | None = None) -> Field:
    """A value or null. JSON has no infinity, so null stands for that too."""
    return Field(
        lambda stored, name: absent if stored is None else field.read(stored, name),
        lambda x: None if x is None or absent is not None and x == absent else field.write(x),
    )


def listed(field: Field) -> Field:
    return Field(
        lambda stored, name: tuple(field.read(x, name) for x in _LIST.read(stored, name)),
        lambda values: [field.write(x) for x in values],
    )


def named(field: Field) -> Field:
    return Field(
        lambda stored, name: {k: field.read(x, name) for k, x in OBJECT.read(stored, name).items()},
        lambda values: {key: field.write(x) for key, x in values.items()},
    )


def choice(names: Collection[str]) -> Field:
    return checked(TEXT, names.__contains__, f"one of {', '.join(names)}")


def _typed(wanted: str, *types: type, write: Callable[[Any], Any]) -> Field:
    return checked(Field(lambda stored, _: stored, write), lambda x: type(x) in types, wanted)


def _array(dimensions: int, wanted: str) -> Field:
    def read(stored: Any, name: str) -> Any:
        fault = f"{name} is not {wanted}"
        try:
            values = np.array(stored)
            if values.dtype == object:  # whole numbers beyond 64 bits, or nulls
                values = values.astype(float)
        except (ValueError, TypeError, OverflowError):
            raise Damage(fault) from None
        require(values.dtype.kind in "iuf" and values.ndim == dimensions and values.size, fault)
        require((np.abs(values) < _LARGEST).all(), fault)
        return values.astype(float)

    return Field(read, np.ndarray.tolist)


OBJECT = _typed("an object", dict, write=dict)
_LIST = _typed("a list", list, write=list)
TEXT = _typed("text", str, write=str)
FLAG = _typed("true or false", bool, write=bool)
WHOLE = checked(_typed("a whole number", int, write=int), lambda n: n >= 0, "0 or more")
NUMBER = converted(
    checked(_typed("a number", int, float, write=float), lambda x: abs(x) < _LARGEST, "finite"),
    float,
)
POSITIVE = checked(NUMBER, lambda x: x > 0, "positive")
LOWER, UPPER = optional(NUMBER, -math.inf), optional(NUMBER, math.inf)
LOWERS, UPPERS, FLAGS = (converted(listed(each), np.array) for each in (LOWER, UPPER, FLAG))
NUMBERS = _array(1, "a list of numbers")
SORTED = checked(NUMBERS, lambda x: (np.diff(x) >= 0).all(), "sorted")
INCREASING = checked(NUMBERS, lambda x: (np.diff(x) > 0).all(), "increasing")
WEIGHTS = checked(NUMBERS, lambda x: x.min() >= 0 < x.max(), "a list of weights")
ROWS = _array(2, "a table of numbers")
