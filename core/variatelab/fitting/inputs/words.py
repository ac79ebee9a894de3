"""What a set of inputs keeps, and what it cannot keep, in sentences."""

from itertools import combinations, permutations
from typing import Any

import numpy as np
from scipy import special

from variatelab.base.notes import Note
from variatelab.base.resolution import recording_step
from variatelab.base.wording import count, listing, number, percent, quoted, quoted_names
from variatelab.data.outliers import outlying
from variatelab.fitting.inputs.dependence import Dependence
from variatelab.fitting.inputs.mix import Mix
from variatelab.fitting.inputs.roles import PATIENCE, SERVICE
from variatelab.fitting.inputs.rows import Rows
from variatelab.models.parts import Part

KEEPS = "The set keeps the "  # which begins each sentence on dependence
_PARTS_OF_DAY = 8
_MATTERS = 0.05  # the share of a value's variance that the time of day must explain
_LEVEL = 1e-4  # of that test, which streaks make too eager
_FEWEST_ORDERED = 30  # rows, before an order between two values is more than luck
_OVERLAP = 0.02  # the share of independent pairs that would break that order
_FEW_FAR, _WIDENING = 0.01, 2.0  # a share of the values, and what they multiply the spread by
_FEW_TICKS = 3.0  # in a mean service; the rounding of a longer one is hardly felt
_SPARSE = 0.5  # of the arrivals, below which a value that nobody narrowed is worth a word


def description(rows: Rows, parts: list[Part], mix: Mix, dependence: Dependence) -> str:
    names = [part.name for part in parts]
    text = f"It is fitted to {count(rows.days.size, 'arrival')}"
    if rows.roles.by:
        text += f" in {count(len(rows.classes), 'class', 'classes')} of {quoted(rows.roles.by)}"
        text += f", whose mix {of_mix(mix.periods > 1, mix.by_weekday)}"
    sentences = [f"{text}."]
    if names:
        sentences.append(f"Each arrival has its {listing(list(map(_with_unit, parts)), 8)}.")
    linked = [
        f"{quoted(names[one])} with {quoted(names[other])} ({number(correlation, 2)})"
        for one, other in combinations(range(len(names)), 2)
        if (correlation := dependence.overall[one, other])
    ]
    if linked:
        sentences.append(f"{KEEPS}correlation of {listing(linked, 4)}.")
    if streaky := [name for name, order in zip(names, dependence.orders, strict=True) if order]:
        sentences.append(f"{KEEPS}streaks in {quoted_names(streaky)}.")
    return " ".join(sentences)


def _with_unit(part: Part) -> str:
    return f"{quoted(part.name)} in {part.unit}" if part.unit else quoted(part.name)


def of_mix(by_hour: bool, by_weekday: bool) -> str:
    over = [period for period, does in [("the day", by_hour), ("the week", by_weekday)] if does]
    return f"changes over {listing(over)}" if over else "is the same at all times"


def of_classes(part: Part, classes: tuple[Any, ...]) -> str:
    """Say which classes have a model of their own."""
    if len(classes) < 2:
        return ""
    if len(part.used) == 1:
        return "The classes are alike, and share one model."
    alone = [
        str(label)
        for label, place in zip(classes, part.of_class, strict=True)
        if part.of_class.count(place) == 1
    ]
    if len(alone) == len(classes):
        return "Each class has a model of its own."
    verb = "has a model of its own" if len(alone) == 1 else "have models of their own"
    return f"{quoted_names(alone)} {verb}, and the other classes share one."


def notes(rows: Rows, parts: list[Part], dependence: Dependence) -> list[Note]:
    """Return the notes on the rows, and those on each value, which begin with its name."""
    found = [note for note in rows.arrived.attrs.get("notes", ()) if note.kind != "dates"]
    for part, scores in zip(parts, dependence.scores, strict=True):
        own = [*_of_the_rows(rows, part), *_by_time_of_day(rows, scores), *_of_the_models(part)]
        found += [Note(x.kind, f"{about(part.name)}{x}", warning=x.warning) for x in own]
    return found + _lost_orders(rows, parts)


def about(name: str) -> str:
    """Return the opening of every note on one value."""
    return f"In {quoted(name, 200)}: "


