"""Collect the account of a reading, and keep it short whatever the file."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from variatelab.base.notes import Note
from variatelab.base.wording import count, listing, quoted, quoted_names
from variatelab.data.reading.limits import MAX_SKIPPED
from variatelab.data.table import Ambiguity, SkippedCell

_MAX_REMARKS = 20  # With the next, this keeps the notes to about a screen.
_SKIPPED_SHOWN = 10


class Report:
    """The notes, skipped cells and ambiguities of one reading."""

    def __init__(self) -> None:
        self.ambiguities: list[Ambiguity] = []
        self.is_series = False  # whose one column is of our making, so that no note names it
        self._notes: list[Note] = []
        self._remarks: dict[tuple[str, str], list[str]] = {}
        self._skipped: list[SkippedCell] = []
        self._skipped_count = 0

    def note(self, kind: str, sentence: str) -> None:
        """Say something about the whole file."""
        self._notes.append(Note(kind, sentence))

    def remark(self, kind: str, column: str, clause: str) -> None:
        """Say something about a column. Columns with the same clause share a sentence."""
        self._remarks.setdefault((kind, clause), []).append(column)

    def about(self, columns: Sequence[str], words: str) -> str:
        """Begin a sentence about some columns."""
        if self.is_series:
            return words[0].upper() + words[1:]
        return f"In {quoted_names(columns, 3)}, {words}"

    def skip(self, column: str, lines: np.ndarray, texts: Sequence[str]) -> None:
        """Record a column's skipped cells. `texts` may stop at the cap."""
        self._skipped_count += len(lines)
        if len(self._skipped) == MAX_SKIPPED:
            lines = lines[lines < self._skipped[-1].line]
        cells = [SkippedCell(int(n), column, text) for n, text in zip(lines, texts, strict=False)]
        if cells:
            self._skipped = sorted(self._skipped + cells, key=lambda cell: cell.line)[:MAX_SKIPPED]

    def ambiguous(self, option: str, chosen: str | bool, other: str | bool, message: str) -> None:
        """Record an open choice, once for each way of switching it."""
        if not any((known.option, known.other) == (option, other) for known in self.ambiguities):
            self.ambiguities.append(Ambiguity(option, chosen, other, Note("ambiguity", message)))

    def either(self, option: str, subject: str, meanings: Mapping[Any, str], chosen: Any) -> None:
        """Record that `subject` has two `meanings`, one for each value of the option."""
        [other] = meanings.keys() - {chosen}
        message = f"{subject} is read as {meanings[chosen]}. It may be {meanings[other]}."
        self.ambiguous(option, chosen, other, message)

    @property
    def skipped(self) -> tuple[SkippedCell, ...]:
        """The skipped cells in the order of their lines, up to the cap."""
        return tuple(self._skipped)

    @property
    def notes(self) -> list[Note]:
        """Every sentence, with those that may need the user's decision last."""
        remarks = [
            Note(kind, self.about(columns, f"{clause}."))
            for (kind, clause), columns in self._remarks.items()
        ]
        if len(remarks) > _MAX_REMARKS:
            others = count(len(remarks) - _MAX_REMARKS, "more note")
            remarks[_MAX_REMARKS:] = [
                Note("more", f"Not shown: {others}. Keep fewer columns to see them.")
            ]
        open_choices = [ambiguity.message for ambiguity in self.ambiguities]
        return self._notes + remarks + self._skipped_notes() + open_choices

    def _skipped_notes(self) -> list[Note]:
        if not self._skipped_count:
            return []
        shown = [
            f"{quoted(cell.text)} on line {cell.line:,}"
            + ("" if self.is_series else f" in {quoted(cell.column)}")
            for cell in self._skipped[:_SKIPPED_SHOWN]
        ]
        cells = listing(shown, _SKIPPED_SHOWN, total=self._skipped_count)
        sentence = f"Skipped {count(self._skipped_count, 'cell')}: {cells}."
        if self._skipped_count > MAX_SKIPPED:
            sentence += f" The first {MAX_SKIPPED:,} are kept."
        return [Note("skipped", sentence)]
