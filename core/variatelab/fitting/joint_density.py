"""From a log-concave density in several variables to a joint model."""

import inspect
import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError
from variatelab.base.validation import Floats, as_whole, check_choice
from variatelab.base.wording import count, listing, number, percent
from variatelab.fitting.density import domain, title
from variatelab.laws.density.density import Function, Given
from variatelab.laws.density.formulas.parsing import LETTERS, NUMBERED
from variatelab.laws.density.several.law import HATS, LogConcave
from variatelab.models.joint import JointModel

MOST_POINTS = 200


def from_joint_density(
    density: Given,
    *,
    dimensions: int | None = None,
    lower: Any = None,
    upper: Any = None,
    constraints: ArrayLike | None = None,
    method: str = "auto",
    mode: ArrayLike | None = None,
    points: ArrayLike | None = None,
    most_points: int = 50,
) -> JointModel:
    """Build an exact model of a log-concave density of 2 to 10 variables.

    Parameters
    ----------
    density
        A formula in x, y and z, or in x1 to x10; or a function with an argument for each.
    dimensions
        How many variables there are, if the formula or the function does not show it.
    lower, upper
        One bound for all the variables, or a list with one each. None means no bound.
    constraints
        A row (a₁, …, b) for each further condition a·x ≤ b.
    method
        "polygons" for two variables, or "cones". "auto" takes the first that applies.
    mode
        A point to start from, if the density is 0 nearly everywhere.
    points, most_points
        For polygons: the design points to start from, and how many there may be in the end.

    Examples
    --------
    >>> joint = from_joint_density("exp(-(x^2 - x*y + y^2))")
    >>> list(joint.sample(5, rng=1)), joint.envelope.acceptance > 0.9
    (['x', 'y'], True)
    """
    check_choice("method", method, ("auto", *HATS))
    function = Function(density)
    names = _variables(function, dimensions)
    size = len(names)
    if method == "auto":
        method = "polygons" if size == 2 else "cones"
    if method == "polygons" and size != 2:
        raise ArgumentError(f"Polygons are for two variables, and there are {size}. Use cones.")
    if method == "cones" and points is not None:
        raise ArgumentError("points are for polygons. Cones choose their own.")
    most_points = as_whole("most_points", most_points, 0, MOST_POINTS)
    ends = zip(_each("lower", lower, size), _each("upper", upper, size), strict=True)
    low, high = np.array([domain(*pair) for pair in ends]).T
    for name, span in zip(names, high - low, strict=True):
        unused = function.formula and not function.formula.uses(name)
        if unused and math.isinf(span) and constraints is None:
            raise ArgumentError(
                f"The formula does not use {name}, which therefore needs two bounds. If there is "
                "only one variable, write it as x."
            )
    start = _rows("mode", mode, size)
    law = LogConcave(
        density,
        low,
        high,
        _rows("Each of the constraints", constraints, size + 1),
        None if start is None else start[0],
        method,
        _rows("Each of the points", points, size),
        most_points,
    )
    pieces = count(law.envelope.pieces, method.removesuffix("s"))
    bounds = [
        f"{name} from {number(first, 6)} to {number(last, 6)}"
        for name, first, last in zip(names, low, high, strict=True)
        if math.isfinite(first) or math.isfinite(last)
    ]
    within = f", with {listing(bounds)}" if bounds else ""
    return JointModel(
        _law=law,
        method=method,
        description=f"The density {title(density)}{within}, by rejection over {pieces}. It accepts "
        f"{percent(law.envelope.acceptance)} of its candidates.",
        columns=names,
        integer=(False,) * size,
        _lower=low,
        _upper=high,
    )


def _variables(function: Function, dimensions: int | None) -> tuple[str, ...]:
    named: tuple[str, ...] = ()
    if function.formula:
        named = function.formula.variables
    elif callable(function.given):
        try:
            parameters = list(inspect.signature(function.given).parameters.values())
        except ValueError:  # some built-in functions have none to read
            parameters = []
        plain = (p for p in parameters if p.kind <= p.POSITIONAL_OR_KEYWORD)
        named = tuple(p.name for p in plain if p.default is p.empty)
        if len(named) == 1 and not any(p.kind == p.VAR_POSITIONAL for p in parameters):
            raise ArgumentError(
                "The function takes one argument, and needs one for each variable. If it takes a "
                "vector, pass lambda x, y: f(np.stack([x, y], axis=-1)). For one variable, use "
                "from_density."
            )
    size = len(named) if dimensions is None else dimensions
    if not isinstance(size, numbers.Integral) or not max(len(named), 2) <= size <= len(NUMBERED):
        raise ArgumentError(
            f"There must be 2 to 10 variables; the density names {len(named)}, and dimensions is "
            f"{dimensions!r}. A function takes each as an argument. For one, use from_density."
        )
    if size == len(named):
        return named
    return (LETTERS if size <= len(LETTERS) and "x1" not in named else NUMBERED)[:size]


def _each(name: str, bound: Any, size: int) -> list[Any]:
    bounds = list(bound) if np.ndim(np.array(bound, dtype=object)) else [bound] * size
    if len(bounds) != size:
        raise ArgumentError(f"{name} has {count(len(bounds), 'value')} for {size} variables.")
    return bounds


def _rows(name: str, given: ArrayLike | None, width: int) -> Floats | None:
    if given is None:
        return None
    try:
        rows = np.array(given, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        rows = np.empty(0)
    if rows.shape[1:] != (width,) or not rows.size or not np.isfinite(rows).all():
        raise ArgumentError(f"{name} must be {width} finite numbers.")
    if len(rows) > MOST_POINTS:
        raise ArgumentError(
            f"{len(rows):,} rows of numbers were given, and the most is {MOST_POINTS}."
        )
    return rows
