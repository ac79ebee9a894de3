"""Find the headers and titles that come again, as where files were joined or pages printed."""

import re

import numpy as np
import pyarrow.compute as pc

from variatelab.data.reading.grid import Grid

_NAMES_COMPARED = 5  # A row that repeats so many names is a copy of the header.
_NUMBERS = r"[0-9 ]+"  # with the spaces that pad them
_MOST_TITLES = 20  # Lines above each header. This bounds the time.


def repeated_headers(body: Grid, header: list[str]) -> np.ndarray:
    """Return the positions of the rows that copy a row of the header."""
    names = [(index, name) for index, name in enumerate(header) if name] or [(0, "#")]
    (index, name), *others = names[:_NAMES_COMPARED]
    rows = np.flatnonzero(body.column(index).equals(name))
    for index, name in others:
        rows = rows[body.take(rows).column(index).equals(name)]
    return rows


def repeated_titles(body: Grid, headers: np.ndarray, titles: Grid) -> np.ndarray:
    """Return the rows that stand above these copies of the header as `titles` do above the first.

    A title may differ in its numbers, as "Page 2" does from "Page 1".
    """
    found = np.empty(0, int)
    for height in range(1, min(len(titles), _MOST_TITLES) + 1):
        title = titles.row(-height, _NAMES_COMPARED)
        rows = headers[headers >= height] - height
        if not len(rows) or not any(letter.isalpha() for cell in title for letter in cell):
            continue  # Bare numbers would match the data.
        rows = rows[body.fills[rows] == titles.fills[-height]]
        for index, cell in enumerate(title):
            words = pc.replace_substring_regex(body.take(rows).column(index).text, _NUMBERS, "")
            rows = rows[np.asarray(pc.equal(words, re.sub(_NUMBERS, "", cell)), bool)]
        found = np.union1d(found, rows)
    return found
