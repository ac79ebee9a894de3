"""A law in a form that any language can write: routines with their data."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from variatelab.base.validation import Floats
from variatelab.laws.density.formulas.parsing import Node

_DIGITS = 6  # of a rate, a weight or a factor, whose estimate has three at best


class Call:
    """A routine that is given these arguments now, and its first ones when it is used.

    An argument is a number, a flag, a text, None, an array, a `Call`, an `Expression`, or a list
    of those.
    """

    def __init__(self, routine: str, **arguments: Any) -> None:
        self.routine, self.arguments = routine, arguments


@dataclass(frozen=True)
class Expression:
    """A formula's tree, as a function of a table of points with a column for each variable."""

    tree: Node
    variables: tuple[str, ...]


def significant(values: Floats) -> Floats:
    """Keep six significant digits of each value.

    Examples
    --------
    >>> significant(np.array([1 / 3, 2e-9 / 3, 0])).tolist()
    [0.333333, 6.66667e-10, 0.0]
    """
    short = [float(f"{value:.{_DIGITS}g}") for value in values.ravel().tolist()]
    return np.array(short).reshape(values.shape)
