"""Widgets that pick what to model and from which rows, and the line that says what was picked."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import variatelab as vl
from pages.shared import data, frame, own_subject, reading, sources, state, travel
from variatelab.analysis.subjects import title_of
from variatelab.base.errors import Refusal
from variatelab.base.wording import count
from variatelab.data.conditions import in_words
from variatelab.data.reading.options import SECONDS_IN

OWN = "mine"  # in a link, the choice of the visitor's own column
OTHER = "Something else…"
_CONDITIONS_HELP = (
    "Pick some, or type your own: `wait>30`, `desk!=A`, `hour(arrived)=9-11`, "
    "`date(arrived)<=2025-03-10`. A row must meet them all, except that several `=` on one "
    "column are alternatives."
)


def subject_picker(table: vl.Table, *, as_arrivals: bool = False) -> None:
    reading.sheet_picker(table)
    choices, subject, entries = data.source().choices, data.subject(), dict(data.subjects())
    shown = next((title for title, entry in entries.items() if entry == subject), None)
    if shown is None:  # It came from a finding's button, or from the form.
        shown = title_of(subject, table)
        shown += " " if shown in entries else ""
        entries[shown] = subject

    def take(title: str) -> None:
        choices.composing.set(title not in entries)
        choices.subject.set(entries.get(title, subject))

    has_several = len(table.frame.columns) > 1
    titles = [*entries, OTHER] if has_several else list(entries)
    st.selectbox("What to model", titles, **state.bind("column", shown, take))
    if choices.composing.value:
        own_subject.form(table, subject)
    if subject.has_unit(table) and not (as_arrivals and subject.takes_gaps(table)):
        unit_picker()
    if has_several or subject.takes_gaps(table):
        row_picker(table)


def unit_picker() -> None:
    st.selectbox(
        "Unit of time",
        list(SECONDS_IN),
        format_func=lambda unit: f"in {unit}",
        label_visibility="collapsed",
        **data.source().choices.unit.widget(),
    )


def row_picker(table: vl.Table) -> None:
    conditions = data.source().conditions
    st.multiselect(
        "Only the rows where",
        list(dict.fromkeys([*data.ready_conditions(), *conditions.value])),
        accept_new_options=True,
        placeholder="All rows",
        help=_CONDITIONS_HELP,
        select_all=False,
        wrap=True,
        **conditions.widget(),
    )


def breaks_switch(sample: data.Sample) -> None:
    """Draw the switch if there are breaks, whether they are left out or kept."""
    kinds = {note.kind for note in sample.notes}
    skip = sample.source.choices.skip_breaks
    if sample.input.takes_gaps(sample.table) and ("breaks" in kinds or not skip.value):
        st.toggle("Leave out breaks", help="Nights, weekends and other closures.", **skip.widget())


def current_sample(
    place: DeltaGenerator | None = None, *, as_arrivals: bool = False
) -> data.Sample:
    """Say which data are in use, and offer the picker in `place` or else in the sidebar.

    With `as_arrivals`, timestamps are taken themselves, so units and breaks play no part.
    """
    sources.say_if_lost()
    return _picked_sample(place, as_arrivals=as_arrivals)


def linked_sample(place: DeltaGenerator | None = None) -> data.Sample:
    """The same for a page whose link is sent to others, and so must name the data."""
    travel.receive()
    sample = _picked_sample(place, as_arrivals=False)
    travel.send(sample)
    return sample


def _picked_sample(place: DeltaGenerator | None, *, as_arrivals: bool) -> data.Sample:
    with frame.explain_errors():
        table = data.source().table()
        if place is None:
            place = st.sidebar
            place.divider()
        with place:
            subject_picker(table, as_arrivals=as_arrivals)
        sample = data.sample()
    if as_arrivals and sample.are_arrivals:
        line = f"The arrivals at “{sample.input.column}” from {origin(sample.source)}"
        sources.say_whose(line, example=sample.source.example is not None)
        return sample
    with place:
        breaks_switch(sample)
    describe(sample)
    amendments(sample)
    return sample


def own_sample(*, in_order: bool = False) -> data.Sample:
    """For a lesson: return the visitor's column, with the picker in the sidebar."""
    sample = linked_sample()
    st.caption(travel.what_a_link_carries(sample))
    insist_on_plain(sample, in_order=in_order)
    return sample


def insist_on_plain(sample: data.Sample, *, in_order: bool) -> None:
    """End a page whose arithmetic holds only for exact values, which it may need in their order."""
    if sample.lives:
        reason = "Some of these values are unfinished, and this page would take them as finished."
    elif sample.has_classes:
        reason = "This table gives only classes, and this page needs the values themselves."
    elif in_order and sample.input.counts is not None:
        reason = "A frequency table has no order, and this page needs the values in theirs."
    elif sample.size > sample.values.size:
        reason = f"This page takes a frequency table of at most {sample.values.size:,} values."
    else:
        return
    frame.problem(f"{reason} Choose other values, or use Compare methods.")
    st.stop()


def describe(sample: data.Sample) -> None:
    line = f"{count(sample.size, 'value')} of “{sample.name}” from {origin(sample.source)}"
    if sample.input.skip_breaks and any(note.kind == "breaks" for note in sample.notes):
        line += ", less the breaks"
    if sample.dropped:
        line += f", less {count(sample.dropped, 'outlier')}"
    if sample.lives:
        line += f", {sample.lives.size - sample.lives.finished:,} of them unfinished"
    sources.say_whose(line, example=sample.source.example is not None)


def amendments(sample: data.Sample) -> None:
    """Say which findings' offers are in force, with a way back."""
    accepted = sample.of_rows.accepted
    if accepted.value:
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
            st.text(f"As you chose: {'; '.join(offer.label for offer in accepted.value)}.")
            st.button("Undo", "undo offers", type="tertiary", on_click=accepted.set, args=([],))


def account(sample: data.Sample) -> None:
    """Say how the values were found, and what was left out."""
    if notes := [note for note in sample.notes if note.kind != "no_breaks"]:
        st.text(" ".join(notes))


def origin(source: data.Source) -> str:
    """Name a source, with any conditions on its rows."""
    try:
        conditions = in_words(data.where(source), source.table().log.names)
    except Refusal:  # The page says what is wrong with them.
        conditions = data.where(source)
    return f"{source.name}, where {' and '.join(conditions)}" if conditions else source.name
