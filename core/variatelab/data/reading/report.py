"""Collect the account of a reading, and keep it short whatever the file."""

from collections.abc import Callable, Sequence

import numpy as np

from variatelab.reading.limits import MAX_SKIPPED
from variatelab.reading.table import Ambiguity, SkippedCell
from variatelab.wording import count, listing, quoted, quoted_names

_MAX_REMARKS = 20
_SKIPPED_SHOWN = 10


class Report:
    """The notes, skipped cells and ambiguities of one reading."""

    def __init__(self) -> None:
        self.ambiguities: list[Ambiguity] = []
        self._notes: list[str] = []
        self._remarks: dict[str, list[str]] = {}
        self._skipped: list[SkippedCell] = []
        self._skipped_count = 0

    def note(self, sentence: str) -> None:
        """Say something about the whole file."""
        self._notes.append(sentence)

    def remark(self, column: str, clause: str) -> None:
        """Say something about a column. Columns with the same clause share a sentence."""
        self._remarks.setdefault(clause, []).append(column)

    def lines(self, what: str, lines: np.ndarray, text_of: Callable[[int], str]) -> None:
        """Say `what` of some lines, if there are any, and quote the first few by position."""
        if len(lines):
            shown = [f"line {n:,} ({quoted(text_of(i), 60)})" for i, n in enumerate(lines[:3])]
            more = f", the last on line {lines[-1]:,}" if len(lines) > 3 else ""
            self.note(f"{what}: {listing(shown, 5, total=len(lines))}{more}.")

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
            self.ambiguities.append(Ambiguity(option, chosen, other, message))

    @property
    def skipped(self) -> tuple[SkippedCell, ...]:
        """The skipped cells in the order of their lines, up to the cap."""
        return tuple(self._skipped)

    @property
    def notes(self) -> list[str]:
        """Every sentence, with those that may need the user's decision last."""
        remarks = [
            f"In {quoted_names(columns, 3)}, {text}." for text, columns in self._remarks.items()
        ]
        if len(remarks) > _MAX_REMARKS:
            others = count(len(remarks) - _MAX_REMARKS, "more note")
            remarks[_MAX_REMARKS:] = [f"Not shown: {others}. Keep fewer columns to see them."]
        open_choices = [ambiguity.message for ambiguity in self.ambiguities]
        return self._notes + remarks + self._skipped_notes() + open_choices

    def _skipped_notes(self) -> list[str]:
        if not self._skipped_count:
            return []
        shown = [
            f"{quoted(cell.text)} on line {cell.line:,} in {quoted(cell.column)}"
            for cell in self._skipped[:_SKIPPED_SHOWN]
        ]
        cells = listing(shown, _SKIPPED_SHOWN, total=self._skipped_count)
        capped = f" The first {MAX_SKIPPED:,} are kept." * (self._skipped_count > MAX_SKIPPED)
        return [f"Skipped {count(self._skipped_count, 'cell')}: {cells}.{capped}"]
