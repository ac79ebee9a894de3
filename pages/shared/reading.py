"""Widgets that say how a file was read, and change that."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

import variatelab as vl
from pages.shared import data, frame, state
from variatelab.data.table import Ambiguity

_READINGS: dict[str, tuple[str, dict[Any, str]]] = {
    "separator": (
        "Columns are separated by",
        {name: name.capitalize() for name in ("comma", "semicolon", "tab", "pipe", "space")}
        | {"none": "Nothing: one column"},
    ),
    "header": ("The first row holds", {True: "Column names", False: "Data"}),
    "decimal": ("Decimal mark", {".": "Point: 1.5", ",": "Comma: 1,5"}),
    "date_order": ("Dates start with the", {"dmy": "Day", "mdy": "Month", "ymd": "Year"}),
    "clock": (
        "12:30 means",
        {"h:mm": "Hours and minutes", "m:ss": "Minutes and seconds", "time-of-day": "Time of day"},
    ),
    "layout": ("A grid of numbers is", {"table": "Separate columns", "series": "One series"}),
    "encoding": (
        "Encoding",
        {name: name for name in ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "shift_jis")},
    ),
}


def sheet_picker(table: vl.Table) -> None:
    if len(table.sheets) > 1:
        sheet = data.source().choices.reading["sheet"]
        st.selectbox("Sheet", table.sheets, **state.bind("sheet shown", table.sheet, sheet.set))


def options() -> None:
    with frame.menu("File options"):
        for option, (label, offered) in _READINGS.items():
            choice = data.source().choices.reading[option]
            if choice.value is not None and choice.value not in offered:
                offered = offered | {choice.value: str(choice.value)}
            st.selectbox(
                label,
                list(offered),
                index=None,
                format_func=offered.__getitem__,
                placeholder="Detect",
                **choice.widget(),
            )


def overrides() -> None:
    """Say which readings the visitor has chosen, with a way back that works if they fail."""
    choices = data.source().choices
    chosen = [
        f"{label}: {offered.get(value, value)}"
        for option, (label, offered) in {"sheet": ("Sheet", {}), **_READINGS}.items()
        if (value := choices.keywords[option]) is not None
    ]
    if chosen:
        words, action = st.columns([3, 1], vertical_alignment="center")
        words.text(f"Read as you chose. {'; '.join(chosen)}")
        action.button("Undo", icon=":material/undo:", on_click=choices.detect_all)


def doubts_about(table: vl.Table, *columns: str) -> list[Ambiguity]:
    """Return the open readings that could change these columns."""
    return [
        doubt
        for doubt in table.ambiguities
        if not doubt.columns or set(doubt.columns) & set(columns)
    ]


def doubts_of_subject(table: vl.Table) -> list[Ambiguity]:
    """Return the open readings that could change what is modelled."""
    subject = data.subject()
    doubts = doubts_about(table, *subject.columns(table))
    return [doubt for doubt in doubts if not subject.settles(doubt, table)]


def ambiguities(doubts: Iterable[Ambiguity]) -> None:
    """Name each reading that could have gone the other way, with a button that switches it."""
    for place, doubt in enumerate(doubts):
        words, action = st.columns([3, 1], vertical_alignment="center")
        words.text(doubt.message)
        action.button(
            "Switch reading",
            key=f"switch {place}",
            icon=":material/swap_horiz:",
            on_click=data.source().choices.reading[doubt.option].set,
            args=(doubt.other,),
        )


def notes(table: vl.Table) -> None:
    """Offer the notes, if there is more to say than the number of rows."""
    if any(note.kind != "size" for note in table.notes):
        with st.expander(f"How it was read: {len(table.notes)} notes", icon=":material/info:"):
            st.text("\n\n".join(table.notes))
