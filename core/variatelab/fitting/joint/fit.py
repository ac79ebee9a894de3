"""From a table and a method's name to a joint model."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from variatelab.base.errors import ArgumentError, DataWarning
from variatelab.base.noise import without_noise
from variatelab.base.notes import Note
from variatelab.base.resolution import is_whole
from variatelab.base.validation import as_column, check_choice
from variatelab.base.wording import count, listing
from variatelab.fitting.joint.by_class import by_class
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.fitting.joint.problem import (
    JointProblem,
    PerColumn,
    Rows,
    as_rows,
    per_column,
    pose_joint,
)
from variatelab.fitting.method import check_options
from variatelab.fitting.univariate.possible import pack_of
from variatelab.fitting.univariate.problem import looks_like_counts, placeholder_notes
from variatelab.laws.plausible.evidence import Evidence
from variatelab.models.joint import JointModel


def fit_joint(
    data: Any,
    method: str = "auto",
    *,
    lower: PerColumn = None,
    upper: PerColumn = None,
    integer: PerColumn = None,
    **options: Any,
) -> JointModel:
    """Fit a model of rows that behave like those of `data`.

    Parameters
    ----------
    data
        A DataFrame, a mapping of columns, or an array with a row an observation. Rows with a
        missing value are dropped, with a `DataWarning` that counts them. Text and categorical
        columns are classes: the combinations that occur, at most 200, are drawn at their shares,
        and the method models the other columns within each.
    method
        "auto" for the recommended method, which may change between releases; "hull" (two
        columns only), "kde", "kdevc", "normal", "taylor_thompson" or "resample".
    lower, upper, integer
        As in `fit`, for each column: a list, a mapping from names, or one value for all.
    **options
        For "hull": `weights` ("local", "published" or "published_text"), `match_moments`,
        `groups` (a label for each row, the name of a column of labels, or "auto"), `outline`
        (a convex polygon's corners, two opposite corners of a rectangle, or a mapping of these
        by label), `order` ("x", "y" or "alternate") and `smoothing` (larger is more local).
        For "kde" and "kdevc": `bandwidth_factor`. For "taylor_thompson": `neighbours` and
        `standardise`.

    Raises
    ------
    DataError
        If the data cannot be used, or lie outside the bounds.

    Examples
    --------
    >>> from variatelab import example
    >>> joint = fit_joint(example("geyser").frame, "hull", groups="auto")
    >>> len(joint.hulls) > 1
    True
    >>> list(joint.sample(5, rng=42))
    ['waiting', 'duration']
    """
    check_choice("method for several variables", method, JOINT_METHODS)
    check_options(method, options, JOINT_METHODS)
    data, labels = _set_labels_aside(data, options.get("groups"))
    rows = as_rows(data, usable=None if labels is None else labels.notna().to_numpy())
    if labels is not None:
        options["groups"] = labels[rows.complete].to_numpy()
    whole, notes = _whole_columns(rows, integer, method)
    if rows.earliest:
        notes.append(Note("earliest", "The earliest row has no time before it, and is left out."))
    problem = pose_joint(rows, lower, upper, whole)
    for place, each in enumerate(problem.each):
        if not each.lower_given:
            notes += placeholder_notes(each.ordered, f" of {rows.name(place)}")
    model = build_joint(method, problem, notes, **options)
    if rows.missing:
        left_out = f"Left out {count(rows.missing, 'row')} with a missing value"
        warnings.warn(f"{left_out}; used the other {len(rows.points):,}.", DataWarning, 2)
    for note in model.notes:
        if note.warning:
            warnings.warn(note, DataWarning, stacklevel=2)
    return model


def build_joint(
    method: str, problem: JointProblem, notes: Sequence[Note] = (), **options: Any
) -> JointModel:
    """Apply a method to a problem that is already checked."""
    rows, classes = problem.rows, problem.rows.classes
    if classes:
        fitted = by_class(method, problem, classes, **options)
    else:
        fitted = JOINT_METHODS[method].build(problem, **options)
    width = len(classes.labels if classes else problem.each)
    lower, upper, whole = np.full(width, -np.inf), np.full(width, np.inf), np.zeros(width, bool)
    (lower[rows.places], upper[rows.places]), whole[rows.places] = problem.bounds, problem.whole
    return JointModel(
        _law=fitted.law,
        method=method,
        label=JOINT_METHODS[method].label,
        description=fitted.description or JOINT_METHODS[method].summary,
        notes=(*notes, *fitted.notes),
        columns=classes.columns if classes else rows.columns,
        classes=classes.labels if classes else (),
        integer=tuple(whole.tolist()),
        _lower=lower,
        _upper=upper,
        _bandwidth=fitted.bandwidth,
        _evidence=Evidence(len(rows.points)),
    )


def _set_labels_aside(data: Any, groups: Any) -> tuple[Any, "pd.Series[Any] | None"]:
    """Return the data without any column of labels, and the labels, if there are such."""
    if groups is None or isinstance(groups, str) and groups == "auto":
        return data, None
    if isinstance(groups, str) and isinstance(data, Mapping) and groups in data:
        return {name: data[name] for name in data if name != groups}, as_column(data[groups])
    if isinstance(groups, str) and isinstance(data, pd.DataFrame) and groups in data:
        return data.drop(columns=groups), data[groups]
    if np.isscalar(groups):
        raise ArgumentError(
            f'groups must be "auto", a label for each row, or a column\'s name; not {groups!r}.'
        )
    indexed = isinstance(groups, pd.Series) and isinstance(data, pd.DataFrame)
    if indexed and not groups.index.equals(data.index):
        if not (groups.index.is_unique and data.index.isin(groups.index).all()):
            raise ArgumentError(
                "The index of groups does not match the data's. To pair them by position, pass "
                "groups.to_numpy()."
            )
        groups = groups.loc[data.index]
    return data, as_column(groups)


def _whole_columns(rows: Rows, integer: PerColumn, method: str) -> tuple[list[Any], list[Note]]:
    """Decide the columns that the caller left open: only "auto" makes them whole, for counts."""
    whole, counts, decimals = per_column("integer", integer, rows), [], []
    for place, column in enumerate(map(without_noise, rows.points.T)):
        if (
            whole[place] is None
            and method == "auto"
            and (looks_like_counts(column) or pack_of(column))
        ):
            whole[place] = True
            counts.append(rows.name(place))
        elif not whole[place] and is_whole(column) and not JOINT_METHODS[method].copies:
            decimals.append(rows.name(place))
    notes = []
    if counts:
        text = f"The whole numbers in {listing(counts, 5)} are taken for counts"
        notes.append(Note("counts", f"{text}, and stay whole."))
    if decimals:
        text = f"The data in {listing(decimals, 5)} are whole numbers, but variates have decimals."
        notes.append(Note("decimals", text))
    return whole, notes
