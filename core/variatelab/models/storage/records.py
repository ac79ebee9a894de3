"""The parts that a format is described with: kinds of value, and records that hold them.

Reading takes two steps. Pydantic checks each entry by itself, and `built` then makes the objects.
"""

import math
from collections.abc import Callable, Collection
from typing import Annotated, Any, ClassVar, Literal, Union

import numpy as np
import pydantic
from pydantic import AfterValidator, Field

from variatelab.base.errors import DataError
from variatelab.base.wording import quoted

_LARGEST = 1e200  # a bound beyond it counts as none, so no model holds such a number


class Damage(DataError):
    """What is wrong with a file, as the end of a sentence."""


class Record(pydantic.BaseModel, strict=True, extra="forbid", defer_build=True):
    """An object in a file, with exactly the entries that its class declares."""

    makes: ClassVar[type] = dict  # from the entries, by keyword
    agrees: ClassVar[Callable[[Any], object] | None] = None  # a test of all the entries together


def record(makes: type, agrees: Callable[[Any], object] | None = None, /, **entries: Any) -> Any:
    """Declare a record. An entry named `type` is the text that tells it from others."""
    if "type" in entries:
        entries["type"] = Literal[entries["type"]]
    kind = pydantic.create_model(makes.__name__, __base__=Record, **entries)
    kind.makes, kind.agrees = makes, agrees
    return kind


def one_of(records: list[Any]) -> Any:
    return Annotated[Union[*records], Field(discriminator="type")]


def checked(kind: Any, test: Callable[[Any], object], wanted: str) -> Any:
    def check(value: Any) -> Any:
        if not test(value):
            raise Damage(f"is not {wanted}")
        return value

    return converted(kind, check)


def converted(kind: Any, convert: Callable[[Any], Any]) -> Any:
    return Annotated[kind, AfterValidator(convert)]


def listed(kind: Any, least: int = 0) -> Any:
    return Annotated[list[kind], Field(min_length=least, fail_fast=True)]


def choice(names: Collection[str]) -> Any:
    return checked(str, names.__contains__, f"one of {', '.join(names)}")


WHOLE: Any = Annotated[int, Field(ge=0, lt=int(_LARGEST))]
NUMBER: Any = Annotated[float, Field(gt=-_LARGEST, lt=_LARGEST, allow_inf_nan=False)]
POSITIVE = checked(NUMBER, lambda x: x > 0, "positive")
# JSON has no infinity, so null stands for no bound.
LOWER = converted(NUMBER | None, lambda x: -math.inf if x is None else x)
UPPER = converted(NUMBER | None, lambda x: math.inf if x is None else x)
LOWERS, UPPERS, FLAGS, NUMBERS = (
    converted(listed(kind, least=1), np.array) for kind in (LOWER, UPPER, bool, NUMBER)
)
SORTED = checked(NUMBERS, lambda x: (np.diff(x) >= 0).all(), "sorted")
INCREASING = checked(NUMBERS, lambda x: (np.diff(x) > 0).all(), "increasing")
WEIGHTS = checked(NUMBERS, lambda x: x.min() >= 0 < x.max(), "a list of weights")
_LISTS = listed(listed(NUMBER, least=1), least=1)
ROWS = converted(checked(_LISTS, lambda rows: len({*map(len, rows)}) == 1, "a table"), np.array)


def validated(kind: type[Record], stored: Any, name: str) -> Any:
    """Check what JSON gave against a record, and put the first fault in plain words."""
    try:
        return kind.model_validate(stored)
    except pydantic.ValidationError as error:
        fault = error.errors()[0]
    *owners, entry = [name, *(quoted(key) for key in fault["loc"] if isinstance(key, str))]
    details = fault.get("ctx", {})
    match fault["type"]:
        case "missing":
            raise Damage(f"{owners[-1]} lacks {entry}")
        case "extra_forbidden":
            raise Damage(f"{owners[-1]} has the unknown entry {entry}")
        case "union_tag_not_found" | "union_tag_invalid":
            raise Damage(f"the type of {entry} is missing, or is not one that can stand there")
        case "model_type" | "model_attributes_type" | "dict_type":
            raise Damage(f"{entry} is not an object")
        case "less_than" | "greater_than" | "finite_number":
            raise Damage(f"{entry} has a number that is not below {_LARGEST:g} in size")
        case "value_error":
            raise Damage(f"{entry} {details['error']}")
    raise Damage(f"in {entry}, {fault['msg'].lower().replace('input', 'the value')}")


def built(value: Any) -> Any:
    """Make the objects that checked records stand for, from the innermost outwards."""
    if isinstance(value, list):
        return tuple(map(built, value))
    if not isinstance(value, Record):
        return value
    entries = {name: built(entry) for name, entry in value if name != "type"}
    if (agrees := type(value).agrees) and not agrees(value.model_copy(update=entries)):
        name = getattr(value, "type", value.makes.__name__.lower())
        raise Damage(f'the parts of "{name}" do not agree')
    return value.makes(**entries)
