"""From a density in one variable to a model."""

import math
import numbers
from collections import deque
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from variatelab.base.errors import ArgumentError, DensityError
from variatelab.base.notes import Note
from variatelab.base.validation import (
    LARGEST,
    Floats,
    Seed,
    as_bound,
    as_generator,
    as_whole,
    check_choice,
    check_order,
)
from variatelab.base.wording import count, number, printable
from variatelab.laws.density.construction import NotConcave
from variatelab.laws.density.density import Function, Given
from variatelab.laws.density.law import DensityLaw, Hat
from variatelab.laws.density.survey import survey
from variatelab.laws.density.transforms import TRANSFORMS
from variatelab.models.univariate import Model

MOST_POINTS = 1000


def from_density(
    density: Given,
    *,
    lower: float | None = None,
    upper: float | None = None,
    method: str = "auto",
    mode: float | None = None,
    c: float = -0.5,
    points: ArrayLike | None = None,
    ratio: float = 1.01,
    most_points: int = 100,
    rng: Seed = 0,
    derivative: Given | None = None,
    step: float | None = None,
    inflections: ArrayLike = (),
) -> Model:
    """Build an exact model of a density, which need not be normalised.

    Parameters
    ----------
    density
        A formula in x, or a function of a number or of an array.
    lower, upper
        The ends of its domain. None means no end.
    method
        "rejection" needs a T-concave density, and "inversion" takes any, to within 1e-10 in
        probability. "auto" tries them in that order, and the model's `method` and `notes` tell.
    mode
        A place to look closely, if a function has a peak that is too narrow to be found.
    c
        The transformation: -0.5 for T = -1/√f, or 0 for ln f, which suits fewer densities.
    points, ratio, most_points, rng
        The construction points to start from. More are drawn with `rng`, until the hat's area is
        at most `ratio` times the squeeze's or there are `most_points`.
    derivative, step
        The density's derivative. Without it, tangents are secants over `step`.
    inflections
        Where T(f) turns between concave and convex, for rejection from such a density.

    Raises
    ------
    DensityError
        If it is negative or not integrable, or if rejection was asked for and cannot be used.
    FormulaError
        If the formula cannot be read.

    Examples
    --------
    >>> model = from_density("x^2 * exp(-x)", lower=0)
    >>> model
    <Model rejection: mean 3, sd 1.732, from 0 to ∞>
    >>> from_density("exp(-x^2/2) * cosh(2*x)").method
    'inversion'
    """
    check_choice("method", method, ("auto", "rejection", "inversion"))
    _check_numbers(c, ratio, step, mode)
    step, mode = (None if x is None else float(x) for x in (step, mode))
    most_points = as_whole("most_points", most_points, 0, MOST_POINTS)
    low, high = domain(lower, upper)
    function = _of_one_variable(density)
    if derivative:
        _of_one_variable(derivative)
    bends = tuple(np.unique(_places("inflections", inflections)).tolist())
    found, notes = survey(function, low, high, mode), []
    hat = envelope = None
    if method == "inversion" and (points is not None or bends or derivative):
        notes.append(
            Note("unused", "Inversion has no use for points, inflections or a derivative.")
        )
    if method != "inversion":
        wanted = Hat(float(c), np.empty(0), derivative, step, bends)
        builder = wanted.builder(found)
        start = builder.starting_points() if points is None else _places("points", points, least=1)
        try:
            made = builder.envelopes(start, ratio, most_points, as_generator(rng))
            envelope = builder.verify(deque(made, maxlen=1)[0])
            hat = replace(wanted, points=envelope.points)
        except NotConcave as failure:
            if method == "rejection" or points is not None or bends or derivative:
                DensityLaw(density, low, high, mode, None, (found, None))  # may find a worse fault
                raise DensityError(f"Rejection cannot be used: {failure}") from None
            notes.append(Note("not_concave", f"Rejection was not used, since {failure}"))
    law = DensityLaw(density, low, high, mode, hat, (found, envelope))
    how = "numerical inversion"
    if envelope:
        how = (
            f"transformed density rejection with c = {'−1/2' if c else 0} and "
            f"{count(envelope.points.size, 'point')}"
        )
    bounded = math.isfinite(low) or math.isfinite(high)
    within = f" from {number(low, 6)} to {number(high, 6)}" if bounded else ""
    return Model(
        _law=law,
        method="rejection" if envelope else "inversion",
        name="x",
        description=f"The density {title(density)}{within}, by {how}.",
        notes=(*found.notes, *([] if envelope else law.integral.notes), *notes),
    )


def title(density: Given) -> str:
    if isinstance(density, str):
        return " ".join(printable(density).split())
    name = getattr(density, "__name__", "")
    return f"of the function {name}" if name.isidentifier() else "of a function"


def domain(lower: float | None, upper: float | None) -> tuple[float, float]:
    low = as_bound("lower", lower, default=-math.inf)
    high = as_bound("upper", upper, default=math.inf)
    check_order(low, high)
    if any(LARGEST / 10 < abs(bound) < math.inf for bound in (low, high)):
        raise ArgumentError("A bound can be at most 1e139 in size. Leave it out for no bound.")
    return low, high


def _of_one_variable(given: Given) -> Function:
    function = Function(given)
    if function.formula and len(function.formula.variables) > 1:
        raise ArgumentError(
            f"The formula uses {function.formula.variables[-1]}. Write one variable as x; for "
            "several, use from_joint_density."
        )
    return function


def _places(name: str, given: ArrayLike, least: int = 0) -> Floats:
    try:
        places = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        places = np.array(math.nan)
    if places.ndim != 1 or not least <= places.size <= MOST_POINTS or not np.isfinite(places).all():
        raise ArgumentError(f"{name} must be a list of {least} to {MOST_POINTS:,} finite numbers.")
    return places


def _check_numbers(c: float, ratio: float, step: float | None, mode: float | None) -> None:
    if not isinstance(c, numbers.Real) or c not in TRANSFORMS:
        raise ArgumentError(f"c must be -0.5 or 0, not {c!r}.")
    if not isinstance(ratio, numbers.Real) or not ratio > 1:
        raise ArgumentError(f"ratio must be a number above 1, not {ratio!r}.")
    if step is not None and not (isinstance(step, numbers.Real) and 0 < step < math.inf):
        raise ArgumentError(f"step must be a positive number, not {step!r}.")
    if mode is not None and not (isinstance(mode, numbers.Real) and math.isfinite(mode)):
        raise ArgumentError(f"mode must be a finite number, not {mode!r}.")
