"""From observations and a method's name to a model."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from variatelab.base.errors import DataError, DataWarning
from variatelab.base.notes import Note
from variatelab.base.resolution import is_whole
from variatelab.base.validation import check_choice
from variatelab.base.wording import number, percent
from variatelab.fitting.method import check_options
from variatelab.fitting.univariate.censored.building import build_censored
from variatelab.fitting.univariate.methods import METHODS
from variatelab.fitting.univariate.parametric import NOTABLE_LOSS
from variatelab.fitting.univariate.posing import problem_of
from variatelab.fitting.univariate.possible import pack_note
from variatelab.fitting.univariate.problem import Fitted, Problem, placeholder_notes
from variatelab.fitting.univariate.tabled import build_tabled
from variatelab.laws.law import Law
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.univariate.families.table import FAMILIES
from variatelab.laws.univariate.scaled import Scaled, in_steps, multiples, times
from variatelab.models.univariate import Model, Origin, fingerprint


def fit(
    data: ArrayLike,
    method: str = "auto",
    *,
    lower: float | None = None,
    upper: float | None = None,
    integer: bool | None = None,
    censored: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    step: float | None = None,
    **options: Any,
) -> Model:
    """Fit a model whose variates behave like `data`.

    Parameters
    ----------
    data
        One-dimensional, with at least two different finite values. Missing values are
        dropped, with a `DataWarning` that counts them.
    method
        "auto" for the recommended method, which may change between releases; "resample",
        "elk", "ebfs", "kde" or "kdevc"; or a standard family, such as "gamma".
    lower, upper
        No variate falls outside them. `lower=None` means 0 when no observation is negative;
        `-math.inf` switches that off. Where no bound is given, "auto" also stops at a heap on the
        smallest or largest value. Kernels reflect at a bound; other methods are truncated.
        A family is cut only by a bound that you give, and warns if it would give negatives.
    integer
        Whether to give whole numbers. With None, only "auto" does, and only for counts.
    censored
        A flag for each value: True where it is unfinished, so that the real value is larger.
    counts
        How often each value occurred. The values may then be classes, such as "5-10" or "10+".
    step
        Variates are multiples of it. With None, only "auto" looks for one, such as packs of 24;
        0 switches that off.
    **options
        For the kernel methods, `bandwidth` (a number, "silverman", "sj" or "cv") and `kernel`
        ("gaussian", "rectangular", "epanechnikov", "logistic" or "student"). For "ebfs",
        `tail`: how many of the largest values the exponential tail replaces. For a continuous
        family, `zeros=True` gives the value 0 its observed share and fits the rest.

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
    check_choice("method", method, METHODS)
    check_options(method, options, METHODS)
    if method != "auto":  # only the recommended method infers these
        step = 0 if step is None else step
        integer = False if integer is None and not step else integer
    problem = problem_of(
        data, lower=lower, upper=upper, integer=integer, censored=censored, counts=counts, step=step
    )
    notes = problem.table.notes if problem.table else []
    if integer is None and not problem.step and is_whole(problem.ordered):
        notes.append(_whole_number_note(problem.integer))
    if step is None and problem.step:
        notes.append(pack_note(problem.step))
    if lower is None:
        notes += placeholder_notes(problem.ordered)

    # A family named outright is the plain one, which only the caller's own bounds may cut.
    unbound = method in FAMILIES and lower is None and problem.lower == 0
    if unbound:
        problem = replace(problem, lower=-math.inf)
    model = build(method, problem, notes, **options)
    if unbound and (negative := model.cdf(0) - model.pmf(0)) > NOTABLE_LOSS:
        message = (
            f"{percent(negative)} of this model's variates are negative, though no observation "
            "is. Give a lower bound of 0 to cut them off."
        )
        warnings.warn(message, DataWarning, stacklevel=2)
        note = Note("negative", message, warning=True)  # so that a saved model still tells
        model = replace(model, notes=(*model.notes, note))
    name = data.name if isinstance(data, pd.Series) else None
    return model if name is None else replace(model, name=str(name))


def build(method: str, problem: Problem, notes: Sequence[Note] = (), **options: Any) -> Model:
    """Apply a method to a problem that is already checked."""
    fitted = apply(method, problem, **options)
    if fitted.objection:
        raise DataError(fitted.objection)
    return Model(
        _law=final_law(fitted, problem),
        method=method,
        label=METHODS[method].label,
        description=fitted.description or METHODS[method].summary,
        integer=problem.integer or (fitted.whole and not problem.step),
        notes=(*notes, *fitted.notes),
        parameters=fitted.parameters,
        _bandwidth=fitted.bandwidth,
        _origin=Origin(fingerprint(problem.ordered), fitted.estimated),
        _evidence=_evidence(problem),
    )


def _evidence(problem: Problem) -> Evidence | None:
    if problem.table and problem.table.shares:  # which say nothing of how many were counted
        return None
    if problem.lives:
        return Evidence.of_lives(problem.lives)
    return Evidence(round(problem.table.total) if problem.table else problem.ordered.size)


def apply(method: str, problem: Problem, **options: Any) -> Fitted:
    """Call the builder that suits the form of the data."""
    if problem.step not in (0, 1) and method in FAMILIES and FAMILIES[method].domain == "counts":
        return _count_of_steps(method, problem, **options)
    if problem.lives:
        return build_censored(method, problem, problem.lives, **options)
    if problem.table:
        return build_tabled(method, problem, problem.table, **options)
    return METHODS[method].build(problem, **options)


def _count_of_steps(method: str, problem: Problem, **options: Any) -> Fitted:
    """Fit a family of counts to the number of steps in each value."""
    size, per_step = number(problem.step, 15), 1 / problem.step
    steps = times(problem.ordered, per_step)
    if not is_whole(steps):
        raise DataError(f"{METHODS[method].label} needs values that are all multiples of {size}.")
    lower, upper = in_steps(problem.step, problem.lower, problem.upper)
    lives = problem.lives and replace(problem.lives, times=times(problem.lives.times, per_step))
    counted = replace(
        problem, ordered=steps, lower=lower, upper=upper, integer=True, step=0.0, lives=lives
    )
    fitted = apply(method, counted, **options)
    description = f"{(fitted.description or '').removesuffix('.')}, times {size}."
    return replace(fitted, law=Scaled(fitted.law, problem.step), description=description)


def final_law(fitted: Fitted, problem: Problem) -> Law:
    """Return the law that is sampled: rounded, if whole numbers or multiples are wanted."""
    if problem.grid and not fitted.whole:
        return multiples(fitted.law, problem.grid, problem.lower, problem.upper)
    return fitted.law


def _whole_number_note(counts: bool) -> Note:
    if counts:
        text = "The data are small whole numbers, taken for counts, so variates are whole too."
        return Note("counts", text)
    text = "The whole numbers are taken for rounded measurements, so variates have decimals."
    return Note("decimals", text)
