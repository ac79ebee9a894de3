"""From observations and a method's name to a model."""

import warnings
from typing import Any

from numpy.typing import ArrayLike

from variatelab.checks import as_sample, check_choice
from variatelab.errors import DataWarning
from variatelab.model import Model
from variatelab.resolution import is_whole
from variatelab.selection.methods import METHODS
from variatelab.selection.problem import COUNT_MEDIAN, looks_like_counts, pose
from variatelab.univariate.rounded import Rounded
from variatelab.wording import count


def fit(
    data: ArrayLike,
    method: str = "auto",
    *,
    lower: float | None = None,
    upper: float | None = None,
    integer: bool | None = None,
    **options: Any,
) -> Model:
    """Build a generator of random variates that behave like `data`.

    Parameters
    ----------
    data
        One-dimensional, with at least two different finite values. Missing values are
        dropped, with a `DataWarning` that counts them.
    method
        "resample", "elk", "ebfs", "kde" or "kdevc"; or "auto" for the recommended
        generator, whose choice may change between releases.
    lower, upper
        No variate falls outside them. `lower=None` means 0 when no observation is negative;
        `-math.inf` switches that off. Kernels reflect at a bound; other methods are truncated.
    integer
        Whether to give whole numbers. With None, only "auto" does, and only for counts.
    **options
        For the kernel methods, `bandwidth` (a number, "silverman", "sj" or "cv") and `kernel`
        ("gaussian", "rectangular", "epanechnikov", "logistic" or "student"). For "ebfs",
        `tail`: how many of the largest values the exponential tail replaces.

    Raises
    ------
    DataError
        If the data cannot be used, or lie outside the bounds.

    Examples
    --------
    >>> model = fit([0.1, 0.2, 0.3, 0.5, 1, 4], "kde")
    >>> model.support()
    (0.0, inf)
    >>> model.sample(1000, rng=42).shape
    (1000,)
    """
    check_choice("method", method, ["auto", *METHODS])
    name = "kdevc" if method == "auto" else method
    _check_options(method, options, [] if method == "auto" else METHODS[name].options)
    if integer not in (None, True, False):
        raise ValueError(f"integer must be True, False or None, not {integer!r}.")
    values, missing = as_sample(data)
    if missing:
        message = f"Left out {count(missing, 'missing value')}; used the other {values.size:,}."
        warnings.warn(message, DataWarning, stacklevel=2)

    notes: tuple[str, ...] = ()
    if integer is None and method == "auto" and is_whole(values):
        integer = looks_like_counts(values)
        notes = (_COUNTS if integer else _MEASUREMENTS,)
    problem = pose(values, lower, upper, bool(integer))
    fitted = METHODS[name].build(problem, **options)
    law = Rounded(fitted.law, problem.lower, problem.upper) if integer else fitted.law
    return Model(
        law,
        method=name,
        integer=problem.integer,
        notes=notes + fitted.notes,
        _bandwidth=fitted.bandwidth,
    )


_COUNTS = (
    f"The data are whole numbers with a median of at most {COUNT_MEDIAN}, so they are taken "
    "for counts, and the variates are whole numbers too."
)
_MEASUREMENTS = (
    "The data are whole numbers, but look like rounded measurements rather than counts, "
    "so the variates are not rounded."
)


def _check_options(method: str, given: dict[str, Any], allowed: list[str]) -> None:
    for option in given:
        if option not in allowed:
            takers = [name for name, entry in METHODS.items() if option in entry.options]
            hint = f"It belongs to: {', '.join(takers)}." if takers else "No method has it."
            raise ValueError(f"The method {method!r} has no option {option!r}. {hint}")
