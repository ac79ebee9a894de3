"""The time from a start to an end in the same row, with an account of the rows that have none."""

import numpy as np
import pandas as pd

from variatelab.base.errors import DataError
from variatelab.base.notes import Note
from variatelab.base.wording import count, quoted
from variatelab.data.logs.accounts import left_out, noted, written
from variatelab.data.logs.columns import Log
from variatelab.data.logs.matching import chosen, meets
from variatelab.data.logs.moments import is_moment, moments_of
from variatelab.data.logs.spans import Spans, find_spans
from variatelab.data.logs.syntax import Where
from variatelab.data.reading.options import SECONDS_IN


def between_columns(
    log: Log, start: str, end: str, where: Where, unit: str, unfinished: Where = None
) -> pd.Series:
    """Return end minus start for each chosen row that has both, in the right order.

    An `unfinished` row with no end lasts up to the log's last time.
    """
    if log.time_part(start) == log.time_part(end):
        raise DataError(f"The start and the end are both {quoted(start)}. Name two columns.")
    spans, keep = find_spans(log, start, end), chosen(log, where)
    lengths, real, notes = spans.lengths, keep & ~spans.placeholders, list(spans.notes)
    if unfinished:
        ages = ages_at_the_end(log, start, spans)
        is_open = real & np.isnan(lengths) & ~np.isnan(ages) & meets(log, unfinished)
        lengths = np.where(is_open, ages, lengths)
        if amount := int(is_open.sum()):
            text = f"With no end yet, {count(amount, 'row is', 'rows are')} timed to the log's end."
            notes.append(Note("still_open", text))
    good, backward = real & (lengths >= 0), np.flatnonzero(real & (lengths < 0))

    def show(row: int) -> str:
        return f"{written(log, start, row)} to {written(log, end, row)}"

    placeholders = np.flatnonzero(keep & spans.placeholders)
    lost = left_out("placeholder", placeholders, "with a placeholder for a time", show)
    lost += left_out("end_before_start", backward, "with the end before the start", show)
    empty = np.flatnonzero(real & np.isnan(lengths))
    lost += left_out("no_time", empty, f"with no time in {quoted(start)} or {quoted(end)}")
    if len(backward) > np.count_nonzero(good & (lengths > 0)):
        text = f"Most ends come before their starts. Is {quoted(end)} the start?"
        lost.append(Note("swapped", text, warning=True))
    if not good.any():
        raise DataError(
            f"No row has a time from {quoted(start)} to {quoted(end)}. {' '.join(lost)}"
        )
    if spans.past_midnight is not None and (late := int((good & spans.past_midnight).sum())):
        text = f"In {count(late, 'row')}, the end is after midnight, on the day after the start."
        notes.append(Note("midnight", text))
    values = pd.Series(lengths[good], np.flatnonzero(good))
    return in_unit(values, f"{start} to {end}", unit, spans.in_seconds, notes + lost)


def ages_at_the_end(log: Log, start: str, spans: Spans) -> np.ndarray:
    """Return the time from each row's start to the last start or end of any row."""
    begun = moments_of(log, start).seconds if is_moment(log, start) else log.numbers(start)
    begun = np.where(spans.placeholders, np.nan, begun)
    return np.asarray(np.fmax.reduce(begun + np.fmax(spans.lengths, 0), initial=-np.inf) - begun)


def to_either_end(
    log: Log, start: str, ends: tuple[str, str], where: Where, unit: str
) -> pd.Series:
    """Return the time up to the first end, or up to the second in the rows that lack the first."""
    first, second = (between_columns(log, start, end, where, unit) for end in ends)
    values = first.combine_first(second).rename(f"{first.name} or {ends[1]}")
    lost = np.setdiff1d(np.flatnonzero(chosen(log, where)), values.index)
    reason = f"with no time from {quoted(start)} to {quoted(ends[0])} or {quoted(ends[1])}"
    notes = [note for note in first.attrs["notes"] if not note.warning]
    return noted(values, notes + left_out("no_time", lost, reason))


def in_unit(
    lengths: pd.Series, title: str, unit: str, in_seconds: bool, notes: list[Note]
) -> pd.Series:
    """Convert and name lengths of time. Plain numbers have no known unit, and stay as they are."""
    if in_seconds:
        return noted((lengths / SECONDS_IN[unit]).rename(f"{unit} from {title}"), notes)
    if unit != "seconds":
        text = f"The times are plain numbers, so they keep their own unit and are not in {unit}."
        notes = [*notes, Note("unit", text, warning=True)]
    return noted(lengths.rename(title), notes)