def _of_the_rows(rows: Rows, part: Part) -> list[Note]:
    column = rows.columns[part.name]
    found = [note for note in column.notes if note.kind != "dates"]
    if PATIENCE in rows.columns and part.name != PATIENCE:
        # Those who left lack a service by right, and are counted in the patience.
        patience = rows.columns[PATIENCE]
        if (column.known | (patience.known & ~patience.censored)).all():
            found = [note for note in found if note.kind != "no_time"]
    if column.known.mean() < _SPARSE and not part.settings.get("where"):
        text = (
            f"Only {percent(column.known.mean())} of the arrivals have this value, and every "
            "generated one gets it."
        )
        found.append(Note("sparse", text))
    values = column.values[column.known]
    if not column.censored.any() and not part.settings.get("drop_outliers"):
        found += _far_values(values)
    if part.name == SERVICE:
        found += _coarse_clock(values, part.unit)
    if without := [
        str(x) for code, x in enumerate(rows.classes) if code not in rows.codes[column.known]
    ]:
        text = f"No row of {quoted_names(without)} has it, so the model of all classes stands in."
        found.append(Note("class_without", text))
    return found


def _far_values(values: np.ndarray) -> list[Note]:
    """Warn of a few values that rule the spread, as mistyped ends do."""
    far = outlying(values)
    if not 0 < far.mean() <= _FEW_FAR or values.std() < _WIDENING * values[~far].std():
        return []
    text = (
        f"{count(int(far.sum()), 'value lies', 'values lie')} far from the rest, up to "
        f"{number(values.max())}, which a queue would feel. If they are mistakes, leave them out."
    )
    return [Note("outliers", text, warning=True)]


def _coarse_clock(services: np.ndarray, unit: str | None) -> list[Note]:
    """Say that services of a few ticks keep the clock's rounding, down to lengths of 0."""
    if services.all() or not services.any():
        return []
    tick = recording_step(np.sort(services))
    if services.mean() > _FEW_TICKS * tick:
        return []
    step = number(tick)
    if unit:
        step += f" {unit.removesuffix('s') if step == '1' else unit}"
    text = (
        f"The times go in steps of {step}, so {percent(float(np.mean(services == 0)))} of the "
        "services read 0. Generated ones keep that rounding, which widens their spread."
    )
    return [Note("coarse_clock", text)]


def _of_the_models(part: Part) -> list[Note]:
    """Pass on one warning of each kind, since the classes' would say much the same."""
    warnings = (note for place in part.used for note in part.models[place].notes if note.warning)
    return list({note.kind: note for note in warnings}.values())


def _by_time_of_day(rows: Rows, scores: np.ndarray) -> list[Note]:
    known = ~np.isnan(scores)
    own, part = scores[known], (rows.days[known] % 1 * _PARTS_OF_DAY).astype(int)
    sizes = np.bincount(part)
    if (groups := np.count_nonzero(sizes)) < 2 or not own.var():
        return []
    means = np.bincount(part, own - own.mean()) / sizes.clip(1)
    explained = float(sizes @ means**2 / own.size / own.var())
    if explained < _MATTERS or special.chdtrc(groups - 1, explained * own.size) > _LEVEL:
        return []
    text = (
        f"The time of day explains {percent(explained)} of how it varies, and the set does not "
        "keep that. If it matters, add a column of shifts to the log, and take that as the class."
    )
    return [Note("time_of_day", text, warning=True)]


def _lost_orders(rows: Rows, parts: list[Part]) -> list[Note]:
    """Warn of a value that is a part of another, which no correlation can promise."""
    found = []
    for small, large in permutations(parts, 2):
        pair = np.array([rows.columns[part.name].values for part in (small, large)])
        low, high = pair[:, ~np.isnan(pair).any(axis=0)]
        if small.unit != large.unit or low.size < _FEWEST_ORDERED or (low > high).any():
            continue
        broken = 1 - np.searchsorted(np.sort(low), high, "right").mean() / low.size
        if broken > _OVERLAP and (low < high).any():
            text = (
                f"In the log, {quoted(small.name)} never exceeds {quoted(large.name)}, but a "
                "generated one may. If one is a part of the other, model the parts and add them."
            )
            found.append(Note("lost_order", text, warning=True))
    return found
