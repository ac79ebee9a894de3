"""Each part of a set of inputs in a few words, for the page, the command and the report."""

from dataclasses import dataclass

import numpy as np

from variatelab.analysis.subjects import title_of
from variatelab.base.notes import Note
from variatelab.base.wording import count, listing, number, percent, printable
from variatelab.data.conditions import in_words
from variatelab.fitting.inputs.roles import input_of
from variatelab.fitting.inputs.rows import Rows
from variatelab.fitting.inputs.words import KEEPS, about, of_classes, of_mix
from variatelab.models.inputs import InputSet
from variatelab.models.parts import Part

_MOST_NAMED = 6  # classes


@dataclass(frozen=True)
class Overview:
    title: str
    text: str
    notes: tuple[Note, ...] = ()


def of_arrivals(inputs: InputSet) -> Overview:
    model = inputs.arrivals
    warnings = (note for note in model.notes if note.warning and note.kind != "poisson")
    return Overview("Arrivals", model.description, tuple(warnings))


def of_the_classes(inputs: InputSet) -> Overview:
    shares = [f"{printable(str(x))} ({percent(share)})" for x, share in inputs.shares().items()]
    law = inputs._law
    mix = of_mix(law.periods > 1, len(law.mix) > law.periods)
    return Overview(
        str(inputs.by), f"The classes are {listing(shares, _MOST_NAMED)}. The mix {mix}."
    )


def of_value(inputs: InputSet, part: Part, rows: Rows) -> Overview:
    chosen, column = input_of(part), rows.columns[part.name]
    title = title_of(chosen.replace(censored=None), rows.table)
    source = f"{count(int(column.known.sum()), 'value')} of “{title}”"
    if chosen.where:
        source += f", where {' and '.join(in_words(chosen.where, rows.table.log.names))}"
    if chosen.drop_outliers:
        source += ", without the far ones"
    if unfinished := int(column.censored.sum()):
        source += f", {unfinished:,} of them unfinished"
    # A mean would rest on the tail beyond the data, of which unfinished values say little.
    figure, of = ("median", _median) if unfinished else ("mean", _mean)
    unit = f" {part.unit}" if part.unit else ""
    text = f"{source}. The {figure} is {number(of(inputs, part), 3)}{unit}."
    opening = about(part.name)
    notes = (
        Note(note.kind, note.removeprefix(opening), warning=note.warning)
        for note in inputs.notes
        if note.startswith(opening)
    )
    return Overview(part.name, f"{text} {of_classes(part, inputs.classes)}".strip(), tuple(notes))


def of_dependence(inputs: InputSet) -> str:
    """Return what the description says of correlations and streaks."""
    _, opening, rest = inputs.description.partition(KEEPS)
    return opening + rest


def reasons(inputs: InputSet) -> list[Note]:
    """Return why the roles were proposed."""
    return [note for note in inputs.notes if note.kind.startswith("role_")]


def other_notes(inputs: InputSet) -> list[Note]:
    """Return the notes that are neither reasons nor about one value."""
    openings = tuple(map(about, inputs.names))
    return [
        x for x in inputs.notes if not x.kind.startswith("role_") and not x.startswith(openings)
    ]


def _mean(inputs: InputSet, part: Part) -> float:
    means = [part.models[place].mean() for place in part.of_class]
    return float(inputs._overall_shares @ np.array(means))


def _median(inputs: InputSet, part: Part) -> float:
    levels = np.linspace(0.001, 0.999, 999)
    values = np.array([part.models[place].ppf(levels) for place in part.of_class])
    weights = inputs._overall_shares.repeat(levels.size)
    return float(np.quantile(values.ravel(), 0.5, weights=weights, method="inverted_cdf"))
