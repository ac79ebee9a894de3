"""From timestamps, or counts by period, to a model of arrivals."""

import warnings

import pandas as pd
from numpy.typing import ArrayLike

from variatelab.base.errors import DataWarning
from variatelab.base.notes import Note
from variatelab.base.validation import check_choice
from variatelab.fitting.time.arrivals import words
from variatelab.fitting.time.arrivals.layers import Layers, fit_layers
from variatelab.fitting.time.arrivals.record import Record
from variatelab.laws.plausible.evidence import Evidence
from variatelab.laws.time.arrivals import ArrivalLaw
from variatelab.models.arrivals import ArrivalModel

ARRIVAL_METHODS = {"auto": "Recommended", "poisson": "Poisson schedule"}


def fit_arrivals(
    timestamps: ArrayLike,
    method: str = "auto",
    *,
    counts: ArrayLike | None = None,
    cycle: float | None = None,
) -> ArrivalModel:
    """Fit a model of arrivals that come as the observed ones did.

    Parameters
    ----------
    timestamps
        At least ten, in any order, to the second, the minute or the day. Missing ones are dropped,
        with a `DataWarning`. They may be the readings of a simulator's clock, with a `cycle`.
    method
        "auto" keeps the rate over the week, busy days, and any groups, appointments and surges.
        "poisson" keeps only the rate.
    counts
        The arrivals in each period. Each timestamp is then the start of one.
    cycle
        For a simulator's clock: the length after which the rate repeats, such as 1440.

    Raises
    ------
    DataError
        If the arrivals are too few, or all at one time.

    Examples
    --------
    >>> from variatelab import example
    >>> cafe = fit_arrivals(example("cafe_arrivals").timestamps("arrived"))
    >>> float(cafe.schedule().loc["03:00", "Monday"])
    0.0
    """
    check_choice("method for arrivals", method, ARRIVAL_METHODS)
    layers = fit_layers(Record.of(timestamps, counts, cycle))
    name = timestamps.name if isinstance(timestamps, pd.Series | pd.Index) else None
    model = build_arrivals(layers, method, None if name is None else str(name))
    for note in model.notes:
        if note.warning:
            warnings.warn(note, DataWarning, stacklevel=2)
    return model


def build_arrivals(layers: Layers, method: str, name: str | None) -> ArrivalModel:
    """Put together the layers that the method keeps."""
    is_plain = method == "poisson"
    law = ArrivalLaw(layers.week.rates, None, None)
    if not is_plain:
        law = ArrivalLaw(layers.week.rates, layers.days.law, layers.leftover.law)
    sentences = [words.of_rates(layers), *([] if is_plain else words.of_the_rest(layers))]
    notes = [words.verdict(layers, is_plain=is_plain), *words.notes(layers)]
    if law.holds_order:
        notes.append(Note("order", "It reuses stretches of the record, at other times and rates."))
    days = layers.record.watched_days
    return ArrivalModel(
        _law=law,
        _evidence=Evidence(days, a_day=layers.record.times.size / days),
        method=method,
        label=ARRIVAL_METHODS[method],
        description=" ".join(sentences),
        notes=tuple(notes),
        clock=layers.record.clock,
        _origin=layers.record.origin,
        poisson_pvalue=layers.poisson_pvalue,
        name=name,
    )
