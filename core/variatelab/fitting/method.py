"""A row in a table of methods, for any kind of model."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from variatelab.base.errors import ArgumentError
from variatelab.laws.univariate.families.table import FAMILIES

Result = TypeVar("Result")


@dataclass(frozen=True)
class Method(Generic[Result]):
    """A way to model data. `build` takes a problem, and options by keyword."""

    label: str
    summary: str
    build: Callable[..., Result]
    copies: bool = False  # whether it follows every observation, with no smoothing
    most_columns: float = math.inf

    @property
    def options(self) -> list[str]:
        """The names of the options that the method takes."""
        return list(inspect.signature(self.build).parameters)[1:]


def check_options(method: str, given: Iterable[str], table: Mapping[str, Method[Any]]) -> None:
    """Refuse an option that the method does not take, and say which methods do."""
    for option in given:
        if option not in table[method].options:
            having = (name for name, entry in table.items() if option in entry.options)
            takers = dict.fromkeys("the families" if name in FAMILIES else name for name in having)
            hint = f"It belongs to: {', '.join(takers)}." if takers else "No method has it."
            if not takers and table[method].options:
                hint = f"Its options are: {', '.join(table[method].options)}."
            raise ArgumentError(f"The method {method!r} has no option {option!r}. {hint}")
