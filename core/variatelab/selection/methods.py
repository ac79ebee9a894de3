"""The one table of methods. The library, the command line and the app all read it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from variatelab.selection import empirical
from variatelab.selection.parametric import build_family
from variatelab.selection.problem import Fitted
from variatelab.selection.recommended import recommended
from variatelab.univariate.families.table import FAMILIES


@dataclass(frozen=True)
class Method:
    """A way to model one variable. `build` takes a Problem, and options by keyword."""

    label: str
    summary: str
    build: Callable[..., Fitted]

    @property
    def options(self) -> list[str]:
        """The names of the options that the method takes."""
        return list(inspect.signature(self.build).parameters)[1:]


METHODS: dict[str, Method] = {
    "auto": Method(
        "Recommended",
        "Averages many shapes by how well they fit, and keeps the data's mean and spread.",
        recommended,
    ),
    "resample": Method(
        "Resampling",
        "Repeats the observed values, and never gives a new one.",
        empirical.resample,
    ),
    "elk": Method(
        "Piecewise linear (ELK)",
        "Fills the gaps between the observed values, and never leaves their range.",
        empirical.elk,
    ),
    "ebfs": Method(
        "Exponential tail (EBFS)",
        "Fills the gaps between the observed values, and adds a tail beyond the largest.",
        empirical.ebfs,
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


def introduction(method: str, description: str, emphasis: str = "") -> str:
    """Return a model's description, led by its method's label between marks of `emphasis`."""
    label = METHODS[method].label
    rest = description.removeprefix(label) if method in FAMILIES else f": {description}"
    return f"{emphasis}{label}{emphasis}{rest}"
