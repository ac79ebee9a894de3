"""The one table of methods. The library, the command line and the app all read it."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from variatelab.selection import empirical
from variatelab.selection.parametric import build_family
from variatelab.selection.problem import Fitted
from variatelab.selection.recommended import recommended
from variatelab.univariate.families.table import FAMILIES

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


METHODS: dict[str, Method[Fitted]] = {
    "auto": Method(
        "Recommended",
        "Averages many shapes by how well they fit, and keeps the data's mean and spread.",
        recommended,
    ),
    "resample": Method(
        "Resampling",
        "Repeats the observed values, and never gives a new one.",
        empirical.resample,
        copies=True,
    ),
    "elk": Method(
        "Piecewise linear (ELK)",
        "Fills the gaps between the observed values, and never leaves their range.",
        empirical.elk,
        copies=True,
    ),
    "ebfs": Method(
        "Exponential tail (EBFS)",
        "Fills the gaps between the observed values, and adds a tail beyond the largest.",
        empirical.ebfs,
        copies=True,
    ),
    "kde": Method(
        "Kernel (KDE)",
        "Adds a little noise to an observed value: smooth, but more spread out than the data.",
        empirical.kde,
    ),
    "kdevc": Method(
        "Corrected kernel (KDEVC)",
        "Adds a little noise to an observed value, then shrinks back to the data's spread.",
        empirical.kdevc,
    ),
}
METHODS |= {
    name: Method(
        family.label,
        "A standard family, fitted by maximum likelihood.",
        partial(build_family, name),
    )
    for name, family in FAMILIES.items()
}


def introduction(
    method: str, description: str, table: Mapping[str, Method[Any]], emphasis: str
) -> str:
    """Return a model's description, led by its method's label between marks of `emphasis`."""
    if method not in table:  # as for a formula, whose description says it all
        return description
    label, family = table[method].label, table is METHODS and method in FAMILIES
    rest = description.removeprefix(label) if family else f": {description}"
    return f"{emphasis}{label}{emphasis}{rest}"


def check_options(method: str, given: Iterable[str], table: Mapping[str, Method[Any]]) -> None:
    """Refuse an option that the method does not take, and say which methods do."""
    for option in given:
        if option not in table[method].options:
            having = (name for name, entry in table.items() if option in entry.options)
            takers = dict.fromkeys("the families" if name in FAMILIES else name for name in having)
            hint = f"It belongs to: {', '.join(takers)}." if takers else "No method has it."
            if not takers and table[method].options:
                hint = f"Its options are: {', '.join(table[method].options)}."
            raise ValueError(f"The method {method!r} has no option {option!r}. {hint}")
