"""Read a file of observations."""

import io
import os
from pathlib import Path
from typing import IO

import pandas as pd

from variatelab.errors import DataError
from variatelab.reading.options import Options
from variatelab.reading.table import Table


def read_table(
    source: str | os.PathLike[str] | bytes | IO[bytes] | IO[str],
    *,
    sheet: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    clock: str | None = None,
    layout: str | None = None,
) -> Table:
    """Read a comma-separated file with a header."""
    Options(sheet, separator, encoding, header, decimal, date_order, clock, layout)
    if isinstance(source, str | os.PathLike):
        data = Path(source).read_bytes()
    elif isinstance(source, bytes):
        data = source
    else:
        if source.seekable():
            source.seek(0)
        content = source.read()
        data = content.encode() if isinstance(content, str) else content
    try:
        frame = pd.read_csv(io.BytesIO(data), sep=separator or ",", float_precision="round_trip")
    except ValueError as error:
        raise DataError(f"The file cannot be read: {error}") from error
    return Table(frame, [f"Read {len(frame):,} rows."])
