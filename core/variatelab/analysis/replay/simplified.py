"""A set of inputs with one thing left out, as a plainer simulation would have it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from variatelab.base.errors import DataError
from variatelab.fitting.comparing.best_family import best_family
from variatelab.fitting.input import Input
from variatelab.fitting.inputs.rows import Rows
from variatelab.fitting.inputs.values import fit_rows
from variatelab.laws.time.arrivals import ArrivalLaw
from variatelab.laws.time.entities import Entities
from variatelab.models.inputs import InputSet
from variatelab.models.parts import Part
from variatelab.models.univariate import Model


@dataclass(frozen=True, eq=False)
class Simplified:
    label: str
    lost: str  # what a simulator must then include, as the object of a sentence
    inputs: InputSet


def simplifications(inputs: InputSet, rows: Rows, used: list[str]) -> Iterator[Simplified]:
    """Yield those that change anything. `used` names the values that the queue takes."""
    law, parts = inputs.arrivals._law, [inputs._part(name) for name in used]
    is_open = law.rates > 0
    flat = ArrivalLaw(is_open * law.rates[is_open].mean(), law.days, law.gaps)
    yield Simplified("One arrival rate", "a rate that changes over time", _arriving(inputs, flat))
    if law.days or law.gaps:
        plain = _arriving(inputs, ArrivalLaw(law.rates, None, None))
        yield Simplified(
            "A Poisson schedule", "arrivals that are more than a Poisson schedule", plain
        )
    if any(len(part.used) > 1 for part in parts):
        pooled = inputs.replace(**{part.name: part.models[0] for part in parts})  # type: ignore[arg-type]
        yield Simplified("No classes", "the classes", pooled)
    if cut := [part for part in parts if rows.columns[part.name].censored.any()]:
        finished = _refitted(inputs, rows, cut, _as_finished)
        yield Simplified(
            "Unfinished taken as finished", "the correction for unfinished values", finished
        )
    families = _refitted(inputs, rows, parts, _as_a_family)
    yield Simplified("The best standard family", "the values' own shapes", families)
    if _are_dependent(inputs, used):
        marks = inputs._law
        unrelated = [np.eye(len(each)) for each in marks.correlations]
        alone = Entities(marks.mix, marks.periods, unrelated, [None] * len(marks.orders))
        lost = "the correlations or streaks of the values"
        yield Simplified("Independent values", lost, replace(inputs, _law=alone))


def _arriving(inputs: InputSet, law: ArrivalLaw) -> InputSet:
    return inputs.replace(arrivals=replace(inputs.arrivals, _law=law))


def _are_dependent(inputs: InputSet, used: list[str]) -> bool:
    places, law = [inputs.names.index(name) for name in used], inputs._law
    among = (each[np.ix_(places, places)] for each in law.correlations)
    return any(law.orders[place] for place in places) or any(np.tril(x, -1).any() for x in among)


Refit = Callable[[Rows, str, np.ndarray], Model]


def _refitted(inputs: InputSet, rows: Rows, parts: list[Part], refit: Refit) -> InputSet:
    """Fit each model anew to the classes that draw from it. One that cannot be stays as it is."""
    changed = {}
    codes = np.array([inputs.classes.index(x) if x in inputs.classes else -1 for x in rows.classes])
    for part in parts:
        models, known = list(part.models), rows.columns[part.name].known
        for place in part.used:
            own = known
            if place:  # the first is the model of all classes
                own = known & np.isin(
                    codes[rows.codes], np.flatnonzero(np.equal(part.of_class, place))
                )
            if own.any():
                with suppress(DataError):
                    models[place] = refit(rows, part.name, own)
        changed[part.name] = replace(part, models=tuple(models))
    return replace(inputs, _parts=tuple(changed.get(part.name, part) for part in inputs._parts))


def _as_finished(rows: Rows, name: str, own: np.ndarray) -> Model:
    column = replace(rows.columns[name], censored=np.zeros(own.size, bool))
    return fit_rows(column, own, Input(method="resample"))


def _as_a_family(rows: Rows, name: str, own: np.ndarray) -> Model:
    column = rows.columns[name]
    return best_family(column.values[own], column.censored[own])
