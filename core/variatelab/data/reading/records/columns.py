"""Lay named columns out as cells of text, so that their values are read as any others are."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from variatelab.base.errors import DataError
from variatelab.base.wording import quoted_names
from variatelab.data.reading.cells import Cells
from variatelab.data.reading.grid import Grid
from variatelab.data.reading.layout.header import Layout
from variatelab.data.reading.report import Report


class Field(NamedTuple):
    """A column's text, with nulls where it has none. `typed` marks what was not stored as text."""

    name: str
    text: pa.StringArray
    typed: np.ndarray


def lay_out(fields: list[Field], left_out: list[str], report: Report) -> Layout:
    """Put the fields side by side, a record to a line. `left_out` names those that fit no cell."""
    if left_out:
        names = quoted_names(left_out)
        report.note("left_out", f"Left out the lists or binary data in {names}.")
    if not fields:
        raise DataError("The file has no column of numbers, times or text.")
    text = pc.utf8_trim_whitespace(pa.concat_arrays([field.text.fill_null("") for field in fields]))
    cells = Cells(text, np.concatenate([field.typed for field in fields]))
    if not cells.filled.any():
        raise DataError("The file names its columns, but holds no values.")
    body = Grid.of_columns(cells, len(fields[0].text), None)
    return Layout(body, [[field.name.strip() for field in fields]])
