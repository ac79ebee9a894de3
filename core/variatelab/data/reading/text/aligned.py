"""Cut space-aligned text by position, where cells hold spaces or are left blank.

Lay the table's lines over each other. The strips that are blank in all of them part the columns.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from variatelab.data.reading.grid import Grid
from variatelab.data.reading.layout.repeats import repeated_headers, repeated_titles
from variatelab.data.reading.text.splitting import plain_line_ends, split
from variatelab.data.reading.values.kinds import NUMBER, TEXT, kinds_of

_MAX_CHARACTERS = 100_000_000  # Padding each line to the longest must not exhaust the memory.


def realign(text: bytes, words: Grid) -> Grid:
    """Return the text cut at its blank gutters if that suits it better than `words` does."""
    if not len(words) or np.ptp(words.widths) == 0:
        return words
    span = _table_rows(words)
    if span is None:
        return words
    header, body = span
    if header is not None and words.gaps[header + 1] and np.ptp(words.widths[body]) == 0:
        return words  # Even rows, under what is more likely a title.
    table = body if header is None else np.append(header, body)
    # Words do as well as positions unless a line before the last has too few or too many.
    widths = words.widths[table]
    if np.ptp(widths[:-1]) == 0 and (widths[-1] == widths[0] or header is None):
        return words
    lines = plain_line_ends(text).decode().expandtabs().split("\n")
    table_lines = [lines[number - 1] for number in words.lines[table]]
    if len(table_lines) * max(map(len, table_lines)) > _MAX_CHARACTERS:
        return words
    gutters = _gutters(table_lines, header is not None)
    if not gutters:
        return words
    grid = split("\n".join(_cut(line, gutters) for line in lines).encode(), "\t")
    cells, _, _ = grid.take(np.isin(grid.lines, words.lines[body])).flat()
    # Two numbers in one cell show that the lines were not aligned after all.
    if cells.matches(r"^[-+]?[\d.,]+ +[-+]?[\d.,]+( |$)").any():
        return words
    return replace(grid, separator=None)


def _table_rows(words: Grid) -> tuple[int | None, np.ndarray] | None:
    """Find the rows with values, and the line above them that may name the columns."""
    cells, rows, _ = words.flat()
    kinds = kinds_of(cells)
    values = np.bincount(rows[kinds >= NUMBER], minlength=len(words))
    texts = np.bincount(rows[kinds == TEXT], minlength=len(words))
    first_cells = words.column(0)
    is_data = (values > 0) & ~first_cells.matches("^(#|//|%)|:$")
    if is_data.sum() < 2:
        return None
    # Titles and footnotes may hold a number too, but have fewer numbers or more words.
    is_data &= (2 * values >= np.median(values[is_data])) | (texts <= np.median(texts[is_data]))
    in_pairs = np.flatnonzero(is_data[:-1] & is_data[1:])
    if not len(in_pairs):
        return None
    first, last = in_pairs[0], in_pairs[-1] + 1
    body = first + np.flatnonzero(is_data[first : last + 1])
    above = np.flatnonzero((texts[:first] > 0) & first_cells.matches(r"[^-=_+]")[:first])
    if not len(above) or words.widths[above[-1]] == 1:
        return None, body
    header = int(above[-1])
    # The title of a later page may hold numbers, and would run across the gutters.
    copies = repeated_headers(words, words.row(header))
    return header, np.setdiff1d(body, repeated_titles(words, copies, words.take(slice(header))))


def _gutters(lines: list[str], has_header: bool) -> list[tuple[int, int]]:
    """Return the start and end of each blank strip that parts two columns."""
    width = max(map(len, lines))
    # One byte for each character keeps the positions true.
    padded = "".join(line.ljust(width) for line in lines).encode("ascii", "replace")
    ink = np.frombuffer(padded, np.uint8).reshape(len(lines), width) != ord(" ")
    edges = np.flatnonzero(np.diff(ink.any(axis=0), prepend=False, append=False))
    fields = list(zip(edges[0::2].tolist(), edges[1::2].tolist(), strict=True))

    def has_name_and_data(start: int, end: int) -> bool:
        return bool(ink[0, start:end].any() and ink[1:, start:end].any())

    gutters, start = [], fields[0][0]
    for (_, end), (following, following_end) in pairwise(fields):
        # A single space may lie inside a name or a cell, as in "service time" or "New York".
        both_whole = has_name_and_data(start, end) and has_name_and_data(following, following_end)
        if following - end > 1 or both_whole or not has_header:
            gutters.append((end, following))
            start = following
    return gutters


def _cut(line: str, gutters: list[tuple[int, int]]) -> str:
    cuts = [line.rfind(" ", start, end) for start, end in gutters if end <= len(line)]
    if -1 in cuts:
        return line  # A title or a footnote, which runs across the gutters.
    return "\t".join(line[start:end] for start, end in pairwise([0, *cuts, len(line)]))
