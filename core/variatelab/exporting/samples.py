"""Variates as CSV."""

import io
from collections.abc import Iterator

import pyarrow
import pyarrow.csv

from variatelab.checks import Seed
from variatelab.model import Model


def spreadsheet_text(text: str) -> str:
    """Keep a spreadsheet from running `text` as a formula.

    Examples
    --------
    >>> spreadsheet_text("=1+1"), spreadsheet_text("time")
    ("'=1+1", 'time')
    """
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def csv_chunks(model: Model, size: int, *, rng: Seed, name: str) -> Iterator[bytes]:
    """Yield a UTF-8 CSV file of `model.sample(size, rng=rng)` in constant memory.

    Every value is written with the digits needed to read it back exactly.
    """
    header = spreadsheet_text(" ".join(name.splitlines())) or "value"
    # Spreadsheets in some languages split at semicolons and tabs, which would start a new cell.
    if any(mark in header for mark in ',";\t'):
        header = '"' + header.replace('"', '""') + '"'
    yield f"{header}\n".encode(errors="replace")
    options = pyarrow.csv.WriteOptions(include_header=False)
    for block in model.blocks(size, rng=rng):
        buffer = io.BytesIO()
        pyarrow.csv.write_csv(pyarrow.table({"value": block}), buffer, options)
        yield buffer.getvalue()
