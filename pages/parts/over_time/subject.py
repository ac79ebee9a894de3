"""What the page is about: the visitor's values or arrivals, or else one of two examples."""

from collections.abc import Hashable
from dataclasses import dataclass

import streamlit as st

import variatelab as vl
from pages.shared import data, frame, loading, models, sources, state
from pages.shared.data import Sample, Source
from pages.shared.state import Choice
from variatelab.base.resolution import is_whole
from variatelab.base.validation import Floats
from variatelab.base.wording import count
from variatelab.data.arrivals import arrival_column, period_column

_EXAMPLES = {"cafe_arrivals": "Arrivals", "cycle_times": "A series"}
_READINGS = {False: "A series of values", True: "Arrivals in each period"}


class TimeChoices:
    """How one set of values is modelled over time."""

    def __init__(self) -> None:
        self.series_method = Choice("series method", "auto")
        self.arrival_method = Choice("arrival method", "auto")
        self.volume = Choice("volume", 100)  # per cent
        self.are_counts = Choice("are counts", False)
        self.cycle = Choice[float | None]("cycle", None)


class _StandIns:
    def __init__(self) -> None:
        self.shown = Choice("time example", next(iter(_EXAMPLES)))
        self.sources = {name: Source.of_example(name) for name in _EXAMPLES}


@dataclass(frozen=True, eq=False)
class Subject:
    key: Hashable
    source: Source
    table: vl.Table
    input: vl.Input
    name: str
    values: Floats
    are_arrivals: bool
    choices: TimeChoices
    cycle: float | None = None


def choose() -> Subject:
    """Say which data are shown, with the choices that decide how they are read."""
    heading, line = frame.heading()
    # The first example has no order, and would show nothing here.
    if data.source().example == data.FIRST_EXAMPLE:
        with heading:
            example = _example_picker()
            sources.menu()
        with line:
            sources.say_if_lost()
            return _stand_in(example)
    with heading:
        offers = st.container(width="content")
        sources.menu()
    with line:
        sample = loading.current_sample(as_arrivals=True)
    with offers:
        _offer_arrivals(sample)
    with frame.explain_errors():
        return _own(sample)


def _offer_arrivals(sample: Sample) -> None:
    """A log opens on its measurements, and nothing else here would say that it has arrivals."""
    if sample.are_arrivals or _periods_of(sample):
        return
    name = arrival_column(sample.table)
    for subject in data.subjects().values():
        if subject.column == name and subject.takes_gaps(sample.table):
            take = sample.source.choices.subject.set
            st.button("Model the arrivals", "to arrivals", on_click=take, args=(subject,))
            return


def _example_picker() -> Source:
    stand_ins = state.of_visit(_StandIns)
    name = st.segmented_control(
        "Example",
        list(_EXAMPLES),
        format_func=_EXAMPLES.__getitem__,
        required=True,
        label_visibility="collapsed",
        **stand_ins.shown.widget(),
    )
    return stand_ins.sources[str(name)]


def _stand_in(file: Source) -> Subject:
    table = file.table()
    name, rows = table.default_column, len(table.frame)
    are_arrivals = table.is_timestamp(name)
    noun = "arrival" if are_arrivals else "value"
    sources.say_whose(f"{count(rows, noun)} from {file.name}", example=True)
    values, choices = table.values().to_numpy(float), file.store.of(TimeChoices)
    return Subject(file.example, file, table, vl.Input(name), name, values, are_arrivals, choices)


def _own(sample: Sample) -> Subject:
    choices, table, given = (
        sample.source.store.of(TimeChoices, sample.of_rows),
        sample.table,
        sample.input,
    )
    times = vl.Input(given.column, where=given.where, case=given.case)
    cycle, are_arrivals = None, sample.are_arrivals
    if given.differences and not are_arrivals:
        cycle = _cycle_picker(choices)
        are_arrivals = cycle is not None
    elif (periods := _periods_of(sample)) and _counts_picker(choices):
        times, are_arrivals = vl.Input(periods, where=given.where, counts=given.column), True
    chosen = times if are_arrivals else models.described(sample, sample.of_column.method.value)
    key = sample.source.table_key, chosen, cycle
    return Subject(
        key, sample.source, table, chosen, sample.name, sample.values, are_arrivals, choices, cycle
    )


def _cycle_picker(choices: TimeChoices) -> float | None:
    return st.number_input(
        "To model this clock's arrivals, give the cycle after which their rate repeats",
        0.0,
        value=None,
        format="%g",
        placeholder="Such as 1440, for a day in minutes",
        width=520,
        **choices.cycle.widget(),
    )


def _periods_of(sample: Sample) -> str | None:
    """Return the column of periods, if the values could be the arrivals in each."""

    def find() -> str | None:
        given = sample.input
        if sample.are_arrivals or given.start or given.counts or sample.lives:
            return None
        if sample.ordered[0] < 0 or not is_whole(sample.values):
            return None
        return period_column(sample.table, given)

    return state.remember("periods", sample.key, find)


def _counts_picker(choices: TimeChoices) -> bool:
    return bool(
        st.segmented_control(
            "Take these numbers as",
            list(_READINGS),
            format_func=_READINGS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **choices.are_counts.widget(),
        )
    )
