"""Any joint method, applied within each class."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from variatelab.base.errors import ArgumentError, DataError
from variatelab.base.notes import Note
from variatelab.base.validation import Floats, as_whole
from variatelab.base.wording import count, listing, quoted, quoted_names
from variatelab.fitting.joint.borrowing import Lender, fewest_alone
from variatelab.fitting.joint.builders import MOST_NEIGHBOURS
from variatelab.fitting.joint.classes import Classes, column_name
from variatelab.fitting.joint.methods import JOINT_METHODS
from variatelab.fitting.joint.problem import JointFitted, JointProblem
from variatelab.fitting.joint.recommended import MOST_SMOOTHED, within_possible
from variatelab.laws.joint.classes import ByClass
from variatelab.laws.joint.hull.geometry import convex_hull, within

_MOST_NAMED = 3  # classes in a note
_NEED_COVARIANCE = ("kde", "kdevc", "normal")


def by_class(method: str, problem: JointProblem, classes: Classes, **options: Any) -> JointFitted:
    if options.get("groups") is not None or options.get("outline") is not None:
        raise ArgumentError(
            "Each class has a hull of its own, so groups and outline do not apply. To use them, "
            "leave out the columns of classes."
        )
    problem, limits = within_possible(problem) if method == "auto" else (problem, [])
    samples, notes = _samples(method, problem, classes)
    # A hull copes with a constant column, and needs both to keep its transform.
    flat_too = method == "hull" and len(problem.each) > 1
    drawn = [np.flatnonzero((np.ptp(rows, axis=0) > 0) | flat_too) for rows in samples]
    if sum(columns.size for columns in drawn) > MOST_SMOOTHED:
        problem = replace(problem, smooth=False)
    fits: dict[int, JointFitted] = {}
    for number in np.argsort(-classes.sizes, kind="stable").tolist():
        if (columns := drawn[number]).size:
            part = problem.part(samples[number], columns.tolist())
            try:
                fits[number] = _fit(method, part, problem, options)
            except DataError as error:
                raise DataError(f"In the class {quoted(classes.names[number])}: {error}") from None

    numeric = np.array(problem.rows.places, dtype=int)
    fixed = np.zeros((len(samples), len(classes.labels)))
    fixed[:, classes.places] = classes.combinations
    for row, rows, columns in zip(fixed, samples, drawn, strict=True):
        row[numeric] = rows[0]
        row[numeric[columns]] = 0  # or the file of a multinormal would hold observations
    law = ByClass(
        fixed,
        classes.sizes.astype(float),
        [numeric[columns].tolist() for columns in drawn],
        [fits[number].law if number in fits else None for number in range(len(samples))],
    )
    return JointFitted(
        law,
        [*limits, *notes, *_merged_notes(fits, classes)],
        description=_description(method, problem, classes),
        bandwidth=next((fit.bandwidth for fit in fits.values()), None),
    )


def _samples(
    method: str, problem: JointProblem, classes: Classes
) -> tuple[list[Floats], list[Note]]:
    """Return each class's rows, with any that it borrows, and a note on the rare ones."""
    samples = [problem.points[rows] for rows in classes.members]
    fewest = fewest_alone(len(problem.each))
    rare = np.flatnonzero(classes.sizes < fewest).tolist()
    if not rare or not problem.each or len(samples) == 1 or JOINT_METHODS[method].copies:
        return samples, []
    in_plane = method == "hull" and len(problem.each) == 2
    allowed = partial(within, convex_hull(problem.points)) if in_plane else None
    lender, borrowers, alone = Lender(problem, classes.members, allowed), [], []
    for number in rare:
        lent = lender.rows_for(samples[number])
        samples[number] = np.vstack([samples[number], lent])
        if len(lent) and np.ptp(samples[number], axis=0).any():
            borrowers.append(classes.names[number])
        else:
            alone.append(classes.names[number])
    notes = []
    for names, kind, outcome in (
        (borrowers, "borrowed", "the spread is borrowed from the other classes"),
        (alone, "rare", "no spread could be borrowed, so values stay close to those observed"),
    ):
        if names:
            notes.append(Note(kind, f"With under {fewest} rows in {_named(names)}, {outcome}."))
    return samples, notes


def _fit(
    method: str, part: JointProblem, whole: JointProblem, options: dict[str, Any]
) -> JointFitted:
    if options.get("neighbours") is not None:  # a small class must not refuse what suits the others
        wanted = as_whole("neighbours", options["neighbours"], 1, MOST_NEIGHBOURS)
        options = options | {"neighbours": min(wanted, len(part.points))}
    if method in _NEED_COVARIANCE and part.is_singular and not whole.is_singular:
        text = (
            "The rows are too few or too alike for a covariance, so the recommended method is used."
        )
        return JointFitted(JOINT_METHODS["auto"].build(part).law, [Note("singular", text)])
    return JOINT_METHODS[method].build(part, **options)


def _merged_notes(fits: dict[int, JointFitted], classes: Classes) -> list[Note]:
    """Say once what holds for several classes. Of each kind, the commonest note will do."""
    holders: dict[Note, list[str]] = defaultdict(list)
    for number, fit in fits.items():
        for note in fit.notes:
            holders[note].append(classes.names[number])
    merged: dict[str, Note] = {}
    for note, names in sorted(holders.items(), key=lambda pair: -len(pair[1])):
        text = f"In {_named(names)}: {note}" if len(names) < len(classes.names) else note
        merged.setdefault(note.kind, Note(note.kind, text, warning=note.warning))
    return list(merged.values())


def _named(names: list[str]) -> str:
    return f"the {'class' if len(names) == 1 else 'classes'} {quoted_names(names, _MOST_NAMED)}"


def _description(method: str, problem: JointProblem, classes: Classes) -> str:
    columns = [column_name(classes.columns, place) for place in classes.places]
    picks = (
        f"Picks from the {count(len(classes.names), 'class', 'classes')} of {listing(columns, 5)} "
        "at the observed shares."
    )
    if not problem.each:
        return picks
    summary = JOINT_METHODS[method].summary
    if method == "hull" and len(problem.each) == 1:
        summary = "Draws from the CDF that joins its sorted values (ELK)."
    return f"{picks} Within each, it {summary[0].lower()}{summary[1:]}"
